#include "problem/source.h"

#include <stdlib.h>
#include <string.h>

#include "expr/functions.h"
#include "problem/choice.h"
#include "problem/plain.h"
#include "problem/token.h"
#include "problem/words.h"

enum { FIRST_CAPACITY = 16, NO_FILE = -1 };

typedef struct {
    char *name;    /* as first typed */
    char *respelt; /* the first other spelling under which it was set, or NULL */
    char *text;
    nsd_value value; /* if it is an input */
    int file, line, column;
    size_t room;    /* for the text, which the next one may use */
    bool lost_user; /* a text from a file mentioned it, and was replaced */
} source_entry;

struct nsd_source {
    source_entry *entries;
    int count, capacity;
    int *slots; /* a hash table of the names' entries, of twice the capacity; 0 is empty */
    char **files;
    int file_count;
    nsd_input_set inputs;
    unsigned long long revision;
    nsd_named_mesh meshes[2];
    nsd_choice *choice; /* of a view */
};

typedef struct {
    nsd_source source;
    nsd_choice choice;
} view;

static const char *const key_names[NSD_KEY_COUNT] = {"f", "g", "domain", "centre", "poles", "omega"};

static char *copy_span(nsd_span span)
{
    const size_t length = nsd_span_length(span);
    char *copy = malloc(length + 1);
    if (copy != NULL) {
        memcpy(copy, span.start, length);
        copy[length] = '\0';
    }
    return copy;
}

static int *slot_of(const nsd_source *source, nsd_span name)
{
    unsigned long long hash = 14695981039346656037ULL;
    for (const char *c = name.start; c < name.end; c++)
        hash = (hash ^ (unsigned char)nsd_lower_case(*c)) * 1099511628211ULL;
    const size_t mask = 2 * (size_t)source->capacity - 1;
    size_t index = (size_t)(hash ^ hash >> 32U) & mask;
    while (source->slots[index] != 0 &&
           !nsd_span_is_any_case(name, source->entries[source->slots[index]].name))
        index = (index + 1) & mask;
    return &source->slots[index];
}

static bool reserve(nsd_source *source, int capacity)
{
    source_entry *entries = realloc(source->entries, (size_t)capacity * sizeof *entries);
    if (entries == NULL)
        return false;
    source->entries = entries;
    int *slots = calloc(2 * (size_t)capacity, sizeof *slots);
    if (slots == NULL)
        return false;
    memset(entries + source->count, 0, (size_t)(capacity - source->count) * sizeof *entries);
    free(source->slots);
    source->slots = slots;
    source->capacity = capacity;
    for (int k = NSD_KEY_COUNT; k < source->count; k++)
        *slot_of(source, nsd_span_of(entries[k].name)) = k;
    return true;
}

nsd_source *nsd_source_new(void)
{
    nsd_source *source = calloc(1, sizeof *source);
    if (source == NULL || !reserve(source, FIRST_CAPACITY)) {
        nsd_source_free(source);
        return NULL;
    }
    source->count = NSD_KEY_COUNT;
    return source;
}

nsd_source *nsd_source_view(const nsd_source *source, const nsd_choice *choice)
{
    view *made = flint_malloc(sizeof *made);
    *made = (view){*source, *choice};
    made->source.choice = &made->choice;
    return &made->source;
}

const nsd_choice *nsd_source_choice(const nsd_source *source)
{
    return source->choice;
}

nsd_named_mesh nsd_source_mesh(const nsd_source *source, int which)
{
    return source->meshes[which];
}

static void release_meshes(const nsd_named_mesh *meshes)
{
    nsd_mesh_file_release(meshes[0].file);
    nsd_mesh_file_release(meshes[1].file);
}

void nsd_source_free(nsd_source *source)
{
    if (source == NULL)
        return;
    if (source->choice != NULL) {
        for (int k = 0; k < NSD_MAX_COORDINATES; k++)
            nsd_value_clear(&source->choice->values[k]);
        flint_free(source);
        return;
    }
    release_meshes(source->meshes);
    for (int k = 0; k < source->count; k++) {
        free(source->entries[k].name);
        free(source->entries[k].respelt);
        free(source->entries[k].text);
        nsd_value_clear(&source->entries[k].value);
    }
    for (int k = 0; k < source->file_count; k++)
        free(source->files[k]);
    free(source->files);
    free(source->slots);
    free(source->entries);
    free(source);
}

static bool append_name(nsd_source *source, nsd_span name)
{
    if (source->count == source->capacity && !reserve(source, 2 * source->capacity))
        return false;
    source->entries[source->count].name = copy_span(name);
    if (source->entries[source->count].name == NULL)
        return false;
    *slot_of(source, name) = source->count;
    source->count++;
    return true;
}

static bool note_spelling(source_entry *stored, nsd_span name)
{
    if (stored->respelt != NULL || (stored->name != NULL && nsd_span_is(name, stored->name)))
        return true;
    char **spelling = stored->name == NULL ? &stored->name : &stored->respelt;
    *spelling = copy_span(name);
    return *spelling != NULL;
}

static void note_lost_user(nsd_source *source, const char *text)
{
    for (nsd_token token = nsd_token_at(text); nsd_skip_to_name(&token);
         token = nsd_token_at(token.span.end)) {
        const int entry = nsd_source_find_name(source, token.span);
        if (entry != NSD_NO_ENTRY)
            source->entries[entry].lost_user = true;
    }
}

/* `value` is that of the text, or NULL if it has none. */
static bool store(nsd_source *source, int entry, nsd_span name, nsd_span text, const nsd_value *value,
                  const source_entry *where)
{
    const size_t length = nsd_span_length(text);
    if (entry < source->count && !note_spelling(&source->entries[entry], name))
        return false;
    const nsd_input_set input = value != NULL ? nsd_entry_bit(entry) : 0;
    const char *old = entry < source->count ? source->entries[entry].text : NULL;
    /* A sweep sets every name in each row, though most keep their text. */
    source->revision += (source->inputs & input) == 0 && (old == NULL || !nsd_span_is(text, old));
    if (old == NULL || length >= source->entries[entry].room) {
        char *copy = copy_span(text);
        if (copy == NULL || (entry == source->count && !append_name(source, name))) {
            free(copy);
            return false;
        }
        free(source->entries[entry].text);
        source->entries[entry].text = copy;
        source->entries[entry].room = length + 1;
    } else {
        memmove(source->entries[entry].text, text.start, length);
        source->entries[entry].text[length] = '\0';
    }
    source_entry *stored = &source->entries[entry];
    source->inputs = (source->inputs & ~nsd_entry_bit(entry)) | input;
    if (input != 0)
        nsd_value_set(&stored->value, value);
    stored->file = where->file;
    stored->line = where->line;
    stored->column = where->column;
    return true;
}

static bool copy_entry(nsd_source *copy, int entry, const nsd_source *source)
{
    const source_entry *original = &source->entries[entry];
    const nsd_value *value = (source->inputs & nsd_entry_bit(entry)) != 0 ? &original->value : NULL;
    if (!store(copy, entry, nsd_span_of(original->name), nsd_span_of(original->text), value, original))
        return false;
    copy->entries[entry].lost_user = original->lost_user;
    return original->respelt == NULL || note_spelling(&copy->entries[entry], nsd_span_of(original->respelt));
}

nsd_source *nsd_source_copy(const nsd_source *source)
{
    nsd_source *copy = nsd_source_new();
    bool ok = copy != NULL;
    for (int k = 0; ok && k < source->file_count; k++)
        ok = nsd_source_begin_file(copy, source->files[k]);
    for (int k = 0; ok && k < source->count; k++)
        if (source->entries[k].text != NULL)
            ok = copy_entry(copy, k, source);
    for (int k = 0; ok && k < 2; k++)
        copy->meshes[k] =
            (nsd_named_mesh){nsd_mesh_file_share(source->meshes[k].file), source->meshes[k].end};
    if (ok)
        return copy;
    nsd_source_free(copy);
    return NULL;
}

int nsd_source_size(const nsd_source *source)
{
    return source->count;
}

nsd_place nsd_source_place(const nsd_source *source, int entry)
{
    const source_entry *stored = &source->entries[entry];
    return (nsd_place){stored->text, entry < NSD_KEY_COUNT ? key_names[entry] : stored->name,
                       stored->line > 0 ? source->files[stored->file] : NULL, stored->line, stored->column};
}

nsd_input_set nsd_source_inputs(const nsd_source *source)
{
    return source->inputs | (source->choice != NULL ? source->choice->inputs : 0);
}

const nsd_value *nsd_source_value(const nsd_source *source, int input)
{
    if (source->choice != NULL && (source->choice->inputs & nsd_input_bit(input)) != 0)
        return &source->choice->values[nsd_coordinate_input(input)];
    return &source->entries[NSD_KEY_OMEGA + input].value;
}

unsigned long long nsd_source_revision(const nsd_source *source)
{
    return source->revision;
}

nsd_name_history nsd_source_history(const nsd_source *source, int entry)
{
    const source_entry *stored = &source->entries[entry];
    return (nsd_name_history){stored->name, stored->respelt, stored->lost_user};
}

/* A sweep sets omega in every row, so its usual spelling is tried first. */
static bool is_omega(nsd_span key)
{
    return nsd_span_length(key) == strlen("omega") && memcmp(key.start, "omega", strlen("omega")) == 0;
}

int nsd_key_find(nsd_span key)
{
    if (is_omega(key))
        return NSD_KEY_OMEGA;
    for (int k = 0; k < NSD_KEY_COUNT; k++)
        if (nsd_span_is_any_case(key, key_names[k]))
            return k;
    if (nsd_span_is_any_case(key, "center"))
        return NSD_KEY_CENTRE;
    return nsd_span_is(key, "ω") ? NSD_KEY_OMEGA : NSD_NO_ENTRY;
}

int nsd_source_find_name(const nsd_source *source, nsd_span name)
{
    const int entry = *slot_of(source, name);
    return entry != 0 ? entry : NSD_NO_ENTRY;
}

const char *nsd_source_get(const nsd_source *source, const char *key)
{
    const nsd_span span = nsd_span_of(key);
    const int name = nsd_source_find_name(source, span);
    int entry = nsd_key_find(nsd_span_of(strncmp(key, "--", 2) == 0 ? key + 2 : key));
    if (entry == NSD_NO_ENTRY ||
        (name != NSD_NO_ENTRY && (entry == NSD_KEY_POLES || nsd_span_is(span, source->entries[name].name))))
        entry = name;
    return entry != NSD_NO_ENTRY ? source->entries[entry].text : NULL;
}

nsd_status nsd_key_entry(int *entry, nsd_span key, nsd_message *message)
{
    static const char *const elsewhere[][2] = {
        {"amplitude", "f"},   {"phase", "g"}, {"region", "domain"},
        {"origin", "centre"}, {"w", "omega"}, {"frequency", "omega"},
    };
    *entry = nsd_key_find(key);
    if (*entry != NSD_NO_ENTRY)
        return NSD_OK;
    nsd_guess guess = {.word = key};
    for (int k = 0; k < NSD_KEY_COUNT; k++)
        nsd_guess_offer(&guess, key_names[k]);
    for (size_t k = 0; k < sizeof elsewhere / sizeof *elsewhere; k++)
        if (nsd_span_is_any_case(key, elsewhere[k][0]))
            guess.best = elsewhere[k][1];
    const nsd_shown shown = nsd_show(key);
    if (guess.best != NULL)
        return nsd_fail(message, NSD_INVALID, "unknown key '%s'%s", shown.text,
                        nsd_guess_advice(&guess).text);
    return nsd_fail(message, NSD_INVALID,
                    "unknown key '%s'; the keys are f, g, domain, centre, omega and poles, and 'let %s = "
                    "...' defines a name",
                    shown.text, shown.text);
}

/* A capital letter is free, for the R of disc(0, 0, R). So is a variable that a domain may lack,
   and every function and key that is new since release 1.0.0. */
static bool is_reserved(nsd_span name)
{
    if (nsd_span_length(name) == 1)
        return strchr("fgirx", *name.start) != NULL;
    const nsd_word *word = nsd_word_find(name);
    const nsd_function *function = nsd_function_find(name);
    const int key = nsd_key_find(name);
    return (key != NSD_NO_ENTRY && key != NSD_KEY_POLES) ||
           (word != NULL && word->role != NSD_WORD_VARIABLE) || (function != NULL && function->reserved);
}

nsd_status nsd_source_name_entry(int *entry, const nsd_source *source, nsd_span name, nsd_message *message)
{
    /* A sweep names it in every row, and it has passed these tests before. */
    *entry = is_omega(name) ? NSD_KEY_OMEGA : nsd_source_find_name(source, name);
    if (*entry == NSD_KEY_OMEGA ||
        (*entry != NSD_NO_ENTRY && nsd_span_is(name, source->entries[*entry].name)))
        return NSD_OK;
    const nsd_token token = nsd_token_at(name.start);
    if (token.kind != NSD_TOKEN_NAME || token.span.start != name.start || token.span.end != name.end)
        return nsd_fail(message, NSD_INVALID, "'%s' is not a name: use a letter, then letters, digits or '_'",
                        nsd_show(name).text);
    if (nsd_key_find(name) == NSD_KEY_OMEGA) {
        *entry = NSD_KEY_OMEGA;
        return NSD_OK;
    }
    if (is_reserved(name))
        return nsd_fail(message, NSD_INVALID, "'%s' has a meaning already; choose another name",
                        nsd_show(name).text);
    if (*entry == NSD_NO_ENTRY)
        *entry = source->count;
    return NSD_OK;
}

/* The same text may name a file that has changed, or one in another folder. */
static bool store_domain(nsd_source *source, nsd_span name, nsd_span text, const source_entry *where)
{
    nsd_named_mesh meshes[2] = {{0}};
    char *copy = copy_span(text);
    const bool stored = copy != NULL &&
                        nsd_find_meshes(meshes, copy, where->line > 0 ? source->files[where->file] : NULL) &&
                        store(source, NSD_KEY_DOMAIN, name, text, NULL, where);
    free(copy);
    release_meshes(stored ? source->meshes : meshes);
    if (stored)
        memcpy(source->meshes, meshes, sizeof meshes);
    source->revision += meshes->file != NULL;
    return stored;
}

static nsd_status replace(nsd_source *source, int entry, nsd_span name, nsd_span text, const nsd_value *value,
                          int line, int column, nsd_message *message)
{
    if (entry < source->count && source->entries[entry].line > 0)
        note_lost_user(source, source->entries[entry].text);
    const source_entry where = {
        .file = line > 0 ? source->file_count - 1 : NO_FILE, .line = line, .column = column};
    const bool stored = entry == NSD_KEY_DOMAIN ? store_domain(source, name, text, &where)
                                                : store(source, entry, name, text, value, &where);
    return stored ? NSD_OK : nsd_fail(message, NSD_INVALID, "out of memory");
}

nsd_status nsd_source_store(nsd_source *source, int entry, nsd_span name, nsd_span text, int line, int column,
                            nsd_message *message)
{
    if (line == 0 && nsd_span_length(text) > NSD_MAX_TEXT_SIZE)
        return nsd_fail(message, NSD_INVALID, "the text of %s is longer than the limit of 1 MB",
                        nsd_show(name).text);
    nsd_value value = {0};
    const nsd_status status = replace(source, entry, name, text, nsd_plain_read(&value, text) ? &value : NULL,
                                      line, column, message);
    nsd_value_clear(&value);
    return status;
}

nsd_status nsd_source_bind(nsd_source *source, int entry, nsd_span name, long long digits, int exponent,
                           nsd_message *message)
{
    nsd_value value = {0};
    nsd_value_set_decimal(&value, digits, exponent);
    const nsd_plain_text shown = nsd_plain_write(digits, exponent);
    const nsd_status status = replace(source, entry, name, nsd_span_of(shown.text),
                                      nsd_plain_fits(&value) ? &value : NULL, 0, 1, message);
    nsd_value_clear(&value);
    return status;
}

bool nsd_source_begin_file(nsd_source *source, const char *origin)
{
    char **files = realloc(source->files, ((size_t)source->file_count + 1) * sizeof *files);
    if (files == NULL)
        return false;
    source->files = files;
    files[source->file_count] = copy_span(nsd_span_of(origin));
    if (files[source->file_count] == NULL)
        return false;
    source->file_count++;
    return true;
}

int nsd_source_line_in_file(const nsd_source *source, int entry)
{
    const bool is_set = entry < source->count && source->entries[entry].file == source->file_count - 1;
    return is_set ? source->entries[entry].line : 0;
}

static char *append_on_one_line(char *end, const char *text)
{
    for (; *text != '\0'; text++)
        *end++ = (char)(*text >= '\n' && *text <= '\r' ? ' ' : *text);
    return end;
}

char *nsd_source_text(const nsd_source *source)
{
    size_t size = 1;
    for (int k = 0; k < source->count; k++) {
        const nsd_place place = nsd_source_place(source, k);
        if (place.text != NULL)
            size += strlen(place.label) + strlen(place.text) + sizeof "let  = \n";
    }
    char *text = calloc(size, 1);
    char *end = text;
    for (int k = 0; text != NULL && k < source->count; k++) {
        const int names_first = (k + NSD_KEY_COUNT) % source->count;
        const nsd_place place = nsd_source_place(source, names_first);
        if (place.text == NULL)
            continue;
        end = append_on_one_line(end, names_first < NSD_KEY_COUNT ? "" : "let ");
        end = append_on_one_line(end, place.label);
        end = append_on_one_line(end, " = ");
        end = append_on_one_line(end, place.text);
        *end++ = '\n';
    }
    return text;
}

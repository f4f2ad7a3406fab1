#include "problem/slips.h"

#include <stdarg.h>
#include <stdlib.h>

#include "problem/parser.h"

/* More than there are variables among the words. */
enum { MAX_BUILT_INS = 64 };

/* The first two different ways in which the texts write one thing; `start` is NULL for none. */
typedef struct {
    nsd_span first, second;
} spellings;

typedef struct {
    spellings uses;   /* in the keys, and in the names that they lead to */
    int next_to_read; /* the entries that wait to be read form a stack */
    int idle_user;    /* an unused name that mentions this one, or 0 */
} entry_usage;

typedef struct {
    const nsd_word *word;
    spellings uses;
} built_in_usage;

typedef struct {
    nsd_scope scope; /* only finds names */
    entry_usage *entries;
    int size, first_to_read;
    built_in_usage built_ins[MAX_BUILT_INS];
    int built_in_count;
    nsd_slips *slips;
    int left_out;
} review;

static bool are_equal(nsd_span a, nsd_span b)
{
    return nsd_span_length(a) == nsd_span_length(b) && memcmp(a.start, b.start, nsd_span_length(a)) == 0;
}

static void add_spelling(spellings *known, nsd_span spelling)
{
    if (known->first.start == NULL)
        known->first = spelling;
    else if (known->second.start == NULL && !are_equal(known->first, spelling))
        known->second = spelling;
}

static nsd_place place_of(const review *self, int entry)
{
    return nsd_source_place(self->scope.source, entry);
}

static bool is_used(const review *self, int entry)
{
    return self->entries[entry].uses.first.start != NULL;
}

/* Nobody takes Pi or SIN for a name of their own, but R and I might be. */
static void use_built_in(review *self, nsd_span name)
{
    const nsd_word *word = nsd_word_find(name);
    if (word == NULL || (word->role != NSD_WORD_VARIABLE && word->role != NSD_WORD_I))
        return;
    int k = 0;
    while (k < self->built_in_count && self->built_ins[k].word != word)
        k++;
    if (k == MAX_BUILT_INS)
        return;
    if (k == self->built_in_count)
        self->built_ins[self->built_in_count++].word = word;
    add_spelling(&self->built_ins[k].uses, name);
}

static void use_entry(review *self, int entry, nsd_span name)
{
    if (entry >= NSD_KEY_COUNT && !is_used(self, entry)) {
        self->entries[entry].next_to_read = self->first_to_read;
        self->first_to_read = entry;
    }
    const bool is_plain_omega =
        entry == NSD_KEY_OMEGA && (nsd_span_is(name, "OMEGA") || nsd_span_is(name, "ω"));
    add_spelling(&self->entries[entry].uses, is_plain_omega ? nsd_span_of("omega") : name);
}

static void use_text(review *self, const char *text)
{
    for (nsd_token token = nsd_token_at(text); nsd_skip_to_name(&token);
         token = nsd_token_at(token.span.end)) {
        const int entry = nsd_scope_find(&self->scope, token.span);
        if (entry != NSD_NO_ENTRY)
            use_entry(self, entry, token.span);
        else
            use_built_in(self, token.span);
    }
}

/* Without recursion: a chain of names can be as long as a file. */
static void find_uses(review *self, const char *other_uses)
{
    for (int key = 0; key < NSD_KEY_COUNT; key++) {
        const char *text = place_of(self, key).text;
        /* The first word of a domain is its shape, whatever the names. */
        if (text != NULL && key != NSD_KEY_POLES)
            use_text(self, key == NSD_KEY_DOMAIN ? nsd_token_at(text).span.end : text);
    }
    if (other_uses != NULL)
        use_text(self, other_uses);
    while (self->first_to_read != NSD_NO_ENTRY) {
        const int entry = self->first_to_read;
        self->first_to_read = self->entries[entry].next_to_read;
        use_text(self, place_of(self, entry).text);
    }
}

static void find_idle_users(review *self)
{
    for (int user = NSD_KEY_COUNT; user < self->size; user++) {
        if (is_used(self, user))
            continue;
        for (nsd_token token = nsd_token_at(place_of(self, user).text); nsd_skip_to_name(&token);
             token = nsd_token_at(token.span.end)) {
            const int entry = nsd_scope_find(&self->scope, token.span);
            if (entry != NSD_NO_ENTRY && entry != user)
                self->entries[entry].idle_user = user;
        }
    }
}

static bool is_full(const review *self)
{
    return self->slips->count == NSD_MAX_SLIPS;
}

static __attribute__((format(printf, 2, 3))) void warn(review *self, const char *format, ...)
{
    if (is_full(self)) {
        self->left_out++;
        return;
    }
    nsd_message *line = &self->slips->lines[self->slips->count++];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line->text, sizeof line->text, format, arguments);
    va_end(arguments);
}

static nsd_shown show_name(const review *self, int entry)
{
    return nsd_show(nsd_span_of(place_of(self, entry).label));
}

static const char *meaning_of(const nsd_word *word)
{
    if (word->role == NSD_WORD_I)
        return "the imaginary unit";
    if (word->uses == NSD_USES_DISTANCE)
        return "the distance from the centre";
    return (word->uses & NSD_USES_COORDINATES(NSD_MAX_DIMENSION)) != 0 ? "the coordinate" : "the angle";
}

/* ---- Letter case ---- */

static void warn_of_case(review *self, spellings both, const char *lead, const char *meaning)
{
    if (both.second.start != NULL)
        warn(self, "letter case is ignored, so '%s' and '%s' are %s%s", nsd_show(both.first).text,
             nsd_show(both.second).text, lead, meaning);
}

static void add_definitions(spellings *known, const review *self, int entry)
{
    const nsd_name_history history = nsd_source_history(self->scope.source, entry);
    add_spelling(known, nsd_span_of(history.spelling));
    if (history.respelt != NULL)
        add_spelling(known, nsd_span_of(history.respelt));
}

/* A key may be in any case, so omega is in doubt only where an expression writes it like a name
   of its own, as in cos(Omega*x). */
static void check_case_of_omega(review *self)
{
    spellings all = self->entries[NSD_KEY_OMEGA].uses;
    if (all.first.start == NULL || (all.second.start == NULL && nsd_span_is(all.first, "omega")))
        return;
    add_definitions(&all, self, NSD_KEY_OMEGA);
    warn_of_case(self, all, "both ", "the frequency");
}

/* To define a and always write A is harmless. Two definitions or two uses suggest two things. */
static void check_case_of_name(review *self, int entry)
{
    spellings both = {0};
    add_definitions(&both, self, entry);
    if (both.second.start == NULL)
        both = self->entries[entry].uses;
    warn_of_case(self, both, "", "the same name");
}

/* ---- Names that look like a built-in word ---- */

/* The word in use that means what the name would mean if it were not defined, or NULL. */
static const nsd_word *find_namesake(const review *self, int entry)
{
    const nsd_word *own = nsd_word_find(nsd_span_of(place_of(self, entry).label));
    const nsd_word *found = NULL;
    for (int k = 0; own != NULL && found != own && k < self->built_in_count; k++) {
        const nsd_word *word = self->built_ins[k].word;
        if (word->role == own->role && word->uses == own->uses)
            found = word;
    }
    return found;
}

/* R beside r and x1 beside x are offered by the manual. X1 beside x1 is not, nor theta beside θ. */
static const nsd_word *find_word_not_hidden(const review *self, int entry)
{
    const nsd_word *word = find_namesake(self, entry);
    if (word == NULL || strlen(word->name) == 1)
        return NULL;
    const bool reads_alike = word->uses == NSD_USES_THETA ||
                             nsd_span_is_any_case(nsd_span_of(word->name), place_of(self, entry).label);
    return reads_alike ? word : NULL;
}

static void check_built_in_look(review *self, int entry)
{
    const nsd_word *word = find_word_not_hidden(self, entry);
    if (word != NULL)
        warn(self, "the name '%s' is set, but '%s' is still %s; choose another name",
             show_name(self, entry).text, word->name, meaning_of(word));
}

/* ---- Unused names ---- */

static int count_characters(const char *name)
{
    int count = 0;
    while (nsd_read_character(&name) != 0)
        count++;
    return count;
}

/* Such as kx and ky, or mode1 and mode2: close in spelling, but no slip of the hand. */
static bool are_siblings(const char *a, const char *b)
{
    if (count_characters(a) == 2 && count_characters(b) == 2)
        return true;
    const size_t stem = strcspn(a, "0123456789");
    return a[stem] != '\0' && strncmp(a, b, stem) == 0 && nsd_is_digit(b[stem]);
}

/* A problem without a domain is unfinished, and may yet get its g. */
static bool omega_matters(const review *self)
{
    return place_of(self, NSD_KEY_G).text != NULL || place_of(self, NSD_KEY_DOMAIN).text == NULL ||
           is_used(self, NSD_KEY_OMEGA);
}

/* The one name in use that is nearest in spelling; NULL if none is near, or two are equally so. */
static const char *find_near_name(const review *self, const char *name)
{
    nsd_guess best = {0};
    bool is_tied = false;
    for (int entry = 0; entry < self->size; entry++) {
        const char *candidate = place_of(self, entry).label;
        if (!(entry == NSD_KEY_OMEGA ? omega_matters(self) : is_used(self, entry)) ||
            are_siblings(name, candidate))
            continue;
        nsd_guess guess = {.word = nsd_span_of(name)};
        nsd_guess_offer(&guess, candidate);
        if (guess.best == NULL || (best.best != NULL && guess.distance > best.distance))
            continue;
        is_tied = best.best != NULL && guess.distance == best.distance;
        best = guess;
    }
    return is_tied ? NULL : best.best;
}

/* True for a usual name of the frequency, unless its text shows that it is something else. */
static bool may_mean_omega(const review *self, int entry)
{
    static const char *const usual[] = {"k", "k0", "kappa", "wavenumber", "κ",
                                        "w", "om", "freq",  "frequency",  "Ω"};
    const nsd_place place = place_of(self, entry);
    bool is_usual = false;
    for (size_t k = 0; k < sizeof usual / sizeof *usual; k++)
        is_usual = is_usual || nsd_span_is_any_case(nsd_span_of(place.label), usual[k]);
    for (nsd_token token = nsd_token_at(place.text); is_usual && nsd_skip_to_name(&token);
         token = nsd_token_at(token.span.end)) {
        const nsd_word *word = nsd_word_find(token.span);
        if (word != NULL && (word->uses != 0 || word->role == NSD_WORD_OMEGA) &&
            nsd_scope_find(&self->scope, token.span) < NSD_KEY_COUNT)
            return false;
    }
    return is_usual;
}

/* What is known of the cause comes before any guess. */
static nsd_shown advise_on_unused(const review *self, int entry)
{
    const nsd_word *namesake = find_namesake(self, entry);
    const int idle_user = self->entries[entry].idle_user;
    nsd_shown advice = {{0}};
    if (idle_user != 0) {
        (void)snprintf(advice.text, sizeof advice.text, "; '%.170s' mentions it, but is unused too",
                       show_name(self, idle_user).text);
    } else if (nsd_source_history(self->scope.source, entry).lost_user) {
        (void)snprintf(advice.text, sizeof advice.text, "; the file's line that mentions it is overridden");
    } else if (namesake != NULL) {
        (void)snprintf(advice.text, sizeof advice.text, "; '%s' is still %s", namesake->name,
                       meaning_of(namesake));
    } else {
        nsd_guess guess = {.best = find_near_name(self, place_of(self, entry).label)};
        if (guess.best == NULL && omega_matters(self) && may_mean_omega(self, entry))
            guess.best = "omega";
        advice = nsd_guess_advice(&guess);
    }
    return advice;
}

/* A file is not to blame for a name that flags have left without a use, and of a chain of unused
   names it is enough to report the head. */
static bool is_excused_in_file(const review *self, int entry)
{
    return self->entries[entry].idle_user != 0 || nsd_source_history(self->scope.source, entry).lost_user ||
           place_of(self, entry).label[0] == '_';
}

static nsd_message describe_origin(nsd_place place)
{
    nsd_message where = {{0}};
    if (place.origin != NULL)
        (void)snprintf(where.text, sizeof where.text, "%s:%d: ", nsd_show_path(place.origin).text,
                       place.line);
    return where;
}

static void check_use_of_omega(review *self)
{
    const nsd_place place = place_of(self, NSD_KEY_OMEGA);
    if (place.text != NULL && !omega_matters(self))
        warn(self,
             "%somega is unused, as there is no g and nothing mentions it; give the phase g, or write the "
             "wave in f",
             describe_origin(place).text);
}

static void check_use(review *self, int entry)
{
    const nsd_place place = place_of(self, entry);
    if (is_used(self, entry) || find_word_not_hidden(self, entry) != NULL ||
        (place.origin != NULL && is_excused_in_file(self, entry)))
        return;
    /* A guess reads all of the names, so none is made for a line that is left out. */
    warn(self, "%sthe name '%s' is unused%s", describe_origin(place).text, show_name(self, entry).text,
         is_full(self) ? "" : advise_on_unused(self, entry).text);
}

/* The graver slips come first, and a file's spare names last, as the list may be cut short. */
static void check_all(review *self)
{
    check_use_of_omega(self);
    check_case_of_omega(self);
    for (int k = 0; k < self->built_in_count; k++)
        warn_of_case(self, self->built_ins[k].uses, "both ", meaning_of(self->built_ins[k].word));
    for (int entry = NSD_KEY_COUNT; entry < self->size; entry++) {
        check_built_in_look(self, entry);
        if (is_used(self, entry))
            check_case_of_name(self, entry);
    }
    for (int from_file = 0; from_file <= 1; from_file++)
        for (int entry = NSD_KEY_COUNT; entry < self->size; entry++)
            if ((place_of(self, entry).origin != NULL) == from_file)
                check_use(self, entry);
}

bool nsd_slips_find(nsd_slips *slips, const nsd_source *source, const char *other_uses)
{
    review self = {.scope = {.source = source},
                   .size = nsd_source_size(source),
                   .first_to_read = NSD_NO_ENTRY,
                   .slips = slips};
    slips->count = 0;
    self.entries = calloc((size_t)self.size, sizeof *self.entries);
    if (self.entries == NULL)
        return false;
    find_uses(&self, other_uses);
    find_idle_users(&self);
    check_all(&self);
    if (self.left_out > 0)
        (void)snprintf(slips->lines[slips->count++].text, sizeof slips->lines->text,
                       "and %d more about names", self.left_out);
    free(self.entries);
    return true;
}

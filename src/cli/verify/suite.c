#include "cli/verify/suite.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/common/home.h"
#include "cli/read/parameter.h"
#include "cli/read/records.h"
#include "cli/table/reader.h"

/* The build defines both: where the data are installed, and the sources as seen from the build. */
#ifndef NSD_DATA_FOLDER
#define NSD_DATA_FOLDER "/usr/local/share/nsdquad"
#define NSD_SOURCE_FOLDER "."
#endif

enum { MAX_EXPANSION = 1 << 20, MAX_NESTING = 200 };

static const char basic_part[] = "basic";

/* What is being loaded. */
typedef struct {
    const char *part, *only;
    long digits;
} selection;

static bool exists(text *path, const char *folder, const char *middle, const char *name)
{
    text_cut(path, 0);
    text_printf(path, "%s%s%s", folder, middle, name);
    return access(text_string(path), F_OK) == 0;
}

static bool locate_from_home(text *path, const char *home)
{
    if (!exists(path, home, "", "config.status"))
        return exists(path, home, "../share/nsdquad", "/reference/suite");
    /* The command is not installed. */
    exists(path, *NSD_SOURCE_FOLDER == '/' ? "" : home, NSD_SOURCE_FOLDER, "/reference/suite");
    return true;
}

static void locate_suite(text *path)
{
    const char *const chosen = getenv("NSDQUAD_REFERENCE");
    if (chosen && *chosen) {
        exists(path, chosen, "", "/suite");
        return;
    }
    text home = {0};
    if (!home_find(&home) || !locate_from_home(path, text_string(&home)))
        exists(path, NSD_DATA_FOLDER, "", "/reference/suite");
    text_free(&home);
}

/* Writes out each defined name, so that the other program needs to know none. */
static bool expand(text *out, const char *expression, const nsd_problem *problem, const string_list *defined,
                   int depth)
{
    text word = {0};
    bool good = depth < MAX_NESTING;
    for (; good && *expression; expression += word.size) {
        text_cut(&word, 0);
        text_add_bytes(&word, expression, token_length(expression));
        const char *const name = is_letter(*expression) ? parameter_find(defined, text_string(&word)) : NULL;
        text_add(out, name ? "(" : text_string(&word));
        if (name) {
            good = expand(out, nsd_problem_get(problem, name), problem, defined, depth + 1);
            text_add_char(out, ')');
        }
        good = good && out->size < MAX_EXPANSION;
    }
    text_free(&word);
    return good;
}

/* The basic part keeps the fields of release 1.0.0, unless a problem has more to say. */
static void write_new_fields(suite_case *item, const char *part)
{
    const char *const poles = nsd_problem_get(item->problem, "--poles");
    const bool is_basic = strcmp(part, basic_part) == 0;
    if (poles || !is_basic)
        text_printf(&item->question, ", \"poles\": \"%s\"",
                    poles && strpbrk(poles, "pP") ? "principal" : "refuse");
    if (!is_basic) {
        text_add(&item->question, ", \"part\": ");
        text_add_json_string(&item->question, part);
    }
}

static int write_question(suite_case *item, const char *name, const selection *chosen)
{
    static const char *const keys[] = {"f", "g", "domain", "centre", "omega"};
    if (nsd_problem_check(item->problem))
        return refuse("%s: %s", text_string(&item->name), nsd_problem_message(item->problem));
    const int dimension = nsd_problem_dimension(item->problem);
    string_list defined = {0};
    text value = {0};
    bool good = true;
    for (size_t k = 0; nsd_problem_name(item->problem, k); k++)
        list_add(&defined, nsd_problem_name(item->problem, k));
    text_add(&item->question, "{\"name\": ");
    text_add_json_string(&item->question, name);
    for (size_t k = 0; k < COUNT_OF(keys) && good; k++) {
        const char *const given = nsd_problem_get(item->problem, keys[k]);
        text_set(&value, given ? "" : k == 0 ? "1" : "0");
        for (int coordinate = 1; !given && strcmp(keys[k], "centre") == 0 && coordinate < dimension;
             coordinate++)
            text_add(&value, ",0");
        good = !given || expand(&value, given, item->problem, &defined, 0);
        text_printf(&item->question, ", \"%s\": ", keys[k]);
        text_add_json_string(&item->question, text_string(&value));
    }
    text_printf(&item->question, ", \"dimension\": %d, \"digits\": %ld", dimension, chosen->digits);
    write_new_fields(item, chosen->part);
    text_add(&item->question, "}\n");
    list_free(&defined);
    text_free(&value);
    return good ? NSD_OK : refuse("%s: the problem is too long with its names written out", name);
}

/* Stored values count only if the table was made from this very problem. */
static bool table_matches(const char *path, nsd_problem *problem)
{
    table_head expected = {0};
    table_reader reader = {0};
    const string_list *const found = &reader.head.notes;
    table_head_start(&expected, problem);
    FILE *const file = fopen(path, "rb");
    bool same = file && table_reader_start(&reader, file) == TABLE_WHOLE &&
                found->count > expected.notes.count &&
                !starts_with(found->items[expected.notes.count], "problem: ");
    for (size_t k = 0; same && k < expected.notes.count; k++)
        same = table_notes_agree(expected.notes.items[k], found->items[k]);
    if (file)
        fclose(file);
    table_head_free(&expected);
    table_reader_free(&reader);
    return same;
}

static int add_case(suite *self, const char *name, const nsd_problem *problem, const records *table,
                    bool trusted, const selection *chosen)
{
    if (self->count == self->capacity) {
        self->capacity = 2 * self->capacity + 64;
        self->cases = allocated(realloc(self->cases, self->capacity * sizeof *self->cases));
    }
    suite_case *const item = &self->cases[self->count++];
    *item = (suite_case){.problem = allocated(nsd_problem_copy(problem))};
    string_list cells = {0};
    list_split(&cells, table->row, ',');
    text_printf(&item->name, "%s, ", name);
    int status = parameter_apply_row(item->problem, &item->name, &table->names, cells.items);
    char *const *const stored = cells.items + table->names.count;
    for (size_t k = RECORD_RE; trusted && *stored[RECORD_RADIUS] && k <= RECORD_RADIUS; k++)
        list_add(&item->stored, stored[k]);
    if (status == NSD_OK)
        status = write_question(item, name, chosen);
    list_free(&cells);
    return status;
}

static int load_problem(suite *self, const char *folder, const char *name, const selection *chosen)
{
    nsd_problem *const problem = allocated(nsd_problem_new());
    records table = {0};
    text path = {0};
    text_printf(&path, "%s/%s.nsd", folder, name);
    int status =
        nsd_problem_read(problem, text_string(&path)) ? refuse("%s", nsd_problem_message(problem)) : NSD_OK;
    text_cut(&path, path.size - strlen("nsd"));
    text_add(&path, "csv");
    if (status == NSD_OK)
        status = records_read(&table, text_string(&path), problem, RECORDS_RESULTS);
    const bool trusted = status == NSD_OK && table_matches(text_string(&path), problem);
    if (status == NSD_OK && !trusted)
        report("%s was not made from %s.nsd as it is now; its values are computed afresh", text_string(&path),
               name);
    for (long long row = 0; status == NSD_OK && row < table.count; row++)
        status = records_next(&table) ? NSD_INVALID : add_case(self, name, problem, &table, trusted, chosen);
    records_free(&table);
    text_free(&path);
    nsd_problem_free(problem);
    return status;
}

static int is_problem_file(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && ends_with(entry->d_name, ".nsd");
}

static int refuse_folder(const char *folder)
{
    return refuse("cannot read the suite in %s: %s; set NSDQUAD_REFERENCE to the folder that holds suite/",
                  folder, strerror(errno));
}

static int load_part(suite *self, const char *root, const selection *chosen)
{
    text folder = {0};
    struct dirent **entries = NULL;
    text_set(&folder, root);
    if (strcmp(chosen->part, basic_part) != 0)
        text_printf(&folder, "/%s", chosen->part);
    const int count = scandir(text_string(&folder), &entries, is_problem_file, alphasort);
    int status = count < 0 ? refuse_folder(text_string(&folder)) : NSD_OK;
    for (int k = 0; k < count; k++) {
        char *const name = entries[k]->d_name;
        name[strlen(name) - strlen(".nsd")] = '\0';
        if (status == NSD_OK && (!chosen->only || strstr(name, chosen->only)))
            status = load_problem(self, text_string(&folder), name, chosen);
        free(entries[k]);
    }
    free(entries);
    text_free(&folder);
    return status;
}

static int list_parts(string_list *parts, const char *root)
{
    struct dirent **entries = NULL;
    const int count = scandir(root, &entries, NULL, alphasort);
    if (count < 0)
        return refuse_folder(root);
    text path = {0};
    list_add(parts, basic_part);
    for (int k = 0; k < count; k++) {
        const char *const name = entries[k]->d_name;
        struct stat facts;
        if (*name != '.' && strcmp(name, basic_part) != 0 && exists(&path, root, "/", name) &&
            stat(text_string(&path), &facts) == 0 && S_ISDIR(facts.st_mode))
            list_add(parts, name);
        free(entries[k]);
    }
    free(entries);
    text_free(&path);
    return NSD_OK;
}

static bool has_item(const string_list *list, const char *item)
{
    for (size_t k = 0; k < list->count; k++)
        if (strcmp(list->items[k], item) == 0)
            return true;
    return false;
}

static int check_parts(const string_list *wanted, const string_list *known)
{
    size_t k = 0;
    while (k < wanted->count && (has_item(known, wanted->items[k]) || strcmp(wanted->items[k], "all") == 0))
        k++;
    if (k == wanted->count)
        return NSD_OK;
    text names = {0};
    for (size_t j = 0; j < known->count; j++)
        text_printf(&names, "%s, ", known->items[j]);
    report("the suite has no part '%.80s'; --parts takes %sor all", wanted->items[k], text_string(&names));
    text_free(&names);
    return NSD_INVALID;
}

int suite_load(suite *self, const char *parts, const char *only, long digits)
{
    text root = {0};
    string_list known = {0}, wanted = {0};
    *self = (suite){0};
    locate_suite(&root);
    list_split(&wanted, parts ? parts : basic_part, ',');
    int status = list_parts(&known, text_string(&root)) ? NSD_INVALID : check_parts(&wanted, &known);
    for (size_t k = 0; k < known.count && status == NSD_OK; k++)
        if (has_item(&wanted, known.items[k]) || has_item(&wanted, "all"))
            status = load_part(self, text_string(&root), &(selection){known.items[k], only, digits});
    if (status == NSD_OK && self->count == 0)
        status = refuse("%s has no problem%s%s%s", text_string(&root), only ? " whose name holds " : "",
                        only ? only : "", !parts && known.count > 1 ? " in its basic part; see --parts" : "");
    list_free(&known);
    list_free(&wanted);
    text_free(&root);
    return status;
}

void suite_free(suite *self)
{
    for (size_t k = 0; k < self->count; k++) {
        text_free(&self->cases[k].name);
        text_free(&self->cases[k].question);
        nsd_problem_free(self->cases[k].problem);
        list_free(&self->cases[k].stored);
    }
    free(self->cases);
}

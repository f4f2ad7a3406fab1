#include "cli/verify/suite.h"

#include <dirent.h>
#include <errno.h>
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

static int write_question(suite_case *item, const char *name, long digits)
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
        for (int coordinate = 1; !given && k > 0 && coordinate < dimension; coordinate++)
            text_add(&value, ",0");
        good = !given || expand(&value, given, item->problem, &defined, 0);
        text_printf(&item->question, ", \"%s\": ", keys[k]);
        text_add_json_string(&item->question, text_string(&value));
    }
    text_printf(&item->question, ", \"dimension\": %d, \"digits\": %ld}\n", dimension, digits);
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
                    bool trusted, long digits)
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
        status = write_question(item, name, digits);
    list_free(&cells);
    return status;
}

static int load_problem(suite *self, const char *folder, const char *name, long digits)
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
        status = records_next(&table) ? NSD_INVALID : add_case(self, name, problem, &table, trusted, digits);
    records_free(&table);
    text_free(&path);
    nsd_problem_free(problem);
    return status;
}

static int is_problem_file(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && ends_with(entry->d_name, ".nsd");
}

int suite_load(suite *self, const char *only, long digits)
{
    text folder = {0};
    struct dirent **entries = NULL;
    int status = NSD_OK;
    *self = (suite){0};
    locate_suite(&folder);
    const int count = scandir(text_string(&folder), &entries, is_problem_file, alphasort);
    if (count < 0)
        status =
            refuse("cannot read the suite in %s: %s; set NSDQUAD_REFERENCE to the folder that holds suite/",
                   text_string(&folder), strerror(errno));
    for (int k = 0; k < count; k++) {
        char *const name = entries[k]->d_name;
        name[strlen(name) - strlen(".nsd")] = '\0';
        if (status == NSD_OK && (!only || strstr(name, only)))
            status = load_problem(self, text_string(&folder), name, digits);
        free(entries[k]);
    }
    if (status == NSD_OK && self->count == 0)
        status = refuse("%s has no problem%s%s", text_string(&folder), only ? " whose name holds " : "",
                        only ? only : "");
    free(entries);
    text_free(&folder);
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

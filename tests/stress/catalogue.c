#include "stress/catalogue.h"

#include "stress/formula.h"

#include <ctype.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ENTRIES = 4096, NAME_SIZE = 32, GLOBAL = -1 };

typedef struct {
    char name[NAME_SIZE];
    int family;
    int variant; /* the number of primes after the name */
    bool fresh;  /* a rule, which is drawn anew at each use */
    char *pattern;
} entry;

static entry entries[MAX_ENTRIES];
static int entry_count;
static struct {
    char name[NAME_SIZE];
    long weight;
} families[MAX_FAMILIES];
static int family_count;
static long total_weight;

static void require(bool fact, const char *fault, const char *text)
{
    if (fact)
        return;
    fprintf(stderr, "stress: %s: %s\n", fault, text);
    exit(2);
}

/* ---- Reading ---- */

static const char *read_name(char name[NAME_SIZE], const char *at, const char *also)
{
    int length = 0;
    while (*at != '\0' && (isalnum((unsigned char)*at) || strchr(also, *at) != NULL) &&
           length < NAME_SIZE - 1)
        name[length++] = *at++;
    name[length] = '\0';
    return at;
}

static void read_entry(const char *line, int family, bool fresh)
{
    require(entry_count < MAX_ENTRIES, "too many lines", line);
    entry *added = &entries[entry_count++];
    const char *at = read_name(added->name, line, "-");
    added->family = family;
    added->fresh = fresh;
    added->variant = (int)strspn(at, "'");
    at += added->variant;
    require(strncmp(at, " = ", 3) == 0, "expected NAME = PATTERN", line);
    added->pattern = strdup(at + 3);
}

static void read_line(const char *line)
{
    if (line[0] == '#' || line[0] == '\0')
        return;
    if (strncmp(line, "define ", 7) == 0) {
        formula_define(line + 7);
    } else if (strncmp(line, "rule ", 5) == 0) {
        read_entry(line + 5, GLOBAL, true);
    } else if (strncmp(line, "family ", 7) == 0) {
        require(family_count < MAX_FAMILIES, "too many families", line);
        families[family_count].weight =
            strtol(read_name(families[family_count].name, line + 7, "-"), NULL, 10);
        total_weight += families[family_count++].weight;
    } else {
        read_entry(line + strspn(line, " "), line[0] == ' ' ? family_count - 1 : GLOBAL, false);
    }
}

static void read_file(const char *path)
{
    FILE *file = fopen(path, "r");
    require(file != NULL, "cannot open", path);
    char line[TEXT_SIZE];
    size_t length = 0;
    while (fgets(line + length, (int)(sizeof line - length), file) != NULL) {
        length = strcspn(line, "\n");
        if (length > 0 && line[length - 1] == '\\') {
            length--;
            continue;
        }
        line[length] = '\0';
        read_line(line);
        length = 0;
    }
    (void)fclose(file);
}

/* The others may use what the first three define. */
void catalogue_read(const char *folder)
{
    static const char *const first[] = {"common.txt", "line.txt", "plane.txt"};
    char path[TEXT_SIZE];
    for (size_t k = 0; k < sizeof first / sizeof first[0]; k++) {
        snprintf(path, sizeof path, "%s/%s", folder, first[k]);
        read_file(path);
    }
    glob_t files;
    snprintf(path, sizeof path, "%s/*.txt", folder);
    require(glob(path, 0, NULL, &files) == 0, "cannot list", folder);
    for (size_t j = 0; j < files.gl_pathc; j++) {
        bool is_read = false;
        for (size_t k = 0; k < sizeof first / sizeof first[0]; k++)
            is_read |= strcmp(strrchr(files.gl_pathv[j], '/') + 1, first[k]) == 0;
        if (!is_read)
            read_file(files.gl_pathv[j]);
    }
    globfree(&files);
    require(total_weight > 0, "there are no families", folder);
}

int catalogue_size(void)
{
    return family_count;
}

const char *catalogue_name(int family)
{
    return families[family].name;
}

/* ---- Drawing ---- */

/* SplitMix64. */
static uint64_t next(uint64_t *state)
{
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30U) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27U) * 0x94d049bb133111ebU;
    return z ^ z >> 31U;
}

static long between(uint64_t *state, long low, long high)
{
    return low + (long)(next(state) % (uint64_t)(high - low + 1));
}

draw catalogue_draw(uint64_t seed, long index, bool in_turn)
{
    uint64_t state = next(&seed) ^ (uint64_t)index;
    draw problem = {.seed = next(&state)};
    if (in_turn)
        return (draw){problem.seed, (int)(index % family_count)};
    for (long place = between(&state, 0, total_weight - 1); place >= families[problem.family].weight;)
        place -= families[problem.family++].weight;
    return problem;
}

typedef struct {
    const draw *problem;
    int variant;
    char *text;
    size_t length;
} writer;

static void append(writer *out, const char *text, size_t length)
{
    require(out->length + length < TEXT_SIZE, "a text is too long", families[out->problem->family].name);
    memcpy(out->text + out->length, text, length);
    out->length += length;
    out->text[out->length] = '\0';
}

/* The family's own line goes before the common one, and a variant's before the plain one. */
static const entry *find(const writer *out, const char *name)
{
    const entry *best = NULL;
    for (const entry *at = entries; at < entries + entry_count; at++)
        if ((at->family == GLOBAL || at->family == out->problem->family) && strcmp(at->name, name) == 0 &&
            (at->variant == 0 || at->variant == out->variant) &&
            (best == NULL || at->family > best->family || at->variant > best->variant))
            best = at;
    return best;
}

static void expand(writer *out, const char *at, const char *end, uint64_t *state);

/* A name has a random stream of its own, so it reads the same wherever it is used. */
static void expand_entry(writer *out, const entry *found, uint64_t *state)
{
    uint64_t own = out->problem->seed;
    for (const char *letter = found->name; *letter != '\0'; letter++)
        own = next(&own) ^ (unsigned char)*letter;
    expand(out, found->pattern, strchr(found->pattern, '\0'), found->fresh && state != NULL ? state : &own);
}

static const char *expand_name(writer *out, const char *at, uint64_t *state)
{
    char name[NAME_SIZE];
    const char *end = read_name(name, at + 1, "");
    const entry *found = find(out, name);
    require(found != NULL, "unknown name", at);
    const size_t start = out->length;
    expand_entry(out, found, state);
    const char *text = out->text + start;
    const size_t length = out->length - start;
    if (*at == '$' && length > 1 && strspn(text, "0123456789.") < length) {
        append(out, "))", 2);
        memmove(out->text + start + 1, text, length);
        out->text[start] = '(';
    }
    return end;
}

/* The next bar or closing bracket of the present choice. */
static const char *end_of_option(const char *at)
{
    for (int depth = 0; depth > 0 || (*at != '|' && *at != ']'); at++) {
        require(*at != '\0', "a choice is not closed", "]");
        depth += (*at == '[') - (*at == ']');
    }
    return at;
}

static const char *expand_choice(writer *out, const char *at, uint64_t *state)
{
    long count = 1, chosen = -1;
    if (*++at == '#') {
        const size_t start = out->length;
        at = expand_name(out, at, state) + 1;
        chosen = strtol(out->text + start, NULL, 10);
        out->length = start;
    }
    const char *end = end_of_option(at);
    for (; *end == '|'; count++)
        end = end_of_option(end + 1);
    require(chosen < count, "a choice has too few options", at);
    for (long skipped = chosen >= 0 ? chosen : between(state, 0, count - 1); skipped > 0; skipped--)
        at = end_of_option(at) + 1;
    expand(out, at, end_of_option(at), state);
    return end + 1;
}

static const char *expand_number(writer *out, const char *at, uint64_t *state)
{
    char *end = NULL, text[64];
    const double low = strtod(at + 2, &end), high = strtod(end, &end);
    require(*end == '>' && strchr("une", at[1]) != NULL, "expected <u|n|e LOW HIGH>", at);
    if (at[1] == 'u') {
        snprintf(text, sizeof text, "%g",
                 (double)between(state, (long)(low * 1000), (long)(high * 1000)) / 1000);
    } else if (at[1] == 'n') {
        snprintf(text, sizeof text, "%ld", between(state, (long)low, (long)high));
    } else {
        const long mantissa = between(state, 10, 99), exponent = between(state, (long)low, (long)high - 1);
        snprintf(text, sizeof text, "%ld.%lde%ld", mantissa / 10, mantissa % 10, exponent);
    }
    append(out, text, strlen(text));
    return end + 1;
}

static void expand(writer *out, const char *at, const char *end, uint64_t *state)
{
    append(out, "", 0);
    while (at < end) {
        if (*at == '$' || *at == '@')
            at = expand_name(out, at, state);
        else if (*at == '[')
            at = expand_choice(out, at, state);
        else if (*at == '<')
            at = expand_number(out, at, state);
        else if (*at++ != ' ')
            append(out, at - 1, 1);
    }
}

bool catalogue_text(char text[TEXT_SIZE], const draw *problem, const char *name, int variant)
{
    writer out = {problem, variant, text, 0};
    const entry *found = find(&out, name);
    text[0] = '\0';
    if (found != NULL)
        expand_entry(&out, found, NULL);
    return found != NULL;
}

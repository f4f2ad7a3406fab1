#include "stress/naming.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* NULL if there is no room. */
static const char *name_of(naming *self, const char *decimal, int length, bool apart)
{
    for (int k = 0; k < self->count && !apart; k++)
        if (strncmp(self->decimals[k], decimal, (size_t)length) == 0 && self->decimals[k][length] == '\0')
            return self->names[k];
    if (self->count == MOST_NAMES || length >= NAMED_SIZE)
        return NULL;
    snprintf(self->decimals[self->count], NAMED_SIZE, "%.*s", length, decimal);
    snprintf(self->names[self->count], sizeof self->names[0], "p%d", self->count % MOST_NAMES);
    return self->names[self->count++];
}

static bool is_exponent(const char *text, const char *at)
{
    while (at > text && strchr("(-0123456789/", at[-1]) != NULL)
        at--;
    return at > text && at[-1] == '^';
}

void naming_rewrite(naming *self, char text[TEXT_SIZE], bool apart)
{
    char named[TEXT_SIZE];
    size_t size = 0;
    for (char *at = text, *end = NULL; *at != '\0'; at = end) {
        const char *name = NULL;
        end = at + 1;
        if (isdigit((unsigned char)*at)) {
            (void)strtod(at, &end);
            name = is_exponent(text, at) ? NULL : name_of(self, at, (int)(end - at), apart);
        }
        while (isalpha((unsigned char)*at) && isalnum((unsigned char)*end))
            end++;
        const int length = name != NULL ? (int)strlen(name) : (int)(end - at);
        if (size + (size_t)length >= TEXT_SIZE)
            return;
        size += (size_t)snprintf(named + size, TEXT_SIZE - size, "%.*s", length, name != NULL ? name : at);
    }
    memcpy(text, named, size);
    text[size] = '\0';
}

void naming_mislead(const naming *self, nsd_problem *problem, const nsd_options *options, long seed)
{
    static const double factors[] = {1.001, 0.9, 1.3, 0.4, 2.5, -1, 1, 0.98};
    unsigned long long state = (unsigned long long)seed;
    for (int k = 0; k < self->count; k++) {
        state = state * 6364136223846793005ULL + 1442695040888963407ULL;
        const double own = strtod(self->decimals[k], NULL);
        nsd_problem_let(problem, self->names[k], self->decimals[k]);
        if (own != 1 && own != 0)
            nsd_problem_bind(problem, self->names[k], own * factors[state >> 61U]);
    }
    nsd_options *brief = nsd_options_copy(options);
    nsd_result *ignored = nsd_result_new();
    nsd_options_set(brief, "max-evaluations", "1");
    nsd_integrate(ignored, problem, brief);
    nsd_result_free(ignored);
    nsd_options_free(brief);
    for (int k = 0; k < self->count; k++)
        nsd_problem_let(problem, self->names[k], self->decimals[k]);
}

#include "problem/words.h"

#include "expr/functions.h"
#include "surface/symbols.h"

/* Of several spellings, the usual one comes first. */
static const nsd_word words[] = {
    {"x", NSD_WORD_VARIABLE, 0, 0x01},
    {"y", NSD_WORD_VARIABLE, 1, 0x02},
    {"z", NSD_WORD_VARIABLE, 2, 0x04},
    {"r", NSD_WORD_VARIABLE, NSD_DISTANCE, NSD_USES_DISTANCE},
    {"pi", NSD_WORD_PI, 0, 0},
    {"i", NSD_WORD_I, 0, 0},
    {"omega", NSD_WORD_OMEGA, 0, 0},
    {"inf", NSD_WORD_INFINITY, 0, 0},
    {"x1", NSD_WORD_VARIABLE, 0, 0x01},
    {"x2", NSD_WORD_VARIABLE, 1, 0x02},
    {"x3", NSD_WORD_VARIABLE, 2, 0x04},
    {"x4", NSD_WORD_VARIABLE, 3, 0x08},
    {"x5", NSD_WORD_VARIABLE, 4, 0x10},
    {"x6", NSD_WORD_VARIABLE, 5, 0x20},
    {"x7", NSD_WORD_VARIABLE, 6, 0x40},
    {"x8", NSD_WORD_VARIABLE, 7, 0x80},
    {"theta", NSD_WORD_VARIABLE, 1, NSD_USES_THETA},
    {"phi1", NSD_WORD_VARIABLE, 1, NSD_USES_ANGLE(1)},
    {"phi2", NSD_WORD_VARIABLE, 2, NSD_USES_ANGLE(2)},
    {"phi3", NSD_WORD_VARIABLE, 3, NSD_USES_ANGLE(3)},
    {"phi4", NSD_WORD_VARIABLE, 4, NSD_USES_ANGLE(4)},
    {"phi5", NSD_WORD_VARIABLE, 5, NSD_USES_ANGLE(5)},
    {"phi6", NSD_WORD_VARIABLE, 6, NSD_USES_ANGLE(6)},
    {"phi7", NSD_WORD_VARIABLE, 7, NSD_USES_ANGLE(7)},
    {"infinity", NSD_WORD_INFINITY, 0, 0},
    {"∞", NSD_WORD_INFINITY, 0, 0},
    {"π", NSD_WORD_PI, 0, 0},
    {"ω", NSD_WORD_OMEGA, 0, 0},
    {"θ", NSD_WORD_VARIABLE, 1, NSD_USES_THETA},
};

#define SYMBOL(name, variable)                                                                               \
    {                                                                                                        \
        name, NSD_WORD_VARIABLE, variable, NSD_USES_SYMBOLS(variable, 1)                                     \
    }

static const nsd_word surface_words[] = {
    SYMBOL("xc", NSD_OTHER_POINT),
    SYMBOL("yc", NSD_OTHER_POINT + 1),
    SYMBOL("zc", NSD_OTHER_POINT + 2),
    SYMBOL("u", NSD_U),
    SYMBOL("v", NSD_U + 1),
    SYMBOL("nx", NSD_NORMAL),
    SYMBOL("ny", NSD_NORMAL + 1),
    SYMBOL("nz", NSD_NORMAL + 2),
    SYMBOL("uc", NSD_U + NSD_SECOND),
    SYMBOL("vc", NSD_U + NSD_SECOND + 1),
    SYMBOL("nxc", NSD_NORMAL + NSD_SECOND),
    SYMBOL("nyc", NSD_NORMAL + NSD_SECOND + 1),
    SYMBOL("nzc", NSD_NORMAL + NSD_SECOND + 2),
};

enum {
    WORD_COUNT = sizeof words / sizeof *words,
    SURFACE_WORD_COUNT = sizeof surface_words / sizeof *surface_words
};

const nsd_word *nsd_surface_word_find(nsd_span name, bool on_surface)
{
    for (int k = 0; k < SURFACE_WORD_COUNT; k++)
        if ((on_surface || surface_words[k].variable >= NSD_OTHER_POINT) &&
            nsd_span_is_any_case(name, surface_words[k].name))
            return &surface_words[k];
    return NULL;
}

const nsd_word *nsd_word_find(nsd_span name)
{
    for (int k = 0; k < WORD_COUNT; k++)
        if (nsd_span_is_any_case(name, words[k].name))
            return &words[k];
    return NULL;
}

const char *nsd_variable_name(unsigned uses)
{
    for (int k = 0; k < SURFACE_WORD_COUNT; k++)
        if ((surface_words[k].uses & uses) != 0)
            return surface_words[k].name;
    int k = 0;
    while (k + 1 < WORD_COUNT && (words[k].uses & uses) == 0)
        k++;
    return words[k].name;
}

const nsd_function *nsd_function_find(nsd_span name)
{
    for (int k = 0; k < nsd_function_count(); k++)
        if (nsd_functions[k].name != NULL && nsd_span_is_any_case(name, nsd_functions[k].name))
            return &nsd_functions[k];
    return NULL;
}

void nsd_append_function_names(nsd_message *list)
{
    for (int k = 0; k < nsd_function_count(); k++) {
        const size_t used = strlen(list->text);
        if (nsd_functions[k].name != NULL)
            (void)snprintf(list->text + used, sizeof list->text - used, " %s", nsd_functions[k].name);
    }
}

const nsd_function *nsd_function_by_any_name(nsd_span name)
{
    for (const nsd_function *f = nsd_functions; f < nsd_functions + nsd_function_count(); f++)
        for (size_t k = 0; k < sizeof f->elsewhere / sizeof *f->elsewhere; k++)
            if (f->elsewhere[k] != NULL && nsd_span_is_any_case(name, f->elsewhere[k]))
                return f;
    return nsd_function_find(name);
}

/* In a short name or one with a digit, as in log3, one letter is all the meaning. Of several names that are
   equally near, only one of the oldest and commonest is a fair guess. */
const char *nsd_function_near(nsd_span name)
{
    const nsd_function *first = NULL;
    int count = 0;
    if (nsd_span_length(name) < 3 || nsd_is_digit(name.end[-1]))
        return NULL;
    for (const nsd_function *f = nsd_functions; f < nsd_functions + nsd_function_count(); f++) {
        nsd_guess guess = {.word = name};
        if (f->name != NULL && strlen(f->name) > 2)
            nsd_guess_offer(&guess, f->name);
        if (guess.best != NULL && guess.distance == 1 && count++ == 0)
            first = f;
    }
    return first != NULL && (count == 1 || first->reserved) ? first->name : NULL;
}

bool nsd_function_takes(const nsd_function *function, int arguments)
{
    return function->make_of_two == NULL ? arguments == 1
                                         : arguments == 2 || (arguments > 2 && function->folds);
}

void nsd_words_offer(nsd_guess *guess, bool has_omega)
{
    static const char *const elsewhere[][2] = {{"j", "i"}, {"w", "omega"}, {"k", "omega"}};
    for (size_t k = 0; k < (has_omega ? sizeof elsewhere / sizeof *elsewhere : 1); k++)
        if (nsd_span_is_any_case(guess->word, elsewhere[k][0]))
            *guess = (nsd_guess){guess->word, elsewhere[k][1], 0};
    for (int k = 0; k < WORD_COUNT; k++)
        if ((unsigned char)words[k].name[0] < 0x80)
            nsd_guess_offer(guess, words[k].name);
}

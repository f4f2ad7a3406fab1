#include "problem/words.h"

/* Of several spellings, the usual one comes first. */
static const nsd_word words[] = {
    {"x", NSD_WORD_VARIABLE, NULL, 0, 0x01},
    {"y", NSD_WORD_VARIABLE, NULL, 1, 0x02},
    {"z", NSD_WORD_VARIABLE, NULL, 2, 0x04},
    {"r", NSD_WORD_VARIABLE, NULL, NSD_DISTANCE, NSD_USES_DISTANCE},
    {"pi", NSD_WORD_PI, NULL, 0, 0},
    {"i", NSD_WORD_I, NULL, 0, 0},
    {"omega", NSD_WORD_OMEGA, NULL, 0, NSD_USES_OMEGA},
    {"inf", NSD_WORD_INFINITY, NULL, 0, 0},
    {"sqrt", NSD_WORD_FUNCTION, nsd_sqrt, 0, 0},
    {"exp", NSD_WORD_FUNCTION, nsd_exp, 0, 0},
    {"log", NSD_WORD_FUNCTION, nsd_log, 0, 0},
    {"sin", NSD_WORD_FUNCTION, nsd_sin, 0, 0},
    {"cos", NSD_WORD_FUNCTION, nsd_cos, 0, 0},
    {"tan", NSD_WORD_FUNCTION, nsd_tan, 0, 0},
    {"sinh", NSD_WORD_FUNCTION, nsd_sinh, 0, 0},
    {"cosh", NSD_WORD_FUNCTION, nsd_cosh, 0, 0},
    {"tanh", NSD_WORD_FUNCTION, nsd_tanh, 0, 0},
    {"asin", NSD_WORD_FUNCTION, nsd_asin, 0, 0},
    {"acos", NSD_WORD_FUNCTION, nsd_acos, 0, 0},
    {"atan", NSD_WORD_FUNCTION, nsd_atan, 0, 0},
    {"abs", NSD_WORD_FUNCTION, nsd_abs, 0, 0},
    {"x1", NSD_WORD_VARIABLE, NULL, 0, 0x01},
    {"x2", NSD_WORD_VARIABLE, NULL, 1, 0x02},
    {"x3", NSD_WORD_VARIABLE, NULL, 2, 0x04},
    {"x4", NSD_WORD_VARIABLE, NULL, 3, 0x08},
    {"x5", NSD_WORD_VARIABLE, NULL, 4, 0x10},
    {"x6", NSD_WORD_VARIABLE, NULL, 5, 0x20},
    {"x7", NSD_WORD_VARIABLE, NULL, 6, 0x40},
    {"x8", NSD_WORD_VARIABLE, NULL, 7, 0x80},
    {"theta", NSD_WORD_VARIABLE, NULL, 1, NSD_USES_THETA},
    {"phi1", NSD_WORD_VARIABLE, NULL, 1, NSD_USES_ANGLE(1)},
    {"phi2", NSD_WORD_VARIABLE, NULL, 2, NSD_USES_ANGLE(2)},
    {"phi3", NSD_WORD_VARIABLE, NULL, 3, NSD_USES_ANGLE(3)},
    {"phi4", NSD_WORD_VARIABLE, NULL, 4, NSD_USES_ANGLE(4)},
    {"phi5", NSD_WORD_VARIABLE, NULL, 5, NSD_USES_ANGLE(5)},
    {"phi6", NSD_WORD_VARIABLE, NULL, 6, NSD_USES_ANGLE(6)},
    {"phi7", NSD_WORD_VARIABLE, NULL, 7, NSD_USES_ANGLE(7)},
    {"infinity", NSD_WORD_INFINITY, NULL, 0, 0},
    {"∞", NSD_WORD_INFINITY, NULL, 0, 0},
    {"π", NSD_WORD_PI, NULL, 0, 0},
    {"ω", NSD_WORD_OMEGA, NULL, 0, NSD_USES_OMEGA},
    {"θ", NSD_WORD_VARIABLE, NULL, 1, NSD_USES_THETA},
};

enum { WORD_COUNT = sizeof words / sizeof *words };

const nsd_word *nsd_word_find(nsd_span name)
{
    for (int k = 0; k < WORD_COUNT; k++)
        if (nsd_span_is_any_case(name, words[k].name))
            return &words[k];
    return NULL;
}

const char *nsd_variable_name(unsigned uses)
{
    int k = 0;
    while (k + 1 < WORD_COUNT && (words[k].uses & uses) == 0)
        k++;
    return words[k].name;
}

void nsd_words_offer(nsd_guess *guess, bool functions)
{
    static const char *const elsewhere[][2] = {
        {"ln", "log"},   {"arcsin", "asin"}, {"arccos", "acos"}, {"arctan", "atan"}, {"fabs", "abs"},
        {"e", "exp(1)"}, {"j", "i"},         {"w", "omega"},     {"k", "omega"},     {"oo", "inf"},
    };
    for (size_t k = 0; k < sizeof elsewhere / sizeof *elsewhere; k++) {
        if (nsd_span_is_any_case(guess->word, elsewhere[k][0])) {
            guess->best = elsewhere[k][1];
            guess->distance = 0;
        }
    }
    for (int k = 0; k < WORD_COUNT; k++)
        if ((words[k].role == NSD_WORD_FUNCTION) == functions && (unsigned char)words[k].name[0] < 0x80)
            nsd_guess_offer(guess, words[k].name);
}

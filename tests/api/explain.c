/* The strategies that are chosen, and the account of where an integral comes from. */
#include "solve/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void test_strategies(void)
{
    static const struct {
        const char *name;
        integral keys;
    } cases[] = {
        {"rings", {"1", "(r-0.5)^2", "box(0,1,0,2)", "100", NULL}},
        {"stationary point", {"1", "(x-0.5)^2+2*y^2+x*y-y/2", "disc(0,0,1)", "100", NULL}},
        {"rays", {"1", "x^2+2*y^2", "space(2)", "100", NULL}},
        {"fans", {"1/r", "r", "box(0,1,0,2)", "100", NULL}},
        {"inner fans", {"1/(r*(x+1))", "r", "box(0,1,0,1)", "100", "-2,0.5"}},
        {"axes", {"exp(x)", "x^2", "interval(0,1)", "100", NULL}},
        {"circles", {"abs((x-0.5)^2+(y-0.5)^2-0.04)", "x", "box(0,1,0,1)", "3", NULL}},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        char opening[64];
        (void)snprintf(opening, sizeof opening, "strategy: %s (", cases[k].name);
        nsd_result *result = solve(&cases[k].keys, "mode=double digits=6 explain=yes");
        explain(tap_ok(nsd_result_status(result) == NSD_OK &&
                           strncmp(nsd_result_explanation(result), opening, strlen(opening)) == 0,
                       "the strategy '%s' takes %s with the phase %s", cases[k].name, cases[k].keys.f,
                       cases[k].keys.g),
                result);
        nsd_result_free(result);
    }
    nsd_result *result =
        solve(&(integral){"sin(x)/x", "x", "interval(1,inf)", "3", NULL}, "mode=double digits=6 explain=yes");
    explain(tap_ok(nsd_result_status(result) == NSD_OK &&
                       strstr(nsd_result_explanation(result), ", wave by wave\n") != NULL,
                   "sin(x)/x with the phase x is taken wave by wave"),
            result);
    nsd_result_free(result);
}

/* In per cent: the value's share on the line that holds the words, or -1. */
static double share_of(const char *explanation, const char *words)
{
    const char *line = strstr(explanation, words);
    while (line != NULL && line[-1] != '\n')
        line--;
    return line != NULL ? strtod(line, NULL) : -1;
}

/* Column 1 is the error, and column 2 the time. */
static double column_total(const char *explanation, int column)
{
    double total = 0;
    for (const char *at = strchr(explanation, '%'); at != NULL; at = strchr(strchr(at, '\n'), '%')) {
        for (int k = 1; k < column; k++)
            at = strchr(at + 1, '%');
        total += strtod(at + 1, NULL);
    }
    return total;
}

/* The integral of (1 + 2x) exp(i omega x) over (0, 1) is, at a high frequency, a term for each end, of the
   sizes 1 / omega and 3 / omega. Where omega is a multiple of 2 pi, they are opposite. */
static void test_shares(nsd_mode mode)
{
    const integral keys = {"1+2*x", "x*2*pi", "interval(0,1)", "1e5", NULL};
    nsd_result *result = solve(&keys, "mode=%s digits=9 explain=yes", mode_names[mode]);
    nsd_result *plain = solve(&keys, "mode=%s digits=9", mode_names[mode]);
    const char *text = nsd_result_explanation(result);
    tap_ok(share_of(text, "an end point, x = 0:") == 50 && share_of(text, "an end point, x = 1:") == 150,
           "in %s mode each end of a line has its share of the value", mode_names[mode]);
    tap_ok(fabs(column_total(text, 1) - 100) < 1 && fabs(column_total(text, 2) - 100) < 1,
           "the shares of the error and of the time each add up to the whole");
    tap_ok(strcmp(nsd_result_real_text(result), nsd_result_real_text(plain)) == 0 &&
               strcmp(nsd_result_error_text(result), nsd_result_error_text(plain)) == 0 &&
               *nsd_result_explanation(plain) == '\0',
           "an explanation changes no digit, and there is none unless it is asked for");
    nsd_result_free(result);
    nsd_result_free(plain);
}

static void test_points(void)
{
    /* The centre's term is 2 pi i / omega, and the rim's has the same size. */
    nsd_result *result =
        solve(&(integral){"1/r", "r*pi", "disc(2,3,1)", "1001", "2,3"}, "digits=8 explain=yes");
    tap_ok(share_of(nsd_result_explanation(result), "the centre, (x, y) = (2, 3):") == 50,
           "the paths of all fans from the centre are one contribution");
    nsd_result_free(result);
    result = solve(&(integral){"1", "x^2+(y-0.5)^2", "box(-1,1,-1,2)", "1e8", NULL}, "digits=8 explain=yes");
    const char *text = nsd_result_explanation(result);
    tap_ok(share_of(text, "a stationary point, (x, y) = (0, 0.5):") == 100 &&
               strstr(text, "(x, y) = (-1, 2):") != NULL,
           "a product of integrals is explained by the points of the domain");
    nsd_result_free(result);
    result = solve(&(integral){"1/x", "x", "interval(0,1)", "1", NULL}, "explain=yes");
    tap_ok(nsd_result_status(result) == NSD_INACCURATE &&
               strstr(nsd_result_explanation(result), "axes") != NULL &&
               strchr(nsd_result_explanation(result), '%') == NULL,
           "a refusal names the last strategy, and has no shares");
    nsd_result_free(result);
}

int main(void)
{
    test_strategies();
    for (nsd_mode mode = NSD_CERTIFIED; mode <= NSD_DOUBLE; mode++)
        test_shares(mode);
    test_points();
    return tap_done();
}

/* nsd_gauss, through the public header. */
#include <math.h>
#include <string.h>

#include "nsdquad.h"
#include "tap.h"

static nsd_points *rule;
static nsd_options *options;

static nsd_status gauss(const char *mode, const char *alpha, const char *beta, long count)
{
    nsd_options_set(options, "mode", mode);
    return nsd_gauss(rule, alpha, beta, count, options);
}

static bool says(const char *words)
{
    return strstr(nsd_points_message(rule), words) != NULL;
}

static void test_digits(const char *mode, const char *digits, bool proven)
{
    nsd_result *entry = nsd_result_new();
    const bool done = gauss(mode, "1", NULL, 2) == NSD_OK && nsd_points_get(entry, rule, 1, 0) == NSD_OK;
    tap_ok(done && strncmp(nsd_result_real_text(entry), digits, strlen(digits)) == 0 &&
               (nsd_result_is_certified(entry) != 0) == proven,
           "%s gives the digits of 2 + sqrt(2), with %s", mode, proven ? "a radius" : "an estimate");
    nsd_result_free(entry);
}

static int cancel_at_once(void *data)
{
    (void)data;
    return 1;
}

int main(void)
{
    static const char digits[] = "3.41421356237309504880168872420";
    rule = nsd_points_new();
    options = nsd_options_new();
    test_digits("certified", digits, true);
    test_digits("mp", digits, false);
    test_digits("double", "3.41421356237", false);
    nsd_options_set(options, "bound", "yes");
    test_digits("mp", digits, true);

    tap_ok(gauss("double", "3/2", "0.5", 1) == NSD_OK && fabs(nsd_points_real(rule, 0, 1) - 2.0 / 3) < 1e-15,
           "alpha and beta may be fractions or decimals");
    tap_ok(gauss("double", "1", NULL, 200) == NSD_INACCURATE && says("underflows") &&
               nsd_points_rows(rule) == 200,
           "a weight that underflows is reported, and the rule kept");
    tap_ok(gauss("mp", "0", NULL, 4) == NSD_INVALID && says("alpha"), "alpha = 0 is refused by name");
    tap_ok(gauss("mp", "pi", NULL, 4) == NSD_INVALID && says("rational"), "an irrational alpha is refused");
    tap_ok(gauss("mp", "2", "-1", 4) == NSD_INVALID && says("beta"), "beta = -1 is refused by name");
    tap_ok(gauss("mp", "2", NULL, 1001) == NSD_INVALID && says("points"), "1001 points are refused");
    tap_ok(gauss("certified", "1", NULL, 1000) == NSD_OK && nsd_points_rows(rule) == 1000,
           "1000 points are not");

    nsd_options_set(options, "timeout", "0.01");
    tap_ok(gauss("certified", "2", NULL, 1000) == NSD_INACCURATE && says("timeout"),
           "a timeout stops a large rule");
    nsd_options_set(options, "timeout", NULL);
    nsd_options_set_cancel(options, cancel_at_once, NULL);
    tap_ok(gauss("mp", "2", NULL, 1000) == NSD_INACCURATE && says("cancelled"),
           "so does the cancel callback");

    nsd_options_free(options);
    nsd_points_free(rule);
    return tap_done();
}

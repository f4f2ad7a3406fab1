/* The Gauss rules, on their own. */
#include "api/objects.h"

#include <float.h>
#include <math.h>
#include <time.h>

/* Printing an entry adds to its error, so entries carry a few more bits than the digits need. */
enum { SPARE_BITS = 16, MOST_DOUBLE_DIGITS = 15 };

typedef struct {
    const nsd_options *options;
    struct timespec began;
    const char *cause; /* of a stop */
} watch;

static bool should_stop(void *data)
{
    watch *work = data;
    const nsd_options *options = work->options;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const double seconds =
        (double)(now.tv_sec - work->began.tv_sec) + 1e-9 * (double)(now.tv_nsec - work->began.tv_nsec);
    if (options->timeout > 0 && seconds > options->timeout)
        work->cause = "the timeout passed";
    else if (work->cause == NULL && options->cancel != NULL && options->cancel(options->cancel_data) != 0)
        work->cause = "the work was cancelled";
    return work->cause != NULL;
}

/* Reads a rational that must exceed `floor`. */
static nsd_status read_exponent(nsd_ratio *out, const char *text, const char *label, int floor,
                                nsd_message *message)
{
    if (text == NULL)
        return nsd_fail(message, NSD_INVALID, "%s is missing", label);
    nsd_graph *graph = nsd_graph_new();
    if (graph == NULL)
        return nsd_fail(message, NSD_INVALID, "out of memory");
    nsd_expr value = NULL;
    int count = 0;
    nsd_status status = nsd_constants_parse(&value, &count, 1, graph, NULL, text, label, message);
    if (status == NSD_OK && (count != 1 || !nsd_get_ratio(out, value)))
        status =
            nsd_fail(message, NSD_INVALID,
                     "%s must be a rational whose numerator and denominator are at most %lld, not %.200s",
                     label, NSD_RATIO_LIMIT, text);
    if (status == NSD_OK && nsd_ratio_cmp(*out, nsd_whole(floor)) <= 0)
        status = nsd_fail(message, NSD_INVALID, "%s must be greater than %d, not %.200s", label, floor, text);
    nsd_graph_free(graph);
    return status;
}

static nsd_status read_name(nsd_rule_name *name, const char *alpha, const char *beta, long count,
                            nsd_message *message)
{
    *name = (nsd_rule_name){NSD_RULE_DESCENT, count, {1, 1}, {0, 1}};
    if (count < 1 || count > NSD_MAX_GAUSS_POINTS)
        return nsd_fail(message, NSD_INVALID, "the number of points must be from 1 to %d, not %ld",
                        NSD_MAX_GAUSS_POINTS, count);
    const nsd_status status = read_exponent(&name->alpha, alpha, "alpha", 0, message);
    return status == NSD_OK && beta != NULL ? read_exponent(&name->beta, beta, "beta", -1, message) : status;
}

/* Node k, or weight k, with its radius or its estimated error. */
static void get_entry(arb_t entry, const nsd_rule *rule, slong k, bool weight, slong bits)
{
    if (rule->ball_nodes != NULL) {
        arb_set(entry, (weight ? rule->ball_weights : rule->ball_nodes) + k);
    } else if (rule->mp_nodes != NULL) {
        arf_set_mpfr(arb_midref(entry), (weight ? rule->mp_weights : rule->mp_nodes) + k);
        arf_get_mag(arb_radref(entry), arb_midref(entry));
        mag_mul_2exp_si(arb_radref(entry), arb_radref(entry), -bits);
    } else {
        /* Half an ulp, or a whole one of a subnormal number. */
        const double value = (weight ? rule->double_weights : rule->double_nodes)[k];
        arb_set_d(entry, value);
        mag_set_d(arb_radref(entry), fmax(value, 2 * DBL_MIN));
        mag_mul_2exp_si(arb_radref(entry), arb_radref(entry), -DBL_MANT_DIG);
    }
}

static void prove_radius(arb_t entry, const arb_t proven, slong bits)
{
    arb_t distance;
    arb_init(distance);
    arb_sub_arf(distance, proven, arb_midref(entry), bits);
    arb_get_mag(arb_radref(entry), distance);
    arb_clear(distance);
}

/* `proof` is NULL, or the same rule in balls. */
static nsd_status fill_table(nsd_points *table, const nsd_rule *rule, const nsd_rule *proof, slong bits)
{
    for (slong k = 0; k < rule->points; k++) {
        acb_ptr row = nsd_points_append(table);
        if (row == NULL)
            return nsd_fail(&table->message, NSD_INVALID, "out of memory");
        get_entry(acb_realref(row), rule, k, false, bits);
        get_entry(acb_realref(row + 1), rule, k, true, bits);
        if (proof != NULL) {
            prove_radius(acb_realref(row), proof->ball_nodes + k, bits);
            prove_radius(acb_realref(row + 1), proof->ball_weights + k, bits);
        }
    }
    return NSD_OK;
}

static nsd_status check_doubles(nsd_points *table, const nsd_rule *rule)
{
    for (slong k = 0; k < rule->points; k++)
        if (rule->double_weights[k] < DBL_MIN)
            return nsd_fail(&table->message, NSD_INACCURATE,
                            "weight %ld of %ld underflows a double; use mode mp or certified", (long)k + 1,
                            (long)rule->points);
    if (table->digits > MOST_DOUBLE_DIGITS)
        return nsd_fail(&table->message, NSD_INACCURATE,
                        "a double holds %d digits, not %ld; use mode mp or certified", MOST_DOUBLE_DIGITS,
                        table->digits);
    return NSD_OK;
}

static nsd_status explain_failure(nsd_points *table, const watch *work)
{
    if (work->cause != NULL)
        return nsd_fail(&table->message, NSD_INACCURATE, "%s before the rule was built", work->cause);
    return nsd_fail(&table->message, NSD_INACCURATE, "with this alpha and beta, the nodes or weights %s",
                    table->mode == NSD_DOUBLE ? "overflow a double; try mode certified"
                                              : "are too large or too close together to compute");
}

nsd_status nsd_gauss(nsd_points *rule, const char *alpha, const char *beta, long count,
                     const nsd_options *options)
{
    static const char *const columns[] = {"node", "weight"};
    if (rule == NULL)
        return NSD_INVALID;
    options = nsd_options_or_default(options);
    const nsd_mode mode = options->mode;
    nsd_points_reset(rule, columns, 2, mode, nsd_options_digits(options));
    rule->certified = mode == NSD_CERTIFIED || options->bound;
    nsd_rule_name name;
    nsd_status status = read_name(&name, alpha, beta, count, &rule->message);
    if (status != NSD_OK)
        return status;

    watch work = {.options = options};
    clock_gettime(CLOCK_MONOTONIC, &work.began);
    const nsd_stop stop = {should_stop, &work};
    const slong bits = (slong)ceil((double)rule->digits * log2(10)) + SPARE_BITS;
    const bool needs_proof = mode == NSD_MP && options->bound;
    const nsd_rule *built = nsd_rule_acquire(&name, mode, bits, &stop);
    const nsd_rule *proof =
        built != NULL && needs_proof ? nsd_rule_acquire(&name, NSD_CERTIFIED, bits, &stop) : NULL;
    if (built == NULL || (needs_proof && proof == NULL))
        status = explain_failure(rule, &work);
    else
        status = fill_table(rule, built, proof, bits);
    if (status == NSD_OK && built != NULL && mode == NSD_DOUBLE)
        status = check_doubles(rule, built);
    nsd_rule_release(built);
    nsd_rule_release(proof);
    return status;
}

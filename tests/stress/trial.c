#include "stress/trial.h"

#include "stress/formula.h"
#include "stress/naming.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { DOUBLE_DIGITS = 12, MAX_ANSWER_BITS = 8000, SHARPER_BITS = 7 };

/* What the library printed for one call. */
typedef struct {
    bool made, has_value, certified;
    nsd_status status;
    long digits;
    acb_t value;
    mag_t error;
    char message[400];
    trail call;
} claim;

typedef struct {
    const trial *task;
    trail *latest;
    bool found[FINDINGS];
    bool overdue; /* a call ran out of time, so the other modes are spared */
    long digits;
    mag_t abs_tol;
} trial_state;

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

/* The processor's time, unlike the clock's, does not depend on the machine's load. */
typedef struct {
    double end;
    unsigned polls;
} deadline;

static int is_overdue(void *data)
{
    deadline *limit = data;
    return ++limit->polls % 16 == 0 && processor_seconds() > limit->end;
}

void trial_report(const trial *task, const char *what, const char *command)
{
    printf("# %ld %s: %s\n#     %s\n", task->index, catalogue_name(task->problem.family), what, command);
    fflush(stdout);
}

static void report(trial_state *run, finding kind, const char *what, const claim *said, const char *detail)
{
    char text[600];
    snprintf(text, sizeof text, "%s: %.500s", what, detail);
    trial_report(run->task, text, said->call.command);
    run->found[kind] = true;
}

static void add_flag(trail *call, const char *name, const char *text)
{
    const size_t length = strlen(call->command);
    snprintf(call->command + length, sizeof call->command - length,
             name[1] == '\0' ? " -%s '%s'" : " --%s='%s'", name, text);
}

static void read_claim(claim *said, nsd_result *result)
{
    said->status = nsd_result_status(result);
    said->has_value = nsd_result_has_value(result);
    said->certified = nsd_result_is_certified(result);
    snprintf(said->message, sizeof said->message, "%s", nsd_result_message(result));
    mag_inf(said->error);
    if (!said->has_value)
        return;
    const slong bits = 4 * said->digits + 200;
    arb_t error;
    arb_init(error);
    arb_set_str(acb_realref(said->value), nsd_result_real_text(result), bits);
    arb_set_str(acb_imagref(said->value), nsd_result_imag_text(result), bits);
    if (arb_set_str(error, nsd_result_error_text(result), bits) == 0)
        arb_get_mag(said->error, error);
    arb_clear(error);
}

static void ask(claim *said, trial_state *run, const char *mode, long digits, int variant)
{
    static const char *const keys[] = {"f", "g", "domain", "centre", "poles", "omega"};
    nsd_problem *problem = nsd_problem_new();
    nsd_options *options = nsd_options_new();
    nsd_result *result = nsd_result_new();
    char text[TEXT_SIZE];
    snprintf(said->call.command, sizeof said->call.command, "nsdquad integrate");
    /* Every other problem has names for its numbers. */
    const long index = run->task->index;
    naming names = {0};
    for (size_t k = 0; k < sizeof keys / sizeof keys[0]; k++)
        if (catalogue_text(text, &run->task->problem, keys[k], variant)) {
            if (index % 2 == 1 && strcmp(keys[k], "omega") != 0)
                naming_rewrite(&names, text, index % 8 == 7);
            nsd_problem_set(problem, keys[k], text);
            add_flag(&said->call, keys[k], text);
        }
    for (int k = 0; k < names.count; k++) {
        snprintf(text, sizeof text, "%s=%s", names.names[k], names.decimals[k]);
        add_flag(&said->call, "set", text);
    }
    if (catalogue_text(text, &run->task->problem, "abs-tol", variant)) {
        nsd_options_set(options, "abs-tol", text);
        add_flag(&said->call, "abs-tol", text);
        mag_set_d(run->abs_tol, strtod(text, NULL));
    }
    snprintf(text, sizeof text, "%ld", digits);
    nsd_options_set(options, "digits", text);
    add_flag(&said->call, "digits", text);
    nsd_options_set(options, "mode", mode);
    add_flag(&said->call, "mode", mode);
    nsd_options_set(options, "jobs", "1");
    memcpy(run->latest->command, said->call.command, strlen(said->call.command) + 1);

    /* The misleading call has only to compile. */
    deadline limit = {processor_seconds() + fmin(run->task->timeout / 20, 1), 0};
    nsd_options_set_cancel(options, is_overdue, &limit);
    if (names.count > 0)
        naming_mislead(&names, problem, options, index);
    const double start = processor_seconds();
    limit.end = start + run->task->timeout;
    nsd_integrate(result, problem, options);
    const double seconds = processor_seconds() - start;
    if (seconds >= run->task->slow) {
        snprintf(text, sizeof text, "took %.3f s", seconds);
        trial_report(run->task, text, said->call.command);
    }
    run->overdue = run->overdue || seconds > run->task->timeout;
    said->made = true;
    said->digits = digits;
    read_claim(said, result);
    if (strstr(said->message, "defect") != NULL)
        report(run, CRASH, "FAILED AUDIT", said, said->message);
    nsd_result_free(result);
    nsd_options_free(options);
    nsd_problem_free(problem);
}

static void claim_init(claim *said)
{
    said->made = said->has_value = false;
    acb_init(said->value);
    mag_init(said->error);
}

static void claim_clear(claim *said)
{
    acb_clear(said->value);
    mag_clear(said->error);
}

/* Encloses the other integrals of an identity. Returns false if it is none. */
static bool find_companions(acb_ptr companions, trial_state *run, const char *answer)
{
    static const char *const names[COMPANIONS] = {"second", "third"};
    for (int k = 0; k < COMPANIONS && strstr(answer, names[k]) != NULL; k++) {
        claim said;
        claim_init(&said);
        ask(&said, run, "certified", run->digits + 6, k + 1);
        acb_indeterminate(companions + k);
        if (said.certified) {
            acb_set(companions + k, said.value);
            acb_add_error_mag(companions + k, said.error);
        }
        if (said.status != NSD_OK)
            report(run, UNDECIDED, "undecided", &said, said.message);
        claim_clear(&said);
    }
    return strstr(answer, names[0]) != NULL;
}

static double log2_radius(const acb_t ball)
{
    return !acb_is_finite(ball) ? INFINITY
                                : fmax(mag_get_d_log2_approx(arb_radref(acb_realref(ball))),
                                       mag_get_d_log2_approx(arb_radref(acb_imagref(ball))));
}

/* The binary logarithm of the radius that an answer needs to put the claim to the test. */
static double radius_needed(const claim *said, const trial_state *run)
{
    if (!said->has_value || !mag_is_finite(said->error))
        return INFINITY;
    mag_t size;
    mag_init(size);
    acb_get_mag(size, said->value);
    mag_max(size, size, run->abs_tol);
    const double floor = fmax(mag_get_d_log2_approx(size), -2000) - 3.33 * (double)said->digits - 40;
    mag_clear(size);
    return fmax(mag_get_d_log2_approx(said->error), floor) - SHARPER_BITS;
}

static void find_answer(acb_t truth, trial_state *run, const char *answer, double needed)
{
    acb_ptr companions = _acb_vec_init(COMPANIONS);
    const bool identity = find_companions(companions, run, answer);
    snprintf(run->latest->command, sizeof run->latest->command, "the answer %s", answer);
    formula *tree = formula_parse(answer);
    slong bits = 48 + (slong)fmax(16, fmin(-needed, 400 + 3.4 * (double)run->digits));
    for (int round = 0; round < 5 && bits < MAX_ANSWER_BITS; round++) {
        formula_evaluate(truth, tree, companions, bits);
        const double missing = log2_radius(truth) - needed;
        if (identity || missing <= 0)
            break;
        bits += 32 + (slong)fmin(1.5 * missing, 2.0 * (double)bits);
    }
    const double closest = identity ? needed + 60 : needed + SHARPER_BITS;
    if (!(log2_radius(truth) <= closest) && !run->found[UNDECIDED]) {
        trial_report(run->task, "unchecked", run->latest->command);
        run->found[UNCHECKED] = true;
    }
    formula_free(tree);
    _acb_vec_clear(companions, COMPANIONS);
}

/* `distance` is the least that the true error can be, and `allowed` the most that was asked for. */
static void compare(mag_t distance, mag_t allowed, const claim *said, const acb_t truth,
                    const trial_state *run)
{
    acb_t difference;
    acb_init(difference);
    acb_sub(difference, said->value, truth, 64);
    acb_get_mag_lower(distance, difference);
    acb_clear(difference);
    acb_get_mag(allowed, truth);
    for (long k = 0; k < said->digits; k++)
        mag_div_ui(allowed, allowed, 10);
    mag_max(allowed, allowed, run->abs_tol);
}

static void judge_value(trial_state *run, const claim *said, nsd_mode mode, const acb_t truth)
{
    if (!said->has_value || !acb_is_finite(truth))
        return;
    mag_t distance, allowed;
    mag_init(distance);
    mag_init(allowed);
    compare(distance, allowed, said, truth, run);
    char detail[200];
    snprintf(detail, sizeof detail, "error %.2e, claimed %.2e, status %d, answer %.17g %+.17g i",
             mag_get_d(distance), mag_get_d(said->error), said->status,
             arf_get_d(arb_midref(acb_realref(truth)), ARF_RND_NEAR),
             arf_get_d(arb_midref(acb_imagref(truth)), ARF_RND_NEAR));
    const bool outside = mag_cmp(distance, said->error) > 0;
    mag_t tenfold;
    mag_init(tenfold);
    mag_mul_ui(tenfold, said->error, 10);
    const bool far_outside = mag_cmp(distance, tenfold) > 0;
    mag_clear(tenfold);
    if (outside && said->certified)
        report(run, FALSE_CERTIFICATE, "FALSE CERTIFICATE", said, detail);
    else if (far_outside)
        report(run, GROSS_MISS, "GROSS MISS", said, detail);
    else if (outside && mode == NSD_DOUBLE)
        report(run, SHORT_ESTIMATE, "short estimate", said, detail);
    else if (said->status == NSD_OK && (mag_cmp(mode == NSD_MP ? distance : said->error, allowed) > 0 ||
                                        said->certified != (mode == NSD_CERTIFIED)))
        report(run, FALSE_SUCCESS, "false success", said, detail);
    mag_clear(distance);
    mag_clear(allowed);
}

/* An estimate is held against the certificate too, which is often the sharper of the two. */
static void judge(trial_state *run, const claim claims[], nsd_mode mode, const acb_t truth)
{
    const claim *said = &claims[mode];
    if (mode != NSD_DOUBLE && said->status != NSD_OK)
        report(run, UNDECIDED, "undecided", said, said->message);
    if (mode == NSD_DOUBLE && !said->has_value)
        report(run, NO_DOUBLE, "no double", said, said->message);
    judge_value(run, said, mode, truth);
    const claim *proof = &claims[NSD_CERTIFIED];
    if (mode == NSD_CERTIFIED || !proof->certified || run->found[GROSS_MISS] || run->found[SHORT_ESTIMATE])
        return;
    acb_t enclosure;
    acb_init(enclosure);
    acb_set(enclosure, proof->value);
    acb_add_error_mag(enclosure, proof->error);
    judge_value(run, said, mode, enclosure);
    acb_clear(enclosure);
}

static void judge_refusal(trial_state *run, const claim *said)
{
    if (said->certified)
        report(run, FALSE_CERTIFICATE, "FALSE CERTIFICATE", said, "the integral has no value");
    else if (said->status == NSD_OK || said->message[0] == '\0')
        report(run, FALSE_SUCCESS, "false success", said, "the integral has no value");
}

void trial_run(tally *sum, trail *latest, const trial *task)
{
    const double start = processor_seconds();
    trial_state run = {.task = task, .latest = latest};
    mag_init(run.abs_tol);
    char text[TEXT_SIZE];
    catalogue_text(text, &task->problem, "digits", 0);
    run.digits = strtol(text, NULL, 10);
    claim claims[NSD_DOUBLE + 1];
    for (int mode = 0; mode <= NSD_DOUBLE; mode++)
        claim_init(&claims[mode]);
    if (!task->doubles_only)
        ask(&claims[NSD_CERTIFIED], &run, "certified", run.digits, 0);
    if (!run.overdue)
        ask(&claims[NSD_DOUBLE], &run, "double", FLINT_MIN(run.digits, DOUBLE_DIGITS), 0);
    if (!run.overdue && !task->doubles_only)
        ask(&claims[NSD_MP], &run, "mp", run.digits, 0);

    const double asked = processor_seconds();
    double needed = INFINITY;
    for (int mode = 0; mode <= NSD_DOUBLE; mode++)
        needed = fmin(needed, radius_needed(&claims[mode], &run));
    acb_t truth;
    acb_init(truth);
    acb_indeterminate(truth);
    const bool exists = catalogue_text(text, &task->problem, "answer", 0);
    if (exists && isfinite(needed) && (!run.overdue || claims[NSD_CERTIFIED].certified))
        find_answer(truth, &run, text, needed);
    for (int mode = 0; mode <= NSD_DOUBLE; mode++) {
        if (claims[mode].made && exists)
            judge(&run, claims, (nsd_mode)mode, truth);
        else if (claims[mode].made)
            judge_refusal(&run, &claims[mode]);
    }
    for (int mode = 0; mode <= NSD_DOUBLE; mode++)
        claim_clear(&claims[mode]);
    acb_clear(truth);
    mag_clear(run.abs_tol);

    sum->problems++;
    sum->doubles += exists && claims[NSD_DOUBLE].has_value;
    for (int kind = 0; kind < FINDINGS; kind++)
        sum->found[kind] += run.found[kind];
    sum->answer_seconds += processor_seconds() - asked;
    sum->seconds += processor_seconds() - start;
}

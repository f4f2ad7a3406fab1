#include "solve/bands.h"

#include "solve/replay.h"

#include <stdlib.h>

enum { BANDS_KEPT = 8, BANDS_PER_OCTAVE = 4, STAGES = 6, BITS_PER_STAGE = 4 };

typedef struct {
    int index, sign;
    long digits;
    nsd_bound abs_tol;
} band_key;

typedef struct {
    band_key key;
    bool usable;
    nsd_solver solver;        /* surveyed at the middle of the band */
    nsd_tally tally;          /* of the latest omega */
    nsd_plan *stages[STAGES]; /* ever finer, for the omegas at which the integral is small */
    nsd_replay *replays[STAGES];
    double relative, absolute; /* the errors that are accepted */
} band;

struct nsd_bands {
    band *kept[BANDS_KEPT];
    int oldest;
};

nsd_bands *nsd_bands_new(void)
{
    return flint_calloc(1, sizeof(nsd_bands));
}

static void free_band(band *b)
{
    if (b == NULL)
        return;
    for (int k = 0; k < STAGES; k++) {
        nsd_replay_free(b->replays[k]);
        nsd_plans_free(b->stages[k], b->solver.decomposition.charts.count);
    }
    nsd_tally_clear(&b->tally);
    nsd_solver_close(&b->solver);
    flint_free(b);
}

void nsd_bands_free(nsd_bands *bands)
{
    for (int k = 0; bands != NULL && k < BANDS_KEPT; k++)
        free_band(bands->kept[k]);
    flint_free(bands);
}

static double band_edge(double index)
{
    return exp2(index / BANDS_PER_OCTAVE);
}

static int band_of(double omega)
{
    static const double edges[BANDS_PER_OCTAVE] = {0.5, 0.59460355750136, 0.70710678118655, 0.84089641525371};
    int octave = 0;
    const double mantissa = frexp(omega, &octave);
    return BANDS_PER_OCTAVE * (octave - 1) + (mantissa >= edges[1]) + (mantissa >= edges[2]) +
           (mantissa >= edges[3]);
}

/* NULL if the problem is faulty, or the work was stopped. */
static band *open_band(const band_key *key, const nsd_source *source, const nsd_request *request)
{
    band *b = flint_calloc(1, sizeof *b);
    b->key = *key;
    nsd_message ignored;
    nsd_solver *solver = &b->solver;
    if (nsd_solver_open(solver, source, request->caller, &ignored) != NSD_OK) {
        flint_free(b);
        return NULL;
    }
    solver->omega.exact = nsd_exact_double(solver->model.graph, key->sign * band_edge(key->index + 0.5));
    solver->setting.low = low_of(band_edge(key->index) * (1 - 1e-9));
    solver->setting.high = up_of(band_edge(key->index + 1) * (1 + 1e-9));
    b->usable = !solver->model.mentions_omega && solver->model.domain.count <= NSD_BATCH &&
                nsd_solver_survey(solver, request, &ignored) == NSD_OK && !solver->strategy.split_waves &&
                nsd_solver_knows_size(solver) && solver->decomposition.charts.count > 0 &&
                solver->decomposition.charts.count <= NSD_BATCH;
    nsd_tally_init(&b->tally, &solver->decomposition);
    b->relative = 0.89 * pow(10, -(double)request->digits) - 0x1p-51;
    b->absolute = 0.89 * exp(bound_log(request->abs_tol));
    if (!nsd_work_is_stopped(request->work))
        return b;
    free_band(b);
    return NULL;
}

static band **find_band(nsd_bands *bands, const band_key *key, const nsd_source *source,
                        const nsd_request *request)
{
    for (int age = 1; age <= BANDS_KEPT; age++) {
        const int k = (bands->oldest + BANDS_KEPT - age) % BANDS_KEPT;
        const band *b = bands->kept[k];
        if (b != NULL && b->key.index == key->index && b->key.sign == key->sign &&
            b->key.digits == key->digits && mag_equal(&b->key.abs_tol, &key->abs_tol))
            return &bands->kept[k];
    }
    band **place = &bands->kept[bands->oldest];
    bands->oldest = (bands->oldest + 1) % BANDS_KEPT;
    free_band(*place);
    *place = open_band(key, source, request);
    return place;
}

static bool plan_stage(band *b, int stage, const nsd_request *request)
{
    const nsd_tally *survey = &b->solver.tally;
    const nsd_bound size = nsd_outcome_least(&survey->total);
    const nsd_bound aim = bound_max(nsd_request_target(request, size), bound_shift(survey->gross, -54));
    nsd_bound tolerances[NSD_BATCH];
    nsd_tally_share(tolerances, survey, bound_shift(aim, -1 - BITS_PER_STAGE * stage));
    nsd_pass pass = nsd_solver_pass(&b->solver, request);
    pass.tolerances = tolerances;
    pass.goal.reused = true;
    nsd_message ignored;
    b->stages[stage] = nsd_pass_load(&pass, &b->solver.decomposition.charts, &ignored);
    if (b->stages[stage] != NULL)
        b->replays[stage] = nsd_replay_new(b->stages[stage], &b->solver.decomposition);
    return b->stages[stage] != NULL;
}

/* Rounding, not the plan, is what a finer stage could not mend. */
typedef enum { MET, SPOILT, TOO_COARSE, FAILED } verdict;

static verdict replay_stage(nsd_answer *answer, band *b, int stage, const nsd_constant *omega,
                            const nsd_request *request)
{
    const nsd_plain_outcome total = nsd_replay_sum(b->replays[stage], omega, request->caller, request->work);
    const double error = total.truncation + total.rounding;
    const double size = sqrt(total.re * total.re + total.im * total.im);
    if (!(error + size < 1e150))
        return FAILED;
    const bool met = error <= b->relative * (size - error) || error <= b->absolute - 0x1p-51 * size;
    if (!met && 4 * total.truncation >= total.rounding)
        return TOO_COARSE;
    acb_set_d_d(answer->value, total.re, total.im);
    answer->error = up_of(error);
    return met ? MET : SPOILT;
}

static verdict tally_stage(nsd_answer *answer, band *b, int stage, const nsd_constant *omega,
                           const nsd_request *request)
{
    const nsd_evaluation how = {.mode = NSD_DOUBLE,
                                .omega = omega,
                                .caller = request->caller,
                                .work = request->work,
                                .last_fraction = 1};
    nsd_evaluate_plans(b->tally.charts, b->stages[stage], b->solver.decomposition.charts.count, &how);
    nsd_tally_add_up(&b->tally);
    const nsd_outcome *total = &b->tally.total;
    if (!bound_is_finite(nsd_outcome_error(total)))
        return FAILED;
    const bool met = nsd_request_is_met(request, total->value, nsd_outcome_error(total));
    if (!met && !bound_less(bound_shift(total->truncation, 2), total->rounding))
        return TOO_COARSE;
    nsd_answer_offer(answer, total, false);
    return met ? MET : SPOILT;
}

/* Fills the ball too. */
static bool read_long_frequency(nsd_constant *omega, const nsd_source *source)
{
    fmpq_t value;
    fmpq_init(value);
    const bool plain = nsd_source_plain_omega(value, source);
    if (plain) {
        acb_set_fmpq(omega->ball, value, 256);
        nsd_constant_round(omega);
    }
    fmpq_clear(value);
    return plain;
}

/* A product or a quotient of two doubles, with the rest that fma gives exactly. */
static bool read_short_frequency(nsd_constant *omega, const nsd_source *source)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    int64_t mantissa = 0;
    int exponent = 0;
    if (!nsd_source_short_omega(&mantissa, &exponent, source) || abs(exponent) > 22 ||
        llabs(mantissa) >= 1LL << 53)
        return false;
    const double whole = (double)mantissa;
    const double power = powers[abs(exponent)];
    omega->re = exponent >= 0 ? whole * power : whole / power;
    omega->rest = exponent >= 0 ? fma(whole, power, -omega->re) : fma(-omega->re, power, whole) / power;
    return true;
}

static verdict solve_in_band(nsd_answer *answer, band **place, nsd_constant *omega, const nsd_source *source,
                             const nsd_request *request)
{
    band *b = *place;
    verdict found = TOO_COARSE;
    for (int stage = 0; stage < STAGES && found == TOO_COARSE; stage++) {
        if (b->stages[stage] == NULL && !plan_stage(b, stage, request)) {
            /* A plan that was cut short has left its mark on the graph. */
            free_band(b);
            *place = NULL;
            return FAILED;
        }
        if (b->replays[stage] != NULL)
            found = replay_stage(answer, b, stage, omega, request);
        else
            found =
                read_long_frequency(omega, source) ? tally_stage(answer, b, stage, omega, request) : FAILED;
    }
    return found;
}

bool nsd_bands_solve(nsd_status *status, nsd_answer *answer, nsd_bands *bands, const nsd_source *source,
                     const nsd_request *request, nsd_message *message)
{
    nsd_constant omega = {0};
    verdict found = FAILED;
    if (request->max_evaluations == INFINITY &&
        (read_short_frequency(&omega, source) || read_long_frequency(&omega, source)) &&
        fabs(omega.re) > 1e-30 && fabs(omega.re) < 1e30) {
        const band_key key = {band_of(fabs(omega.re)), omega.re > 0 ? 1 : -1, request->digits,
                              request->abs_tol};
        band **place = find_band(bands, &key, source, request);
        if (*place != NULL && (*place)->usable)
            found = solve_in_band(answer, place, &omega, source, request);
    }
    acb_clear(omega.ball);
    if (found == MET)
        nsd_work_report(request->work, 1);
    else if (found != SPOILT || nsd_request_allows_rescue(request))
        return false;
    *status = found == MET ? NSD_OK : nsd_refuse_cancellation(answer, request, message);
    return true;
}

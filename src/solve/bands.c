#include "solve/bands.h"

enum { BANDS_KEPT = 8, BANDS_PER_OCTAVE = 4, STAGES = 6, BITS_PER_STAGE = 4 };

typedef struct {
    int index, sign;
    long digits;
    nsd_bound abs_tol;
} band_key;

typedef struct {
    band_key key;
    bool usable;
    nsd_solver solver;               /* surveyed at the middle of the band */
    nsd_tally tally;                 /* of the latest omega */
    nsd_certificate *stages[STAGES]; /* ever finer, for the omegas at which the integral is small */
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
    for (int k = 0; k < STAGES; k++)
        nsd_certificates_free(b->stages[k], b->solver.decomposition.charts.count);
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
    if (!nsd_work_is_stopped(request->work))
        return b;
    free_band(b);
    return NULL;
}

static band **find_band(nsd_bands *bands, const band_key *key, const nsd_source *source,
                        const nsd_request *request)
{
    for (int k = 0; k < BANDS_KEPT; k++) {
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

/* Leaves the stage's sum in the band's tally. */
static bool sum_stage(band *b, int stage, nsd_frequency *omega, const nsd_request *request)
{
    if (b->stages[stage] != NULL) {
        const nsd_evaluation how = {.mode = NSD_DOUBLE,
                                    .omega = &omega->value,
                                    .caller = request->caller,
                                    .work = request->work,
                                    .last_fraction = 1};
        nsd_pass_repeat(&b->tally, b->stages[stage], &how);
        return true;
    }
    const nsd_tally *survey = &b->solver.tally;
    const nsd_bound size = nsd_outcome_least(&survey->total);
    const nsd_bound aim = bound_max(nsd_request_target(request, size), bound_shift(survey->gross, -54));
    nsd_bound tolerances[NSD_BATCH];
    nsd_tally_share(tolerances, survey, bound_shift(aim, -1 - BITS_PER_STAGE * stage));
    nsd_pass pass = nsd_solver_pass(&b->solver, request);
    pass.tolerances = tolerances;
    pass.keep = pass.goal.reused = true;
    nsd_message ignored;
    const bool summed = nsd_pass_run(&b->tally, &pass, omega, &ignored) == NSD_OK;
    b->stages[stage] = pass.kept;
    return summed;
}

static bool solve_in_band(nsd_answer *answer, band **place, nsd_frequency *omega, const nsd_request *request)
{
    band *b = *place;
    const nsd_outcome *total = &b->tally.total;
    for (int stage = 0; stage < STAGES; stage++) {
        if (!sum_stage(b, stage, omega, request)) {
            /* A plan that was cut short has left its mark on the graph. */
            free_band(b);
            *place = NULL;
            return false;
        }
        const nsd_bound error = nsd_outcome_error(total);
        if (!bound_is_finite(error) || nsd_work_is_stopped(request->work))
            return false;
        const bool met = nsd_request_is_met(request, total->value, error);
        if (met || bound_less(bound_shift(total->truncation, 2), total->rounding)) {
            if (!met && nsd_request_allows_rescue(request))
                return false;
            nsd_answer_offer(answer, total, false);
            return true;
        }
    }
    return false;
}

static bool read_frequency(nsd_frequency *omega, const nsd_source *source)
{
    fmpq_t value;
    fmpq_init(value);
    const bool plain = nsd_source_plain_omega(value, source);
    if (plain) {
        acb_set_fmpq(omega->value.ball, value, 256);
        nsd_constant_round(&omega->value);
    }
    fmpq_clear(value);
    return plain && fabs(omega->value.re) > 1e-30 && fabs(omega->value.re) < 1e30;
}

bool nsd_bands_solve(nsd_answer *answer, nsd_bands *bands, const nsd_source *source,
                     const nsd_request *request)
{
    nsd_frequency omega = {0};
    bool solved = request->max_evaluations == INFINITY && read_frequency(&omega, source);
    if (solved) {
        const double re = omega.value.re;
        const band_key key = {(int)floor(BANDS_PER_OCTAVE * log2(fabs(re))), re > 0 ? 1 : -1, request->digits,
                              request->abs_tol};
        band **place = find_band(bands, &key, source, request);
        solved = *place != NULL && (*place)->usable && solve_in_band(answer, place, &omega, request);
    }
    acb_clear(omega.value.ball);
    return solved;
}

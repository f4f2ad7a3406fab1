/* Trying one way of charting the integral after another. */
#include "solve/solver.h"

#include "solve/notes.h"

/* Signed fans that cancel more than this are tried last: as a rule, and where more bits make up for it. */
static const double MAX_CANCELLATION = 100;
static const double MAX_LONG_CANCELLATION = 1e11;

/* Charts that cancel less than this would fare no better in another form, once they were summed in full. */
static const double SLIGHT_CANCELLATION = 4;

/* An integrand that depends on r alone is as tame outside the domain as within it. */
static double bearable_cancellation(const nsd_solver *solver, const nsd_request *request)
{
    unsigned variables = 0;
    for (const nsd_summand *part = solver->attempt->parts;
         part < solver->attempt->parts + solver->attempt->count; part++)
        variables |= part->integrand.amplitude->variables | part->integrand.phase->variables;
    const bool radial = variables == nsd_bit(NSD_DISTANCE) && solver->integrand->domain->dimension == 2;
    return radial && request->mode != NSD_DOUBLE ? MAX_LONG_CANCELLATION : MAX_CANCELLATION;
}

/* At a high frequency, fans about a centre outside cancel far more than their areas do. */
static bool cancels_in_doubles(const nsd_solver *solver, const nsd_request *request)
{
    const nsd_tally *survey = &solver->band->survey;
    return request->mode == NSD_DOUBLE && solver->decomposition->reaches_outside &&
           bound_less(up_mul(up_ball(survey->total.value), up_of(MAX_CANCELLATION)), survey->gross);
}

void nsd_end_attempt(nsd_solver *solver)
{
    if (solver->kept != NULL)
        nsd_plans_free(solver->kept, solver->decomposition->charts.count);
    if (solver->tally.charts != NULL)
        nsd_tally_clear(&solver->tally);
    if (solver->owns_band)
        nsd_band_free(solver->band);
    solver->kept = NULL;
    solver->band = NULL;
    solver->sizes = NULL;
    solver->owns_band = solver->failed_audit = false;
}

/* A band that starts from a smaller budget would differ from the one that other rows get. */
void nsd_find_band(nsd_solver *solver, const nsd_charted *charted, const nsd_request *request)
{
    const nsd_band_key key = {charted, solver->cached->rough, request->digits, request->abs_tol};
    const bool wide =
        solver->exhaustions == 0 && nsd_band_can_widen(charted, solver->omega.value.re, request);
    solver->owns_band = !wide;
    solver->band = wide ? nsd_cached_band(solver->cached, &key) : NULL;
    if (solver->band != NULL)
        return;
    solver->band = nsd_band_new(&key, wide);
    if (wide)
        nsd_cached_keep_band(solver->cached, solver->band);
}

typedef enum { MET, FAILED, PUT_OFF, FINAL } verdict;

static verdict attempt(nsd_status *status, nsd_answer *answer, nsd_solver *solver, const nsd_charted *charted,
                       bool may_wait, const nsd_request *request, nsd_message *cause)
{
    solver->decomposition = &charted->decomposition;
    solver->suspects |= charted->status == NSD_OK ? charted->inputs : NSD_ALL_INPUTS;
    *status = charted->status;
    if (*status != NSD_OK) {
        *cause = charted->message;
        return charted->decomposition.diverges ? FINAL : FAILED;
    }
    nsd_find_band(solver, charted, request);
    nsd_band *band = solver->band;
    nsd_band_measure(band, request->caller);
    if (may_wait && band->cancellation > bearable_cancellation(solver, request))
        return PUT_OFF;
    /* In double mode the scout has had its turn. */
    const bool scouts = request->mode != NSD_DOUBLE && nsd_scout_may_try(solver, charted, request);
    if (!band->surveyed)
        nsd_band_survey(band, scouts ? nsd_compiled_scout(&solver->cached->compiled) : NULL, request,
                        solver->exhaustions);
    solver->exhaustions += band->exhaustions;
    *status = band->surveyed ? band->status : NSD_INACCURATE;
    if (*status != NSD_OK) {
        *cause = band->message;
        solver->failed_audit = band->failed_audit && band->surveyed;
        return band->failed_audit ? FINAL : FAILED;
    }
    if (may_wait && cancels_in_doubles(solver, request))
        return PUT_OFF;
    const long long surveyed = request->work->evaluations;
    *status = nsd_refine(answer, solver, request, cause);
    if (*status == NSD_OK)
        return MET;
    return request->work->evaluations > surveyed && band->cancellation < SLIGHT_CANCELLATION ? FINAL : FAILED;
}

static bool are_unsuited(nsd_solver *solver, const nsd_conditions *conditions)
{
    if (conditions->unsuited != 0)
        solver->suspects = conditions->unsuited;
    return conditions->unsuited != 0;
}

typedef struct {
    nsd_solver *solver;
    const nsd_request *request;
    nsd_listing *listing;
    nsd_answer *answer;
    nsd_status status;
    nsd_message *message;
    bool explained; /* the message is about the integrand on the domain, not about a part or a fan that leaves
                       it */
    bool unsuited;
} trial;

static void note_failure(trial *self, verdict found, const nsd_charted *charted, const nsd_message *cause)
{
    if (!self->explained || found == FINAL)
        *self->message = *cause;
    self->explained |= !charted->decomposition.reaches_outside &&
                       self->solver->attempt->count == self->solver->cached->compiled.integrands.count;
    if (charted->decomposition.reaches_outside)
        self->status = NSD_INACCURATE;
}

/* Makes the attempts on one form. Returns false if those on the next are to follow. */
static bool try_form(trial *self, int first, int end)
{
    nsd_solver *solver = self->solver;
    const nsd_request *request = self->request;
    int put_off[NSD_MAX_APPROACHES];
    for (int next = first, last = end; next < last; next++) {
        const int chosen = next < end ? next : put_off[next - end];
        const nsd_attempt *own = &self->listing->attempts.items[chosen];
        const nsd_charted *charted =
            nsd_compiled_charts(&solver->cached->compiled, self->listing, chosen, request->work);
        self->status = NSD_INACCURATE;
        self->unsuited = charted != NULL && are_unsuited(solver, &charted->conditions);
        if (charted == NULL || self->unsuited)
            return true;
        if (own->needs_split && !charted->decomposition.has_split)
            continue;
        nsd_end_attempt(solver);
        nsd_notes_clear(request->notes);
        solver->attempt = own;
        nsd_message cause;
        cause.text[0] = '\0';
        const verdict found =
            attempt(&self->status, self->answer, solver, charted, next + 1 < end, request, &cause);
        if (found == PUT_OFF) {
            put_off[last++ - end] = chosen;
            continue;
        }
        if (found != MET)
            note_failure(self, found, charted, &cause);
        if (found != FAILED || self->status == NSD_INVALID || nsd_work_is_stopped(request->work))
            return true;
        if (nsd_has_singular_part(charted))
            break;
    }
    return false;
}

bool nsd_make_attempts(nsd_status *status, nsd_answer *answer, nsd_solver *solver, const nsd_request *request,
                       nsd_message *message)
{
    nsd_listing *listing = nsd_compiled_listing(&solver->cached->compiled,
                                                request->keep_whole ? NSD_KEPT_WHOLE : NSD_FOR_PLANNER);
    trial self = {solver, request, listing, answer, NSD_INACCURATE, message, false, false};
    self.unsuited = are_unsuited(solver, &listing->conditions);
    for (int first = 0, end = 0; first < listing->attempts.count && !self.unsuited; first = end) {
        end = nsd_end_of_form(&listing->attempts, first);
        if (try_form(&self, first, end))
            break;
    }
    *status = self.status;
    return self.unsuited;
}

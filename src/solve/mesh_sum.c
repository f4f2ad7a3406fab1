#include "solve/mesh_pass.h"

#include <stdlib.h>

enum { ROUGH_DIGITS = 3, SPARE_DIGITS = 2, QUICK_DIGITS = 13, MAX_PASSES = 8 };

/* The digits below the elements' sizes at which a sum that cancels is looked for: in doubles, and then in the
   request's own numbers if there are few enough elements. */
enum { FIRST_DEPTH = 10, LAST_DEPTH = 25, FEW_ELEMENTS = 1000 };

typedef struct {
    nsd_outcome outcome;
    nsd_bound gross;
    bool proven, in_doubles;
} total;

void nsd_mesh_sum_clear(nsd_mesh_sum *sum)
{
    for (int k = 0; k < sum->count; k++)
        nsd_answer_clear(&sum->parts[k].answer);
    free(sum->parts);
    *sum = (nsd_mesh_sum){0};
}

static bool open_sum(nsd_mesh_sum *sum, int count)
{
    nsd_mesh_sum_clear(sum);
    sum->parts = calloc((size_t)count, sizeof *sum->parts);
    for (; sum->parts != NULL && sum->count < count; sum->count++)
        nsd_answer_init(&sum->parts[sum->count].answer);
    return sum->parts != NULL;
}

/* Lemma "mesh" in docs/proofs-meshes.md. */
static void add_up(total *out, const nsd_mesh_sum *sum)
{
    slong bits = 0;
    for (int k = 0; k < sum->count; k++)
        bits = FLINT_MAX(bits, acb_bits(sum->parts[k].answer.value));
    nsd_outcome *outcome = &out->outcome;
    acb_zero(outcome->value);
    outcome->truncation = out->gross = NSD_ZERO;
    out->proven = true;
    out->in_doubles = false;
    for (const nsd_mesh_part *part = sum->parts; part < sum->parts + sum->count; part++) {
        acb_add(outcome->value, outcome->value, part->answer.value, 2 * bits + 256);
        outcome->truncation = up_add(outcome->truncation, part->answer.error);
        out->gross = up_add(out->gross, nsd_part_size(part));
        out->proven = out->proven && part->answer.proven;
        out->in_doubles |= part->in_doubles;
    }
    outcome->rounding = up_radius(outcome->value);
    acb_get_mid(outcome->value, outcome->value);
}

/* Offers the total, and returns true if it meets the request. */
static bool accept_total(nsd_answer *answer, const total *found, const nsd_request *request)
{
    const bool proven = found->proven && request->mode == NSD_CERTIFIED;
    const bool suits_mode =
        proven || request->mode == NSD_DOUBLE || (request->mode == NSD_MP && !found->in_doubles);
    const bool met =
        suits_mode && nsd_request_is_met(request, found->outcome.value, nsd_outcome_error(&found->outcome));
    (met ? nsd_answer_take : nsd_answer_offer)(answer, &found->outcome, proven);
    return met;
}

static nsd_bound below(nsd_bound size, int digits)
{
    return low_mul(size, bound_from_log(-digits * log(10)));
}

/* Returns false if the sum is still hidden, and no deeper search is worth its time. */
static bool aim_pass(nsd_mesh_pass *pass, int *depth, const total *found, int count,
                     const nsd_request *request)
{
    const nsd_outcome *outcome = &found->outcome;
    const nsd_bound target = nsd_request_target(request, nsd_outcome_least(outcome));
    *pass = (nsd_mesh_pass){.aim = low_mul(target, low_of(0.9)), .gross = found->gross};
    if (nsd_outcome_knows_size(outcome) || !bound_less(target, below(found->gross, FIRST_DEPTH)))
        return true;
    const bool may_lengthen = request->mode != NSD_DOUBLE || nsd_request_allows_rescue(request);
    const bool has_tolerance = bound_less(NSD_ZERO, target);
    if (*depth >= LAST_DEPTH ||
        (*depth >= FIRST_DEPTH && (has_tolerance || !may_lengthen || count > FEW_ELEMENTS)))
        return has_tolerance;
    *depth = *depth < FIRST_DEPTH ? FIRST_DEPTH : LAST_DEPTH;
    pass->aim = below(found->gross, *depth);
    pass->only_size = *depth == FIRST_DEPTH;
    return true;
}

static nsd_status make_passes(nsd_answer *answer, total *found, nsd_mesh_sum *sum, const nsd_source *source,
                              const nsd_request *request, nsd_message *message)
{
    /* In doubles the survey is often all that is needed. */
    nsd_mesh_pass pass = {.survey_digits = request->mode == NSD_DOUBLE
                                               ? FLINT_MIN(request->digits + SPARE_DIGITS, QUICK_DIGITS)
                                               : ROUGH_DIGITS};
    for (int passes = 0, depth = 0; passes < MAX_PASSES; passes++) {
        const nsd_status status = nsd_mesh_pass_run(sum, &pass, source, request, message);
        if (status != NSD_OK)
            return status;
        sum->complete = true;
        add_up(found, sum);
        if (accept_total(answer, found, request))
            return NSD_OK;
        const bool fell_short = pass.shortfall.text[0] != '\0' && !pass.only_size;
        if (fell_short && (request->mode != NSD_DOUBLE || nsd_request_allows_rescue(request)))
            return nsd_fail(message, NSD_INACCURATE, "%s", pass.shortfall.text);
        if (fell_short || !aim_pass(&pass, &depth, found, sum->count, request))
            return nsd_refuse_cancellation(answer, request, message);
    }
    return nsd_fail(message, NSD_INACCURATE, "the error did not fall far enough in %d passes", MAX_PASSES);
}

nsd_status nsd_sum_mesh(nsd_answer *answer, nsd_mesh_sum *sum, const nsd_source *source,
                        const nsd_request *request, nsd_message *message)
{
    if (request->keep_whole)
        return nsd_fail(
            message, NSD_INVALID,
            "a whole mesh has no single plan; take one element at a time, as in mesh(\"FILE\",N)");
    if (!open_sum(sum, nsd_whole_mesh(source)->element_count))
        return nsd_fail(message, NSD_INVALID, "out of memory");
    total found = {0};
    const nsd_status status = make_passes(answer, &found, sum, source, request, message);
    acb_clear(found.outcome.value);
    return status;
}

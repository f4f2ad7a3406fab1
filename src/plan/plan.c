/* The one plan: drop a region, deform one of its spans, sum it directly, or cut it. */
#include "plan/planner.h"

#include "expr/calculus.h"
#include "expr/zeros.h"

enum { MAX_DEPTH = 900, MAX_CELLS = 50000, MAX_LENGTHENINGS = 12, MAX_SLIVERS = 4 };

/* In units of the folds wanted: a span is deformed if the phase moves further along it than the
   first, and one that is known to be blocked is tried again only beyond the second. */
static const double WORTH_DEFORMING = 0.7;
static const double WORTH_RETRYING = 16;

/* A region whose size takes pieces narrower than this to bound is too wide for one rule. */
static const double FINE_DETAIL = 1.0 / 48;

/* What is known of a region from its ancestors. */
typedef struct {
    unsigned searched; /* variables whose stationary points are at the ends */
    unsigned blocked;
    int lengthenings;
    int slivers; /* cuts in a row that took next to nothing off */
} history;

double nsd_planner_share(const nsd_planner *planner)
{
    const double claims = planner->certificate->summand_count + planner->certificate->remainder_count;
    return bound_log(planner->goal->tolerance) + log(8 / ((claims + 8) * (claims + 9)));
}

bool nsd_planner_is_fine(const nsd_planner *planner, const nsd_frame *frame)
{
    bool fine = planner->always_fine || frame->narrowness > 30;
    for (int k = 0; k < NSD_MAX_DIMENSION && !fine; k++)
        fine = nsd_has(frame->region.free, k) && !(frame->width[k].re > 1e-60 && frame->width[k].re < 1e60);
    return fine;
}

nsd_status nsd_planner_check(nsd_planner *planner, const nsd_frame *frame)
{
    nsd_budget *budget = planner->budget;
    if (nsd_work_is_stopped(budget->work))
        return NSD_INACCURATE;
    budget->exceeded = budget->points > budget->max_points || budget->seconds > budget->max_seconds ||
                       budget->probes > budget->max_probes || budget->cells > MAX_CELLS ||
                       nsd_graph_is_full(frame->region.phase->graph);
    if (!budget->exceeded)
        return NSD_OK;
    return nsd_fail(planner->message, NSD_INACCURATE, "%s, around %s",
                    budget->points > budget->max_points ? "the digits need more evaluations than are allowed"
                                                        : "the work is out of reach",
                    nsd_region_place(&frame->region, NULL).text);
}

static nsd_status refuse_singularity(nsd_planner *planner, const nsd_region *region, const nsd_piece *piece)
{
    double middle[NSD_MAX_DIMENSION];
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        middle[k] = (piece->from[k] + piece->to[k]) / 2;
    return nsd_fail(planner->message, NSD_INACCURATE,
                    "f or g is singular, or too nearly so, or overflows, at %s; if that is the special "
                    "point, set centre to it",
                    nsd_region_place(region, middle).text);
}

static nsd_status plan_frame(nsd_planner *planner, nsd_frame *frame, history past);

static nsd_status plan_region(nsd_planner *planner, const nsd_region *region, const nsd_frame *kin,
                              history past)
{
    nsd_frame *frame = nsd_frame_new(region, kin, planner->goal->extra_bits);
    const nsd_piece whole = nsd_whole_piece();
    const nsd_status status =
        frame != NULL ? plan_frame(planner, frame, past) : refuse_singularity(planner, region, &whole);
    nsd_frame_release(frame);
    return status;
}

/* Plans the parts between ascending points. Bit j of `blocked_parts` marks part j. */
static nsd_status plan_parts(nsd_planner *planner, const nsd_frame *frame, int k, const nsd_expr *points,
                             int count, history past, unsigned long long blocked_parts, int blocked_variable)
{
    const nsd_range *span = &frame->region.spans[k];
    nsd_status status = NSD_OK;
    for (int j = 0; j <= count && status == NSD_OK; j++) {
        nsd_region part = frame->region;
        part.spans[k] = (nsd_range){j > 0 ? points[j - 1] : span->lower, j < count ? points[j] : span->upper,
                                    span->open && j == count};
        history known = past;
        if (j < 64 && (blocked_parts >> (unsigned)j & 1U) != 0)
            known.blocked |= nsd_bit(blocked_variable);
        status = plan_region(planner, &part, frame, known);
    }
    return status;
}

/* From a positive lower end to the upper one, or from 1 if a vast span starts at 0; otherwise 0. */
static double octaves_of(const nsd_frame *frame, int k)
{
    const double bits = bound_log(up_ball(frame->width[k].ball)) / log(2);
    if (arb_is_positive(acb_realref(frame->origin[k].ball)))
        return bits - bound_log(up_ball(frame->origin[k].ball)) / log(2);
    return acb_is_zero(frame->origin[k].ball) && bits > 30 ? bits : 0;
}

/* A span that starts close to zero, for its width, is cut where the ratios of its ends are alike:
   what is near-singular lies at zero as a rule. */
static nsd_status plan_halves(nsd_planner *planner, const nsd_frame *frame, nsd_cut_advice advice,
                              history past)
{
    const int k = advice.variable;
    const double octaves = octaves_of(frame, k);
    nsd_expr lower = frame->region.spans[k].lower;
    nsd_expr point = nsd_span_point(&frame->region.spans[k], advice.fraction);
    if (advice.fraction < 0.5 && octaves > 5)
        point = nsd_mul(nsd_is_zero(lower) ? nsd_integer(lower->graph, 1) : lower,
                        nsd_power(nsd_integer(point->graph, 2), nsd_whole((long long)(octaves / 2))));
    return plan_parts(planner, frame, k, &point, 1, past, 0, 0);
}

/* True if the integrand is still not bounded on a tiny box in the piece. This finds a true
   singularity at once, before its surroundings are planned. */
static bool stays_singular(nsd_planner *planner, nsd_region *region, nsd_piece *piece)
{
    const bool was_fine = planner->always_fine;
    planner->always_fine = true;
    const double deepest = 200 + fmax(0, fmin(planner->log_omega, 700) * 1.5);
    bool singular = true;
    for (int depth = 0; singular && depth < deepest && !nsd_work_is_stopped(planner->budget->work);
         depth += 40) {
        for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
            const nsd_range span = region->spans[k];
            if (nsd_has(region->free, k))
                region->spans[k] = (nsd_range){nsd_span_point(&span, fmax(0, piece->from[k] - 0x1p-42)),
                                               nsd_span_point(&span, fmin(1, piece->to[k] + 0x1p-42)), false};
        }
        *piece = nsd_whole_piece();
        nsd_frame *frame = nsd_frame_new(region, NULL, planner->goal->extra_bits + 2 * (slong)depth + 64);
        if (frame == NULL)
            break;
        nsd_claim claim = nsd_claim_about(NSD_CLAIM_SIZE, frame, -1, 0);
        nsd_cover_report report = nsd_find_cover(planner, &claim, INFINITY, INFINITY);
        singular = report.failure_count > 0 && !report.exhausted;
        if (singular)
            *piece = report.failures[0];
        nsd_cover_report_clear(&report);
        nsd_claim_clear(&claim);
        nsd_frame_release(frame);
    }
    planner->always_fine = was_fine;
    return singular;
}

static nsd_status plan_unbounded(nsd_planner *planner, nsd_frame *frame, const nsd_cover_report *report,
                                 history past)
{
    nsd_region region = frame->region;
    nsd_piece piece = report->failures[0];
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(region.free, k) && piece.to[k] < 0x1p-30 && octaves_of(frame, k) > 30)
            return plan_halves(planner, frame, (nsd_cut_advice){k, 0.25}, past);
    if (!report->exhausted && stays_singular(planner, &region, &piece))
        return refuse_singularity(planner, &region, &piece);
    if (!report->exhausted && !nsd_planner_is_fine(planner, frame)) {
        planner->always_fine = true;
        const nsd_status status = plan_frame(planner, frame, past);
        planner->always_fine = false;
        return status;
    }
    const int k = report->variable;
    if (k < 0)
        return refuse_singularity(planner, &frame->region, &piece);
    const double place = (report->failures[0].from[k] + report->failures[0].to[k]) / 2;
    const double step = report->exhausted ? 0.5 : 0x1p-20;
    const double cell = floor(place / step) * step;
    nsd_expr points[2];
    int count = 0;
    if (cell > 0)
        points[count++] = nsd_span_point(&frame->region.spans[k], cell);
    if (cell + step < 1)
        points[count++] = nsd_span_point(&frame->region.spans[k], cell + step);
    return plan_parts(planner, frame, k, points, count, past, 0, 0);
}

/* The variables that are worth deforming, in the order in which to try them. */
static int list_candidates(int *candidates, double *ranges, nsd_planner *planner, const nsd_frame *frame,
                           history past, double folds)
{
    const nsd_region *region = &frame->region;
    const nsd_piece whole = nsd_whole_piece();
    double rank[NSD_MAX_DIMENSION] = {0};
    int count = 0;
    nsd_discs discs;
    nsd_planner_open(planner, &discs, frame);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(region->free, k))
            continue;
        ranges[k] = nsd_phase_range(planner, &discs, frame, &whole, k);
        if (region->spans[k].open) {
            candidates[0] = k;
            count = 1;
            break;
        }
        if (ranges[k] < folds * (nsd_has(past.blocked, k) ? WORTH_RETRYING : WORTH_DEFORMING))
            continue;
        /* The rays of a fan go first, since the phase at their common foot is constant. */
        rank[k] = k == 0 && region->chart->patch->is_fan && nsd_is_zero(region->spans[0].lower) ? INFINITY
                                                                                                : ranges[k];
        int place = count++;
        for (; place > 0 && rank[candidates[place - 1]] < rank[k]; place--)
            candidates[place] = candidates[place - 1];
        candidates[place] = k;
    }
    discs.op->close(&discs);
    return count;
}

static nsd_status plan_ends(nsd_planner *planner, nsd_deformation *deformation)
{
    nsd_status status = NSD_OK;
    for (int end = 0; end < 2; end++) {
        if (deformation->ends[end] != NULL && status == NSD_OK)
            status = plan_frame(planner, deformation->ends[end], (history){0});
        nsd_frame_release(deformation->ends[end]);
    }
    return status;
}

static nsd_status plan_longer(nsd_planner *planner, const nsd_frame *frame, int k, history past)
{
    nsd_region region = frame->region;
    if (++past.lengthenings > MAX_LENGTHENINGS) {
        const double far[NSD_MAX_DIMENSION] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
        return nsd_fail(planner->message, NSD_INACCURATE, "no path leads to infinity from around %s",
                        nsd_region_place(&region, far).text);
    }
    region.spans[k].upper = nsd_scale(region.spans[k].upper, nsd_whole(16));
    past.searched &= ~nsd_bit(k);
    return plan_region(planner, &region, frame, past);
}

static nsd_status plan_gaps(nsd_planner *planner, const nsd_frame *frame, const nsd_deformation *gaps,
                            int along, history past)
{
    nsd_expr points[NSD_MAX_CUTS];
    for (int j = 0; j < gaps->cut_count; j++)
        points[j] = nsd_span_point(&frame->region.spans[gaps->variable], gaps->cuts[j]);
    double largest = 0;
    for (int j = 0; j <= gaps->cut_count; j++)
        largest = fmax(largest, (j < gaps->cut_count ? gaps->cuts[j] : 1) - (j > 0 ? gaps->cuts[j - 1] : 0));
    past.slivers = largest > 0.99 ? past.slivers + 1 : 0;
    if (past.slivers > MAX_SLIVERS && !frame->region.spans[gaps->variable].open) {
        const unsigned others = frame->region.free & ~nsd_bit(gaps->variable);
        return plan_halves(planner, frame,
                           (nsd_cut_advice){others != 0 ? __builtin_ctz(others) : gaps->variable, 0.25},
                           (history){.searched = past.searched});
    }
    const unsigned long long alternate = 0x5555555555555555ULL;
    past.blocked &= ~nsd_bit(along);
    return plan_parts(planner, frame, gaps->variable, points, gaps->cut_count, past,
                      !gaps->certain           ? 0
                      : gaps->first_is_blocked ? alternate
                                               : ~alternate,
                      along);
}

/* In a survey, so many points take less time than a plan around the obstacles. */
static bool is_cheap_to_sum(const nsd_planner *planner, const nsd_region *region, const double *ranges,
                            double folds)
{
    double points = pow(3, region->leg_count);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        points *= !nsd_has(region->free, k) ? 1 : region->spans[k].open ? INFINITY : (ranges[k] + folds) / 2;
    return planner->goal->rough && (region->free & (region->free - 1)) != 0 && points < 50000;
}

/* Returns false, with nothing planned, if no span can be deformed, whole or in part. */
static bool plan_oscillation(nsd_status *status, nsd_planner *planner, nsd_frame *frame, history *past,
                             double folds)
{
    const nsd_region *region = &frame->region;
    int candidates[NSD_MAX_DIMENSION];
    double ranges[NSD_MAX_DIMENSION] = {0};
    const int count = list_candidates(candidates, ranges, planner, frame, *past, folds);
    nsd_deformation *attempts = flint_malloc(2 * sizeof *attempts);
    nsd_deformation *gaps = NULL;
    int along = -1;
    bool planned = false;
    for (int j = 0; j < count && !planned; j++) {
        const int k = candidates[j];
        nsd_list zeros = {0};
        if (!nsd_has(past->searched, k))
            nsd_find_zeros(&zeros, nsd_derivative(region->phase, k), k, region->spans[k].lower,
                           region->spans[k].upper);
        past->searched |= nsd_bit(k);
        /* Stationary points that lie closer than a leg is long are summed over together. */
        planned = zeros.count > 0 && ranges[k] > folds * (zeros.count + 1);
        if (planned)
            *status = plan_parts(planner, frame, k, zeros.items, zeros.count, *past, 0, 0);
        nsd_list_clear(&zeros);
        if (planned)
            break;
        nsd_deformation *attempt = &attempts[gaps != NULL];
        nsd_try_deformation(attempt, planner, frame, k, folds);
        planned = attempt->kind != NSD_OBSTRUCTED || (region->spans[k].open && attempt->cut_count == 0);
        if (planned)
            *status = attempt->kind == NSD_DEFORMED ? plan_ends(planner, attempt)
                                                    : plan_longer(planner, frame, k, *past);
        if (attempt->cut_count == 0)
            past->blocked |= nsd_bit(k);
        if (gaps == NULL && attempt->cut_count > 0) {
            gaps = attempt;
            along = k;
        }
    }
    int widest = count > 0 ? candidates[0] : -1;
    for (int j = 1; j < count; j++)
        widest = ranges[candidates[j]] > ranges[widest] ? candidates[j] : widest;
    bool too_wide = widest >= 0 && ranges[widest] > WORTH_RETRYING * folds;
    const bool cheap = !planned && is_cheap_to_sum(planner, region, ranges, folds);
    if (cheap) {
        gaps = NULL;
        too_wide = false;
        past->blocked = region->free;
    }
    if (!planned && gaps != NULL)
        *status = plan_gaps(planner, frame, gaps, along, *past);
    else if (!planned && too_wide)
        *status =
            plan_halves(planner, frame, (nsd_cut_advice){widest, 0.5}, (history){.searched = past->searched});
    flint_free(attempts);
    return planned || gaps != NULL || too_wide;
}

static bool is_open(const nsd_region *region)
{
    bool open = false;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        open |= nsd_has(region->free, k) && region->spans[k].open;
    return open;
}

static bool has_fine_detail(const nsd_cover_report *report)
{
    return report->finest_width < FINE_DETAIL && report->pieces * report->finest_width < 1;
}

/* Detail at an end is approached by halving its octaves; detail elsewhere is put at an end. */
static nsd_cut_advice towards_detail(const nsd_cover_report *report)
{
    const double place = report->finest_place;
    const double step = exp2(ceil(log2(fmax(report->finest_width, fmin(place, 1 - place))) / 2));
    return (nsd_cut_advice){report->finest_variable, place < 1.0 / 16    ? step
                                                     : place > 15.0 / 16 ? 1 - step
                                                                         : place};
}

static nsd_status plan_bounded(nsd_planner *planner, nsd_claim *size, const nsd_cover_report *report,
                               history past)
{
    const nsd_finding found = report->found;
    nsd_frame *frame = size->frame;
    const double excess = bound_log(found.mass) - nsd_planner_share(planner);
    if (excess <= 0 && !is_open(&frame->region)) {
        planner->certificate->planned_error = up_add(planner->certificate->planned_error, found.mass);
        nsd_certificate_add_remainder(planner->certificate, size);
        *size = (nsd_claim){0};
        return NSD_OK;
    }
    nsd_status status = NSD_OK;
    const double folds = fmin(fmax(0, excess), 1e6) + 6;
    if (frame->region.free != 0 && plan_oscillation(&status, planner, frame, &past, folds))
        return status;
    if (has_fine_detail(report) && (frame->region.free & (frame->region.free - 1)) != 0)
        return plan_halves(planner, frame, towards_detail(report), past);
    nsd_cut_advice advice = {-1, 0.5};
    if (nsd_plan_cell(planner, size, report, &advice))
        return nsd_planner_check(planner, frame);
    if (has_fine_detail(report))
        advice = towards_detail(report);
    const nsd_piece whole = nsd_whole_piece();
    return advice.variable >= 0 ? plan_halves(planner, frame, advice, past)
                                : refuse_singularity(planner, &frame->region, &whole);
}

static nsd_status plan_frame(nsd_planner *planner, nsd_frame *frame, history past)
{
    nsd_status status = nsd_planner_check(planner, frame);
    const nsd_piece whole = nsd_whole_piece();
    if (status != NSD_OK || planner->depth >= MAX_DEPTH)
        return status != NSD_OK ? status : refuse_singularity(planner, &frame->region, &whole);
    planner->depth++;
    nsd_claim size = nsd_claim_about(NSD_CLAIM_SIZE, frame, -1, 0);
    nsd_cover_report report = nsd_find_cover(planner, &size, nsd_planner_share(planner), 3);
    status = report.failure_count > 0 ? plan_unbounded(planner, frame, &report, past)
                                      : plan_bounded(planner, &size, &report, past);
    nsd_cover_report_clear(&report);
    nsd_claim_clear(&size);
    planner->depth--;
    return status;
}

nsd_status nsd_plan_chart(nsd_certificate *certificate, const nsd_chart *chart, const nsd_goal *goal,
                          nsd_budget *budget, nsd_message *message)
{
    *certificate = (nsd_certificate){.setting = goal->setting};
    if (chart->unit_frequency)
        certificate->setting.low = certificate->setting.high = NSD_ONE;
    nsd_planner planner = {certificate, goal, budget, message, bound_log(certificate->setting.high),
                           goal->fine,  0,    0,      0};
    /* Doubles would take what underflows for zero. */
    planner.always_fine |= planner.log_omega > 200 || bound_log(goal->tolerance) < -500;
    nsd_region region = nsd_region_of(chart);
    const nsd_status status = nsd_settle_tails(&planner, &region);
    return status == NSD_OK ? plan_region(&planner, &region, NULL, (history){0}) : status;
}

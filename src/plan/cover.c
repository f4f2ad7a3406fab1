/* The search for a cover on which a claim holds, and holds sharply enough. */
#include "plan/planner.h"

/* A piece this narrow is left to a frame of its own, which is then planned in Arb. */
static const double NARROWEST = 0x1p-42;
/* A bound this many e-folds too large is as bad as none. */
static const double USELESS = 25;

typedef struct {
    nsd_planner *planner;
    nsd_claim *claim;
    nsd_inquiry inquiry;
    nsd_discs points; /* for a connector's samples */
    nsd_cover_report report;
    unsigned variables;
    double log_floor, slack, probe_cost;
    double log_seen;   /* the largest height at a single point */
    int refinements;   /* cuts still allowed for sharpness alone */
    nsd_piece *pieces; /* one for each entry of the cover */
    int *waiting;
    int count, capacity, first_waiting, last_waiting;
    int cuts_along[NSD_MAX_DIMENSION];
} search;

static bool is_connector(const search *s)
{
    return s->claim->kind == NSD_CLAIM_CONNECTOR;
}

/* Paths much longer than their span would give legs that cancel, so they count as obstructed. */
static bool paths_are_long(const search *s, const nsd_piece *piece)
{
    const nsd_frame *frame = s->claim->frame;
    const int k = s->claim->variable;
    const nsd_discs *discs = &s->inquiry.discs[piece->from[k] == 0 ? 1 : piece->to[k] == 1 ? 2 : 0];
    return !frame->region.spans[k].open &&
           bound_less(bound_shift(up_ball(frame->width[k].ball), 2), discs->op->radius(discs, k));
}

static nsd_finding probe(search *s, const nsd_piece *piece)
{
    s->planner->budget->probes += s->probe_cost;
    const nsd_finding found = nsd_inquire(&s->inquiry, piece);
    return is_connector(s) && bound_is_finite(found.mass) && paths_are_long(s, piece)
               ? (nsd_finding){NSD_INFINITY, NSD_INFINITY}
               : found;
}

static double height_on(search *s, const nsd_piece *piece)
{
    return bound_log(probe(s, piece).height);
}

static nsd_piece collapsed(const search *s, nsd_piece piece, unsigned variables)
{
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(variables, k))
            continue;
        double point = (piece.from[k] + piece.to[k]) / 2;
        /* The end of a connector is tested as such. */
        if (is_connector(s) && k == s->claim->variable && (piece.from[k] == 0 || piece.to[k] == 1))
            point = piece.from[k] == 0 ? 0 : 1;
        piece.from[k] = piece.to[k] = point;
    }
    return piece;
}

/* The variable whose width does the most harm; among equals the widest. */
static int worst_variable(search *s, const nsd_piece *piece)
{
    if ((s->variables & (s->variables - 1)) == 0)
        return __builtin_ctz(s->variables);
    int best = -1;
    double best_height = INFINITY;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++) {
        if (!nsd_has(s->variables, k))
            continue;
        const nsd_piece thin = collapsed(s, *piece, nsd_bit(k));
        const double height = height_on(s, &thin);
        const bool wider = best < 0 || piece->to[k] - piece->from[k] > piece->to[best] - piece->from[best];
        const double gain = height == best_height ? 0 : best_height - height;
        if (best < 0 || gain > 1 || (gain >= -1 && wider)) {
            best = k;
            best_height = height;
        }
    }
    return best;
}

static void add_piece(search *s, const nsd_piece *piece)
{
    nsd_cover *cover = &s->claim->cover;
    if (s->count == s->capacity) {
        s->capacity = 4 * s->capacity + 6;
        s->pieces = flint_realloc(s->pieces, (size_t)s->capacity * sizeof *s->pieces);
        s->waiting = flint_realloc(s->waiting, (size_t)s->capacity * sizeof *s->waiting);
        cover->halvings = flint_realloc(cover->halvings, (size_t)s->capacity * sizeof *cover->halvings);
    }
    s->pieces[s->count] = *piece;
    cover->halvings[s->count] = (nsd_halving){-1, 0};
    cover->count = s->count + 1;
    s->waiting[s->last_waiting++] = s->count++;
}

static void halve(search *s, int index, int k)
{
    nsd_piece halves[2];
    nsd_halve_piece(halves, &s->pieces[index], k);
    s->claim->cover.halvings[index] = (nsd_halving){k, s->count};
    s->cuts_along[k]++;
    if (halves[0].to[k] - halves[0].from[k] < s->report.finest_width) {
        s->report.finest_variable = k;
        s->report.finest_width = halves[0].to[k] - halves[0].from[k];
        s->report.finest_place = halves[0].to[k];
    }
    add_piece(s, &halves[0]);
    add_piece(s, &halves[1]);
}

static void give_up_on(search *s, const nsd_piece *piece)
{
    nsd_cover_report *report = &s->report;
    report->failures = flint_realloc(report->failures, (size_t)(report->failure_count + 1) * sizeof *piece);
    report->failures[report->failure_count++] = *piece;
}

static bool is_crowded(const search *s)
{
    const int dimensions = __builtin_popcount(s->variables);
    if (nsd_claim_is_tail(s->claim))
        return s->count > 40 << FLINT_MIN(dimensions, 5);
    if (s->planner->piece_limit > 0)
        return s->count > s->planner->piece_limit;
    const int widest = dimensions <= 1 ? 160 : dimensions == 2 ? 80 : 12 << FLINT_MIN(dimensions, 6);
    return s->count > 600 * dimensions || (is_connector(s) && !s->planner->expectant &&
                                           s->last_waiting - s->first_waiting > widest << s->planner->effort);
}

/* An obstacle to a connector is located to within a small part of a leg's length. */
static bool is_short(search *s, const nsd_piece *piece)
{
    const nsd_claim *claim = s->claim;
    const nsd_piece line = collapsed(s, *piece, s->variables & ~nsd_bit(claim->variable));
    return nsd_phase_range(s->planner, &s->points, claim->frame, &line, claim->variable) <
           claim->parameter / 4;
}

/* Next to a stationary foot only the end piece can succeed, so that must not become too short. */
static bool is_short_end(search *s, const nsd_piece *piece)
{
    const nsd_claim *claim = s->claim;
    const int along = claim->variable;
    const nsd_frame *end = piece->from[along] == 0 ? claim->ends[0]
                           : piece->to[along] == 1 ? claim->ends[1]
                                                   : NULL;
    const int order = end != NULL ? end->region.legs[end->region.leg_count - 1].order : 1;
    bool is_short = false;
    for (int side = 0; side < 2 && order > 1 && !is_short; side++) {
        nsd_piece line = *piece;
        for (int k = 0; k < NSD_MAX_DIMENSION; k++)
            if (k != along)
                line.from[k] = line.to[k] = side == 0 ? piece->from[k] : piece->to[k];
        is_short = nsd_phase_range(s->planner, &s->points, claim->frame, &line, along) <
                   ldexp(4 * order * claim->parameter, order);
    }
    return is_short;
}

/* Another variable than the connector's own, if that is better left whole and the fault is not its own. */
static int spare_connector(search *s, const nsd_piece *piece)
{
    const int along = s->claim->variable;
    const unsigned others = s->variables & ~nsd_bit(along);
    if (others == 0 || !(is_short_end(s, piece) || (s->planner->expectant && is_short(s, piece))))
        return along;
    const nsd_piece line = collapsed(s, *piece, others);
    int widest = __builtin_ctz(others);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(others, k) && piece->to[k] - piece->from[k] > piece->to[widest] - piece->from[widest])
            widest = k;
    return height_on(s, &line) < INFINITY ? widest : along;
}

static void examine_failure(search *s, int index, const nsd_piece *piece)
{
    const int along = s->claim->variable;
    if (s->variables == 0 || is_crowded(s)) {
        s->report.exhausted = s->variables != 0;
        give_up_on(s, piece);
        return;
    }
    const nsd_piece point = collapsed(s, *piece, s->variables);
    const bool fails_at_point = height_on(s, &point) == INFINITY;
    if (fails_at_point && !is_connector(s)) {
        give_up_on(s, &point);
        return;
    }
    int k = fails_at_point ? along : worst_variable(s, piece);
    if (is_connector(s) && k == along && !fails_at_point)
        k = spare_connector(s, piece);
    /* Another variable than a stub's own may pass close to a singularity. */
    const bool is_coarse = nsd_claim_is_tail(s->claim) && !(s->claim->stub && k != along);
    const double narrowest = is_coarse ? 0x1p-12 : NARROWEST;
    if (piece->to[k] - piece->from[k] <= narrowest || (is_connector(s) && k == along && is_short(s, piece)))
        give_up_on(s, piece);
    else
        halve(s, index, k);
}

/* Returns true if the piece was cut. */
static bool sharpen(search *s, int index, const nsd_piece *piece, nsd_finding found)
{
    const double height = bound_log(found.height);
    if (s->variables == 0 || bound_log(found.mass) <= s->log_floor - log(s->count) ||
        height <= s->log_seen + s->slack || is_crowded(s))
        return false;
    const nsd_piece point = collapsed(s, *piece, s->variables);
    const double at_point = height_on(s, &point);
    if (at_point < INFINITY)
        s->log_seen = fmax(s->log_seen, at_point);
    /* A zero at the middle says nothing of the size around it. */
    const double excess = at_point == -INFINITY && s->count > 30 ? 0 : height - s->log_seen;
    if (excess <= s->slack || (s->refinements <= 0 && excess <= s->slack + USELESS))
        return false;
    const int k = worst_variable(s, piece);
    if (piece->to[k] - piece->from[k] <= NARROWEST)
        return false;
    s->refinements--;
    halve(s, index, k);
    return true;
}

static void visit(search *s, int index)
{
    const nsd_piece piece = s->pieces[index];
    const int along = s->claim->variable;
    if (is_connector(s) && piece.to[along] - piece.from[along] == 1) {
        halve(s, index, along);
        return;
    }
    const nsd_finding found = probe(s, &piece);
    if (!bound_is_finite(found.mass))
        examine_failure(s, index, &piece);
    else if (!sharpen(s, index, &piece, found))
        s->report.found = (nsd_finding){bound_max(s->report.found.height, found.height),
                                        up_add(s->report.found.mass, found.mass)};
}

/* The cells on a connector's legs will need discs that are wider than the legs. */
static void leave_room_for_rules(nsd_inquiry *inquiry)
{
    for (int end = 0; end < 2 && inquiry->claim->ends[end] != NULL; end++) {
        const nsd_region *region = &inquiry->claim->ends[end]->region;
        for (int j = 0; j < region->leg_count; j++) {
            const nsd_leg *leg = &region->legs[j];
            if (!nsd_leg_is_idle(region, leg->variable))
                inquiry->reach[end + 1][j] =
                    nsd_leg_reach(leg, 1.01 * nsd_leg_margin(leg->folds, leg->order), inquiry->setting);
        }
    }
}

/* They serve the phase and the paths. With three spans they cost more than they save. */
static bool may_need_slopes(const nsd_claim *claim)
{
    const nsd_region *region = &claim->frame->region;
    return !nsd_claim_is_tail(claim) && __builtin_popcount(region->free) <= 2 &&
           (claim->kind != NSD_CLAIM_SIZE || region->leg_count > 0);
}

static bool have_slopes_helped(const nsd_inquiry *inquiry)
{
    bool helped = inquiry->discs[0].slopes_helped;
    for (int end = 0; end < 2 && inquiry->claim->ends[end] != NULL; end++)
        helped |= inquiry->discs[end + 1].slopes_helped;
    return helped;
}

nsd_cover_report nsd_find_cover(nsd_planner *planner, nsd_claim *claim, double log_floor, double slack)
{
    search s = {.planner = planner,
                .claim = claim,
                .variables = nsd_claim_variables(claim),
                .log_floor = log_floor,
                .slack = slack,
                .log_seen = -INFINITY,
                .report = {.variable = -1, .finest_variable = -1, .finest_width = 1}};
    const double probes_before = planner->budget->probes;
    const bool fine = nsd_claim_is_tail(claim) || nsd_planner_is_fine(planner, claim->frame);
    if (fine) {
        nsd_frame_refine(claim->frame);
        nsd_frame_refine(claim->ends[0]);
        nsd_frame_refine(claim->ends[1]);
    }
    s.probe_cost =
        (1 + claim->frame->view->tape->step_count / 40.0) * (fine ? 12 + (double)claim->frame->bits / 30 : 1);
    s.refinements = (is_connector(&s) ? 12 : 5) * __builtin_popcount(s.variables) << planner->effort;
    s.refinements += planner->spare_cuts;
    claim->cover.sloped = may_need_slopes(claim);
    nsd_inquiry_open(&s.inquiry, claim, &planner->expected->setting, fine);
    leave_room_for_rules(&s.inquiry);
    if (is_connector(&s))
        nsd_planner_open(planner, &s.points, claim->frame);
    const nsd_piece whole = nsd_whole_piece();
    add_piece(&s, &whole);
    /* A connector needs all of its obstacles, evenly resolved; other claims fail at the first. */
    while (s.first_waiting < s.last_waiting && (is_connector(&s) || s.report.failure_count == 0)) {
        const int index = is_connector(&s) ? s.waiting[s.first_waiting++] : s.waiting[--s.last_waiting];
        if (s.probe_cost > 100 && nsd_work_is_stopped(planner->budget->work))
            give_up_on(&s, &s.pieces[index]);
        else
            visit(&s, index);
    }
    claim->cover.sloped = claim->cover.sloped && have_slopes_helped(&s.inquiry);
    nsd_inquiry_close(&s.inquiry);
    if (is_connector(&s))
        s.points.op->close(&s.points);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        if (nsd_has(s.variables, k) &&
            (s.report.variable < 0 || s.cuts_along[k] > s.cuts_along[s.report.variable]))
            s.report.variable = k;
    if (s.report.failure_count > 0)
        s.report.found = (nsd_finding){NSD_INFINITY, NSD_INFINITY};
    s.report.pieces = s.count;
    s.report.probes = planner->budget->probes - probes_before;
    flint_free(s.pieces);
    flint_free(s.waiting);
    return s.report;
}

void nsd_cover_report_clear(nsd_cover_report *report)
{
    flint_free(report->failures);
    report->failures = NULL;
}

nsd_claim nsd_claim_about(nsd_claim_kind kind, const nsd_frame *frame, int variable, double parameter)
{
    return (nsd_claim){.kind = kind, .frame = frame, .variable = variable, .parameter = parameter};
}

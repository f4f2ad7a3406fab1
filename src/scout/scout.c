/* The choice for each box: deform one of its spans, sum it directly, or cut it. */
#include "scout/scouting.h"

#include "expr/quick.h"

#include <stdlib.h>

enum { MAX_DEPTH = 80, MAX_CELLS = 4000, MAX_QUIETING_CUTS = 6 };

/* In runs of a tape, and in points: a small part of what the planner would spend on so hard a problem. */
static const double MAX_EFFORT = 4e5;
static const double EFFORT_PER_CHART = 2e3;
static const double MAX_POINTS = 2e7;
static const double POINTS_PER_SOLID_CHART = 2e6; /* with three variables or more */

/* In units of the folds: a span is deformed if the phase moves further along it than the first, and a box
   is halved in the hope of that beyond the second. */
static const double WORTH_DEFORMING = 3;
static const double WORTH_HALVING = 10;

/* Fractions of a span that can be deformed: enough to look no further, and enough to be of use. */
static const double MOSTLY_CLEAR = 0.9;
static const double PARTLY_CLEAR = 0.25;

/* The faster charts oscillate, the more of their contributions may cancel between them. This much is allowed
   for in advance. */
static const double MOST_CANCELLATION = 64;

/* By this much a scaled amplitude may exceed the one that was sampled. */
static const double SCALING_MARGIN = 4;

/* Beyond this, samples of omega * phase are noise. */
static const double MAX_ANGLE = 5e13;

static const nsd_looks *widest_looks(void)
{
#ifdef NSD_HAVE_AVX512
    if (__builtin_cpu_supports("avx512f"))
        return &nsd_looks_avx512;
#endif
#ifdef NSD_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &nsd_looks_avx2;
#endif
    return &nsd_looks_portable;
}

nsd_scout *nsd_scout_new(void)
{
    nsd_scout *scout = flint_calloc(1, sizeof *scout);
    scout->looks = widest_looks();
    scout->stencils = nsd_stencils_new();
    return scout;
}

void nsd_scout_free(nsd_scout *scout)
{
    if (scout == NULL)
        return;
    nsd_stencils_free(scout->stencils);
    nsd_release_rules(scout);
    free(scout->slots);
    flint_free(scout);
}

bool nsd_scout_part(nsd_scouting *scouting, const nsd_box *box, int variable, nsd_pair lower, nsd_pair upper,
                    unsigned blocked)
{
    nsd_box part = *box;
    nsd_side_set(&part.sides[variable], lower, upper);
    if (lower.high != 0)
        part.stencil = nsd_stencil_off_zero(box->stencil, variable);
    return nsd_scout_box(scouting, &part, blocked);
}

static bool cut_in_two(nsd_scouting *scouting, const nsd_box *box, nsd_cut cut, unsigned blocked)
{
    if (cut.variable < 0)
        return false;
    const nsd_side *side = &box->sides[cut.variable];
    const nsd_pair point = nsd_side_point(side, cut.fraction);
    return nsd_scout_part(scouting, box, cut.variable, side->lower, point, blocked) &&
           nsd_scout_part(scouting, box, cut.variable, point, side->upper, blocked);
}

/* Of these spans, or -1 if the phase moves less than `least` along each. */
static int fastest_span(const nsd_sights *sights, unsigned spans, double least)
{
    int fastest = -1;
    for (; spans != 0; spans &= spans - 1) {
        const int k = __builtin_ctz(spans);
        if (sights->along[k].range > least) {
            fastest = k;
            least = sights->along[k].range;
        }
    }
    return fastest;
}

/* The rays of a fan go first, since the phase at their common foot is constant. */
static int next_to_deform(const nsd_scouting *scouting, const nsd_box *box, const nsd_sights *sights,
                          unsigned spans)
{
    const double least = WORTH_DEFORMING * scouting->folds;
    const bool from_centre = nsd_has(spans, 0) && box->sides[0].lower.high == 0 &&
                             sights->along[0].range > least && box->stencil->region.chart->patch->is_fan;
    return from_centre ? 0 : fastest_span(sights, spans, least);
}

/* Returns false, with nothing planned, if too little of any span can be deformed. */
static bool deform_some_span(bool *planned, nsd_scouting *scouting, const nsd_box *box,
                             const nsd_sights *sights, unsigned candidates)
{
    /* They would crowd a deep stack. */
    nsd_scan *scans = flint_malloc(2 * sizeof *scans);
    nsd_scan *best = &scans[0];
    best->clear = 0;
    *planned = true;
    unsigned spans = candidates;
    for (int k = 0;
         *planned && best->clear < MOSTLY_CLEAR && (k = next_to_deform(scouting, box, sights, spans)) >= 0;
         spans &= ~nsd_bit(k)) {
        nsd_scan *scan = best == &scans[0] ? &scans[1] : &scans[0];
        *planned = nsd_scan_span(scan, scouting, box, k, sights->height);
        best = scan->clear > best->clear ? scan : best;
    }
    const unsigned moving = box->stencil->region.phase->variables;
    const bool useful = best->clear > ((moving & (moving - 1)) != 0 ? PARTLY_CLEAR : 0);
    const bool decided = useful || !*planned;
    *planned =
        *planned && useful && nsd_scout_segments(scouting, box, best, nsd_box_spans(box) & ~candidates);
    flint_free(scans);
    return decided;
}

static void allow_for_cancellation(nsd_scouting *scouting, double factor)
{
    scouting->goal.accuracy /= factor;
    scouting->folds = 1 - log(scouting->goal.accuracy);
}

static bool choose(nsd_scouting *scouting, nsd_box *box, unsigned blocked)
{
    const unsigned spans = nsd_box_spans(box);
    nsd_scene scene;
    nsd_sights sights;
    if (!nsd_scene_open(&scene, scouting, box, -1) || !nsd_look_over(&sights, scouting, &scene, box) ||
        !(sights.angle < MAX_ANGLE))
        return false;
    if (scouting->folds == 0)
        allow_for_cancellation(scouting, fmin(sights.waves, MOST_CANCELLATION));
    const int spiky = nsd_spiky_span(&sights, box);
    if (spiky >= 0 && (spans & (spans - 1)) != 0)
        return cut_in_two(scouting, box, (nsd_cut){spiky, 0.5}, blocked);
    if (next_to_deform(scouting, box, &sights, spans & ~blocked) >= 0) {
        bool planned = false;
        if (deform_some_span(&planned, scouting, box, &sights, spans & ~blocked))
            return planned;
        blocked = spans;
        (void)nsd_scene_open(&scene, scouting, box, -1);
    }
    const int widest = fastest_span(&sights, spans, WORTH_HALVING * scouting->folds);
    if (widest >= 0 || spiky >= 0)
        return cut_in_two(scouting, box, (nsd_cut){widest >= 0 ? widest : spiky, 0.5},
                          widest >= 0 ? 0 : blocked);
    const int noisy = fastest_span(&sights, spans, scouting->goal.noise / NSD_NOISE_PER_RADIAN);
    if (noisy >= 0 && box->quieting_cuts < MAX_QUIETING_CUTS) {
        box->quieting_cuts++;
        return cut_in_two(scouting, box, (nsd_cut){noisy, 0.5}, spans);
    }
    nsd_rules rules;
    nsd_cut advice = {-1, 0.5};
    if (nsd_choose_rules(&rules, &advice, scouting, &scene, box, &sights))
        return nsd_add_scouted_cell(scouting, box, &rules);
    return cut_in_two(scouting, box, advice, blocked);
}

bool nsd_scout_box(nsd_scouting *scouting, nsd_box *box, unsigned blocked)
{
    if (box->stencil == NULL || scouting->depth == MAX_DEPTH || scouting->plan->cell_count > MAX_CELLS ||
        scouting->points < 0)
        return false;
    scouting->depth++;
    const bool planned = choose(scouting, box, blocked);
    scouting->depth--;
    return planned;
}

static unsigned infinite_spans(const nsd_chart *chart)
{
    unsigned infinite = 0;
    for (int k = 0; k < NSD_MARKS; k++)
        infinite |= nsd_has(chart->variables, k) && chart->upper[k] == NULL ? nsd_bit(k) : 0;
    return infinite;
}

static bool is_within_reach(const nsd_chart *chart)
{
    return chart->variables != 0 && chart->variables >> NSD_MARKS == 0 && !chart->kinked &&
           __builtin_popcount(chart->rough) + __builtin_popcount(infinite_spans(chart)) <= 1 &&
           !nsd_contains(chart->amplitude, NSD_CALLER);
}

/* An infinite span gets a width of 1. */
static bool set_span(nsd_side *side, const nsd_chart *chart, int k)
{
    const nsd_quick lower = *nsd_quick_value(chart->lower[k]);
    const nsd_quick upper = chart->upper[k] != NULL ? *nsd_quick_value(chart->upper[k])
                                                    : (nsd_quick){pair_add(lower.re, pair_of(1)), 0, 0};
    nsd_side_set(side, lower.re, upper.re);
    return lower.error + upper.error < 0x1p-70 * side->width && lower.im == 0 && upper.im == 0;
}

static bool scout_chart(nsd_scouting *scouting, const nsd_chart *chart)
{
    nsd_box box;
    box.quieting_cuts = 0;
    for (int k = 0; k < NSD_MARKS; k++)
        if (nsd_has(chart->variables, k) && !set_span(&box.sides[k], chart, k))
            return false;
    box.stencil = nsd_stencil_of(scouting->scout->stencils, chart);
    const unsigned infinite = infinite_spans(chart);
    if (box.stencil == NULL || (infinite | chart->rough) == 0)
        return nsd_scout_box(scouting, &box, 0);
    allow_for_cancellation(scouting, MOST_CANCELLATION);
    return infinite != 0
               ? nsd_scout_to_infinity(scouting, &box, __builtin_ctz(infinite), chart->undamped == 0)
               : nsd_scout_from_logarithm(scouting, &box, __builtin_ctz(chart->rough));
}

bool nsd_scout_charts(nsd_plan *plans, nsd_scout *scout, const nsd_charts *charts, const nsd_scout_goal *goal)
{
    nsd_scouting scouting = {
        .scout = scout, .effort = MAX_EFFORT + EFFORT_PER_CHART * charts->count, .points = MAX_POINTS};
    bool planned = true;
    for (int k = 0; k < charts->count; k++) {
        planned = planned && is_within_reach(&charts->items[k]);
        scouting.points += __builtin_popcount(charts->items[k].variables) > 2 ? POINTS_PER_SOLID_CHART : 0;
    }
    for (int k = 0; k < charts->count && planned; k++) {
        const nsd_chart *chart = &charts->items[k];
        scouting.goal = *goal;
        if (chart->unit_frequency)
            scouting.goal.low = scouting.goal.high = scouting.goal.sign = 1;
        scouting.folds = scouting.largest = scouting.error = 0;
        scouting.plan = &plans[k];
        /* A chart with no cell may only have underflowed. */
        planned = scout_chart(&scouting, chart) && plans[k].cell_count > 0 && isfinite(scouting.error);
        nsd_count_companions(&plans[k]);
        scouting.error *= goal->scaled ? SCALING_MARGIN : 1;
        plans[k].expected = (nsd_expectation){{low_of(scouting.goal.low), up_of(scouting.goal.high), NULL},
                                              planned ? up_of(scouting.error) : NSD_INFINITY};
    }
    return planned;
}

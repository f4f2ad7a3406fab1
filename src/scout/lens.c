#include "scout/lens.h"

#include "expr/calculus.h"
#include "expr/functions.h"
#include "expr/members.h"

/* A polynomial of a higher degree may hide a spike between samples, and what is watched may wind between
 * them. */
enum { MAX_DEGREE = 48, MAX_WATCHED_DEGREE = 16, STEEP_POLE = 6, LINEAR_DEPTH = 6 };

typedef struct {
    nsd_expr expr[NSD_MAX_WATCHED];
    nsd_warning warning[NSD_MAX_WATCHED];
    nsd_steepness steepness[NSD_MAX_WATCHED];
    int count;
    unsigned unbounded;   /* the variables at whose 0 a power of them makes more than a logarithm */
    nsd_steepness within; /* of what is being listed */
    double winding;
    bool crowded;
} watch_list;

/* A function, a root or a mild pole counts as a variable, since its argument is watched. */
static double degree_of(nsd_memo *memo, nsd_expr e)
{
    if (nsd_degree_of_node(e) > 0)
        return fmin(nsd_degree_of_node(e) * degree_of(memo, nsd_argument(e)), 2 * MAX_DEGREE);
    if (!nsd_is_constant(e) && e->function != NULL && e->function->coefficient != NULL && e->count > 1)
        return fmax(1, e->function->far_from(e) / 4); /* a high order rises like a power at first */
    if (nsd_is_constant(e) || (e->operation != NSD_SUM && e->operation != NSD_PRODUCT))
        return !nsd_is_constant(e) && e->operation != NSD_GUARD;
    const nsd_memo_entry *known = nsd_memo_find(memo, e);
    if (known != NULL)
        return known->value.number;
    double degree = 0;
    for (int k = 0; k < e->count; k++) {
        const double own = degree_of(memo, e->operands[k].node);
        const double power = nsd_ratio_double(e->operands[k].exponent);
        if (e->operation == NSD_SUM)
            degree = fmax(degree, own);
        else
            degree += power >= 1 || power < -STEEP_POLE ? fabs(power) * own : 0;
    }
    degree = fmin(fmax(1, degree), 2 * MAX_DEGREE);
    nsd_memo_add(memo, e)->value.number = (int)degree;
    return (int)degree;
}

/* The variables of which `e` is a positive power, times something free of them. */
static unsigned pure_powers(nsd_expr e)
{
    e = nsd_is_scaled(e) ? nsd_argument(e) : e;
    unsigned powers = e->operation == NSD_VARIABLE ? e->variables : 0;
    unsigned others = 0;
    for (int k = 0; e->operation == NSD_PRODUCT && k < e->count; k++) {
        const unsigned own = e->operands[k].exponent.num > 0 ? pure_powers(e->operands[k].node) : 0;
        powers |= own;
        others |= e->operands[k].node->variables & ~own;
    }
    return powers & ~others;
}

/* The variables in which `e` is not seen to be linear, down to this depth. */
static unsigned curved_in(nsd_expr e, int depth)
{
    if (e->operation == NSD_VARIABLE || nsd_is_constant(e))
        return 0;
    if (depth == 0 || (e->operation != NSD_SUM && e->operation != NSD_PRODUCT))
        return e->variables;
    unsigned curved = 0;
    unsigned seen = 0;
    for (const nsd_operand *each = e->operands; each < e->operands + e->count; each++) {
        const unsigned own = each->node->variables;
        const bool is_plain = e->operation == NSD_SUM || (each->exponent.num == 1 && each->exponent.den == 1);
        curved |= (is_plain ? curved_in(each->node, depth - 1) : own) | (seen & own);
        seen |= e->operation == NSD_PRODUCT ? own : 0;
    }
    return curved;
}

/* Of one group, the later warning covers the earlier. */
static int group_of(nsd_warning warning)
{
    return (warning >= NSD_SLOPE_HAZARD) + (warning >= NSD_EXPONENT);
}

static void watch(watch_list *list, nsd_expr e, nsd_warning warning, nsd_steepness steepness)
{
    if (nsd_is_constant(e) || (warning == NSD_ZERO_HAZARD && e->operation == NSD_EXP))
        return;
    int k = 0;
    while (k < list->count && !(list->expr[k] == e && group_of(list->warning[k]) == group_of(warning)))
        k++;
    list->crowded |= k == NSD_MAX_WATCHED;
    if (list->crowded)
        return;
    list->count += k == list->count;
    list->expr[k] = e;
    list->warning[k] = FLINT_MAX(list->warning[k], warning);
    list->steepness[k] = FLINT_MAX(list->steepness[k], FLINT_MAX(steepness, list->within));
}

static void watch_function(watch_list *list, nsd_expr e, nsd_warning as_exponent)
{
    const nsd_function *function = e->function;
    nsd_expr a = nsd_argument(e);
    nsd_expr real = nsd_variable(e->graph, 0);
    const bool is_cut = function->cut != NULL || e->operation == NSD_GUARD;
    nsd_expr hazard = NULL;
    if (is_cut)
        hazard = function->cut != NULL ? function->cut(a) : a;
    else if (function->coefficient == NULL && function->critical != NULL && function->critical(real) != NULL)
        hazard = nsd_at(function->critical(real), 0, a);
    if (hazard != NULL)
        watch(list, hazard, is_cut ? NSD_CUT_HAZARD : NSD_ZERO_HAZARD, NSD_MILD);
    if (hazard != NULL && e->operation != NSD_LOG && e->operation != NSD_GUARD)
        list->unbounded |= pure_powers(hazard);
    if (function->exponent != NULL)
        watch(list, function->exponent(a), as_exponent, NSD_MILD);
}

/* Returns false if a part is too steep. */
static bool watch_parts(watch_list *list, nsd_memo *degrees, nsd_expr whole, nsd_warning as_exponent)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, whole);
    bool tame = true;
    for (int j = 0; j < parts.count; j++) {
        nsd_expr e = parts.items[j];
        tame = tame && degree_of(degrees, e) <= MAX_DEGREE;
        if (e->function != NULL)
            watch_function(list, e, as_exponent);
        for (int k = 0; e->operation == NSD_PRODUCT && k < e->count; k++) {
            const nsd_ratio power = e->operands[k].exponent;
            list->unbounded |= power.num < 0 ? pure_powers(e->operands[k].node) : 0;
            if (power.den > 1 || power.num < 0)
                watch(list, e->operands[k].node, power.den > 1 ? NSD_CUT_HAZARD : NSD_ZERO_HAZARD,
                      power.num < -2 * power.den ? NSD_STEEP : NSD_MILD);
        }
    }
    nsd_list_clear(&parts);
    return tame;
}

/* Lists what a hazard or an exponent holds. */
static bool watch_within(watch_list *list, nsd_memo *degrees, int k)
{
    nsd_expr e = list->expr[k];
    const bool is_hazard = list->warning[k] < NSD_EXPONENT;
    const double degree = degree_of(degrees, e);
    list->within = is_hazard ? NSD_MILD : NSD_STEEP;
    /* An exponent must be followed closely enough to see where it peaks, and a hazard only to count its
     * turns. */
    if (e->contains >= nsd_bit(NSD_EXP))
        list->winding = fmax(list->winding, is_hazard ? degree + 0.7 : 3 * degree);
    return degree <= MAX_WATCHED_DEGREE && watch_parts(list, degrees, e, NSD_INNER_EXPONENT);
}

static bool list_watched(watch_list *list, const nsd_output *outputs, int count, nsd_expr phase)
{
    nsd_memo degrees;
    nsd_memo_init(&degrees);
    bool tame = true;
    for (int k = 0; k < count && tame; k++) {
        list->within = outputs[k].expr == phase ? NSD_IN_PHASE : NSD_MILD;
        tame = watch_parts(list, &degrees, outputs[k].expr, NSD_EXPONENT);
    }
    for (int k = 0; k < list->count && tame; k++)
        tame = watch_within(list, &degrees, k);
    nsd_memo_clear(&degrees);
    return tame && !list->crowded;
}

nsd_lens *nsd_lens_new(const nsd_region *region, int sloped)
{
    nsd_lens *lens = flint_calloc(1, sizeof *lens);
    watch_list list = {0};
    nsd_output outputs[NSD_MAX_WATCHED + NSD_MARKS + 3];
    int level_of[NSD_MAX_DIMENSION] = {0};
    int count = 0;
    outputs[count++] = (nsd_output){nsd_region_regular_part(region, region->free), -1, &lens->amplitude};
    outputs[count++] = (nsd_output){region->phase, -1, &lens->phase};
    lens->sloped = sloped;
    if (sloped >= 0) {
        outputs[count] = (nsd_output){nsd_derivative(region->phase, sloped), -1, &lens->slope};
        watch(&list, outputs[count++].expr, NSD_SLOPE_HAZARD, NSD_MILD);
    }
    for (int j = 0; j < region->leg_count; j++) {
        const nsd_leg *leg = &region->legs[j];
        level_of[leg->variable] = region->leg_count - j;
        outputs[count++] = (nsd_output){leg->scale, region->leg_count - j, &lens->scale[j]};
        if (leg->order == 1)
            watch(&list, leg->scale, NSD_ZERO_HAZARD, NSD_MILD);
    }
    const bool tame = list_watched(&list, outputs, count, region->phase);
    lens->winding = list.winding;
    lens->simple = ~curved_in(region->phase, LINEAR_DEPTH);
    lens->mirrored = region->leg_count == 0 && region->amplitude->kind != NSD_COMPLEX;
    for (int k = 0; k < list.count; k++) {
        nsd_expr e = list.expr[k];
        /* The points of a leg move with every other variable. */
        const bool on_legs = (e->variables & ~region->free) != 0;
        const bool may_be_power = !on_legs && list.warning[k] <= NSD_CUT_HAZARD;
        nsd_watched *watched = &lens->watched[k];
        *watched = (nsd_watched){.warning = list.warning[k],
                                 .variables = on_legs ? ~0U : e->variables,
                                 .steepness = list.steepness[k],
                                 .powers = may_be_power ? pure_powers(e) & ~list.unbounded : 0};
        lens->simple &=
            ~(watched->warning == NSD_EXPONENT && !on_legs ? curved_in(e, LINEAR_DEPTH)
                                                           : watched->variables & ~watched->powers);
        lens->watches_logarithm |= nsd_contains(e, NSD_LOG) || nsd_contains_trait(e, NSD_CUT_OFF_AXIS);
        lens->mirrored &= list.warning[k] >= NSD_EXPONENT || e->kind == NSD_REAL;
        outputs[count++] = (nsd_output){e, -1, &lens->watched[k].slot};
    }
    lens->watched_count = list.count;
    lens->tape = tame ? nsd_tape_compile(outputs, count, level_of, false) : NULL;
    if (lens->tape == NULL) {
        flint_free(lens);
        return NULL;
    }
    nsd_tape_find_real(lens->tape, region->free);
    return lens;
}

void nsd_lens_free(nsd_lens *lens)
{
    if (lens != NULL)
        nsd_tape_free(lens->tape);
    flint_free(lens);
}

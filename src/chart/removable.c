/* Poles that cancel along a line or a plane, which need not be a coordinate line of any chart. */
#include "chart/steps.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/inputs.h"
#include "expr/leading.h"

#include <stdlib.h>

enum { MAX_CANDIDATES = 40 };

/* A variable in which the divisor is linear, with a slope that is proved not to be zero; or -1. */
static int linear_variable(nsd_expr *slope, nsd_expr divisor)
{
    for (int k = 0; k < NSD_VARIABLES; k++) {
        if (!nsd_depends_on(divisor, k))
            continue;
        nsd_expr x = nsd_variable(divisor->graph, k);
        *slope = nsd_derivative(divisor, k);
        if (nsd_is_constant(*slope) && abs(nsd_constant_sign(*slope)) == 1 &&
            !nsd_depends_on(nsd_sub(divisor, nsd_mul(*slope, x)), k))
            return k;
    }
    return -1;
}

/* The divisor becomes the spare variable for a while: lemma "false poles" in docs/proofs.md. */
static nsd_expr cancel_along(nsd_expr e, nsd_expr divisor, int spare)
{
    nsd_expr slope = NULL;
    const int k = linear_variable(&slope, divisor);
    if (k < 0 || !nsd_is_surely_real(divisor))
        return e;
    nsd_expr zero = nsd_integer(e->graph, 0);
    nsd_expr rest = nsd_sub(divisor, nsd_mul(slope, nsd_variable(e->graph, k)));
    nsd_expr along = nsd_at(e, k, nsd_div(nsd_sub(nsd_variable(e->graph, spare), rest), slope));
    if (!nsd_is_undefined(nsd_at(along, spare, zero)))
        return e;
    along = nsd_cancel_false_poles(along, spare);
    return nsd_is_undefined(nsd_at(along, spare, zero)) ? e : nsd_at(along, spare, divisor);
}

typedef struct {
    nsd_expr e, divisor;
    int spare;
} candidate;

static long cancels_with_values(void *data)
{
    const candidate *c = data;
    nsd_expr exact = nsd_with_values(c->e);
    return cancel_along(exact, nsd_with_values(c->divisor), c->spare) != exact;
}

static bool has_constant_slope(nsd_expr e)
{
    bool found = false;
    for (int k = 0; k < NSD_VARIABLES && !found; k++)
        found = nsd_depends_on(e, k) && nsd_is_constant(nsd_derivative(e, k));
    return found;
}

/* Inputs do not multiply out as rationals do, so they can hide that a pole is false. */
static nsd_expr try_divisor(nsd_expr e, nsd_expr divisor, int spare)
{
    if (divisor->kind != NSD_REAL || divisor == nsd_variable(e->graph, NSD_DISTANCE))
        return e;
    nsd_expr cancelled = cancel_along(e, divisor, spare);
    if (cancelled == e && e->inputs != 0 && has_constant_slope(divisor) &&
        nsd_ask(e->graph, cancels_with_values, &(candidate){e, divisor, spare}, sizeof(candidate)) != 0)
        nsd_need_values(e);
    return cancelled;
}

static nsd_expr without_false_poles(nsd_expr e, int spare)
{
    nsd_list critical = {0};
    nsd_list parts = {0};
    nsd_list_critical(&critical, e);
    for (int k = 0; k < critical.count && parts.count < MAX_CANDIDATES; k++)
        nsd_list_parts(&parts, critical.items[k]);
    for (int k = 0; k < parts.count && k < MAX_CANDIDATES; k++)
        e = try_divisor(e, parts.items[k], spare);
    nsd_list_clear(&critical);
    nsd_list_clear(&parts);
    return e;
}

nsd_integrand nsd_integrand_without_false_poles(const nsd_integrand *integrand)
{
    const int dimension = integrand->domain->dimension;
    nsd_integrand result = *integrand;
    /* On a line every zero is an end of a chart, and so it is on a sheet that is one. */
    if (dimension > 1 && dimension < NSD_MAX_DIMENSION && !nsd_integrand_is_charted(integrand)) {
        result.amplitude = without_false_poles(result.amplitude, dimension);
        result.phase = without_false_poles(result.phase, dimension);
    }
    return result;
}

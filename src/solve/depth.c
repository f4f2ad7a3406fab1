/* Special functions take minutes at hundreds of digits. So deep a search is kept for integrands whose numbers
   could make the integral that small. */
#include "solve/depth.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/inputs.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_DIGITS = 120 };

typedef struct {
    double greatest; /* of the numerators, denominators, constants and their inverses */
    double order;    /* the greatest parameter or power */
    bool has_special, has_gaussian;
    bool has_length; /* an end other than 0, or an argument or a divisor that is no multiple of x */
} features;

static void note_fraction(features *found, const fmpq *q)
{
    found->greatest =
        fmax(found->greatest, fmax(fabs(fmpz_get_d(fmpq_numref(q))), fmpz_get_d(fmpq_denref(q))));
}

static bool is_multiple_of_x(nsd_expr e)
{
    return nsd_is_constant(nsd_div(e, nsd_variable(e->graph, 0)));
}

static void note_function(features *found, nsd_expr e)
{
    found->has_special |= e->count > 1;
    nsd_expr a = nsd_expand(nsd_argument(e));
    nsd_expr start = nsd_at(a, 0, nsd_integer(e->graph, 0));
    const bool only_lags = e->operation == NSD_EXP && start->kind == NSD_IMAGINARY;
    found->has_length |= !is_multiple_of_x(only_lags ? nsd_expand(nsd_sub(a, start)) : a);
    for (int k = 1; k < e->count; k++)
        found->order = fmax(found->order, nsd_constant_double(nsd_abs(e->operands[k].node)));
    for (int k = 0; k < NSD_VARIABLES && e->operation == NSD_EXP; k++)
        found->has_gaussian |= !nsd_is_constant(nsd_derivative(a, k));
}

static void note_part(features *found, nsd_expr part)
{
    note_fraction(found, &part->value);
    for (int k = 0; k < part->count; k++) {
        const nsd_ratio power = part->operands[k].exponent;
        note_fraction(found, &part->operands[k].coefficient);
        found->greatest = fmax(found->greatest, (double)FLINT_MAX(llabs(power.num), power.den));
        found->order = fmax(found->order, (double)llabs(power.num));
    }
    if (nsd_is_constant(part)) {
        const double size = nsd_is_zero(part) ? 1 : nsd_constant_double(nsd_abs(part));
        found->greatest = size > 0 ? fmax(found->greatest, fmax(size, 1 / size)) : INFINITY;
    } else if (part->function != NULL) {
        note_function(found, part);
    }
}

static void note_parts(features *found, nsd_expr e)
{
    nsd_list parts = {0};
    if (e != NULL)
        nsd_list_parts(&parts, nsd_with_values(e));
    for (int k = 0; k < parts.count; k++)
        note_part(found, parts.items[k]);
    nsd_list_clear(&parts);
}

static features features_of(const nsd_integrand *integrand)
{
    features found = {.greatest = 1};
    nsd_expr whole = nsd_with_values(nsd_integrand_in_full(integrand));
    nsd_list factors = {0};
    nsd_list_factors(&factors, nsd_is_scaled(whole) ? nsd_argument(whole) : whole);
    /* A constant factor scales the parts with their sum. */
    for (int k = 0; k < factors.count; k++)
        if (!nsd_is_constant(factors.items[k]))
            note_parts(&found, factors.items[k]);
    nsd_list_clear(&factors);
    nsd_list critical = {0};
    nsd_list_critical(&critical, whole);
    for (int k = 0; k < critical.count; k++)
        found.has_length |= !is_multiple_of_x(critical.items[k]);
    nsd_list_clear(&critical);
    const nsd_domain *domain = integrand->domain;
    found.has_length |= domain->shape != NSD_INTERVAL;
    for (int k = 0; k < domain->count; k++) {
        note_parts(&found, domain->numbers[k]);
        found.has_length |= domain->numbers[k] != NULL && !nsd_is_zero(domain->numbers[k]);
    }
    note_parts(&found, domain->radius);
    return found;
}

/* With numbers up to m, a wave beside a pole leaves about exp(-m^2), and one under a Gaussian exp(-m^3/4).
   With no length for a wave to be short against, only powers of m remain. */
bool nsd_search_is_in_vain(const nsd_integrand *integrand, double digits)
{
    if (digits < LEAST_DIGITS || nsd_contains(integrand->amplitude, NSD_CALLER))
        return false;
    const features found = features_of(integrand);
    const double m = found.greatest;
    const double reach = found.has_length ? m * m * (found.has_gaussian ? fmax(1, m / 4) : 1)
                                          : 4 * (found.order + 1) * log10(2 * m);
    return found.has_special && digits > reach;
}

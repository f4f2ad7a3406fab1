#include "strategy/centres.h"

#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/constant.h"

enum { MAX_CANDIDATES = 40, MOST_POINTS = 64 };

/* Gauss and Jordan's elimination. A definite matrix has pivots of one sign. */
static bool solve_definite(nsd_expr rows[NSD_MAX_DIMENSION][NSD_MAX_DIMENSION + 1], int n)
{
    const int sign = nsd_constant_sign(rows[0][0]);
    for (int k = 0; k < n; k++) {
        if ((sign != 1 && sign != -1) || nsd_constant_sign(rows[k][k]) != sign)
            return false;
        for (int j = 0; j < n; j++) {
            nsd_expr factor = nsd_div(rows[j][k], rows[k][k]);
            for (int column = k; column <= n && j != k; column++)
                rows[j][column] = nsd_expand(nsd_sub(rows[j][column], nsd_mul(factor, rows[k][column])));
        }
    }
    return true;
}

/* True if `e` is a quadratic in all of the offsets, with a definite Hessian. Sets its extremum. */
static bool find_middle(nsd_expr offset[NSD_MAX_DIMENSION], nsd_expr e, int dimension)
{
    if (e->operation != NSD_SUM || (e->variables & (nsd_bit(dimension) - 1)) == 0)
        return false;
    e = nsd_without_distance(e, dimension);
    nsd_expr origin[NSD_VARIABLES] = {NULL};
    for (int k = 0; k < dimension; k++)
        origin[k] = nsd_integer(e->graph, 0);
    nsd_expr rows[NSD_MAX_DIMENSION][NSD_MAX_DIMENSION + 1] = {{NULL}};
    for (int j = 0; j < dimension; j++) {
        nsd_expr slope = nsd_derivative(e, j);
        for (int k = 0; k < dimension; k++) {
            rows[j][k] = nsd_derivative(slope, k);
            if (!nsd_is_constant(rows[j][k]) || rows[j][k]->kind != NSD_REAL)
                return false;
        }
        rows[j][dimension] = nsd_neg(nsd_substitute(slope, origin));
    }
    bool found = solve_definite(rows, dimension);
    for (int k = 0; k < dimension && found; k++) {
        offset[k] = nsd_expand(nsd_div(rows[k][dimension], rows[k][k]));
        found = offset[k]->kind == NSD_REAL && nsd_constant_is_finite(offset[k]);
    }
    return found;
}

static bool may_move(const nsd_integrand *integrand)
{
    const nsd_domain *domain = integrand->domain;
    return domain->dimension > 1 && domain->shape != NSD_STAR && domain->shape != NSD_ORTHANT &&
           !nsd_contains(integrand->amplitude, NSD_CALLER) && !nsd_integrand_is_charted(integrand) &&
           !nsd_integrand_is_curved(integrand);
}

bool nsd_find_middle_among(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_list *critical,
                           const nsd_integrand *integrand, bool (*suits)(const nsd_integrand *moved))
{
    nsd_list parts = {0};
    for (int k = 0; k < critical->count && parts.count < MAX_CANDIDATES; k++)
        nsd_list_parts(&parts, critical->items[k]);
    bool found = false;
    for (int k = 0; k < parts.count && k < MAX_CANDIDATES && !found; k++) {
        nsd_domain domain;
        if (!find_middle(offset, parts.items[k], integrand->domain->dimension))
            continue;
        const nsd_integrand moved = nsd_integrand_moved(integrand, &domain, offset);
        found = suits(&moved);
    }
    nsd_list_clear(&parts);
    return found;
}

/* Sets the offset of a point about which the integrand would be centred. */
static bool find_point(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_integrand *integrand)
{
    nsd_list critical = {0};
    nsd_list_critical(&critical, integrand->phase);
    nsd_list_critical(&critical, integrand->amplitude);
    const bool found = nsd_find_middle_among(offset, &critical, integrand, nsd_integrand_is_centred);
    nsd_list_clear(&critical);
    return found;
}

bool nsd_find_singular_point(nsd_expr offset[NSD_MAX_DIMENSION], const nsd_integrand *integrand)
{
    return may_move(integrand) && !nsd_integrand_is_centred(integrand) && find_point(offset, integrand);
}

/* Terms, each with a label for its singular point: NULL for none, and else a linear form in its offsets. */
typedef struct {
    nsd_expr terms[MOST_POINTS], labels[MOST_POINTS];
    int count;
} grouping;

static nsd_expr label_of(const nsd_integrand *integrand, nsd_expr e)
{
    nsd_integrand term = *integrand;
    term.amplitude = e;
    term.phase = nsd_integer(e->graph, 0);
    nsd_expr offset[NSD_MAX_DIMENSION];
    nsd_expr label = term.phase;
    if (nsd_integrand_is_centred(&term))
        return label;
    if (!find_point(offset, &term))
        return NULL;
    for (int k = 0; k < integrand->domain->dimension; k++)
        label = nsd_add(label, nsd_mul(offset[k], nsd_variable(e->graph, k)));
    return label;
}

/* A term without a point joins any other. */
static void add_term(grouping *sum, nsd_expr term, nsd_expr label)
{
    int k = 0;
    while (k < sum->count && label != NULL && sum->labels[k] != NULL && sum->labels[k] != label)
        k++;
    k = FLINT_MIN(k, MOST_POINTS - 1);
    const bool is_new = k == sum->count;
    sum->terms[k] = is_new ? term : nsd_add(sum->terms[k], term);
    sum->labels[k] = is_new || sum->labels[k] == NULL ? label : sum->labels[k];
    sum->count += is_new;
}

/* Adds factor * e. Of a product, one sum at most is multiplied out. */
static void group_terms(grouping *out, const nsd_integrand *integrand, nsd_expr factor, nsd_expr e, int depth)
{
    nsd_list items = {0};
    (e->operation == NSD_SUM ? nsd_list_terms : nsd_list_factors)(&items, e);
    bool done = false;
    for (int k = 0; k < items.count && depth > 0 && !done; k++) {
        nsd_expr item = items.items[k];
        if (e->operation == NSD_SUM && items.count > 1) {
            group_terms(out, integrand, factor, item, depth - 1);
            done = k + 1 == items.count;
        } else if (nsd_is_scaled(e)) {
            group_terms(out, integrand, nsd_mul(factor, nsd_div(e, nsd_argument(e))), nsd_argument(e), depth);
            done = true;
        } else if (item->operation == NSD_SUM && label_of(integrand, item) != NULL) {
            group_terms(out, integrand, nsd_mul(factor, nsd_div(e, item)), item, depth - 1);
            done = true;
        }
    }
    if (!done)
        add_term(out, nsd_mul(factor, e), label_of(integrand, e));
    nsd_list_clear(&items);
}

static bool has_two_candidates(nsd_expr amplitude, int dimension)
{
    nsd_list critical = {0};
    nsd_list_critical(&critical, amplitude);
    bool off_centre = false;
    for (int k = 0; k < critical.count; k++)
        off_centre |= (~critical.items[k]->variables & (nsd_bit(dimension) - 1)) == 0;
    const bool several = critical.count > 1;
    nsd_list_clear(&critical);
    return several && off_centre;
}

void nsd_part_by_centres(nsd_integrands *out, const nsd_integrand *integrand)
{
    enum { DEEPEST = 6 };
    grouping groups = {.count = 0};
    nsd_expr amplitude = integrand->amplitude;
    if (may_move(integrand) && has_two_candidates(amplitude, integrand->domain->dimension))
        group_terms(&groups, integrand, nsd_integer(amplitude->graph, 1), amplitude, DEEPEST);
    nsd_integrand part = *integrand;
    for (int k = 0; k < FLINT_MAX(1, groups.count); k++) {
        part.amplitude = groups.count > 1 ? groups.terms[k] : amplitude;
        nsd_integrands_push(out, &part);
    }
}

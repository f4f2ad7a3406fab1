#include "domain/domain.h"

#include "domain/linear.h"
#include "domain/outline.h"

static nsd_status validate_interval(nsd_domain *interval, nsd_message *message)
{
    nsd_expr *ends = interval->numbers;
    if (ends[0] == NULL || ends[1] == NULL)
        return NSD_OK;
    const int sign = nsd_constant_sign(nsd_sub(ends[1], ends[0]));
    if (sign != 1 && sign != -1)
        return nsd_fail(message, NSD_INVALID, "the ends of the interval %s",
                        sign == 0 ? "are equal" : "cannot be told apart");
    if (sign == -1) {
        nsd_expr first = ends[0];
        ends[0] = ends[1];
        ends[1] = first;
        interval->orientation = -interval->orientation;
    }
    return NSD_OK;
}

static nsd_status validate_box(const nsd_domain *box, nsd_message *message)
{
    for (int k = 0; k < box->count; k += 2) {
        const nsd_expr *ends = box->numbers + k;
        if (ends[0] != NULL && ends[1] != NULL && !nsd_is_positive(nsd_sub(ends[1], ends[0])))
            return nsd_fail(
                message, NSD_INVALID,
                "the lower bound of coordinate %d must be less than its upper bound; the order is "
                "box(x0,x1,y0,y1,...)",
                k / 2 + 1);
    }
    return NSD_OK;
}

static nsd_status validate_ellipsoid(const nsd_domain *ellipsoid, nsd_message *message)
{
    for (int k = ellipsoid->dimension; k < ellipsoid->count; k++)
        if (!nsd_is_positive(ellipsoid->numbers[k]))
            return nsd_fail(message, NSD_INVALID, "a radius or semi-axis must be real and positive");
    return NSD_OK;
}

static nsd_status validate_simplex(nsd_domain *simplex, nsd_message *message)
{
    const int n = simplex->dimension;
    nsd_vector vertices[NSD_MAX_DIMENSION + 1] = {{{NULL}}};
    for (int k = 0; k < n * (n + 1); k++)
        vertices[k / n].at[k % n] = simplex->numbers[k];
    if (nsd_simplex_size(vertices, n) == NULL)
        return nsd_fail(message, NSD_INVALID,
                        "the simplex is flat: its volume is zero, or cannot be told from zero");
    if (n > 1)
        return NSD_OK;
    /* Unlike an interval, a simplex has no direction. */
    const nsd_status status = validate_interval(simplex, message);
    simplex->shape = NSD_INTERVAL;
    simplex->orientation = 1;
    return status;
}

static bool is_at_most(nsd_expr a, nsd_expr b)
{
    return nsd_sign_is_not_negative(nsd_constant_sign(nsd_sub(b, a)));
}

static nsd_status validate_star(const nsd_domain *star, nsd_message *message)
{
    if (star->radius != NULL && nsd_is_constant(star->radius) && !nsd_is_positive(star->radius))
        return nsd_fail(message, NSD_INVALID, "the radius of a star must be real and positive");
    nsd_graph *graph = star->numbers[0]->graph;
    nsd_expr pi = nsd_pi(graph);
    for (int angle = 1; angle < star->dimension; angle++) {
        nsd_expr low = star->numbers[2 * angle - 2];
        nsd_expr high = star->numbers[2 * angle - 1];
        const bool is_last = angle + 1 == star->dimension;
        const char *fault = NULL;
        if (!nsd_is_positive(nsd_sub(high, low)))
            fault = "is empty: its lower bound must be less than its upper bound";
        else if (is_last && !is_at_most(nsd_sub(high, low), nsd_add(pi, pi)))
            fault = "must be at most 2*pi long; angles are in radians";
        else if (!is_last && !(is_at_most(nsd_integer(graph, 0), low) && is_at_most(high, pi)))
            fault = "must lie between 0 and pi; angles are in radians";
        if (fault != NULL)
            return nsd_fail(message, NSD_INVALID, "the range of the angle phi%d %s", angle, fault);
    }
    return NSD_OK;
}

nsd_status nsd_domain_validate(nsd_domain *domain, nsd_message *message)
{
    switch (domain->shape) {
    case NSD_INTERVAL:
        return validate_interval(domain, message);
    case NSD_BOX:
        return validate_box(domain, message);
    case NSD_POLYGON:
        return nsd_polygon_validate(domain, message);
    case NSD_ELLIPSOID:
        return validate_ellipsoid(domain, message);
    case NSD_SIMPLEX:
        return validate_simplex(domain, message);
    case NSD_STAR:
        return validate_star(domain, message);
    default:
        return NSD_OK;
    }
}

bool nsd_domain_is_bounded(const nsd_domain *domain)
{
    if (domain->shape == NSD_SPACE || domain->shape == NSD_ORTHANT || domain->open[0] || domain->open[1])
        return false;
    for (int k = 0; k < domain->count; k++)
        if (domain->numbers[k] == NULL)
            return false;
    return domain->shape != NSD_STAR || domain->radius != NULL;
}

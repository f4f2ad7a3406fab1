/* Spherical coordinates: lemma "star" in docs/proofs-charts.md. */
#include "domain/mapping.h"

void nsd_direction(nsd_expr *unit, const nsd_expr *angle, int dimension)
{
    nsd_expr sines = nsd_integer(angle[0]->graph, 1);
    for (int k = 0; k + 1 < dimension; k++) {
        unit[k] = nsd_mul(sines, nsd_cos(angle[k]));
        sines = nsd_mul(sines, nsd_sin(angle[k]));
    }
    unit[dimension - 1] = sines;
}

void nsd_set_spherical(nsd_patch *patch, const nsd_mapping *mapping, nsd_expr radius)
{
    const int n = mapping->dimension;
    nsd_expr angles[NSD_MAX_DIMENSION] = {nsd_variable(mapping->graph, 1)};
    patch->distance = nsd_mul(nsd_variable(mapping->graph, 0), radius);
    patch->jacobian = nsd_mul(nsd_monomial(mapping, 0, n - 1), nsd_power(radius, nsd_whole(n)));
    for (int k = 1; k + 1 < n; k++) {
        angles[k] = nsd_variable(mapping->graph, k + 1);
        patch->jacobian = nsd_mul(patch->jacobian, nsd_power(nsd_sin(angles[k - 1]), nsd_whole(n - 1 - k)));
    }
    nsd_direction(patch->offset, angles, n);
    for (int k = 0; k < n; k++)
        patch->offset[k] = nsd_mul(patch->distance, patch->offset[k]);
    patch->is_fan = true;
}

void nsd_map_star(nsd_mapping *mapping)
{
    const nsd_domain *star = mapping->domain;
    nsd_patch patch = nsd_unit_patch(mapping);
    for (int k = 1; k < star->dimension; k++) {
        patch.lower[k] = star->numbers[2 * k - 2];
        patch.upper[k] = star->numbers[2 * k - 1];
    }
    if (star->radius == NULL)
        patch.upper[0] = NULL;
    else if (!nsd_is_constant(star->radius))
        patch.positive = star->radius;
    nsd_set_spherical(&patch, mapping, star->radius != NULL ? star->radius : mapping->one);
    nsd_mapping_add(mapping, &patch);
}

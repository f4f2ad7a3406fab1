/* What the maps of the shapes share. Their lemmas are in docs/proofs-charts.md. */
#ifndef NSD_DOMAIN_MAPPING_H
#define NSD_DOMAIN_MAPPING_H

#include "domain/domain.h"
#include "domain/linear.h"

typedef struct {
    const nsd_domain *domain;
    const nsd_atlas_request *request;
    nsd_graph *graph;
    int dimension;
    nsd_expr zero, one;
    nsd_atlas *atlas;
    int capacity;
    const char *failure; /* NULL, or why there is no atlas */
} nsd_mapping;

/* A patch on the unit box, with its maps still to be set. */
nsd_patch nsd_unit_patch(const nsd_mapping *mapping);
void nsd_mapping_add(nsd_mapping *mapping, const nsd_patch *patch);

/* False, with the failure set, unless so many more patches can be added. */
bool nsd_mapping_has_room(nsd_mapping *mapping, int patches);

/* Accounts for a piece of the domain with this signed size, whose sign is `sign`. */
void nsd_mapping_weigh(nsd_mapping *mapping, nsd_expr size, int sign);

/* variable^exponent. */
nsd_expr nsd_monomial(const nsd_mapping *mapping, int variable, int exponent);

/* Also intervals, space and orthants. */
void nsd_map_box(nsd_mapping *mapping);
void nsd_map_simplex(nsd_mapping *mapping);
void nsd_map_polygon(nsd_mapping *mapping);
void nsd_map_ellipsoid(nsd_mapping *mapping);
void nsd_map_star(nsd_mapping *mapping);
void nsd_map_slices(nsd_mapping *mapping); /* of a polygon, a triangle or a box */
void nsd_map_contour(nsd_mapping *mapping);

/* Sets the maps of spherical coordinates out to `radius`; variable k is the angle phi_k. */
void nsd_set_spherical(nsd_patch *patch, const nsd_mapping *mapping, nsd_expr radius);

/* Maps a simplex, given by its vertices' offsets and n! times its volume, in the requested style. */
void nsd_map_one_simplex(nsd_mapping *mapping, const nsd_vector *vertices, nsd_expr size);

/* Maps the triangle of the centre and an edge, given twice its signed area. */
void nsd_map_edge_fan(nsd_mapping *mapping, const nsd_vector *from, const nsd_vector *to, nsd_expr size);

#endif

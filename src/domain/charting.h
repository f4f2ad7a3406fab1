/* What the charts of the shapes share. Their lemmas are in docs/proofs-charts.md. */
#ifndef NSD_DOMAIN_CHARTING_H
#define NSD_DOMAIN_CHARTING_H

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
    arb_t net_size, gross_size; /* the sums of the weights, and of their absolute values */
    const char *failure;        /* NULL, or why there is no atlas */
} nsd_charting;

/* A patch on the unit box, with its maps still to be set. */
nsd_patch nsd_unit_patch(const nsd_charting *charting);
void nsd_charting_add(nsd_charting *charting, const nsd_patch *patch);

/* False, with the failure set, unless so many more patches can be added. */
bool nsd_charting_has_room(nsd_charting *charting, int patches);

/* Accounts for a piece of the domain with this signed size, whose sign is `sign`. */
void nsd_charting_weigh(nsd_charting *charting, nsd_expr size, int sign);

/* variable^exponent. */
nsd_expr nsd_monomial(const nsd_charting *charting, int variable, int exponent);

/* Also intervals, space and orthants. */
void nsd_chart_box(nsd_charting *charting);
void nsd_chart_simplex(nsd_charting *charting);
void nsd_chart_polygon(nsd_charting *charting);
void nsd_chart_ellipsoid(nsd_charting *charting);
void nsd_chart_star(nsd_charting *charting);

/* Sets the maps of spherical coordinates out to `radius`; variable k is the angle phi_k. */
void nsd_set_spherical(nsd_patch *patch, const nsd_charting *charting, nsd_expr radius);

/* Charts a simplex, given by its vertices' offsets and n! times its volume, in the requested style. */
void nsd_chart_one_simplex(nsd_charting *charting, const nsd_vector *vertices, nsd_expr size);

/* Charts the triangle of the centre and an edge, given twice its signed area. */
void nsd_chart_edge_fan(nsd_charting *charting, const nsd_vector *from, const nsd_vector *to, nsd_expr size);

#endif

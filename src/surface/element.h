/* Curves and surfaces as they were given: each is a map from its parameters into the plane or into space. */
#ifndef NSD_SURFACE_ELEMENT_H
#define NSD_SURFACE_ELEMENT_H

#include "domain/domain.h"
#include "domain/linear.h"

typedef struct {
    int dimension, space;        /* 1 or 2; and 2 or 3 */
    bool triangular;             /* u and v are not negative, and u + v is at most 1 */
    nsd_expr lower[2], upper[2]; /* of the parameters */
    nsd_vector point;            /* in variables 0 and 1 for u and v */
    nsd_expr radius;             /* NULL, or that of a circle or a sphere about `middle` */
    nsd_vector middle;

    /* Set by nsd_element_validate. */
    nsd_vector tangents[2];
    bool flat; /* the map is affine */
} nsd_element;

typedef struct {
    int count; /* 0 on a flat domain, and 2 for a pair */
    nsd_element elements[2];
    nsd_expr at[2]; /* NULL, or parameters whose point is the centre */
} nsd_surface;

/* These take the coordinates of one point after another. A simplex is a segment or a triangle. */
nsd_element nsd_simplex_element(const nsd_expr *corners, int dimension, int space);
nsd_element nsd_round_element(const nsd_expr *middle, nsd_expr radius, int space);

/* With 3, 4 or 6 nodes in space, in the order and with the parameters that Gmsh gives them. */
nsd_element nsd_mesh_element(const nsd_expr *nodes, int count);

/* Refuses an element that has no length or area, or that is not real or not smooth. */
nsd_status nsd_element_validate(nsd_element *element, nsd_message *message);

/* Any vector in variables 0 and 1, with these in their place. */
nsd_vector nsd_element_at(const nsd_element *element, const nsd_vector *vector, const nsd_expr *parameters);

/* The corners of the parameters' range, anticlockwise. Returns their number. */
int nsd_element_corners(nsd_expr corners[4][2], const nsd_element *element);

static inline bool nsd_has_normal(const nsd_element *element)
{
    return element->space == element->dimension + 1;
}

/* As long as the measure is dense. A curve in space gives its tangent, for that length alone. */
nsd_vector nsd_element_normal(const nsd_element *element);

#endif

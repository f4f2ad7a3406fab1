/* Shapes, and their maps from boxes of parameters. */
#ifndef NSD_DOMAIN_DOMAIN_H
#define NSD_DOMAIN_DOMAIN_H

#include "expr/walk.h"
#include "base/message.h"

#define NSD_MAX_VERTICES 10000

typedef enum {
    NSD_INTERVAL,
    NSD_BOX,
    NSD_POLYGON,
    NSD_ELLIPSOID, /* disc, ellipse or ball: the middle, then one semi-axis per coordinate */
    NSD_SIMPLEX,
    NSD_STAR, /* the ends of each angle's range; `radius` is NULL for a cone */
    NSD_SPACE,
    NSD_ORTHANT,
    NSD_CONTOUR, /* complex points, but for the direction of a ray at an open end */
    NSD_SURFACE  /* only the space and the centre of something in surface/; it has no atlas */
} nsd_shape;

typedef struct {
    nsd_shape shape;
    int dimension;
    int count;
    nsd_expr
        *numbers;    /* constants, real but for a contour; NULL is an infinite end of an interval or a box */
    nsd_expr radius; /* of a star; variable k is the angle phi_k, from k = 1 */
    int orientation; /* -1 for an interval that was given from right to left, else 1 */
    bool open[2];    /* a contour comes from infinity, or goes there */
    nsd_expr centre[NSD_MAX_DIMENSION];
} nsd_domain;

/* Proves that the shape is sound; the centre is not looked at. Puts the ends of an interval in
   order, and a polygon's vertices anticlockwise and without repeats. */
nsd_status nsd_domain_validate(nsd_domain *domain, nsd_message *message);

/* A map from a box of parameters, which are variables 0 to dimension - 1. The integral over the
   domain is the sum over its patches of the integral of (integrand * jacobian) over the box. */
typedef struct {
    nsd_expr lower[NSD_MAX_DIMENSION];  /* finite constants */
    nsd_expr upper[NSD_MAX_DIMENSION];  /* greater constants, or NULL for infinity */
    nsd_expr offset[NSD_MAX_DIMENSION]; /* x - centre */
    nsd_expr distance;                  /* r, in a form that does not cancel */
    nsd_expr jacobian;                  /* signed, with the domain's orientation */
    nsd_expr positive;                  /* NULL, or what must be positive inside the box */
    nsd_expr along_wave;                /* NULL, or wave_vector . offset in a form that does not cancel */
    nsd_expr level;                     /* the same, for slices */
    bool is_fan;                        /* variable 0 is a factor of every offset */
} nsd_patch;

typedef enum {
    NSD_SIGNED_FANS, /* about the centre; the patches may reach outside the domain */
    NSD_INNER_FANS,  /* inside the domain, about the centre or about a point near it */
    NSD_OWN_AXES,    /* inside the domain, with no regard for the centre */
    NSD_SLICES       /* in the plane, along the lines on which wave_vector . offset is constant */
} nsd_atlas_style;

typedef struct {
    nsd_atlas_style style;
    unsigned coordinates_used; /* bit k: the integrand mentions coordinate k, other than through r */
    bool phase_is_radial;
    const nsd_expr *wave_vector; /* the gradient of a linear phase, or the direction across slices, or NULL */
    nsd_expr phase;              /* in the offsets and r, for the choice of an apex; may be NULL */
} nsd_atlas_request;

typedef struct {
    int count;
    nsd_patch *patches;
    bool reaches_outside; /* false only if every patch is known to lie in the domain */
    nsd_list sizes;       /* signed, of pieces that add up to the domain; empty if it has just one */
} nsd_atlas;

/* The domain must have been validated. On failure the atlas is empty. */
nsd_status nsd_atlas_build(nsd_atlas *atlas, const nsd_domain *domain, const nsd_atlas_request *request,
                           nsd_message *message);
void nsd_atlas_clear(nsd_atlas *atlas);

/* Roughly, the sum of the patches' sizes over the domain's size. */
double nsd_atlas_cancellation(const nsd_atlas *atlas);

bool nsd_domain_is_bounded(const nsd_domain *domain);

/* The unit vector with the n-spherical angles angle[0] ... angle[dimension - 2]; dimension >= 2. */
void nsd_direction(nsd_expr *unit, const nsd_expr *angle, int dimension);

#endif

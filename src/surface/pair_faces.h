/* The product of two elements' parameters is a polytope. These are its faces, and the points on them at which
   the elements are nearest: docs/proofs-pairs.md. */
#ifndef NSD_SURFACE_PAIR_FACES_H
#define NSD_SURFACE_PAIR_FACES_H

#include "surface/element.h"

/* Each element has four sides, or leaves some unused. A face is the set of the sides that hold it, as bits.
 */
enum {
    NSD_PAIR_SIDES = 8,
    NSD_PAIR_FACES = 1 << NSD_PAIR_SIDES,
    NSD_PAIR_CORNERS = 16,
    NSD_PAIR_DIMENSION = 4
};

typedef struct {
    nsd_expr at[2][2];          /* each element's parameters, scaled to run from 0 to 1 */
    nsd_vector offset;          /* x - xc */
    nsd_expr square;            /* of that */
    unsigned on;                /* the sides that are proved to hold it */
    unsigned beyond;            /* those that it is not proved to be on or within */
    unsigned normal_to;         /* a face along which the offset's length is stationary here */
    double distance, overshoot; /* for choices: r, and how far it is beyond any side */
} nsd_pair_point;

typedef struct {
    int dimension;                                         /* -1 if there is no such face */
    const nsd_pair_point *corners[NSD_PAIR_DIMENSION + 1]; /* one, and then its neighbours in the face */
    int rank;                                              /* of the offset on the face, or less */
    const nsd_pair_point *foot, *nearest;
    nsd_pair_point own_foot;
} nsd_pair_face;

typedef struct {
    const nsd_element *elements;
    nsd_graph *graph;
    int space, corner_count;
    bool flat;     /* both elements are */
    bool doubtful; /* some face may have a higher rank than was proved */
    nsd_pair_point corners[NSD_PAIR_CORNERS];
    nsd_pair_face faces[NSD_PAIR_FACES];
} nsd_pair_polytope;

/* The offsets are less `shift`, unless that is NULL. Free the result with flint_free. */
nsd_pair_polytope *nsd_pair_polytope_new(const nsd_element *elements, const nsd_vector *shift);

/* True if the side cuts a facet from the face. */
bool nsd_pair_has_facet(const nsd_pair_polytope *polytope, unsigned face, int side);

/* 0 on the side, and 1 at the corners next to it. */
nsd_expr nsd_pair_depth(const nsd_pair_polytope *polytope, const nsd_pair_point *point, int side);

/* An element's own parameters, from those that run from 0 to 1. */
void nsd_pair_parameters(nsd_expr out[2], const nsd_element *element, const nsd_expr unit[2]);

/* The point of one element. */
nsd_vector nsd_pair_position(const nsd_element *element, const nsd_expr unit[2]);

/* The sign of a constant, with more effort for a zero. */
int nsd_pair_sign(nsd_expr constant);

/* The constant, or 0 if it is proved to be that. */
nsd_expr nsd_pair_tidy(nsd_expr constant);

/* ---- For flat elements ---- */

/* A point of the face's affine hull where r is least, and one of the face itself. */
const nsd_pair_point *nsd_pair_foot(nsd_pair_polytope *polytope, unsigned face);
const nsd_pair_point *nsd_pair_nearest(nsd_pair_polytope *polytope, unsigned face);

int nsd_pair_rank(nsd_pair_polytope *polytope, unsigned face);

/* Roughly, the most by which the offset changes along an edge of the face. */
double nsd_pair_width(const nsd_pair_polytope *polytope, unsigned face);

/* A true answer is proved. */
bool nsd_pair_same_offset(const nsd_pair_point *a, const nsd_pair_point *b, int space);

#endif

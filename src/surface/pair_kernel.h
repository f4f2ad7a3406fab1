/* What the integrand of a pair allows, and what suits it. */
#ifndef NSD_SURFACE_PAIR_KERNEL_H
#define NSD_SURFACE_PAIR_KERNEL_H

#include "surface/pair_faces.h"
#include "surface/sheet.h"

enum { NSD_NO_DEGREE = -1, NSD_MOST_EXPONENTS = 4 };

typedef struct {
    const nsd_sheet_request *request;
    const nsd_pair_polytope *polytope;
    nsd_vector normals[2]; /* of flat elements, of the length 1 */
    nsd_expr density;      /* of their measure, in parameters from 0 to 1 */
    bool may_cancel;       /* a sum over placements might hide that the integral diverges */

    /* These only guide choices, and nsd_pair_may_cancel. */
    int degree;                             /* as nsd_pair_degree gives it for any points, at most */
    bool is_tame;                           /* it is singular nowhere but at r = 0, off the elements too */
    double order;                           /* the power of r that it has there */
    nsd_expr exponents[NSD_MOST_EXPONENTS]; /* i omega g, and the arguments of exponentials and the like */
    int exponent_count;
} nsd_pair_kernel;

nsd_pair_kernel nsd_pair_kernel_of(const nsd_sheet_request *request, const nsd_pair_polytope *polytope);

/* False only if a sum over points with one offset is proved to hide no divergence. */
bool nsd_pair_may_cancel(const nsd_pair_kernel *kernel, nsd_pair_polytope *polytope);

/* The offset times a flat element's normal. */
nsd_expr nsd_pair_height(const nsd_pair_kernel *kernel, const nsd_pair_point *point, int which);

/* For points with one offset on flat elements: the degree of the integrand on their hull, if it is proved to
   be a polynomial there, and g constant. */
int nsd_pair_degree(const nsd_pair_kernel *kernel, const nsd_pair_point *const *points, int count);

/* No exponent changes by more than 2 to this power between the first point and another. It is kept within the
   limits, since the sheets are made anew when it changes. */
int nsd_pair_octaves(const nsd_pair_kernel *kernel, const nsd_pair_point *const *points, int count, int least,
                     int most);

/* True if an exponential is much larger at one point than at the other. */
bool nsd_pair_grows(const nsd_pair_kernel *kernel, const nsd_pair_point *from, const nsd_pair_point *to);

#endif

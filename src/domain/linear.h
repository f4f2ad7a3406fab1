/* Exact linear algebra on a few expressions. */
#ifndef NSD_DOMAIN_LINEAR_H
#define NSD_DOMAIN_LINEAR_H

#include "expr/constant.h"

typedef struct {
    nsd_expr at[NSD_MAX_DIMENSION];
} nsd_vector;

static inline nsd_expr nsd_square(nsd_expr a)
{
    return nsd_power(a, nsd_whole(2));
}

static inline bool nsd_is_positive(nsd_expr constant)
{
    return nsd_constant_sign(constant) == 1;
}

/* True of the proven signs 0 and 1. */
static inline bool nsd_sign_is_not_negative(int sign)
{
    return sign == 0 || sign == 1;
}

nsd_vector nsd_vector_between(const nsd_expr *from, const nsd_expr *to, int dimension);
nsd_vector nsd_vector_of(const nsd_expr *components, int dimension);
nsd_vector nsd_vector_times(const nsd_vector *a, nsd_expr factor, int dimension);
nsd_expr nsd_dot(const nsd_vector *a, const nsd_vector *b, int dimension);
nsd_vector nsd_cross(const nsd_vector *a, const nsd_vector *b);

static inline nsd_expr nsd_length(const nsd_vector *a, int dimension)
{
    return nsd_sqrt(nsd_dot(a, a, dimension));
}

/* n! times the volume of the simplex with these n + 1 vertices, or NULL unless it is proved not to
   be zero. */
nsd_expr nsd_simplex_size(const nsd_vector *vertices, int dimension);

/* The barycentric coordinates of the origin's orthogonal projection on the affine hull of `count`
   independent points. */
void nsd_project_origin(nsd_expr *weights, const nsd_vector *points, int count, int dimension);

#endif

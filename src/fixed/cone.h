/* The directions in which the domain leaves the centre. */
#ifndef NSD_FIXED_CONE_H
#define NSD_FIXED_CONE_H

#include "domain/domain.h"

typedef struct {
    bool is_empty;                        /* the centre lies outside */
    nsd_expr ends[2 * NSD_MAX_DIMENSION]; /* of each n-spherical angle, as a star has them */
} nsd_cone;

/* For two dimensions or more. Fails where the directions are no box of angles. */
nsd_status nsd_cone_at_centre(nsd_cone *cone, const nsd_domain *domain, nsd_message *message);

/* True if a box, an orthant or space holds the centre's coordinate and goes on from it in this
   direction, 1 or -1. */
bool nsd_box_extends(const nsd_domain *domain, int axis, int direction);

#endif

/* The room about a centre that lies outside its domain. This is judged in doubles, and serves the scout
 * alone. */
#ifndef NSD_STRATEGY_HOLE_H
#define NSD_STRATEGY_HOLE_H

#include "domain/domain.h"

/* True for a polygon or a rectangle. */
bool nsd_has_straight_sides(const nsd_domain *domain);

/* The radius of a circle about the centre that misses such a domain, or NULL. It is a power of two, so that
   it holds while the centre moves. */
nsd_expr nsd_hole_about_centre(const nsd_domain *domain);

#endif

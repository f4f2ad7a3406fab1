/* How far the search for an integral's size goes before it takes the integral for zero. No bound trusts it.
 */
#ifndef NSD_SOLVE_DEPTH_H
#define NSD_SOLVE_DEPTH_H

#include "chart/integrand.h"

/* True if a value that is still hidden this many digits below its parts is not worth another pass. */
bool nsd_search_is_in_vain(const nsd_integrand *integrand, double digits);

#endif

/* The search for a line on which the integrand is far smaller. Nothing trusts what it finds. */
#ifndef NSD_STRATEGY_ROUTE_H
#define NSD_STRATEGY_ROUTE_H

#include "strategy/line.h"

/* Sets `low`, which starts as {0}, to a line with the ends and the rays of `given`, or to any closed line if
   that is closed. Returns false if none is found that is worth the move. It reads the values of inputs. */
bool nsd_find_low_line(nsd_broken_line *low, const nsd_broken_line *given, nsd_expr integrand);

#endif

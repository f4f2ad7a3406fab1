/* The strategies, and the order in which to try them. */
#ifndef NSD_STRATEGY_TABLE_H
#define NSD_STRATEGY_TABLE_H

#include "chart/strategy.h"

/* One line for each file of this folder. Of two that promise as much, the earlier goes first. */
#define NSD_STRATEGIES(X)                                                                                    \
    X(nsd_by_waves)                                                                                          \
    X(nsd_by_rings)                                                                                          \
    X(nsd_by_stationary_point)                                                                               \
    X(nsd_by_rays)                                                                                           \
    X(nsd_by_fans)                                                                                           \
    X(nsd_by_inner_fans)                                                                                     \
    X(nsd_by_axes)                                                                                           \
    X(nsd_by_circles)

#define NSD_DECLARE_STRATEGY(name) extern const nsd_strategy name;
NSD_STRATEGIES(NSD_DECLARE_STRATEGY)

/* Each may be tried on the integrand without its false poles, and then as it stands. */
#define NSD_TWO_ATTEMPTS(name) name##_cancelled, name##_as_it_stands,
enum { NSD_STRATEGIES(NSD_TWO_ATTEMPTS) NSD_MAX_ATTEMPTS };

/* Lists the attempts that are worth making, the most promising first, and returns their number. */
int nsd_list_attempts(nsd_attempt attempts[NSD_MAX_ATTEMPTS], const nsd_integrand *integrand,
                      bool keep_whole);

#endif

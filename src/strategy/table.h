/* The strategies, and the order in which to try them. */
#ifndef NSD_STRATEGY_TABLE_H
#define NSD_STRATEGY_TABLE_H

#include "chart/strategy.h"

/* One line for each file of this folder. Of two that promise as much, the earlier goes first. */
#define NSD_STRATEGIES(X)                                                                                    \
    X(nsd_by_moved_line)                                                                                     \
    X(nsd_by_slices)                                                                                         \
    X(nsd_by_rings)                                                                                          \
    X(nsd_by_stationary_point)                                                                               \
    X(nsd_by_rays)                                                                                           \
    X(nsd_by_fans)                                                                                           \
    X(nsd_by_inner_fans)                                                                                     \
    X(nsd_by_axes)                                                                                           \
    X(nsd_by_circles)

#define NSD_DECLARE_STRATEGY(name) extern const nsd_strategy name;
NSD_STRATEGIES(NSD_DECLARE_STRATEGY)

/* Each strategy may be tried on each of these forms of the integrand, with and without its false poles. */
enum { NSD_MAX_FORMS = 12, NSD_MAX_ATTEMPTS = NSD_MAX_FORMS * NSD_MAX_APPROACHES };

/* Attempts on one form follow each other, from the rank 0. */
typedef struct {
    nsd_attempt items[NSD_MAX_ATTEMPTS];
    int count;
    void **blocks; /* the parts and domains that they point to */
    int block_count;
} nsd_attempts;

/* Lists the attempts on the sum of the integrals that are worth making, the most promising first. The list
   starts as {0}. */
void nsd_list_attempts(nsd_attempts *out, const nsd_integrands *integrands, bool keep_whole);
void nsd_attempts_clear(nsd_attempts *attempts);

/* The first attempt after those on the form of this one. */
int nsd_end_of_form(const nsd_attempts *attempts, int attempt);

#endif

/* The sum of a fixed rule. Its error is that of rounding alone: how far the sum is from the
   integral is no concern here. */
#ifndef NSD_FIXED_SUM_H
#define NSD_FIXED_SUM_H

#include "fixed/rule.h"
#include "solve/solver.h"

/* The rule's cells, as a plan without a tree, for the request's mode and digits.
   Clear it in any case. */
nsd_status nsd_fixed_compile(nsd_plan *cells, nsd_solver *solver, const nsd_fixed_rule *rule,
                             const nsd_request *request, slong extra_bits, nsd_message *message);

nsd_status nsd_fixed_sum(nsd_answer *answer, nsd_solver *solver, const nsd_fixed_rule *rule,
                         const nsd_request *request, nsd_message *message);

#endif

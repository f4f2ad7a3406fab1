/* The contributions that each scheme adds up. */
#ifndef NSD_FIXED_SCHEME_H
#define NSD_FIXED_SCHEME_H

#include "fixed/legs.h"
#include "solve/solver.h"

/* Stops at the first failure, the visitor's too. */
nsd_status nsd_visit_contributions(const nsd_solver *solver, const nsd_fixed_rule *rule, nsd_work *work,
                                   nsd_contribution_visitor visit, void *data, nsd_message *message);

#endif

/* Replaces the spans of a region by descent legs, one variable after another. */
#ifndef NSD_FIXED_LEGS_H
#define NSD_FIXED_LEGS_H

#include "contour/cell.h"
#include "fixed/rule.h"

/* One term of a fixed rule: a region whose legs have no end, and the rule on each variable. */
typedef struct {
    nsd_region region;
    nsd_cell_request rules;
} nsd_contribution;

/* The contribution, and its chart, last only for the call. */
typedef nsd_status (*nsd_contribution_visitor)(const nsd_contribution *contribution, void *data,
                                               nsd_message *message);

typedef struct {
    slong points;
    bool matched_weight;
    bool last_variable_first;
    bool with_centre, with_others; /* which legs to keep, by whether they start at the centre */
    nsd_contribution_visitor visit;
    void *data;
    nsd_message *message;
} nsd_descent;

/* The whole chart, with `span_rules`, by variable, for the spans that stay. */
nsd_contribution nsd_contribution_of(const nsd_chart *chart, const nsd_rule_name *span_rules);

/* Sends a variable down the leg from its lower (side 1) or upper (side -1) end. If `may_resonate`,
   a leg from a stationary point gets twice the points. */
nsd_status nsd_take_leg(nsd_contribution *contribution, const nsd_descent *how, int variable, int side,
                        bool may_resonate);

/* Visits the legs from all ends and stationary points of the variables in `pending`. A variable
   along which the phase is constant keeps its span. */
nsd_status nsd_take_all_legs(const nsd_contribution *contribution, const nsd_descent *how, unsigned pending);

#endif

/* The planner's state, and the parts of it that its files share. */
#ifndef NSD_PLAN_PLANNER_H
#define NSD_PLAN_PLANNER_H

#include "plan/plan.h"

typedef struct {
    nsd_expectation *expected;
    const nsd_goal *goal;
    nsd_budget *budget;
    nsd_message *message;
    double log_omega;
    bool always_fine; /* doubles cannot hold this chart's numbers */
    int depth;
    int claims;                          /* that have had their share of the tolerance */
    double log_spans[NSD_MAX_DIMENSION]; /* of the width of the span that each present leg has left */
    int piece_limit;                     /* for the next covers, or 0 for the widest */
    int spare_cuts;                      /* that such a search may make beyond the usual, for sharpness */
    int effort;                          /* they may take 2^this times the usual cuts for sharpness */
    bool expectant;                      /* samples say that they exist */
    bool cornered;                       /* the latest refusal was of legs with no span left to cut */
    int retreats;                        /* from such legs */
} nsd_planner;

/* What is known of a region from its ancestors. */
typedef struct {
    unsigned searched; /* variables whose stationary points are at the ends */
    unsigned blocked;
    int lengthenings;
    int slivers; /* cuts in a row that took next to nothing off */
    int layouts;
    bool crowded;      /* a layout found that no span can be deformed */
    unsigned favoured; /* the variable that a layout meant to deform */
    double summable;   /* a layout meant to sum, if the phase moves less than this along each span */
} nsd_history;

/* Where to cut a frame that has no good rule. */
typedef struct {
    int variable; /* -1 if there is nothing to cut */
    double fraction;
} nsd_cut_advice;

/* ---- plan.c ---- */

nsd_status nsd_plan_node(nsd_planner *planner, nsd_tree *node, nsd_history past);

/* The same in Arb, for a node that was not planned so. */
nsd_status nsd_plan_finely(nsd_planner *planner, nsd_tree *node, nsd_history past);

/* The logarithm of the error that the next claim may have. The shares add up to the tolerance. */
double nsd_planner_share(const nsd_planner *planner);

/* Books the error that is expected of so many claims. */
void nsd_planner_spend(nsd_planner *planner, nsd_bound error, int claims);

/* True if the frame's features are beyond doubles, so that planning too needs Arb. */
bool nsd_planner_is_fine(const nsd_planner *planner, const nsd_frame *frame);

/* NSD_INACCURATE, with a message, once the work is stopped or out of reach. */
nsd_status nsd_planner_check(nsd_planner *planner, const nsd_frame *frame);

/* ---- cover.c ---- */

/* A claim to try out, with no cover yet. */
nsd_claim nsd_claim_about(nsd_claim_kind kind, const nsd_frame *frame, int variable, double parameter);

typedef struct {
    nsd_finding found;   /* infinite if there is no cover */
    nsd_piece *failures; /* where there is none; a connector lists all such pieces */
    int failure_count;
    int variable; /* along which cutting would help most, or -1 */
    int pieces;
    double probes;       /* that the search took */
    int finest_variable; /* along which a piece is narrowest, or -1 */
    double finest_width, finest_place;
    bool exhausted; /* it failed for want of pieces, not at a point */
} nsd_cover_report;

/* Finds a cover for the claim, and stores it there. Pieces whose mass is below exp(log_floor) need
   no sharp bound; the others are refined to within about exp(slack). */
nsd_cover_report nsd_find_cover(nsd_planner *planner, nsd_claim *claim, double log_floor, double slack);
void nsd_cover_report_clear(nsd_cover_report *report);

/* ---- cuts.c ---- */

/* Plans the parts between ascending points. Bit j of `blocked_parts` marks part j. */
nsd_status nsd_plan_parts(nsd_planner *planner, nsd_tree *node, int k, const nsd_expr *points, int count,
                          nsd_history past, unsigned long long blocked_parts, int blocked_variable);
nsd_status nsd_plan_halves(nsd_planner *planner, nsd_tree *node, nsd_cut_advice advice, nsd_history past);

/* For a frame on which the report found no bound. */
nsd_status nsd_plan_unbounded(nsd_planner *planner, nsd_tree *node, const nsd_cover_report *report,
                              nsd_history past);

/* Names the middle of the piece, or of the region if that is NULL. */
nsd_status nsd_refuse_singularity(nsd_planner *planner, const nsd_region *region, const nsd_piece *piece);

/* ---- oscillation.c ---- */

/* Returns false, with nothing planned, if no span can be deformed, whole or in part. */
bool nsd_plan_oscillation(nsd_status *status, nsd_planner *planner, nsd_tree *node, nsd_history *past,
                          double folds);

/* ---- layout.c ---- */

/* For two finite spans. Returns false, with nothing planned, if the samples show no reason to cut. */
bool nsd_plan_layout(nsd_status *status, nsd_planner *planner, nsd_tree *node, nsd_history *past,
                     double folds);

/* ---- sample.c ---- */

/* About how far omega * phase moves along one variable of the piece, at most. */
double nsd_phase_range(const nsd_planner *planner, nsd_discs *discs, const nsd_frame *frame,
                       const nsd_piece *piece, int variable);

/* True if some step is so large that doubles would overflow around it, or magnify what has underflowed. */
bool nsd_strains_doubles(const nsd_planner *planner, const nsd_frame *frame);

/* True if the slope along the variable takes both signs at a few points of the frame. */
bool nsd_phase_turns(const nsd_planner *planner, const nsd_frame *frame, int variable);

void nsd_planner_open(const nsd_planner *planner, nsd_discs *discs, const nsd_frame *frame);

/* ---- rounding.c ---- */

/* `size` is the claim that found the cell's mass. */
nsd_forecast nsd_forecast_rounding(const nsd_planner *planner, const nsd_cell *cell, const nsd_claim *size,
                                   nsd_bound mass);

/* ---- rules.c ---- */

/* Makes the node a cell and returns true, or gives advice. Takes over the cover of `size` on success. */
bool nsd_plan_cell(nsd_planner *planner, nsd_tree *node, nsd_claim *size, const nsd_cover_report *report,
                   nsd_cut_advice *advice);

/* In probes, of one point of a sum. */
double nsd_point_cost(const nsd_planner *planner, double folds);

/* How much wider than a leg its disc must be for a rule of a size that can be built. */
double nsd_leg_margin(double folds, int order);

/* ---- deform.c ---- */

typedef enum {
    NSD_DEFORMED,   /* the node's children are still to be planned */
    NSD_OBSTRUCTED, /* `cuts`, if any, part the obstacles from the rest */
    NSD_TOO_SHORT   /* an open span must go further before its escape */
} nsd_deformation_kind;

enum { NSD_MAX_CUTS = 64 };

typedef struct {
    nsd_deformation_kind kind;
    int variable, cut_count;
    double cuts[NSD_MAX_CUTS];
    bool first_is_blocked; /* blocked and clear parts take turns */
    bool certain;          /* the blocked parts are no larger than they must be */
} nsd_deformation;

/* The search goes further if success is `expected`. */
void nsd_try_deformation(nsd_deformation *out, nsd_planner *planner, nsd_tree *node, int variable,
                         double folds, bool expected);

/* ---- tails.c ---- */

/* Makes the chart's region finite and holomorphic: cuts stubs off rough ends, and cuts infinite ones or
   finds their escapes. Moves `node` from the root to what remains, which is NULL for a kinked chart. */
nsd_status nsd_settle_tails(nsd_planner *planner, nsd_tree **node, const nsd_chart *chart);

/* The exponent of the power of two that is nearest to a constant. */
slong nsd_nearest_octave(nsd_expr constant);

/* Finds the cover of an escape from the frame's open span, and returns its mass. */
nsd_bound nsd_plan_escape(nsd_planner *planner, nsd_claim *claim, const nsd_frame *frame, int variable,
                          double folds);

#endif

/* The scout's state, and the parts of it that its files share. */
#ifndef NSD_SCOUT_SCOUTING_H
#define NSD_SCOUT_SCOUTING_H

#include "scout/look.h"
#include "scout/scout.h"

enum { NSD_MOST_SPAN_POINTS = 160, NSD_MOST_LEG_POINTS = 48 };

/* The units of roundoff that a phase costs, as a rule. */
#define NSD_NOISE_PER_RADIAN 6.0

/* The weight of the nodes that a leg may leave out, over the accuracy. */
#define NSD_LEFT_OUT 1e-3

/* In folds: the narrowest circle that gives a leg a rule. */
#define NSD_LEAST_CIRCLE 1.7

typedef struct nsd_held_rule nsd_held_rule;

struct nsd_scout {
    const nsd_looks *looks;
    nsd_stencils *stencils;
    nsd_held_rule *rules[NSD_MOST_SPAN_POINTS + 1]; /* by their points */
    void *slots;
    int slot_count;
};

/* The work on one chart. */
typedef struct {
    nsd_scout *scout;
    nsd_scout_goal goal;
    double folds;   /* below a leg's foot, at which the rest no longer counts */
    double largest; /* contribution so far */
    double error;
    double effort, points; /* that all charts have left */
    int depth;
    nsd_plan *plan;
} nsd_scouting;

/* The sights along all spans of a box, and what they have in common. */
typedef struct {
    nsd_sight along[NSD_MARKS];
    double height, angle;
    bool rises, falls;
    double waves; /* the factor by which oscillation seems to shrink the integral */
} nsd_sights;

/* Where to cut a box that has no good rule. */
typedef struct {
    int variable; /* -1 if no cut would help */
    double fraction;
} nsd_cut;

/* ---- scout.c ---- */

/* No span in `blocked` is deformed unless another is cut first. */
bool nsd_scout_box(nsd_scouting *scouting, nsd_box *box, unsigned blocked);

/* For a part of one span. */
bool nsd_scout_part(nsd_scouting *scouting, const nsd_box *box, int variable, nsd_pair lower, nsd_pair upper,
                    unsigned blocked);

/* ---- ends.c ---- */

/* For a span whose lower end, zero, is rough. */
bool nsd_scout_from_logarithm(nsd_scouting *scouting, const nsd_box *box, int variable);

/* For a span that has only its lower end. */
bool nsd_scout_to_infinity(nsd_scouting *scouting, const nsd_box *box, int variable, bool may_escape);

/* ---- warp.c ---- */

/* `last_closeness` is that of the warp under which the zero was seen, or 1. */
nsd_warp nsd_warp_towards(nsd_point zero, double last_closeness);

/* Draws the span's lines anew. `liveliest` is as in a sight. */
void nsd_side_warp(nsd_side *side, nsd_warp warp, double liveliest);

/* ---- scene.c ---- */

/* For the marks and the inputs as they are. Returns its error. */
double nsd_set_constant(nsd_tape_constant *constant);

/* Sets a tape's constants for the box's feet, and the marks of its spans as they are. `errors` may be NULL.
   Returns false if one has no value. */
bool nsd_set_constants(nsd_tape *tape, double *errors, const nsd_box *box);

/* Room for so many slots, until the next call; or NULL. */
void *nsd_scout_slots(nsd_scout *scout, int count);

/* It lasts until another is opened, for any box that differs in its spans alone. False if there is none. */
bool nsd_scene_open(nsd_scene *scene, nsd_scouting *scouting, const nsd_box *box, int sloped);

/* These count against the effort. */
void nsd_look_along(nsd_sight *out, nsd_scouting *scouting, const nsd_scene *scene, int variable);
nsd_circuit nsd_look_around(nsd_scouting *scouting, const nsd_scene *scene, int variable, double size);

/* Looks along each span of the scene's box, and leaves their lines through the places that are nearest to a
   hazard. Returns false if it is singular, or the effort is spent. */
bool nsd_look_over(nsd_sights *out, nsd_scouting *scouting, const nsd_scene *scene, nsd_box *box);

/* Above 1 if an exponent could peak unseen along the span; and the span for which that is greatest, or -1. */
double nsd_spikiness(const nsd_sight *sight, bool has_lines);
int nsd_spiky_span(const nsd_sights *sights, const nsd_box *box);

/* The integral of the weights. */
double nsd_box_measure(const nsd_scouting *scouting, const nsd_box *box);

/* The size of q at so many folds along a leg of this order, and the reverse. */
double nsd_q_at(const nsd_scouting *scouting, double folds, int order);
double nsd_folds_at(const nsd_scouting *scouting, double q, int order);

/* ---- scan.c ---- */

/* A part of a span. */
typedef struct {
    nsd_pair ends[2];
    int flat[2];               /* as for a side */
    int sign;                  /* of the phase's slope, or 0 if the part cannot be deformed */
    double range, least_range; /* as in a sight */
    double error;              /* of the connector */
} nsd_segment;

/* Where the phase moves less, legs would cost more than they save, or would cancel. */
static inline bool nsd_is_worth_legs(const nsd_segment *segment, double folds)
{
    return segment->range > 1.5 * folds && segment->least_range > 6;
}

enum { NSD_MAX_SEGMENTS = 96 };

typedef struct {
    int variable, count;
    double clear; /* the fraction of the span that can be deformed */
    nsd_segment segments[NSD_MAX_SEGMENTS];
} nsd_scan;

/* Divides a span into the longest segments that can be deformed, and those between them. */
bool nsd_scan_span(nsd_scan *out, nsd_scouting *scouting, const nsd_box *box, int variable, double height);

/* ---- legs.c ---- */

/* Replaces the clear segments by their legs, and plans those and the rest. */
bool nsd_scout_segments(nsd_scouting *scouting, const nsd_box *box, const nsd_scan *scan, unsigned blocked);

/* The same for a segment that goes on to infinity, and so has one leg. */
bool nsd_scout_tail(nsd_scouting *scouting, const nsd_box *box, int variable, const nsd_segment *tail);

/* ---- rules.c ---- */

/* What a cell needs to know of its box. */
typedef struct {
    int points[NSD_MARKS];
    double mass, error;
    double share; /* of the largest contribution so far */
    double angle; /* of omega * phase */
} nsd_rules;

/* Chooses the rules, and may warp the spans; or returns false with advice. */
bool nsd_choose_rules(nsd_rules *out, nsd_cut *advice, nsd_scouting *scouting, const nsd_scene *scene,
                      nsd_box *box, nsd_sights *sights);

/* ---- cell.c ---- */

/* Adds the box's cell to the plan. False if it has none, or doubles would not do for it. */
bool nsd_add_scouted_cell(nsd_scouting *scouting, const nsd_box *box, const nsd_rules *rules);

/* Tells the noisy cells of a plan how many others are like them. */
void nsd_count_companions(const nsd_plan *plan);

void nsd_release_rules(nsd_scout *scout);

#endif

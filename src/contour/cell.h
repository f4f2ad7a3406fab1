/* A cell is a region with a quadrature rule on each variable, compiled for the nested sum. */
#ifndef NSD_CONTOUR_CELL_H
#define NSD_CONTOUR_CELL_H

#include "contour/region.h"
#include "expr/tape.h"
#include "gauss/rule.h"
#include "number/bound.h"

typedef struct {
    int variable;
    nsd_rule_name name;
    nsd_constant origin, width; /* of a span */
    bool recentred;             /* the origin is zero */

    /* Of a leg; `order` is 0 for a span. */
    int order, turn;
    double folds;
    bool bends; /* the path is not straight, so Newton's method must follow it */
    int scale, slope;

    double place; /* the middle of the span, or the foot of the leg, if the cell has no region */

    const nsd_rule *rule; /* set by nsd_cell_load */
    slong kept;           /* the nodes beyond the end of a leg are left out */
} nsd_axis;

/* Estimates, which choose precisions and model rounding. No bound depends on them. */
typedef struct {
    nsd_bound mass;        /* of the integrand's modulus */
    nsd_bound error;       /* of the rule */
    double lost_bits;      /* what rounding costs in the integrand */
    double path_lost_bits; /* the same in the equations of the paths */
    double companions; /* cells of about its size, whose rounding errors add to its own like a random walk */
    nsd_bound noise_mass;    /* times the roundoff, an error that does not show in the sizes of the terms */
    nsd_bound doubtful_mass; /* an error at any precision: the numbers may leave their type's range */
} nsd_forecast;

typedef struct {
    const nsd_region *region; /* only in a plan's tree, which keeps it */
    int axis_count;
    nsd_axis *axes; /* the outermost first; axis k is the tape's level k */
    nsd_tape *tape;
    int amplitude;
    int phase, phase_level; /* the part of the phase that varies; the slot is -1 if there is none */
    nsd_expr fixed_phase_expr;
    nsd_constant fixed_phase;
    int dimension, position[NSD_VARIABLES]; /* the coordinates, then r, if they were asked for */
    slong bits;                             /* the working precision */
    slong phase_bits;                       /* that the fixed phase has, and that omega needs */
    nsd_forecast forecast;
    bool unit_frequency;
    bool in_one_block; /* with all that it owns; it has no balls, and its rules are lent */
} nsd_cell;

typedef struct {
    nsd_rule_name names[NSD_MAX_DIMENSION]; /* by variable */
    bool recentre;   /* measure the spans and the phase from the lower corner, to spare a double's digits */
    int exact_terms; /* the degree up to which that phase's Taylor terms are constants, and so cannot cancel
                      */
    bool positions;  /* compute the points of the domain too */
    bool phase_outside; /* the spans that the phase depends on get the outer loops */
} nsd_cell_request;

/* Returns false if there is no formula; clear the cell in any case. */
bool nsd_cell_compile(nsd_cell *cell, const nsd_region *region, const nsd_cell_request *request);

/* Sets the working precision. `omega_bits` is the size of omega, which the fixed phase must outlast. */
void nsd_cell_refine(nsd_cell *cell, const nsd_region *region, slong bits, slong omega_bits, bool balls);

/* Fetches the rules. Several threads may load different cells. Returns false if stopped. */
bool nsd_cell_load(nsd_cell *cell, nsd_mode mode, const nsd_stop *stop);

/* The number of points, at most. */
double nsd_cell_points(const nsd_cell *cell);

void nsd_cell_clear(nsd_cell *cell);

/* Clears and frees an allocated cell, or NULL. */
void nsd_cell_free(nsd_cell *cell);

#endif

/* What eight samples at a time show of a box. */
#ifndef NSD_SCOUT_LOOK_H
#define NSD_SCOUT_LOOK_H

#include "scout/box.h"

/* The bytes of a slot, to which the slots are aligned too. */
enum { NSD_SLOT_SIZE = 128 };

/* The slots hold the constants of the lens. */
typedef struct {
    const nsd_box *box;
    const nsd_lens *lens;
    void *slots;
    double omega;    /* its greatest size */
    bool seeks_rest; /* sights are to tell whether anything `stirs` */
} nsd_scene;

/* Along one span, on all the lines of the others. Heights are of the amplitude times the stretches. */
typedef struct {
    bool singular; /* something is not finite, or a hazard passes through zero */
    double height;
    double range, least_range; /* how far omega * phase moves, on the fastest and the slowest line */
    double rate;               /* its greatest growth for each unit of an ellipse's half-height */
    double angle;              /* its greatest size */
    double curvature;          /* of the real parts of the exponents, as the coefficient of t^2 */
    double steepness;          /* their greatest slope */
    bool climbs;               /* one of those grows somewhere */
    bool stirs;                /* an exponent moves, or a hazard that is no power of the variable */
    nsd_point zero;            /* the nearest of any hazard, as a fraction of the span */
    double clearance;          /* the major semi-axis of the ellipse through that, with foci at -1 and 1 */
    double warped_clearance;   /* the same for a warp's variable, of the zeros away from its focus */
    double liveliest; /* where the other spans move the phase and the exponents much the most, or else -1 */
    double liveliest_inside; /* the same beside the ends alone, since a warp takes away the middle line */

    /* Of the hazards that move with the variable of the watched slope: how close a zero comes to the inside
       of the span, and how far all of them keep away on some line. */
    double least_gap, widest_gap;

    /* Of the watched slope, with its known zeros divided out. */
    bool rises, falls;
    int lines, turning_lines;
    double least_slope;
    double turn_from, turn_to; /* fractions between which it changes sign, on some line */
} nsd_sight;

/* On a closed curve about one variable's span or foot, on all the lines of the others. */
typedef struct {
    bool no_hazard; /* lies within it */
    bool clear;     /* and all is finite on it */
    double height;  /* infinite unless it is clear */
    double grown;   /* the same, times the size of the oscillator */
    double least_q; /* on a circle */
    double radius;  /* the greatest of a circle, in the leg's variable */
} nsd_circuit;

/* In units of roundoff, relative to the integrand. */
typedef struct {
    double amplitude, path, phase;
} nsd_noise;

typedef struct {
    /* Puts a tape's constants into its slots. */
    void (*load)(void *slots, const nsd_tape *tape);
    /* With -1 for the variable, where there is no span, it finds the height alone. */
    void (*along)(nsd_sight *out, const nsd_scene *scene, int variable);
    /* The curve is a span's ellipse of this half-height, or a leg's circle where |q| is about this. */
    nsd_circuit (*around)(const nsd_scene *scene, int variable, double size);
    /* The watched slope at eight fractions of its span, where that has no other variable. */
    void (*slopes)(double *out, const nsd_scene *scene, const double *fractions);
    /* The slots are loaded from the cell's tape, and have as much room again. `errors` are its constants'. */
    nsd_noise (*noise)(const nsd_scene *scene, const nsd_cell *cell, const double *errors);
    /* Takes a rule for s to one for t - focus. The arrays have room for a whole number of eights. */
    void (*warp_rule)(nsd_rule *out, const nsd_rule *plain, const nsd_warp *warp);
} nsd_looks;

extern const nsd_looks nsd_looks_portable, nsd_looks_avx2, nsd_looks_avx512;

#endif

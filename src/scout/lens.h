/* A lens is a region's formulas, compiled for samples, with the values that warn of trouble between them. */
#ifndef NSD_SCOUT_LENS_H
#define NSD_SCOUT_LENS_H

#include "contour/region.h"
#include "expr/inputs.h"
#include "expr/tape.h"

enum { NSD_MAX_WATCHED = 48 };

typedef enum {
    NSD_ZERO_HAZARD,   /* the integrand is singular where this vanishes */
    NSD_CUT_HAZARD,    /* or where this is in (-inf, 0] */
    NSD_SLOPE_HAZARD,  /* the phase is stationary where this vanishes */
    NSD_EXPONENT,      /* some function grows as its exponential does, and so has a spike where it peaks */
    NSD_INNER_EXPONENT /* the same within a hazard or an exponent, which then winds as fast */
} nsd_warning;

/* How the integrand may grow near a hazard: like a low power, as the oscillator does, or in any way. */
typedef enum { NSD_MILD, NSD_IN_PHASE, NSD_STEEP } nsd_steepness;

typedef struct {
    nsd_warning warning;
    int slot;
    unsigned variables; /* that move it */
    nsd_steepness steepness;
    unsigned
        powers; /* those of them that it holds as a factor alone, under a logarithm or a positive power */
} nsd_watched;

/* Level 0 of the tape holds the spans, and the legs follow from the outermost inwards. */
typedef struct {
    nsd_tape *tape;
    int amplitude, phase, scale[NSD_MARKS];
    int sloped, slope;      /* the variable whose slope is watched, or -1, and its slot */
    bool mirrored;          /* each size is the same at conjugate points */
    double winding;         /* how many times as fast as an inner exponent its holder may turn */
    bool watches_logarithm; /* which can set a scale far beyond those of the constants */
    unsigned simple; /* the variables that are singular at 0 alone, and in which all exponents are linear */
    int watched_count;
    nsd_watched watched[NSD_MAX_WATCHED];
} nsd_lens;

/* Returns NULL if there is no formula, or if a few samples could not follow it. */
nsd_lens *nsd_lens_new(const nsd_region *region, int sloped);
void nsd_lens_free(nsd_lens *lens);

#endif

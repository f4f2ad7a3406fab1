/* An expression as a sum of waves, each an amplitude times exp(i phase): lemma "waves" in docs/proofs.md. */
#ifndef NSD_CHART_WAVE_SUM_H
#define NSD_CHART_WAVE_SUM_H

#include "expr/walk.h"

/* The phase is varying + offset, both of real kind. No two waves of a sum have the same `varying`. */
typedef struct {
    nsd_expr amplitude, varying, offset;
} nsd_wave;

typedef struct {
    nsd_wave *items;
    int count;
} nsd_waves;

typedef struct nsd_wave_judge nsd_wave_judge;
struct nsd_wave_judge {
    /* True if this term of a phase is to leave the amplitude. */
    bool (*takes)(const nsd_wave_judge *self, nsd_expr term);
    /* True if this sine or cosine is to be written in exponentials. */
    bool (*halves)(const nsd_wave_judge *self, nsd_expr sinusoid);
    /* The sign of the real part at a sample. NULL unless each cut has a guard, so that any exponent may be
       taken apart. */
    int (*sign_inside)(const nsd_wave_judge *self, nsd_expr e);
    int most; /* waves */
};

/* Returns false, with nothing to clear, if there would be too many. Zero is one wave. */
bool nsd_find_waves(nsd_waves *out, nsd_expr e, const nsd_wave_judge *judge);
void nsd_waves_clear(nsd_waves *waves);

/* Appends the sines and cosines of which `e` is a polynomial. */
void nsd_list_sinusoids(nsd_list *sinusoids, nsd_expr e);

/* Appends what changes its sign where a complex root in an exponent turns from waving to decaying. */
void nsd_list_turnings(nsd_list *turnings, nsd_expr e);

/* The phase, times omega unless `*unit_frequency`, with the wave's added. Sets `*unit_frequency` unless the
   result is again to be multiplied by omega. */
nsd_expr nsd_add_wave(bool *unit_frequency, nsd_expr phase, const nsd_wave *wave, nsd_expr omega);

/* True if the term is omega, where that has inputs, times something without them. */
bool nsd_is_multiple_of(nsd_expr term, nsd_expr omega);

#endif

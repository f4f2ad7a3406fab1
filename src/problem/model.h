/* A problem, as its text and as exact expressions. */
#ifndef NSD_PROBLEM_MODEL_H
#define NSD_PROBLEM_MODEL_H

#include "domain/domain.h"
#include "problem/source.h"
#include "problem/typed.h"

#include <stdint.h>

typedef struct {
    nsd_graph *graph;
    nsd_expr amplitude, phase; /* in the coordinates and NSD_DISTANCE */
    nsd_expr omega;            /* a real constant */
    bool mentions_omega;       /* f, g, the domain or the centre depends on it */
    nsd_domain domain;
    nsd_typed typed_amplitude, typed_phase, typed_radius; /* with no steps where there is none */
} nsd_model;

/* On failure there is nothing to clear. */
nsd_status nsd_model_build(nsd_model *model, const nsd_source *source, nsd_message *message);
void nsd_model_clear(nsd_model *model);

/* True if omega is mantissa * 10^exponent10, written in ASCII without blanks, with at most 18
   digits and within 1e-290 and 1e290 or zero. A sweep reads it so, without a graph. */
bool nsd_source_short_omega(int64_t *mantissa, int *exponent10, const nsd_source *source);

/* True if omega's text is a plain decimal within the limits, which is then read without a graph. */
bool nsd_source_plain_omega(fmpq_t omega, const nsd_source *source);

/* Reads at most `capacity` constant expressions between commas. They may use the names of
   `source`, which may be NULL. `label` names the text in messages. */
nsd_status nsd_constants_parse(nsd_expr *values, int *count, int capacity, nsd_graph *graph,
                               const nsd_source *source, const char *text, const char *label,
                               nsd_message *message);

#endif

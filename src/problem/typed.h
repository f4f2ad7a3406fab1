/* A formula exactly as it was typed, for the audit of the charts. It shares no algebra with the graph. */
#ifndef NSD_PROBLEM_TYPED_H
#define NSD_PROBLEM_TYPED_H

#include "expr/graph.h"

typedef enum {
    NSD_TYPED_LEAF, /* a decimal, pi, i or a variable */
    NSD_TYPED_NEGATE,
    NSD_TYPED_INVERT,
    NSD_TYPED_CALL,
    NSD_TYPED_ADD,
    NSD_TYPED_MULTIPLY,
    NSD_TYPED_POWER,
    NSD_TYPED_CALL_OF_TWO
} nsd_typed_code;

typedef struct {
    nsd_typed_code code;
    int a, b; /* earlier steps */
    nsd_expr leaf;
    const nsd_function *function; /* of which only the definition in Arb is used */
} nsd_typed_step;

/* Start it as {0}. The last step is the value. */
typedef struct {
    nsd_typed_step *steps;
    int count, capacity;
} nsd_typed;

/* These append a step and return its number. `b` is ignored where there is one operand. */
int nsd_typed_leaf(nsd_typed *typed, nsd_expr leaf);
int nsd_typed_apply(nsd_typed *typed, nsd_typed_code code, int a, int b);
int nsd_typed_call(nsd_typed *typed, const nsd_function *function, int a, int b);

/* The steps that one of them needs, as a formula of their own. */
nsd_typed nsd_typed_extract(const nsd_typed *typed, int step);
void nsd_typed_clear(nsd_typed *typed);

/* Encloses the principal value where variable k lies in point[k]. On a cut the value is Arb's. */
void nsd_typed_evaluate(acb_t out, const nsd_typed *typed, acb_srcptr point, slong prec);

#endif

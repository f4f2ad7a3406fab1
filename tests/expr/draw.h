/* Random expressions in x and y, each with its values from Arb's own functions, unsimplified. */
#ifndef NSD_TESTS_DRAW_H
#define NSD_TESTS_DRAW_H

#include "expr/graph.h"
#include "number/reference.h"

/* The values are at (x, y), (0, y) and (x +- 2^-STEP_BITS, y). */
enum { HERE, AT_ZERO, AHEAD, BEHIND, PLACES };
enum { POOL_SIZE = 26, DRAW_BITS = 256, STEP_BITS = 50 };

typedef struct {
    nsd_expr expr;
    acb_struct values[PLACES];
} drawn;

/* Later expressions are made of earlier ones, so that parts recur and simplify. */
typedef struct {
    nsd_graph *graph;
    double x, y;
    drawn items[POOL_SIZE];
} pool;

void pool_draw(pool *p);
void pool_clear(pool *p);

#endif

/* Expressions as straight-line code. The steps are sorted into levels, one for each loop of a
   nested sum, so that nothing is computed in a loop that does not change it. */
#ifndef NSD_EXPR_TAPE_H
#define NSD_EXPR_TAPE_H

#include "expr/graph.h"
#include "function/index.h"
#include "number/constant.h"

typedef enum {
    NSD_STEP_ADD,
    NSD_STEP_SUB,
    NSD_STEP_MUL,
    NSD_STEP_NEG,
    NSD_STEP_SQR,
    NSD_STEP_INV,
    NSD_STEP_SQRT,
    NSD_STEP_ROOT,     /* to the power 1 / b */
    NSD_STEP_FUNCTION, /* b is its index */
    NSD_STEP_CALL      /* on the b slots that `arguments` lists from a */
} nsd_step_code;

/* Slot k < NSD_MAX_DIMENSION is variable k. */
typedef struct {
    nsd_step_code code;
    int out, a, b;
    int parameters[NSD_MAX_PARAMETERS]; /* of a function: places among the constants */
} nsd_step;

typedef struct {
    nsd_expr expr;
    int slot;
    nsd_constant value;
} nsd_tape_constant;

enum { NSD_MAX_LEVELS = NSD_MAX_DIMENSION + 1 };

/* The steps of a level are [start, end). Those before `early_end` serve its early outputs,
   which an iteration needs many times. */
typedef struct {
    int start, early_end, end;
    bool real; /* so are all its values, where the variables that were given to nsd_tape_find_real are */
} nsd_level;

typedef struct {
    int slot_count, step_count, constant_count;
    nsd_step *steps;
    nsd_tape_constant *constants;
    int *arguments;
    nsd_level levels[NSD_MAX_LEVELS];
    slong bits; /* of the constants' balls */
} nsd_tape;

typedef struct {
    nsd_expr expr;   /* NULL gives the slot -1 */
    int early_level; /* or -1 */
    int *slot;       /* receives the slot of the value */
} nsd_output;

/* Variable k belongs to level_of[k]. With `keep_guards` false they count as 1. Returns NULL if
   an output is undefined or holds a piecewise function of a variable. */
nsd_tape *nsd_tape_compile(const nsd_output *outputs, int count, const int level_of[NSD_MAX_DIMENSION],
                           bool keep_guards);
void nsd_tape_free(nsd_tape *tape);

/* Marks the levels that doubles may run in real arithmetic. A root of a negative number is then lost. */
void nsd_tape_find_real(nsd_tape *tape, unsigned variables);

/* Makes the constants' balls good to `bits`; a new tape has only their doubles. This uses the
   graph, so one thread does it before others run the tape. */
void nsd_tape_refine(nsd_tape *tape, slong bits);

/* Sets the ball and the doubles of an initialised constant. */
void nsd_constant_set(nsd_constant *out, nsd_expr constant, slong bits);

#endif

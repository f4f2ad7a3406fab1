/* Storage of nodes, for the files of this folder that make them. */
#ifndef NSD_EXPR_INTERN_H
#define NSD_EXPR_INTERN_H

#include "expr/inputs.h"

struct nsd_graph {
    nsd_expr *buckets;
    size_t bucket_count, bytes, kept_bytes;
    int size, kept_size;
    bool full;
    nsd_expr undefined, small[3], newest;
    unsigned long long epoch; /* of the balls */

    nsd_value values[NSD_MAX_INPUTS];
    unsigned long long bindings, bound_at[NSD_MAX_INPUTS];
    nsd_conditions *recording; /* or NULL */
    nsd_memo *asked;           /* while recording, one for each topic */
    nsd_input_set read;
    nsd_stance stance;

    nsd_pair marks[NSD_MARKS];
    unsigned long long changes; /* of values and marks */
    unsigned long long last_bound_at, marked_at[NSD_MARKS];
};

/* Whatever looks at the value of an input of `e` must call this. */
void nsd_note_reading(nsd_expr e);

/* The one node with these parts, which are copied. `value` may be NULL for zero. */
nsd_expr nsd_intern(nsd_graph *graph, nsd_operation operation, int index, const fmpq *value,
                    const nsd_operand *operands, int count);

/* Marks the graph as full, and returns the undefined expression. */
nsd_expr nsd_overflow(nsd_graph *graph);

/* An order that depends on the form alone, so that rounding never depends on what a graph held before. */
int nsd_operand_compare(const void *a, const void *b);

nsd_expr nsd_rebuild_sum(nsd_expr e, const nsd_expr *operands);
nsd_expr nsd_rebuild_product(nsd_expr e, const nsd_expr *operands);

/* Rationals beyond this size make the graph full. */
#define NSD_MAX_RATIONAL_BITS 16000000

/* A growing list of operands, short ones on the stack. */
typedef struct {
    nsd_operand *items;
    int count, capacity;
    nsd_operand local[12];
} nsd_operand_list;

void nsd_operands_init(nsd_operand_list *list);
void nsd_operands_clear(nsd_operand_list *list);

/* Appends an operand whose coefficient and exponent are 1. */
nsd_operand *nsd_operands_push(nsd_operand_list *list, nsd_expr node);
void nsd_operands_sort(nsd_operand_list *list);

#endif

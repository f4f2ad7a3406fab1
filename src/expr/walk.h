/* Visits to an expression that see each shared part once. */
#ifndef NSD_EXPR_WALK_H
#define NSD_EXPR_WALK_H

#include "expr/graph.h"

typedef struct {
    nsd_expr key;
    union {
        nsd_expr expr;
        int number;
        void *pointer;
    } value;
} nsd_memo_entry;

typedef struct {
    nsd_memo_entry *entries;
    int count, capacity;
    nsd_memo_entry local[64];
} nsd_memo;

void nsd_memo_init(nsd_memo *memo);
void nsd_memo_clear(nsd_memo *memo);

/* An entry lasts until the next addition. `find` returns NULL for a new key. */
nsd_memo_entry *nsd_memo_find(const nsd_memo *memo, nsd_expr key);
nsd_memo_entry *nsd_memo_add(nsd_memo *memo, nsd_expr key);

/* A rewriting of expressions. The rule recurses through nsd_rewrite or nsd_rewrite_operands. */
typedef struct nsd_rewriter nsd_rewriter;
struct nsd_rewriter {
    nsd_expr (*rule)(nsd_rewriter *self, nsd_expr e);
    void *data;
    nsd_memo memo;
};

nsd_expr nsd_rewrite(nsd_rewriter *rewriter, nsd_expr e);

/* `e` on its rewritten operands. */
nsd_expr nsd_rewrite_operands(nsd_rewriter *rewriter, nsd_expr e);

/* One whole rewriting. */
nsd_expr nsd_rewrite_with(nsd_expr (*rule)(nsd_rewriter *self, nsd_expr e), void *data, nsd_expr e);

/* A growing list of expressions. Start it as {0}. */
typedef struct {
    nsd_expr *items;
    int count, capacity;
} nsd_list;

void nsd_list_push(nsd_list *list, nsd_expr e);

void nsd_list_clear(nsd_list *list);

/* Appends every part of `e`, operands first. The function of a root is no part. */
void nsd_list_parts(nsd_list *list, nsd_expr e);

/* Append what adds up to `e`, and what multiplies to it. */
void nsd_list_terms(nsd_list *list, nsd_expr e);
void nsd_list_factors(nsd_list *list, nsd_expr e);

/* Real at real variables, with no condition about branch cuts. */
bool nsd_is_surely_real(nsd_expr e);

/* Real and not negative by its form, where the variables in `mask` are not negative. The bit
   NSD_ACUTE + k says that variable k lies between 0 and pi / 2. */
enum { NSD_ACUTE = NSD_VARIABLES };
bool nsd_is_surely_nonnegative(nsd_expr e, unsigned mask);

#endif

/* Nodes that are members of the families of function/classical.h. */
#ifndef NSD_EXPR_MEMBERS_H
#define NSD_EXPR_MEMBERS_H

#include "expr/graph.h"
#include "function/classical.h"

/* False for any other expression. */
bool nsd_classical_of(nsd_classical *out, nsd_expr e);

/* The degree in its argument, if `e` is the node of a polynomial; otherwise 0. */
int nsd_degree_of_node(nsd_expr e);

/* A node of the period's family, in terms of those at minus its argument: lemma "period". */
nsd_expr nsd_reflected_period(nsd_expr e);

#endif

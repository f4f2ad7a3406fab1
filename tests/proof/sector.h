/* An expression's growth form in x, against its values far out. */
#ifndef NSD_TESTS_SECTOR_H
#define NSD_TESTS_SECTOR_H

#include "expr/graph.h"

enum { OPENING_BITS = 4 };

/* 0 if there is no form, 1 if it holds, -1 if it does not. */
int judge_growth(nsd_expr e, double y, slong start, bool on_axis);

#endif

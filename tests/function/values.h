/* A slot of a refined tape where variable 0 is re + i im, in the number types that prove nothing. */
#ifndef NSD_TESTS_VALUES_H
#define NSD_TESTS_VALUES_H

#include "expr/tape.h"

typedef void value_in_type(acb_t out, const nsd_tape *tape, int slot, const nsd_constant *point, slong prec);

value_in_type value_in_lanes, value_in_mp, value_in_quick_discs;

#endif

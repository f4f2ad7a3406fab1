/* The place of each function in the list. */
#ifndef NSD_FUNCTION_NUMBERS_H
#define NSD_FUNCTION_NUMBERS_H

#include "function/index.h"

enum {
#define NSD_ENTRY(id, ...) FUNCTION_##id,
#include "function/list.h"
#undef NSD_ENTRY
    FUNCTION_COUNT
};

_Static_assert((int)FUNCTION_COUNT <= (int)NSD_MAX_FUNCTIONS, "an index must hold each function's number");

#endif

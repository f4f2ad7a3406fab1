/* The variables by which a formula speaks of a curve or a surface. Only the model holds them. */
#ifndef NSD_SURFACE_SYMBOLS_H
#define NSD_SURFACE_SYMBOLS_H

#include "expr/graph.h"

enum {
    NSD_U = NSD_VARIABLES, /* then v */
    NSD_NORMAL = NSD_U + 2,
    NSD_HEIGHT = NSD_NORMAL + 3, /* the normal times x - xc, which no user can name */
    /* The same follow for the second element of a pair, this much later, and then its point. */
    NSD_SECOND = NSD_HEIGHT + 1 - NSD_U,
    NSD_OTHER_POINT = NSD_U + 2 * NSD_SECOND
};

_Static_assert(NSD_OTHER_POINT + 3 == NSD_SYMBOLS, "the graph must have room for just these symbols");

#endif

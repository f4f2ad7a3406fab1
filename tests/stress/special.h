/* The functions that an answer may use. */
#ifndef NSD_TESTS_STRESS_SPECIAL_H
#define NSD_TESTS_STRESS_SPECIAL_H

#include "stress/arb.h"

/* One of the pointers is set. With `analytic`, a ball that meets a branch cut has no finite value.
   The others stand inside an integral only if they are meromorphic. */
typedef struct {
    const char *name;
    void (*unary)(acb_t, const acb_t, slong);
    void (*with_cut)(acb_t, const acb_t, int analytic, slong);
    void (*binary)(acb_t, const acb_t, const acb_t, slong);
    void (*ternary)(acb_t, const acb_t, const acb_t, const acb_t, slong);
} special;

/* NULL if there is none. */
const special *special_find(const char *name);

#endif

/* Arb's integrator, under the header names of either Arb 2 or FLINT 3. */
#include <stdio.h>

#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_calc.h>
#else
#include <acb_calc.h>
#endif

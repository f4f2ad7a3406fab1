/* Arb, under the header names of either Arb 2 or FLINT 3, and then the public header. */
#ifndef NSD_TESTS_STRESS_ARB_H
#define NSD_TESTS_STRESS_ARB_H

#include "config.h"

#include <stdbool.h>
#include <stdio.h>

#include <mpfr.h>

#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/mag.h>
#include <flint/arf.h>
#include <flint/arb.h>
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_hypgeom.h>
#else
#include <acb.h>
#include <acb_calc.h>
#include <acb_hypgeom.h>
#endif

#include "nsdquad.h"

#endif

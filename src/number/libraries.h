/* The arithmetic libraries, under the header names of either Arb 2 or FLINT 3. */
#ifndef NSD_NUMBER_LIBRARIES_H
#define NSD_NUMBER_LIBRARIES_H

#include "config.h"

#include <stdbool.h>
#include <stdio.h>

#include <gmp.h>
#include <mpfr.h>
#include <mpc.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpq.h>
#if __FLINT_VERSION >= 3
#include <flint/mag.h>
#include <flint/arf.h>
#include <flint/arb.h>
#include <flint/acb.h>
#include <flint/arb_mat.h>
#include <flint/arb_hypgeom.h>
#else
#include <acb.h>
#include <arb_mat.h>
#include <arb_hypgeom.h>
#endif

#include "nsdquad.h"

#endif

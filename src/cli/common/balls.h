/* Rigorous comparison of printed decimals. */
#ifndef NSD_CLI_COMMON_BALLS_H
#define NSD_CLI_COMMON_BALLS_H

#include "cli/common/text.h"

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/mag.h>
#include <flint/arf.h>
#include <flint/arb.h>
#include <flint/acb.h>
#else
#include <acb.h>
#endif

/* A complex number as plain decimals, with a bound on the modulus of its error. */
typedef struct {
    const char *re, *im, *radius;
} printed_value;

/* Enough bits to tell apart two numbers as long as these. */
slong ball_precision(const printed_value *first, const printed_value *second);

/* Text that is no finite decimal gives the whole line. */
void ball_read(arb_t ball, const char *decimal, slong prec);

/* Encloses |value - z| for every z within the reference's radius of it. */
void ball_distance(arb_t distance, const printed_value *value, const printed_value *reference, slong prec);

/* Adds the ball's upper end, rounded up to two digits. */
void ball_write_upper(text *out, const arb_t ball);

#endif

/* The language of the answers, evaluated by Arb alone: it shares no code with the library.
   It has the problems' operators and functions, the special functions of special.c, and

       int(t, a, b, body)       the integral, by acb_calc_integrate
       with(t, value, body)     a local name
       ifzero(test, zero, else) `zero` if the ball `test` holds 0
       second, third            the values of an identity's other integrals */
#ifndef NSD_TESTS_STRESS_FORMULA_H
#define NSD_TESTS_STRESS_FORMULA_H

#include "stress/arb.h"

enum { COMPANIONS = 2 };

typedef struct formula formula;

/* Reads "name(a, b) = body" for all later formulas. A fault in any text ends the program. */
void formula_define(const char *text);

formula *formula_parse(const char *text);
void formula_free(formula *node);

/* Encloses the value. Integrals aim at `bits` less some guard bits. */
void formula_evaluate(acb_t value, formula *node, acb_srcptr companions, slong bits);

#endif

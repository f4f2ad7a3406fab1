/* Gives a problem's decimals names, so that it is compiled with inputs, and for other values first. */
#ifndef NSD_TESTS_STRESS_NAMING_H
#define NSD_TESTS_STRESS_NAMING_H

#include "nsdquad.h"
#include "stress/catalogue.h"

enum { MOST_NAMES = 40, NAMED_SIZE = 40 };

/* Start it as {0}. */
typedef struct {
    int count;
    char names[MOST_NAMES][12], decimals[MOST_NAMES][NAMED_SIZE];
} naming;

/* Equal decimals get one name, unless they are to be kept `apart`. Exponents are left alone. */
void naming_rewrite(naming *self, char text[TEXT_SIZE], bool apart);

/* Lets the problem build its charts for values that the seed chooses, some of another sign, and then gives
   each name its own decimal. Charts that are wrongly used again then give a wrong integral. */
void naming_mislead(const naming *self, nsd_problem *problem, const nsd_options *options, long seed);

#endif

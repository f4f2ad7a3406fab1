/* Problems, options and expected values from short texts. A faulty text ends the test. */
#ifndef NSD_TESTS_SETUP_H
#define NSD_TESTS_SETUP_H

#include "number/libraries.h"

enum { TEST_BITS = 256 };

/* A problem file, with semicolons for its line ends. */
nsd_problem *problem_of(const char *text);

/* "name=value" between spaces. The work runs on one thread. */
nsd_options *options_of(const char *text);

/* A constant expression, which may use the problem's names and omega. */
void value_of(acb_t value, const nsd_problem *problem, const char *text);

/* An upper bound for |value - truth| / |truth|. */
double relative_error(const acb_t value, const acb_t truth);

#endif

/* The values of a --vary as NumPy, MATLAB or Mathematica would write them. */
#ifndef NSD_CLI_TABLE_FOREIGN_RANGE_H
#define NSD_CLI_TABLE_FOREIGN_RANGE_H

#include "cli/common/report.h"

/* If the values are of that kind, it refuses them and says what to write; otherwise it returns NSD_OK. */
int refuse_foreign_range(const char *name, const char *values, const nsd_problem *problem);

#endif

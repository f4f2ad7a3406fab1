/* The library's warnings about a problem, as a command will use it. Bad input gets its error alone. */
#ifndef NSD_CLI_COMMANDS_SLIPS_H
#define NSD_CLI_COMMANDS_SLIPS_H

#include "cli/table/sweep.h"

/* Reports those of one whole problem, if it is valid. `other_uses` is as for nsd_problem_warnings. */
void slips_warn(nsd_problem *problem, const char *other_uses);

/* These find those of a problem that the rows will complete, and keep their place in the rows.
   On failure `found` is NULL. */
int slips_find_in_sweep(nsd_warnings **found, const nsd_problem *problem, const sweep *parameters);
int slips_find_in_records(nsd_warnings **found, const nsd_problem *problem, const records *rows);

/* Reports and releases them, and leaves NULL, for which it does nothing. */
void slips_report(nsd_warnings **found);

#endif

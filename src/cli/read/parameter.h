/* What changes from row to row: omega and the problem's named constants. */
#ifndef NSD_CLI_READ_PARAMETER_H
#define NSD_CLI_READ_PARAMETER_H

#include "cli/common/report.h"

/* Lists omega, the defined names, and the names that the problem uses without defining them. */
void parameter_list(string_list *names, const nsd_problem *problem);

/* The name in the list, in any letter case, or NULL. As in a problem, r is not the constant R. */
const char *parameter_find(const string_list *names, const char *typed);

/* True for the columns that a table has after its parameters. */
bool parameter_is_reserved(const char *name);

/* Checks a constant expression and rewrites it as a table's cell: it has no comma or quote, and a
   spreadsheet takes it for neither a formula nor a date. `place` opens the message. */
int parameter_from_expression(text *cell, const char *expression, const nsd_problem *problem,
                              const char *place);

/* NaN if the cell has no value. */
double parameter_to_double(const char *cell, const nsd_problem *problem);

/* Refuses an omega past the limit. */
int parameter_check_size(const char *name, const char *cell, const nsd_problem *problem, const char *place);

nsd_status parameter_apply(nsd_problem *problem, const char *name, const char *cell);

/* Applies a cell per name, and adds them in words to `description` unless it is NULL. */
int parameter_apply_row(nsd_problem *problem, text *description, const string_list *names,
                        char *const *cells);

#endif

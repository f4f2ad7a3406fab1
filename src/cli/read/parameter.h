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

/* Checks a constant expression and rewrites it as a table's cell: it has no quote, nor a comma
   outside a call, and a spreadsheet takes it for neither a formula nor a date. `place` opens the message. */
int parameter_from_expression(text *cell, const char *expression, const nsd_problem *problem,
                              const char *place);

bool parameter_is_expression(const char *expression, const nsd_problem *problem);

/* The cell for two plain decimals: (1+2*i), or the first alone if the second is zero. */
void parameter_from_parts(text *cell, const char *re, const char *im);

typedef struct {
    double re, im;
} complex_double;

/* The real part is NaN if the cell has no value. */
complex_double parameter_to_complex(const char *cell, const nsd_problem *problem);

/* Refuses an omega past the limit. */
int parameter_check_size(const char *name, const char *cell, const nsd_problem *problem, const char *place);

nsd_status parameter_apply(nsd_problem *problem, const char *name, const char *cell);

/* Applies a cell per name, and adds them in words to `description` unless it is NULL. */
int parameter_apply_row(nsd_problem *problem, text *description, const string_list *names,
                        char *const *cells);

#endif

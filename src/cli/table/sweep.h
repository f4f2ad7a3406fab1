/* The parameters of a table's rows: the points file, if any, times each --vary, the last fastest. */
#ifndef NSD_CLI_TABLE_SWEEP_H
#define NSD_CLI_TABLE_SWEEP_H

#include "cli/common/arguments.h"
#include "cli/read/records.h"
#include "cli/table/axis.h"

typedef struct {
    string_list names; /* the points file's, then the axes' */
    string_list typed; /* the axes' names, in the letter case of their flags */
    long long rows;
    records points;
    long long points_read;
    axis *axes;
    size_t axis_count;
} sweep;

/* Call sweep_free whatever the status. */
int sweep_read(sweep *self, const nsd_problem *problem, const arguments *line);
void sweep_free(sweep *self);

/* Sets `cells` to the row's parameters, each followed by a comma. It is quickest to ask in order. */
int sweep_row(text *cells, sweep *self, long long row);

/* Gives the problem the parameters of one row. */
nsd_status sweep_apply(nsd_problem *problem, const sweep *self, const char *cells);

#endif

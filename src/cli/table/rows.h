/* Computes a table's rows as one batch, and writes them in order. */
#ifndef NSD_CLI_TABLE_ROWS_H
#define NSD_CLI_TABLE_ROWS_H

#include "cli/table/sweep.h"
#include "cli/table/writer.h"

/* Adds the rows of the writer's shard that it does not have yet. Returns NSD_INACCURATE if it was
   interrupted; failed rows are counted in the writer. */
int table_add_rows(table_writer *writer, sweep *parameters, const nsd_problem *problem,
                   const nsd_options *options);

#endif

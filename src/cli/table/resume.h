/* Going on with a table that was begun, by this version or by another. */
#ifndef NSD_CLI_TABLE_RESUME_H
#define NSD_CLI_TABLE_RESUME_H

#include "cli/table/sweep.h"
#include "cli/table/writer.h"

/* Checks the writer's file against the sweep, counts its rows, and readies it for the next one. */
int table_resume(table_writer *writer, sweep *parameters);

#endif

/* The sweep that a table's head states, against which its rows are checked without the command that
   made them. The head gives every value of a --vary, but of a points file only a checksum. */
#ifndef NSD_CLI_TABLE_STATED_SWEEP_H
#define NSD_CLI_TABLE_STATED_SWEEP_H

#include "cli/table/reader.h"
#include "cli/table/sweep.h"

typedef struct {
    sweep varied; /* without the points */
    size_t point_columns;
    long long points, rows_checked;
    uint64_t stated_checksum, checksum;
    text point, cells;
    const char *point_path; /* where `point` first stood */
    long long point_line;
} stated_sweep;

/* `path` names the head in messages. Call stated_sweep_free whatever the status. */
int stated_sweep_read(stated_sweep *self, const table_head *head, const char *path);
void stated_sweep_free(stated_sweep *self);

/* Takes the rows of the whole table in order, each as the last that some reader has read. */
int stated_sweep_check_row(stated_sweep *self, table_reader *reader, const char *path);

/* After the last row. */
int stated_sweep_check_points(const stated_sweep *self);

#endif

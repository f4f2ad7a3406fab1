/* Appends to a table on disk, so that the file is at all times a beginning of the whole. */
#ifndef NSD_CLI_TABLE_WRITER_H
#define NSD_CLI_TABLE_WRITER_H

#include "cli/table/format.h"

#include <sys/types.h>

typedef enum { TABLE_KEEP, TABLE_REPLACE, TABLE_RESUME } table_policy;

typedef struct {
    const table_head *head;
    const char *name;     /* for messages */
    FILE *file;           /* read through stdio, but written through its descriptor */
    FILE *copy;           /* if set, gets every row too */
    const char *line_end; /* of the rows */
    text pending;
    long long rows, failed_rows;
    int status; /* of the writes so far */
} table_writer;

/* Opens and locks the file, or takes standard output for "-". The policy says what becomes of a
   file that is not empty. Call table_writer_close whatever the status. */
int table_writer_open(table_writer *writer, const table_head *head, const char *path, table_policy policy);

/* Takes account of a row that the file holds already. */
void table_writer_count(table_writer *writer, const text *row, bool ok);

/* Goes on after the first `size` bytes; at 0, with the head. Rows come with a line feed. */
int table_writer_begin(table_writer *writer, off_t size, table_policy policy);
int table_writer_add(table_writer *writer, const text *row, bool ok);
int table_writer_flush(table_writer *writer);

/* Returns the command's exit status, given the status so far, and reports failed rows. */
int table_writer_close(table_writer *writer, int status);

#endif

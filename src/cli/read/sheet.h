/* A delimited file whose layout is found from its header. */
#ifndef NSD_CLI_READ_SHEET_H
#define NSD_CLI_READ_SHEET_H

#include "cli/common/report.h"

typedef struct {
    const char *origin;
    string_list header, cells; /* after sheet_next there are as many cells as columns */
    long long line, header_line;
    char delimiter;

    FILE *file;
    long long lines_read, rows;
    bool numbered; /* each row starts with an index that the header does not name */
    text record;
    char *buffer;
    size_t capacity;
} sheet;

/* Tells whether a cell of the header names a column that the caller knows. */
typedef bool (*sheet_knows)(const char *cell, const void *data);

/* Finds the header: the line, perhaps behind # or under a title, that has the most known names.
   `expected` describes them in the message. Call sheet_close whatever the status. */
int sheet_open(sheet *self, FILE *source, const char *origin, sheet_knows knows, const void *data,
               const char *expected);

/* Reads the next row that is neither empty nor a comment. `*found` is false at the end. */
int sheet_next(sheet *self, bool *found);
void sheet_close(sheet *self);

#endif

/* Reads a table back, also after an editor or another system has saved it: with a byte-order mark,
   other line ends, blank lines, or no end to its last line. */
#ifndef NSD_CLI_TABLE_READER_H
#define NSD_CLI_TABLE_READER_H

#include "cli/table/format.h"

#include <sys/types.h>

typedef enum {
    TABLE_WHOLE,  /* the head or the row is complete */
    TABLE_END,    /* there are no more rows */
    TABLE_CUT,    /* the file ends within a row */
    TABLE_DAMAGED /* something else stands there, and `fault` says what */
} table_piece;

typedef struct {
    FILE *file;
    table_head head;
    const char *line_end; /* the first line's */
    long long rows;       /* whole ones so far */
    text row;             /* the last one, with a line feed if it is whole */
    string_list cells;    /* the same, parsed */
    text fault;

    /* The last line that was not blank. */
    text line;
    long long line_number;
    bool line_ended;
    off_t line_stop; /* the file's size up to its end */

    size_t unread; /* of its bytes: the first row, in JSON Lines */
    off_t offset;
    long long lines_read;
    char *buffer;
    size_t capacity;
} table_reader;

/* Reads the head, from the start of the file, which stays the caller's. Call table_reader_free
   whatever the outcome. */
table_piece table_reader_start(table_reader *reader, FILE *file);
table_piece table_reader_next(table_reader *reader);
void table_reader_free(table_reader *reader);

/* True if the last row has these cells, each followed by a comma, from the column `first` on.
   Otherwise `fault` names the first that differs. */
bool table_reader_has_cells(table_reader *reader, size_t first, const char *cells);

/* True if the file holds no more than a beginning of this head, as any version would write it. */
bool table_reader_finds_start_of(table_reader *reader, const table_head *head);

#endif

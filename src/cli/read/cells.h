/* One record of a delimited file, as its cells. */
#ifndef NSD_CLI_READ_CELLS_H
#define NSD_CLI_READ_CELLS_H

#include "cli/common/text.h"

typedef enum {
    CELLS_COMPLETE,
    CELLS_OPEN_QUOTE, /* the record goes on in the next line */
    CELLS_STRAY_QUOTE
} cells_status;

/* Replaces the list by the record's cells. A space as the delimiter stands for any run of blanks,
   and 0 for none. A complex number that was printed without quotes, as (1,2) or 1 + 2i, stays in
   one cell. Empty cells at the end are dropped. */
cells_status cells_split(string_list *cells, const char *record, char delimiter);

#endif

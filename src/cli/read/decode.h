/* Text files as editors and spreadsheets save them. */
#ifndef NSD_CLI_READ_DECODE_H
#define NSD_CLI_READ_DECODE_H

#include "cli/common/report.h"

/* The name of the encoding that a file's first bytes show; NULL for UTF-8 and the legacy code pages. */
const char *decode_wide_encoding(const char *bytes, size_t size);

/* Copies `source` to a scratch file, which can be read twice even if the source is a pipe. The
   copy is UTF-8 with line feeds and without NULs. Bytes of a legacy code page,
   which can only matter in titles and comments, pass through. Returns NULL after a message. */
FILE *decode_stream(FILE *source, const char *origin);

/* Replaces what word processors put for minus signs and spaces, and drops byte-order marks. */
void decode_typography(text *plain, const char *string);

#endif

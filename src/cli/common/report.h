/* Messages, progress and signals: the command's dealings with the person who runs it. */
#ifndef NSD_CLI_COMMON_REPORT_H
#define NSD_CLI_COMMON_REPORT_H

#include "cli/common/text.h"
#include "nsdquad.h"

/* The one exit status that is not an nsd_status. */
enum { STATUS_WRONG_VALUE = 1 };

/* Writes a line to standard error. */
void report(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, with the value NSD_INVALID. */
#define refuse(...) (report(__VA_ARGS__), NSD_INVALID)

/* Flushes standard output, and refuses if anything written to it was lost. */
int output_flush(void);

/* Prints the value on one line of standard output, and releases it. */
void output_json(json_t *value);

/* A file without a name in $TMPDIR, or NULL after a message. */
FILE *scratch_open(void);

/* Prepares a scratch file for reading, and refuses if anything written to it was lost. */
int scratch_rewind(FILE *file);

double clock_seconds(void);

/* Shows a bar and the time remaining, if standard error is a terminal and the work is slow. */
void progress_start(void);
void progress_show(double fraction, const char *label);
void progress_clear(void);

/* Makes a closed pipe or a size limit fail the write, instead of killing the program. */
void signals_ignore_write_faults(void);

/* From here on, Ctrl-C and SIGTERM ask for a stop. Another, a second or more later, kills. */
void interrupt_catch(void);
bool interrupted(void);

/* Lets an interrupt stop the library, and shows the library's progress if asked to. */
void interrupt_attach(nsd_options *options, bool show_progress);

#endif

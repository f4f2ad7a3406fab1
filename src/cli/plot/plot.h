/* Pictures, drawn by gnuplot. */
#ifndef NSD_CLI_PLOT_PLOT_H
#define NSD_CLI_PLOT_PLOT_H

#include "cli/table/format.h"
#include "cli/table/sweep.h"

#define PLOT_BLUE "'#0b62a4'"
#define PLOT_ORANGE "'#d55e00'"
#define PLOT_GREY "'#a0a0a0'"

/* Refuses, before any work is done, a file name of an unknown type or a system without gnuplot. */
int plot_check(const char *path);

/* Starts a script for a picture of this size in pixels. Returns NULL after a message. */
FILE *plot_begin(const char *path, int width, int height);

/* Writes a string for gnuplot that it can only print. */
void plot_quote(FILE *script, const char *string);

/* Writes a string that describes the problem. */
void plot_quote_problem(FILE *script, const nsd_problem *problem, bool with_omega);

/* Runs the script, closes it, and saves the picture unless `path` is NULL. gnuplot never sees the file's
 * name. */
int plot_finish(FILE *script, const char *path);

int plot_sketch(const char *path, const nsd_problem *problem, const nsd_options *options);

/* `rows` is a scratch file with the table's rows. */
int plot_table_check(const sweep *parameters);
int plot_table(const char *path, FILE *rows, const table_head *head, const sweep *parameters,
               const nsd_problem *problem);

#endif

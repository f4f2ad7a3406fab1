/* The text of a table, format 1: see docs/tables.md. A table is its head, then a line per row, and
   is only ever appended to, so every prefix of it can be resumed. In JSON Lines the head is the
   opening of the first row's object. */
#ifndef NSD_CLI_TABLE_FORMAT_H
#define NSD_CLI_TABLE_FORMAT_H

#include "cli/table/shard.h"

/* The columns after the parameters. */
enum { TABLE_RE, TABLE_IM, TABLE_ERROR, TABLE_STATUS, TABLE_RESULTS };

typedef struct {
    bool json;
    string_list notes; /* what the parts of one table have in common */
    string_list columns;
    long long rows; /* of the whole table */
    shard part;
} table_head;

/* Starts the notes with the format, the version, the problem and its meshes. */
void table_head_start(table_head *head, nsd_problem *problem);
void table_head_add_note(table_head *head, const char *label, const char *content);
void table_head_write(text *out, const table_head *head);
void table_head_free(table_head *head);

/* Judges a file by its first line, and adds the reason to `why` if it is no table of this format. */
bool table_format_is_known(text *why, const char *first_line);

/* Takes the notes, and the column names as the last line. False if they are not a whole head. */
bool table_head_parse(table_head *head, const string_list *lines);

/* The versions that wrote the table, between commas. */
const char *table_head_version(const table_head *head);
void table_head_add_versions(table_head *head, const table_head *other);

/* True if they are the same, or if both give a version. */
bool table_notes_agree(const char *first, const char *second);

/* Says how the first differs from the second, shards and versions aside; false if it does not. */
bool table_head_differs(text *how, const table_head *first, const table_head *second);

/* Adds a row. `cells` holds the parameters, each followed by a comma. */
void table_row_write(text *out, const table_head *head, const char *cells, nsd_result *result);

/* Adds only the parameters, with which the row opens. */
void table_row_open(text *out, const table_head *head, const char *cells);

/* False if the line does not have a cell for each column. */
bool table_row_parse(string_list *cells, const table_head *head, const char *line);

/* The same, but it checks the results too, and adds the reason for a refusal to `why`. */
bool table_row_check(text *why, string_list *cells, const table_head *head, const char *line);

/* True if the line stops short of a row's end. */
bool table_row_is_cut(const table_head *head, const char *line);
bool table_row_is_ok(const string_list *cells);

#endif

/* What a table says of its meshes. */
#ifndef NSD_CLI_TABLE_MESHES_H
#define NSD_CLI_TABLE_MESHES_H

#include "cli/common/report.h"

/* Adds a line for each different mesh of the problem, with its size and its checksum. */
void meshes_describe(string_list *lines, const nsd_problem *problem);

/* Refuses a file that is a table of a mesh which the problem does not have. Any other file passes. */
int meshes_check_table(const char *path, const nsd_problem *problem);

#endif

/* One machine's share of a table. Shard I of N has the rows I, I + N, I + 2N, ..., so that cheap
   and costly stretches of a sweep are spread evenly. */
#ifndef NSD_CLI_TABLE_SHARD_H
#define NSD_CLI_TABLE_SHARD_H

#include "cli/common/report.h"

typedef struct {
    long long number, count; /* from 1 */
} shard;

/* Reads I/N without a message. */
bool shard_parse(shard *self, const char *string);

/* Reads the value of --shard, which may be NULL, and sets `path` to the file that this process
   writes. The ranks of mpirun or srun share one command line, so their shard is added to `output`. */
int shard_choose(shard *self, text *path, const char *flag_value, const char *output);

long long shard_size(shard self, long long table_rows);

/* The table's row, from 0, that is the shard's row `index`. */
long long shard_row(shard self, long long index);

#endif

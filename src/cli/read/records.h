/* Points and results files. The whole file is checked first and kept on disk in a plain form, so
   that a fault shows before any work is done and memory does not grow with the rows. */
#ifndef NSD_CLI_READ_RECORDS_H
#define NSD_CLI_READ_RECORDS_H

#include "cli/common/report.h"

#include <stdint.h>

typedef enum { RECORDS_POINTS, RECORDS_RESULTS } records_kind;

/* In a results file these cells follow the parameters. A missing value is "nan"; the radius is
   empty where none is claimed. */
enum { RECORD_RE, RECORD_IM, RECORD_RADIUS, RECORD_LINE, RECORD_EXTRAS };

typedef struct {
    string_list names; /* of the parameters */
    long long count;
    uint64_t checksum; /* of the plain form */
    FILE *rows;
    char *row; /* the current one: cells between commas */
    size_t capacity;
} records;

enum { MAX_ROWS = 100000000 };

/* The path "-" is standard input. Call records_free whatever the status. */
int records_read(records *self, const char *path, const nsd_problem *problem, records_kind kind);
int records_read_stream(records *self, FILE *source, const char *origin, const nsd_problem *problem,
                        records_kind kind);
void records_free(records *self);

int records_next(records *self);

/* Takes in one more row of the plain form, with its line feed. Stored tables quote the result. */
#define RECORDS_EMPTY_CHECKSUM UINT64_C(0xCBF29CE484222325)
uint64_t records_checksum(uint64_t so_far, const text *row);

#endif

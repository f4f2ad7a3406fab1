/* Problem files, as people save them. */
#ifndef NSD_PROBLEM_FILE_H
#define NSD_PROBLEM_FILE_H

#include "problem/source.h"

/* Adds the keys and names of a file. On failure the source may hold some of them. */
nsd_status nsd_source_parse(nsd_source *source, const char *bytes, size_t size, const char *origin,
                            nsd_message *message);
nsd_status nsd_source_read(nsd_source *source, const char *path, nsd_message *message);

/* A file's bytes as UTF-8 without comments, with '\n' between its lines, for the caller to free.
   NULL on failure. */
char *nsd_file_decode(const char *bytes, size_t size, const char *origin, nsd_message *message);

#endif

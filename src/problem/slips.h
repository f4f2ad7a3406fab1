/* Slips with names, which leave a problem valid but not the one that was meant. */
#ifndef NSD_PROBLEM_SLIPS_H
#define NSD_PROBLEM_SLIPS_H

#include "problem/source.h"

/* Past so many, one last line counts the rest. */
enum { NSD_MAX_SLIPS = 20 };

typedef struct {
    int count;
    nsd_message lines[NSD_MAX_SLIPS + 1];
} nsd_slips;

/* Reads only the words of the texts, so the problem need not be valid. `other_uses` is NULL, or a
   text whose names count as used. False when memory runs out. */
bool nsd_slips_find(nsd_slips *slips, const nsd_source *source, const char *other_uses);

#endif

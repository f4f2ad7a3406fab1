/* The elements of a whole mesh whose plans a picture shows. */
#ifndef NSD_API_HIGHLIGHTS_H
#define NSD_API_HIGHLIGHTS_H

#include "solve/solver.h"

enum { NSD_MOST_HIGHLIGHTS = 32 };

typedef struct {
    int count;
    int elements[NSD_MOST_HIGHLIGHTS];
    double scores[NSD_MOST_HIGHLIGHTS]; /* falling */
    const char *reason;                 /* NULL if they are all, or words such as "contribute most" */
} nsd_highlights;

nsd_highlights nsd_find_highlights(nsd_solver *whole, nsd_request request);

#endif

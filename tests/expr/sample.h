/* Expressions and charts from text. A fault in a text ends the test. */
#ifndef NSD_TESTS_SAMPLE_H
#define NSD_TESTS_SAMPLE_H

#include "chart/integrand.h"

/* In x, y and z. */
nsd_expr sample_expr(nsd_graph *graph, const char *text);

/* For the caller to free. */
nsd_source *sample_source(const char *f, const char *g, const char *domain, const char *omega);

/* A box with no negative coordinate as one chart in x and y, just as it is written. It points
   into itself, so it must not be moved. */
typedef struct {
    nsd_model model;
    nsd_atlas atlas;
    nsd_chart chart;
} sample;

void sample_open(sample *s, const char *f, const char *g, const char *box);
void sample_close(sample *s);

#endif

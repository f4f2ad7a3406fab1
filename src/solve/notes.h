/* What each cell of a pass gave and cost, for an explanation. No result depends on it. */
#ifndef NSD_SOLVE_NOTES_H
#define NSD_SOLVE_NOTES_H

#include "solve/request.h"

/* A chart's first note is for all that it bounds and does not sum, and has no variables. */
typedef struct {
    int chart;
    unsigned legs, spans;           /* variables */
    bool stationary;                /* the phase is, at the foot of some leg */
    nsd_expr at[NSD_MAX_DIMENSION]; /* the feet of the legs, and the middles of the spans */
    nsd_outcome outcome;
    double seconds;
} nsd_note;

/* In the order of the charts. */
typedef struct {
    nsd_note *items;
    int count;
} nsd_note_list;

/* Start it as {0}. */
struct nsd_notes {
    nsd_note_list running, last;
    /* Of the last: its total, and the clock at its end. */
    acb_t value;
    nsd_bound error;
    double ended;
};

/* Notes a schedule that has run. Its plans are those of the charts from `first` on. */
void nsd_notes_take(nsd_notes *notes, const nsd_schedule *schedule, int first);

/* The running pass has ended with a value, and becomes the last. These two accept NULL. */
void nsd_notes_confirm(nsd_notes *notes, const acb_t value, nsd_bound error);
void nsd_notes_clear(nsd_notes *notes);

#endif

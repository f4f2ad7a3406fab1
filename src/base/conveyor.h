/* Rows that are loaded in order, worked on by several threads, and unloaded in order. */
#ifndef NSD_BASE_CONVEYOR_H
#define NSD_BASE_CONVEYOR_H

#include "config.h"

#include <stdbool.h>
#include <stddef.h>

/* One thread's place at the conveyor. */
typedef struct nsd_hand nsd_hand;

/* At most `window` rows are under way, so each has the place row % window to itself. No two of
   `load`, `unload` and `report` run at once. If one of the first two fails, neither is called again. */
typedef struct {
    size_t rows, window;
    int jobs; /* 0 for all cores */
    bool (*load)(void *data, size_t row, size_t place);
    bool (*unload)(void *data, size_t row, size_t place);

    /* Takes rows until none is left, and may use `jobs` threads for each. A failure stops all hands. */
    bool (*work)(void *data, nsd_hand *hand, int jobs);

    /* These two run on the calling thread, some fifty times a second. */
    bool (*is_cancelled)(void *data);
    void (*report)(void *data);
    void *data;
} nsd_conveyor;

/* Returns when every row is unloaded, or after a stop those that can be. False if memory ran out. */
bool nsd_conveyor_run(const nsd_conveyor *conveyor);

/* False if there is no more to do. */
bool nsd_hand_take(size_t *row, size_t *place, nsd_hand *hand);

/* Lets the row that was taken last be unloaded. */
void nsd_hand_finish(nsd_hand *hand);

/* A cancel callback for the work on a row. `hand` is an nsd_hand. */
int nsd_hand_must_stop(void *hand);

/* True if the work on a row may have been cut short. */
bool nsd_hand_is_stopped(const nsd_hand *hand);

#endif

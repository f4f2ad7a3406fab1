/* The points through which a low line may pass: saddles, points beside singularities, and the valleys below.
 */
#ifndef NSD_STRATEGY_LANDMARKS_H
#define NSD_STRATEGY_LANDMARKS_H

#include "strategy/landscape.h"

enum { NSD_MAX_LANDMARKS = 256 };

typedef struct {
    nsd_site sites[NSD_MAX_LANDMARKS];
    int count;
    int passes; /* so many come first: those at which a line may have its highest point */
} nsd_landmarks;

/* Finds the landscape's singular points, starting from `origin`, and adds the landmarks below `ceiling` to
   those that are there, which are the line's ends. */
void nsd_find_landmarks(nsd_landmarks *marks, nsd_landscape *land, nsd_spot origin, nsd_pair ceiling);

#endif

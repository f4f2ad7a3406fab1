/* Where a curved element comes close to the centre. All of this is found in doubles, and only guides
   choices. It reads the values of inputs. */
#ifndef NSD_SURFACE_FOOT_H
#define NSD_SURFACE_FOOT_H

#include "surface/element.h"

typedef struct {
    double at[2];    /* the parameters of the nearest point */
    double reach[2]; /* how far from those the element is nearly flat */
    double gap;      /* the distance there, in units of that reach */
} nsd_foot;

/* False unless the element passes the centre at a small part of that reach. */
bool nsd_find_foot(nsd_foot *foot, const nsd_element *element, const nsd_expr *centre);

#endif

/* A point of a sheet in balls, for the audit of the charts. */
#ifndef NSD_SURFACE_MEASURE_H
#define NSD_SURFACE_MEASURE_H

#include "surface/sheet.h"

/* Sets the NSD_SYMBOLS variables of the typed formula, and the Jacobian, for one placement at a point with
   its distance. At a `real` point, r and the size of the Jacobian are found anew from the position. */
void nsd_placement_evaluate(acb_ptr symbols, acb_t jacobian, const nsd_sheet *sheet, int placement,
                            acb_srcptr point, bool real, slong prec);

#endif

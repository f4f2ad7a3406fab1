#include "number/disc_proven.h"

#include "expr/discs_template.h"

void nsd_discs_open_proven(nsd_discs *discs, const nsd_tape *tape, const nsd_caller *caller, slong prec)
{
#ifdef NSD_SHORT_BITS
    (prec <= NSD_SHORT_BITS ? nsd_discs_open_short : open_discs)(discs, tape, caller, prec);
#else
    open_discs(discs, tape, caller, prec);
#endif
    discs->usable = discs->usable && tape->bits > 0;
}

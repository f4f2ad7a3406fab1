#include "expr/discs.h"

#ifdef NSD_SHORT_BITS

#include "number/disc_short.h"

#include "expr/discs_template.h"

void nsd_discs_open_short(nsd_discs *discs, const nsd_tape *tape, const nsd_caller *caller, slong prec)
{
    open_discs(discs, tape, caller, prec);
}

#endif

#include "number/disc_quick.h"

#include "expr/discs_template.h"

void nsd_discs_open_quick(nsd_discs *discs, const nsd_tape *tape, const nsd_caller *caller)
{
    open_discs(discs, tape, caller, 53);
}

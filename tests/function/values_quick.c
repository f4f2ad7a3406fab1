#include "function/values.h"

#include "number/disc_quick.h"

#include "function/values_template.h"

void value_in_quick_discs(acb_t out, const nsd_tape *tape, int slot, const nsd_constant *point, slong prec)
{
    num z;
    num_set_constant(&z, point, prec);
    if (run_at(&z, tape, slot, &z, true, prec))
        centre_get_ball(out, &z.at);
    else
        acb_indeterminate(out);
}

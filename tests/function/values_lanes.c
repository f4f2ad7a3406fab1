#include "function/values.h"

#include "number/lanes.h"

#include "function/values_template.h"

/* For half of the points another lane differs, since kernels look at all lanes to choose a form. */
void value_in_lanes(acb_t out, const nsd_tape *tape, int slot, const nsd_constant *point, slong prec)
{
    num z;
    num_set_constant(&z, point, prec);
    if (ilogb(fabs(point->re) + fabs(point->im)) % 2 == 0)
        z.re[0] = z.im[0] = 2;
    (void)run_at(&z, tape, slot, &z, false, prec);
    acb_set_d_d(out, z.re[1], z.im[1]);
}

#include "function/values.h"

#include "number/mp.h"

#include "function/values_template.h"

void value_in_mp(acb_t out, const nsd_tape *tape, int slot, const nsd_constant *point, slong prec)
{
    num z;
    num_init(&z, prec);
    num_set_constant(&z, point, prec);
    (void)run_at(&z, tape, slot, &z, false, prec);
    acb_zero(out);
    arf_set_mpfr(arb_midref(acb_realref(out)), RE(&z));
    arf_set_mpfr(arb_midref(acb_imagref(out)), IM(&z));
    num_clear(&z);
}

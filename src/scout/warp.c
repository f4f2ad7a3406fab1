/* Warping a span, so that a singularity close to it needs no graded panels. */
#include "scout/scouting.h"

/* A zero that seems to lie on the span is only known to be nearer than the samples resolve. */
nsd_warp nsd_warp_towards(nsd_point zero, double last_closeness)
{
    const double outside = fmax(-zero.re, zero.re - 1);
    const double closeness = fmax(fmax(zero.im, outside / 3), last_closeness / 100);
    const double from = asinh(-zero.re / closeness);
    return (nsd_warp){zero.re, closeness, from, asinh((1 - zero.re) / closeness) - from};
}

void nsd_side_warp(nsd_side *side, nsd_warp warp, double liveliest)
{
    const double focus = -warp.from / warp.reach;
    const bool inside = focus > 0.08 && focus < 0.92;
    const double middle = !inside ? NSD_MIDDLE_LINE : focus < 0.5 ? (1 + focus) / 2 : focus / 2;
    const double lines[] = {NSD_INSET, 1 - NSD_INSET, middle, focus};
    side->warp = warp;
    side->line_count = inside ? 4 : 3;
    for (int j = 0; j < side->line_count; j++) {
        const double rise = exp(warp.from + warp.reach * lines[j]);
        side->lines[j] = warp.focus + warp.closeness * (rise - 1 / rise) / 2;
        side->stretches[j] = warp.reach * warp.closeness * (rise + 1 / rise) / 2;
    }
    if (liveliest < 0)
        return;
    side->lines[side->line_count] = liveliest;
    side->stretches[side->line_count++] = warp.reach * hypot(warp.closeness, liveliest - warp.focus);
}

/* f and g about the centre. */
#ifndef NSD_CHART_INTEGRAND_H
#define NSD_CHART_INTEGRAND_H

#include "chart/chart.h"
#include "expr/caller.h"
#include "problem/model.h"

/* Variable k is x_k - centre_k. Sums of their squares have become r^2, however they were spelled. */
typedef struct {
    const nsd_domain *domain;
    nsd_expr amplitude, phase;
    const nsd_model *model; /* what was typed, for the audit */
    const nsd_sheet *sheet; /* NULL, or that of a surface, on whose coordinates the domain lies */
    nsd_ratio caller_power; /* of r, beside the caller's amplitude */
    bool unit_frequency;    /* the phase holds omega already */
    nsd_expr others;        /* NULL, or the rest of what was typed, with its oscillators */
    nsd_expr
        discarded; /* NULL, or what more was typed outside the domain, if that is a piece of the typed one */
} nsd_integrand;

/* A growing list of integrands. Start it as {0}. */
typedef struct {
    nsd_integrand *items;
    int count;
} nsd_integrands;

void nsd_integrands_push(nsd_integrands *list, const nsd_integrand *integrand);
void nsd_integrands_clear(nsd_integrands *list);

/* `caller` may be NULL. On a surface the result is in space, and must be pulled back. */
nsd_integrand nsd_integrand_of(const nsd_model *model, const nsd_caller *caller);

/* With its oscillator. */
nsd_expr nsd_integrand_in_full(const nsd_integrand *integrand);

/* True on a sheet that is to keep its own coordinates. */
static inline bool nsd_integrand_is_charted(const nsd_integrand *integrand)
{
    const nsd_sheet *sheet = integrand->sheet;
    return sheet != NULL && sheet->is_chart && integrand->domain == &sheet->domain;
}

/* True on a curved sheet, whose origin was chosen for it. Its formulas are too large to search for another.
 */
static inline bool nsd_integrand_is_curved(const nsd_integrand *integrand)
{
    return integrand->sheet != NULL && integrand->sheet->nearness != NSD_AS_SHOWN;
}

/* True if f or g is singular at the centre, or may be nearly so. */
bool nsd_integrand_is_centred(const nsd_integrand *integrand);

/* True if r occurs in even powers alone, and nothing is singular at the centre. */
bool nsd_integrand_is_smooth(const nsd_integrand *integrand);

/* The same integrand about another centre. `moved` receives the domain, and must outlast the result. */
nsd_integrand nsd_integrand_moved(const nsd_integrand *integrand, nsd_domain *moved, const nsd_expr *offset);

/* With r written out in the offsets. */
nsd_expr nsd_without_distance(nsd_expr e, int dimension);

/* The same integrand without the poles that cancel along a line or a plane, as in sin(x - y) / (x - y). */
nsd_integrand nsd_integrand_without_false_poles(const nsd_integrand *integrand);

/* True if the phase is linear; `gradient` then holds its constant slopes. */
bool nsd_integrand_is_plane_wave(nsd_expr gradient[NSD_MAX_DIMENSION], const nsd_integrand *integrand);

/* In the plane, this variable stands for direction . offset, until a patch gives its level. */
enum { NSD_LEVEL = 2 };

/* With that variable in each sum whose linear terms are a multiple of it. */
nsd_expr nsd_in_levels(nsd_expr e, const nsd_expr *direction);

/* The integral over a patch, as it stands. */
nsd_chart nsd_chart_of_patch(const nsd_integrand *integrand, const nsd_patch *patch);

#endif

/* A stencil is a region with marks for the feet of its legs and the middles of its spans. It is compiled
   once, and serves every box of its shape, at all values of the inputs. */
#ifndef NSD_SCOUT_STENCIL_H
#define NSD_SCOUT_STENCIL_H

#include "contour/cell.h"
#include "scout/lens.h"

/* How a span turns into a leg. The foot is its variable's mark, or else zero. */
typedef struct {
    int variable, side, order, turn;
    bool at_zero;
} nsd_descent;

/* A cell's form 0 is plain. The others measure each span without a weight from its mark, with ever more exact
   terms. */
enum { NSD_CELL_FORMS = 4 };

typedef struct nsd_stencil nsd_stencil;
struct nsd_stencil {
    nsd_region region;         /* only the lower ends of its spans are set: zero where they have weights */
    unsigned weighted;         /* those spans */
    double weights[NSD_MARKS]; /* the power of each variable that its rule takes as a weight */
    double legs_measure, legs_power; /* the legs' weights integrate to measure * |omega|^-power */

    /* The rest is made when it is first asked for. */
    nsd_stencil *next, *children; /* its next sibling, and its first child */
    nsd_descent descent;          /* from its parent; the order is 0 if that only loses a weight */
    bool sound;
    unsigned made;
    nsd_lens *lenses[NSD_MARKS + 1];
    nsd_cell *cells[NSD_CELL_FORMS];
    int orders_at_zero[NSD_MARKS];
    nsd_expr slope, curvature;
};

/* A problem's stencils. They keep expressions in its graph. */
typedef struct nsd_stencils nsd_stencils;

nsd_stencils *nsd_stencils_new(void);
void nsd_stencils_free(nsd_stencils *stencils);

/* Each of these returns NULL if there is no formula. */
nsd_stencil *nsd_stencil_of(nsd_stencils *stencils, const nsd_chart *chart);
nsd_stencil *nsd_stencil_descend(nsd_stencil *stencil, nsd_descent descent);

/* For a span that no longer starts at zero. */
nsd_stencil *nsd_stencil_off_zero(nsd_stencil *stencil, int variable);

/* `sloped` is as for a lens. */
const nsd_lens *nsd_stencil_lens(nsd_stencil *stencil, int sloped);

/* With no values in it. */
const nsd_cell *nsd_stencil_cell(nsd_stencil *stencil, int form);

/* The order of a leg from zero, for all values of the inputs; 0 if it is too high. */
int nsd_stencil_order_at_zero(nsd_stencil *stencil, int variable);

/* Sets `slope` and `curvature`, the derivatives of a phase that has just one variable. */
void nsd_stencil_differentiate(nsd_stencil *stencil);

#endif

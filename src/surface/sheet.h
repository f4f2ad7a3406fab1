/* An integral over a surface, or over a pair of elements, is a sum of integrals over flat domains, its
   sheets. Their lemmas are in docs/proofs-surfaces.md. */
#ifndef NSD_SURFACE_SHEET_H
#define NSD_SURFACE_SHEET_H

#include "surface/element.h"
#include "surface/symbols.h"

/* What the variables of f and g are, in the coordinates of a sheet and in NSD_DISTANCE from its origin. */
typedef struct {
    /* The first three are x - xc, and are written without NSD_DISTANCE, as NSD_OTHER_POINT is. NULL for a
       variable that has no meaning here, or that the integrand does not use. */
    nsd_expr value[NSD_SYMBOLS];
    nsd_expr
        normal_length[2]; /* NULL, or what an element's normal and its height are still to be divided by */
    nsd_expr jacobian;    /* signed */
} nsd_placement;

/* How the point of a sheet's origin lies to the centre, where its formulas would not show that. */
typedef enum {
    NSD_AS_SHOWN,
    NSD_FAR,
    NSD_NEAR,
    NSD_GRAZING /* doubles cannot tell them apart, and no proof makes them one */
} nsd_nearness;

/* The integrand of a sheet is the sum, over its placements, of the typed one times the Jacobian. */
typedef struct {
    nsd_domain domain;         /* its centre is the origin */
    nsd_placement *placements; /* all give g the same form */
    int count;
    bool weighted; /* the Jacobians hold the weights of a rule that has taken a variable away */
    nsd_nearness nearness;
    bool is_chart;   /* its box has the singularities on its sides, and needs no other coordinates */
    bool is_fan;     /* its variable 0 runs along rays from the least r */
    bool is_regular; /* nothing is singular inside it, however close a hazard comes */
} nsd_sheet;

/* Start it as {0}. */
typedef struct {
    nsd_sheet *items;
    int count;
} nsd_sheets;

typedef struct {
    const nsd_surface *surface;
    const nsd_expr *centre;    /* zero for a pair */
    nsd_expr amplitude, phase; /* in the variables of a placement */
    const nsd_vector *wave;    /* NULL, or the direction of a plane wave in them, which only guides choices */
    nsd_expr omega;            /* which only guides choices too */
} nsd_sheet_request;

void nsd_sheets_build(nsd_sheets *out, const nsd_sheet_request *request);
void nsd_sheets_clear(nsd_sheets *sheets);

/* ---- For the files of this folder ---- */

/* True if the integrand mentions one of `count` variables from `first` on. */
bool nsd_request_uses(const nsd_sheet_request *request, int first, int count);

/* Appends a sheet with copies of the numbers of a sound shape, and of the placements. The result lasts until
   the next is added. */
nsd_sheet *nsd_add_sheet(nsd_sheets *out, nsd_shape shape, int dimension, const nsd_list *numbers,
                         const nsd_placement *placements, int count);

/* The same for a box, or an interval, with one placement. */
nsd_sheet *nsd_add_box_sheet(nsd_sheets *out, int dimension, const nsd_expr *lower, const nsd_expr *upper,
                             const nsd_placement *placement);

void nsd_add_flat_sheet(nsd_sheets *out, const nsd_sheet_request *request);
void nsd_add_round_sheets(nsd_sheets *out, const nsd_sheet_request *request);
void nsd_add_pair_sheets(nsd_sheets *out, const nsd_sheet_request *request);

/* `at` is as in nsd_surface. */
void nsd_add_curved_sheets(nsd_sheets *out, const nsd_sheet_request *request, const nsd_expr *at);

#endif

/* Convex polygons, and their parts on each side of a line: lemma "convex pieces" in docs/proofs-charts.md. */
#ifndef NSD_DOMAIN_CONVEX_H
#define NSD_DOMAIN_CONVEX_H

#include "domain/domain.h"

/* The function slope . x + level, with real constants. */
typedef struct {
    nsd_expr slope[2], level;
} nsd_line;

/* False unless `e` is linear in the variables 0 and 1, and has no other. */
bool nsd_line_of(nsd_line *out, nsd_expr e);

/* Each list holds the coordinates of the vertices of one convex polygon, anticlockwise, less the centre's. */
typedef struct {
    nsd_list *items;
    int count;
} nsd_polygons;

/* Convex pieces of a bounded box, a polygon or a triangle. There are none for other shapes, or on failure. */
nsd_polygons nsd_convex_pieces(const nsd_domain *domain);
void nsd_polygons_clear(nsd_polygons *polygons);

enum { NSD_TOUCHES = 1, NSD_ABOVE = 2, NSD_BELOW = 4, NSD_UNDECIDED_SIDE = 8 };

/* Which signs the line's function has at the vertices. */
unsigned nsd_sides_of(const nsd_list *vertices, const nsd_line *line);

/* The part where the function has this sign. Its sides must be decided. */
nsd_list nsd_clip(const nsd_list *vertices, const nsd_line *line, int sign);

/* False if the line is proved to keep clear of the domain, or the shape is none of those or an ellipse. */
bool nsd_line_may_meet(const nsd_domain *domain, const nsd_line *line);

#endif

#include "strategy/hole.h"

#include "expr/inputs.h"
#include "expr/quick.h"

#include <limits.h>

/* Over the farthest vertex's distance: a centre that is closer to the boundary may be on either side of it.
 */
static const double LEAST_GAP = 0x1p-36;

/* The most of the gap that the hole takes. */
static const double FILL = 0.9;

typedef struct {
    double x, y;
} point;

bool nsd_has_straight_sides(const nsd_domain *domain)
{
    return domain->shape == NSD_POLYGON ||
           (domain->shape == NSD_BOX && domain->dimension == 2 && nsd_domain_is_bounded(domain));
}

/* Not a number unless it is known as well as a double could hold it. */
static double offset_of(const nsd_domain *domain, int number, int k)
{
    const nsd_quick place = *nsd_quick_value(domain->numbers[number]);
    const nsd_quick *centre = nsd_quick_value(domain->centre[k]);
    const double offset = pair_sub(place.re, centre->re).high;
    return place.error + centre->error <= 0x1p-50 * fabs(offset) || offset == 0 ? offset : NAN;
}

/* From the centre. */
static point vertex_of(const nsd_domain *domain, int j)
{
    const bool box = domain->shape == NSD_BOX;
    return (point){offset_of(domain, box ? j == 1 || j == 2 : 2 * j, 0),
                   offset_of(domain, box ? 2 + j / 2 : 2 * j + 1, 1)};
}

static double distance_of_edge(point a, point b)
{
    const point along = {b.x - a.x, b.y - a.y};
    const double foot = -(a.x * along.x + a.y * along.y) / (along.x * along.x + along.y * along.y);
    const double t = fmax(0, fmin(1, foot));
    return hypot(a.x + t * along.x, a.y + t * along.y);
}

/* The exponent of the radius, or LONG_MIN. */
static long level_of_hole(void *data)
{
    const nsd_domain *domain = *(const nsd_domain **)data;
    const int count = domain->shape == NSD_BOX ? 4 : domain->count / 2;
    double gap = INFINITY;
    double farthest = 0;
    bool inside = false;
    point b = vertex_of(domain, count - 1);
    for (int j = 0; j < count; j++) {
        const point a = b;
        b = vertex_of(domain, j);
        const double distance = hypot(b.x, b.y);
        if (!(distance > 1e-100 && distance < 1e100))
            return LONG_MIN;
        farthest = fmax(farthest, distance);
        gap = fmin(gap, distance_of_edge(a, b));
        inside ^= (a.y > 0) != (b.y > 0) && a.x + (b.x - a.x) * (a.y / (a.y - b.y)) > 0;
    }
    return inside || gap < LEAST_GAP * farthest ? LONG_MIN : ilogb(FILL * gap);
}

nsd_expr nsd_hole_about_centre(const nsd_domain *domain)
{
    nsd_graph *graph = domain->centre[0]->graph;
    if (!nsd_has_straight_sides(domain))
        return NULL;
    const long level = nsd_ask(graph, level_of_hole, (void *)&domain, sizeof(const nsd_domain *));
    return level != LONG_MIN ? nsd_exact_double(graph, ldexp(1, (int)level)) : NULL;
}

/* The proof that a polygon is simple: lemma "simple polygon" in docs/proofs-charts.md. */
#include "domain/outline.h"

#include <stdlib.h>

#include "expr/constant.h"

typedef struct {
    nsd_rough_box box;
    int start; /* the edge runs from this vertex to the next */
} edge;

static bool is_strict(int sign)
{
    return sign == 1 || sign == -1;
}

static bool on_one_side(nsd_outline *outline, const int *line, const int *points)
{
    const int first = nsd_outline_turn(outline, line[0], line[1], points[0]);
    return is_strict(first) && first == nsd_outline_turn(outline, line[0], line[1], points[1]);
}

static bool apart_along(nsd_outline *outline, const int *a, const int *b, int axis)
{
    const int first = nsd_outline_compare(outline, a[0], b[0], axis);
    for (int k = 1; k < 4; k++)
        if (!is_strict(first) || nsd_outline_compare(outline, a[k / 2], b[k % 2], axis) != first)
            return false;
    return true;
}

static bool passes_through(nsd_outline *outline, int before, int corner, int after, int axis)
{
    const int step = nsd_outline_compare(outline, corner, before, axis);
    return is_strict(step) && step == nsd_outline_compare(outline, after, corner, axis);
}

static bool shares_only_the_corner(nsd_outline *outline, int before, int corner, int after)
{
    return passes_through(outline, before, corner, after, 0) ||
           passes_through(outline, before, corner, after, 1) ||
           is_strict(nsd_outline_turn(outline, before, corner, after));
}

static bool keep_apart(nsd_outline *outline, int first, int second)
{
    const int a[2] = {first, first + 1 < outline->count ? first + 1 : 0};
    const int b[2] = {second, second + 1 < outline->count ? second + 1 : 0};
    if (a[1] == b[0])
        return shares_only_the_corner(outline, a[0], a[1], b[1]);
    if (b[1] == a[0])
        return shares_only_the_corner(outline, b[0], b[1], a[1]);
    return on_one_side(outline, a, b) || on_one_side(outline, b, a) || apart_along(outline, a, b, 0) ||
           apart_along(outline, a, b, 1);
}

static int by_left_end(const void *a, const void *b)
{
    const edge *first = a;
    const edge *second = b;
    if (first->box.low[0] != second->box.low[0])
        return first->box.low[0] < second->box.low[0] ? -1 : 1;
    return first->start - second->start;
}

static nsd_status refuse_edges(const nsd_outline *outline, int first, int second, nsd_message *message)
{
    if (outline->work_left < 0 || nsd_graph_is_full(outline->numbers[0]->graph))
        return nsd_fail(message, NSD_INVALID,
                        "the polygon has too many edges that nearly touch to be proved simple");
    nsd_short_text at[4];
    for (int k = 0; k < 4; k++)
        at[k] =
            nsd_number_text(nsd_constant_double(outline->numbers[2 * (k < 2 ? first : second) + k % 2]), 8);
    return nsd_fail(message, NSD_INVALID,
                    "the polygon is not simple: its edges from (%s, %s) and from (%s, %s) cross or touch",
                    at[0].text, at[1].text, at[2].text, at[3].text);
}

/* Only edges whose boxes meet are tested, and a sweep from left to right finds those. */
static nsd_status check_edges(nsd_outline *outline, nsd_message *message)
{
    const int count = outline->count;
    edge *edges = malloc((size_t)count * sizeof *edges);
    if (edges == NULL)
        return nsd_fail(message, NSD_INVALID, "out of memory");
    for (int k = 0; k < count; k++)
        edges[k] = (edge){nsd_outline_box(outline, k, k, (k + 1) % count), k};
    qsort(edges, (size_t)count, sizeof *edges, by_left_end);
    nsd_status status = NSD_OK;
    for (int j = 0; status == NSD_OK && j < count; j++)
        for (int k = j + 1; status == NSD_OK && k < count && edges[k].box.low[0] <= edges[j].box.high[0]; k++)
            if (nsd_rough_boxes_meet(&edges[j].box, &edges[k].box) &&
                !keep_apart(outline, edges[j].start, edges[k].start))
                status = refuse_edges(outline, edges[j].start, edges[k].start, message);
    free(edges);
    return status;
}

static void drop_repeats(nsd_domain *polygon)
{
    nsd_expr *numbers = polygon->numbers;
    int kept = 2;
    for (int k = 2; k < polygon->count; k += 2) {
        if (numbers[k] != numbers[kept - 2] || numbers[k + 1] != numbers[kept - 1]) {
            numbers[kept++] = numbers[k];
            numbers[kept++] = numbers[k + 1];
        }
    }
    const bool closes = numbers[0] == numbers[kept - 2] && numbers[1] == numbers[kept - 1];
    polygon->count = closes ? kept - 2 : kept;
}

static void reverse(nsd_domain *polygon)
{
    for (int j = 0, k = polygon->count - 2; j < k; j += 2, k -= 2) {
        for (int axis = 0; axis < 2; axis++) {
            nsd_expr held = polygon->numbers[j + axis];
            polygon->numbers[j + axis] = polygon->numbers[k + axis];
            polygon->numbers[k + axis] = held;
        }
    }
}

nsd_status nsd_polygon_validate(nsd_domain *polygon, nsd_message *message)
{
    drop_repeats(polygon);
    if (polygon->count < 6)
        return nsd_fail(message, NSD_INVALID, "a polygon needs three or more different vertices");
    if (polygon->count > 2 * NSD_MAX_VERTICES)
        return nsd_fail(message, NSD_INVALID, "the polygon has more vertices than the limit of %d",
                        NSD_MAX_VERTICES);
    nsd_outline outline;
    if (!nsd_outline_init(&outline, polygon))
        return nsd_fail(message, NSD_INVALID, "out of memory");
    nsd_status status = check_edges(&outline, message);
    if (status == NSD_OK) {
        const int orientation = nsd_outline_orientation(&outline);
        if (orientation == -1)
            reverse(polygon);
        else if (orientation != 1)
            status = nsd_fail(message, NSD_INVALID, "the polygon's area cannot be told from zero");
    }
    nsd_outline_clear(&outline);
    return status;
}

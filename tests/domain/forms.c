/* The form of an atlas, on which the engine's speed rests, and the test for simple polygons. */
#include "domain/maps.h"

#include <math.h>
#include <stdlib.h>

#include "domain/outline.h"
#include "tap.h"

typedef struct {
    int patches, different; /* the latter by range, distance and Jacobian */
    bool all_fans, reaches_outside;
    double cancellation;
} summary;

static bool are_alike(const nsd_patch *a, const nsd_patch *b, int dimension)
{
    for (int k = 0; k < dimension; k++)
        if (a->lower[k] != b->lower[k] || a->upper[k] != b->upper[k])
            return false;
    return a->distance == b->distance && a->jacobian == b->jacobian;
}

/* No patches if there is no atlas. */
static summary summarise(const char *domain, const char *centre, nsd_atlas_style style)
{
    nsd_model model;
    if (!maps_model(&model, domain, centre))
        return (summary){.patches = -1};
    nsd_message message;
    nsd_atlas atlas;
    (void)nsd_atlas_build(&atlas, &model.domain,
                          &(nsd_atlas_request){.style = style, .phase_is_radial = true}, &message);
    summary found = {atlas.count, 0, true, atlas.reaches_outside, nsd_atlas_cancellation(&atlas)};
    for (int k = 0; k < atlas.count; k++) {
        int first = atlas.count > 1000 ? k : 0;
        while (!are_alike(&atlas.patches[first], &atlas.patches[k], model.domain.dimension))
            first++;
        found.different += first == k;
        found.all_fans = found.all_fans && atlas.patches[k].is_fan;
    }
    nsd_atlas_clear(&atlas);
    nsd_model_clear(&model);
    return found;
}

static void test_fans(void)
{
    static const struct {
        const char *domain, *centre;
        int patches, different;
    } cases[] = {
        {"interval(-1,1)", "0", 2, 1},
        {"box(0,1,0,2)", "0,0", 2, 2},
        {"box(-1,1,-1,1)", "0,0", 8, 1},
        {"box(0,1,0,1,0,1)", "0,0,0", 3, 1},
        {"polygon(-1,-1,1,-1,1,1,-1,1)", "0,0", 8, 1},
        {"polygon(0,0,1,0,0,1)", "0,0", 2, 1},
        {"polygon(0,0,1,0,0,1)", "1,0", 1, 1},
        {"simplex(1,1,1, 1,-1,-1, -1,1,-1, -1,-1,1)", "0,0,0", 24, 1},
        {"disc(0,0,1)", "0.6,0.8", 2, 1},
        {"ball(0,0,0,1)", "0.1,0.2,0.3", 2, 1},
        {"space(8)", NULL, 256, 1},
        {"box(0,inf,0,inf)", "0,0", 1, 1},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const summary found = summarise(cases[k].domain, cases[k].centre, NSD_SIGNED_FANS);
        tap_ok(found.patches == cases[k].patches && found.different == cases[k].different && found.all_fans &&
                   !found.reaches_outside,
               "%s is %d fans inside it, of which %d differ by more than a reflection", cases[k].domain,
               cases[k].patches, cases[k].different);
    }
    /* The fans over the sides x = 100 and x = 101 have the areas -50 and 50.5, and the top's is 0.5. */
    const summary far = summarise("box(100,101,0,1)", "0,0", NSD_SIGNED_FANS);
    tap_ok(far.reaches_outside && fabs(far.cancellation - 101) < 1e-9,
           "a distant centre's fans report their cancellation");
    tap_ok(summarise("polygon(0,0,2,0,2,1,1,1,1,2,0,2)", "0.5,0.4", NSD_INNER_FANS).all_fans,
           "a polygon that its centre sees all of keeps its fans in the inner style");
}

static int turn(const int *a, const int *b, const int *c)
{
    const int area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    return (area > 0) - (area < 0);
}

static bool lies_on(const int *point, const int *a, const int *b)
{
    return turn(a, b, point) == 0 &&
           (point[0] - a[0]) * (point[0] - b[0]) + (point[1] - a[1]) * (point[1] - b[1]) <= 0;
}

static bool is_simple(int (*at)[2], int count)
{
    for (int j = 0; j < count; j++) {
        const int next = (j + 1) % count;
        for (int k = 0; k < count; k++) {
            const int *other = at[(k + 1) % count];
            if (k != j && k != next && lies_on(at[k], at[j], at[next]))
                return false;
            if (turn(at[j], at[next], at[k]) * turn(at[j], at[next], other) < 0 &&
                turn(at[k], other, at[j]) * turn(at[k], other, at[next]) < 0)
                return false;
        }
    }
    return true;
}

static bool triangulates(const nsd_domain *polygon)
{
    nsd_outline outline;
    int triangles[16][3];
    const bool ok = nsd_outline_init(&outline, polygon) && nsd_outline_triangulate(triangles, &outline) > 0;
    nsd_outline_clear(&outline);
    return ok;
}

/* On a small grid of thirds, most polygons have vertices in line or edges that just touch. */
static void test_random_outlines(void)
{
    nsd_graph *graph = nsd_graph_new();
    unsigned long long state = 7;
    int simple = 0;
    int wrong = 0;
    int uncut = 0;
    for (int trial = 0; trial < 60000; trial++) {
        const int count = 3 + trial % 7;
        int at[9][2] = {{0}};
        nsd_expr numbers[18] = {NULL};
        for (int k = 0; k < 2 * count; k++) {
            state = state * 6364136223846793005ULL + 1442695040888963407ULL;
            at[k / 2][k % 2] = (int)((state >> 33U) % 5);
            numbers[k] = nsd_fraction(graph, nsd_ratio_of(at[k / 2][k % 2], 3));
        }
        nsd_domain polygon = {
            .shape = NSD_POLYGON, .dimension = 2, .count = 2 * count, .numbers = numbers, .orientation = 1};
        nsd_message message;
        const bool accepted = nsd_domain_validate(&polygon, &message) == NSD_OK;
        if (polygon.count < 2 * count)
            continue;
        simple += accepted;
        wrong += accepted != is_simple(at, count);
        uncut += accepted && !triangulates(&polygon);
    }
    nsd_graph_free(graph);
    tap_ok(wrong == 0 && simple > 5000, "the test for simple polygons agrees with integer arithmetic");
    tap_ok(uncut == 0, "each of those %d simple polygons is cut into triangles", simple);
}

static void test_sizes(void)
{
    const size_t size = (size_t)40 * NSD_MAX_VERTICES;
    char *text = malloc(size);
    size_t length = (size_t)snprintf(text, size, "polygon(");
    for (int k = 0; k < NSD_MAX_VERTICES; k++) {
        const double angle = 2 * acos(-1) * k / NSD_MAX_VERTICES;
        const double radius = k % 2 == 0 ? 1 : 0.9;
        length += (size_t)snprintf(text + length, size - length, "%.9f,%.9f%s", radius * cos(angle),
                                   radius * sin(angle), k + 1 < NSD_MAX_VERTICES ? "," : ")");
    }
    for (int style = NSD_SIGNED_FANS; style <= NSD_OWN_AXES; style++)
        tap_ok(summarise(text, "0.3,0.2", (nsd_atlas_style)style).patches >= NSD_MAX_VERTICES / 2,
               "a saw with the most vertices is charted in style %d", style);

    length = (size_t)snprintf(text, size, "simplex(");
    for (int k = 0; k < 72; k++)
        length += (size_t)snprintf(text + length, size - length, "%d%s", k / 8 == k % 8 ? 9 : -1,
                                   k < 71 ? "," : ")");
    tap_ok(summarise(text, NULL, NSD_SIGNED_FANS).patches == 0,
           "the 9! fans of a simplex in 8 dimensions are refused");
    tap_ok(summarise(text, NULL, NSD_OWN_AXES).patches == 1, "that simplex is one patch in its own axes");
    free(text);
}

int main(void)
{
    test_fans();
    test_random_outlines();
    test_sizes();
    return tap_done();
}

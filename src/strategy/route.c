#include "strategy/route.h"

#include "number/pi.h"
#include "strategy/landmarks.h"

#include <stdlib.h>

enum {
    GLIMPSES = 8,
    MAX_GIVEN = 64,
    MAX_STATES = 4096,
    STATES_PER_SITE = 16,
    MAX_WALKS = 3000,
    SUMMIT_DEPTH = 3
};

/* In e-folds: what a move must gain, and how far a line may rise above the pass that it aims for. */
static const double LEAST_GAIN = 6;
static const double SLACK = 2.5;

/* Beyond this a line is worth moving even if none is lower, since its charts then start at their summits. The
   real axis is not moved for a high end alone. */
static const double HEIGHT_OF_DOUBLES = 200;

/* In widths: a summit closer to a vertex is that vertex. */
static const double MARGIN = 4;

static const double STEEPNESS = 0.4;

/* The nodes are the landmarks, and then the two ends at infinity. */
enum { FROM_INFINITY = NSD_MAX_LANDMARKS, TO_INFINITY, NODES };

/* Each look at an edge raises its height towards the truth, and costs more. */
typedef enum { UNSEEN, GLIMPSED, WALKED } sight;

typedef struct {
    nsd_pair height;
    sight seen;
    bool is_steep; /* it falls from each of its ends that is a pass faster than it oscillates, or nearly */
} edge;

/* How often a way has gone round each singular point, in four bits for each. */
typedef unsigned long long windings;

typedef struct {
    int node, before;
    windings turns;
} state;

typedef struct {
    const nsd_broken_line *given;
    nsd_landscape land;
    nsd_landmarks marks;
    nsd_spot rays[2];
    int ends[2]; /* nodes */
    windings turns;
    double bearings[NODES][NSD_MAX_SINGULAR];
    edge *edges;
    int walks;
    bool steep_only;
    state states[MAX_STATES];
} search;

static void take_bearings(double *bearings, const nsd_landscape *land, nsd_spot z, bool infinite)
{
    for (int k = 0; k < land->singular_count; k++)
        bearings[k] = carg(infinite ? nsd_spot_roughly(z) : nsd_spot_between(land->singular[k], z));
}

static windings turns_between(const nsd_landscape *land, const double *from, const double *to)
{
    windings turns = 0;
    for (int k = 0; k < land->singular_count; k++)
        turns = 16 * turns + (windings)(from[k] - to[k] > NSD_PI_DOUBLE) -
                (windings)(to[k] - from[k] > NSD_PI_DOUBLE);
    return turns;
}

static windings turns_of_given(const search *s)
{
    const nsd_list *points = &s->given->points;
    double bearings[2][NSD_MAX_SINGULAR];
    windings turns = 0;
    const int first = s->given->rays[0] != NULL ? -1 : 0;
    for (int k = first; k < points->count + (s->given->rays[1] != NULL); k++) {
        const bool infinite = k < 0 || k == points->count;
        take_bearings(bearings[(k + 2) % 2], &s->land,
                      infinite ? s->rays[k > 0] : nsd_spot_of(points->items[k]), infinite);
        if (k > first)
            turns += turns_between(&s->land, bearings[(k + 1) % 2], bearings[k % 2]);
    }
    return turns;
}

static void keep_higher(nsd_site *top, nsd_site other)
{
    if (nsd_rise(top->height, other.height) > 0)
        *top = other;
}

/* A ray that levels off has no summit, so a point of it stands in. */
static nsd_site top_of_ray(const search *s, const nsd_site *start, nsd_spot direction)
{
    const nsd_spot z = nsd_spot_moved(start->at, nsd_spot_roughly(direction));
    nsd_site top = nsd_ray_summit(&s->land, start, direction, 0);
    const nsd_site near = {z, nsd_height_at(&s->land, z), 0};
    if (near.height.high < NSD_SUMMIT)
        keep_higher(&top, near);
    return top;
}

static nsd_site top_of_given(search *s)
{
    const nsd_list *points = &s->given->points;
    nsd_site top = {.height = {-NSD_SUMMIT, 0}};
    nsd_site before = top;
    for (int k = 0; k < points->count; k++)
        s->land.extent = fmax(s->land.extent, cabs(nsd_spot_roughly(nsd_spot_of(points->items[k]))));
    for (int end = 0; end < 2; end++) {
        const nsd_spot start = nsd_spot_of(nsd_line_end(s->given, end));
        while (s->given->rays[end] != NULL && s->land.extent < 1e24 &&
               !nsd_share_valley(&s->land, start, start, s->rays[end]))
            s->land.extent *= 1024;
    }
    for (int k = 0; k < points->count; k++) {
        const nsd_site site = nsd_site_at(&s->land, nsd_spot_of(points->items[k]));
        if (site.height.high < NSD_SUMMIT)
            keep_higher(&top, site);
        if (k > 0)
            keep_higher(&top, nsd_segment_summit(&s->land, &before, &site, 0));
        for (int end = 0; end < 2; end++)
            if (s->given->rays[end] != NULL && k == end * (points->count - 1))
                keep_higher(&top, top_of_ray(s, &site, s->rays[end]));
        before = site;
    }
    return top;
}

static nsd_pair height_of_edge(const search *s, const nsd_site *near, int far)
{
    if (far < FROM_INFINITY)
        return nsd_segment_summit(&s->land, near, &s->marks.sites[far], 0).height;
    const int end = far - FROM_INFINITY;
    return nsd_share_valley(&s->land, nsd_spot_of(nsd_line_end(s->given, end)), near->at, s->rays[end])
               ? nsd_ray_summit(&s->land, near, s->rays[end], 0).height
               : pair_of(NSD_SUMMIT);
}

static edge *edge_of(const search *s, int a, int b)
{
    return &s->edges[FLINT_MIN(a, b) * NODES + FLINT_MAX(a, b)];
}

static bool leaves_steeply(const search *s, int from, int to)
{
    if (from >= s->marks.passes || to >= FROM_INFINITY)
        return true;
    const nsd_site *pass = &s->marks.sites[from];
    const double complex step = nsd_spot_between(pass->at, s->marks.sites[to].at);
    const double fraction = 8 * pass->width / cabs(step);
    const double complex change = nsd_slope_at(&s->land, nsd_spot_moved(pass->at, fraction * step), step);
    return fraction > 0.5 || creal(change) < -STEEPNESS * cabs(change);
}

static bool may_be_below(search *s, int a, int b, nsd_pair level)
{
    const int near = FLINT_MIN(a, b);
    const int far = FLINT_MAX(a, b);
    if (near >= FROM_INFINITY)
        return false;
    edge *e = edge_of(s, a, b);
    const nsd_site *from = &s->marks.sites[near];
    if (e->seen == UNSEEN) {
        *e = (edge){from->height, GLIMPSED, leaves_steeply(s, a, b) && leaves_steeply(s, b, a)};
        for (int k = 1; k <= GLIMPSES && far < FROM_INFINITY && nsd_rise(e->height, level) >= 0; k++) {
            const double complex step =
                nsd_spot_between(from->at, s->marks.sites[far].at) * fmod(0.618 * k, 1);
            const nsd_pair height = pair_of(nsd_least_height_at(&s->land, nsd_spot_roughly(from->at) + step));
            e->height = nsd_rise(e->height, height) > 0 ? height : e->height;
        }
    }
    return nsd_rise(e->height, level) >= 0 && (e->is_steep || !s->steep_only);
}

static bool is_below(search *s, int a, int b, nsd_pair level)
{
    edge *e = edge_of(s, a, b);
    if (e->seen != WALKED) {
        e->height = height_of_edge(s, &s->marks.sites[FLINT_MIN(a, b)], FLINT_MAX(a, b));
        e->seen = WALKED;
        s->walks++;
    }
    return nsd_rise(e->height, level) >= 0;
}

/* The windings with which a landmark has been reached. */
typedef struct {
    windings turns[STATES_PER_SITE];
    int count;
} visits;

static bool is_new(const visits *earlier, windings turns)
{
    for (int k = 0; k < earlier->count; k++)
        if (earlier->turns[k] == turns)
            return false;
    return earlier->count < STATES_PER_SITE;
}

static state step_to(const search *s, int from, int node)
{
    const state *at = &s->states[from];
    return (state){node, from, at->turns + turns_between(&s->land, s->bearings[at->node], s->bearings[node])};
}

/* The way with the fewest edges that may be below the level, and that winds as the given line does. Returns
 * its last state, or 0. */
static int guess_way(search *s, int start, int goal, nsd_pair level)
{
    visits seen[NSD_MAX_LANDMARKS];
    for (int k = 0; k < s->marks.count; k++)
        seen[k].count = 0;
    s->states[0] = (state){start, -1, 0};
    for (int at = 0, count = 1; at < count && count < MAX_STATES; at++) {
        const int here = s->states[at].node;
        s->states[count] = step_to(s, at, goal);
        if (here != goal && s->states[count].turns == s->turns && may_be_below(s, here, goal, level))
            return count;
        for (int node = 0; node < s->marks.count && count < MAX_STATES; node++) {
            if (node == here || nsd_rise(s->marks.sites[node].height, level) < 0)
                continue;
            const state next = step_to(s, at, node);
            if (is_new(&seen[node], next.turns) && may_be_below(s, here, node, level)) {
                s->states[count++] = next;
                seen[node].turns[seen[node].count++] = next.turns;
            }
        }
    }
    return 0;
}

/* Only the edges of a promising way are walked. */
static int find_way(search *s, int start, int goal, nsd_pair level)
{
    while (s->walks < MAX_WALKS) {
        const int last = guess_way(s, start, goal, level);
        const state *at = &s->states[last];
        while (at->before >= 0 && is_below(s, at->node, s->states[at->before].node, level))
            at = &s->states[at->before];
        if (at->before < 0)
            return last;
    }
    return 0;
}

/* Level edges oscillate all along, so they are a second choice. */
static int find_best_way(search *s, int start, int goal, nsd_pair level)
{
    if (find_way(s, start, goal, level) == 0)
        return 0;
    s->steep_only = true;
    const int steep = find_way(s, start, goal, level);
    s->steep_only = false;
    s->walks = 0;
    return steep > 0 ? steep : find_way(s, start, goal, level);
}

/* A closed line may start anywhere, and so at its highest pass. */
static int find_way_at(search *s, int pass, double slack)
{
    const nsd_pair level = pair_add(s->marks.sites[pass].height, pair_of(slack));
    if (nsd_line_is_closed(s->given))
        return find_best_way(s, pass, pass, level);
    for (int end = 0; end < 2; end++)
        if (s->ends[end] < FROM_INFINITY && nsd_rise(s->marks.sites[s->ends[end]].height, level) < 0)
            return 0;
    return find_best_way(s, s->ends[0], s->ends[1], level);
}

/* Tries the passes from the lowest up, and a wider slack wherever the next is far higher. */
static int find_lowest_way(search *s, nsd_pair ceiling)
{
    int order[NSD_MAX_LANDMARKS] = {0};
    const nsd_site *sites = s->marks.sites;
    for (int k = 0; k < s->marks.passes; k++) {
        int place = k;
        for (; place > 0 && nsd_rise(sites[k].height, sites[order[place - 1]].height) > 0; place--)
            order[place] = order[place - 1];
        order[place] = k;
    }
    int last = 0;
    for (int k = 0; k < s->marks.passes && last == 0; k++) {
        const double room =
            nsd_rise(sites[order[k]].height, k + 1 < s->marks.passes ? sites[order[k + 1]].height : ceiling);
        for (int round = 0; round < 3 && last == 0 && (round == 0 || SLACK * pow(4, round) < room); round++)
            last = find_way_at(s, order[k], SLACK * pow(4, round));
    }
    return last;
}

/* Appends the summits between a site and the next, or infinity, so that each is a vertex. */
static void add_summits(nsd_list *points, const search *s, const nsd_site *from, const nsd_site *to, int end,
                        int depth)
{
    nsd_site top = to != NULL ? nsd_segment_summit(&s->land, from, to, MARGIN)
                              : nsd_ray_summit(&s->land, from, s->rays[end], MARGIN);
    if (depth == 0 || fabs(top.height.high) >= NSD_SUMMIT)
        return;
    top.width = nsd_width_at(&s->land, top.at);
    top.at = nsd_spot_rounded(top.at, top.width);
    add_summits(points, s, from, &top, end, depth - 1);
    nsd_list_push(points, nsd_spot_exactly(s->land.rest->graph, top.at));
    add_summits(points, s, &top, to, end, depth - 1);
}

static void reverse(nsd_list *points)
{
    for (int j = 0, k = points->count - 1; j < k; j++, k--) {
        nsd_expr point = points->items[j];
        points->items[j] = points->items[k];
        points->items[k] = point;
    }
}

static nsd_expr point_of(const search *s, int node)
{
    for (int end = 0; end < 2 && !nsd_line_is_closed(s->given); end++)
        if (node == s->ends[end])
            return nsd_line_end(s->given, end);
    return nsd_spot_exactly(s->land.rest->graph, s->marks.sites[node].at);
}

/* The states lead back from the last. */
static void write_way(nsd_list *points, const search *s, int last)
{
    const nsd_site *sites = s->marks.sites;
    for (const state *at = &s->states[last]; at->before >= 0; at = &s->states[at->before]) {
        const state *before = &s->states[at->before];
        if (at->node == TO_INFINITY) {
            add_summits(points, s, &sites[before->node], NULL, 1, SUMMIT_DEPTH);
            reverse(points);
            continue;
        }
        nsd_list_push(points, point_of(s, at->node));
        add_summits(points, s, &sites[at->node], before->node == FROM_INFINITY ? NULL : &sites[before->node],
                    0, SUMMIT_DEPTH);
    }
    if (s->states[0].node != FROM_INFINITY)
        nsd_list_push(points, point_of(s, s->states[0].node));
    reverse(points);
}

/* Returns false if a finite end is too high for any line to gain. */
static bool place_ends(search *s, nsd_pair ceiling)
{
    for (int end = 0; end < 2 && !nsd_line_is_closed(s->given); end++) {
        s->ends[end] = s->given->rays[end] != NULL ? FROM_INFINITY + end : s->marks.count;
        if (s->given->rays[end] != NULL)
            continue;
        s->marks.sites[s->marks.count] = nsd_site_at(&s->land, nsd_spot_of(nsd_line_end(s->given, end)));
        if (!(nsd_rise(s->marks.sites[s->marks.count++].height, ceiling) > 0))
            return false;
    }
    return true;
}

static bool is_on_axis(const nsd_broken_line *line)
{
    bool real = true;
    for (int k = 0; k < line->points.count; k++)
        real &= line->points.items[k]->kind == NSD_REAL;
    for (int end = 0; end < 2; end++)
        real &= line->rays[end] == NULL || line->rays[end]->kind == NSD_REAL;
    return real;
}

static bool find_line(nsd_broken_line *low, search *s)
{
    for (int end = 0; end < 2; end++)
        if (s->given->rays[end] != NULL)
            s->rays[end] = nsd_spot_of(s->given->rays[end]);
    const nsd_site top = top_of_given(s);
    const nsd_pair gained = pair_sub(top.height, pair_of(LEAST_GAIN));
    const nsd_pair ceiling =
        fabs(top.height.high) > HEIGHT_OF_DOUBLES ? pair_add(top.height, pair_of(SLACK)) : gained;
    if (fabs(top.height.high) >= NSD_SUMMIT || !place_ends(s, is_on_axis(s->given) ? gained : ceiling))
        return false;
    s->land.extent = fmax(s->land.extent, cabs(nsd_spot_roughly(top.at)));
    nsd_find_landmarks(&s->marks, &s->land, top.at, ceiling);
    for (int k = 0; k < s->marks.count; k++)
        take_bearings(s->bearings[k], &s->land, s->marks.sites[k].at, false);
    for (int end = 0; end < 2; end++)
        take_bearings(s->bearings[FROM_INFINITY + end], &s->land, s->rays[end], true);
    s->turns = turns_of_given(s);
    if (nsd_line_is_closed(s->given) && s->turns == 0)
        return false;
    s->edges = flint_calloc((size_t)s->marks.count * NODES + 1, sizeof *s->edges);
    const int last = find_lowest_way(s, ceiling);
    if (last > 0) {
        *low = (nsd_broken_line){.rays = {s->given->rays[0], s->given->rays[1]}};
        write_way(&low->points, s, last);
    }
    return last > 0;
}

bool nsd_find_low_line(nsd_broken_line *low, const nsd_broken_line *given, nsd_expr integrand)
{
    if (given->points.count > MAX_GIVEN)
        return false;
    search *s = flint_calloc(1, sizeof *s);
    s->given = given;
    const bool found = nsd_landscape_open(&s->land, integrand) && find_line(low, s);
    nsd_landscape_close(&s->land);
    flint_free(s->edges);
    flint_free(s);
    return found;
}

/* The cheapest way to cut a region with two free variables along the lines of a grid, into boxes that can
   each be summed, deformed, or given a grid of its own. Costs are in probes. */
#include "plan/grid.h"

enum { RUNS = NSD_GRID_LINES * (NSD_GRID_LINES - 1) / 2 };

/* The planning and the proof of a cell, of a deformation, and of one piece of its cover. */
static const double CELL_COST = 500;
static const double DEFORMATION_COST = 400;
static const double PIECE_COST = 12;

/* Of a box that gets a grid of its own: about a stationary point, or for each octave of its phase. */
static const double ISOLATION_COST = 30000;
static const double OPEN_COST = 4000;

/* A point on a path costs as much as this many others. */
static const double BENT_POINTS = 6;

static const double MAX_PIECES = 400;
static const double MAX_SHEAR = 0.6;

typedef enum { SUMMED, DEFORMED, ISOLATED, CUT, LEFT_OPEN } treatment;

/* The lines from `from` to `to`, in each direction. */
typedef struct {
    int from[2], to[2];
} box;

/* Over the crossings of a box, for each direction. */
typedef struct {
    float least_slope[2], most_slope[2]; /* with their signs */
    float clearance[2], pieces[2];
} summary;

typedef struct {
    summary seen;
    float cost;
    treatment how;
    signed char direction, line; /* for an isolated point, `line` is its number */
} entry;

/* A stretch of the lines in one direction. */
typedef struct {
    double length, log_share;    /* of the region's mass */
    float edges[NSD_GRID_LINES]; /* the cost of legs from this stretch of each line */
} run;

typedef struct {
    nsd_planner *planner;
    nsd_grid grid;
    double folds, clearance;
    double point_cost, dearness; /* the second scales the cost of a box whose plan is not known */
    bool may_shear;
    run runs[2][RUNS];
    entry entries[RUNS][RUNS];
} layout;

static int run_index(int from, int to)
{
    return to * (to - 1) / 2 + from;
}

static entry *entry_of(layout *l, box b)
{
    return &l->entries[run_index(b.from[0], b.to[0])][run_index(b.from[1], b.to[1])];
}

static box part_of(box b, int direction, int line, bool upper)
{
    (upper ? b.from : b.to)[direction] = line;
    return b;
}

static double panel_points(double range, double folds)
{
    return 0.25 * range + 0.3 * folds + 0.1 * sqrt(range * folds);
}

static double leg_points(double clearance, double folds)
{
    return 1 + folds / (2 * log(fmax(6, fmin(1e15, clearance) / (0.15 * folds))));
}

/* Legs in the direction, from a stretch of one line: summed over it, or with legs from its ends and turns. */
static double edge_cost(const layout *l, int direction, int line, int from, int to, const double *points)
{
    const int across = 1 - direction;
    double steepest = 0;
    double legs = 0;
    int turns = 0;
    for (int j = from; j <= to; j++) {
        const double slope = nsd_grid_at(&l->grid, direction, line, j)->slope[across];
        steepest = fmax(steepest, fabs(slope));
        legs = fmax(legs, points[j]);
        turns += j > from && slope * nsd_grid_at(&l->grid, direction, line, j - 1)->slope[across] < 0;
    }
    const double each = BENT_POINTS * l->point_cost * legs;
    const double range = steepest * l->runs[across][run_index(from, to)].length;
    const double summed = CELL_COST + each * panel_points(range, l->folds);
    double deformed = DEFORMATION_COST + 2 * turns * (2 * CELL_COST + each * 8);
    for (int end = 0; end < 2; end++) {
        const double clearance =
            nsd_grid_at(&l->grid, direction, line, end == 0 ? from : to)->clearance[across];
        deformed += CELL_COST + each * (clearance < 30 * l->folds ? 0.25 : 0.1) * l->folds;
        if (clearance < 2 * l->folds)
            deformed += 2 * CELL_COST + each * panel_points(4 * l->folds, l->folds);
    }
    return fmin(summed, deformed);
}

static void measure_runs(layout *l)
{
    const nsd_grid *grid = &l->grid;
    for (int d = 0; d < 2; d++)
        for (int to = 1; to < grid->counts[d]; to++)
            for (int from = 0; from < to; from++) {
                run *r = &l->runs[d][run_index(from, to)];
                r->length = grid->lines[d][to] - grid->lines[d][from];
                r->log_share = log(r->length * (grid->graded[d] ? grid->lines[d][to] : 1));
            }
    for (int d = 0; d < 2; d++)
        for (int line = 0; line < grid->counts[d]; line++) {
            double points[NSD_GRID_LINES];
            for (int j = 0; j < grid->counts[1 - d]; j++)
                points[j] = leg_points(nsd_grid_at(grid, d, line, j)->clearance[d], l->folds);
            for (int to = 1; to < grid->counts[1 - d]; to++)
                for (int from = 0; from < to; from++)
                    l->runs[1 - d][run_index(from, to)].edges[line] =
                        (float)edge_cost(l, d, line, from, to, points);
        }
}

static float lesser(float a, float b)
{
    return a < b ? a : b;
}

static float greater(float a, float b)
{
    return a > b ? a : b;
}

static float as_float(double x)
{
    return (float)fmax(-1e30, fmin(1e30, x));
}

/* How many pieces a cover of the slope in direction d needs along one side of a box with no line inside. */
static double pieces_along(const nsd_grid *grid, box b, int d, int e, int side)
{
    const int line = b.from[1 - e] + side;
    const double first = 1 / (nsd_grid_at(grid, e, b.from[e], line)->blur[d][e] + 0.1);
    const double second = 1 / (nsd_grid_at(grid, e, b.to[e], line)->blur[d][e] + 0.1);
    const double mean =
        fabs(first - second) < 0.5 * first ? (first + second) / 2 : (first - second) / log(first / second);
    return 0.1 + 1.5 * (grid->lines[e][b.to[e]] - grid->lines[e][b.from[e]]) / mean;
}

/* Of a box with no line inside. */
static summary summarise(const nsd_grid *grid, box b)
{
    summary seen = {{1e30F, 1e30F}, {-1e30F, -1e30F}, {1e30F, 1e30F}, {0, 0}};
    for (int d = 0; d < 2; d++) {
        double pieces[2][2];
        for (int corner = 0; corner < 4; corner++) {
            const nsd_crossing *c = &grid->at[b.from[0] + corner / 2][b.from[1] + corner % 2];
            seen.least_slope[d] = lesser(seen.least_slope[d], as_float(c->slope[d]));
            seen.most_slope[d] = greater(seen.most_slope[d], as_float(c->slope[d]));
            seen.clearance[d] = lesser(seen.clearance[d], as_float(c->clearance[d]));
            pieces[corner / 2][corner % 2] = pieces_along(grid, b, d, corner / 2, corner % 2);
        }
        seen.pieces[d] = as_float((pieces[0][0] + pieces[0][1]) * (pieces[1][0] + pieces[1][1]) / 4);
    }
    return seen;
}

static summary joined(const summary *a, const summary *b)
{
    summary seen;
    for (int d = 0; d < 2; d++) {
        seen.least_slope[d] = lesser(a->least_slope[d], b->least_slope[d]);
        seen.most_slope[d] = greater(a->most_slope[d], b->most_slope[d]);
        seen.clearance[d] = lesser(a->clearance[d], b->clearance[d]);
        seen.pieces[d] = a->pieces[d] + b->pieces[d];
    }
    return seen;
}

static void offer(entry *e, double cost, treatment how, int direction, int line)
{
    if (cost < e->cost)
        *e = (entry){e->seen, (float)cost, how, (signed char)direction, (signed char)line};
}

static const run *run_of(const layout *l, box b, int direction)
{
    return &l->runs[direction][run_index(b.from[direction], b.to[direction])];
}

static double range_of(const layout *l, const summary *seen, box b, int direction)
{
    return greater(seen->most_slope[direction], -seen->least_slope[direction]) *
           run_of(l, b, direction)->length;
}

/* From a flat end a path needs no clearance, but only up to half-way, where the phase has a quarter of that
   of the other foot. */
static double clearance_of(const layout *l, const summary *seen, box b, int d)
{
    const nsd_grid *grid = &l->grid;
    const bool lower = b.from[d] == 0 && grid->flat[d][0];
    const bool upper = b.to[d] == grid->counts[d] - 1 && grid->flat[d][1];
    if (!lower && !upper)
        return seen->clearance[d];
    double least = INFINITY;
    for (int j = b.from[1 - d]; j <= b.to[1 - d]; j++) {
        least = fmin(least, nsd_grid_at(grid, d, b.from[d], j)->clearance[d] / (lower ? 1 : 4.5));
        least = fmin(least, nsd_grid_at(grid, d, b.to[d], j)->clearance[d] / (upper ? 1 : 4.5));
    }
    return least;
}

/* The shear of the direction that makes the point's Hessian diagonal. Returns its largest size. */
static double find_shear(double ends[2], const layout *l, box b, const nsd_stationary_point *point, int d)
{
    const double *lines = l->grid.lines[d];
    const double bulge =
        (point->at[d] - lines[b.from[d]]) * (lines[b.to[d]] - point->at[d]) / run_of(l, b, d)->length;
    for (int end = 0; end < 2; end++) {
        const double offset = l->grid.lines[1 - d][(end == 0 ? b.from : b.to)[1 - d]] - point->at[1 - d];
        ends[end] = -point->twist / point->curvature[d] * offset / bulge;
    }
    return isfinite(ends[0] + ends[1]) ? fmax(fabs(ends[0]), fabs(ends[1])) : INFINITY;
}

/* True if the curves on which the slopes vanish cross nearly along the axes. */
static bool is_aligned(const nsd_stationary_point *point)
{
    const double skew = point->twist * point->twist / fabs(point->curvature[0] * point->curvature[1]);
    return skew < 1e-3 || skew > 1e3;
}

/* How far the slopes at the corners are from the Hessian's, as a part of their size. */
static double distortion(const nsd_grid *grid, box b, const nsd_stationary_point *point)
{
    double miss = 0;
    double size = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int at[2] = {(corner < 2 ? b.from : b.to)[0], (corner % 2 == 0 ? b.from : b.to)[1]};
        const double offset[2] = {grid->lines[0][at[0]] - point->at[0], grid->lines[1][at[1]] - point->at[1]};
        for (int d = 0; d < 2; d++) {
            const double linear = point->curvature[d] * offset[d] + point->twist * offset[1 - d];
            const double length = grid->lines[d][b.to[d]] - grid->lines[d][b.from[d]];
            miss += fabs(grid->at[at[0]][at[1]].slope[d] - linear) * length;
            size += fabs(linear) * length;
        }
    }
    return miss / size;
}

/* Also finds the last of them. */
static int count_points(int *last, const nsd_grid *grid, box b)
{
    int count = 0;
    for (int p = 0; p < grid->point_count; p++) {
        bool inside = true;
        for (int d = 0; d < 2; d++)
            inside = inside && grid->points[p].at[d] >= grid->lines[d][b.from[d]] &&
                     grid->points[p].at[d] <= grid->lines[d][b.to[d]];
        count += inside;
        *last = inside ? p : *last;
    }
    return count;
}

/* A box with just one stationary point, and no apex, can have a grid about that, once it is aligned. */
static void offer_isolation(const layout *l, entry *e, box b, int found)
{
    const nsd_grid *grid = &l->grid;
    for (int d = 0; d < 2; d++)
        if (grid->graded[d] && 4 * grid->lines[d][b.from[d]] <= grid->points[found].at[d])
            return;
    const nsd_stationary_point *point = &grid->points[found];
    const double cost = ISOLATION_COST * l->dearness * (1 + distortion(grid, b, point));
    if (is_aligned(point) && !grid->focused)
        offer(e, cost, ISOLATED, 0, found);
    for (int d = 0; d < 2 && l->may_shear && !is_aligned(point); d++) {
        double ends[2];
        const double size = find_shear(ends, l, b, point, d);
        if (size < MAX_SHEAR)
            offer(e, cost * (1 + 0.5 * size), ISOLATED, d, found);
    }
}

static void offer_leaves(const layout *l, entry *e, box b)
{
    const summary *seen = &e->seen;
    const double folds = fmax(6, l->folds + run_of(l, b, 0)->log_share + run_of(l, b, 1)->log_share);
    const double ranges[2] = {range_of(l, seen, b, 0), range_of(l, seen, b, 1)};
    const double points[2] = {panel_points(ranges[0], folds), panel_points(ranges[1], folds)};
    const double excess = 1 + (points[0] + points[1]) / 250;
    offer(e, CELL_COST * excess * excess + l->point_cost * points[0] * points[1], SUMMED, 0, 0);
    for (int d = 0; d < 2; d++) {
        const bool monotonic = seen->least_slope[d] > 0 || seen->most_slope[d] < 0;
        if (!monotonic || seen->pieces[d] > MAX_PIECES || ranges[d] < folds ||
            clearance_of(l, seen, b, d) < l->clearance * folds)
            continue;
        const float *edges = run_of(l, b, 1 - d)->edges;
        offer(e, DEFORMATION_COST + PIECE_COST * seen->pieces[d] + edges[b.from[d]] + edges[b.to[d]],
              DEFORMED, d, 0);
    }
    if (e->cost <= OPEN_COST * l->dearness)
        return;
    int point = 0;
    const int point_count = count_points(&point, &l->grid, b);
    const bool at_apex = (l->grid.graded[0] && b.from[0] == 0) || (l->grid.graded[1] && b.from[1] == 0);
    const int parts[2] = {b.to[0] - b.from[0], b.to[1] - b.from[1]};
    /* A narrow box can have a grid of its own. Around a point, that goes on down to the scale of a sum. */
    if (FLINT_MIN(parts[0], parts[1]) <= 2) {
        const double octaves = log2(2 + (ranges[0] + ranges[1]) / folds);
        offer(e,
              OPEN_COST * l->dearness * (1 + 0.05 * (parts[0] + parts[1])) *
                  (point_count > 0 ? 4 + octaves
                   : at_apex       ? octaves
                                   : fmin(octaves, 4)),
              LEFT_OPEN, 0, 0);
    }
    if (point_count == 1 && e->cost > ISOLATION_COST * l->dearness)
        offer_isolation(l, e, b, point);
}

/* All smaller boxes have been solved. */
static void solve_box(layout *l, box b)
{
    entry *e = entry_of(l, b);
    const int wide = b.to[0] - b.from[0] > 1 ? 0 : 1;
    e->seen = b.to[wide] - b.from[wide] == 1
                  ? summarise(&l->grid, b)
                  : joined(&entry_of(l, part_of(b, wide, b.from[wide] + 1, false))->seen,
                           &entry_of(l, part_of(b, wide, b.from[wide] + 1, true))->seen);
    *e = (entry){e->seen, 1e30F, LEFT_OPEN, 0, 0};
    offer_leaves(l, e, b);
    const int rows = run_index(b.from[0], b.to[0]);
    const int columns = run_index(b.from[1], b.to[1]);
    for (int line = b.from[0] + 1; line < b.to[0]; line++)
        offer(e,
              l->entries[run_index(b.from[0], line)][columns].cost +
                  l->entries[run_index(line, b.to[0])][columns].cost,
              CUT, 0, line);
    for (int line = b.from[1] + 1; line < b.to[1]; line++)
        offer(e,
              l->entries[rows][run_index(b.from[1], line)].cost +
                  l->entries[rows][run_index(line, b.to[1])].cost,
              CUT, 1, line);
}

static void solve_boxes(layout *l)
{
    box b;
    for (b.to[0] = 1; b.to[0] < l->grid.counts[0]; b.to[0]++)
        for (b.from[0] = b.to[0] - 1; b.from[0] >= 0; b.from[0]--)
            for (b.to[1] = 1; b.to[1] < l->grid.counts[1]; b.to[1]++)
                for (b.from[1] = b.to[1] - 1; b.from[1] >= 0; b.from[1]--)
                    solve_box(l, b);
}

static nsd_status plan_isolated(const layout *l, nsd_tree *node, box b, const entry *e, nsd_history past)
{
    const nsd_stationary_point *point = &l->grid.points[e->line];
    if (is_aligned(point))
        return nsd_plan_node(l->planner, node, past);
    double ends[2];
    (void)find_shear(ends, l, b, point, e->direction);
    for (int end = 0; end < 2; end++)
        ends[end] = round(ends[end] * 0x1p40) * 0x1p-40;
    const int *variables = l->grid.variables;
    const bool sheared = nsd_tree_shear(node, variables[e->direction], variables[1 - e->direction], ends);
    return nsd_plan_node(l->planner, sheared ? nsd_tree_child(node, 0) : node, past);
}

static nsd_status carry_out(layout *l, nsd_tree *node, box b, const nsd_region *whole, nsd_history past)
{
    const entry *e = entry_of(l, b);
    const int k = l->grid.variables[e->direction];
    past.crowded = e->how == ISOLATED || e->how == LEFT_OPEN;
    if (e->how == ISOLATED)
        return plan_isolated(l, node, b, e, past);
    if (e->how != CUT) {
        past.favoured = e->how == DEFORMED ? nsd_bit(k) : 0;
        past.summable =
            e->how == SUMMED ? 2 * fmax(range_of(l, &e->seen, b, 0), range_of(l, &e->seen, b, 1)) : 0;
        return nsd_plan_node(l->planner, node, past);
    }
    nsd_expr point = nsd_span_point(&whole->spans[k], l->grid.lines[e->direction][e->line]);
    if (!nsd_tree_cut(node, k, &point, 1))
        return nsd_refuse_singularity(l->planner, whole, NULL);
    nsd_status status = NSD_OK;
    for (int half = 0; half < 2 && status == NSD_OK; half++)
        status = carry_out(l, nsd_tree_child(node, half), part_of(b, e->direction, e->line, half == 1), whole,
                           past);
    return status;
}

bool nsd_plan_layout(nsd_status *status, nsd_planner *planner, nsd_tree *node, nsd_history *past,
                     double folds)
{
    const nsd_frame *frame = nsd_tree_frame(node);
    const nsd_region *region = &frame->region;
    layout *l = flint_malloc(sizeof *l);
    l->planner = planner;
    l->folds = folds;
    l->point_cost = nsd_point_cost(planner, folds) * pow(1 + folds / 12, region->leg_count);
    /* After a deformation that samples had promised has failed, they are trusted less. */
    l->clearance = NSD_CLEARANCE * (past->favoured != 0 ? 2.5 : 1);
    l->dearness = 0.5 + l->point_cost * folds * folds / 3750;
    nsd_sample_grid(&l->grid, planner, frame, folds);
    l->may_shear = region->leg_count == 0 && frame->weight[l->grid.variables[0]].num == 0 &&
                   frame->weight[l->grid.variables[1]].num == 0;
    measure_runs(l);
    solve_boxes(l);
    planner->budget->probes += 1000;
    const box whole = {{0, 0}, {l->grid.counts[0] - 1, l->grid.counts[1] - 1}};
    const entry *best = entry_of(l, whole);
    const bool planned = best->how == CUT || best->how == ISOLATED || best->how == SUMMED;
    if (planned)
        *status = carry_out(l, node, whole, region,
                            (nsd_history){.searched = past->searched, .layouts = past->layouts + 1});
    else if (best->how == DEFORMED)
        past->favoured = nsd_bit(l->grid.variables[best->direction]);
    flint_free(l);
    return planned;
}

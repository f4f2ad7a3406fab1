#include "plan/grid.h"

#include "expr/calculus.h"
#include "expr/zeros.h"

enum { EVEN_PARTS = 4, SEARCHED_PARTS = 8, LINES = 13, TRACKS = 4, MAX_NEWTON_STEPS = 12 };

/* A formula may fail at an end itself. */
static const double MARGIN = 0x1p-44;

typedef struct {
    nsd_grid *grid;
    const nsd_planner *planner;
    const nsd_frame *frame;
    nsd_discs discs;
    double folds;
    double log_widths[2];
} sampler;

/* Runs the phase at a point, widened in one direction by a real `reach` and a complex `pad`. */
static bool run_at(sampler *s, const double x[2], int direction, double reach, double pad)
{
    for (int d = 0; d < 2; d++) {
        const int k = s->grid->variables[d];
        s->discs.op->place(
            &s->discs, k, &s->frame->origin[k], &s->frame->width[k], x[d], d == direction ? reach : 0,
            d == direction && pad > 0 ? bound_from_log(log(pad) + s->log_widths[d]) : NSD_ZERO);
    }
    s->planner->budget->probes += 0.5;
    return s->discs.op->run(&s->discs, 0, s->discs.tape->levels[0].early_end);
}

static int slope_slot(const sampler *s, int direction)
{
    return s->frame->view->gradient[s->grid->variables[direction]];
}

static double in_folds(const sampler *s, int direction, nsd_bound slope)
{
    return exp(fmin(300, s->planner->log_omega + s->log_widths[direction] + bound_log(slope)));
}

/* Zero where the phase has no value, or rounding hides the sign. */
static void find_slopes(double slopes[2], sampler *s, const double x[2])
{
    const bool finite = run_at(s, x, 0, 0, 0);
    for (int d = 0; d < 2; d++)
        slopes[d] = !finite ? 0
                            : copysign(in_folds(s, d, s->discs.op->least(&s->discs, slope_slot(s, d))),
                                       s->discs.op->real(&s->discs, slope_slot(s, d)));
}

/* How far the phase moves along the line at this place of the direction. */
static double range_across(sampler *s, int direction, double place)
{
    double range = 0;
    for (int j = 0; j < 3; j++) {
        double x[2];
        double slopes[2];
        x[direction] = place;
        x[1 - direction] = 0.03 + 0.46 * j;
        find_slopes(slopes, s, x);
        range = fmax(range, fabs(slopes[1 - direction]));
    }
    return range;
}

/* Close to an apex, lines stand where the phase across them has grown by these factors. */
static int grade_lines(double *lines, sampler *s, int direction)
{
    static const double growths[] = {2.5, 5, 9, 15, 25, 45, 100, 1500};
    const double base = fmax(s->folds, range_across(s, direction, MARGIN));
    double place = 1.0 / 8;
    double range = range_across(s, direction, place);
    if (range < 5 * base)
        return 0;
    int next = sizeof growths / sizeof growths[0] - 1;
    while (next >= 0 && growths[next] * base >= range)
        next--;
    int count = 0;
    double descending[NSD_GRID_LINES];
    for (int step = 0; next >= 0 && place > 0x1p-40; step++) {
        place *= step % 2 == 0 ? 0.75 : 2.0 / 3;
        range = range_across(s, direction, place);
        if (range < 1.3 * growths[next] * base)
            descending[count++] = place;
        while (next >= 0 && range < 1.3 * growths[next] * base)
            next--;
    }
    for (int j = 0; j < count; j++)
        lines[j] = descending[count - 1 - j];
    return count;
}

static void start_lines(sampler *s, int direction)
{
    nsd_grid *grid = s->grid;
    double *lines = grid->lines[direction];
    lines[0] = 0;
    int count = 1 + grade_lines(lines + 1, s, direction);
    grid->graded[direction] = count > 1;
    for (int j = 1; j <= EVEN_PARTS; j++)
        lines[count++] = (double)j / EVEN_PARTS;
    grid->counts[direction] = count;
}

/* The slopes where a line meets a few tracks across it. */
typedef struct {
    double slopes[TRACKS][2];
} profile;

static profile profile_at(sampler *s, int direction, double place)
{
    const nsd_grid *grid = s->grid;
    const double nearest = grid->graded[1 - direction] ? grid->lines[1 - direction][1] : 0.02;
    const double tracks[TRACKS] = {nearest, 0.3, 0.64, 0.98};
    profile found;
    for (int j = 0; j < TRACKS; j++)
        find_slopes(found.slopes[j], s,
                    (const double[]){direction == 0 ? place : tracks[j], direction == 0 ? tracks[j] : place});
    return found;
}

/* Near 1 where both slopes change by about their size, so that neither variable could be deformed. */
static double unrest(const profile *a, const profile *b)
{
    double most = 0;
    for (int j = 0; j < TRACKS; j++) {
        double change[2];
        for (int d = 0; d < 2; d++)
            change[d] = fabs(a->slopes[j][d] - b->slopes[j][d]) /
                        (fabs(a->slopes[j][d]) + fabs(b->slopes[j][d]) + 1e-300);
        most = fmax(most, sqrt(change[0] * change[1]));
    }
    return most;
}

/* Halves the gaps of most unrest. */
static void add_lines(sampler *s, int direction)
{
    double *lines = s->grid->lines[direction];
    int count = s->grid->counts[direction];
    const int graded = s->grid->graded[direction] ? count - 1 - EVEN_PARTS : 0;
    const int wanted = FLINT_MIN(NSD_GRID_LINES, FLINT_MAX(LINES, count + 3));
    profile profiles[NSD_GRID_LINES];
    for (int j = graded; j < count; j++)
        profiles[j] = profile_at(s, direction, lines[j]);
    for (; count < wanted; count++) {
        int worst = graded;
        double most = 0;
        for (int j = graded; j + 1 < count; j++) {
            const double need =
                (0.1 + unrest(&profiles[j], &profiles[j + 1])) * sqrt(lines[j + 1] - lines[j]);
            worst = need > most ? j : worst;
            most = fmax(most, need);
        }
        for (int j = count; j > worst + 1; j--) {
            lines[j] = lines[j - 1];
            profiles[j] = profiles[j - 1];
        }
        lines[worst + 1] = round((lines[worst] + lines[worst + 2]) * 0x1p44) * 0x1p-45;
        profiles[worst + 1] = profile_at(s, direction, lines[worst + 1]);
    }
    s->grid->counts[direction] = count;
}

static bool is_flat(sampler *s, int direction, int end)
{
    const nsd_region *region = &s->frame->region;
    const int k = s->grid->variables[direction];
    double slopes[2];
    find_slopes(slopes, s, (const double[]){direction == 0 ? end : 0.41, direction == 1 ? end : 0.41});
    return slopes[direction] == 0 &&
           nsd_vanishes_at(nsd_derivative(region->phase, k), k,
                           end == 0 ? region->spans[k].lower : region->spans[k].upper);
}

/* At a flat end the slope is like u^m (1 + u / reach), and the obstacle is its other zero. */
static void sample_flat_end(nsd_crossing *out, sampler *s, const double x[2], int direction)
{
    const double step = 0x1p-12;
    double slopes[3][2];
    for (int j = 0; j < 3; j++) {
        double inside[2] = {x[0], x[1]};
        inside[direction] = fabs(x[direction] - ldexp(step, j));
        find_slopes(slopes[j], s, inside);
    }
    const double first = slopes[0][direction];
    const double power = log2(slopes[1][direction] / first);
    const double reach =
        fmin(1e3, step / fabs(log(slopes[2][direction] / slopes[1][direction]) - power * log(2)));
    const double clearance = fabs(first) * pow(reach / step, power) * reach / ((power + 1) * (power + 2));
    out->slope[direction] = first * 1e-12;
    out->clearance[direction] = clearance > 0 ? clearance / 5 : 0;
    out->blur[direction][0] = out->blur[direction][1] = 0;
}

static double slope_radius(sampler *s, int direction)
{
    return in_folds(s, direction, s->discs.op->radius(&s->discs, slope_slot(s, direction)));
}

static void sample_crossing(nsd_crossing *out, sampler *s, const double x[2])
{
    const double reach = 1.0 / 64;
    find_slopes(out->slope, s, x);
    for (int d = 0; d < 2; d++) {
        const double slope = fabs(out->slope[d]);
        const double pad = fmax(0x1p-40, fmin(0.25, 1.5 * s->folds / slope));
        const bool finite = run_at(s, x, d, 0, pad);
        for (int e = 0; e < 2; e++)
            out->blur[e][d] =
                finite && out->slope[e] != 0 ? slope_radius(s, e) / pad / fabs(out->slope[e]) : 1e30;
        out->clearance[d] = slope / (2 * out->blur[d][d] + 1e-30);
    }
    for (int d = 0; d < 2; d++) {
        /* Close to a line on which the slope vanishes, its discs grow with the square of their length. */
        double *blur = &out->blur[d][1 - d];
        if (out->blur[d][d] > 100 && out->blur[d][d] < 1e30 && run_at(s, x, 1 - d, reach, 0))
            *blur += 5 * sqrt(fmax(0, slope_radius(s, d) / fabs(out->slope[d]) - *blur * reach)) / reach;
        if ((x[d] == 0 || x[d] == 1) && s->grid->flat[d][x[d] == 1])
            sample_flat_end(out, s, x, d);
    }
}

/* Newton's method, with differences for the Hessian. It ends in time only at a simple stationary point. */
static bool find_point(nsd_stationary_point *point, sampler *s)
{
    double *x = point->at;
    double step = 1e-3;
    for (int round = 0; round < MAX_NEWTON_STEPS; round++) {
        double g[3][2];
        const double h = fmax(1e-7, fmin(1e-3, step));
        for (int j = 0; j < 3; j++)
            find_slopes(g[j], s, (const double[]){x[0] + h * (j == 1), x[1] + h * (j == 2)});
        const double a = g[1][0] - g[0][0];
        const double b = g[2][0] - g[0][0];
        const double c = g[1][1] - g[0][1];
        const double d = g[2][1] - g[0][1];
        const double change[2] = {h * (d * g[0][0] - b * g[0][1]) / (a * d - b * c),
                                  h * (a * g[0][1] - c * g[0][0]) / (a * d - b * c)};
        point->curvature[0] = a / h;
        point->curvature[1] = d / h;
        point->twist = (b + c) / (2 * h);
        step = fabs(change[0]) + fabs(change[1]);
        x[0] -= change[0];
        x[1] -= change[1];
        if (!(fabs(x[0] - 0.5) < 0.6 && fabs(x[1] - 0.5) < 0.6))
            return false;
        if (step < 1e-11)
            return true;
    }
    return false;
}

static void add_point_near(sampler *s, double x, double y)
{
    nsd_grid *grid = s->grid;
    nsd_stationary_point point = {.at = {x, y}};
    if (grid->point_count == NSD_GRID_POINTS || !find_point(&point, s))
        return;
    for (int d = 0; d < 2; d++) {
        /* At an apex the chart is stationary, not the phase. */
        if (fabs(point.at[d] - 0.5) > 0.5 + 1e-9 || (grid->graded[d] && point.at[d] < grid->lines[d][1]))
            return;
        point.at[d] = fmin(1, fmax(0, point.at[d]));
    }
    for (int j = 0; j < grid->point_count; j++)
        if (fabs(point.at[0] - grid->points[j].at[0]) + fabs(point.at[1] - grid->points[j].at[1]) < 1e-8)
            return;
    grid->points[grid->point_count++] = point;
}

/* Starts from each square of a lattice on which both slopes take both signs. */
static void find_points(sampler *s)
{
    unsigned signs[SEARCHED_PARTS + 1][SEARCHED_PARTS + 1];
    s->grid->point_count = 0;
    for (int i = 0; i <= SEARCHED_PARTS; i++)
        for (int j = 0; j <= SEARCHED_PARTS; j++) {
            double g[2];
            find_slopes(g, s, (const double[]){(double)i / SEARCHED_PARTS, (double)j / SEARCHED_PARTS});
            signs[i][j] =
                (g[0] >= 0 ? 1U : 0) | (g[0] <= 0 ? 2U : 0) | (g[1] >= 0 ? 4U : 0) | (g[1] <= 0 ? 8U : 0);
            if (i > 0 && j > 0 &&
                (signs[i][j] | signs[i - 1][j] | signs[i][j - 1] | signs[i - 1][j - 1]) == 15)
                add_point_near(s, (i - 0.5) / SEARCHED_PARTS, (j - 0.5) / SEARCHED_PARTS);
        }
}

/* Lines where paths can first start, on both sides of the point, and a few more on the way out. */
static void focus_lines(sampler *s, int direction)
{
    enum { RINGS = 5 };
    static const double outwards[RINGS] = {0, 0, 0.35, 0.62, 0.84};
    const nsd_stationary_point *point = &s->grid->points[0];
    const double curvature = fmax(fabs(point->curvature[direction]), fabs(point->twist));
    const double radius = 1.05 * sqrt(2 * NSD_CLEARANCE * s->folds / curvature);
    const double near_folds = s->folds + fmin(0, 2 * log(2 * radius) + 4);
    double *lines = s->grid->lines[direction];
    int count = 1;
    for (int side = -1; side <= 1; side += 2) {
        const double room = side < 0 ? point->at[direction] : 1 - point->at[direction];
        double distances[RINGS];
        int rings = 0;
        for (int j = 0; j < RINGS; j++) {
            const double distance = j == 0 ? radius * sqrt(fmax(6, near_folds) / s->folds)
                                           : 1.1 * radius * pow(room / radius, outwards[j]);
            if (distance > 0x1p-36 && distance < 0.9 * room &&
                (j < 2 || rings == 0 || distance > 1.3 * distances[rings - 1]))
                distances[rings++] = distance;
        }
        for (int j = 0; j < rings; j++) {
            const double distance = distances[side < 0 ? rings - 1 - j : j];
            const double unit = exp2(floor(log2(distance)) - 7);
            const double line = round((point->at[direction] + side * distance) / unit) * unit;
            if (line > lines[count - 1] && line < 1)
                lines[count++] = line;
        }
    }
    lines[count++] = 1;
    s->grid->counts[direction] = count;
}

void nsd_sample_grid(nsd_grid *grid, const nsd_planner *planner, const nsd_frame *frame, double folds)
{
    sampler s = {.grid = grid, .planner = planner, .frame = frame, .folds = folds};
    grid->variables[0] = __builtin_ctz(frame->region.free);
    grid->variables[1] = 31 - __builtin_clz(frame->region.free);
    nsd_planner_open(planner, &s.discs, frame);
    for (int d = 0; d < 2; d++)
        s.log_widths[d] = bound_log(up_ball(frame->width[grid->variables[d]].ball));
    for (int d = 0; d < 2; d++) {
        start_lines(&s, d);
        grid->flat[d][0] = is_flat(&s, d, 0);
        grid->flat[d][1] = is_flat(&s, d, 1);
    }
    find_points(&s);
    grid->focused = grid->point_count == 1 && !grid->graded[0] && !grid->graded[1];
    for (int d = 0; d < 2; d++) {
        if (grid->focused)
            focus_lines(&s, d);
        add_lines(&s, d);
    }
    s.discs.op->use_slopes(&s.discs);
    for (int i = 0; i < grid->counts[0]; i++)
        for (int j = 0; j < grid->counts[1]; j++)
            sample_crossing(&grid->at[i][j], &s, (const double[]){grid->lines[0][i], grid->lines[1][j]});
    s.discs.op->close(&s.discs);
}

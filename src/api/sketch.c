/* A plan as curves: its paths, and the pieces that it sums directly. */
#include "api/call.h"
#include "api/curves.h"
#include "api/highlights.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "fixed/scheme.h"
#include "fixed/trace.h"

/* A plan for few digits has short legs, and so shows them at the lowest frequencies. */
enum { SKETCH_DIGITS = 6, PATH_POINTS = 16, SHEET_PATHS = 6, MOST_PLACEMENTS = 4, MAX_CURVES = 20000 };

/* How much of a path without end is drawn. */
static const double ENDLESS_FOLDS = 20;

typedef struct {
    nsd_pen pen;
    nsd_expr omega;
    nsd_work *work;
    nsd_message remark; /* on what is left out */
} drawing;

static void place_chart(nsd_expr *x, const nsd_chart *chart, const nsd_expr values[NSD_VARIABLES])
{
    for (int k = 0; k < nsd_chart_space(chart); k++)
        x[k] = nsd_substitute(nsd_chart_position(chart, k), values);
}

/* Draws one leg from the real point where the chart's variables have these values. */
static void draw_path(drawing *self, nsd_curve_kind kind, const nsd_chart *chart, const nsd_leg *leg,
                      const nsd_expr foot[NSD_VARIABLES])
{
    nsd_expr others[NSD_VARIABLES];
    for (int k = 0; k < NSD_VARIABLES; k++)
        others[k] = k == leg->variable ? NULL : foot[k];
    nsd_chart line = *chart;
    line.variables = nsd_bit(leg->variable);
    line.lower[leg->variable] = line.upper[leg->variable] = leg->foot;
    line.amplitude = nsd_integer(leg->foot->graph, 1);
    line.phase = nsd_substitute(chart->phase, others);
    for (int k = 0; k < chart->domain->dimension; k++)
        line.parameter[k] = nsd_substitute(chart->parameter[k], others);
    const nsd_region whole = nsd_region_of(&line);
    nsd_region region;
    if (!nsd_region_descend(&region, &whole, leg->variable, leg->side, INFINITY))
        return;
    nsd_expr x[NSD_MAX_DIMENSION] = {NULL};
    place_chart(x, chart, foot);
    nsd_pen_start(&self->pen, kind);
    nsd_pen_add_exact(&self->pen, x);
    /* At this frequency the nodes of [0, 1] reach to the leg's end. */
    nsd_graph *graph = self->omega->graph;
    nsd_constant slower = {0};
    nsd_constant_set(&slower,
                     nsd_div(chart->unit_frequency ? nsd_integer(graph, 1) : self->omega,
                             nsd_exact_double(graph, isfinite(leg->folds) ? leg->folds : ENDLESS_FOLDS)),
                     0);
    const nsd_trace trace = {.rule = {NSD_RULE_PANEL, PATH_POINTS, nsd_whole(1), nsd_whole(0)},
                             .mode = NSD_DOUBLE,
                             .omega = &slower,
                             .work = self->work,
                             .visit = nsd_pen_add,
                             .visit_data = &self->pen};
    (void)nsd_trace_leg(&region, &trace);
    acb_clear(slower.ball);
}

/* Where the spans move the legs' feet, a few of the feet stand for all. */
static nsd_status draw_region(drawing *self, const nsd_region *region, nsd_message *message)
{
    if (self->pen.curve > MAX_CURVES || nsd_work_is_stopped(self->work))
        return nsd_fail(message, NSD_INACCURATE, "the picture has more than %d curves", MAX_CURVES);
    nsd_expr values[NSD_VARIABLES] = {NULL};
    for (int j = 0; j < region->leg_count; j++)
        values[region->legs[j].variable] = region->legs[j].foot;
    nsd_expr x[NSD_MAX_DIMENSION] = {NULL};
    place_chart(x, region->chart, values);
    unsigned moving = 0;
    for (int k = 0; k < NSD_MAX_DIMENSION && x[k] != NULL; k++)
        moving |= x[k]->variables;
    nsd_pen_draw_edges(&self->pen, NSD_CURVE_PANEL, x, moving & region->free, region->spans);
    const int feet = region->free == 0 ? 1 : SHEET_PATHS;
    for (int foot = 0; foot < feet; foot++) {
        /* With several spans the feet lie on a lattice, not along a diagonal. */
        for (int k = 0, stride = 1; k < NSD_MAX_DIMENSION; k++)
            if (nsd_has(region->free, k))
                values[k] = nsd_span_point(&region->spans[k], (foot * stride++ % feet + 0.5) / feet);
        for (int j = 0; j < region->leg_count; j++)
            draw_path(self, moving != 0 ? NSD_CURVE_SHEET : NSD_CURVE_PATH, region->chart, &region->legs[j],
                      values);
    }
    return NSD_OK;
}

/* The chart of a fold stands for both sides of its pole. */
static nsd_status draw_with_mirror(drawing *self, const nsd_region *region, nsd_message *message)
{
    const nsd_status status = draw_region(self, region, message);
    if (status != NSD_OK || region->chart->mirror == NULL)
        return status;
    nsd_chart chart = *region->chart;
    nsd_region mirrored = *region;
    chart.patch = chart.mirror;
    chart.parameter[0] = nsd_at(chart.mirrored, 0, chart.parameter[0]);
    mirrored.chart = &chart;
    return draw_region(self, &mirrored, message);
}

/* Each placement of a pair's sheet has a point on either element. A few of them stand for all. */
static nsd_status draw_pair(drawing *self, const nsd_region *region, nsd_message *message)
{
    const nsd_sheet *all = region->chart->sheet;
    nsd_placement placement;
    nsd_sheet sheet = *all;
    nsd_chart chart = *region->chart;
    nsd_region single = *region;
    sheet.placements = &placement;
    chart.sheet = &sheet;
    single.chart = &chart;
    const int count = FLINT_MIN(all->count, MOST_PLACEMENTS);
    nsd_status status = NSD_OK;
    for (int j = 0; j < 2 * count && status == NSD_OK; j++) {
        placement = all->placements[j / 2 * all->count / count];
        for (int k = 0; j % 2 == 1 && k < self->pen.dimension; k++)
            placement.value[k] = nsd_integer(self->omega->graph, 0);
        status = draw_region(self, &single, message);
    }
    return status;
}

static nsd_status draw_contribution(const nsd_contribution *contribution, void *data, nsd_message *message)
{
    return draw_region(data, &contribution->region, message);
}

static bool is_summed_directly(const nsd_solver *solver)
{
    int cells = 0;
    for (int c = 0; c < solver->decomposition->charts.count; c++)
        for (int k = 0; k < solver->kept[c].cell_count; k++, cells++)
            if (solver->kept[c].cells[k]->region->leg_count > 0)
                return false;
    return cells > 0;
}

static nsd_status draw_plan(drawing *self, nsd_solver *solver, const nsd_request *request,
                            nsd_message *message)
{
    nsd_answer answer;
    nsd_answer_init(&answer);
    nsd_status status = nsd_solve(&answer, solver, request, message);
    nsd_answer_clear(&answer);
    self->omega = solver->omega.exact;
    /* A plan is worth drawing even if its sum falls short. */
    if (solver->kept == NULL)
        return status;
    /* Signed fans would stick out of the surface, where they only cancel. */
    if (solver->model->surface.count == 1 && solver->decomposition->reaches_outside &&
        is_summed_directly(solver)) {
        nsd_pen_draw_element(&self->pen, NSD_CURVE_PANEL, solver->model->surface.elements);
        return NSD_OK;
    }
    status = NSD_OK;
    for (int c = 0; c < solver->decomposition->charts.count; c++)
        for (int k = 0; k < solver->kept[c].cell_count && status == NSD_OK; k++)
            status = (solver->model->surface.count == 2 ? draw_pair : draw_with_mirror)(
                self, solver->kept[c].cells[k]->region, message);
    return status;
}

static nsd_status draw_element_plan(drawing *self, const nsd_source *source, int element,
                                    const nsd_request *request, nsd_message *message)
{
    nsd_solver solver;
    nsd_status status = nsd_solver_open_element(&solver, NULL, source, element, request, message);
    if (status != NSD_OK)
        return status;
    status = draw_plan(self, &solver, request, message);
    nsd_solver_close(&solver);
    return status;
}

static nsd_status draw_mesh(drawing *self, nsd_solver *whole, const nsd_source *source, nsd_request request,
                            nsd_message *message)
{
    const nsd_mesh *mesh = nsd_whole_mesh(whole->source);
    const nsd_highlights best = nsd_find_highlights(whole, request);
    nsd_status status = NSD_OK;
    request.shallow = true;
    for (int k = 0; k < best.count && status == NSD_OK; k++)
        status = draw_element_plan(self, source, best.elements[k], &request, message);
    const int outlines = nsd_pen_draw_mesh(&self->pen, mesh);
    if (best.reason != NULL)
        (void)snprintf(self->remark.text, sizeof self->remark.text,
                       "plans for the %d of %d elements that %s%s", best.count, mesh->element_count,
                       best.reason, outlines < mesh->element_count ? "; outlines of a sample" : "");
    return status;
}

static nsd_status draw_problem(drawing *self, nsd_solver *solver, const nsd_source *source,
                               const nsd_fixed_rule *fixed, const nsd_request *request, nsd_message *message)
{
    if (fixed->requested)
        return nsd_visit_contributions(solver, fixed, self->work, draw_contribution, self, message);
    if (nsd_whole_mesh(solver->source) != NULL)
        return draw_mesh(self, solver, source, *request, message);
    const nsd_status status = draw_plan(self, solver, request, message);
    for (int k = 0; k < solver->model->surface.count; k++)
        nsd_pen_draw_element(&self->pen, NSD_CURVE_BOUNDARY, &solver->model->surface.elements[k]);
    return status;
}

nsd_status nsd_sketch(nsd_points *curves, const nsd_problem *problem, const nsd_options *options)
{
    static const char *const last_columns[] = {"curve", "kind"};
    options = nsd_options_or_default(options);
    nsd_points_reset(curves, NULL, 0, NSD_DOUBLE, SKETCH_DIGITS);
    nsd_call_state call;
    nsd_request *request = &call.request;
    nsd_solver solver;
    nsd_status status = nsd_call_begin(&call, problem, options, &curves->message);
    if (status == NSD_OK)
        status = nsd_solver_open(&solver, NULL, problem->source, request->caller, &curves->message);
    if (status != NSD_OK)
        return status;
    const int dimension = solver.model->domain.dimension;
    nsd_points_reset_in_space(curves, dimension, last_columns, 2);
    if (request->caller == NULL || request->caller->in_double != NULL)
        request->mode = NSD_DOUBLE;
    request->digits = FLINT_MIN(request->digits, SKETCH_DIGITS);
    request->keep_whole = true;
    drawing self = {
        .pen = {.table = curves, .dimension = dimension}, .omega = solver.omega.exact, .work = &call.work};
    status = draw_problem(&self, &solver, problem->source, &options->fixed, request, &curves->message);
    if (solver.model->surface.count < 2)
        nsd_pen_draw_domain(&self.pen, &solver.model->domain);
    if (self.pen.failed)
        status = nsd_fail(&curves->message, NSD_INVALID, "out of memory");
    nsd_solver_close(&solver);
    status = nsd_call_end(&call, status, &curves->message);
    if (status == NSD_OK)
        curves->message = self.remark;
    return status;
}

/* A path is fixed by its foot and by the values of the phase along it, so its nodes do not depend
   on the chart. The boundary's paths are therefore taken in the engine's own fans, and are the
   same as in polar coordinates. */
#include "fixed/scheme.h"

#include "chart/audit.h"
#include "chart/steps.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/leading.h"
#include "fixed/cone.h"
#include "fixed/suits.h"

#include <string.h>

enum { DEFAULT_ANGULAR_POINTS = 50 };

typedef struct {
    const nsd_integrand *integrand;
    const nsd_domain *domain;
    nsd_graph *graph;
    nsd_cone cone;
    nsd_rule_name angular[NSD_MAX_DIMENSION]; /* by variable, for a star's own angles */
    nsd_rule_name gauss[NSD_MAX_DIMENSION];   /* as many points, for other spans */
    nsd_descent descent;
} scheme;

static nsd_status choose_span_rules(scheme *s, const nsd_fixed_rule *rule)
{
    const int angles = s->domain->dimension - 1;
    if (rule->angular_count != 0 && rule->angular_count != angles)
        return nsd_fail(s->descent.message, NSD_INVALID,
                        "angular takes one rule for each angle: %d in %d dimension%s, not %d", angles,
                        angles + 1, angles == 0 ? "" : "s", rule->angular_count);
    nsd_expr turn = nsd_scale(nsd_pi(s->graph), nsd_whole(2));
    for (int k = 0; k < angles; k++) {
        const nsd_expr *ends = s->cone.ends + 2 * (size_t)k;
        const bool periodic = nsd_constant_sign(nsd_sub(nsd_sub(ends[1], ends[0]), turn)) == 0;
        s->angular[k + 1] = rule->angular_count != 0
                                ? rule->angular[k]
                                : (nsd_rule_name){periodic ? NSD_RULE_TRAPEZOID : NSD_RULE_CLENSHAW_CURTIS,
                                                  DEFAULT_ANGULAR_POINTS, nsd_whole(1), nsd_whole(0)};
        s->gauss[k + 1] = s->angular[k + 1];
        s->gauss[k + 1].family = NSD_RULE_PANEL;
    }
    s->gauss[0] = s->gauss[1];
    return NSD_OK;
}

/* The integral over a patch, with the branches that hold on it. It is never cut: a fixed rule asks
   for analyticity along its own paths alone. */
static nsd_status chart_patch(nsd_chart *chart, const scheme *s, const nsd_patch *patch)
{
    *chart = nsd_chart_of_patch(s->integrand, patch);
    const bool has_abs = nsd_contains_trait(chart->amplitude, NSD_PIECEWISE) ||
                         nsd_contains_trait(chart->phase, NSD_PIECEWISE);
    nsd_charts pieces = {0};
    nsd_message cause;
    const nsd_status cutting = nsd_cut_at_singularities(&pieces, chart, &cause);
    const bool whole = cutting == NSD_OK && pieces.count == 1 &&
                       memcmp(pieces.items[0].parameter, chart->parameter,
                              has_abs ? sizeof(nsd_expr) : sizeof chart->parameter) == 0;
    if (whole)
        *chart = pieces.items[0];
    nsd_charts_clear(&pieces);
    if (cutting != NSD_OK && chart->radius != NULL)
        return nsd_fail(s->descent.message, cutting, "%s", cause.text);
    if (has_abs && !whole)
        return nsd_fail(s->descent.message, NSD_INACCURATE,
                        "the fixed rules cannot pass the kink or the jump of a piecewise function around %s",
                        nsd_chart_place(chart, NULL).text);
    if (chart->phase->kind != NSD_REAL && !nsd_is_undefined(chart->phase))
        return nsd_fail(s->descent.message, NSD_INVALID,
                        "g must be real on the domain: move any damping into f");
    return nsd_audit_chart(chart, s->integrand, nsd_integer(chart->phase->graph, 1), s->descent.message);
}

/* Takes the power of variable 0 out of the roots, whose arguments the paths would carry to their cuts. */
static void factor_rays(nsd_chart *chart)
{
    const nsd_leading f = nsd_find_leading(chart->amplitude, 0);
    const nsd_leading g = nsd_find_leading(chart->phase, 0);
    chart->amplitude = nsd_leading_product(&f, 0);
    chart->phase = nsd_leading_product(&g, 0);
}

/* The same for a path from the centre, where fractional powers call for a new variable. */
static nsd_status resolve_centre(nsd_chart *chart, nsd_message *message)
{
    /* Only ends at 0 are resolved, and the angles must stay as they are. */
    nsd_chart rays = *chart;
    for (int k = 1; k < chart->domain->dimension; k++)
        rays.lower[k] =
            nsd_is_zero(chart->lower[k]) ? nsd_scale(chart->upper[k], (nsd_ratio){1, 2}) : chart->lower[k];
    nsd_charts resolved = {0};
    nsd_status status = nsd_resolve_ends(&resolved, &rays, false, message);
    if (status == NSD_OK && (resolved.count != 1 || resolved.items[0].undamped != 0))
        status = nsd_fail(message, NSD_INACCURATE,
                          "no descent path starts at the centre, where the integrand oscillates without end");
    if (status == NSD_OK) {
        memcpy(resolved.items[0].lower, chart->lower, sizeof chart->lower);
        *chart = resolved.items[0];
    }
    nsd_charts_clear(&resolved);
    return status;
}

static nsd_status each_patch(const scheme *s, const nsd_domain *domain, nsd_atlas_style style,
                             nsd_status (*add)(const scheme *s, nsd_chart *chart,
                                               const nsd_rule_name *span_rules))
{
    const nsd_atlas_request request = {.style = style, .coordinates_used = nsd_bit(domain->dimension) - 1};
    nsd_atlas atlas;
    nsd_status status = nsd_atlas_build(&atlas, domain, &request, s->descent.message);
    for (int k = 0; status == NSD_OK && k < atlas.count; k++) {
        nsd_chart chart;
        status = chart_patch(&chart, s, &atlas.patches[k]);
        if (status == NSD_OK && !nsd_is_zero(chart.amplitude))
            status = add(s, &chart, domain->shape == NSD_STAR ? s->angular : s->gauss);
    }
    nsd_atlas_clear(&atlas);
    return status;
}

/* ---- Polar ---- */

static nsd_domain star_over_cone(const scheme *s, nsd_expr *ends, nsd_expr radius)
{
    nsd_domain star = *s->domain;
    memcpy(ends, s->cone.ends, sizeof s->cone.ends);
    star.shape = NSD_STAR;
    star.count = 2 * (star.dimension - 1);
    star.numbers = ends;
    star.radius = radius;
    return star;
}

static nsd_status add_rays_from_centre(const scheme *s, nsd_chart *chart, const nsd_rule_name *span_rules)
{
    nsd_status status = resolve_centre(chart, s->descent.message);
    nsd_contribution rays = nsd_contribution_of(chart, span_rules);
    if (status == NSD_OK)
        status = nsd_take_leg(&rays, &s->descent, 0, 1, false);
    return status == NSD_OK ? nsd_take_all_legs(&rays, &s->descent, 0) : status;
}

static nsd_status add_polar_centre(const scheme *s)
{
    nsd_expr ends[2 * NSD_MAX_DIMENSION];
    const nsd_domain cone = star_over_cone(s, ends, NULL);
    return each_patch(s, &cone, NSD_SIGNED_FANS, add_rays_from_centre);
}

static nsd_status add_rays_from_boundary(const scheme *s, nsd_chart *chart, const nsd_rule_name *span_rules)
{
    if (!chart->patch->is_fan)
        return nsd_fail(s->descent.message, NSD_INVALID,
                        "the polar scheme's boundary part needs a bounded domain or a cone about the centre");
    if (chart->upper[0] == NULL)
        return NSD_OK;
    factor_rays(chart);
    nsd_contribution rays = nsd_contribution_of(chart, span_rules);
    const nsd_status status = nsd_take_leg(&rays, &s->descent, 0, -1, false);
    return status == NSD_OK ? nsd_take_all_legs(&rays, &s->descent, rays.region.free) : status;
}

static bool is_ball_about_centre(const nsd_domain *domain)
{
    const int n = domain->dimension;
    bool found = domain->shape == NSD_ELLIPSOID;
    for (int k = 0; found && k < n; k++)
        found = domain->numbers[k] == domain->centre[k] && domain->numbers[n + k] == domain->numbers[n];
    return found;
}

static nsd_status add_polar_boundary(const scheme *s)
{
    nsd_expr ends[2 * NSD_MAX_DIMENSION];
    const nsd_domain *domain = s->domain;
    if (domain->shape == NSD_SPACE || domain->shape == NSD_ORTHANT ||
        (domain->shape == NSD_STAR && domain->radius == NULL))
        return NSD_OK;
    const nsd_domain charted =
        is_ball_about_centre(domain) ? star_over_cone(s, ends, domain->numbers[domain->dimension]) : *domain;
    return each_patch(s, &charted, NSD_SIGNED_FANS, add_rays_from_boundary);
}

/* ---- Cartesian: the path in y is nested in that in x ---- */

static nsd_status add_corners(const scheme *s, nsd_chart *chart, const nsd_rule_name *span_rules)
{
    nsd_expr zero = nsd_integer(s->graph, 0);
    for (int k = 0; k < 2; k++) {
        if (chart->upper[k] == NULL || nsd_constant_sign(chart->lower[k]) != -1 ||
            nsd_constant_sign(chart->upper[k]) != 1)
            continue;
        nsd_chart halves[] = {*chart, *chart};
        halves[0].upper[k] = halves[1].lower[k] = zero;
        const nsd_status status = add_corners(s, &halves[0], span_rules);
        return status == NSD_OK ? add_corners(s, &halves[1], span_rules) : status;
    }

    const nsd_contribution whole = nsd_contribution_of(chart, span_rules);
    return nsd_take_all_legs(&whole, &s->descent, whole.region.free);
}

/* On the paths from the centre, x^2 + y^2 is negative. With y = x t, the root is x sqrt(1 + t^2). */
static nsd_status add_singular_corner(const scheme *s, int x_direction, int y_direction)
{
    nsd_expr zero = nsd_integer(s->graph, 0);
    nsd_expr x = nsd_variable(s->graph, 0);
    nsd_expr t = nsd_variable(s->graph, 1);
    const nsd_patch patch = {
        .lower = {zero, zero},
        .offset = {nsd_scale(x, nsd_whole(x_direction)), nsd_scale(nsd_mul(x, t), nsd_whole(y_direction))},
        .distance = nsd_mul(x, nsd_sqrt(nsd_add(nsd_integer(s->graph, 1), nsd_mul(t, t)))),
        .jacobian = x};
    /* The powers of x that this change brings are none of the amplitude's. */
    nsd_descent descent = s->descent;
    descent.matched_weight = false;
    nsd_chart chart;
    nsd_status status = chart_patch(&chart, s, &patch);
    if (status != NSD_OK || nsd_is_zero(chart.amplitude))
        return status;
    factor_rays(&chart);
    nsd_contribution corner = nsd_contribution_of(&chart, s->gauss);
    for (int variable = 1; variable >= 0 && status == NSD_OK; variable--)
        status = nsd_take_leg(&corner, &descent, variable, 1, true);
    return status == NSD_OK ? nsd_take_all_legs(&corner, &descent, 0) : status;
}

static nsd_status add_singular_corners(const scheme *s)
{
    nsd_status status = NSD_OK;
    for (int x = 1; x >= -1; x -= 2)
        for (int y = 1; y >= -1 && status == NSD_OK; y -= 2)
            if (nsd_box_extends(s->domain, 0, x) && nsd_box_extends(s->domain, 1, y))
                status = add_singular_corner(s, x, y);
    return status;
}

static nsd_status add_cartesian(scheme s, bool with_centre, bool with_others)
{
    const bool singular = nsd_integrand_is_centred(s.integrand);
    const nsd_status status = with_centre && singular ? add_singular_corners(&s) : NSD_OK;
    s.descent.last_variable_first = true;
    s.descent.with_centre = with_centre && !singular;
    s.descent.with_others = with_others;
    if (status != NSD_OK || !(s.descent.with_centre || with_others))
        return status;
    return each_patch(&s, s.domain, NSD_OWN_AXES, add_corners);
}

/* ---- On a line, all schemes are one ---- */

static nsd_status add_line(const scheme *s, const nsd_fixed_rule *rule, nsd_work *work)
{
    const nsd_summand part = {*s->integrand, {{.strategy = &nsd_by_fans}}, 1};
    const nsd_attempt attempt = {.parts = &part, .count = 1, .keep_whole = true};
    const nsd_stop stop = {nsd_work_is_stopped, work};
    nsd_descent descent = s->descent;
    descent.with_centre = rule->part != NSD_PART_BOUNDARY;
    descent.with_others = rule->part != NSD_PART_CENTRAL;
    nsd_decomposition pieces;
    nsd_status status = nsd_decompose(&pieces, &attempt, &stop, descent.message);
    if (status == NSD_OK)
        status = nsd_decomposition_audit(&pieces, &stop, descent.message);
    for (int k = 0; status == NSD_OK && k < pieces.charts.count; k++) {
        const nsd_contribution whole = nsd_contribution_of(&pieces.charts.items[k], s->gauss);
        status = nsd_take_all_legs(&whole, &descent, whole.region.free);
    }
    nsd_decomposition_clear(&pieces);
    return status;
}

static nsd_status check_rule(const nsd_solver *solver, const nsd_fixed_rule *rule, nsd_message *message)
{
    const nsd_domain *domain = &solver->model->domain;
    const bool is_box =
        domain->shape == NSD_BOX || domain->shape == NSD_SPACE || domain->shape == NSD_ORTHANT;
    if (rule->radial_points == 0)
        return nsd_fail(message, NSD_INVALID,
                        "a fixed rule needs its number of points on each path: give --radial-points");
    if (nsd_require_real_phase(solver->model, "a fixed rule", message) != NSD_OK)
        return NSD_INVALID;
    if (nsd_is_zero(solver->omega.exact))
        return nsd_fail(message, NSD_INVALID,
                        "the fixed rules need descent paths, and there are none at omega = 0");
    if (rule->scheme != NSD_POLAR && domain->dimension > 1 && !(is_box && domain->dimension == 2))
        return nsd_fail(message, NSD_INVALID,
                        "the Cartesian schemes need a box in the plane, orthant(2) or space(2)");
    return NSD_OK;
}

nsd_status nsd_visit_contributions(const nsd_solver *solver, const nsd_fixed_rule *rule, nsd_work *work,
                                   nsd_contribution_visitor visit, void *data, nsd_message *message)
{
    scheme s = {.integrand = solver->integrand,
                .domain = &solver->model->domain,
                .graph = solver->model->graph,
                .descent = {.points = rule->radial_points,
                            .matched_weight = rule->matched_weight,
                            .with_centre = true,
                            .with_others = true,
                            .visit = visit,
                            .data = data,
                            .message = message}};
    const bool is_line = s.domain->dimension == 1;
    nsd_status status = check_rule(solver, rule, message);
    if (status == NSD_OK && !is_line)
        status = nsd_cone_at_centre(&s.cone, s.domain, message);
    if (status == NSD_OK)
        status = choose_span_rules(&s, rule);
    if (status == NSD_OK && is_line)
        return add_line(&s, rule, work);
    if (status == NSD_OK && rule->part != NSD_PART_BOUNDARY && !s.cone.is_empty)
        status = rule->scheme == NSD_CARTESIAN ? add_cartesian(s, true, false) : add_polar_centre(&s);
    if (status == NSD_OK && rule->part != NSD_PART_CENTRAL)
        status = rule->scheme == NSD_POLAR ? add_polar_boundary(&s) : add_cartesian(s, false, true);
    return status;
}

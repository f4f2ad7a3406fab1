#include "expr/zeros.h"

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/discs.h"
#include "expr/functions.h"
#include "expr/inputs.h"
#include "expr/members.h"
#include "number/pi.h"

#include <stdlib.h>

enum { MAX_PROBES = 40000, MAX_ZEROS = 4000, CLUSTER_DEPTH = 22, FEWEST_STEPS = 8, MOST_STEPS = 120 };

bool nsd_vanishes_at(nsd_expr e, int variable, nsd_expr point)
{
    if (nsd_is_scaled(e))
        e = nsd_argument(e);
    nsd_expr value = nsd_at(e, variable, point);
    if (nsd_is_undefined(value) || nsd_vanishes(value))
        return !nsd_is_undefined(value);
    for (int k = 0; point->operation == NSD_ROOT && e->operation == NSD_PRODUCT && k < e->count; k++)
        if (e->operands[k].node == nsd_argument(point) && point->index == variable)
            return e->operands[k].exponent.num > 0;
    return false;
}

static bool is_below(nsd_expr a, nsd_expr b)
{
    return nsd_constant_sign(nsd_sub(b, a)) == 1;
}

void nsd_insert_point(nsd_list *points, nsd_expr point, nsd_expr lower, nsd_expr upper)
{
    int place = points->count;
    while (place > 0 && is_below(point, points->items[place - 1]))
        place--;
    if (!is_below(place > 0 ? points->items[place - 1] : lower, point))
        return;
    if (place == points->count && upper != NULL && !is_below(point, upper))
        return;
    nsd_list_push(points, point);
    for (int k = points->count - 1; k > place; k--)
        points->items[k] = points->items[k - 1];
    points->items[place] = point;
}

typedef struct {
    nsd_list *zeros;
    nsd_expr function, lower, upper;
    int variable, value, slope, probes;
    double from, to, last_found;
    nsd_discs discs;
} search;

static bool probe(search *s, double middle, double reach)
{
    const nsd_constant unit = {.re = 1};
    s->probes++;
    s->discs.op->place(&s->discs, s->variable, NULL, &unit, middle, reach, NSD_ZERO);
    return s->discs.op->run(&s->discs, 0, s->discs.tape->step_count);
}

static bool avoids_zero(const search *s, int slot)
{
    return bound_less(NSD_ZERO, s->discs.op->least(&s->discs, slot));
}

/* Zero where rounding hides the sign. */
static int sign_at(search *s, double x)
{
    if (!probe(s, x, 0) || !avoids_zero(s, s->value))
        return 0;
    return s->discs.op->real(&s->discs, s->value) > 0 ? 1 : -1;
}

nsd_expr nsd_simple_fraction(nsd_graph *graph, double x, double tolerance)
{
    double num[2] = {0, 1};
    double den[2] = {1, 0};
    for (double rest = fabs(x); isfinite(rest); rest = 1 / (rest - floor(rest))) {
        const double next[2] = {floor(rest) * num[1] + num[0], floor(rest) * den[1] + den[0]};
        if (next[0] > 1e9 || next[1] > 1e9 || (next[1] > 16 && next[1] * next[1] * tolerance > 0.1))
            return NULL;
        if (fabs(next[0] / next[1] - fabs(x)) <= tolerance)
            return nsd_fraction(graph, nsd_ratio_of((long long)copysign(next[0], x), (long long)next[1]));
        num[0] = num[1];
        den[0] = den[1];
        num[1] = next[0];
        den[1] = next[1];
    }
    return NULL;
}

/* Names the zero near x: as a fraction, as a multiple of pi, or, if it is simple, as a root. */
static void identify(search *s, double x, double tolerance, bool simple)
{
    nsd_graph *graph = s->function->graph;
    if (fabs(x - s->last_found) <= 2 * tolerance || x - s->from <= tolerance || s->to - x <= tolerance)
        return;
    s->last_found = x;
    nsd_expr point = nsd_simple_fraction(graph, x, tolerance);
    if (point == NULL || !nsd_vanishes_at(s->function, s->variable, point)) {
        point = nsd_simple_fraction(graph, x / NSD_PI_DOUBLE, tolerance / NSD_PI_DOUBLE);
        point = point != NULL ? nsd_mul(point, nsd_pi(graph)) : NULL;
        if (point != NULL && !nsd_vanishes_at(s->function, s->variable, point))
            point = NULL;
    }
    if (point == NULL && simple)
        point = nsd_root(s->function, s->variable, nsd_exact_double(graph, x - 8 * tolerance),
                         nsd_exact_double(graph, x + 8 * tolerance));
    if (point != NULL)
        nsd_insert_point(s->zeros, point, s->lower, s->upper);
}

static void locate_simple_zero(search *s, double a, double b)
{
    const double width = b - a;
    const int left = sign_at(s, a);
    const int right = sign_at(s, b);
    if (left * right > 0)
        return;
    double x = left == 0 ? a : right == 0 ? b : (a + b) / 2;
    for (int step = 0; step < 60; step++) {
        const int sign = sign_at(s, x);
        if (sign == 0)
            break;
        *(sign == left ? &a : &b) = x;
        const double next =
            x - s->discs.op->real(&s->discs, s->value) / s->discs.op->real(&s->discs, s->slope);
        x = next > a && next < b ? next : (a + b) / 2;
    }
    const double noise = exp(bound_log(s->discs.op->radius(&s->discs, s->value))) /
                         fabs(s->discs.op->real(&s->discs, s->slope));
    if (isfinite(noise))
        identify(s, x, 16 * noise + 1e-15 * (fabs(x) + width), true);
}

static void scan(search *s, double a, double b, int depth)
{
    if (s->probes > MAX_PROBES || s->zeros->count > MAX_ZEROS)
        return;
    const double middle = (a + b) / 2;
    const bool finite = probe(s, middle, (b - a) / 2);
    if (finite && avoids_zero(s, s->value))
        return;
    if (finite && avoids_zero(s, s->slope)) {
        locate_simple_zero(s, a, b);
    } else if (depth == CLUSTER_DEPTH || (finite && depth >= 10 && sign_at(s, middle) == 0)) {
        identify(s, middle, 64 * (b - a), false);
    } else if (finite || depth < 4 || probe(s, middle, 0)) {
        scan(s, a, middle, depth + 1);
        scan(s, middle, b, depth + 1);
    }
}

/* How far an infinite range is searched, in factors of 16. A polynomial has no zero beyond the ratio of its
   coefficients. */
static int steps_outward(const nsd_tape *tape)
{
    double octaves = 0;
    for (int k = 0; k < tape->constant_count; k++)
        if (tape->constants[k].value.re != 0)
            octaves = fmax(octaves, fabs(log2(fabs(tape->constants[k].value.re))));
    return (int)fmin(MOST_STEPS, fmax(FEWEST_STEPS, 2 + octaves / 2));
}

/* Returns the number of zeros in the list. */
static long scan_range(search s)
{
    const nsd_output outputs[] = {{s.function, -1, &s.value},
                                  {nsd_derivative(s.function, s.variable), -1, &s.slope}};
    nsd_tape *tape = nsd_tape_compile(outputs, 2, (const int[NSD_MAX_DIMENSION]){0}, false);
    if (tape == NULL)
        return s.zeros->count;
    nsd_discs_open_quick(&s.discs, tape, NULL);
    s.from = nsd_constant_double(s.lower);
    const int steps = s.upper == NULL ? steps_outward(tape) : 0;
    s.to = s.upper != NULL ? nsd_constant_double(s.upper) : ldexp(1 + fabs(s.from), 4 * steps);
    if (s.upper != NULL && isfinite(s.to - s.from))
        scan(&s, s.from, s.to, 0);
    for (int k = 0; k < steps && isfinite(s.to); k++)
        scan(&s, s.from + (k > 0 ? ldexp(1, 4 * k - 4) : 0), s.from + ldexp(1, 4 * k), 0);
    s.discs.op->close(&s.discs);
    nsd_tape_free(tape);
    return s.zeros->count;
}

static long has_zeros(void *data)
{
    nsd_list zeros = {0};
    search s = *(const search *)data;
    s.zeros = &zeros;
    const long count = scan_range(s);
    nsd_list_clear(&zeros);
    return count > 0;
}

/* By a formula, which holds for other values of the inputs too. False unless `e` is a quadratic with two
   zeros that its form is seen to have, or with none. */
static bool zeros_of_quadratic(nsd_list *zeros, nsd_expr e, int variable, nsd_expr lower, nsd_expr upper)
{
    nsd_expr origin = nsd_integer(e->graph, 0);
    nsd_expr slope = nsd_derivative(e, variable);
    nsd_expr curvature = nsd_derivative(slope, variable);
    if (!nsd_is_constant(curvature) || abs(nsd_constant_sign(curvature)) != 1)
        return false;
    nsd_expr middle = nsd_expand(nsd_neg(nsd_div(nsd_at(slope, variable, origin), curvature)));
    nsd_expr square = nsd_expand(nsd_scale(nsd_div(nsd_at(e, variable, middle), curvature), nsd_whole(-2)));
    const int sign = nsd_constant_sign(square);
    for (int side = -1; side <= 1 && sign == 1; side += 2) {
        nsd_expr point = nsd_add(middle, nsd_scale(nsd_sqrt(square), nsd_whole(side)));
        if (!nsd_vanishes_at(e, variable, point))
            return false;
        nsd_insert_point(zeros, point, lower, upper);
    }
    return abs(sign) == 1;
}

static void zeros_of_factor(nsd_list *zeros, nsd_expr e, int variable, nsd_expr lower, nsd_expr upper)
{
    nsd_expr derivative = nsd_derivative(e, variable);
    if (nsd_is_constant(derivative)) {
        nsd_insert_point(zeros, nsd_neg(nsd_div(nsd_at(e, variable, nsd_integer(e->graph, 0)), derivative)),
                         lower, upper);
        return;
    }
    if (e->inputs != 0 && nsd_is_recording(e->graph) && zeros_of_quadratic(zeros, e, variable, lower, upper))
        return;
    search s = {.zeros = zeros,
                .function = e,
                .lower = lower,
                .upper = upper,
                .variable = variable,
                .last_found = NAN};
    /* That there is no zero may hold for other values too, but a zero that is found by a search does not. */
    const nsd_input_set inputs = e->inputs | lower->inputs | (upper != NULL ? upper->inputs : 0);
    if (nsd_hopes_for(e->graph, inputs))
        return;
    if (inputs == 0 || !nsd_is_recording(e->graph) || nsd_ask(e->graph, has_zeros, &s, sizeof s) != 0)
        (void)scan_range(s);
}

/* 1 / Gamma has no zero at positive arguments, where a search would be slow. False for any other function. */
static bool zeros_of_rgamma(nsd_list *zeros, nsd_expr e, int variable, nsd_expr lower, nsd_expr upper)
{
    nsd_classical f;
    if (!nsd_classical_of(&f, e) || f.family != &nsd_rgamma_family || f.order > 0 || e->kind != NSD_REAL ||
        e->variables != 1U << (unsigned)variable)
        return false;
    nsd_expr a = nsd_argument(e);
    nsd_expr slope = nsd_derivative(a, variable);
    if (nsd_is_surely_nonnegative(a, nsd_constant_sign(lower) == -1 ? 0 : e->variables)) {
        nsd_find_zeros(zeros, a, variable, lower, upper);
        return true;
    }
    if (!nsd_is_constant(slope) || nsd_constant_sign(slope) != 1)
        return false;
    nsd_expr last =
        nsd_add(lower, nsd_div(nsd_sub(nsd_fraction(e->graph, (nsd_ratio){1, 2}), nsd_at(a, variable, lower)),
                               slope));
    if (is_below(lower, last))
        zeros_of_factor(zeros, e, variable, lower, upper != NULL && is_below(upper, last) ? upper : last);
    return true;
}

void nsd_find_zeros(nsd_list *zeros, nsd_expr e, int variable, nsd_expr lower, nsd_expr upper)
{
    if (!nsd_depends_on(e, variable) || e->operation == NSD_EXP ||
        zeros_of_rgamma(zeros, e, variable, lower, upper))
        return;
    if (nsd_is_scaled(e) || nsd_has_trait(e, NSD_HOMOGENEOUS)) {
        nsd_find_zeros(zeros, nsd_argument(e), variable, lower, upper);
    } else if (e->operation == NSD_PRODUCT) {
        for (int k = 0; k < e->count; k++)
            if (e->operands[k].exponent.num > 0)
                nsd_find_zeros(zeros, e->operands[k].node, variable, lower, upper);
    } else if (e->variables == 1U << (unsigned)variable && e->kind != NSD_COMPLEX) {
        nsd_expr real = e->kind == NSD_REAL ? e : nsd_mul(e, nsd_imaginary_unit(e->graph));
        const bool positive =
            real->operation == NSD_SUM && fmpq_sgn(&real->value) > 0 &&
            nsd_is_surely_nonnegative(real, nsd_constant_sign(lower) == -1 ? 0 : e->variables);
        if (!positive)
            zeros_of_factor(zeros, real, variable, lower, upper);
    }
}

/* Every function of the list, against Arb's own. A new function needs no line here. With an argument, it
   tests only the functions whose identifiers hold that text. */
#include "number/disc_trials.h"

#include "chart/branches.h"
#include "expr/calculus.h"
#include "expr/complex_parts.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/leading.h"
#include "expr/sample.h"
#include "function/numbers.h"
#include "function/values.h"
#include "function/values_template.h"
#include "proof/sector.h"
#include "tap.h"

#include <string.h>

/* A tail of the highest order cancels 70 bits for each order at the smallest points. */
enum { MAX_ORDER = 8, OCTAVES = 70, TRUTH_BITS = 1000, PLAIN_BITS = 320, PREC = 128 };

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

static const char *const ids[] = {
#define NSD_ENTRY(id, ...) #id,
#include "function/list.h"
#undef NSD_ENTRY
};

/* The function under test, of the variable x. */
static struct {
    const nsd_function *f;
    int order;        /* of a tail */
    nsd_expr first;   /* of two arguments, or NULL */
    nsd_expr inner;   /* a node that no user can type, whose own balls stand for Arb; or NULL */
    double magnitude; /* of its order or its parameters */
    nsd_graph *graph;
    nsd_expr x, of_x;
    nsd_tape *tape; /* NULL for a piecewise one */
    int slot;
} subject;

/* The nodes that the names are made of, one for each function and choice of parameters. */
static nsd_list met;

static sample short_interval;
static acb_ptr point, argument, value, truth, other;

/* ---- Verdicts ---- */

typedef enum {
    BALLS,
    MP,
    LANES,
    QUICK,
    DISCS,
    CUTS,
    BRANCHES,
    EXACT,
    DERIVATIVE,
    QUOTIENT,
    FORMS,
    KINDS,
    AT_ZERO,
    AT_INFINITY,
    FAR_FORM,
    FROM_LIMIT,
    BEYOND,
    FACTS
} fact;

static const char *const facts[FACTS] = {"its balls hold its values, narrowly",
                                         "its values in MPC keep their digits, near 0 and far out",
                                         "its values in lanes keep their digits, near 0 and far out",
                                         "the centres of its quick discs keep their digits",
                                         "the image of a disc holds the images of its points, narrowly",
                                         "discs and balls are refused just where Arb's values jump",
                                         "its branch along a cut, or from a point on one, is Arb's",
                                         "its exact values are Arb's",
                                         "its derivative is the limit of central differences",
                                         "its difference quotients are right, and do not cancel",
                                         "its imaginary part and its form in exponentials have its value",
                                         "its kinds and traits hold",
                                         "its leading powers at a zero and at a pole keep its value",
                                         "its growth forms hold",
                                         "its far forms have its value, and their terms do not cancel",
                                         "its form from its limit has its value",
                                         "its enclosures on rays hold"};

static int decided[FACTS], wrong[FACTS];

static void record(fact what, bool right)
{
    decided[what]++;
    if (right || wrong[what]++ > 0)
        return;
    tap_note("for the order %g near %g%+gi it is false that %s",
             subject.first != NULL ? nsd_constant_double(subject.first) : subject.order + subject.magnitude,
             arf_get_d(arb_midref(acb_realref(argument)), ARF_RND_NEAR),
             arf_get_d(arb_midref(acb_imagref(argument)), ARF_RND_NEAR), facts[what]);
    tap_note("the value and the truth have sizes e^%.3g and e^%.3g, and radii e^%.3g and e^%.3g",
             bound_log(up_ball(value)), bound_log(up_ball(truth)), bound_log(up_radius(value)),
             bound_log(up_radius(truth)));
}

static void in_arb(acb_t z, const acb_t a, slong prec)
{
    if (subject.inner != NULL)
        nsd_ball_function(z, subject.inner, a, FLINT_MIN(prec, PLAIN_BITS));
    else if (subject.f->series != NULL)
        reference_value(z, subject.f, subject.order, a, prec);
    else
        reference_of_name(z, subject.f, subject.first, a, FLINT_MIN(prec, PLAIN_BITS));
}

/* Such a function has wider discs than one with a kernel of its own, or one turned by i. */
static bool is_compound(void)
{
    return subject.tape != NULL && subject.tape->step_count > 3;
}

/* True unless it is of the first release, or made of such functions alone. */
static bool is_special(void)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, subject.of_x);
    bool found = false;
    for (int k = 0; k < parts.count; k++)
        found |=
            parts.items[k]->function != NULL && parts.items[k]->function > &nsd_functions[FUNCTION_atan2];
    nsd_list_clear(&parts);
    return found;
}

static nsd_expr with_argument(nsd_expr node, nsd_expr a)
{
    nsd_expr operands[1 + NSD_MAX_PARAMETERS] = {a};
    for (int k = 1; k < node->count; k++)
        operands[k] = node->operands[k].node;
    return nsd_rebuild(node, operands);
}

static nsd_expr applied(nsd_expr a)
{
    if (subject.inner != NULL)
        return with_argument(subject.inner, a);
    return subject.first != NULL ? subject.f->make_of_two(subject.first, a)
                                 : nsd_apply(subject.f, subject.order, a);
}

/* Sets `argument` and `truth` to a and f(a), at the point. */
static void find_truth(nsd_expr a)
{
    nsd_evaluate_ball(argument, a, point, TRUTH_BITS);
    in_arb(truth, argument, TRUTH_BITS);
}

/* Sets `value`. Only two finite balls decide a case; returns true if they did. */
static bool compare(fact what, nsd_expr e)
{
    nsd_evaluate_ball(value, e, point, PREC);
    const bool finite = acb_is_finite(value) && acb_is_finite(truth);
    if (finite)
        record(what, acb_overlaps(value, truth));
    return finite;
}

/* ---- Numbers ---- */

/* A third of the points are on the axes. */
static void draw_argument(nsd_constant *c, int octaves)
{
    const double modulus = exp2(octaves * (2 * random_fraction() - 1));
    const double angle = 6.283185307179586 * random_fraction();
    const int axis = random_below(6);
    c->re = axis == 0 ? 0 : modulus * cos(angle);
    c->im = axis == 1 ? 0 : modulus * sin(angle);
    acb_set_d_d(c->ball, c->re, c->im);
    acb_set(argument, c->ball);
    acb_set(point, c->ball);
}

/* |f| + |a f'|, which one rounding of the argument and one of the value can bring. */
static nsd_bound sensitivity(void)
{
    acb_mul_2exp_si(value, argument, -OCTAVES * 2);
    acb_add(value, value, argument, TRUTH_BITS);
    in_arb(other, value, TRUTH_BITS);
    acb_sub(other, other, truth, TRUTH_BITS);
    return up_add(up_ball(truth), bound_shift(up_ball(other), OCTAVES * 2));
}

/* A tail's closed form cancels just beyond its series' reach. The form of asin loses log2 |a| bits. */
static nsd_bound allowance(void)
{
    if (subject.f->series != NULL)
        return bound_shift(NSD_ONE, 6 + 2 * subject.order);
    if (is_special() || subject.magnitude > 0)
        return up_of(256 + 16 * subject.magnitude);
    const bool loses = strcmp(subject.f->name, "asin") == 0 || strcmp(subject.f->name, "acos") == 0;
    return bound_shift(loses ? up_add(NSD_ONE, up_ball(argument)) : NSD_ONE, 5);
}

static bool is_within(nsd_bound units, slong prec)
{
    acb_sub(other, value, truth, TRUTH_BITS);
    return acb_is_finite(other) && bound_less(up_ball(other), bound_shift(units, -prec));
}

/* Whether the square about `argument` has a finite image. */
static bool accepts_ball(double radius)
{
    const nsd_bound reach = up_of(radius);
    acb_set(point, argument);
    acb_add_error_mag(point, &reach);
    nsd_evaluate_ball(value, subject.of_x, point, 64);
    return acb_is_finite(value);
}

static void try_values(int trials)
{
    static value_in_type *const types[] = {
        [MP] = value_in_mp, [LANES] = value_in_lanes, [QUICK] = value_in_quick_discs};
    nsd_constant c;
    acb_init(c.ball);
    for (int trial = 0; trial < trials; trial++) {
        draw_argument(&c, trial % 3 == 0 ? OCTAVES : trial % 3 == 1 ? 14 : 2);
        in_arb(truth, argument, TRUTH_BITS);
        const nsd_bound units = up_mul(sensitivity(), allowance());
        const slong prec = 100 + random_below(is_special() ? 80 : 200);
        nsd_evaluate_ball(value, subject.of_x, point, prec);
        const bool on_axis = c.re == 0 || c.im == 0;
        if ((on_axis && !acb_is_finite(value)) || !(fabs(bound_log(up_ball(truth))) < 300) ||
            !bound_less(units, bound_shift(up_ball(truth), 40)))
            continue;
        const bool narrow = subject.f->series != NULL ? acb_rel_accuracy_bits(value) > prec - 36
                                                      : is_within(bound_shift(units, 3), prec);
        record(BALLS, acb_overlaps(value, truth) && narrow);
        /* A disc in doubles cannot tell a point that is this close from one on the cut. */
        const bool resolved = accepts_ball(0x1p-48 * (1 + hypot(c.re, c.im)));
        /* Nor can it follow the waves of a special function far out. */
        const fact last = (is_special() ? resolved && hypot(c.re, c.im) < 0x1p20 : resolved || !is_compound())
                              ? QUICK
                              : LANES;
        for (fact type = MP; type <= last && subject.tape != NULL; type++) {
            types[type](value, subject.tape, subject.slot, &c, type == MP ? prec : 53);
            /* Many digits let a tail take its closed form sooner. */
            const slong spare = type == MP && subject.f->series != NULL ? 12 : 0;
            record(type, is_within(units, type == MP ? prec - spare : 53));
        }
    }
    acb_clear(c.ball);
}

static void on_disc(num *z, const num *a, slong prec)
{
    if (!run_at(z, subject.tape, subject.slot, a, true, prec))
        z->radius = NSD_INFINITY;
}

static void roughly_in_arb(acb_t z, const acb_t a, slong prec)
{
    in_arb(z, a, is_special() ? PREC : prec);
}

static void try_images(int trials)
{
    const bool is_tail = subject.f->series != NULL;
    const double slack = is_tail || is_special() ? 1e4 : is_compound() ? 100 : 3;
    const counts seen = try_discs(&(function){"", on_disc, roughly_in_arb}, trials, slack);
    const bool right = (is_special() && trials < 48     ? 8
                        : is_compound() || is_special() ? 3
                                                        : 2) *
                               seen.finite >
                           trials &&
                       seen.escaped == 0 && seen.wide <= (is_tail ? 0 : 3);
    if (!right)
        tap_note("of %d discs %d are finite, %d miss a value and %d are wide", trials, seen.finite,
                 seen.escaped, seen.wide);
    record(DISCS, right);
}

static bool accepts_disc(double radius)
{
    num a;
    num_init(&a, 0);
    set_disc(&a, 0, 0, radius);
    acb_set(&a.at, argument);
    const bool finite = run_at(&a, subject.tape, subject.slot, &a, true, 64);
    num_clear(&a);
    return finite;
}

/* The point `along` the axis that lies at so many right angles, and `aside` of it. */
static void set_by_axis(acb_t z, int turns, double along, double aside)
{
    acb_set_d_d(z, along, aside);
    for (int k = 0; k < turns; k++)
        acb_mul_onei(z, z);
}

/* The jump of a high order is tiny beside its values. */
static bool jumps_at(int turns, double along)
{
    const int depth = subject.magnitude > 12 ? 900 : 60;
    for (int side = 0; side < 2; side++) {
        set_by_axis(argument, turns, along, ldexp(side == 0 ? 1 : -1, -depth));
        if (depth > 60)
            reference_of_name(side == 0 ? truth : other, subject.f, subject.first, argument, 3L * TRUTH_BITS);
        else
            in_arb(side == 0 ? truth : other, argument, TRUTH_BITS);
    }
    acb_sub(other, other, truth, PREC);
    return bound_less(bound_shift(bound_min(up_ball(truth), NSD_ONE), 30 - depth), up_ball(other)) &&
           bound_less(bound_shift(up_ball(truth), 15 - depth), up_ball(other));
}

/* The DLMF puts every cut on an axis. */
static void try_cuts(int turns, double along)
{
    const double distance = 0.25;
    set_by_axis(argument, turns, along, 0);
    in_arb(truth, argument, PREC);
    if (!acb_is_finite(truth)) {
        record(CUTS, !accepts_disc(0x1p-10) && !accepts_ball(0x1p-10));
        along += 0.5;
    }
    const bool jumps = jumps_at(turns, along);
    const nsd_function *node = subject.of_x->function;
    if (node != NULL && nsd_argument(subject.of_x)->operation == NSD_VARIABLE) {
        set_by_axis(point, turns, along, 0);
        acb_one(value);
        if (node->cut != NULL)
            nsd_evaluate_ball(value, node->cut(subject.x), point, PREC);
        record(CUTS, jumps == (acb_is_real(value) && arb_is_negative(acb_realref(value))));
        record(CUTS, !jumps || turns % 2 == 1 || !nsd_has_trait(subject.of_x, NSD_CUT_OFF_AXIS));
    }
    for (int side = -1; side <= 1; side += 2) {
        const double near = jumps && along > 1 && !is_compound() && !is_special() ? 0.95 : 0.02;
        set_by_axis(argument, turns, along, side * distance);
        record(CUTS, accepts_disc(near * distance) && accepts_ball(near * distance));
        if (jumps) {
            record(CUTS, !accepts_disc(1.0001 * distance) && !accepts_ball(1.0001 * distance));
        } else if (is_special() || subject.magnitude == floor(subject.magnitude)) {
            /* An elementary form for another order may have cuts that cancel, which BRANCHES tries. */
            set_by_axis(argument, turns, along, 0);
            record(CUTS, accepts_disc(near * distance) && accepts_ball(near * distance));
        }
    }
}

static void try_derivative(void)
{
    nsd_constant c;
    acb_init(c.ball);
    draw_argument(&c, 3);
    acb_clear(c.ball);
    nsd_evaluate_ball(value, subject.of_x, point, PREC);
    if (!acb_is_finite(value))
        return;
    for (int side = 0; side < 2; side++) {
        acb_set_d(argument, side == 0 ? 0x1p-100 : -0x1p-100);
        acb_add(argument, argument, point, TRUTH_BITS);
        in_arb(side == 0 ? truth : other, argument, TRUTH_BITS);
    }
    acb_sub(truth, truth, other, TRUTH_BITS);
    acb_mul_2exp_si(truth, truth, 99);
    const nsd_bound curvature = bound_shift(up_add(up_ball(truth), NSD_ONE), -150);
    acb_add_error_mag(truth, &curvature);
    if (!compare(DERIVATIVE, nsd_derivative(subject.of_x, 0)))
        record(DERIVATIVE, false);
}

/* ---- Rules, for the argument start + slope * x ---- */

static const char *const starts[] = {"0", "1",  "-1",  "i",    "-i",    "1/2",  "-3/4",   "i/2",
                                     "2", "-2", "2*i", "-2*i", "1+i/4", "pi/4", "-5*pi/3"};
static const char *const slopes[] = {"1", "-1", "i", "-i", "-1+i/2"};

static nsd_chart with_branches(nsd_expr e)
{
    nsd_chart chart = short_interval.chart;
    chart.amplitude = e;
    for (int round = 0; round == 0 || (round < 4 && nsd_holds_abs(chart.amplitude)); round++)
        nsd_choose_branches(&chart);
    return chart;
}

/* With its branches chosen, it has a ball on a cut too. */
static nsd_expr on_short_interval(nsd_expr e)
{
    const nsd_chart chart = with_branches(e);
    return nsd_mul(chart.amplitude, chart.guards);
}

static void try_branch(nsd_expr a)
{
    acb_set_d(point, 0.0625);
    find_truth(a);
    if (!compare(BRANCHES, on_short_interval(applied(a))))
        record(BRANCHES, false);
}

static void try_quotient(nsd_expr a, nsd_expr start, double x)
{
    find_truth(start);
    const bool starts_off_cut = accepts_ball(0);
    acb_set_d(point, x);
    acb_swap(other, truth);
    /* A tail's reference is 0/0 there. */
    if (subject.f->series != NULL && nsd_is_zero(start))
        nsd_evaluate_ball(other, applied(start), point, TRUTH_BITS);
    find_truth(a);
    acb_sub(truth, truth, other, TRUTH_BITS);
    acb_div(truth, truth, point, TRUTH_BITS);
    nsd_expr e = applied(a);
    nsd_expr closed = nsd_in_exponentials(nsd_unconditional_quotient(e, 0), 0, false);
    (void)compare(QUOTIENT, on_short_interval(nsd_at(closed, 0, nsd_exact_double(subject.graph, x))));
    nsd_evaluate_ball(value, e, point, PREC);
    if (!acb_is_finite(value) || !starts_off_cut)
        return;
    /* A phase is real, and has no legs without its quotient. */
    const bool needed = e->kind == NSD_REAL && x < 1 && subject.tape != NULL && !is_special();
    if (compare(QUOTIENT, nsd_quotient(e, 0)) || needed)
        record(QUOTIENT,
               bound_less(up_radius(value), bound_shift(up_add(up_ball(truth), NSD_ONE), 50 - PREC)));
}

static void try_traits(void)
{
    const unsigned traits = subject.f->traits;
    if ((traits & NSD_NONNEGATIVE) != 0)
        record(KINDS, acb_is_real(truth) && !arb_is_negative(acb_realref(truth)));
    if ((traits & NSD_SINUSOID) != 0)
        record(KINDS, !bound_less(up_exp(up_real(acb_imagref(argument))), low_ball(truth)));
    if ((traits & NSD_PERIODIC) != 0) {
        acb_const_pi(value, PREC);
        acb_mul_2exp_si(value, value, 1);
        acb_add(value, value, argument, PREC);
        in_arb(other, value, PREC);
        record(KINDS, acb_overlaps(other, truth));
    }
    if ((traits & NSD_HOMOGENEOUS) != 0) {
        acb_mul_2exp_si(value, argument, 1);
        in_arb(other, value, PREC);
        acb_mul_2exp_si(other, other, -1);
        record(KINDS, acb_overlaps(other, truth));
    }
}

static void try_forms(nsd_expr a, double x)
{
    nsd_expr e = applied(a);
    acb_set_d(point, x);
    find_truth(a);
    if (!acb_is_finite(truth))
        return;
    try_traits();
    if (nsd_is_surely_real(e))
        record(KINDS, arb_contains_zero(acb_imagref(truth)));
    if (nsd_is_surely_nonnegative(e, 1))
        record(KINDS, !arb_is_negative(acb_realref(truth)));
    if (!compare(FORMS, e))
        return;
    if (e->kind != NSD_COMPLEX)
        record(KINDS, arb_contains_zero(e->kind == NSD_REAL ? acb_imagref(truth) : acb_realref(truth)));
    (void)compare(FORMS, nsd_in_exponentials(e, 0, true));
    acb_set_arb(truth, acb_imagref(truth));
    (void)compare(FORMS, nsd_imaginary_part(e));
}

/* Dividing by f shows a zero of it as a power, and must leave a rest that has a value at 0. */
static void try_leading(nsd_expr a)
{
    const nsd_leading found = nsd_find_leading(nsd_power(applied(a), nsd_whole(-1)), 0);
    acb_set_d(point, 0.0625);
    find_truth(a);
    acb_inv(truth, truth, PREC);
    (void)compare(AT_ZERO, nsd_leading_product(&found, 0));
    nsd_expr zero = nsd_integer(subject.graph, 0);
    if (a == subject.x && subject.tape != NULL && nsd_is_zero(applied(zero)) && subject.magnitude < 12)
        record(AT_ZERO, found.power.num < 0 && nsd_constant_is_finite(nsd_at(found.rest, 0, zero)));
    if (subject.f->at_pole != NULL && a->kind == NSD_REAL)
        record(AT_ZERO, !found.essential);
}

static void try_growth(nsd_expr a, bool large)
{
    acb_set_d(point, 64);
    find_truth(a);
    for (int on_axis = 0; on_axis < 2; on_axis++) {
        const int verdict = judge_growth(applied(a), 0, 6, on_axis);
        const bool promised = large && a->kind == NSD_REAL && subject.f->at_infinity != NULL;
        record(AT_INFINITY, verdict == 1 || (verdict == 0 && !promised));
    }
}

/* One in `share` of the cases. */
static void try_rules(int share)
{
    for (int j = 0; j < COUNT(starts); j++) {
        nsd_expr start = sample_expr(subject.graph, starts[j]);
        find_truth(start);
        (void)compare(EXACT, applied(start));
        if (nsd_is_undefined(applied(start)))
            record(EXACT, !acb_is_finite(truth));
        for (int k = 0; k < COUNT(slopes); k++) {
            if (share > 1 && j + k > 0 && random_below(share) > 0)
                continue;
            nsd_expr step = nsd_mul(sample_expr(subject.graph, slopes[k]), subject.x);
            nsd_expr a = nsd_add(start, step);
            if (subject.f->name != NULL)
                try_branch(a);
            try_forms(a, 0.375);
            try_forms(a, 4);
            try_quotient(a, start, 0x1p-80);
            try_quotient(a, start, 4);
            if (j > 2)
                continue;
            nsd_expr pole = nsd_add(start, nsd_div(step, nsd_mul(subject.x, subject.x)));
            try_leading(a);
            try_leading(pole);
            try_growth(a, true);
            try_growth(pole, false);
        }
    }
}

/* ---- Large arguments ---- */

static const char *const directions[] = {"1", "-1", "i", "-i", "1+i/2", "-1+i/2", "-1/4-i"};

static void note_nodes(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    for (int k = 0; k < parts.count; k++) {
        nsd_expr part = parts.items[k];
        bool known = part->function == NULL || nsd_is_constant(part);
        for (int j = 0; j < met.count && !known; j++) {
            known = met.items[j]->index == part->index;
            for (int n = 1; known && n < part->count; n++)
                known = met.items[j]->operands[n].node == part->operands[n].node;
        }
        if (!known)
            nsd_list_push(&met, part);
    }
    nsd_list_clear(&parts);
}

static bool has_far_form(nsd_expr e)
{
    return e->function != NULL && e->function->far_form != NULL && !nsd_is_constant(e);
}

/* Whether, at the point, the argument of each node has passed its `far_from`. */
static bool is_far(nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list_parts(&parts, e);
    bool far = true;
    for (int k = 0; k < parts.count && far; k++) {
        nsd_expr part = parts.items[k];
        if (has_far_form(part) && part->function->far_from != NULL) {
            nsd_evaluate_ball(value, nsd_argument(part), point, 64);
            far = !bound_less(up_ball(value), up_of(part->function->far_from(part)));
        }
    }
    nsd_list_clear(&parts);
    return far;
}

static nsd_expr far_rule(nsd_rewriter *self, nsd_expr e)
{
    return has_far_form(e) ? nsd_far_form(self->data, e) : nsd_rewrite_operands(self, e);
}

static nsd_expr limit_rule(nsd_rewriter *self, nsd_expr e)
{
    const bool has_one = e->function != NULL && e->function->from_limit != NULL && !nsd_is_constant(e);
    return has_one ? e->function->from_limit(e) : nsd_rewrite_operands(self, e);
}

static nsd_bound size_of_terms(nsd_expr e)
{
    nsd_list terms = {0};
    nsd_list_terms(&terms, nsd_expand(e));
    nsd_bound sum = NSD_ZERO;
    for (int k = 0; k < terms.count; k++) {
        nsd_evaluate_ball(value, terms.items[k], point, PREC);
        sum = up_add(sum, up_ball(value));
    }
    nsd_list_clear(&terms);
    return sum;
}

/* At about `excess` times the least modulus that is far. A form may have no value in some directions. */
static void try_far(nsd_expr direction, double excess)
{
    nsd_expr unit = nsd_mul(direction, nsd_add(nsd_integer(subject.graph, 1), subject.x));
    acb_set_d(point, 0.0625);
    slong modulus = 1;
    while (modulus < 1000000 && !is_far(on_short_interval(applied(nsd_scale(unit, nsd_whole(modulus))))))
        modulus += 1 + modulus / 4;
    nsd_expr a = nsd_mul(unit, nsd_exact_double(subject.graph, (double)modulus * excess));
    nsd_chart chart = with_branches(applied(a));
    nsd_expr form = nsd_rewrite_with(far_rule, &chart, chart.amplitude);
    nsd_expr from_limit = nsd_rewrite_with(limit_rule, NULL, form);
    note_nodes(form);
    note_nodes(from_limit);
    if (from_limit == chart.amplitude)
        return;
    find_truth(a);
    if (form != chart.amplitude && compare(FAR_FORM, nsd_mul(form, chart.guards))) {
        const nsd_bound terms = size_of_terms(form);
        record(FAR_FORM, bound_less(terms, bound_shift(sensitivity(), 6)));
    }
    if (from_limit != form)
        (void)compare(FROM_LIMIT, nsd_mul(from_limit, chart.guards));
}

static void try_beyond(nsd_expr node, int trials)
{
    static const double stretches[] = {1, 1.25, 3, 40, 1e6};
    for (int trial = 0; trial < trials; trial++) {
        const double modulus = exp2(11 * random_fraction() - 1);
        const double angle = 6.283185307179586 * random_fraction();
        const bool real = trial % 3 == 0;
        const nsd_bound reach = up_of(modulus / 16);
        acb_set_d_d(point, modulus * (real ? copysign(1, cos(angle)) : cos(angle)),
                    real ? 0 : modulus * sin(angle));
        acb_set(other, point);
        if (real)
            arb_add_error_mag(acb_realref(other), &reach);
        else
            acb_add_error_mag(other, &reach);
        node->function->beyond(value, node, other, PREC);
        for (int k = 0; k < COUNT(stretches) && acb_is_finite(value); k++) {
            acb_set_d_d(argument, modulus * (random_below(2) - 0.5) / 8.1,
                        real ? 0 : modulus * (random_below(2) - 0.5) / 8.1);
            acb_add(argument, argument, point, PREC);
            acb_set_d(other, stretches[k]);
            acb_mul(argument, argument, other, PREC);
            nsd_ball_function(truth, node, argument, PREC);
            record(BEYOND, acb_is_finite(truth) && acb_overlaps(value, truth));
        }
    }
}

/* ---- Functions of real numbers ---- */

static const char *const lines[] = {"0",     "1",       "-5/2",     "pi",       "x",        "-x",
                                    "2 - x", "x - 3/4", "pi + 3*x", "-2 - x^2", "x/3 + 7/2"};

static void try_real(nsd_expr first, nsd_expr a)
{
    nsd_expr e = first != NULL ? subject.f->make_of_two(first, a) : subject.f->make(a);
    acb_set_d(point, 0.0625);
    nsd_evaluate_ball(argument, a, point, PLAIN_BITS);
    if (first != NULL) {
        nsd_evaluate_ball(other, first, point, PLAIN_BITS);
        subject.f->in_arb_of_two(truth, other, argument, PLAIN_BITS);
    } else {
        subject.f->in_arb(truth, argument, PLAIN_BITS);
    }
    const fact what = nsd_is_constant(e) ? EXACT : BALLS;
    record(what, compare(what, e) && bound_less(up_radius(value), bound_shift(NSD_ONE, 20 - PREC)));
    e = on_short_interval(e);
    record(BRANCHES, !nsd_holds_abs(e) && compare(BRANCHES, e));
    note_nodes(first != NULL ? e : subject.f->make(a));
}

static void try_reals(void)
{
    const bool two = subject.f->make_of_two != NULL;
    for (int j = 0; j < (two ? COUNT(lines) : 1); j++)
        for (int k = 0; k < COUNT(lines); k++)
            try_real(two ? sample_expr(subject.graph, lines[j]) : NULL, sample_expr(subject.graph, lines[k]));
}

/* ---- The list ---- */

static void try_numbers(int share)
{
    subject.of_x = applied(nsd_complex_variable(subject.graph));
    subject.tape = nsd_tape_compile(&(nsd_output){subject.of_x, -1, &subject.slot}, 1,
                                    (const int[NSD_MAX_DIMENSION]){0}, true);
    if (is_special())
        share *= 3;
    if (subject.tape != NULL) {
        nsd_tape_refine(subject.tape, 320);
        if (subject.order <= 5)
            try_images(share == 1 ? 300 : FLINT_MAX(192 / share, 16));
        /* The jump of a high order is too small to see. */
        for (int k = 0; k < 8 && subject.inner == NULL && subject.magnitude < 12; k++)
            if (subject.first == NULL || random_below(3) == 0)
                try_cuts(k / 2, k % 2 == 0 ? 0.5 : 3);
        for (int k = 0; k < FLINT_MAX(24 / share, 3); k++)
            try_derivative();
    }
    try_values(240 / share);
}

static void try_order(int share)
{
    try_numbers(share);
    if (subject.order <= 3)
        try_rules(!is_special() ? 1 : subject.first != NULL ? 24 : 3);
    note_nodes(subject.of_x);
    for (int k = 0; k < COUNT(directions) && subject.f->name != NULL; k++)
        if (subject.first == NULL || k == 0 || random_below(3) == 0)
            try_far(sample_expr(subject.graph, directions[k]), random_below(3) == 0 ? 50 : 1);
    nsd_tape_free(subject.tape);
}

static void try_name_with_order(void)
{
    static const char *const orders[] = {"0", "3", "1/2", "4/3", "-2", "-3/4", "40"};
    for (int k = 0; k < COUNT(orders); k++) {
        subject.first = sample_expr(subject.graph, orders[k]);
        subject.magnitude = fabs(nsd_constant_double(subject.first));
        if (subject.f->refuse_order(subject.first) == NULL)
            try_order(6);
    }
    record(EXACT, subject.f->refuse_order(sample_expr(subject.graph, "10^9")) != NULL);
}

static void begin(const nsd_function *f)
{
    subject.f = f;
    subject.order = 0;
    subject.magnitude = 0;
    subject.first = subject.inner = NULL;
    memset(decided, 0, sizeof decided);
    memset(wrong, 0, sizeof wrong);
}

/* `owed` has a bit for each fact that some case must have decided. */
static void report(unsigned owed, const char *owner)
{
    for (fact what = BALLS; what < FACTS; what++)
        if (decided[what] > 0 || nsd_has(owed, what))
            tap_ok(decided[what] > 0 && wrong[what] == 0, "%s%s%s: %s (%d cases)",
                   ids[subject.f - nsd_functions], *owner != 0 ? " in " : "", owner, facts[what],
                   decided[what]);
}

static unsigned facts_between(fact first, fact last)
{
    return nsd_bit((int)last + 1) - nsd_bit(first);
}

static void test_function(const nsd_function *f)
{
    begin(f);
    if ((f->traits & NSD_OF_REALS) != 0) {
        try_reals();
        report(nsd_bit(BALLS) | nsd_bit(BRANCHES) | nsd_bit(EXACT), "");
        return;
    }
    if (f->refuse_order != NULL)
        try_name_with_order();
    else if (f->series == NULL)
        try_order(1);
    for (subject.order = 1; f->series != NULL && subject.order <= MAX_ORDER; subject.order++)
        if ((subject.order - f->series(0).first) % f->series(0).step == 0)
            try_order(4);
    unsigned owed = facts_between(BALLS, AT_INFINITY);
    if (f->name == NULL)
        owed &= ~nsd_bit(BRANCHES);
    if (nsd_contains_trait(subject.of_x, NSD_PIECEWISE))
        owed &= ~(facts_between(MP, CUTS) | facts_between(DERIVATIVE, QUOTIENT) | nsd_bit(KINDS));
    if (is_special())
        owed &= ~(nsd_bit(QUOTIENT) | nsd_bit(KINDS));
    report(owed | (f->far_form != NULL ? nsd_bit(FAR_FORM) : 0), "");
}

/* What no name shows of a node: its rays, and if no user can type it, its other number types. Names that
   share their nodes take turns. */
static void test_nodes(const nsd_function *f, const char *owner)
{
    static int tried[FUNCTION_COUNT];
    begin(f);
    int count = 0;
    for (int k = 0; k < met.count; k++)
        count += met.items[k]->function == f;
    const int stride = tried[f - nsd_functions] < 2 ? 1 + count / 2 : 1 + 16 * count;
    for (int k = 0, seen = random_below(stride); k < met.count; k++) {
        nsd_expr node = met.items[k];
        if (node->function != f || seen++ % stride != 0)
            continue;
        subject.inner = node;
        subject.magnitude = 0;
        for (int n = 1; n < node->count; n++)
            subject.magnitude += fabs(nsd_constant_double(node->operands[n].node));
        if (f->beyond != NULL)
            try_beyond(node, 9);
        if (f->name == NULL && f > &nsd_functions[FUNCTION_atan2]) {
            try_numbers(6);
            nsd_tape_free(subject.tape);
        }
        tried[f - nsd_functions]++;
    }
    report(0, owner);
}

/* One graph could not hold the expressions of all functions. */
static void test_in_new_graph(int number)
{
    sample_open(&short_interval, "1", "x", "interval(0, 1/8)");
    subject.graph = short_interval.model.graph;
    subject.x = nsd_variable(subject.graph, 0);
    test_function(&nsd_functions[number]);
    for (int k = 0; k < nsd_function_count(); k++)
        test_nodes(&nsd_functions[k], ids[number]);
    nsd_list_clear(&met);
    met = (nsd_list){0};
    sample_close(&short_interval);
}

int main(int argc, char **argv)
{
    point = _acb_vec_init(NSD_VARIABLES + 4);
    argument = point + NSD_VARIABLES;
    value = argument + 1;
    truth = argument + 2;
    other = argument + 3;
    for (int number = 0; number < nsd_function_count(); number++) {
        const nsd_function *f = &nsd_functions[number];
        if ((f->series != NULL || f->name != NULL) && (argc < 2 || strstr(ids[number], argv[1]) != NULL))
            test_in_new_graph(number);
    }
    _acb_vec_clear(point, NSD_VARIABLES + 4);
    flint_cleanup();
    return tap_done();
}

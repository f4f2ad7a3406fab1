#include "expr/quick.h"

#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/intern.h"

/* Far more than a pair holds, so that it never depends on a ball that the graph has kept. */
enum { CONSTANT_BITS = 192, FUNCTION_BITS = 120 };

/* The square of a value must fit in a pair. */
static const double LARGEST = 1e140;

static const nsd_quick ONE = {{1, 0}, 0, 0};
static const nsd_quick UNKNOWN = {{NAN, 0}, 0, INFINITY};

nsd_expr nsd_mark(nsd_graph *graph, int k)
{
    return nsd_input(graph, NSD_FIRST_MARK + k);
}

void nsd_set_mark(nsd_graph *graph, int k, nsd_pair value)
{
    if (pair_equal(graph->marks[k], value))
        return;
    graph->marks[k] = value;
    graph->marked_at[k] = ++graph->changes;
}

int nsd_quick_sign(const nsd_quick *value)
{
    const double doubt = 0x1p20 * value->error;
    return (value->re.high > doubt) - (value->re.high < -doubt);
}

/* ---- Arithmetic ---- */

static inline double size_of(nsd_quick a)
{
    return fabs(a.re.high) + fabs(a.im);
}

static inline nsd_quick in_range(nsd_quick a)
{
    const double size = size_of(a);
    return size < LARGEST && (size > 1 / LARGEST || size == 0) ? a : UNKNOWN;
}

static inline nsd_quick add(nsd_quick a, nsd_quick b)
{
    return (nsd_quick){pair_add(a.re, b.re), a.im + b.im,
                       a.error + b.error + NSD_PAIR_ROUNDOFF * (fabs(a.re.high) + fabs(b.re.high)) +
                           0x1p-53 * (fabs(a.im) + fabs(b.im))};
}

static inline nsd_quick multiply(nsd_quick a, nsd_quick b)
{
    nsd_quick z = {pair_mul(a.re, b.re), 0, size_of(a) * b.error + (size_of(b) + b.error) * a.error};
    const bool real = a.im == 0 && b.im == 0;
    if (!real) {
        z.re = pair_sub(z.re, pair_of(a.im * b.im));
        z.im = a.re.high * b.im + a.im * b.re.high;
    }
    z.error += (real ? NSD_PAIR_ROUNDOFF : 0x1p-52) * size_of(a) * size_of(b);
    return in_range(z);
}

static nsd_quick of_ball(const acb_t ball)
{
    if (!acb_is_finite(ball))
        return UNKNOWN;
    const double re = nsd_nonzero_double(acb_realref(ball));
    const double im = nsd_nonzero_double(acb_imagref(ball));
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, re);
    arf_sub(rest, arb_midref(acb_realref(ball)), rest, 64, ARF_RND_NEAR);
    const double low = arf_get_d(rest, ARF_RND_NEAR);
    arf_clear(rest);
    const double radius = mag_get_d(arb_radref(acb_realref(ball))) + mag_get_d(arb_radref(acb_imagref(ball)));
    return in_range((nsd_quick){{re, low}, im, radius + NSD_PAIR_ROUNDOFF * fabs(re) + 0x1p-53 * fabs(im)});
}

/* The function at the top of `e`, or else the power. */
static nsd_quick through_arb(nsd_quick a, nsd_expr e, nsd_ratio power)
{
    if (!isfinite(a.error))
        return UNKNOWN;
    acb_t ball;
    acb_t low;
    acb_init(ball);
    acb_init(low);
    acb_set_d_d(ball, a.re.high, a.im);
    acb_set_d(low, a.re.low);
    acb_add(ball, ball, low, FUNCTION_BITS);
    mag_set_d(arb_radref(acb_realref(low)), a.error);
    arb_add_error_mag(acb_realref(ball), arb_radref(acb_realref(low)));
    if (a.im != 0)
        arb_add_error_mag(acb_imagref(ball), arb_radref(acb_realref(low)));
    if (e != NULL)
        nsd_ball_function(ball, e, ball, FUNCTION_BITS);
    else
        nsd_ball_power(ball, ball, power, FUNCTION_BITS);
    const nsd_quick value = of_ball(ball);
    acb_clear(ball);
    acb_clear(low);
    return value;
}

static nsd_quick whole_power(nsd_quick a, long long n)
{
    if (n == 1)
        return a;
    const nsd_quick half = whole_power(a, n / 2);
    return n % 2 == 0 ? multiply(half, half) : multiply(multiply(half, half), a);
}

static nsd_quick power_of(nsd_quick a, nsd_ratio p)
{
    if (p.den == 1 && p.num > 0)
        return whole_power(a, p.num);
    const int sign = nsd_quick_sign(&a);
    if (a.im != 0 || p.den > 2 || sign == 0 || (p.den == 2 && sign < 0))
        return through_arb(a, NULL, p);
    const double relative = a.error / fabs(a.re.high) + 2 * NSD_PAIR_ROUNDOFF;
    if (p.den == 2)
        a.re = pair_sqrt(a.re);
    if (p.num < 0)
        a.re = pair_div(ONE.re, a.re);
    a.error = 1.001 * relative * fabs(a.re.high);
    return whole_power(a, FLINT_ABS(p.num));
}

static nsd_quick of_fraction(const fmpq *q)
{
    const fmpz num = *fmpq_numref(q);
    const fmpz den = *fmpq_denref(q);
    if (!COEFF_IS_MPZ(num) && !COEFF_IS_MPZ(den) && fabs((double)num) < 0x1p53 && (double)den < 0x1p53) {
        const nsd_pair value =
            den == 1 ? pair_of((double)num) : pair_div(pair_of((double)num), pair_of((double)den));
        return (nsd_quick){value, 0, den == 1 ? 0 : NSD_PAIR_ROUNDOFF * fabs(value.high)};
    }
    acb_t ball;
    acb_init(ball);
    acb_set_fmpq(ball, q, FUNCTION_BITS);
    const nsd_quick value = of_ball(ball);
    acb_clear(ball);
    return value;
}

/* ---- Expressions ---- */

static const nsd_quick *value_of(nsd_expr e);

static nsd_quick of_sum(nsd_expr e)
{
    nsd_quick sum = of_fraction(&e->value);
    for (int k = 0; k < e->count; k++) {
        const fmpq *coefficient = &e->operands[k].coefficient;
        nsd_quick term = *value_of(e->operands[k].node);
        if (*fmpq_denref(coefficient) != 1 || FLINT_ABS(*fmpq_numref(coefficient)) != 1)
            term = multiply(of_fraction(coefficient), term);
        else if (*fmpq_numref(coefficient) < 0)
            term = (nsd_quick){pair_neg(term.re), -term.im, term.error};
        sum = k == 0 && fmpq_is_zero(&e->value) ? term : add(sum, term);
    }
    return in_range(sum);
}

/* The real factors go together, since a complex product keeps only a double's digits. */
static nsd_quick of_product(nsd_expr e)
{
    nsd_quick products[2] = {ONE, ONE};
    bool begun[2] = {false, false};
    for (int k = 0; k < e->count; k++) {
        const nsd_quick factor = power_of(*value_of(e->operands[k].node), e->operands[k].exponent);
        const int j = factor.im != 0;
        products[j] = begun[j] ? multiply(products[j], factor) : factor;
        begun[j] = true;
    }
    return begun[0] && begun[1] ? multiply(products[0], products[1]) : products[begun[1]];
}

static nsd_quick of_constant(nsd_expr e)
{
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, e, CONSTANT_BITS);
    const nsd_quick value = of_ball(ball);
    acb_clear(ball);
    return value;
}

static nsd_quick of_input(nsd_expr e)
{
    if (e->index >= NSD_FIRST_MARK)
        return in_range((nsd_quick){e->graph->marks[e->index - NSD_FIRST_MARK], 0, 0});
    nsd_constant value;
    if (!nsd_value_round(&value, nsd_bound_value(e->graph, e->index)))
        return of_constant(e);
    return (nsd_quick){{value.re, value.rest}, 0, NSD_PAIR_ROUNDOFF * fabs(value.re)};
}

static nsd_quick compute(nsd_expr e)
{
    switch (e->operation) {
    case NSD_RATIONAL:
        return of_fraction(&e->value);
    case NSD_SUM:
        return of_sum(e);
    case NSD_PRODUCT:
        return of_product(e);
    case NSD_INPUT:
        return of_input(e);
    case NSD_VARIABLE:
        return in_range(
            (nsd_quick){e->index < NSD_MARKS ? e->graph->marks[e->index] : pair_of(4.1 / e->index), 0, 0});
    case NSD_PI:
    case NSD_I:
    case NSD_ROOT:
        return of_constant(e);
    default:
        if (nsd_has_trait(e, NSD_IDENTITY) && nsd_argument(e)->kind == NSD_REAL)
            return *value_of(nsd_argument(e));
        return e->function != NULL ? through_arb(*value_of(nsd_argument(e)), e, nsd_whole(1)) : UNKNOWN;
    }
}

static inline bool is_current(nsd_expr e)
{
    const nsd_graph *graph = e->graph;
    if (e->quick_at == 0 || (e->inputs != 0 && e->quick_at <= graph->last_bound_at))
        return false;
    unsigned marks = ((unsigned)(e->inputs >> NSD_FIRST_MARK) | e->variables) % (1U << NSD_MARKS);
    for (; marks != 0; marks &= marks - 1)
        if (e->quick_at <= graph->marked_at[__builtin_ctz(marks)])
            return false;
    return true;
}

static const nsd_quick *value_of(nsd_expr e)
{
    if (!is_current(e)) {
        e->quick = compute(e);
        e->quick_at = e->graph->changes + 1;
    }
    return &e->quick;
}

const nsd_quick *nsd_quick_value(nsd_expr e)
{
    if (e->inputs != 0)
        nsd_note_reading(e);
    return value_of(e);
}

#include "number/reference.h"

#include "expr/constant.h"
#include "tap.h"

double random_fraction(void)
{
    static unsigned long long state = 1;
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(state >> 11U) * 0x1p-53;
}

int random_below(int count)
{
    return (int)(random_fraction() * count);
}

static void whole_function(acb_t out, const acb_t z, nsd_series series, slong prec)
{
    if (series.step == 1)
        (series.entire ? acb_exp : acb_log1p)(out, z, prec);
    else if (!series.entire)
        acb_atan(out, z, prec);
    else if (series.order % 2 == 0)
        acb_cos(out, z, prec);
    else
        acb_sin(out, z, prec);
}

static void reference_tail(acb_t out, const acb_t z, nsd_series series, slong prec)
{
    const bool factorials = series.entire;
    const int step = series.step;
    acb_t term;
    acb_init(term);
    whole_function(out, z, series, prec);
    int j = factorials ? series.order % step : 1;
    for (slong sign = 1;; j += step, sign *= factorials && step == 1 ? 1 : -1) {
        acb_pow_si(term, z, j, prec);
        acb_mul_si(term, term, sign, prec);
        if (j >= series.order)
            break;
        for (int k = factorials ? 1 : j; k <= j; k++)
            acb_div_si(term, term, k, prec);
        acb_sub(out, out, term, prec);
    }
    acb_div(out, out, term, prec);
    acb_clear(term);
}

void reference_value(acb_t out, const nsd_function *f, int order, const acb_t z, slong prec)
{
    if (f->series != NULL)
        reference_tail(out, z, f->series(order), prec);
    else
        f->in_arb(out, z, prec);
}

void reference_of_name(acb_t out, const nsd_function *f, nsd_expr first, const acb_t z, slong prec)
{
    acb_t order;
    acb_init(order);
    for (slong bits = prec + 16; bits < 5 * prec; bits *= 2) {
        if (first != NULL) {
            nsd_constant_ball(order, first, bits);
            f->in_arb_of_two(out, order, z, bits);
        } else {
            f->in_arb(out, z, bits);
        }
        if (acb_rel_accuracy_bits(out) >= FLINT_MIN(prec, acb_rel_accuracy_bits(z) - 100))
            break;
    }
    acb_clear(order);
}

bool is_sharp_bound(nsd_bound bound, double truth, double slack)
{
    const double value = bound_is_finite(bound) ? mag_get_d(&bound) : INFINITY;
    const bool sharp = truth * (1 - 1e-7) <= value && value <= slack * truth;
    if (!sharp)
        tap_note("the bound is %g, and the truth %g", value, truth);
    return sharp;
}

/* The error functions and the sine integral: lemma "integrals' bounds". */
#include "special/family.h"

typedef void series_function(acb_ptr out, acb_srcptr argument, slong length, slong count, slong prec);

static void jet(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec)
{
    series_function *series = f->kind == NSD_ERF    ? _acb_hypgeom_erf_series
                              : f->kind == NSD_ERFC ? _acb_hypgeom_erfc_series
                                                    : _acb_hypgeom_si_series;
    acb_ptr line = _acb_vec_init(2);
    acb_set(line, z);
    acb_one(line + 1);
    series(out, line, FLINT_MIN(count, 2), count, prec);
    _acb_vec_clear(line, 2);
}

/* Of exp(-z^2). */
static nsd_bound gaussian_size(nsd_disc z)
{
    const nsd_bound height = up_height(z);
    const nsd_bound side = low_rightward(z.re < 0 ? mirrored(z) : z);
    const nsd_bound rise = up_mul(height, height);
    const nsd_bound fall = low_mul(side, side);
    return up_mul(up_exp(up_sub(rise, fall)), up_exp_minus(low_sub(fall, rise))); /* term: Gaussian */
}

static nsd_bound error_bound(nsd_member *f, nsd_disc disc)
{
    const int constant = f->kind == NSD_ERF ? 1 : bound_less(NSD_ZERO, low_rightward(disc)) ? 0 : 2;
    return up_add(up_of(constant), gaussian_size(disc));
}

static nsd_bound error_slope(nsd_disc disc)
{
    return up_mul(up_of(1.13), gaussian_size(disc));
}

static double error_scale(const nsd_member *f, double re, double im)
{
    const double modulus = rough_modulus(re, im);
    const bool flat = (f->kind == NSD_ERF ? fabs(re) : -re) > 2 * im;
    return flat && modulus > 32 ? modulus / 256 : 1 / (4 + 2 * modulus);
}

static nsd_bound sine_bound(nsd_member *f, nsd_disc disc)
{
    (void)f;
    return up_add(NSD_ONE, up_exp(up_height(disc))); /* term: sine integral */
}

static nsd_bound sine_slope(nsd_disc disc)
{
    return up_div(up_exp(up_height(disc)), bound_max(NSD_ONE, low_modulus(disc)));
}

static double sine_scale(const nsd_member *f, double re, double im)
{
    (void)f, (void)re, (void)im;
    return 1;
}

const nsd_family nsd_error_family = {0, false, jet, error_bound, error_scale, error_slope};
const nsd_family nsd_sine_integral_family = {0, false, jet, sine_bound, sine_scale, sine_slope};

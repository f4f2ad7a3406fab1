#include "cli/common/balls.h"

slong ball_precision(const printed_value *first, const printed_value *second)
{
    const size_t length = strlen(first->re) + strlen(first->im) + strlen(second->re) + strlen(second->im);
    return 128 + 4 * (slong)length;
}

void ball_read(arb_t ball, const char *decimal, slong prec)
{
    if (arb_set_str(ball, decimal, prec) != 0 || !arb_is_finite(ball))
        arb_zero_pm_inf(ball);
}

void ball_distance(arb_t distance, const printed_value *value, const printed_value *reference, slong prec)
{
    acb_t difference, centre;
    arb_t radius;
    acb_init(difference);
    acb_init(centre);
    arb_init(radius);
    ball_read(acb_realref(difference), value->re, prec);
    ball_read(acb_imagref(difference), value->im, prec);
    ball_read(acb_realref(centre), reference->re, prec);
    ball_read(acb_imagref(centre), reference->im, prec);
    ball_read(radius, reference->radius, prec);
    acb_sub(difference, difference, centre, prec);
    acb_abs(distance, difference, prec);
    arb_add_error(distance, radius);
    acb_clear(difference);
    acb_clear(centre);
    arb_clear(radius);
}

void ball_write_upper(text *out, const arb_t ball)
{
    mag_t upper;
    arf_t exact;
    mpfr_t number;
    mag_init(upper);
    arf_init(exact);
    mpfr_init2(number, 64);
    arb_get_mag(upper, ball);
    if (mag_cmp_2exp_si(upper, 100000000) > 0)
        mag_inf(upper);
    else if (!mag_is_zero(upper) && mag_cmp_2exp_si(upper, -100000000) < 0)
        mag_set_ui_2exp_si(upper, 1, -100000000);
    arf_set_mag(exact, upper);
    arf_get_mpfr(number, exact, MPFR_RNDU);
    if (mpfr_regular_p(number)) {
        char digits[8];
        mpfr_exp_t exponent = 0;
        mpfr_get_str(digits, &exponent, 10, 2, number, MPFR_RNDU);
        text_printf(out, "%c.%ce%ld", digits[0], digits[1], (long)exponent - 1);
    } else {
        text_add(out, mpfr_zero_p(number) ? "0" : "inf");
    }
    mag_clear(upper);
    arf_clear(exact);
    mpfr_clear(number);
}

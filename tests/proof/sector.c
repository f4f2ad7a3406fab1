#include "proof/sector.h"

#include "expr/constant.h"
#include "number/reference.h"
#include "proof/growth.h"

enum { PREC = 400 };

/* False if the value at z = T s (1 + offset) is seen to lie outside the form. */
static bool holds_at(const nsd_growth *form, const nsd_growth_context *context, nsd_expr e, slong start,
                     double log2_s, const acb_t offset)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 3);
    acb_ptr value = point + NSD_VARIABLES;
    acb_ptr base = value + 1;
    acb_ptr exponent = value + 2;
    acb_set(point + 1, context->point + 1);
    acb_add_ui(point, offset, 1, PREC);
    acb_set_d(base, log2_s);
    acb_set_ui(value, 2);
    acb_pow(base, value, base, PREC);
    acb_mul(point, point, base, PREC);
    acb_mul_2exp_si(point, point, start);
    nsd_evaluate_ball(value, e, point, PREC);

    nsd_ratio_ball(acb_realref(exponent), nsd_ratio_neg(form->power), PREC);
    acb_pow(base, base, exponent, PREC);
    acb_mul(value, value, base, PREC);
    acb_set_d(base, log2_s + (double)start);
    acb_div_si(base, base, start, PREC);
    nsd_ratio_ball(acb_realref(exponent), nsd_ratio_neg(form->logs), PREC);
    acb_pow(base, base, exponent, PREC);
    acb_mul(value, value, base, PREC);
    const nsd_bound allowance = up_exp(up_mul(form->swell, up_real(acb_imagref(point))));
    const bool holds = bound_less(NSD_ZERO, form->swell)
                           ? !bound_less(up_mul(up_ball(form->factor), allowance), low_ball(value))
                           : acb_overlaps(value, form->factor);
    _acb_vec_clear(point, NSD_VARIABLES + 3);
    return holds;
}

int judge_growth(nsd_expr e, double y, slong start, bool on_axis)
{
    static const double distances[] = {0, 0.25, 1, 3, 9, 30};
    nsd_growth_context context;
    nsd_growth_open(&context, 0, start, on_axis ? 0 : OPENING_BITS);
    acb_set_d(context.point + 1, y);
    const nsd_growth *form = nsd_growth_of(&context, e);
    int verdict = acb_is_finite(form->factor);
    acb_t offset;
    acb_init(offset);
    for (size_t k = 0; verdict == 1 && k < sizeof distances / sizeof distances[0]; k++) {
        const double angle = 6.283185307179586 * random_fraction();
        const double reach = on_axis ? 0 : ldexp(0.999, -OPENING_BITS);
        acb_set_d_d(offset, reach * cos(angle), reach * sin(angle));
        verdict = holds_at(form, &context, e, start, distances[k], offset) ? 1 : -1;
    }
    acb_clear(offset);
    nsd_growth_close(&context);
    return verdict;
}

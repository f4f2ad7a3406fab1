#include "surface/measure.h"

#include "expr/calculus.h"

/* The root of Gram's determinant, for the map to both points at once. */
static void measure_anew(arb_t out, const nsd_placement *own, int dimension, acb_srcptr point, slong prec)
{
    arb_mat_t slopes;
    arb_mat_t gram;
    acb_t slope;
    arb_mat_init(slopes, dimension, 6);
    arb_mat_init(gram, dimension, dimension);
    acb_init(slope);
    for (int j = 0; j < dimension; j++) {
        for (int k = 0; k < 6; k++) {
            nsd_expr other = own->value[NSD_OTHER_POINT + k % 3];
            if (other == NULL)
                continue;
            nsd_evaluate_ball(slope, nsd_derivative(k < 3 ? nsd_add(other, own->value[k]) : other, j), point,
                              prec);
            arb_set(arb_mat_entry(slopes, j, k), acb_realref(slope));
        }
        for (int k = 0; k <= j; k++) {
            arb_dot(arb_mat_entry(gram, j, k), NULL, 0, arb_mat_entry(slopes, j, 0), 1,
                    arb_mat_entry(slopes, k, 0), 1, 6, prec);
            arb_set(arb_mat_entry(gram, k, j), arb_mat_entry(gram, j, k));
        }
    }
    arb_mat_det(out, gram, prec);
    arb_sqrtpos(out, out, prec);
    arb_mat_clear(slopes);
    arb_mat_clear(gram);
    acb_clear(slope);
}

static void divide_normal(acb_ptr normal, nsd_expr length, acb_srcptr point, slong prec)
{
    acb_t divisor;
    acb_init(divisor);
    nsd_evaluate_ball(divisor, length, point, prec);
    _acb_vec_scalar_div(normal, normal, 3, divisor, prec);
    acb_clear(divisor);
}

/* A sphere's angles, from its normal. */
static void find_angles(acb_ptr symbols, slong prec)
{
    acb_ptr angles = symbols + NSD_U;
    acb_srcptr normal = symbols + NSD_NORMAL;
    acb_acos(angles, normal + 2, prec);
    arb_atan2(acb_realref(angles + 1), acb_realref(normal + 1), acb_realref(normal), prec);
}

void nsd_placement_evaluate(acb_ptr symbols, acb_t jacobian, const nsd_sheet *sheet, int placement,
                            acb_srcptr point, bool real, slong prec)
{
    const nsd_placement *own = &sheet->placements[placement];
    _acb_vec_zero(symbols, NSD_SYMBOLS);
    for (int k = 0; k < NSD_SYMBOLS; k++)
        if (own->value[k] != NULL && k != NSD_HEIGHT && k != NSD_HEIGHT + NSD_SECOND)
            nsd_evaluate_ball(symbols + k, own->value[k], point, prec);
    for (int which = 0; which < 2; which++)
        if (own->normal_length[which] != NULL)
            divide_normal(symbols + NSD_NORMAL + (size_t)which * NSD_SECOND, own->normal_length[which], point,
                          prec);
    if (own->value[NSD_U] == NULL && own->value[NSD_NORMAL + 2] != NULL)
        find_angles(symbols, prec);
    nsd_evaluate_ball(jacobian, own->jacobian, point, prec);
    if (real) {
        acb_dot(symbols + NSD_DISTANCE, NULL, 0, symbols, 1, symbols, 1, 3, prec);
        acb_sqrt(symbols + NSD_DISTANCE, symbols + NSD_DISTANCE, prec);
    }
    if (real && !sheet->weighted && acb_is_real(jacobian) && !acb_contains_zero(jacobian)) {
        const bool negative = arb_is_negative(acb_realref(jacobian));
        measure_anew(acb_realref(jacobian), own, sheet->domain.dimension, point, prec);
        acb_mul_si(jacobian, jacobian, negative ? -1 : 1, prec);
    }
    _acb_vec_add(symbols, symbols, symbols + NSD_OTHER_POINT, 3, prec);
}

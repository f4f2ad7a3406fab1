#include "expr/caller.h"

#include <math.h>

/* `point` holds a real and an imaginary part for each argument. */
static bool sample(double *value, const nsd_caller *caller, const double *point, int dimension)
{
    if (caller->in_double != NULL)
        return caller->in_double(value, point, point + 2 * (size_t)dimension, dimension,
                                 caller->double_data) == 0;
    __mpc_struct numbers[NSD_MAX_DIMENSION + 2] = {0};
    for (int k = 0; k <= dimension + 1; k++) {
        mpc_init2(&numbers[k], 64);
        if (k <= dimension)
            mpc_set_d_d(&numbers[k], point[2 * (size_t)k], point[2 * (size_t)k + 1], MPC_RNDNN);
    }
    mpc_ptr result = &numbers[dimension + 1];
    const bool defined =
        caller->in_mpc(result, numbers, &numbers[dimension], dimension, caller->mpc_data) == 0;
    value[0] = mpfr_get_d(mpc_realref(result), MPFR_RNDN);
    value[1] = mpfr_get_d(mpc_imagref(result), MPFR_RNDN);
    for (int k = 0; k <= dimension + 1; k++)
        mpc_clear(&numbers[k]);
    return defined;
}

/* Moves one argument at a time round its disc, and adds up the largest changes. */
static void estimate_range(acb_t out, const nsd_caller *caller, acb_srcptr x, int dimension)
{
    enum { DIRECTIONS = 8 };
    double point[2 * (NSD_MAX_DIMENSION + 1)] = {0};
    for (int k = 0; k <= dimension; k++) {
        point[2 * (size_t)k] = arf_get_d(arb_midref(acb_realref(x + k)), ARF_RND_NEAR);
        point[2 * (size_t)k + 1] = arf_get_d(arb_midref(acb_imagref(x + k)), ARF_RND_NEAR);
    }
    double middle[2] = {0};
    bool defined = sample(middle, caller, point, dimension);
    const double size = hypot(middle[0], middle[1]);
    double sum = 0;
    double product = size;
    for (int k = 0; k <= dimension && defined; k++) {
        double *moved = point + 2 * (size_t)k;
        const double home[2] = {moved[0], moved[1]};
        const double radius = mag_get_d(arb_radref(acb_realref(x + k)));
        double change = 0;
        double drift[2] = {0};
        for (int j = 0; j < DIRECTIONS && defined; j++) {
            double value[2] = {0};
            moved[0] = home[0] + radius * cos(6.283185307179586 * j / DIRECTIONS);
            moved[1] = home[1] + radius * sin(6.283185307179586 * j / DIRECTIONS);
            defined = sample(value, caller, point, dimension) && isfinite(value[0] + value[1]);
            change = fmax(change, hypot(value[0] - middle[0], value[1] - middle[1]));
            drift[0] += (value[0] - middle[0]) / DIRECTIONS;
            drift[1] += (value[1] - middle[1]) / DIRECTIONS;
        }
        /* A holomorphic function's mean on a circle is its value at the middle; a pole or a cut inside spoils
         * that. */
        defined = defined && hypot(drift[0], drift[1]) <= 0.01 * change + 1e-12 * size;
        moved[0] = home[0];
        moved[1] = home[1];
        sum += change;
        product *= 1 + change / fmax(size, 1e-3 * change + 1e-300);
    }
    acb_set_d_d(out, middle[0], middle[1]);
    mag_set_d(arb_radref(acb_realref(out)), 2 * fmax(sum, product - size));
    if (!defined)
        acb_indeterminate(out);
}

void nsd_caller_enclose(acb_t out, const nsd_caller *caller, acb_srcptr x, int dimension, slong prec)
{
    if (caller->in_acb == NULL)
        estimate_range(out, caller, x, dimension);
    else if (caller->in_acb(out, x, x + dimension, dimension, caller->acb_data, 1, prec) != 0)
        acb_indeterminate(out);
}

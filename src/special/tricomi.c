/* The scaled Tricomi function T, its rest, and its mean on the cut. */
#include "special/family.h"

/* ---- Values ---- */

static void tricomi(acb_t out, const acb_t a, const acb_t b, const acb_t z, slong prec)
{
    acb_t work;
    acb_init(work);
    acb_sub(work, a, b, prec);
    acb_add_ui(work, work, 1, prec);
    acb_indeterminate(out);
    if (bound_less(up_of(0.7 * (double)prec), low_ball(z)))
        acb_hypgeom_u_asymp(out, a, work, z, -1, prec);
    if (acb_rel_accuracy_bits(out) < prec / 2 && bound_less(up_ball(z), up_of(2.0 * (double)prec))) {
        acb_hypgeom_u_1f1(out, a, work, z, prec);
        acb_pow(work, z, a, prec);
        acb_mul(out, out, work, prec);
    }
    acb_clear(work);
}

/* Lemma "Stokes line", for Im w >= 0. */
static void stokes(acb_t out, const acb_t a, const acb_t b, const acb_t w, slong prec)
{
    acb_ptr work = _acb_vec_init(3);
    acb_conj(work, w);
    acb_neg(work, work);
    tricomi(out, a, b, work, prec);
    acb_conj(out, out);
    if (acb_is_real(w) && arb_is_positive(acb_realref(w))) {
        arb_zero(acb_imagref(out));
        _acb_vec_clear(work, 3);
        return;
    }
    acb_sub_ui(work, a, 1, prec);
    acb_neg(work, work);
    acb_sub_ui(work + 1, b, 1, prec);
    acb_neg(work + 1, work + 1);
    acb_ptr jump = work + 2;
    tricomi(jump, work, work + 1, w, prec);
    acb_sub(work, b, work, prec);
    acb_log(work + 1, w, prec);
    acb_mul(work, work, work + 1, prec);
    acb_sub(work, work, w, prec);
    acb_exp(work, work, prec);
    acb_mul(jump, jump, work, prec);
    for (int k = 0; k < 2; k++) {
        acb_rgamma(work, k == 0 ? a : b, prec);
        acb_mul(jump, jump, work, prec);
    }
    acb_const_pi(work, prec);
    acb_mul_onei(work, work);
    acb_addmul(out, jump, work, prec);
    _acb_vec_clear(work, 3);
}

static void solution_jet(acb_ptr out, const nsd_member *f, const acb_t z, slong count, slong prec)
{
    const int sign = f->kind == NSD_STOKES ? -1 : 1;
    (sign < 0 ? stokes : tricomi)(out, f->a, f->b, z, prec);
    if (count == 1)
        return;
    acb_ptr work = _acb_vec_init(2);
    acb_add_ui(work, f->a, 1, prec);
    acb_add_ui(work + 1, f->b, 1, prec);
    (sign < 0 ? stokes : tricomi)(out + 1, work, work + 1, z, prec);
    acb_sqr(work, z, prec);
    acb_mul_si(work, work, sign, prec);
    acb_div(out + 1, out + 1, work, prec);
    acb_mul(work + 1, f->a, f->b, prec);
    acb_mul(out + 1, out + 1, work + 1, prec);
    acb_add(work, f->a, f->b, prec);
    acb_sub_ui(work, work, 1, prec);
    acb_neg(work, work);
    nsd_continue_jet(out, (nsd_equation){.p1 = work, .q0 = work + 1, .p2 = -sign}, z, count, prec);
    _acb_vec_clear(work, 2);
}

static void jet(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec)
{
    if (f->kind != NSD_TRICOMI_REST) {
        solution_jet(out, f, z, count, prec);
        return;
    }
    prec += (slong)fmin(fmax(0, 1.5 * bound_log(up_ball(z))), 1e4);
    solution_jet(out, f, z, count, prec);
    acb_sub_ui(out, out, 1, prec);
    for (slong k = count - 1; k >= 0; k--) {
        acb_mul(out + k, out + k, z, prec);
        if (k > 0)
            acb_add(out + k, out + k, out + k - 1, prec);
        acb_div(out + k, out + k, f->a, prec);
        acb_div(out + k, out + k, f->b, prec);
        acb_neg(out + k, out + k);
    }
}

/* ---- Bounds: lemma "Laplace" ---- */

/* The mean of |1 + s / w|^(-b), where s has the gamma distribution of shape a. */
static nsd_bound mean_of_power(double a, double b, nsd_disc w)
{
    const nsd_bound clearance = low_clearance(w);
    if (!bound_less(NSD_ZERO, clearance) || !(a > NSD_PARAMETER_SLACK))
        return NSD_INFINITY;
    nsd_bound mean = NSD_ONE;
    if (b > -NSD_PARAMETER_SLACK && !bound_less(NSD_ZERO, low_rightward(w)))
        mean = nsd_up_real_power(up_div(up_modulus(w), clearance), fmax(b, 0)); /* term: near the cut */
    if (b > NSD_PARAMETER_SLACK)
        return mean;
    const double moment = ceil(0.5 * fabs(b) + NSD_PARAMETER_SLACK);
    const nsd_bound inverse = up_div(NSD_ONE, low_modulus(w));
    const nsd_bound real = up_mul(inverse, bound_min(NSD_ONE, up_mul(up_rightward(w), inverse)));
    const nsd_bound linear = up_mul(real, up_of(2 * a + moment - 1 + 4 * NSD_PARAMETER_SLACK));
    const nsd_bound root = up_mul(inverse, up_of(a + moment - 0.5 + 2 * NSD_PARAMETER_SLACK));
    const nsd_bound norm = up_add(up_add(NSD_ONE, linear), up_mul(root, root)); /* term: moments */
    return up_mul(mean, nsd_up_real_power(norm, 0.5 * fabs(b)));
}

/* The integral along the ray through 1 + i * tilt. */
static nsd_bound along_ray(double a, double b, nsd_disc z, double tilt)
{
    const double norm = 1 + tilt * tilt;
    const nsd_disc w = disc_about((z.re + tilt * z.im) / norm, (z.im - tilt * z.re) / norm,
                                  z.radius / sqrt(norm) + disc_slack(z));
    return up_mul(mean_of_power(a, b, w), nsd_up_real_power(up_of(norm), 0.5 * a)); /* term: tilted ray */
}

static nsd_bound up_product(double a, double b)
{
    return up_of((fabs(a) + 2 * NSD_PARAMETER_SLACK) * (fabs(b) + 2 * NSD_PARAMETER_SLACK));
}

/* Of T, continued from above, on a disc whose centre is not far below the negative axis, and on its
 * multiples. */
static nsd_bound tricomi_size(double a, double b, nsd_disc z)
{
    if (a <= NSD_PARAMETER_SLACK)
        return up_add(NSD_ONE,
                      up_mul(up_div(up_product(a, b), low_modulus(z)), tricomi_size(a + 1, b + 1, z)));
    const bool below = z.im < 0;
    nsd_bound size = below ? NSD_INFINITY : mean_of_power(a, b, z);
    if (bound_less(size, up_of(2)) || z.re > z.radius)
        return size;
    for (int k = 0; k < 2; k++) {
        const double tilt = k == 0 ? 1 : 0.125;
        if (!below || z.im - tilt * z.re > disc_slack(z))
            size = bound_min(size, along_ray(a, b, z, tilt));
    }
    return size;
}

/* Of T - 1, or with `shift` = 1 of the rest less 1. */
static nsd_bound distance_from_one(const nsd_member *f, int shift, nsd_disc z)
{
    const double a = f->rough_a + shift;
    const double b = f->rough_b + shift;
    const nsd_bound step = up_div(up_product(a, b), low_modulus(z));
    const nsd_bound by_slope = up_mul(step, tricomi_size(a + 1, b + 1, z)); /* term: distance from one */
    return bound_less(by_slope, NSD_ONE) ? by_slope
                                         : bound_min(by_slope, up_add(NSD_ONE, tricomi_size(a, b, z)));
}

/* Of half the jump in lemma "Stokes line", on this disc alone. */
static nsd_bound jump_size(nsd_member *f, nsd_disc w)
{
    if (mag_is_zero(f->kept)) {
        acb_t factor;
        acb_init(factor);
        acb_rgamma(factor, f->a, 64);
        f->kept[0] = up_mul(up_ball(factor), up_of(3.15));
        acb_rgamma(factor, f->b, 64);
        f->kept[0] = up_mul(up_ball(factor), f->kept[0]);
        acb_clear(factor);
    }
    const double power = f->rough_a + f->rough_b - 1;
    nsd_bound size = f->kept[0];
    if (power > -2 * NSD_PARAMETER_SLACK)
        size = up_mul(size, nsd_up_real_power(bound_max(NSD_ONE, up_modulus(w)), fmax(power, 0)));
    if (power < 2 * NSD_PARAMETER_SLACK)
        size =
            up_mul(size, nsd_up_real_power(bound_max(NSD_ONE, up_div(NSD_ONE, low_modulus(w))), fabs(power)));
    size = up_mul(size, up_mul(up_exp(up_rightward(mirrored(w))), up_exp_minus(low_rightward(w))));
    if (acb_is_one(f->a) || acb_is_one(f->b))
        return bound_less(NSD_ZERO, low_modulus(w)) ? size : NSD_INFINITY;
    return up_mul(size, tricomi_size(1 - fmin(f->rough_a, f->rough_b), 1 - fmax(f->rough_a, f->rough_b), w));
}

nsd_bound nsd_bound_beyond(nsd_member *f, nsd_disc disc)
{
    if (f->kind != NSD_STOKES)
        return distance_from_one(f, f->kind == NSD_TRICOMI_REST, disc);
    if (!(disc.re > 0))
        return NSD_INFINITY;
    return bound_max(distance_from_one(f, 0, mirrored(disc)),
                     distance_from_one(f, 0, disc_about(-disc.re, -disc.im, disc.radius)));
}

static nsd_bound bound(nsd_member *f, nsd_disc disc)
{
    const nsd_bound size = nsd_bound_beyond(f, disc);
    if (f->kind != NSD_STOKES || bound_less(size, NSD_ONE))
        return size;
    const nsd_bound one_side = distance_from_one(f, 0, mirrored(disc));
    return bound_min(size, up_add(one_side, jump_size(f, disc))); /* term: jump */
}

static double scale(const nsd_member *f, double re, double im)
{
    const double modulus = rough_modulus(re, im);
    const double a = fabs(f->rough_a);
    const double b = fabs(f->rough_b);
    const double steepest = a > b ? a : b;
    const double far_out = a * b / modulus;
    const double power = far_out < steepest ? far_out : steepest;
    const double length = modulus / (power > 8 ? power : 8);
    return f->kind == NSD_STOKES && re < 0.5 * modulus && length > 1 ? 1 : length;
}

const nsd_family nsd_tricomi_family = {2, true, jet, bound, scale, NULL};

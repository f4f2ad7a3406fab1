/* The entire series that make up T near 0: lemma "T at zero". */
#include "special/family.h"

/* They serve near 0 alone. */
enum { MAX_MODULUS = 16, JET_RADIUS_BITS = 4 };

typedef struct {
    arb_ptr coefficients;
    slong count, capacity;
    nsd_bound rest; /* of the other terms, within the radius that was asked for */
} series;

static arb_ptr append(series *s)
{
    if (s->count == s->capacity) {
        s->capacity = 2 * s->capacity + 64;
        s->coefficients = flint_realloc(s->coefficients, (size_t)s->capacity * sizeof(arb_struct));
    }
    arb_init(s->coefficients + s->count);
    return s->coefficients + s->count++;
}

static void clear_series(series *s)
{
    for (slong k = 0; k < s->count; k++)
        arb_clear(s->coefficients + k);
    flint_free(s->coefficients);
}

/* The terms of the plain series below z^n. */
static void append_polynomial(series *s, const nsd_member *f, slong n, slong prec)
{
    arb_t factor;
    arb_init(factor);
    for (slong j = 0; j < n; j++) {
        arb_ptr next = append(s);
        if (j == 0) {
            arb_fac_ui(factor, (ulong)n - 1, prec);
            arb_rgamma(next, acb_realref(f->a), prec);
            arb_mul(next, next, factor, prec);
        } else {
            arb_add_si(factor, acb_realref(f->b), j - 1, prec);
            arb_mul(next, next - 1, factor, prec);
            arb_div_si(next, next, -j * (n - j), prec);
        }
    }
    arb_clear(factor);
}

/* The first term, its weight, and c = 1 + a - b. */
static void start_terms(arb_t term, arb_t weight, arb_t c, const nsd_member *f, slong n, slong prec)
{
    arb_srcptr a = acb_realref(f->a);
    arb_rgamma(term, acb_realref(f->b), prec);
    if (f->kind == NSD_FROBENIUS) {
        arb_sub(c, acb_realref(f->b), a, prec);
        arb_gamma(weight, c, prec);
        arb_mul(term, term, weight, prec);
    } else {
        arb_fac_ui(weight, (ulong)n, prec);
        arb_div(term, term, weight, prec);
        arb_mul_si(term, term, n % 2 == 0 ? -1 : 1, prec);
    }
    arb_one(weight);
    if (f->kind == NSD_FROBENIUS_PLAIN) {
        arb_digamma(weight, a, prec);
        for (int k = 0; k < 2; k++) {
            arb_set_si(c, k * n + 1);
            arb_digamma(c, c, prec);
            arb_sub(weight, weight, c, prec);
        }
    }
    arb_sub(c, a, acb_realref(f->b), prec);
    arb_add_ui(c, c, 1, prec);
}

/* From the terms of index k to the next. */
static void advance(arb_t term, arb_t weight, const arb_t c, const nsd_member *f, slong k, slong prec)
{
    arb_ptr factors = _arb_vec_init(3);
    arb_add_si(factors, acb_realref(f->a), k, prec);
    arb_add_si(factors + 1, c, k, prec);
    arb_set_si(factors + 2, k + 1);
    for (int j = 0; j < 3; j++) {
        (j == 0 ? arb_mul : arb_div)(term, term, factors + j, prec);
        if (f->kind == NSD_FROBENIUS_PLAIN) {
            arb_inv(factors + j, factors + j, prec);
            (j == 0 ? arb_add : arb_sub)(weight, weight, factors + j, prec);
        }
    }
    _arb_vec_clear(factors, 3);
}

/* True if each term from the index k on is at most half of the one before. */
static bool terms_halve(const nsd_member *f, slong k, nsd_bound radius)
{
    const nsd_bound above = up_of((double)k + fabs(f->rough_a) + 1);
    const nsd_bound below = low_positive((double)k - fmax(0, f->rough_b - f->rough_a));
    return k > 1 && bound_less(up_mul(bound_shift(radius, 1), above), low_mul(below, low_of((double)k + 1)));
}

static series sum_series(const nsd_member *f, nsd_bound radius, slong prec)
{
    series s = {0};
    const slong n = lround(f->rough_a - f->rough_b);
    nsd_bound power = NSD_ONE;
    if (f->kind == NSD_FROBENIUS_PLAIN) {
        append_polynomial(&s, f, n, prec);
        power = up_pow(radius, nsd_whole(n));
    }
    arb_ptr work = _arb_vec_init(3);
    start_terms(work, work + 1, work + 2, f, n, prec);
    const nsd_bound aim = bound_shift(up_mul(up_real(work), bound_min(power, NSD_ONE)), -prec);
    for (slong k = 0;; k++, power = up_mul(power, radius)) {
        const nsd_bound weight = up_add(up_real(work + 1), NSD_ONE);
        s.rest = bound_shift(up_mul(up_mul(up_real(work), power), weight), 1); /* term: series rest */
        if (!bound_is_finite(s.rest) || (!bound_less(aim, s.rest) && terms_halve(f, k, radius)))
            break;
        arb_mul(append(&s), work, work + 1, prec);
        advance(work, work + 1, work + 2, f, k, prec);
    }
    _arb_vec_clear(work, 3);
    return s;
}

/* Coefficient j at z is the sum of k! c_k z^(k - j) / (k - j)!, over j!. Spoils the series. */
static void shift_series(acb_ptr out, series *s, const acb_t z, slong count, slong prec)
{
    acb_ptr powers = _acb_vec_init(s->count + 1);
    arb_ptr factorials = _arb_vec_init(s->count + 1);
    acb_one(powers);
    arb_one(factorials);
    for (slong k = 1; k < s->count; k++) {
        acb_mul(powers + k, powers + k - 1, z, prec);
        acb_div_si(powers + k, powers + k, k, prec);
        arb_mul_si(factorials + k, factorials + k - 1, k, prec);
        arb_mul(s->coefficients + k, s->coefficients + k, factorials + k, prec);
    }
    _acb_vec_zero(out, count);
    for (slong j = 0; j < FLINT_MIN(count, s->count); j++) {
        arb_dot(acb_realref(out + j), NULL, 0, s->coefficients + j, 1, acb_realref(powers), 2, s->count - j,
                prec);
        arb_dot(acb_imagref(out + j), NULL, 0, s->coefficients + j, 1, acb_imagref(powers), 2, s->count - j,
                prec);
        acb_div_arb(out + j, out + j, factorials + j, prec);
    }
    _acb_vec_clear(powers, s->count + 1);
    _arb_vec_clear(factorials, s->count + 1);
}

static void jet(acb_ptr out, nsd_member *f, const acb_t z, slong count, slong prec)
{
    const nsd_bound margin = count > 1 ? bound_shift(NSD_ONE, JET_RADIUS_BITS) : NSD_ZERO;
    if (!bound_less(up_ball(z), up_of(MAX_MODULUS + (count > 1 ? 2 : 0)))) {
        _acb_vec_indeterminate(out, count);
        return;
    }
    series s = sum_series(f, up_add(up_ball(z), margin), prec);
    shift_series(out, &s, z, count, prec);
    for (slong j = 0; j < count; j++) {
        const nsd_bound rest = bound_shift(s.rest, -JET_RADIUS_BITS * j);
        acb_add_error_mag(out + j, &rest);
    }
    clear_series(&s);
}

/* The sum of the moduli, at a whole radius. */
static nsd_bound bound(nsd_member *f, nsd_disc disc)
{
    const double most = centre_modulus(disc) + disc.radius + disc_slack(disc);
    if (!(most <= NSD_KEPT_BOUNDS))
        return NSD_INFINITY;
    nsd_bound *kept = &f->kept[(int)ceil(most) - 1];
    if (mag_is_zero(kept)) {
        const nsd_bound radius = up_of(ceil(most));
        series s = sum_series(f, radius, 40);
        for (slong k = s.count - 1; k >= 0; k--)
            *kept = up_add(up_mul(*kept, radius), up_real(s.coefficients + k));
        *kept = up_add(*kept, s.rest);
        clear_series(&s);
    }
    return *kept;
}

static double scale(const nsd_member *f, double re, double im)
{
    (void)f;
    const double square = re * re + im * im;
    return square < 16 ? 1 : square < MAX_MODULUS * MAX_MODULUS ? 2 : 0;
}

const nsd_family nsd_frobenius_family = {2, false, jet, bound, scale, NULL};

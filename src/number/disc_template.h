/* The number operations on discs of the complex plane: lemma "discs" in docs/proofs.md.
   A disc that meets a pole or a branch cut gives an infinite radius, so a finite one proves
   holomorphy. The including file supplies the `centre` and the `size` with their operations;
   `centre_settle` makes a centre exact and returns its rounding error. */
#ifndef NSD_NUMBER_DISC_TEMPLATE_H
#define NSD_NUMBER_DISC_TEMPLATE_H

typedef struct {
    centre at;
    size radius;
} num;

static inline void num_init(num *z, slong prec)
{
    (void)prec;
    centre_init(&z->at);
    z->radius = size_up(0);
}

static inline void num_clear(num *z)
{
    centre_clear(&z->at);
}

static inline void finish(num *z, size radius)
{
    z->radius = size_add(radius, centre_settle(&z->at));
}

static inline bool num_is_finite(const num *a)
{
    return size_is_finite(a->radius);
}

static inline size disc_most(const num *a)
{
    return size_add(centre_most(&a->at), a->radius);
}

static inline size disc_least(const num *a)
{
    return size_sub_low(centre_least(&a->at), a->radius);
}

static inline void num_set(num *z, const num *a)
{
    centre_set(&z->at, &a->at);
    z->radius = a->radius;
}

static inline void num_set_d(num *z, double x)
{
    centre_set_d(&z->at, x, 0);
    z->radius = size_up(0);
}

static inline void num_set_si(num *z, slong n)
{
    num_set_d(z, (double)n);
}

static inline void num_set_constant(num *z, const nsd_constant *c, slong prec)
{
    centre_set_constant(&z->at, c, prec);
    finish(z, size_up(0));
}

static inline void num_neg(num *z, const num *a)
{
    centre_neg(&z->at, &a->at);
    z->radius = a->radius;
}

static inline void num_add(num *z, const num *a, const num *b, slong prec)
{
    centre_add(&z->at, &a->at, &b->at, prec);
    finish(z, size_add(a->radius, b->radius));
}

static inline void num_sub(num *z, const num *a, const num *b, slong prec)
{
    centre_sub(&z->at, &a->at, &b->at, prec);
    finish(z, size_add(a->radius, b->radius));
}

static inline void num_mul(num *z, const num *a, const num *b, slong prec)
{
    const size radius = size_add(size_mul(disc_most(a), b->radius), size_mul(centre_most(&b->at), a->radius));
    centre_mul(&z->at, &a->at, &b->at, prec);
    finish(z, radius);
}

static inline void num_sqr(num *z, const num *a, slong prec)
{
    num_mul(z, a, a, prec);
}

/* For n > 0. */
static inline void num_div_si(num *z, const num *a, slong n, slong prec)
{
    centre_div_si(&z->at, &a->at, n, prec);
    finish(z, size_div(a->radius, size_low_count(n)));
}

/* The image of a disc is a disc, whose centre is not the image of the centre. */
static inline void num_inv(num *z, const num *a, slong prec)
{
    const size radius = a->radius;
    const size divisor = size_mul_low(disc_least(a), size_add_low(centre_least(&a->at), radius));
    centre_inverse_disc(&z->at, &a->at, radius, prec);
    finish(z, size_is_zero(divisor) ? size_up(INFINITY) : size_div(radius, divisor));
}

/* True unless the disc keeps off (-inf, 0]. */
static inline bool meets_log_cut(const num *a)
{
    return !size_less(a->radius, centre_is_right(&a->at) ? centre_least(&a->at) : centre_least_imag(&a->at));
}

static inline void num_sqrt(num *z, const num *a, slong prec)
{
    const size divisor = size_add_low(size_sqrt_low(centre_least(&a->at)), size_sqrt_low(disc_least(a)));
    const size radius = meets_log_cut(a) ? size_up(INFINITY) : size_div(a->radius, divisor);
    centre_sqrt(&z->at, &a->at, prec);
    finish(z, radius);
}

static inline void num_log(num *z, const num *a, slong prec)
{
    const size radius = meets_log_cut(a) ? size_up(INFINITY) : size_log1p(size_div(a->radius, disc_least(a)));
    centre_log(&z->at, &a->at, prec);
    finish(z, radius);
}

static inline void num_exp(num *z, const num *a, slong prec)
{
    const size radius = a->radius;
    if (size_less(radius, size_up(1))) {
        centre_exp(&z->at, &a->at, prec);
        finish(z, size_mul(centre_most(&z->at), size_expm1(radius)));
        return;
    }
    centre_add_size(&z->at, &a->at, radius, prec);
    centre_exp(&z->at, &z->at, prec);
    z->radius = centre_most(&z->at);
    centre_set_d(&z->at, 0, 0);
}

/* For 0 < power < 1. */
static inline void num_root(num *z, const num *a, nsd_ratio power, slong prec)
{
    num factor;
    num_init(&factor, prec);
    num_set_si(&factor, (slong)power.num);
    num_log(z, a, prec);
    num_mul(z, z, &factor, prec);
    num_div_si(z, z, (slong)power.den, prec);
    num_exp(z, z, prec);
    num_clear(&factor);
}

static inline void sine_or_cosine(num *z, const num *a, bool cosine, slong prec)
{
    centre other;
    centre_init(&other);
    const size odd = size_sinh(a->radius);
    const size half = size_sinh(size_mul(a->radius, size_up(0.5)));
    const size even = size_mul(size_up(2), size_mul(half, half));
    centre_sin_cos(cosine ? &other : &z->at, cosine ? &z->at : &other, &a->at, prec);
    finish(z, size_add(size_mul(centre_most(&other), odd), size_mul(centre_most(&z->at), even)));
    centre_clear(&other);
}

static inline void num_sin(num *z, const num *a, slong prec)
{
    sine_or_cosine(z, a, false, prec);
}

static inline void num_cos(num *z, const num *a, slong prec)
{
    sine_or_cosine(z, a, true, prec);
}

static inline void num_tan(num *z, const num *a, slong prec)
{
    const size radius = a->radius;
    const size height = size_sub_low(centre_least_imag(&a->at), radius);
    centre_tan(&z->at, &a->at, prec);
    if (size_less(size_up(1), height)) {
        /* Away from the real axis the derivative is below 6 exp(-2 height). */
        const size small = size_exp_minus(size_mul_low(size_up(2), height));
        finish(z, size_mul(size_mul(size_up(6), small), size_less(radius, size_up(1)) ? radius : size_up(1)));
        return;
    }
    const size value = centre_most(&z->at);
    const size step =
        size_div(radius, size_sub_low(size_up(1), size_mul(size_up(0.5), size_mul(radius, radius))));
    const size growth = size_add(size_up(1), size_mul(value, value));
    finish(z, size_div(size_mul(step, growth), size_sub_low(size_up(1), size_mul(value, step))));
}

static inline void num_atan(num *z, const num *a, slong prec)
{
    num pole;
    num_init(&pole, prec);
    size divisor = size_up(1);
    for (int side = -1; side <= 1; side += 2) {
        centre_set_d(&pole.at, 0, side);
        pole.radius = size_up(0);
        num_sub(&pole, a, &pole, prec);
        divisor = size_mul_low(divisor, disc_least(&pole));
    }
    num_clear(&pole);
    const bool clear =
        size_less(centre_most_imag(&a->at), size_up(1)) || size_less(a->radius, centre_least_real(&a->at));
    const size radius = clear && !size_is_zero(divisor) ? size_div(a->radius, divisor) : size_up(INFINITY);
    centre_atan(&z->at, &a->at, prec);
    finish(z, radius);
}

static inline void num_guard(num *z, const num *a)
{
    const bool fails = meets_log_cut(a);
    num_set_si(z, 1);
    if (fails)
        z->radius = size_up(INFINITY);
}

static inline double num_most(const num *a)
{
    return size_double(disc_most(a));
}

static inline double num_least(const num *a)
{
    return size_double(disc_least(a));
}

static inline double num_series_span(double most, double reach)
{
    (void)reach;
    return most;
}

static inline void num_keep_better(num *z, const num *series, const num *argument, double reach)
{
    (void)argument;
    (void)reach;
    if (!num_is_finite(z) || size_less(series->radius, z->radius))
        num_set(z, series);
}

static inline void num_add_remainder(num *z, const num *argument, const mag_t rest)
{
    (void)argument;
    z->radius = size_add(z->radius, size_from_bound(up_mag(rest)));
}

/* A series need not be summed far below the radius that its argument brings. */
static inline slong num_useful_bits(const num *a, slong prec)
{
    const double bits = 12 - log2(fmin(1, size_double(a->radius)));
    return bits < (double)prec ? (slong)bits : prec;
}

#endif

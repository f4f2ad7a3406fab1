/* The number operations on discs of the complex plane: lemma "discs" in docs/proofs.md.
   A disc that meets a pole or a branch cut gives an infinite radius, so a finite one proves
   holomorphy. The values also lie in a box about the centre, which remembers that a real
   variable stays real. The including file supplies the `centre` and the `size` with their
   operations; `centre_settle` makes a centre exact and gives the rounding error of each part. */
#ifndef NSD_NUMBER_DISC_TEMPLATE_H
#define NSD_NUMBER_DISC_TEMPLATE_H

typedef struct {
    centre at;
    size radius;
    size width, height; /* how far the real and the imaginary part may be from the centre's */
} num;
#define NUM_IS_DISC

static inline size size_min(size a, size b)
{
    return size_less(a, b) ? a : b;
}

static inline void num_init(num *z, slong prec)
{
    (void)prec;
    centre_init(&z->at);
    z->radius = z->width = z->height = size_up(0);
}

static inline void num_clear(num *z)
{
    centre_clear(&z->at);
}

/* The radius alone says whether the value is finite. */
static inline void finish_in_box(num *z, size radius, size width, size height)
{
    size real_error;
    size imag_error;
    centre_settle(&real_error, &imag_error, &z->at);
    z->radius = size_add(radius, size_add(real_error, imag_error));
    z->width = size_min(size_add(width, real_error), z->radius);
    z->height = size_min(size_add(height, imag_error), z->radius);
}

static inline void finish(num *z, size radius)
{
    finish_in_box(z, radius, radius, radius);
}

/* Adds a disc about zero. */
static inline void num_widen(num *z, size pad)
{
    z->radius = size_add(z->radius, pad);
    z->width = size_add(z->width, pad);
    z->height = size_add(z->height, pad);
}

/* For a result that is not exactly zero: a later factor could make large what it has lost. */
static inline void allow_for_underflow(num *z)
{
    if (SIZE_UNDERFLOW > 0 && size_less(z->radius, size_up(SIZE_UNDERFLOW)))
        num_widen(z, size_up(SIZE_UNDERFLOW));
}

static inline bool may_be_nonzero(const num *a)
{
    return !size_is_zero(a->radius) || !size_is_zero(centre_most_real(&a->at)) ||
           !size_is_zero(centre_most_imag(&a->at));
}

/* The height of f(a), for an f that is real on the axis and has at most this slope on the disc. */
static inline size height_at_slope(const num *a, size slope)
{
    return centre_is_real(&a->at) ? size_mul(a->height, slope) : size_up(INFINITY);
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
    z->width = a->width;
    z->height = a->height;
}

/* The real numbers within `reach` of x. */
static inline void num_set_interval(num *z, double x, size reach)
{
    centre_set_d(&z->at, x, 0);
    z->radius = z->width = reach;
    z->height = size_up(0);
}

static inline void num_set_si(num *z, slong n)
{
    num_set_interval(z, (double)n, size_up(0));
}

static inline void num_set_constant(num *z, const nsd_constant *c, slong prec)
{
    centre_set_constant(&z->at, c, prec);
    finish(z, size_up(0));
    if (SIZE_UNDERFLOW > 0 && may_be_nonzero(z))
        allow_for_underflow(z);
}

static inline void num_neg(num *z, const num *a)
{
    num_set(z, a);
    centre_neg(&z->at, &z->at);
}

static inline void num_add(num *z, const num *a, const num *b, slong prec)
{
    centre_add(&z->at, &a->at, &b->at, prec);
    finish_in_box(z, size_add(a->radius, b->radius), size_add(a->width, b->width),
                  size_add(a->height, b->height));
}

static inline void num_sub(num *z, const num *a, const num *b, slong prec)
{
    centre_sub(&z->at, &a->at, &b->at, prec);
    finish_in_box(z, size_add(a->radius, b->radius), size_add(a->width, b->width),
                  size_add(a->height, b->height));
}

static inline size size_dot(size a, size b, size c, size d)
{
    return size_add(size_mul(a, b), size_mul(c, d));
}

/* Moves a centre along the real axis by a product of two sizes, which was rounded up. Returns the slip. */
static inline size move_centre(centre *z, size shift, bool rightward, slong prec)
{
    if (!rightward)
        centre_neg(z, z);
    centre_add_size(z, z, shift, prec);
    if (!rightward)
        centre_neg(z, z);
    return size_mul(shift, size_up(0x1p-24));
}

/* For real centres, away from zero, a product lies closer about a point further out. `a` is
   the flatter factor. Returns the radius about that point, or infinity. */
static inline size lopsided_radius(const num *a, const num *b, size a_size, size b_size)
{
    if (!size_less(size_mul(a_size, size_up(0x1p-6)), a->width) ||
        !size_less(a->width, centre_least(&a->at)) || !size_less(b->radius, centre_least(&b->at)))
        return size_up(INFINITY);
    return size_add(size_dot(a_size, b->radius, b_size, a->width),
                    size_mul(a->height, size_add(b_size, b->radius)));
}

static inline void num_mul(num *z, const num *a, const num *b, slong prec)
{
    const bool real = centre_is_real(&a->at) && centre_is_real(&b->at);
    const size a_size = centre_most(&a->at);
    const size b_size = centre_most(&b->at);
    size radius = size_dot(size_add(a_size, a->radius), b->radius, b_size, a->radius);
    const size a_real = size_add(real ? a_size : centre_most_real(&a->at), a->width);
    const size a_imag = size_add(centre_most_imag(&a->at), a->height);
    const size b_real = real ? b_size : centre_most_real(&b->at);
    size width = size_add(size_dot(a_real, b->width, a_imag, b->height), size_mul(b_real, a->width));
    size height = size_add(size_dot(a_real, b->height, a_imag, b->width), size_mul(b_real, a->height));
    if (!centre_is_real(&b->at)) {
        width = size_add(width, size_mul(centre_most_imag(&b->at), a->height));
        height = size_add(height, size_mul(centre_most_imag(&b->at), a->width));
    }
    size closer = size_up(INFINITY);
    size shift = size_up(0);
    if (real) {
        const bool swap = size_less(size_mul(b->height, a->radius), size_mul(a->height, b->radius));
        closer = swap ? lopsided_radius(b, a, b_size, a_size) : lopsided_radius(a, b, a_size, b_size);
        shift = swap ? size_mul(b->width, a->radius) : size_mul(a->width, b->radius);
    }
    const bool may_underflow = SIZE_UNDERFLOW > 0 && may_be_nonzero(a) && may_be_nonzero(b);
    centre_mul(&z->at, &a->at, &b->at, prec);
    /* A short product that underflows may move the wrong way, but its ball then holds the whole disc. */
    if (size_less(closer, radius))
        radius = width = size_add(closer, move_centre(&z->at, shift, centre_is_right(&z->at), prec));
    finish_in_box(z, radius, width, height);
    if (may_underflow)
        allow_for_underflow(z);
}

/* The square of the disc about a real c lies within 2 r sqrt(c^2 + r^2) of c^2 + r^2. */
static inline void num_sqr(num *z, const num *a, slong prec)
{
    const size r = a->radius;
    const size c = centre_most(&a->at);
    if (!centre_is_real(&a->at) || !size_less(size_mul(r, size_up(0.25)), a->height) || !size_less(r, c) ||
        !size_less(size_mul(c, size_up(0x1p-6)), r)) {
        num_mul(z, a, a, prec);
        return;
    }
    const size height = size_mul(size_mul(size_up(2), a->height), size_add(c, a->width));
    size radius = size_mul(size_mul(size_up(2), r), size_sqrt(size_dot(c, c, r, r)));
    centre_mul(&z->at, &a->at, &a->at, prec);
    radius = size_add(radius, move_centre(&z->at, size_mul(r, r), true, prec));
    finish_in_box(z, radius, radius, height);
    allow_for_underflow(z);
}

/* For n > 0. */
static inline void num_div_si(num *z, const num *a, slong n, slong prec)
{
    centre_div_si(&z->at, &a->at, n, prec);
    const size count = size_low_count(n);
    finish_in_box(z, size_div(a->radius, count), size_div(a->width, count), size_div(a->height, count));
}

/* The image of a disc is a disc, whose centre is not the image of the centre. */
static inline void num_inv(num *z, const num *a, slong prec)
{
    const size least = disc_least(a);
    const size farthest = size_add_low(centre_least(&a->at), a->radius);
    /* One division at a time, since a double's square may overflow. */
    const size radius =
        size_is_zero(least) ? size_up(INFINITY) : size_div(size_div(a->radius, least), farthest);
    const size height = size_div(height_at_slope(a, size_div(size_up(1), least)), least);
    centre_inverse_disc(&z->at, &a->at, a->radius, prec);
    finish_in_box(z, radius, radius, height);
    allow_for_underflow(z);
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
    const size height = height_at_slope(a, size_div(size_up(0.5), size_sqrt_low(disc_least(a))));
    centre_sqrt(&z->at, &a->at, prec);
    finish_in_box(z, radius, radius, height);
}

static inline void num_log(num *z, const num *a, slong prec)
{
    const size radius = meets_log_cut(a) ? size_up(INFINITY) : size_log1p(size_div(a->radius, disc_least(a)));
    const size height = height_at_slope(a, size_div(size_up(1), disc_least(a)));
    centre_log(&z->at, &a->at, prec);
    finish_in_box(z, radius, radius, height);
}

static inline void num_exp(num *z, const num *a, slong prec)
{
    const size reach = a->radius;
    const size width = a->width;
    const size angle = size_add(centre_most_imag(&a->at), a->height);
    const bool real = centre_is_real(&a->at);
    if (size_less(reach, size_up(1))) {
        centre_exp(&z->at, &a->at, prec);
        const size radius = size_mul(centre_most(&z->at), size_expm1(reach));
        finish_in_box(z, radius, radius,
                      real ? size_mul(size_add(centre_most(&z->at), radius), angle) : radius);
        allow_for_underflow(z);
        return;
    }
    centre_add_size(&z->at, &a->at, width, prec);
    centre_exp(&z->at, &z->at, prec);
    const size most = size_is_finite(reach) ? centre_most(&z->at) : reach;
    centre_set_d(&z->at, 0, 0);
    finish_in_box(z, most, most, size_mul(most, angle));
    allow_for_underflow(z);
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
    num_widen(z, size_from_bound(up_mag(rest)));
}

/* A series need not be summed far below the radius that its argument brings. */
static inline slong num_useful_bits(const num *a, slong prec)
{
    const double bits = 12 - log2(fmin(1, size_double(a->radius)));
    return bits < (double)prec ? (slong)bits : prec;
}

#endif

/* Legendre's roots from one evaluation each: lemma "Legendre roots" in docs/proofs-gauss.md. */
#include "gauss/build.h"

#include <math.h>

enum { MAX_TERMS = 40 };

/* Tricomi's approximation, and Newton's method in doubles. */
static double starting_root(slong degree, slong k)
{
    if (2 * k + 1 == degree)
        return 0;
    const double n = (double)degree;
    double x = (1 - (n - 1) / (8 * n * n * n)) * cos(3.141592653589793 * (4 * (double)k + 3) / (4 * n + 2));
    for (int step = 0; step < 10; step++) {
        double before = 1;
        double value = x;
        for (slong j = 1; j < degree; j++) {
            const double next = x * value + (x * value - before) * ((double)j / (double)(j + 1));
            before = value;
            value = next;
        }
        const double change = value * (1 - x * x) / (n * (before - x * value));
        x -= change;
        if (change * change * n * n < 1e-17)
            break;
    }
    return x;
}

typedef struct {
    slong degree, terms, prec;
    arb_ptr taylor; /* at the start */
    arb_t start, step, value, slope, work;
} expansion;

/* The differential equation gives each Taylor coefficient from the two before it. */
static void expand(expansion *e)
{
    arb_ptr c = e->taylor;
    const slong n = e->degree;
    arb_hypgeom_legendre_p_ui(c, c + 1, (ulong)n, e->start, e->prec);
    arb_sqr(e->value, e->start, e->prec);
    arb_sub_ui(e->value, e->value, 1, e->prec);
    arb_inv(e->value, e->value, e->prec);
    for (slong k = 0; k + 2 < e->terms; k++) {
        arb_mul_si(e->work, c + k + 1, -2 * (k + 1) * (k + 1), e->prec);
        arb_mul(e->work, e->work, e->start, e->prec);
        arb_addmul_si(e->work, c + k, n * (n + 1) - k * (k + 1), e->prec);
        arb_mul(e->work, e->work, e->value, e->prec);
        arb_div_si(c + k + 2, e->work, (k + 1) * (k + 2), e->prec);
    }
}

/* The polynomial and its derivative at start + step, which must lie in [-1, 1]. */
static void sum_series(expansion *e)
{
    arb_zero(e->slope);
    arb_set(e->value, e->taylor + e->terms - 1);
    for (slong k = e->terms - 2; k >= 0; k--) {
        arb_fma(e->slope, e->slope, e->step, e->value, e->prec);
        arb_fma(e->value, e->value, e->step, e->taylor + k, e->prec);
    }
    mag_t rest;
    mag_init(rest);
    arb_get_mag(rest, e->step);
    mag_mul_ui(rest, rest, (ulong)(e->degree * e->degree));
    mag_pow_ui(rest, rest, (ulong)e->terms - 1);
    mag_mul_ui(rest, rest, (ulong)(e->degree * e->degree));
    arb_add_error_mag(e->slope, rest);
    mag_t distance;
    mag_init(distance);
    arb_get_mag(distance, e->step);
    mag_mul(rest, rest, distance);
    arb_add_error_mag(e->value, rest);
    mag_clear(distance);
    mag_clear(rest);
}

/* Leaves an exact step close to the root, and the values there. */
static void solve_series(expansion *e, slong start_bits)
{
    arb_zero(e->step);
    arb_set(e->value, e->taylor);
    arb_set(e->slope, e->taylor + 1);
    for (slong bits = start_bits; bits < e->prec; bits *= 2) {
        arb_div(e->work, e->value, e->slope, e->prec);
        arb_sub(e->step, e->step, e->work, e->prec);
        mag_zero(arb_radref(e->step));
        sum_series(e);
    }
}

/* A polynomial of degree n has a root within n |P / P'| of any point; here all are real. */
static bool enclose_root(arb_t root, arb_t weight, expansion *e)
{
    mag_t radius;
    mag_init(radius);
    arb_div(e->work, e->value, e->slope, MAG_BITS);
    arb_get_mag(radius, e->work);
    mag_mul_ui(radius, radius, (ulong)e->degree);
    arb_add(root, e->start, e->step, e->prec);
    arb_add_error_mag(root, radius);
    for (int k = 0; k < 4; k++)
        mag_mul_ui(radius, radius, (ulong)e->degree);
    arb_add_error_mag(e->slope, radius);
    mag_clear(radius);
    arb_sqr(e->work, root, e->prec);
    arb_sub_ui(e->work, e->work, 1, e->prec);
    const bool inside = arb_is_negative(e->work) && arf_cmpabs_2exp_si(arb_midref(e->start), 0) < 0;
    arb_sqr(weight, e->slope, e->prec);
    arb_mul(weight, weight, e->work, e->prec);
    arb_inv(weight, weight, e->prec);
    arb_mul_si(weight, weight, -2, e->prec);
    return inside;
}

bool nsd_legendre_roots(arb_ptr roots, arb_ptr weights, slong degree, slong prec, const nsd_stop *stop)
{
    const slong log_degree = (slong)FLINT_BIT_COUNT((ulong)degree);
    const slong double_bits = 50 - 2 * log_degree; /* of a start, relative to the least gap */
    expansion e = {.degree = degree, .taylor = _arb_vec_init(MAX_TERMS + 2)};
    bool proved = true;
    for (slong k = 0; 2 * k < degree && proved; k++) {
        arb_set_d(e.start, starting_root(degree, k));
        slong start_bits = double_bits;
        for (const slong wanted = prec + 5 * log_degree;; start_bits = e.prec - 8 * log_degree) {
            e.prec = FLINT_MIN(wanted, MAX_TERMS * start_bits);
            e.terms = (e.prec + start_bits - 1) / start_bits + 1;
            expand(&e);
            solve_series(&e, start_bits);
            if (e.prec == wanted)
                break;
            arb_add(e.start, e.start, e.step, e.prec);
            mag_zero(arb_radref(e.start));
        }
        /* Disjoint balls, as many as there are roots, hold one each. */
        proved = enclose_root(roots + k, weights + k, &e) && (k == 0 || arb_lt(roots + k, roots + k - 1)) &&
                 (2 * k + 1 == degree ? arb_contains_zero(roots + k) : arb_is_positive(roots + k)) &&
                 !nsd_stop_requested(stop);
    }
    _arb_vec_clear(e.taylor, MAX_TERMS + 2);
    arb_ptr own[] = {e.start, e.step, e.value, e.slope, e.work};
    for (size_t k = 0; k < sizeof own / sizeof own[0]; k++)
        arb_clear(own[k]);
    return proved;
}

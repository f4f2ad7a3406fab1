/* Legendre's rule from one evaluation for each root: lemma "Legendre roots" in docs/proofs-gauss.md,
   with each size rounded to a power of two. Part of rule_template.h. */
#include "number/pi.h"

#include <math.h>

enum { MAX_TERMS = 40 };

/* Tricomi's approximation, and Newton's method in doubles. */
static double starting_root(slong degree, slong k)
{

    const double n = (double)degree;
    double x = (1 - (n - 1) / (8 * n * n * n)) * cos(NSD_PI_DOUBLE * (4 * (double)k + 3) / (4 * n + 2));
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
    real *start, *step, *value, *slope, *work;
    real *taylor; /* at the start */
} expansion;

/* The differential equation gives each Taylor coefficient from the two before it. */
static void expand(const expansion *e)
{
    real *c = e->taylor;
    const slong n = e->degree;
    for (real *x = e->step; x < c + e->terms; x++)
        real_round(x, e->prec);
    real_legendre(c, c + 1, n, e->start, e->prec);
    real_mul(e->value, e->start, e->start, e->prec);
    real_add_si(e->value, e->value, -1, e->prec);
    for (slong k = 0; k + 2 < e->terms; k++) {
        real_mul_si(e->work, c + k + 1, -2 * (k + 1) * (k + 1), e->prec);
        real_mul(e->work, e->work, e->start, e->prec);
        real_mul_si(c + k + 2, c + k, n * (n + 1) - k * (k + 1), e->prec);
        real_add(e->work, e->work, c + k + 2, e->prec);
        real_div(e->work, e->work, e->value, e->prec);
        real_div_si(c + k + 2, e->work, (k + 1) * (k + 2), e->prec);
    }
}

/* The polynomial and its derivative at start + step. */
static void sum_series(const expansion *e)
{
    real_set_si(e->slope, 0);
    real_set(e->value, e->taylor + e->terms - 1, e->prec);
    for (slong k = e->terms - 2; k >= 0; k--) {
        real_mul(e->slope, e->slope, e->step, e->prec);
        real_add(e->slope, e->slope, e->value, e->prec);
        real_mul(e->value, e->value, e->step, e->prec);
        real_add(e->value, e->value, e->taylor + k, e->prec);
    }
    const slong step = FLINT_MIN(8, FLINT_MAX(real_exponent_above(e->step), -e->prec));
    const slong rest = 2 * bit_count(e->degree) * e->terms + step * (e->terms - 1);
    real_add_error(e->slope, rest);
    real_add_error(e->value, rest + step);
}

/* Leaves an exact step close to the root, and the values there. The start 0 is a root already. */
static void solve_series(const expansion *e, slong start_bits, bool is_root)
{
    real_set_si(e->step, 0);
    real_set(e->value, e->taylor, e->prec);
    real_set(e->slope, e->taylor + 1, e->prec);
    for (slong bits = start_bits; bits < e->prec && !is_root; bits *= 2) {
        real_div(e->work, e->value, e->slope, e->prec);
        real_sub(e->step, e->step, e->work, e->prec);
        if (bits == start_bits && e->terms > 2) {
            /* The second term makes the first step treble the bits. */
            real_mul(e->work, e->work, e->work, e->prec);
            real_mul(e->work, e->work, e->taylor + 2, e->prec);
            real_div(e->work, e->work, e->slope, e->prec);
            real_sub(e->step, e->step, e->work, e->prec);
            bits += bits / 2;
        }
        real_drop_error(e->step);
        sum_series(e);
    }
}

/* The root and its weight on [-1, 1]. */
static bool enclose_root(real *root, real *weight, const expansion *e)
{
    const slong log_degree = bit_count(e->degree);
    const slong radius =
        FLINT_MAX(log_degree + real_exponent_above(e->value) - real_exponent_below(e->slope), -2 * e->prec);
    if (radius >= 0 || real_exponent_above(e->start) > 0)
        return false;
    real_add(root, e->start, e->step, e->prec);
    real_add_error(root, radius);
    real_add_error(e->slope, radius + 4 * log_degree);
    real_mul(e->work, root, root, e->prec);
    real_neg(e->work, e->work);
    real_add_si(e->work, e->work, 1, e->prec);
    const bool inside = real_is_positive(e->work);
    real_mul(e->work, e->work, e->slope, e->prec);
    real_mul(e->work, e->work, e->slope, e->prec);
    real_set_si(weight, 2);
    real_div(weight, weight, e->work, e->prec);
    return inside;
}

/* A very long root is reached in stages, each starting from the last. */
static bool find_root(const request *rule, expansion *e, slong k, slong wanted)
{
    const slong log_degree = bit_count(e->degree);
    const bool middle = 2 * k + 1 == e->degree;
    real_round(e->start, LDBL_MANT_DIG);
    real_set_hardware(e->start, middle ? 0 : starting_root(e->degree, k));
    for (slong start_bits = 50 - 2 * log_degree;; start_bits = e->prec - 8 * log_degree) {
        e->prec = FLINT_MIN(wanted, MAX_TERMS * start_bits);
        e->terms = (e->prec + start_bits - 1) / start_bits + 1;
        expand(e);
        solve_series(e, start_bits, middle);
        if (e->prec == wanted)
            break;
        real_round(e->start, e->prec);
        real_add(e->start, e->start, e->step, e->prec);
        real_drop_error(e->start);
    }
    if (!enclose_root(rule->nodes + k, rule->weights + k, e))
        return false;
    if (k > 0)
        real_sub(e->work, rule->nodes + k - 1, rule->nodes + k, e->prec);
    return middle || (real_is_positive(rule->nodes + k) && (k == 0 || real_is_positive(e->work)));
}

/* Entry k holds a node x >= 0 of the rule on [-1, 1] and its weight. Moves -x and x to [0, 1]. */
static void place_legendre_pair(const request *rule, slong k, slong prec)
{
    const slong mirror = rule->count - 1 - k;
    real_scale(rule->weights + k, rule->weights + k, -1);
    real_set(rule->weights + mirror, rule->weights + k, prec);
    real_neg(rule->nodes + k, rule->nodes + k);
    real_add_si(rule->nodes + k, rule->nodes + k, 1, prec);
    real_scale(rule->nodes + k, rule->nodes + k, -1);
    real_neg(rule->nodes + mirror, rule->nodes + k);
    real_add_si(rule->nodes + mirror, rule->nodes + mirror, 1, prec);
}

static bool legendre_rule(const request *rule)
{
    const slong prec = rule->bits + 2 * bit_count(rule->count) + GUARD_BITS;
    for (slong k = 0; k < rule->count; k++) {
        real_round(rule->nodes + k, prec);
        real_round(rule->weights + k, prec);
    }
    real *v = real_vector(MAX_TERMS + 7, prec);
    expansion e = {rule->count, 0, 0, v, v + 1, v + 2, v + 3, v + 4, v + 5};
    bool found = true;
    for (slong k = 0; 2 * k < rule->count && found; k++)
        found = find_root(rule, &e, k, prec + 5 * bit_count(rule->count)) && !nsd_stop_requested(rule->stop);
    real_vector_free(v, MAX_TERMS + 7);
    for (slong k = 0; 2 * k < rule->count && found; k++)
        place_legendre_pair(rule, k, prec);
    return found;
}

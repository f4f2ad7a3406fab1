/* The recurrence p[k+1] = (x - a[k]) p[k] - b[k] p[k-1] of a weight's monic orthogonal
   polynomials, with b[0] the weight's integral: lemma "recurrence" in docs/proofs-gauss.md.
   Part of rule_template.h. */

typedef struct {
    slong count;
    real *a, *b;
} recurrence;

static recurrence recurrence_new(slong count, slong prec)
{
    real *both = real_vector(2 * count, prec);
    return (recurrence){count, both, both + count};
}

static void recurrence_free(const recurrence *terms)
{
    real_vector_free(terms->a, 2 * terms->count);
}

/* out = beta + n. */
static void offset_beta(fmpq_t out, nsd_ratio beta, slong n)
{
    fmpq_set_si(out, (slong)beta.num, (ulong)beta.den);
    fmpq_add_si(out, out, n);
}

static void laguerre_recurrence(const recurrence *terms, nsd_ratio beta, slong prec)
{
    fmpq_t value;
    fmpq_init(value);
    for (slong k = 0; k < terms->count; k++) {
        offset_beta(value, beta, 2 * k + 1);
        real_set_fmpq(terms->a + k, value, prec);
        offset_beta(value, beta, k);
        fmpq_mul_si(value, value, k);
        real_set_fmpq(terms->b + k, value, prec);
    }
    offset_beta(value, beta, 1);
    real_gamma(terms->b, value, prec);
    fmpq_clear(value);
}

/* out = (beta + n)^2 / ((beta + m) (beta + m + 1)) if `shifted`, and else with n^2 on top. */
static void jacobi_factor(fmpq_t out, nsd_ratio beta, bool shifted, slong n, slong m)
{
    fmpq_t below;
    fmpq_init(below);
    offset_beta(out, shifted ? beta : nsd_whole(0), n);
    fmpq_mul(out, out, out);
    for (slong step = 0; step < 2; step++) {
        offset_beta(below, beta, m + step);
        fmpq_div(out, out, below);
    }
    fmpq_clear(below);
}

/* For x^beta on [0, 1]: a[k] = q[k] + e[k-1] and b[k] = q[k-1] e[k-1]. */
static void jacobi_recurrence(const recurrence *terms, nsd_ratio beta, slong prec)
{
    fmpq_t q, e, value;
    fmpq_init(q);
    fmpq_init(e);
    fmpq_init(value);
    offset_beta(value, beta, 1);
    fmpq_inv(value, value);
    for (slong k = 0; k < terms->count; k++) {
        real_set_fmpq(terms->b + k, value, prec);
        jacobi_factor(q, beta, true, k + 1, 2 * k + 1);
        fmpq_add(value, q, e);
        real_set_fmpq(terms->a + k, value, prec);
        jacobi_factor(e, beta, false, k + 1, 2 * k + 2);
        fmpq_mul(value, q, e);
    }
    fmpq_clear(q);
    fmpq_clear(e);
    fmpq_clear(value);
}

/* The moments Gamma(z) / alpha, with z = (k + beta + 1) / alpha. For alpha = p / q, z grows by q
   as k grows by p, so a short product replaces all but p of the Gamma functions. */
static bool descent_moments(real *moments, const request *rule, slong prec)
{
    enum { LONGEST_PRODUCT = 64 };
    const slong p = (slong)rule->name->alpha.num;
    const slong q = (slong)rule->name->alpha.den;
    fmpq_t inverse, z, factor;
    fmpq_init(inverse);
    fmpq_init(z);
    fmpq_init(factor);
    fmpq_set_si(inverse, q, (ulong)p);
    real *multiplier = real_vector(1, prec);
    bool going = true;
    for (slong k = 0; going && k < 2 * rule->count; k++) {
        offset_beta(z, rule->name->beta, k + 1);
        fmpq_mul(z, z, inverse);
        const bool by_product = k >= p && q <= LONGEST_PRODUCT;
        if (by_product) {
            fmpq_one(factor);
            for (slong step = 0; step < q; step++) {
                fmpq_sub_si(z, z, 1);
                fmpq_mul(factor, factor, z);
            }
        } else {
            real_gamma(moments + k, z, prec);
        }
        real_set_fmpq(multiplier, by_product ? factor : inverse, prec);
        real_mul(moments + k, moments + (by_product ? k - p : k), multiplier, prec);
        going = real_is_finite(moments + k) && (by_product || !nsd_stop_requested(rule->stop));
    }
    real_vector_free(multiplier, 1);
    fmpq_clear(inverse);
    fmpq_clear(z);
    fmpq_clear(factor);
    return going;
}

/* Chebyshev's algorithm. Row k holds the integrals of p[k] x^l; `row` comes in as the moments. */
static bool recurrence_of_moments(const recurrence *terms, real *row, const nsd_stop *stop, slong prec)
{
    enum { MINUS_A, ENTRY, RATIO, LAST_RATIO, SCRATCH, VARIABLES };
    const slong length = 2 * terms->count;
    real *const storage = real_vector(length + VARIABLES, prec);
    real *const v = storage + length;
    real *older = storage;
    real_set(terms->b, row, prec);
    slong k = 0;
    for (; k < terms->count && !nsd_stop_requested(stop); k++) {
        if (k > 0)
            real_div(terms->b + k, row + k, older + k - 1, prec);
        real_div(v + RATIO, row + k + 1, row + k, prec);
        real_sub(terms->a + k, v + RATIO, v + LAST_RATIO, prec);
        real_swap(v + RATIO, v + LAST_RATIO);
        real_neg(v + MINUS_A, terms->a + k);
        for (slong l = k + 1; l < length - k - 1; l++) {
            real_cross(v + ENTRY, row + l + 1, v + MINUS_A, row + l, terms->b + k, older + l, v + SCRATCH,
                       true, prec);
            real_swap(older + l, v + ENTRY);
        }
        real *const newer = older;
        older = row;
        row = newer;
    }
    real_vector_free(storage, length + VARIABLES);
    return k == terms->count;
}

static bool descent_recurrence_at(const recurrence *terms, const request *rule, slong prec)
{
    for (slong k = 0; k < 2 * terms->count; k++)
        real_round(terms->a + k, prec);
    real *moments = real_vector(2 * terms->count, prec);
    const bool done =
        descent_moments(moments, rule, prec) && recurrence_of_moments(terms, moments, rule->stop, prec);
    real_vector_free(moments, 2 * terms->count);
    return done;
}

/* Balls show their own loss. Without them, a second run at a lower precision shows it. */
static bool recurrence_is_accurate(const recurrence *terms, const request *rule, slong bits, slong prec)
{
    bool accurate = true;
    for (slong k = 0; k < 2 * terms->count; k++)
        accurate = accurate && real_is_accurate(terms->a + k, bits);
    if (REAL_ENCLOSES || !accurate)
        return accurate;

    /* The loss hardly depends on the precision, so that run only needs to keep a few bits. */
    const slong kept = 32;
    const slong rough_prec = prec - bits + kept;
    const recurrence rough = recurrence_new(terms->count, rough_prec);
    accurate = descent_recurrence_at(&rough, rule, rough_prec);
    for (slong k = 0; accurate && k < 2 * terms->count; k++) {
        real_sub(rough.a + k, rough.a + k, terms->a + k, rough_prec);
        accurate = real_exponent_above(rough.a + k) <= real_exponent_below(terms->a + k) - kept;
    }
    recurrence_free(&rough);
    return accurate;
}

static bool descent_recurrence(const recurrence *terms, const request *rule, slong bits)
{
    /* Measured. The radii grow much faster than the true errors. */
    const slong loss_per_point = REAL_ENCLOSES ? 2 * bit_count(terms->count) + 1 : 6;
    for (slong guard = loss_per_point * terms->count + GUARD_BITS; guard <= MOST_GUARD_BITS; guard *= 2) {
        if (!descent_recurrence_at(terms, rule, bits + guard))
            return false;
        if (recurrence_is_accurate(terms, rule, bits, bits + guard)) {
            for (slong k = 0; k < 2 * terms->count; k++)
                real_round(terms->a + k, bits);
            return true;
        }
    }
    return false;
}

static bool find_recurrence(const recurrence *terms, const request *rule, slong prec)
{
    if (rule->name->family == NSD_RULE_PANEL)
        jacobi_recurrence(terms, rule->name->beta, prec);
    else if (nsd_ratio_is(rule->name->alpha, 1))
        laguerre_recurrence(terms, rule->name->beta, prec);
    else
        return descent_recurrence(terms, rule, prec);
    return real_is_finite(terms->b);
}

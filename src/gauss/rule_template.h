/* Every family of rules, written once over the type `real`. The file that includes this one
   defines that type and its `real_` operations. */
#include <float.h>

#include "gauss/start.h"

enum { GUARD_BITS = 16, MOST_GUARD_BITS = 1 << 16, STORED_GUARD_BITS = 8 };

typedef struct {
    real *nodes, *weights;
    const nsd_rule_name *name;
    slong count, bits;
    const nsd_stop *stop;
} request;

/* n < 2^result. */
static slong bit_count(slong n)
{
    return (slong)FLINT_BIT_COUNT((ulong)n);
}

#include "gauss/recurrence_template.h"
#include "gauss/nodes_template.h"
#include "gauss/legendre_template.h"

static bool trapezoid_rule(const request *rule)
{
    const slong prec = rule->bits + GUARD_BITS;
    for (slong k = 0; k < rule->count; k++) {
        real_set_si(rule->nodes + k, k);
        real_div_si(rule->nodes + k, rule->nodes + k, rule->count, prec);
        real_set_si(rule->weights + k, 1);
        real_div_si(rule->weights + k, rule->weights + k, rule->count, prec);
    }
    return true;
}

/* Lemma "Clenshaw-Curtis" in docs/proofs-gauss.md, whose terms are all positive. */
static void clenshaw_curtis_weight(const request *rule, slong k, real *term, slong prec)
{
    const slong n = rule->count - 1;
    real *weight = rule->weights + k;
    real_set_si(weight, n % 2 == 0 ? n : 1);
    real_div_si(weight, weight, n % 2 == 0 ? n * n - 1 : n, prec);
    for (slong j = 1; 2 * j <= n; j++) {
        const slong turn = 2 * j * k % (2 * n);
        real_div_si(term, rule->nodes + FLINT_MIN(turn, 2 * n - turn), 4 * j * j - 1, prec);
        real_scale(term, term, 2 * j == n ? 1 : 2);
        real_add(weight, weight, term, prec);
    }
    real_div_si(weight, weight, k == 0 ? 2 * n : n, prec);
    real_set(rule->weights + n - k, weight, prec);
}

static bool clenshaw_curtis_rule(const request *rule)
{
    if (rule->count == 1)
        return legendre_rule(rule);
    const slong n = rule->count - 1;
    const slong prec = rule->bits + bit_count(n) + GUARD_BITS;
    fmpq_t angle;
    fmpq_init(angle);
    slong k = 0;
    for (; k <= n && !nsd_stop_requested(rule->stop); k++) {
        fmpq_set_si(angle, k, 2 * (ulong)n);
        real_sin_pi(rule->nodes + k, angle, prec);
        real_mul(rule->nodes + k, rule->nodes + k, rule->nodes + k, prec);
    }
    fmpq_clear(angle);
    if (k <= n)
        return false;

    real *term = real_vector(1, prec);
    for (k = 0; 2 * k <= n && !nsd_stop_requested(rule->stop); k++)
        clenshaw_curtis_weight(rule, k, term, prec);
    real_vector_free(term, 1);
    return 2 * k > n;
}

static bool build_family(const request *rule)
{
    switch (rule->name->family) {
    case NSD_RULE_PANEL:
        return nsd_ratio_is(rule->name->beta, 0) ? legendre_rule(rule) : gauss_rule(rule);
    case NSD_RULE_DESCENT:
        return gauss_rule(rule);
    case NSD_RULE_CLENSHAW_CURTIS:
        return clenshaw_curtis_rule(rule);
    case NSD_RULE_TRAPEZOID:
        return trapezoid_rule(rule);
    }
    return false;
}

static bool build_rule(real *nodes, real *weights, const nsd_rule_name *name, slong bits,
                       const nsd_stop *stop)
{
    const request rule = {nodes, weights, name, name->points, bits, stop};
    for (slong k = 0; k < rule.count; k++) {
        real_round(nodes + k, bits + bit_count(rule.count) + GUARD_BITS);
        real_round(weights + k, bits + bit_count(rule.count) + GUARD_BITS);
    }
    bool built = build_family(&rule);
    for (slong k = 0; built && k < rule.count; k++) {
        real_round(nodes + k, bits + STORED_GUARD_BITS);
        real_round(weights + k, bits + STORED_GUARD_BITS);
        built = real_is_accurate(nodes + k, bits) && real_is_accurate(weights + k, bits);
    }
    return built;
}

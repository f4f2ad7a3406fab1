/* The rules against their moments, published values, and each other. */
#include "gauss/rule.h"

#include <math.h>

#include "tap.h"

enum { BITS = 192, PREC = 2 * BITS };

typedef struct {
    const char *label;
    nsd_rule_name name;
} rule_case;

static const rule_case cases[] = {
    {"Legendre, 1 point", {NSD_RULE_PANEL, 1, {1, 1}, {0, 1}}},
    {"Legendre, 2 points", {NSD_RULE_PANEL, 2, {1, 1}, {0, 1}}},
    {"Legendre, 33 points", {NSD_RULE_PANEL, 33, {1, 1}, {0, 1}}},
    {"Legendre, 200 points", {NSD_RULE_PANEL, 200, {1, 1}, {0, 1}}},
    {"x^(-1/2) on [0,1]", {NSD_RULE_PANEL, 40, {1, 1}, {-1, 2}}},
    {"x^(7/3) on [0,1]", {NSD_RULE_PANEL, 17, {1, 1}, {7, 3}}},
    {"x^1000000 on [0,1]", {NSD_RULE_PANEL, 12, {1, 1}, {1000000, 1}}},
    {"Laguerre, 1 point", {NSD_RULE_DESCENT, 1, {1, 1}, {0, 1}}},
    {"Laguerre, 250 points", {NSD_RULE_DESCENT, 250, {1, 1}, {0, 1}}},
    {"x^(-2/3) exp(-x)", {NSD_RULE_DESCENT, 21, {1, 1}, {-2, 3}}},
    {"x^2 exp(-x), with a node at a whole number", {NSD_RULE_DESCENT, 2, {1, 1}, {2, 1}}},
    {"exp(-x^2), 1 point", {NSD_RULE_DESCENT, 1, {2, 1}, {0, 1}}},
    {"exp(-x^2), 200 points", {NSD_RULE_DESCENT, 200, {2, 1}, {0, 1}}},
    {"x exp(-x^3)", {NSD_RULE_DESCENT, 30, {3, 1}, {1, 1}}},
    {"x^(1/4) exp(-x^(3/2))", {NSD_RULE_DESCENT, 25, {3, 2}, {1, 4}}},
    {"exp(-x^(1/10))", {NSD_RULE_DESCENT, 40, {1, 10}, {0, 1}}},
    {"exp(-x^1.23457)", {NSD_RULE_DESCENT, 15, {123457, 100000}, {0, 1}}},
    {"exp(-x^1000000)", {NSD_RULE_DESCENT, 15, {1000000, 1}, {0, 1}}},
    {"x^100 exp(-x^2)", {NSD_RULE_DESCENT, 20, {2, 1}, {100, 1}}},
    {"x^-0.999999 exp(-x^2)", {NSD_RULE_DESCENT, 20, {2, 1}, {-999999, 1000000}}},
    {"Clenshaw-Curtis, 1 point", {NSD_RULE_CLENSHAW_CURTIS, 1, {1, 1}, {0, 1}}},
    {"Clenshaw-Curtis, 2 points", {NSD_RULE_CLENSHAW_CURTIS, 2, {1, 1}, {0, 1}}},
    {"Clenshaw-Curtis, 9 points", {NSD_RULE_CLENSHAW_CURTIS, 9, {1, 1}, {0, 1}}},
    {"Clenshaw-Curtis, 50 points", {NSD_RULE_CLENSHAW_CURTIS, 50, {1, 1}, {0, 1}}},
    {"trapezoid, 7 points", {NSD_RULE_TRAPEZOID, 7, {1, 1}, {0, 1}}},
};

static void exact_moment(arb_t moment, const nsd_rule_name *name, slong k)
{
    nsd_ratio_ball(moment, name->beta, PREC);
    arb_add_si(moment, moment, k + 1, PREC);
    if (name->family != NSD_RULE_DESCENT) {
        arb_inv(moment, moment, PREC);
        return;
    }
    arb_t alpha;
    arb_init(alpha);
    nsd_ratio_ball(alpha, name->alpha, PREC);
    arb_div(moment, moment, alpha, PREC);
    arb_gamma(moment, moment, PREC);
    arb_div(moment, moment, alpha, PREC);
    arb_clear(alpha);
}

static bool has_its_moments(const nsd_rule *rule, const nsd_rule_name *name)
{
    const slong n = rule->points;
    slong exact = name->family == NSD_RULE_CLENSHAW_CURTIS ? n : 2 * n;
    if (name->family == NSD_RULE_TRAPEZOID)
        exact = 1;
    arb_ptr terms = _arb_vec_init(n + 2);
    arb_ptr sum = terms + n;
    arb_ptr moment = terms + n + 1;
    _arb_vec_set(terms, rule->ball_weights, n);
    bool right = true;
    for (slong k = 0; right && k < exact; k++) {
        arb_zero(sum);
        for (slong j = 0; j < n; j++) {
            arb_add(sum, sum, terms + j, PREC);
            arb_mul(terms + j, terms + j, rule->ball_nodes + j, PREC);
        }
        exact_moment(moment, name, k);
        right = arb_overlaps(sum, moment) && arb_rel_accuracy_bits(sum) >= BITS - 12;
    }
    _arb_vec_clear(terms, n + 2);
    return right;
}

static bool is_narrow_and_ascending(const nsd_rule *rule)
{
    bool right = true;
    for (slong k = 0; k < rule->points; k++)
        right = right && arb_rel_accuracy_bits(rule->ball_nodes + k) >= BITS &&
                arb_rel_accuracy_bits(rule->ball_weights + k) >= BITS &&
                (k == 0 || arb_lt(rule->ball_nodes + k - 1, rule->ball_nodes + k));
    return right;
}

static bool mp_agrees(mpfr_srcptr value, const arb_t fine)
{
    arb_t ball;
    arb_init(ball);
    arf_set_mpfr(arb_midref(ball), value);
    arf_get_mag(arb_radref(ball), arb_midref(ball));
    mag_mul_2exp_si(arb_radref(ball), arb_radref(ball), -BITS);
    const bool agrees = arb_contains(ball, fine);
    arb_clear(ball);
    return agrees;
}

static void test_case(const rule_case *test)
{
    const nsd_rule *ball = nsd_rule_acquire(&test->name, NSD_CERTIFIED, BITS, NULL);
    const nsd_rule *fine = nsd_rule_acquire(&test->name, NSD_CERTIFIED, PREC, NULL);
    const nsd_rule *mp = nsd_rule_acquire(&test->name, NSD_MP, BITS, NULL);
    const nsd_rule *rounded = nsd_rule_acquire(&test->name, NSD_DOUBLE, 0, NULL);
    bool nested = ball != NULL && fine != NULL;
    bool close = mp != NULL && fine != NULL;
    bool nearest = rounded != NULL && fine != NULL;
    for (slong k = 0; k < test->name.points; k++) {
        nested = nested && arb_contains_arf(ball->ball_nodes + k, arb_midref(fine->ball_nodes + k)) &&
                 arb_contains_arf(ball->ball_weights + k, arb_midref(fine->ball_weights + k));
        close = close && mp_agrees(mp->mp_nodes + k, fine->ball_nodes + k) &&
                mp_agrees(mp->mp_weights + k, fine->ball_weights + k);
        nearest = nearest &&
                  rounded->double_nodes[k] == arf_get_d(arb_midref(fine->ball_nodes + k), ARF_RND_NEAR) &&
                  rounded->double_weights[k] == arf_get_d(arb_midref(fine->ball_weights + k), ARF_RND_NEAR);
    }
    tap_ok(ball != NULL && has_its_moments(ball, &test->name), "%s: the sums enclose the moments",
           test->label);
    tap_ok(nested && is_narrow_and_ascending(ball), "%s: the balls are narrow, ascend, and hold a finer rule",
           test->label);
    tap_ok(close, "%s: MPFR has all its bits right", test->label);
    tap_ok(nearest, "%s: the doubles are the nearest", test->label);
    nsd_rule_release(ball);
    nsd_rule_release(fine);
    nsd_rule_release(mp);
    nsd_rule_release(rounded);
}

static void test_known_value(const char *fact, nsd_rule_name name, slong k, double node, double weight)
{
    const nsd_rule *rule = nsd_rule_acquire(&name, NSD_DOUBLE, 0, NULL);
    tap_ok(rule != NULL && fabs(rule->double_nodes[k] / node - 1) < 1e-15 &&
               fabs(rule->double_weights[k] / weight - 1) < 1e-15,
           "%s", fact);
    nsd_rule_release(rule);
}

int main(void)
{
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
        test_case(&cases[k]);

    const double root_pi = sqrt(acos(-1));
    test_known_value("Laguerre's second node of two is 2 + sqrt(2)",
                     (nsd_rule_name){NSD_RULE_DESCENT, 2, {1, 1}, {0, 1}}, 1, 2 + sqrt(2),
                     1 / (4 + 2 * sqrt(2)));
    test_known_value("Legendre's last node of three is (1 + sqrt(3/5)) / 2",
                     (nsd_rule_name){NSD_RULE_PANEL, 3, {1, 1}, {0, 1}}, 2, (1 + sqrt(0.6)) / 2, 5.0 / 18);
    test_known_value("the one node for exp(-x^2) is 1 / sqrt(pi)",
                     (nsd_rule_name){NSD_RULE_DESCENT, 1, {2, 1}, {0, 1}}, 0, 1 / root_pi, root_pi / 2);
    test_known_value("Clenshaw-Curtis with three points is Simpson's rule",
                     (nsd_rule_name){NSD_RULE_CLENSHAW_CURTIS, 3, {1, 1}, {0, 1}}, 1, 0.5, 2.0 / 3);
    test_known_value("the trapezoid rule leaves out the end of the period",
                     (nsd_rule_name){NSD_RULE_TRAPEZOID, 5, {1, 1}, {0, 1}}, 4, 0.8, 0.2);
    return tap_done();
}

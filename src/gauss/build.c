/* The storage of a rule in each mode. */
#include "gauss/build.h"

#include <math.h>
#include <stdlib.h>

enum { DOUBLE_FIRST_BITS = 72, DOUBLE_LAST_BITS = 512 };

static bool build_balls(nsd_rule *rule, const nsd_rule_name *name, slong bits, const nsd_stop *stop)
{
    rule->ball_nodes = _arb_vec_init(2 * rule->points);
    rule->ball_weights = rule->ball_nodes + rule->points;
    return nsd_rule_build_ball(rule->ball_nodes, rule->ball_weights, name, bits, stop);
}

static bool build_mp(nsd_rule *rule, const nsd_rule_name *name, slong bits, const nsd_stop *stop)
{
    rule->mp_nodes = malloc(2 * (size_t)rule->points * sizeof *rule->mp_nodes);
    if (rule->mp_nodes == NULL)
        return false;
    rule->mp_weights = rule->mp_nodes + rule->points;
    for (slong k = 0; k < 2 * rule->points; k++)
        mpfr_init2(rule->mp_nodes + k, bits);
    return nsd_rule_build_mp(rule->mp_nodes, rule->mp_weights, name, bits, stop);
}

/* True if every number in the ball has the same nearest double. */
static bool round_to_double(double *out, const arb_t ball, slong prec)
{
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, prec);
    *out = arf_get_d(end, ARF_RND_NEAR);
    arb_get_ubound_arf(end, ball, prec);
    const bool decided = *out == arf_get_d(end, ARF_RND_NEAR);
    arf_clear(end);
    return decided;
}

static bool build_doubles(nsd_rule *rule, const nsd_rule_name *name, const nsd_stop *stop)
{
    const slong length = 2 * rule->points;
    rule->double_nodes = calloc((size_t)length + NSD_RULE_PADDING, sizeof *rule->double_nodes);
    if (rule->double_nodes == NULL)
        return false;
    rule->double_weights = rule->double_nodes + rule->points;

    arb_ptr balls = _arb_vec_init(length);
    bool usable = true;
    bool decided = false;
    for (slong bits = DOUBLE_FIRST_BITS; usable && !decided && bits <= DOUBLE_LAST_BITS; bits *= 2) {
        usable = nsd_rule_build_ball(balls, balls + rule->points, name, bits, stop);
        decided = true;
        for (slong k = 0; usable && k < length; k++) {
            decided = round_to_double(rule->double_nodes + k, balls + k, 2 * bits) && decided;
            usable = isfinite(rule->double_nodes[k]);
        }
    }
    _arb_vec_clear(balls, length);

    /* What is still undecided lies on a tie, to hundreds of bits: either neighbour will do. */
    return usable;
}

bool nsd_rule_build(nsd_rule *rule, const nsd_rule_name *name, nsd_mode mode, slong bits,
                    const nsd_stop *stop)
{
    *rule = (nsd_rule){.points = name->points};
    bool built = false;
    if (mode == NSD_CERTIFIED)
        built = build_balls(rule, name, bits, stop);
    else if (mode == NSD_MP)
        built = build_mp(rule, name, bits, stop);
    else
        built = build_doubles(rule, name, stop);
    if (!built)
        nsd_rule_clear(rule);
    return built;
}

void nsd_rule_clear(nsd_rule *rule)
{
    if (rule->ball_nodes != NULL)
        _arb_vec_clear(rule->ball_nodes, 2 * rule->points);
    for (slong k = 0; rule->mp_nodes != NULL && k < 2 * rule->points; k++)
        mpfr_clear(rule->mp_nodes + k);
    free(rule->mp_nodes);
    free(rule->double_nodes);
    *rule = (nsd_rule){0};
}

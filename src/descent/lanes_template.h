/* The nested sum in doubles, for the instruction set that the including file chose. */
#include "descent/sum.h"
#include "descent/unproven.h"
#include "number/lanes.h"

/* Lanes beyond the last node repeat it, with no weight. */
static void spread_rule(num *node, num *weight, const nsd_rule *rule, slong j, slong spread)
{
    const masks used = LESS(((reals){0, 1, 2, 3, 4, 5, 6, 7}), SPREAD((double)spread));
    reals nodes;
    reals weights;
    memcpy(&nodes, rule->double_nodes + j, sizeof nodes);
    memcpy(&weights, rule->double_weights + j, sizeof weights);
    *node = REAL(CHOOSE(used, nodes, SPREAD(rule->double_nodes[j + spread - 1])));
    *weight = REAL(CHOOSE(used, weights, SPREAD(0)));
}

static inline void num_from_rule(num *node, num *weight, const nsd_rule *rule, slong j, slong spread)
{
    if (spread > 0) {
        spread_rule(node, weight, rule, j, spread);
        return;
    }
    *node = REAL(SPREAD(rule->double_nodes[j]));
    *weight = REAL(SPREAD(rule->double_weights[j]));
}

static void num_unit_phase(num *z, const nsd_constant *omega, const nsd_constant *phase, slong prec)
{
    (void)prec;
    double value[2];
    nsd_unit_phase(value, omega, phase);
    *z = (num){SPREAD(value[0]), SPREAD(value[1])};
}

static inline double num_log2_ratio(const num *a, const num *b)
{
    const reals ratio = (ABSOLUTE(a->re) + ABSOLUTE(a->im)) / (ABSOLUTE(b->re) + ABSOLUTE(b->im));
    return log2(largest(&ratio));
}

static inline void num_add_size(num *size, const num *a)
{
    size->re += ABSOLUTE(a->re) + ABSOLUTE(a->im);
}

static void num_export(acb_t out, const num *a, int lane)
{
    acb_set_d_d(out, a->re[lane], a->im[lane]);
}

static inline double sum_of_lanes(const reals *x)
{
    return (((*x)[0] + (*x)[4]) + ((*x)[2] + (*x)[6])) + (((*x)[1] + (*x)[5]) + ((*x)[3] + (*x)[7]));
}

static void num_export_sum(acb_t out, const num *a)
{
    acb_set_d_d(out, sum_of_lanes(&a->re), sum_of_lanes(&a->im));
}

static void num_call(num *z, const num *const *arguments, int dimension, const nsd_caller *caller, slong prec)
{
    (void)prec;
    for (int lane = 0; lane < NUM_LANES; lane++) {
        double point[2 * NSD_VARIABLES];
        double value[2] = {0};
        for (size_t k = 0; k <= (size_t)dimension; k++) {
            point[2 * k] = arguments[k]->re[lane];
            point[2 * k + 1] = arguments[k]->im[lane];
        }
        const bool defined = caller->in_double(value, point, point + 2 * (size_t)dimension, dimension,
                                               caller->double_data) == 0;
        z->re[lane] = defined ? value[0] : NAN;
        z->im[lane] = value[1];
    }
}

#include "descent/sum_template.h"

nsd_plain_sum NSD_PLAIN_SUMMER(const nsd_task *task)
{
    num total;
    num size;
    if (!sum_cell(&total, &size, task))
        return (nsd_plain_sum){NAN, NAN, NAN};
    return (nsd_plain_sum){sum_of_lanes(&total.re), sum_of_lanes(&total.im), sum_of_lanes(&size.re)};
}

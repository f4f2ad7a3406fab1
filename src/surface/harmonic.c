#include "surface/harmonic.h"

#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/leading.h"
#include "expr/walk.h"

#include <stdlib.h>

/* While it is rewritten, this variable stands for sin(u). */
enum { SINE = NSD_MAX_DIMENSION - 1, HIGHEST_MULTIPLE = 24 };

static const unsigned ANGLES = 3U << NSD_U;

/* The cosine and the sine of an angle, each times the same positive scale. */
typedef struct {
    nsd_expr cosine, sine, scale;
} turn;

static turn turn_of(nsd_graph *graph, int angle)
{
    nsd_expr sine = nsd_variable(graph, SINE);
    return angle == NSD_U
               ? (turn){nsd_variable(graph, NSD_NORMAL + 2), sine, nsd_integer(graph, 1)}
               : (turn){nsd_variable(graph, NSD_NORMAL), nsd_variable(graph, NSD_NORMAL + 1), sine};
}

static turn sum_of_turns(turn a, turn b)
{
    return (turn){nsd_expand(nsd_sub(nsd_mul(a.cosine, b.cosine), nsd_mul(a.sine, b.sine))),
                  nsd_expand(nsd_add(nsd_mul(a.sine, b.cosine), nsd_mul(a.cosine, b.sine))),
                  nsd_mul(a.scale, b.scale)};
}

/* Takes whole multiples of `unit` times the angles out of the argument, and returns their turn. */
static turn take_turns(nsd_expr *argument, nsd_expr unit)
{
    nsd_graph *graph = unit->graph;
    turn all = {nsd_integer(graph, 1), nsd_integer(graph, 0), nsd_integer(graph, 1)};
    for (int angle = NSD_U; angle < NSD_U + 2; angle++) {
        nsd_expr rest = *argument;
        nsd_ratio times;
        if (!nsd_get_ratio(&times, nsd_div(nsd_take_terms(&rest, nsd_variable(graph, angle)), unit)) ||
            times.den != 1 || llabs(times.num) > HIGHEST_MULTIPLE)
            continue;
        *argument = rest;
        turn step = turn_of(graph, angle);
        step.sine = times.num < 0 ? nsd_neg(step.sine) : step.sine;
        for (long long k = 0; k < llabs(times.num); k++)
            all = sum_of_turns(all, step);
    }
    return all;
}

static nsd_expr normal_rule(nsd_rewriter *self, nsd_expr e)
{
    if ((e->variables & ANGLES) == 0)
        return e;
    if (e->operation != NSD_SIN && e->operation != NSD_COS && e->operation != NSD_EXP)
        return nsd_rewrite_operands(self, e);
    nsd_expr i = nsd_imaginary_unit(e->graph);
    nsd_expr rest = nsd_argument(e);
    const turn t = take_turns(&rest, e->operation == NSD_EXP ? i : nsd_integer(e->graph, 1));
    rest = nsd_rewrite(self, rest);
    nsd_expr value = e->operation == NSD_EXP ? nsd_mul(nsd_exp(rest), nsd_add(t.cosine, nsd_mul(i, t.sine)))
                     : e->operation == NSD_COS
                         ? nsd_sub(nsd_mul(t.cosine, nsd_cos(rest)), nsd_mul(t.sine, nsd_sin(rest)))
                         : nsd_add(nsd_mul(t.sine, nsd_cos(rest)), nsd_mul(t.cosine, nsd_sin(rest)));
    return nsd_div(value, t.scale);
}

/* Any other power of the sine stays, and shows that the function has a kink or a jump at the poles. */
static nsd_expr square_rule(nsd_rewriter *self, nsd_expr e)
{
    if (!nsd_depends_on(e, SINE))
        return e;
    const nsd_ratio power = nsd_explicit_power(e, SINE);
    if (power.num <= 0 || power.den != 1 || power.num % 2 != 0)
        return nsd_rewrite_operands(self, e);
    const turn around = turn_of(e->graph, NSD_U + 1);
    nsd_expr square = nsd_add(nsd_mul(around.cosine, around.cosine), nsd_mul(around.sine, around.sine));
    return nsd_mul(nsd_power(square, nsd_whole(power.num / 2)),
                   nsd_rewrite(self, nsd_div(e, nsd_power(around.scale, power))));
}

nsd_expr nsd_without_angles(nsd_expr e)
{
    if ((e->variables & ANGLES) == 0)
        return e;
    nsd_expr plain = nsd_with_leading_factor(nsd_rewrite_with(normal_rule, NULL, e), SINE);
    plain = nsd_rewrite_with(square_rule, NULL, plain);
    return nsd_is_undefined(plain) || (plain->variables & (ANGLES | 1U << SINE)) != 0 ? e : plain;
}

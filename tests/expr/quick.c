/* Quick values, against Arb's own functions. */
#include "expr/quick.h"

#include "expr/draw.h"
#include "tap.h"

enum { POOLS = 300 };

/* The error is an estimate, so it gets a little slack. */
static bool is_close(const nsd_quick *quick, const acb_t exact)
{
    acb_t difference;
    acb_t part;
    acb_init(difference);
    acb_init(part);
    acb_set_d_d(part, quick->re.high, quick->im);
    acb_sub(difference, exact, part, DRAW_BITS);
    acb_set_d(part, quick->re.low);
    acb_sub(difference, difference, part, DRAW_BITS);
    mag_t distance;
    mag_init(distance);
    acb_get_mag_lower(distance, difference);
    const bool close = mag_get_d(distance) <= 2 * quick->error;
    mag_clear(distance);
    acb_clear(difference);
    acb_clear(part);
    return close;
}

static void test_random_expressions(void)
{
    int compared = 0;
    int sharp = 0;
    int wrong = 0;
    for (int round = 0; round < POOLS; round++) {
        pool p;
        pool_draw(&p);
        nsd_set_mark(p.graph, 1, pair_of(p.y));
        for (int place = HERE; place <= AT_ZERO; place++) {
            nsd_set_mark(p.graph, 0, pair_of(place == HERE ? p.x : 0));
            for (int k = 0; k < POOL_SIZE; k++) {
                const nsd_quick *quick = nsd_quick_value(p.items[k].expr);
                if (!isfinite(quick->error) || !acb_is_finite(p.items[k].values + place))
                    continue;
                compared++;
                sharp += quick->error <= 1e-27 * fabs(quick->re.high);
                wrong += !is_close(quick, p.items[k].values + place);
            }
        }
        pool_clear(&p);
    }
    tap_ok(wrong == 0 && compared > POOLS * POOL_SIZE,
           "random expressions are within their errors, as a mark moves");
    tap_ok(sharp > compared / 2, "most of them have 27 digits");
}

static void bind_decimal(nsd_graph *graph, long long digits, slong exponent)
{
    nsd_value value = {0};
    nsd_value_set_decimal(&value, digits, exponent);
    nsd_bind(graph, 1, &value);
}

static void test_inputs(void)
{
    nsd_graph *graph = nsd_graph_new();
    nsd_expr a = nsd_input(graph, 1);
    nsd_expr gap = nsd_sub(nsd_mul(a, a), nsd_fraction(graph, (nsd_ratio){1, 100}));
    nsd_expr root = nsd_power(nsd_add(gap, nsd_variable(graph, 0)), (nsd_ratio){1, 2});
    bind_decimal(graph, 100000000000000001, -18);
    tap_ok(fabs(nsd_quick_value(gap)->re.high - 2e-19) < 1e-31 && nsd_quick_sign(nsd_quick_value(gap)) == 1,
           "a difference that doubles would lose keeps its digits");
    bind_decimal(graph, 1, -1);
    tap_ok(nsd_quick_sign(nsd_quick_value(gap)) == 0, "a new value is seen, and a zero has no sign");
    bind_decimal(graph, 5, -2);
    tap_ok(!isfinite(nsd_quick_value(root)->error), "a root on its cut has no value");
    bind_decimal(graph, 1, -100);
    tap_ok(!isfinite(nsd_quick_value(nsd_power(a, nsd_whole(4)))->error),
           "an underflow does not pass for zero");
    nsd_graph_free(graph);
}

int main(void)
{
    test_random_expressions();
    test_inputs();
    return tap_done();
}

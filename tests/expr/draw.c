#include "expr/draw.h"

enum { LEAVES = 8 };

static const struct {
    nsd_expr (*symbolic)(nsd_expr a, nsd_expr b);
    void (*numeric)(acb_t z, const acb_t a, const acb_t b, slong prec);
} binary[] = {{nsd_add, acb_add}, {nsd_add, acb_add}, {nsd_sub, acb_sub}, {nsd_mul, acb_mul},
              {nsd_mul, acb_mul}, {nsd_mul, acb_mul}, {nsd_div, acb_div}, {nsd_pow, acb_pow}};

static nsd_ratio draw_ratio(void)
{
    static const nsd_ratio ratios[] = {{1, 2}, {-1, 2}, {1, 3},  {3, 2}, {-2, 3}, {2, 1},
                                       {3, 1}, {-1, 1}, {-2, 1}, {1, 4}, {1, 6},  {1, 1}};
    return ratios[random_below(sizeof ratios / sizeof ratios[0])];
}

static void draw_leaf(drawn *out, const pool *p, int k)
{
    const nsd_ratio ratio = draw_ratio();
    out->expr = k < 2    ? nsd_variable(p->graph, k)
                : k == 2 ? nsd_imaginary_unit(p->graph)
                : k == 3 ? nsd_scale(nsd_pi(p->graph), ratio)
                : k < 6  ? nsd_fraction(p->graph, ratio)
                         : nsd_variable(p->graph, 0);
    for (int place = 0; place < PLACES; place++) {
        acb_ptr value = out->values + place;
        if (k == 1) {
            acb_set_d(value, p->y);
        } else if (k == 2) {
            acb_onei(value);
        } else if (k == 0 || k >= 6) {
            const double step = place == AHEAD ? 1 : place == BEHIND ? -1 : 0;
            acb_set_d(value, place == AT_ZERO ? 0 : p->x + ldexp(step, -STEP_BITS));
        } else {
            acb_one(value);
            if (k == 3)
                acb_const_pi(value, DRAW_BITS);
            acb_mul_si(value, value, (slong)ratio.num, DRAW_BITS);
            acb_div_si(value, value, (slong)ratio.den, DRAW_BITS);
        }
    }
}

static void draw_power(drawn *out, const drawn *a)
{
    const nsd_ratio power = draw_ratio();
    out->expr = nsd_power(a->expr, power);
    for (int place = 0; place < PLACES; place++) {
        acb_root_ui(out->values + place, a->values + place, (ulong)power.den, DRAW_BITS);
        acb_pow_si(out->values + place, out->values + place, (slong)power.num, DRAW_BITS);
    }
}

/* The algebra has most rules for exp and log, so they come more often. */
static const nsd_function *draw_function(bool tail)
{
    if (!tail && random_below(6) == 0)
        return &nsd_functions[nsd_function_for(random_below(2) == 0 ? NSD_EXP : NSD_LOG)];
    for (;;) {
        const nsd_function *f = &nsd_functions[random_below(nsd_function_count())];
        if (tail ? f->series != NULL : f->name != NULL && f->make != NULL && (f->traits & NSD_OF_REALS) == 0)
            return f;
    }
}

static void draw_step(drawn *out, const drawn *a, const drawn *b)
{
    const int kind = random_below(40);
    if (kind >= 32) {
        draw_power(out, a);
        return;
    }
    const nsd_function *f = kind < 14 ? draw_function(kind == 13) : NULL;
    const int j = random_below(sizeof binary / sizeof binary[0]);
    const int order = kind == 13 ? 2 - f->series(0).first + j % 2 * 2 : 0;
    out->expr = f != NULL ? nsd_apply(f, order, a->expr) : binary[j].symbolic(a->expr, b->expr);
    for (int place = 0; place < PLACES; place++) {
        acb_ptr value = out->values + place;
        if (f != NULL)
            reference_value(value, f, order, a->values + place, DRAW_BITS);
        else
            binary[j].numeric(value, a->values + place, b->values + place, DRAW_BITS);
        if (!acb_is_finite(a->values + place))
            acb_indeterminate(value);
    }
}

void pool_draw(pool *p)
{
    *p = (pool){.graph = nsd_graph_new()}; /* zeros are initialised balls */
    p->x = (2 * random_below(192) - 127) / 128.0;
    p->y = (2 * random_below(192) - 127) / 128.0;
    for (int k = 0; k < LEAVES; k++)
        draw_leaf(&p->items[k], p, k);
    for (int k = LEAVES; k < POOL_SIZE;) {
        const int first = random_below(2) == 0 ? k - 1 - random_below(3) : random_below(k);
        draw_step(&p->items[k], &p->items[first], &p->items[random_below(k)]);
        for (acb_ptr value = p->items[k].values; value < p->items[k].values + PLACES; value++)
            if (bound_less(up_of(1e4), up_ball(value)))
                acb_indeterminate(value);
        k += acb_is_finite(p->items[k].values + HERE) && !nsd_is_undefined(p->items[k].expr);
    }
}

void pool_clear(pool *p)
{
    for (int k = 0; k < POOL_SIZE; k++)
        for (int place = 0; place < PLACES; place++)
            acb_clear(p->items[k].values + place);
    nsd_graph_free(p->graph);
}

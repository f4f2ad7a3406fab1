/* scout/look.h, for the instruction set that the including file chose. It names the table NSD_LOOKS. */
#include "number/lanes.h"
#include "scout/look.h"

/* No stencil holds the caller's amplitude. */
#define num_call(z, arguments, dimension, caller, prec) ((void)(arguments), (void)(prec), num_set_si(z, 1))

#include "expr/run_template.h"

enum { PREC = 53, LAST = NUM_LANES - 1 };

/* The angles of the samples are the odd multiples of pi / 16. */
static const reals COSINES = {-0.9807852804032304, -0.8314696123025452, -0.5555702330196022,
                              -0.1950903220161283, 0.1950903220161283,  0.5555702330196022,
                              0.8314696123025452,  0.9807852804032304};
static const reals SINES = {0.1950903220161283, 0.5555702330196022, 0.8314696123025452, 0.9807852804032304,
                            0.9807852804032304, 0.8314696123025452, 0.5555702330196022, 0.1950903220161283};
static const double ANGLE_STEP = 0.39269908169872414;

#define SIZE_OF(z) (ABSOLUTE((z)->re) + ABSOLUTE((z)->im))

static inline void raise_to(reals *most, const reals *x)
{
    const masks higher = LESS(*most, *x);
    *most = CHOOSE(higher, *x, *most);
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double greatest(const reals *x)
{
    return larger(larger(larger((*x)[0], (*x)[4]), larger((*x)[2], (*x)[6])),
                  larger(larger((*x)[1], (*x)[5]), larger((*x)[3], (*x)[7])));
}

static inline double total(const reals *x)
{
    return (((*x)[0] + (*x)[4]) + ((*x)[2] + (*x)[6])) + (((*x)[1] + (*x)[5]) + ((*x)[3] + (*x)[7]));
}

/* 1 if all are positive, -1 if none is, and otherwise 0. */
static inline int common_sign(const reals *x)
{
    const masks positive = LESS(SPREAD(0), *x);
    const masks others = ~positive;
    return (int)any_set(&positive) - (int)any_set(&others);
}

static void load(void *slots, const nsd_tape *tape)
{
    (void)open_slots(slots, tape, false, PREC);
}

static void run(num *slots, const nsd_tape *tape, int start, int end)
{
    (void)run_steps(slots, tape, start, end, NULL, false, PREC);
}

/* At real points of the spans. */
static void run_spans(num *slots, const nsd_tape *tape, int level)
{
    const nsd_level *steps = &tape->levels[level];
    if (steps->real)
        run_real_steps(slots, tape, steps->start, steps->end);
    else
        run(slots, tape, steps->start, steps->end);
}

/* Sets t - focus and dt/ds. */
static void warp_points(num *offset, num *stretch, const num *s, const nsd_warp *warp)
{
    num up = {warp->from + warp->reach * s->re, warp->reach * s->im};
    num_exp(&up, &up, PREC);
    const reals inverse = 1 / (up.re * up.re + up.im * up.im);
    const num down = {up.re * inverse, -up.im * inverse};
    const double half = warp->closeness / 2;
    *offset = (num){half * (up.re - down.re), half * (up.im - down.im)};
    *stretch = (num){half * warp->reach * (up.re + down.re), half * warp->reach * (up.im + down.im)};
}

/* Takes s to t, and sets the size of dt/ds. */
static void place_on_span(num *t, reals *stretch, const nsd_side *side)
{
    *stretch = SPREAD(1);
    if (side->warp.closeness == 0)
        return;
    num rate;
    warp_points(t, &rate, t, &side->warp);
    t->re += side->warp.focus;
    *stretch = SIZE_OF(&rate);
}

static inline void set_span(const nsd_scene *scene, int k, const num *t)
{
    const nsd_side *side = &scene->box->sides[k];
    ((num *)scene->slots)[k] = (num){side->lower.high + side->width * t->re, side->width * t->im};
}

/* Puts the spans but `k` on the lines of this number. Returns their stretch, or 0 beyond the last. */
static double place_lines(const nsd_scene *scene, int k, int number)
{
    double stretch = 1;
    for (unsigned left = nsd_box_spans(scene->box); left != 0; left &= left - 1) {
        const int j = __builtin_ctz(left);
        const nsd_side *side = &scene->box->sides[j];
        if (j == k)
            continue;
        const int line = number < side->line_count ? number : number % side->line_count;
        number = number < side->line_count ? 0 : number / side->line_count;
        ((num *)scene->slots)[j] =
            (num){SPREAD(side->lower.high + side->width * side->lines[line]), SPREAD(0)};
        stretch *= side->stretches[line];
    }
    return number == 0 ? stretch : 0;
}

/* Puts a leg where its tangent at the foot has this q, and runs its level. */
static void run_leg(num *slots, const nsd_tape *tape, int level, int variable, int scale, const num *q)
{
    const nsd_level *steps = &tape->levels[level];
    num_set_si(&slots[variable], 0);
    run(slots, tape, steps->start, steps->early_end);
    num rate;
    num_inv(&rate, &slots[scale], PREC);
    num_mul(&slots[variable], q, &rate, PREC);
    run(slots, tape, steps->start, steps->end);
}

/* Each leg stands one fold along, since the amplitude may vanish at its foot; that of `k` stands at `q`.
   No span but `k` is off the axis. */
static void run_scene(const nsd_scene *scene, int k, const num *q)
{
    const nsd_region *region = &scene->box->stencil->region;
    const nsd_lens *lens = scene->lens;
    if (k >= 0 && nsd_has(region->free, k))
        run(scene->slots, lens->tape, 0, lens->tape->levels[0].end);
    else
        run_spans(scene->slots, lens->tape, 0);
    for (int j = region->leg_count - 1; j >= 0; j--) {
        const int variable = region->legs[j].variable;
        const nsd_point fold = scene->box->sides[variable].fold;
        const num along = {SPREAD(fold.re), SPREAD(fold.im)};
        run_leg(scene->slots, lens->tape, region->leg_count - j, variable, lens->scale[j],
                variable == k ? q : &along);
    }
}

/* What depends on variable k alone is the same on every line. */
static inline bool is_new(const nsd_watched *watched, int k, int line)
{
    return nsd_has(watched->variables, k) && (line == 0 || watched->variables != nsd_bit(k));
}

/* The watched slope, over the factors that it is known to have. */
static void deflate(num *slope, const nsd_scene *scene, int k, const num *t)
{
    *slope = ((const num *)scene->slots)[scene->lens->slope];
    for (int end = 0; end < 2 && k == scene->lens->sloped; end++) {
        if (scene->box->sides[k].flat[end] == 0)
            continue;
        num factor = end == 0 ? *t : (num){1 - t->re, -t->im};
        num_inv(&factor, &factor, PREC);
        for (int power = 0; power < scene->box->sides[k].flat[end]; power++)
            num_mul(slope, slope, &factor, PREC);
    }
}

#include "scout/along_template.h"
#include "scout/around_template.h"
#include "scout/noise_template.h"

static void slopes(double *out, const nsd_scene *scene, const double *fractions)
{
    const int k = scene->lens->sloped;
    num t = {SPREAD(0), SPREAD(0)};
    memcpy(&t.re, fractions, sizeof t.re);
    (void)place_lines(scene, k, 0);
    set_span(scene, k, &t);
    run_spans(scene->slots, scene->lens->tape, 0);
    memcpy(out, &((const num *)scene->slots)[scene->lens->slope].re, sizeof t.re);
}

static void warp_rule(nsd_rule *out, const nsd_rule *plain, const nsd_warp *warp)
{
    out->points = plain->points;
    for (slong j = 0; j < plain->points; j += NUM_LANES) {
        num s = {SPREAD(0), SPREAD(0)};
        num stretch;
        reals weights;
        memcpy(&s.re, plain->double_nodes + j, sizeof s.re);
        memcpy(&weights, plain->double_weights + j, sizeof weights);
        warp_points(&s, &stretch, &s, warp);
        weights *= stretch.re;
        memcpy(out->double_nodes + j, &s.re, sizeof s.re);
        memcpy(out->double_weights + j, &weights, sizeof weights);
    }
}

const nsd_looks NSD_LOOKS = {load, along, around, slopes, noise, warp_rule};

#include "strategy/landscape.h"

#include "chart/branches.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/discs.h"
#include "expr/exponentials.h"

#include <stdlib.h>

enum { PREC = 192, LARGEST_BITS = 800, GRID_BITS = 8, EVEN_SAMPLES = 8, MAX_SAMPLES = 240, MAX_CUTS = 16 };

/* A ray is followed to this multiple of the extent. There F must not grow faster than the last power. */
static const double RAY_REACH = 4096;
static const double STEEPEST_POWER = 64;

static nsd_pair pair_of_ball(const arb_t x)
{
    if (arf_cmpabs_2exp_si(arb_midref(x), LARGEST_BITS) > 0)
        return pair_of(ldexp(arf_sgn(arb_midref(x)), LARGEST_BITS));
    const double high = arf_get_d(arb_midref(x), ARF_RND_NEAR);
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, high);
    arf_sub(rest, arb_midref(x), rest, PREC, ARF_RND_NEAR);
    const nsd_pair pair = {high, arf_get_d(rest, ARF_RND_NEAR)};
    arf_clear(rest);
    return pair;
}

nsd_spot nsd_spot_of(nsd_expr constant)
{
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, constant, PREC);
    const nsd_spot z = {pair_of_ball(acb_realref(ball)), pair_of_ball(acb_imagref(ball))};
    acb_clear(ball);
    return z;
}

nsd_spot nsd_spot_moved(nsd_spot z, double complex step)
{
    return (nsd_spot){pair_add(z.re, pair_of(creal(step))), pair_add(z.im, pair_of(cimag(step)))};
}

double complex nsd_spot_between(nsd_spot from, nsd_spot to)
{
    return nsd_rise(from.re, to.re) + I * nsd_rise(from.im, to.im);
}

static nsd_pair pair_rounded(nsd_pair x, double grid)
{
    const double high = x.high - remainder(x.high, grid);
    const double low = (x.high - high) + x.low;
    return pair_of_sum(high, low - remainder(low, grid));
}

nsd_spot nsd_spot_rounded(nsd_spot z, double scale)
{
    const double grid = ldexp(1, ilogb(fmax(scale, 1e-200)) - GRID_BITS);
    return (nsd_spot){pair_rounded(z.re, grid), pair_rounded(z.im, grid)};
}

static nsd_expr pair_exactly(nsd_graph *graph, nsd_pair x)
{
    return nsd_add(nsd_exact_double(graph, x.high), nsd_exact_double(graph, x.low));
}

nsd_expr nsd_spot_exactly(nsd_graph *graph, nsd_spot z)
{
    return nsd_add(pair_exactly(graph, z.re), nsd_mul(nsd_imaginary_unit(graph), pair_exactly(graph, z.im)));
}

static void evaluate(acb_t out, nsd_expr e, nsd_spot z)
{
    acb_t point;
    acb_init(point);
    acb_set_d_d(point, z.re.high, z.im.high);
    acb_set_d_d(out, z.re.low, z.im.low);
    acb_add(point, point, out, PREC);
    acb_get_mid(point, point);
    nsd_evaluate_ball(out, e, point, PREC);
    acb_clear(point);
}

double complex nsd_value_at(nsd_expr e, nsd_spot z)
{
    acb_t value;
    acb_init(value);
    evaluate(value, e, z);
    arf_srcptr re = arb_midref(acb_realref(value));
    arf_srcptr im = arb_midref(acb_imagref(value));
    const slong bits = arf_abs_bound_lt_2exp_si(arf_cmpabs(re, im) > 0 ? re : im);
    if (bits > LARGEST_BITS / 2)
        acb_mul_2exp_si(value, value, LARGEST_BITS / 2 - bits);
    const double complex result =
        acb_is_finite(value) ? arf_get_d(re, ARF_RND_NEAR) + I * arf_get_d(im, ARF_RND_NEAR) : NAN;
    acb_clear(value);
    return result;
}

struct nsd_quick_look {
    nsd_tape *tape;
    nsd_discs discs;
    int slope[2], exponent, rest; /* slots; the second holds the imaginary part as its real one */
};

static nsd_quick_look *open_quick_look(const nsd_landscape *land)
{
    nsd_quick_look *look = flint_calloc(1, sizeof *look);
    nsd_expr turned = nsd_div(land->slope, nsd_imaginary_unit(land->slope->graph));
    const nsd_output outputs[] = {{land->slope, -1, &look->slope[0]},
                                  {turned, -1, &look->slope[1]},
                                  {land->exponent, -1, &look->exponent},
                                  {land->rest, -1, &look->rest}};
    look->tape = nsd_tape_compile(outputs, 4, (const int[NSD_MAX_DIMENSION]){0}, false);
    if (look->tape == NULL) {
        flint_free(look);
        return NULL;
    }
    nsd_discs_open_quick(&look->discs, look->tape, NULL);
    return look;
}

static bool look_at(nsd_quick_look *look, double complex z)
{
    if (look == NULL)
        return false;
    const nsd_constant point = {.re = creal(z), .im = cimag(z)};
    look->discs.op->place(&look->discs, 0, NULL, &point, 1, 0, up_of(1e-15 * cabs(z)));
    return look->discs.op->run(&look->discs, 0, look->tape->step_count);
}

static double doubt_of(const nsd_quick_look *look, int slot)
{
    return exp(bound_log(look->discs.op->radius(&look->discs, slot)));
}

double nsd_least_height_at(const nsd_landscape *land, double complex z)
{
    const nsd_quick_look *look = land->quick;
    if (!look_at(land->quick, z))
        return -NSD_SUMMIT;
    return fmax(-NSD_SUMMIT, look->discs.op->real(&look->discs, look->exponent) -
                                 doubt_of(look, look->exponent) +
                                 bound_log(look->discs.op->least(&look->discs, look->rest)));
}

bool nsd_landscape_open(nsd_landscape *land, nsd_expr integrand)
{
    *land = (nsd_landscape){.exponent = nsd_exponent_of(integrand), .extent = 1};
    land->rest = nsd_mul(integrand, nsd_exp(nsd_neg(land->exponent)));
    land->slope = nsd_derivative(land->exponent, 0);
    nsd_list factors = {0};
    nsd_list_factors(&factors, land->rest);
    for (int k = 0; k < factors.count; k++)
        if (!nsd_is_constant(factors.items[k]))
            land->slope =
                nsd_add(land->slope, nsd_div(nsd_derivative(factors.items[k], 0), factors.items[k]));
    nsd_list_clear(&factors);
    nsd_list_cuts(&land->cuts, integrand);
    land->quick = open_quick_look(land);
    return !nsd_is_undefined(land->slope);
}

void nsd_landscape_close(nsd_landscape *land)
{
    if (land->quick != NULL) {
        land->quick->discs.op->close(&land->quick->discs);
        nsd_tape_free(land->quick->tape);
    }
    flint_free(land->quick);
    nsd_list_clear(&land->cuts);
}

nsd_pair nsd_height_at(const nsd_landscape *land, nsd_spot z)
{
    acb_t value;
    arb_t height;
    acb_init(value);
    arb_init(height);
    evaluate(value, land->rest, z);
    bool finite = acb_is_finite(value);
    acb_get_abs_ubound_arf(arb_midref(height), value, 30);
    const bool zero = arb_is_zero(height);
    arb_log(height, height, 100);
    evaluate(value, land->exponent, z);
    finite = finite && acb_is_finite(value);
    arb_add(height, height, acb_realref(value), PREC);
    const nsd_pair result = !finite ? pair_of(NSD_SUMMIT)
                            : zero  ? pair_of(-NSD_SUMMIT)
                                    : pair_of_ball(height);
    acb_clear(value);
    arb_clear(height);
    return result;
}

double complex nsd_slope_at(const nsd_landscape *land, nsd_spot z, double complex along)
{
    const nsd_quick_look *look = land->quick;
    if (look_at(land->quick, nsd_spot_roughly(z))) {
        const nsd_discs *discs = &look->discs;
        const double complex slope =
            discs->op->real(discs, look->slope[0]) + I * discs->op->real(discs, look->slope[1]);
        if (fabs(creal(slope * along)) > 64 * doubt_of(look, look->slope[0]) * cabs(along))
            return slope * along;
    }
    return nsd_value_at(land->slope, z) * along;
}

double nsd_width_at(const nsd_landscape *land, nsd_spot z)
{
    double width = 1 + cabs(nsd_spot_roughly(z));
    for (int round = 0; round < 100; round++) {
        double change = 0;
        for (int k = 0; k < 2; k++) {
            const double complex step = width * (k == 0 ? 0.6 + 0.8 * I : -0.8 - 0.6 * I);
            change = fmax(change, cabs(nsd_slope_at(land, nsd_spot_moved(z, step), step)));
        }
        if (change <= 1)
            break;
        width /= change > 1e6 ? 16 : 2;
    }
    return width;
}

nsd_site nsd_site_at(const nsd_landscape *land, nsd_spot z)
{
    return (nsd_site){z, nsd_height_at(land, z), nsd_width_at(land, z)};
}

/* The points from + t * step, for t at the samples. */
typedef struct {
    const nsd_landscape *land;
    nsd_spot from, step;
    double samples[MAX_SAMPLES];
    int count;
    double margin; /* summits before this t do not count */
    nsd_site summit;
} walk;

static nsd_spot point_of(const walk *w, double t)
{
    return (nsd_spot){pair_add(w->from.re, pair_mul(w->step.re, pair_of(t))),
                      pair_add(w->from.im, pair_mul(w->step.im, pair_of(t)))};
}

/* Zero where the way is level, as far as doubles tell. */
static double climb_at(const walk *w, double t)
{
    const double complex slope = nsd_slope_at(w->land, point_of(w, t), nsd_spot_roughly(w->step));
    return fabs(creal(slope)) < 1e-14 * fabs(cimag(slope)) ? 0 : creal(slope);
}

static void add_sample(walk *w, double t, double last)
{
    if (t > 0 && t <= last && w->count < MAX_SAMPLES)
        w->samples[w->count++] = t;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Evenly up to `even`, beside each singular point, and in a geometric row down to `finest`. */
static void choose_samples(walk *w, double finest, double even, double last)
{
    w->samples[0] = 0;
    w->count = 1;
    for (int k = 1; k <= EVEN_SAMPLES; k++)
        add_sample(w, even * k / EVEN_SAMPLES, last);
    for (int k = 0; k < w->land->singular_count; k++) {
        const double complex foot =
            nsd_spot_between(w->from, w->land->singular[k]) / nsd_spot_roughly(w->step);
        for (int side = -1; side <= 1 && fabs(cimag(foot)) < even / EVEN_SAMPLES; side += 2)
            add_sample(w, creal(foot) + side * fabs(cimag(foot)), last);
    }
    for (int k = 0; k < MAX_SAMPLES && last * pow(3, -k) > finest / 3; k++)
        add_sample(w, last * pow(3, -k), last);
    qsort(w->samples, (size_t)w->count, sizeof *w->samples, ascending);
}

/* The way climbs at a, and falls at b. */
static void note_summit(walk *w, double a, double climb_a, double b, double climb_b)
{
    for (int round = 0; round < 80 && fmin(climb_a, -climb_b) * (b - a) > 0.01; round++) {
        const double t = a + (b - a) * (round % 2 == 0 ? climb_a / (climb_a - climb_b) : 0.5);
        const double climb = climb_at(w, t);
        if (!isfinite(climb)) {
            w->summit.height = pair_of(NSD_SUMMIT);
            return;
        }
        *(climb > 0 ? &a : &b) = t;
        *(climb > 0 ? &climb_a : &climb_b) = climb;
    }
    const double t = climb_a < -climb_b ? a : b;
    const nsd_spot top = point_of(w, t);
    const nsd_pair height = nsd_height_at(w->land, top);
    if (t >= w->margin && nsd_rise(w->summit.height, height) > 0)
        w->summit = (nsd_site){top, height, 0};
}

static bool crosses_cut(const walk *w, nsd_expr cut)
{
    double complex before = nsd_value_at(cut, w->from);
    for (int k = 1; k < w->count; k++) {
        const double complex value = nsd_value_at(cut, point_of(w, w->samples[k]));
        if (cimag(value) == 0
                ? creal(value) < 0
                : (cimag(before) < 0) != (cimag(value) < 0) &&
                      creal(before) * fabs(cimag(value)) + creal(value) * fabs(cimag(before)) < 0)
            return true;
        before = value;
    }
    return false;
}

static void find_summits(walk *w)
{
    for (int k = 0; k < FLINT_MIN(w->land->cuts.count, MAX_CUTS); k++)
        if (crosses_cut(w, w->land->cuts.items[k]))
            w->summit.height = pair_of(NSD_SUMMIT);
    double climbed = 0;
    for (int k = 0, foot = 0; k < w->count && w->summit.height.high < NSD_SUMMIT; k++) {
        const double climb = climb_at(w, w->samples[k]);
        if (climbed > 0 && climb < 0)
            note_summit(w, w->samples[foot], climbed, w->samples[k], climb);
        if (climb > 0 || climb < 0) {
            foot = k;
            climbed = climb;
        }
    }
}

/* The slopes at the samples may hide a ridge between them, on whose flank one of them still stands. */
static void note_high_samples(walk *w)
{
    for (int k = 1; k < w->count; k++) {
        const nsd_spot z = point_of(w, w->samples[k]);
        const nsd_pair height = pair_of(nsd_least_height_at(w->land, nsd_spot_roughly(z)));
        if (nsd_rise(w->summit.height, height) > 0)
            w->summit = (nsd_site){z, height, 0};
    }
}

nsd_site nsd_segment_summit(const nsd_landscape *land, const nsd_site *from, const nsd_site *to,
                            double margin)
{
    walk w = {.land = land, .summit = {.height = {-NSD_SUMMIT, 0}}};
    for (int half = 0; half < 2; half++) {
        const nsd_site *start = half == 0 ? from : to;
        const nsd_spot end = half == 0 ? to->at : from->at;
        w.from = start->at;
        w.step = (nsd_spot){pair_sub(end.re, w.from.re), pair_sub(end.im, w.from.im)};
        /* The halves overlap, so that a summit in the middle lies inside both. */
        const double width = start->width / cabs(nsd_spot_roughly(w.step));
        w.margin = margin * width;
        choose_samples(&w, width, 0.53, 0.53);
        find_summits(&w);
        if (margin == 0)
            note_high_samples(&w);
    }
    return w.summit;
}

/* The parameter at which a ray has left all points of interest behind. */
static double near_part(const walk *w)
{
    return (w->land->extent + cabs(nsd_spot_roughly(w->from))) / cabs(nsd_spot_roughly(w->step));
}

static bool climbs_for_ever(const walk *w)
{
    const double far = RAY_REACH * near_part(w);
    return climb_at(w, far) * far > STEEPEST_POWER;
}

bool nsd_share_valley(const nsd_landscape *land, nsd_spot a, nsd_spot b, nsd_spot direction)
{
    walk w = {.land = land, .from = b, .step = direction};
    for (int k = 1; k <= 2 * EVEN_SAMPLES && !climbs_for_ever(&w); k++)
        w.from = nsd_spot_moved(a, nsd_spot_between(a, b) * fmod(k * 0.618034, 1));
    return !climbs_for_ever(&w);
}

nsd_site nsd_ray_summit(const nsd_landscape *land, const nsd_site *from, nsd_spot direction, double margin)
{
    walk w = {.land = land, .from = from->at, .step = direction, .summit = {.height = {-NSD_SUMMIT, 0}}};
    const double speed = cabs(nsd_spot_roughly(direction));
    const double near = near_part(&w);
    if (climbs_for_ever(&w))
        return (nsd_site){.height = {NSD_SUMMIT, 0}};
    w.margin = margin * from->width / speed;
    choose_samples(&w, from->width / speed, near, RAY_REACH * near);
    for (int k = 0; k < EVEN_SAMPLES; k++)
        add_sample(&w, near * (k + 0.5) / EVEN_SAMPLES, near);
    qsort(w.samples, (size_t)w.count, sizeof *w.samples, ascending);
    find_summits(&w);
    return w.summit;
}

/* Taylor coefficients of T for the tiles in doubles, by steps of its equation in long doubles. Arb takes
   thirty times as long at whole orders. The path comes straight down from far above, so that the other
   solution, which goes like exp(z), does not grow. */
#include "special/tile.h"

#include <complex.h>
#include <float.h>

typedef long double complex wide;

enum { START_HEIGHT = 72, MAX_TERMS = 80, MAX_PARAMETER = 13 };

#define NEGLIGIBLE 0x1p-68L

static long double size_of(wide z)
{
    return fabsl(creall(z)) + fabsl(cimagl(z));
}

static wide inverse_of(wide z)
{
    return conjl(z) / (creall(z) * creall(z) + cimagl(z) * cimagl(z));
}

/* The point, and the value and the slope there. */
typedef struct {
    long double a, b;
    wide z, value, slope;
} walker;

static bool start_far_out(walker *w)
{
    const wide inverse = inverse_of(w->z);
    wide term = 1;
    w->value = 1;
    w->slope = 0;
    for (int k = 1; k < MAX_TERMS; k++) {
        term *= inverse * (-(w->a + (k - 1)) * (w->b + (k - 1)) / k);
        w->value += term;
        w->slope -= k * term * inverse;
        if (size_of(term) < NEGLIGIBLE)
            return true;
    }
    return false;
}

/* Term k + 2 of the series in t at z + t * step, from the three before it. `ratio` is step / z. */
static wide next_term(const walker *w, const wide before[3], int k, wide step, wide ratio)
{
    const long double p = 1 - w->a - w->b;
    const wide inner = (w->a * w->b + k * (p + k - 1)) * before[1] - (k - 1) * step * before[0];
    const wide middle = (k + 1) * (p + 2 * k) * before[2] - 2 * k * step * before[1];
    return ((inner * ratio + middle) * ratio - (k + 1) * step * before[2]) * (-1.0L / ((k + 1) * (k + 2)));
}

static void take_step(walker *w, wide step)
{
    const wide ratio = step * inverse_of(w->z);
    wide terms[3] = {0, w->value, w->slope * step};
    wide value = terms[1] + terms[2];
    wide slope = terms[2];
    const long double negligible = NEGLIGIBLE * size_of(w->value);
    for (int k = 0; k < MAX_TERMS && (k < 2 || size_of(terms[1]) + size_of(terms[2]) > negligible); k++) {
        const wide next = next_term(w, terms, k, step, ratio);
        terms[0] = terms[1];
        terms[1] = terms[2];
        terms[2] = next;
        value += next;
        slope += (k + 2) * next;
    }
    w->z += step;
    w->value = value;
    w->slope = slope * inverse_of(step);
}

static long double long_double_of(const acb_t parameter)
{
    nsd_constant c = {{*parameter}, 0, 0, 0};
    nsd_constant_round(&c);
    return (long double)c.re + c.rest;
}

bool nsd_jet_by_steps(acb_ptr out, const nsd_member *f, nsd_place place, slong count)
{
    if (LDBL_MANT_DIG < 64 || f->kind != NSD_TRICOMI ||
        fmax(fabs(f->rough_a), fabs(f->rough_b)) > MAX_PARAMETER || place.level < -24 ||
        f->rough_a + f->rough_b < 0.99)
        return false;
    const double side = power_of_two(place.level);
    const double re = place.column * side;
    const double im = place.row * side;
    double height = fmax(im, START_HEIGHT);
    walker w = {.a = long_double_of(f->a), .b = long_double_of(f->b), .z = re + height * I};
    if (!start_far_out(&w))
        return false;
    while (height > im) {
        const double lower = fmax(im, height - fmin(6, 0.25 * rough_modulus(re, height)));
        take_step(&w, ((long double)lower - height) * I);
        height = lower;
    }
    const wide ratio = side * inverse_of(w.z);
    wide terms[3] = {0, w.value, w.slope * side};
    for (int k = 0; k < count; k++) {
        acb_set_d_d(out + k, (double)creall(terms[1]), im == 0 && re > 0 ? 0 : (double)cimagl(terms[1]));
        const wide next = next_term(&w, terms, k, side, ratio);
        terms[0] = terms[1];
        terms[1] = terms[2];
        terms[2] = next;
    }
    return true;
}

/* The kernel of a member of a family, for whichever number type was included, and what their rules share. */
#ifndef NSD_ENTRY

#include "function/classical.h"

/* In a kernel, whose node has the order for its first parameter. */
#define NSD_CLASSICAL(family, index) ((nsd_classical){&(family), (int)parameters[0]->re, (index)})

#ifdef NSD_RULES

static int whole_parameter(nsd_expr parameter)
{
    return (int)fmpz_get_si(fmpq_numref(&parameter->value));
}

bool nsd_classical_of(nsd_classical *out, nsd_expr e)
{
    const int number = e->function != NULL ? nsd_function_number(e->index) : -1;
    out->family = number == FUNCTION_gegenbauer     ? &nsd_gegenbauer_family
                  : number == FUNCTION_hermite_node ? &nsd_hermite_family
                  : number == FUNCTION_rgamma       ? &nsd_rgamma_family
                  : number == FUNCTION_binet        ? &nsd_binet_family
                  : number == FUNCTION_period       ? &nsd_period_family
                                                    : NULL;
    out->order = out->family != NULL ? whole_parameter(e->operands[1].node) : 0;
    out->index = number == FUNCTION_gegenbauer ? whole_parameter(e->operands[2].node) : 0;
    return out->family != NULL;
}

static nsd_classical classical_of(nsd_expr e)
{
    nsd_classical f;
    (void)nsd_classical_of(&f, e);
    return f;
}

static nsd_expr node_of_order(int number, int order, nsd_expr a)
{
    return node_with(number, a, (nsd_expr[]){nsd_integer(a->graph, order)}, 1);
}

/* For a family that holds the derivatives of one function. */
static nsd_expr next_derivative(nsd_expr e)
{
    return e->function->make_with(
        nsd_argument(e), (nsd_expr[]){one_plus(e->operands[1].node), e->operands[e->count - 1].node});
}

/* The quotient of f(a) is that of `a` times the slope of a chord. */
static nsd_expr by_chord(int number, nsd_expr index, const nsd_difference *a)
{
    const nsd_expr parameters[] = {nsd_integer(index->graph, 0), index};
    return nsd_mul(a->quotient, nsd_functions[number].make_with(nsd_mul(a->u, a->quotient), parameters));
}

#elif defined NUM_IS_BALL

static inline void num_classical(num *z, const num *a, nsd_classical f, slong prec)
{
#ifdef NSD_NUMBER_BALL_SHORT_H
    acb_struct balls[2] = {0}; /* zeros are initialised balls */
    nsd_short_get_acb(balls, a);
    nsd_classical_on_ball(balls + 1, f, balls, prec);
    nsd_short_set_acb(z, balls + 1);
    acb_clear(balls);
    acb_clear(balls + 1);
#else
    nsd_classical_on_ball(z, f, a, prec);
#endif
}

#elif defined NUM_IS_DISC

static inline void num_classical(num *z, const num *a, nsd_classical f, slong prec)
{
    acb_struct balls[2] = {0}; /* zeros are initialised balls */
    centre_get_ball(balls, &a->at);
    const nsd_boxed_disc disc = {balls, size_bound(a->radius), size_bound(a->width), size_bound(a->height),
                                 SIZE_UNDERFLOW > 0};
    nsd_image image = {.centre = balls + 1};
    nsd_classical_on_disc(&image, f, &disc, disc.quick ? 53 : prec);
    const size radius = size_from_bound(image.radius);
    const bool stays_real = centre_is_real(&a->at) && size_is_zero(a->height);
    const size height = stays_real ? a->height : height_at_slope(a, size_from_bound(image.slope));
    centre_set_ball(&z->at, image.centre);
    finish_in_box(z, radius, radius, height);
    allow_for_underflow(z);
    acb_clear(balls);
    acb_clear(balls + 1);
}

#elif defined NUM_IS_LANES

static inline void num_classical(num *z, const num *a, nsd_classical f, slong prec)
{
    (void)prec;
    for (int k = 0; k < NUM_LANES; k++) {
        double re = a->re[k];
        double im = a->im[k];
        nsd_classical_in_doubles(&re, &im, f);
        z->re[k] = re;
        z->im[k] = im;
    }
}

#elif defined NUM_IS_MP

static inline void num_classical(num *z, const num *a, nsd_classical f, slong prec)
{
    (void)prec;
    acb_struct balls[2] = {0}; /* zeros are initialised balls */
    arf_set_mpfr(arb_midref(acb_realref(balls)), RE(a));
    arf_set_mpfr(arb_midref(acb_imagref(balls)), IM(a));
    nsd_classical_on_ball(balls + 1, f, balls, mpfr_get_prec(RE(z)));
    set_from_middle(RE(z), acb_realref(balls + 1));
    set_from_middle(IM(z), acb_imagref(balls + 1));
    acb_clear(balls);
    acb_clear(balls + 1);
}

#endif
#endif

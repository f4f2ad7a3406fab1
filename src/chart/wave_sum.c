#include "chart/wave_sum.h"

#include "expr/calculus.h"
#include "expr/coefficients.h"
#include "expr/constant.h"
#include "expr/exponentials.h"
#include "expr/functions.h"
#include "expr/inputs.h"

typedef struct {
    const nsd_wave_judge *judge;
    nsd_memo known; /* the waves of each part */
    bool crowded;
} finder;

void nsd_waves_clear(nsd_waves *waves)
{
    flint_free(waves->items);
    *waves = (nsd_waves){0};
}

static nsd_expr turned_by(nsd_expr amplitude, nsd_expr angle)
{
    return nsd_is_zero(angle) ? amplitude
                              : nsd_mul(amplitude, nsd_oscillator(nsd_integer(angle->graph, 1), angle));
}

static void add_wave(nsd_waves *sum, nsd_wave wave)
{
    if (nsd_is_zero(wave.varying))
        wave = (nsd_wave){turned_by(wave.amplitude, wave.offset), wave.varying, wave.varying};
    for (nsd_wave *known = sum->items; known < sum->items + sum->count; known++)
        if (known->varying == wave.varying) {
            known->amplitude =
                nsd_add(known->amplitude, turned_by(wave.amplitude, nsd_sub(wave.offset, known->offset)));
            return;
        }
    sum->items = flint_realloc(sum->items, (size_t)(sum->count + 1) * sizeof wave);
    sum->items[sum->count++] = wave;
}

static nsd_wave calm(nsd_expr e)
{
    return (nsd_wave){e, nsd_integer(e->graph, 0), nsd_integer(e->graph, 0)};
}

static bool is_calm(const nsd_waves *waves)
{
    return waves->count == 1 && nsd_is_zero(waves->items->varying);
}

static void multiply(finder *self, nsd_waves *product, const nsd_waves *factor)
{
    nsd_waves left = *product;
    *product = (nsd_waves){0};
    for (const nsd_wave *a = left.items; a < left.items + left.count && !self->crowded; a++) {
        for (const nsd_wave *b = factor->items; b < factor->items + factor->count; b++)
            add_wave(product, (nsd_wave){nsd_mul(a->amplitude, b->amplitude),
                                         nsd_collect_terms(nsd_add(a->varying, b->varying)),
                                         nsd_add(a->offset, b->offset)});
        self->crowded = product->count > self->judge->most;
    }
    nsd_waves_clear(&left);
}

/* Those of the term's square, if it is a complex root of something whose parts need no conjugate. */
static bool find_parts_of_square(nsd_parts *square, nsd_expr term)
{
    nsd_expr root = nsd_varying_part(term);
    if (root->kind != NSD_COMPLEX || nsd_is_constant(root) || !nsd_is_undefined(nsd_imaginary_part(root)))
        return false;
    term = nsd_collect_terms(nsd_power(term, nsd_whole(2)));
    if (nsd_is_undefined(nsd_imaginary_part(nsd_power(root, nsd_whole(2)))))
        return false;
    *square = nsd_parts_of(term);
    *square = (nsd_parts){nsd_collect_terms(square->re), nsd_collect_terms(square->im)};
    /* A zero would take with it the divisor that guards the other part. */
    return !nsd_is_undefined(square->re) && !nsd_is_undefined(square->im) && !nsd_is_zero(square->im);
}

/* The smaller part would cancel, so it comes from their product. */
static nsd_parts parts_of_root(nsd_expr term, nsd_parts square, const nsd_wave_judge *judge)
{
    const bool decays = judge->sign_inside(judge, square.re) > 0;
    nsd_expr turned = decays ? term : nsd_neg(nsd_mul(nsd_imaginary_unit(term->graph), term));
    nsd_expr larger = nsd_real(nsd_scale(nsd_add(turned, nsd_conjugate(turned)), (nsd_ratio){1, 2}));
    nsd_expr smaller = nsd_div(square.im, nsd_scale(larger, nsd_whole(2)));
    return decays ? (nsd_parts){larger, smaller} : (nsd_parts){smaller, larger};
}

/* Those of a complex term with variables need guards. Its constant factor is kept out of the conjugate. */
static bool find_parts(nsd_parts *parts, nsd_expr term, const nsd_wave_judge *judge)
{
    nsd_expr varying = nsd_varying_part(term);
    nsd_expr factor = nsd_div(term, varying);
    if (nsd_contains(term, NSD_CALLER) || (varying->kind == NSD_COMPLEX && judge->sign_inside == NULL) ||
        ((factor->kind == NSD_COMPLEX || nsd_contains(factor, NSD_FUNCTION)) &&
         !nsd_constant_is_finite(factor)))
        return false;
    if (find_parts_of_square(parts, term)) {
        *parts = parts_of_root(term, *parts, judge);
        return !nsd_is_undefined(parts->re) && !nsd_is_undefined(parts->im);
    }
    const nsd_parts a = nsd_parts_of(factor);
    const nsd_parts b = nsd_parts_of(varying);
    *parts = (nsd_parts){nsd_sub(nsd_mul(a.re, b.re), nsd_mul(a.im, b.im)),
                         nsd_add(nsd_mul(a.re, b.im), nsd_mul(a.im, b.re))};
    return !nsd_is_undefined(parts->re) && !nsd_is_undefined(parts->im);
}

/* Complex powers are multiplied out, so that what cancels in their parts does so exactly. */
static void list_exponent(nsd_list *terms, nsd_expr exponent)
{
    nsd_list_terms(terms, nsd_collect_terms(exponent));
    for (int k = 0; k < terms->count; k++)
        if (nsd_varying_part(terms->items[k])->kind == NSD_COMPLEX)
            terms->items[k] = nsd_expand(terms->items[k]);
    exponent = nsd_collect_terms(nsd_sum(exponent->graph, terms->items, terms->count));
    terms->count = 0;
    nsd_list_terms(terms, exponent);
}

/* In the phase, a small angle would only keep a sweep of omega from sharing the scout's plans. */
static bool is_small_angle(nsd_expr term)
{
    return nsd_stance_of(term->graph) == NSD_HOPEFUL && nsd_is_constant(term) && term->inputs == 0 &&
           nsd_constant_double(nsd_abs(term)) < 100;
}

/* A constant goes with the phase, where it keeps all of its digits. */
static nsd_wave wave_of_exponential(const finder *self, nsd_expr e)
{
    nsd_list terms = {0};
    list_exponent(&terms, nsd_argument(e));
    nsd_wave wave = calm(e);
    for (int k = 0; k < terms.count; k++) {
        nsd_expr term = terms.items[k];
        nsd_parts parts;
        if (term->kind == NSD_REAL || is_small_angle(term) || !find_parts(&parts, term, self->judge) ||
            !(nsd_is_constant(term) || self->judge->takes(self->judge, parts.im)))
            continue;
        terms.items[k] = parts.re;
        nsd_expr *phase = nsd_is_constant(term) ? &wave.offset : &wave.varying;
        *phase = nsd_add(*phase, parts.im);
    }
    wave.varying = nsd_collect_terms(wave.varying);
    wave.amplitude = nsd_exp(nsd_sum(e->graph, terms.items, terms.count));
    nsd_list_clear(&terms);
    return nsd_is_constant(wave.varying) ? calm(e) : wave;
}

static const nsd_waves *waves_of(finder *self, nsd_expr e);

static void add_multiple(nsd_waves *sum, const nsd_waves *terms, nsd_expr factor)
{
    for (const nsd_wave *each = terms->items; each < terms->items + terms->count; each++)
        add_wave(sum, (nsd_wave){nsd_mul(each->amplitude, factor), each->varying, each->offset});
}

static void waves_of_sum(nsd_waves *out, finder *self, nsd_expr e)
{
    if (!fmpq_is_zero(&e->value))
        add_wave(out, calm(nsd_rational(e->graph, &e->value)));
    for (int k = 0; k < e->count && !self->crowded; k++) {
        add_multiple(out, waves_of(self, e->operands[k].node),
                     nsd_rational(e->graph, &e->operands[k].coefficient));
        self->crowded |= out->count > self->judge->most;
    }
}

static bool is_polynomial_factor(const nsd_operand *factor)
{
    return factor->exponent.den == 1 && factor->exponent.num > 0;
}

static void waves_of_product(nsd_waves *out, finder *self, nsd_expr e)
{
    nsd_list others = {0};
    nsd_waves product = {0};
    add_wave(&product, calm(nsd_integer(e->graph, 1)));
    for (const nsd_operand *factor = e->operands; factor < e->operands + e->count && !self->crowded;
         factor++) {
        const nsd_waves *own = is_polynomial_factor(factor) ? waves_of(self, factor->node) : NULL;
        if (own == NULL || (is_calm(own) && own->items->amplitude == factor->node)) {
            nsd_list_push(&others, nsd_power(factor->node, factor->exponent));
            continue;
        }
        self->crowded |= factor->exponent.num > self->judge->most;
        for (long long j = 0; j < factor->exponent.num && !self->crowded; j++)
            multiply(self, &product, own);
    }
    add_multiple(out, &product, nsd_product(e->graph, others.items, others.count));
    nsd_waves_clear(&product);
    nsd_list_clear(&others);
}

static nsd_expr in_halves(nsd_expr sinusoid)
{
    nsd_graph *graph = sinusoid->graph;
    nsd_expr up = nsd_oscillator(nsd_integer(graph, 1), nsd_argument(sinusoid));
    nsd_expr down = nsd_oscillator(nsd_integer(graph, -1), nsd_argument(sinusoid));
    return nsd_scale(sinusoid->operation == NSD_COS ? nsd_add(up, down)
                                                    : nsd_mul(nsd_imaginary_unit(graph), nsd_sub(down, up)),
                     (nsd_ratio){1, 2});
}

static bool is_sinusoid(nsd_expr e)
{
    return e->operation == NSD_SIN || e->operation == NSD_COS;
}

static bool may_wave(nsd_expr e)
{
    return !nsd_is_constant(e) &&
           (nsd_contains_trait(e, NSD_SINUSOID) || (nsd_contains(e, NSD_EXP) && nsd_contains(e, NSD_I)));
}

static const nsd_waves *waves_of(finder *self, nsd_expr e)
{
    const nsd_memo_entry *known = nsd_memo_find(&self->known, e);
    if (known != NULL)
        return known->value.pointer;
    nsd_waves *out = flint_calloc(1, sizeof *out);
    nsd_expr one = nsd_integer(e->graph, 1);
    const nsd_operation operation = may_wave(e) ? e->operation : NSD_UNDEFINED;
    if (operation == NSD_SUM)
        waves_of_sum(out, self, e);
    else if (operation == NSD_PRODUCT)
        waves_of_product(out, self, e);
    else if (operation == NSD_EXP)
        add_wave(out, wave_of_exponential(self, e));
    else if (operation == NSD_FUNCTION && nsd_has_trait(e, NSD_IDENTITY))
        add_multiple(out, waves_of(self, nsd_argument(e)), one);
    else if (operation != NSD_UNDEFINED && is_sinusoid(e) && self->judge->halves(self->judge, e))
        add_multiple(out, waves_of(self, in_halves(e)), one);
    /* What held no wave keeps its form. */
    if (out->count == 0 || (is_calm(out) && operation != NSD_SUM && operation != NSD_PRODUCT)) {
        out->count = 0;
        add_wave(out, calm(e));
    }
    nsd_memo_add(&self->known, e)->value.pointer = out;
    return out;
}

bool nsd_find_waves(nsd_waves *out, nsd_expr e, const nsd_wave_judge *judge)
{
    finder self;
    self.judge = judge;
    self.crowded = false;
    nsd_memo_init(&self.known);
    const nsd_waves *found = waves_of(&self, e);
    *out = (nsd_waves){0};
    for (int k = 0; k < found->count && !self.crowded; k++)
        if (!nsd_is_zero(found->items[k].amplitude))
            add_wave(out, found->items[k]);
    if (out->count == 0 && !self.crowded)
        add_wave(out, calm(nsd_integer(e->graph, 0)));
    for (int k = 0; k < self.known.capacity; k++)
        if (self.known.entries[k].key != NULL) {
            nsd_waves_clear(self.known.entries[k].value.pointer);
            flint_free(self.known.entries[k].value.pointer);
        }
    nsd_memo_clear(&self.known);
    return !self.crowded;
}

static nsd_expr note_sinusoids(nsd_rewriter *self, nsd_expr e)
{
    if (!may_wave(e))
        return e;
    if (is_sinusoid(e))
        nsd_list_push(self->data, e);
    const bool is_linear = e->operation == NSD_SUM || nsd_has_trait(e, NSD_IDENTITY);
    for (int k = 0; k < e->count; k++)
        if (is_linear || (e->operation == NSD_PRODUCT && is_polynomial_factor(&e->operands[k])))
            (void)nsd_rewrite(self, e->operands[k].node);
    return e;
}

void nsd_list_sinusoids(nsd_list *sinusoids, nsd_expr e)
{
    (void)nsd_rewrite_with(note_sinusoids, sinusoids, e);
}

void nsd_list_turnings(nsd_list *turnings, nsd_expr e)
{
    nsd_list parts = {0};
    nsd_list terms = {0};
    nsd_list_parts(&parts, e);
    for (int j = 0; j < parts.count; j++) {
        terms.count = 0;
        if (parts.items[j]->operation == NSD_EXP && nsd_argument(parts.items[j])->kind == NSD_COMPLEX)
            list_exponent(&terms, nsd_argument(parts.items[j]));
        nsd_parts square;
        for (int k = 0; k < terms.count; k++)
            if (find_parts_of_square(&square, terms.items[k]))
                nsd_list_push(turnings, square.re);
    }
    nsd_list_clear(&parts);
    nsd_list_clear(&terms);
}

bool nsd_is_multiple_of(nsd_expr term, nsd_expr omega)
{
    return omega->inputs != 0 && (nsd_collect_terms(nsd_div(term, omega))->inputs & omega->inputs) == 0;
}

nsd_expr nsd_add_wave(bool *unit_frequency, nsd_expr phase, const nsd_wave *wave, nsd_expr omega)
{
    nsd_expr added = nsd_add(wave->varying, wave->offset);
    if (nsd_is_zero(added))
        return phase;
    const bool divides =
        !*unit_frequency && (omega->inputs != 0 ? nsd_is_multiple_of(added, omega) : !nsd_is_zero(omega));
    if (divides)
        added = nsd_div(added, omega);
    else if (!*unit_frequency)
        phase = nsd_mul(omega, phase);
    *unit_frequency = !divides;
    phase = nsd_add(phase, added);
    nsd_watch_coefficients(nsd_spread_inputs(phase));
    return nsd_collect_terms(phase);
}

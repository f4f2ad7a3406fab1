#include "expr/constant.h"

#include "expr/calculus.h"
#include "expr/intern.h"
#include "expr/quick.h"
#include "number/ball.h"

#include "function/kernels_template.h"

/* A constant that still cancels with this many more bits is taken as it is. */
enum { MAX_EXTRA_BITS = 4096 };

void nsd_ball_power(acb_t out, const acb_t base, nsd_ratio power, slong prec)
{
    acb_t copy;
    acb_init(copy);
    acb_set(copy, base);
    if (power.den > 2)
        num_root(out, copy, power, prec);
    else
        num_power(out, copy, power, prec);
    acb_clear(copy);
}

void nsd_ball_function(acb_t out, nsd_expr e, const acb_t argument, slong prec)
{
    if (e->function == NULL || !acb_is_finite(argument)) {
        acb_indeterminate(out);
        return;
    }
    nsd_constant values[NSD_MAX_PARAMETERS] = {0}; /* zeros are initialised balls */
    const nsd_constant *parameters[NSD_MAX_PARAMETERS] = {NULL};
    for (int k = 1; k < e->count; k++) {
        nsd_constant_ball(values[k - 1].ball, e->operands[k].node, nsd_parameter_bits(prec));
        nsd_constant_round(&values[k - 1]);
        parameters[k - 1] = &values[k - 1];
    }
    acb_t a;
    acb_init(a);
    acb_set(a, argument);
    num_function(out, a, e->index, parameters, prec);
    acb_clear(a);
    for (int k = 1; k < e->count; k++)
        acb_clear(values[k - 1].ball);
}

static void real_value_at(arb_t out, nsd_expr e, int variable, const arb_t x, slong prec)
{
    acb_ptr point = _acb_vec_init(NSD_VARIABLES + 1);
    acb_set_arb(point + variable, x);
    nsd_evaluate_ball(point + NSD_VARIABLES, e, point, prec);
    if (acb_is_real(point + NSD_VARIABLES))
        arb_set(out, acb_realref(point + NSD_VARIABLES));
    else
        arb_indeterminate(out);
    _acb_vec_clear(point, NSD_VARIABLES + 1);
}

/* Interval Newton: lemma "root" in docs/proofs.md. */
static void enclose_root(arb_t out, nsd_expr root, slong prec)
{
    nsd_expr function = nsd_argument(root);
    nsd_expr derivative = nsd_derivative(function, root->index);
    arb_ptr work = _arb_vec_init(3);
    arb_ptr middle = work;
    arb_ptr value = work + 1;
    arb_ptr slope = work + 2;
    arb_set_fmpq(out, &root->operands[1].node->value, prec + 64);
    arb_set_fmpq(middle, &root->operands[2].node->value, prec + 64);
    arb_union(out, out, middle, prec + 64);
    real_value_at(value, function, root->index, out, prec + 64);
    bool proved = arb_is_finite(value);
    for (int step = 0; proved && step < 60; step++) {
        arb_get_mid_arb(middle, out);
        real_value_at(value, function, root->index, middle, prec + 64);
        real_value_at(slope, derivative, root->index, out, prec + 64);
        arb_div(value, value, slope, prec + 64);
        arb_sub(value, middle, value, prec + 64);
        const bool narrower = arb_is_finite(value) && mag_cmp(arb_radref(value), arb_radref(out)) < 0;
        if (step == 0)
            proved = narrower && arb_contains(out, value);
        if (!narrower)
            break;
        arb_swap(out, value);
        if (arb_rel_accuracy_bits(out) >= prec)
            break;
    }
    if (!proved)
        arb_indeterminate(out);
    _arb_vec_clear(work, 3);
}

typedef struct {
    acb_srcptr point;
    slong prec;
    nsd_memo memo;
} evaluation;

static acb_srcptr value_of(evaluation *context, nsd_expr e);

static void combine_operands(acb_t out, evaluation *context, nsd_expr e)
{
    const slong prec = context->prec;
    acb_t item;
    acb_init(item);
    if (e->operation == NSD_PRODUCT)
        acb_one(out);
    else
        acb_set_fmpq(out, &e->value, prec);
    bool finite = true;
    for (int k = 0; k < e->count; k++) {
        const nsd_operand *operand = &e->operands[k];
        acb_srcptr value = value_of(context, operand->node);
        if (e->operation == NSD_PRODUCT) {
            nsd_ball_power(item, value, operand->exponent, prec);
            acb_mul(out, out, item, prec);
        } else {
            acb_set_fmpq(item, &operand->coefficient, prec);
            acb_addmul(out, item, value, prec);
        }
        finite = finite && acb_is_finite(item) && acb_is_finite(value);
    }
    if (!finite)
        acb_indeterminate(out);
    acb_clear(item);
}

static void enclose_input(acb_t out, nsd_expr input, slong prec)
{
    fmpq_t value;
    fmpq_init(value);
    nsd_value_get_fraction(value, nsd_bound_value(input->graph, input->index));
    acb_set_fmpq(out, value, prec);
    fmpq_clear(value);
}

static void compute(acb_t out, evaluation *context, nsd_expr e)
{
    acb_zero(out);
    if (e->operation == NSD_RATIONAL || e->operation == NSD_SUM || e->operation == NSD_PRODUCT)
        combine_operands(out, context, e);
    else if (e->operation == NSD_PI)
        acb_const_pi(out, context->prec);
    else if (e->operation == NSD_I)
        acb_onei(out);
    else if (e->operation == NSD_INPUT)
        enclose_input(out, e, context->prec);
    else if (e->operation == NSD_ROOT)
        enclose_root(acb_realref(out), e, context->prec);
    else if (e->function != NULL)
        nsd_ball_function(out, e, value_of(context, nsd_argument(e)), context->prec);
    else
        acb_indeterminate(out);
    /* A finite ball has met no cut, so the kind holds for a constant. */
    if (nsd_is_constant(e) && acb_is_finite(out) && e->kind != NSD_COMPLEX)
        arb_zero(e->kind == NSD_REAL ? acb_imagref(out) : acb_realref(out));
}

static bool has_ball(nsd_expr constant, slong prec)
{
    return constant->ball_bits >= prec && constant->ball_epoch == constant->graph->epoch;
}

static acb_srcptr value_of(evaluation *context, nsd_expr e)
{
    if (e->operation == NSD_VARIABLE)
        return context->point + e->index;
    if (nsd_is_constant(e)) {
        if (e->ball == NULL)
            e->ball = _acb_vec_init(1);
        if (!has_ball(e, context->prec)) {
            compute(e->ball, context, e);
            e->ball_bits = context->prec;
            e->ball_epoch = e->graph->epoch;
        }
        return e->ball;
    }
    const nsd_memo_entry *known = nsd_memo_find(&context->memo, e);
    if (known != NULL)
        return known->value.pointer;
    acb_ptr value = _acb_vec_init(1);
    compute(value, context, e);
    nsd_memo_add(&context->memo, e)->value.pointer = value;
    return value;
}

static bool is_hidden(nsd_expr e)
{
    return e->inputs != 0 && e->graph->stance == NSD_BLIND;
}

/* The quick value where the stance allows it, or NULL. */
static const nsd_quick *in_haste(nsd_expr constant)
{
    return constant->graph->stance != NSD_CAREFUL && !is_hidden(constant) ? nsd_quick_value(constant) : NULL;
}

void nsd_evaluate_ball(acb_t out, nsd_expr e, acb_srcptr point, slong prec)
{
    if (is_hidden(e)) {
        acb_indeterminate(out);
        return;
    }
    if (e->inputs != 0)
        nsd_note_reading(e);
    if (nsd_is_constant(e) && has_ball(e, prec)) {
        acb_set(out, e->ball);
        return;
    }
    evaluation context;
    context.point = point;
    context.prec = prec;
    nsd_memo_init(&context.memo);
    acb_set(out, value_of(&context, e));
    for (int k = 0; context.memo.count > 0 && k < context.memo.capacity; k++)
        if (context.memo.entries[k].key != NULL)
            _acb_vec_clear(context.memo.entries[k].value.pointer, 1);
    nsd_memo_clear(&context.memo);
}

void nsd_constant_ball(acb_t out, nsd_expr constant, slong bits)
{
    if (constant->operation == NSD_RATIONAL) {
        acb_set_fmpq(out, &constant->value, bits + 8);
        return;
    }
    for (slong extra = 16; extra <= MAX_EXTRA_BITS; extra *= 4) {
        nsd_evaluate_ball(out, constant, NULL, (bits + extra + 63) / 64 * 64);
        if (acb_is_finite(out) && acb_rel_accuracy_bits(out) >= bits)
            return;
        if (extra == 16 && acb_is_finite(out) && acb_contains_zero(out) && nsd_vanishes(constant)) {
            acb_zero(out);
            return;
        }
    }
}

static long has_finite_ball(void *data)
{
    nsd_expr constant = *(nsd_expr *)data;
    const nsd_quick *quick = in_haste(constant);
    if (quick != NULL && isfinite(quick->error))
        return true;
    acb_t ball;
    acb_init(ball);
    nsd_evaluate_ball(ball, constant, NULL, 64);
    if (!acb_is_finite(ball))
        nsd_constant_ball(ball, constant, 8);
    const bool finite = acb_is_finite(ball);
    acb_clear(ball);
    return finite;
}

bool nsd_constant_is_finite(nsd_expr constant)
{
    if (constant->count == 0)
        return !nsd_is_undefined(constant);
    return nsd_ask_about(constant, NSD_ASK_FINITE, has_finite_ball) != 0;
}

double nsd_constant_double(nsd_expr constant)
{
    const fmpq *q = &constant->value;
    if (constant->operation == NSD_RATIONAL && fmpz_bits(fmpq_numref(q)) <= 53 &&
        fmpz_bits(fmpq_denref(q)) <= 53)
        return fmpz_get_d(fmpq_numref(q)) / fmpz_get_d(fmpq_denref(q));
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, constant, 100);
    const double value = nsd_is_sharp(ball) ? nsd_nonzero_double(acb_realref(ball)) : NAN;
    acb_clear(ball);
    return value;
}

static long sign_of_ball(void *data)
{
    nsd_expr constant = *(nsd_expr *)data;
    const nsd_quick *quick = constant->kind == NSD_REAL ? in_haste(constant) : NULL;
    if (quick != NULL && nsd_quick_sign(quick) != 0)
        return nsd_quick_sign(quick);
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, constant, 8);
    int sign = NSD_SIGN_UNKNOWN;
    if (acb_is_zero(ball))
        sign = 0;
    else if (acb_is_finite(ball) && acb_is_real(ball) && !arb_contains_zero(acb_realref(ball)))
        sign = arb_is_positive(acb_realref(ball)) ? 1 : -1;
    acb_clear(ball);
    return sign;
}

int nsd_constant_sign(nsd_expr constant)
{
    if (constant->operation == NSD_RATIONAL)
        return fmpq_sgn(&constant->value);
    const long sign = nsd_ask_about(constant, NSD_ASK_SIGN, sign_of_ball);
    if (sign == 0)
        nsd_need_values(constant);
    return (int)sign;
}

static long is_zero_with_values(void *data)
{
    nsd_expr constant = *(nsd_expr *)data;
    const nsd_quick *quick = constant->inputs != 0 ? nsd_quick_value(constant) : NULL;
    return (quick == NULL || nsd_quick_sign(quick) == 0) && nsd_constant_sign(nsd_with_values(constant)) == 0;
}

bool nsd_is_zero_for_now(nsd_expr constant)
{
    return nsd_ask(constant->graph, is_zero_with_values, &constant, sizeof(nsd_expr)) != 0;
}

static long doubles_ascend(void *data)
{
    const nsd_expr *pair = data;
    const nsd_quick *a = in_haste(pair[0]);
    const nsd_quick *b = in_haste(pair[1]);
    if (a != NULL && b != NULL &&
        fabs(a->re.high - b->re.high) > 0x1p20 * (a->error + b->error) + 0x1p-50 * fabs(a->re.high))
        return a->re.high < b->re.high;
    return nsd_constant_double(pair[0]) < nsd_constant_double(pair[1]);
}

bool nsd_looks_less(nsd_expr a, nsd_expr b)
{
    nsd_expr pair[] = {a, b};
    return nsd_ask(a->graph, doubles_ascend, pair, sizeof pair) != 0;
}

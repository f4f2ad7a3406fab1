/* Linear forms that run beside the discs, for the kind of disc that was included. Where the parts of a
   formula move together and cancel, a form gives the smaller disc: lemma "slopes" in docs/proofs.md. */
#ifndef NSD_EXPR_SLOPES_TEMPLATE_H
#define NSD_EXPR_SLOPES_TEMPLATE_H

enum { SLOPES = 3 };

/* The value is within `rest` of at + sum slope[k] * u[k], where variable k is its centre plus u[k] times its
   radius. So it is within `spread` of `at`. */
typedef struct {
    centre at, slope[SLOPES];
    size rest, spread;
    unsigned used; /* the other slopes count as zero */
} linear_form;

static bool has_slope(const linear_form *f, int k)
{
    return (f->used >> (unsigned)k & 1U) != 0;
}

static void form_of_disc(linear_form *f, const num *z)
{
    centre_set(&f->at, &z->at);
    f->rest = f->spread = z->radius;
    f->used = 0;
}

static void form_of_variable(linear_form *f, const num *z, int k, slong prec)
{
    form_of_disc(f, z);
    if (k >= SLOPES || size_is_zero(z->radius))
        return;
    centre_set_d(&f->slope[k], 0, 0);
    centre_add_size(&f->slope[k], &f->slope[k], z->radius, prec);
    f->rest = size_up(0);
    f->used = 1U << (unsigned)k;
}

static void form_add(linear_form *f, const linear_form *a, const linear_form *b, bool subtract, slong prec)
{
    if (subtract)
        centre_sub(&f->at, &a->at, &b->at, prec);
    else
        centre_add(&f->at, &a->at, &b->at, prec);
    for (int k = 0; k < SLOPES; k++) {
        if (has_slope(b, k) && subtract)
            centre_neg(&f->slope[k], &b->slope[k]);
        else if (has_slope(b, k) || has_slope(a, k))
            centre_set(&f->slope[k], &(has_slope(b, k) ? b : a)->slope[k]);
        if (has_slope(a, k) && has_slope(b, k))
            centre_add(&f->slope[k], &f->slope[k], &a->slope[k], prec);
    }
    f->rest = size_add(a->rest, b->rest);
    f->used = a->used | b->used;
}

/* Sets all but the centre to that of a function of `a` with this derivative and this error of its tangent. */
static void form_chain(linear_form *f, const linear_form *a, const centre *derivative, size bend, slong prec)
{
    for (int k = 0; k < SLOPES; k++)
        if (has_slope(a, k))
            centre_mul(&f->slope[k], &a->slope[k], derivative, prec);
    f->rest = size_add(size_mul(centre_most(derivative), a->rest), bend); /* term: bend */
    f->used = a->used;
}

static void form_mul(linear_form *f, const linear_form *a, const linear_form *b, centre *work, slong prec)
{
    centre_mul(&f->at, &a->at, &b->at, prec);
    form_chain(f, a, &b->at, size_dot(a->spread, b->spread, centre_most(&a->at), b->rest), prec);
    for (int k = 0; k < SLOPES; k++) {
        if (!has_slope(b, k))
            continue;
        centre_mul(has_slope(a, k) ? work : &f->slope[k], &b->slope[k], &a->at, prec);
        if (has_slope(a, k))
            centre_add(&f->slope[k], &f->slope[k], work, prec);
    }
    f->used |= b->used;
}

/* The next three set the centre and the derivative, and return the error of the tangent, or infinity. */
static size tangent_of_inverse(centre *value, centre *derivative, const linear_form *a, slong prec)
{
    const size modulus = centre_least(&a->at);
    if (!size_less(a->spread, modulus))
        return size_up(INFINITY);
    const size ratio = size_div(a->spread, modulus);
    centre_inverse_disc(value, &a->at, size_up(0), prec);
    centre_mul(derivative, value, value, prec);
    centre_neg(derivative, derivative);
    return size_div(size_mul(ratio, ratio), size_sub_low(modulus, a->spread));
}

static size tangent_of_root(centre *value, centre *derivative, const linear_form *a, slong prec)
{
    const size modulus = centre_least(&a->at);
    if (!size_less(a->spread, centre_is_right(&a->at) ? modulus : centre_least_imag(&a->at)))
        return size_up(INFINITY);
    const size root = size_sqrt_low(modulus);
    const size change =
        size_div(a->spread, size_add_low(root, size_sqrt_low(size_sub_low(modulus, a->spread))));
    centre_sqrt(value, &a->at, prec);
    centre_add(derivative, value, value, prec);
    centre_inverse_disc(derivative, derivative, size_up(0), prec);
    return size_div(size_mul(change, change), size_add_low(root, root));
}

/* Those that solve y'' = y or y'' = -y. Any other function keeps no slope. */
static size tangent_of_function(centre *value, centre *derivative, const linear_form *a, int index,
                                slong prec)
{
    const int number = nsd_function_number(index);
    if (!size_less(a->spread, size_up(1)))
        return size_up(INFINITY);
    if (number == FUNCTION_exp) {
        centre_exp(value, &a->at, prec);
        centre_set(derivative, value);
    } else if (number == FUNCTION_sin) {
        centre_sin_cos(value, derivative, &a->at, prec);
    } else if (number == FUNCTION_cos) {
        centre_sin_cos(derivative, value, &a->at, prec);
        centre_neg(derivative, derivative);
    } else {
        return size_up(INFINITY);
    }
    return size_mul(size_mul(a->spread, a->spread),
                    size_dot(size_up(0.5625), centre_most(value), size_mul(size_up(0.1875), a->spread),
                             centre_most(derivative)));
}

/* Returns false if the step has no form. */
static bool form_of_step(linear_form *forms, const nsd_step *step, centre *work, slong prec)
{
    if (step->code == NSD_STEP_CALL || step->code == NSD_STEP_ROOT)
        return false;
    linear_form *f = &forms[step->out];
    const linear_form *a = &forms[step->a];
    const bool binary =
        step->code == NSD_STEP_ADD || step->code == NSD_STEP_SUB || step->code == NSD_STEP_MUL;
    const linear_form *b = binary ? &forms[step->b] : a;
    if ((a->used | b->used) == 0)
        return false;
    size bend = size_up(0);
    switch (step->code) {
    case NSD_STEP_ADD:
    case NSD_STEP_SUB:
        form_add(f, a, b, step->code == NSD_STEP_SUB, prec);
        return true;
    case NSD_STEP_MUL:
    case NSD_STEP_SQR:
        form_mul(f, a, b, work, prec);
        return true;
    case NSD_STEP_NEG:
        centre_neg(&f->at, &a->at);
        centre_set_d(work, -1, 0);
        break;
    case NSD_STEP_INV:
        bend = tangent_of_inverse(&f->at, work, a, prec);
        break;
    case NSD_STEP_SQRT:
        bend = tangent_of_root(&f->at, work, a, prec);
        break;
    default:
        bend = tangent_of_function(&f->at, work, a, step->b, prec);
    }
    if (size_is_finite(bend))
        form_chain(f, a, work, bend, prec);
    return size_is_finite(bend);
}

/* Follows a step whose disc is finite. Returns true if the form has made that disc smaller. */
static bool follow_form(linear_form *forms, num *z, const nsd_step *step, centre *work, slong prec)
{
    linear_form *f = &forms[step->out];
    if (!form_of_step(forms, step, work, prec)) {
        form_of_disc(f, z);
        return false;
    }
    size real_error;
    size imag_error;
    centre_settle(&real_error, &imag_error, &f->at);
    f->rest = size_add(f->rest, size_add(size_add(real_error, imag_error), size_up(SIZE_UNDERFLOW)));
    f->spread = f->rest;
    for (int k = 0; k < SLOPES; k++)
        if (has_slope(f, k))
            f->spread = size_add(f->spread, centre_most(&f->slope[k]));
    if (!size_less(f->rest, z->radius) || !size_is_finite(f->spread))
        form_of_disc(f, z);
    /* A slight gain would not repay the forms in the proof. */
    const size wanted = size_mul(f->spread, size_up(1.0625));
    if (!size_less(wanted, z->radius))
        return false;
    centre_sub(work, &f->at, &z->at, prec);
    if (!size_less(size_add(wanted, centre_most(work)), z->radius))
        return false;
    z->radius = f->spread;
    z->width = size_min(size_add(z->width, centre_most_real(work)), f->spread);
    z->height = size_min(size_add(z->height, centre_most_imag(work)), f->spread);
    centre_set(&z->at, &f->at);
    return true;
}

/* One for each slot, and one more to work in. */
static linear_form *open_forms(const num *slots, const nsd_tape *tape)
{
    linear_form *forms = flint_malloc((size_t)(tape->slot_count + 1) * sizeof *forms);
    for (int slot = 0; slot <= tape->slot_count; slot++) {
        centre_init(&forms[slot].at);
        for (int k = 0; k < SLOPES; k++)
            centre_init(&forms[slot].slope[k]);
        if (slot < tape->slot_count)
            form_of_disc(&forms[slot], &slots[slot]);
    }
    return forms;
}

static void close_forms(linear_form *forms, const nsd_tape *tape)
{
    for (int slot = 0; forms != NULL && slot <= tape->slot_count; slot++) {
        centre_clear(&forms[slot].at);
        for (int k = 0; k < SLOPES; k++)
            centre_clear(&forms[slot].slope[k]);
    }
    flint_free(forms);
}

#endif

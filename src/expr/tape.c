#include "expr/tape.h"

#include "expr/constant.h"
#include "expr/functions.h"

#include <string.h>

typedef struct {
    nsd_step step;
    int level; /* -1 for a constant */
    bool is_step, early;
    int next_alike; /* an earlier step with the same first operand, or 0 */
    int last_user;  /* the latest step with this first operand, or 0 */
    nsd_expr constant;
    int constant_place;
} slot_record;

typedef struct {
    slot_record *slots;
    int count, capacity, constant_count;
    int *arguments;
    int argument_count;
    bool keep_guards, failed;
    nsd_memo memo;
} compiler;

static int new_slot(compiler *c, slot_record record)
{
    if (c->count == c->capacity) {
        c->capacity = 2 * c->capacity + 64;
        c->slots = flint_realloc(c->slots, (size_t)c->capacity * sizeof *c->slots);
    }
    c->slots[c->count] = record;
    return c->count++;
}

static bool is_binary(nsd_step_code code)
{
    return code == NSD_STEP_ADD || code == NSD_STEP_SUB || code == NSD_STEP_MUL;
}

/* A step that is already there is used again; the search for it is kept short. */
static int emit(compiler *c, nsd_step_code code, int a, int b)
{
    int tries = 24;
    for (int k = c->slots[a].last_user; k != 0 && tries-- > 0; k = c->slots[k].next_alike)
        if (c->slots[k].step.code == code && c->slots[k].step.b == b)
            return k;
    const int level = FLINT_MAX(FLINT_MAX(0, c->slots[a].level), is_binary(code) ? c->slots[b].level : 0);
    const int slot = new_slot(c, (slot_record){.step = {code, c->count, a, b, {0}},
                                               .level = level,
                                               .is_step = true,
                                               .next_alike = c->slots[a].last_user});
    c->slots[a].last_user = slot;
    return slot;
}

static int slot_of(compiler *c, nsd_expr e);

static int whole_power(compiler *c, int base, long long n)
{
    if (n == 1)
        return base;
    const int square = emit(c, NSD_STEP_SQR, whole_power(c, base, n / 2), 0);
    return n % 2 == 0 ? square : emit(c, NSD_STEP_MUL, square, base);
}

/* Inverting first keeps a disc off zero where its power would cover zero. */
static int power_slot(compiler *c, const nsd_operand *factor)
{
    const nsd_ratio p = factor->exponent;
    int base = slot_of(c, factor->node);
    if (p.den > 64) {
        const int logarithm = emit(c, NSD_STEP_FUNCTION, base, nsd_function_for(NSD_LOG));
        const int product =
            emit(c, NSD_STEP_MUL, logarithm, slot_of(c, nsd_fraction(factor->node->graph, p)));
        return emit(c, NSD_STEP_FUNCTION, product, nsd_function_for(NSD_EXP));
    }
    if (p.den > 1)
        base = p.den == 2 ? emit(c, NSD_STEP_SQRT, base, 0) : emit(c, NSD_STEP_ROOT, base, (int)p.den);
    if (p.num < 0)
        base = emit(c, NSD_STEP_INV, base, 0);
    return whole_power(c, base, FLINT_ABS(p.num));
}

typedef struct {
    int slot;
    bool subtract;
} item;

/* Combines the items from the outermost level inwards, so that partial results are hoisted. */
static int combine(compiler *c, const item *items, int count, nsd_step_code code)
{
    int result = -1;
    for (int level = -1; level < NSD_MAX_LEVELS; level++)
        for (int k = 0; k < count; k++) {
            const item next = items[k];
            if (c->slots[next.slot].level != level)
                continue;
            if (result < 0)
                result = next.subtract ? emit(c, NSD_STEP_NEG, next.slot, 0) : next.slot;
            else
                result = emit(c, next.subtract ? NSD_STEP_SUB : code, result, next.slot);
        }
    return result;
}

/* coefficient * e, with all constant factors made one. */
static int scaled_slot(compiler *c, nsd_expr coefficient, nsd_expr e)
{
    const nsd_operand alone = {e, {1, 1}, {1, 1}};
    const bool several = e->operation == NSD_PRODUCT;
    const int factors = several ? e->count : 1;
    item *items = flint_malloc((size_t)(factors + 1) * sizeof *items);
    int count = 0;
    for (int k = 0; k < factors; k++) {
        const nsd_operand *factor = several ? &e->operands[k] : &alone;
        if (nsd_is_constant(factor->node))
            coefficient = nsd_mul(coefficient, nsd_power(factor->node, factor->exponent));
        else if (c->keep_guards || factor->node->operation != NSD_GUARD)
            items[count++] = (item){power_slot(c, factor), false};
    }
    if (count == 0 || coefficient != nsd_integer(e->graph, 1))
        items[count++] = (item){slot_of(c, coefficient), false};
    const int slot = combine(c, items, count, NSD_STEP_MUL);
    flint_free(items);
    return slot;
}

static int sum_slot(compiler *c, nsd_expr e)
{
    nsd_graph *graph = e->graph;
    item *items = flint_malloc((size_t)(e->count + 1) * sizeof *items);
    nsd_list constants = {0};
    nsd_list_push(&constants, nsd_rational(graph, &e->value));
    int count = 0;
    for (int k = 0; k < e->count; k++) {
        nsd_expr term = e->operands[k].node;
        nsd_expr coefficient = nsd_rational(graph, &e->operands[k].coefficient);
        const bool subtract = coefficient == nsd_integer(graph, -1);
        if (nsd_is_constant(term))
            nsd_list_push(&constants, nsd_mul(coefficient, term));
        else if (subtract || coefficient == nsd_integer(graph, 1))
            items[count++] = (item){slot_of(c, term), subtract};
        else
            items[count++] = (item){scaled_slot(c, coefficient, term), false};
    }
    nsd_expr constant =
        constants.count == 1 ? constants.items[0] : nsd_sum(graph, constants.items, constants.count);
    if (!nsd_is_zero(constant))
        items[count++] = (item){slot_of(c, constant), false};
    const int slot = combine(c, items, count, NSD_STEP_ADD);
    nsd_list_clear(&constants);
    flint_free(items);
    return slot;
}

static int call_slot(compiler *c, nsd_expr e)
{
    int slots[NSD_VARIABLES];
    int level = 0;
    for (int k = 0; k < e->count; k++) {
        slots[k] = slot_of(c, e->operands[k].node);
        level = FLINT_MAX(level, c->slots[slots[k]].level);
    }
    const int first = c->argument_count;
    c->argument_count += e->count;
    c->arguments = flint_realloc(c->arguments, (size_t)c->argument_count * sizeof(int));
    memcpy(c->arguments + first, slots, (size_t)e->count * sizeof(int));
    return new_slot(c, (slot_record){.step = {NSD_STEP_CALL, c->count, first, e->count, {0}},
                                     .level = level,
                                     .is_step = true});
}

static int function_slot(compiler *c, nsd_expr e)
{
    const int argument = slot_of(c, nsd_argument(e));
    if (e->count == 1)
        return emit(c, NSD_STEP_FUNCTION, argument, e->index);
    nsd_step step = {.code = NSD_STEP_FUNCTION, .a = argument, .b = e->index};
    for (int k = 1; k < e->count; k++) {
        const int slot = slot_of(c, e->operands[k].node);
        step.parameters[k - 1] = c->slots[slot].constant_place;
    }
    step.out = c->count;
    return new_slot(
        c, (slot_record){.step = step, .level = FLINT_MAX(0, c->slots[argument].level), .is_step = true});
}

static int translate(compiler *c, nsd_expr e)
{
    if (nsd_is_undefined(e) || (nsd_has_trait(e, NSD_PIECEWISE) && !nsd_is_constant(e))) {
        c->failed = true;
        return 0;
    }
    if (nsd_is_constant(e))
        return new_slot(c, (slot_record){.level = -1, .constant = e, .constant_place = c->constant_count++});
    if (e->operation == NSD_SUM)
        return sum_slot(c, e);
    if (e->operation == NSD_PRODUCT)
        return scaled_slot(c, nsd_integer(e->graph, 1), e);
    if (e->operation == NSD_CALLER)
        return call_slot(c, e);
    return function_slot(c, e);
}

static int slot_of(compiler *c, nsd_expr e)
{
    if (e->operation == NSD_VARIABLE)
        return e->index;
    const nsd_memo_entry *known = nsd_memo_find(&c->memo, e);
    if (known != NULL)
        return known->value.number;
    const int slot = translate(c, e);
    nsd_memo_add(&c->memo, e)->value.number = slot;
    return slot;
}

static void pass_on_earliness(compiler *c)
{
    for (int k = c->count - 1; k >= 0; k--) {
        const slot_record *record = &c->slots[k];
        if (!record->is_step || !record->early || record->step.code == NSD_STEP_CALL)
            continue;
        const int operands[2] = {record->step.a,
                                 is_binary(record->step.code) ? record->step.b : record->step.a};
        for (int j = 0; j < 2; j++)
            c->slots[operands[j]].early |= c->slots[operands[j]].level == record->level;
    }
}

static void sort_steps(nsd_tape *tape, const compiler *c)
{
    int next[NSD_MAX_LEVELS][2] = {{0}};
    for (int k = 0; k < c->count; k++)
        if (c->slots[k].is_step)
            next[c->slots[k].level][!c->slots[k].early]++;
    for (int level = 0; level < NSD_MAX_LEVELS; level++) {
        const int start = tape->step_count;
        tape->step_count += next[level][0] + next[level][1];
        tape->levels[level] = (nsd_level){start, start + next[level][0], tape->step_count, false};
        next[level][0] = start;
        next[level][1] = tape->levels[level].early_end;
    }
    tape->steps = flint_malloc((size_t)(tape->step_count + 1) * sizeof *tape->steps);
    for (int k = 0; k < c->count; k++)
        if (c->slots[k].is_step)
            tape->steps[next[c->slots[k].level][!c->slots[k].early]++] = c->slots[k].step;
}

void nsd_constant_set(nsd_constant *out, nsd_expr constant, slong bits)
{
    nsd_constant_ball(out->ball, constant, FLINT_MAX(bits, 110));
    nsd_constant_round(out);
}

static void gather_constants(nsd_tape *tape, const compiler *c)
{
    tape->constant_count = c->constant_count;
    tape->constants = flint_calloc((size_t)tape->constant_count + 1, sizeof *tape->constants);
    nsd_tape_constant *constant = tape->constants;
    for (int k = 0; k < c->count; k++) {
        nsd_expr e = c->slots[k].constant;
        if (e == NULL)
            continue;
        constant->expr = e;
        constant->slot = k;
        acb_init(constant->value.ball);
        if (e->kind == NSD_REAL)
            constant->value.re = nsd_constant_double(e);
        else
            nsd_constant_set(&constant->value, e, 53);
        constant++;
    }
}

nsd_tape *nsd_tape_compile(const nsd_output *outputs, int count, const int level_of[NSD_MAX_DIMENSION],
                           bool keep_guards)
{
    compiler c = {.keep_guards = keep_guards};
    nsd_memo_init(&c.memo);
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        (void)new_slot(&c, (slot_record){.level = level_of[k]});
    for (int k = 0; k < count; k++) {
        const int slot = outputs[k].expr != NULL ? slot_of(&c, outputs[k].expr) : -1;
        *outputs[k].slot = slot;
        if (slot >= 0 && c.slots[slot].level == outputs[k].early_level)
            c.slots[slot].early = true;
    }
    nsd_tape *tape = NULL;
    if (c.failed) {
        flint_free(c.arguments);
    } else {
        tape = flint_calloc(1, sizeof *tape);
        tape->slot_count = c.count;
        tape->arguments = c.arguments;
        pass_on_earliness(&c);
        sort_steps(tape, &c);
        gather_constants(tape, &c);
    }
    flint_free(c.slots);
    nsd_memo_clear(&c.memo);
    return tape;
}

static bool keeps_real(const nsd_step *step, const bool *real)
{
    if (step->code == NSD_STEP_CALL || !real[step->a] || (is_binary(step->code) && !real[step->b]))
        return false;
    if (step->code != NSD_STEP_FUNCTION)
        return true;
    const nsd_function *function = &nsd_functions[nsd_function_number(step->b)];
    return function->kind != NULL && function->kind(NSD_REAL) == NSD_REAL;
}

void nsd_tape_find_real(nsd_tape *tape, unsigned variables)
{
    bool *real = flint_calloc((size_t)tape->slot_count, sizeof *real);
    for (unsigned k = 0; k < NSD_MAX_DIMENSION; k++)
        real[k] = (variables >> k & 1U) != 0;
    for (int k = 0; k < tape->constant_count; k++)
        real[tape->constants[k].slot] = tape->constants[k].expr->kind == NSD_REAL;
    for (nsd_level *level = tape->levels; level < tape->levels + NSD_MAX_LEVELS; level++) {
        level->real = true;
        for (const nsd_step *step = tape->steps + level->start; step < tape->steps + level->end; step++)
            level->real &= real[step->out] = keeps_real(step, real);
    }
    flint_free(real);
}

void nsd_tape_refine(nsd_tape *tape, slong bits)
{
    if (tape->bits >= bits)
        return;
    for (int k = 0; k < tape->constant_count; k++)
        nsd_constant_ball(tape->constants[k].value.ball, tape->constants[k].expr, bits);
    for (const nsd_step *step = tape->steps; step < tape->steps + tape->step_count; step++) {
        const bool has_parameters =
            step->code == NSD_STEP_FUNCTION && nsd_functions[nsd_function_number(step->b)].make_with != NULL;
        for (int k = 0; k < NSD_MAX_PARAMETERS && has_parameters; k++) {
            nsd_tape_constant *parameter = &tape->constants[step->parameters[k]];
            nsd_constant_ball(parameter->value.ball, parameter->expr, nsd_parameter_bits(bits));
        }
    }
    tape->bits = bits;
}

void nsd_tape_free(nsd_tape *tape)
{
    if (tape == NULL)
        return;
    for (int k = 0; k < tape->constant_count; k++)
        acb_clear(tape->constants[k].value.ball);
    flint_free(tape->constants);
    flint_free(tape->steps);
    flint_free(tape->arguments);
    flint_free(tape);
}

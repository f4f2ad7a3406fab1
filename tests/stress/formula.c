#include "stress/formula.h"

#include "stress/special.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ARGUMENTS = 8, MAX_NAMES = 32, MAX_DEFINITIONS = 128, NAME_SIZE = 24, GUARD_BITS = 24 };

typedef enum {
    NUMBER,
    PI,
    UNIT,
    VARIABLE,
    COMPANION,
    OPERATOR,
    SPECIAL,
    DEFINED,
    INTEGRAL,
    WITH,
    IF_ZERO
} formula_kind;

typedef struct {
    char name[NAME_SIZE];
    acb_ptr parameters;
    int count;
    formula *body;
} definition;

struct formula {
    formula_kind kind;
    int count;
    formula *arguments[MAX_ARGUMENTS];
    char *digits;
    int symbol; /* an operator's character, or a companion's index */
    acb_srcptr variable;
    const special *function;
    const definition *defined;
    acb_t bound; /* the value of the name that `int` or `with` binds */
    acb_t value;
    bool constant;
    slong bits; /* that a constant's value has */
};

static definition definitions[MAX_DEFINITIONS];
static int definition_count;

/* ---- Reading ---- */

typedef struct {
    const char *text, *at;
    int depth;
    char names[MAX_NAMES][NAME_SIZE];
    acb_srcptr variables[MAX_NAMES];
} reader;

static void require(const reader *in, bool fact)
{
    if (fact)
        return;
    fprintf(stderr, "stress: cannot read the formula %s at: %.30s\n", in->text, in->at);
    exit(2);
}

static char peek(reader *in)
{
    in->at += strspn(in->at, " ");
    return *in->at;
}

static bool take(reader *in, char symbol)
{
    const bool found = peek(in) == symbol;
    in->at += found;
    return found;
}

static void read_name(char *name, reader *in)
{
    require(in, isalpha((unsigned char)peek(in)));
    int length = 0;
    while (isalnum((unsigned char)*in->at) && length < NAME_SIZE - 1)
        name[length++] = *in->at++;
    name[length] = '\0';
}

static formula *new_node(formula_kind kind)
{
    formula *node = flint_calloc(1, sizeof *node);
    node->kind = kind;
    node->constant = kind != VARIABLE && kind != COMPANION;
    acb_init(node->bound);
    acb_init(node->value);
    return node;
}

static formula *attach(formula *node, formula *argument)
{
    node->arguments[node->count++] = argument;
    node->constant = node->constant && argument->constant;
    return node;
}

/* A negation has no left operand. */
static formula *operation(int symbol, formula *left, formula *right)
{
    formula *node = new_node(OPERATOR);
    node->symbol = symbol;
    return attach(left == NULL ? node : attach(node, left), right);
}

static formula *read_sum(reader *in);

static formula *read_binding(reader *in, formula_kind kind)
{
    formula *node = new_node(kind);
    char name[NAME_SIZE];
    read_name(name, in);
    for (int k = 0; k < (kind == INTEGRAL ? 2 : 1); k++) {
        require(in, take(in, ','));
        attach(node, read_sum(in));
    }
    require(in, take(in, ',') && in->depth < MAX_NAMES);
    memcpy(in->names[in->depth], name, NAME_SIZE);
    in->variables[in->depth++] = node->bound;
    attach(node, read_sum(in));
    in->depth--;
    require(in, take(in, ')'));
    return node;
}

static formula *read_call(reader *in, const char *name)
{
    if (strcmp(name, "int") == 0 || strcmp(name, "with") == 0)
        return read_binding(in, name[0] == 'i' ? INTEGRAL : WITH);
    formula *node = new_node(IF_ZERO);
    int count = strcmp(name, "ifzero") == 0 ? 3 : 0;
    node->function = special_find(name);
    if (node->function != NULL) {
        node->kind = SPECIAL;
        count = node->function->ternary != NULL ? 3 : node->function->binary != NULL ? 2 : 1;
    }
    for (int k = 0; k < definition_count; k++)
        if (strcmp(definitions[k].name, name) == 0) {
            node->kind = DEFINED;
            node->defined = &definitions[k];
            count = definitions[k].count;
        }
    require(in, count > 0);
    for (int k = 0; k < count; k++) {
        attach(node, read_sum(in));
        require(in, take(in, k + 1 < count ? ',' : ')'));
    }
    return node;
}

static formula *read_word(reader *in)
{
    char name[NAME_SIZE];
    read_name(name, in);
    if (take(in, '('))
        return read_call(in, name);
    for (int k = in->depth - 1; k >= 0; k--)
        if (strcmp(in->names[k], name) == 0) {
            formula *node = new_node(VARIABLE);
            node->variable = in->variables[k];
            return node;
        }
    if (strcmp(name, "pi") == 0 || strcmp(name, "i") == 0)
        return new_node(name[0] == 'p' ? PI : UNIT);
    require(in, strcmp(name, "second") == 0 || strcmp(name, "third") == 0);
    formula *node = new_node(COMPANION);
    node->symbol = name[0] == 't';
    return node;
}

static formula *read_atom(reader *in)
{
    if (take(in, '(')) {
        formula *inside = read_sum(in);
        require(in, take(in, ')'));
        return inside;
    }
    if (!isdigit((unsigned char)peek(in)))
        return read_word(in);
    char *end = NULL;
    (void)strtod(in->at, &end);
    formula *node = new_node(NUMBER);
    node->digits = strndup(in->at, (size_t)(end - in->at));
    in->at = end;
    return node;
}

static formula *read_power(reader *in)
{
    if (take(in, '-'))
        return operation('~', NULL, read_power(in));
    formula *base = read_atom(in);
    return take(in, '^') ? operation('^', base, read_power(in)) : base;
}

static formula *read_product(reader *in)
{
    formula *left = read_power(in);
    while (peek(in) == '*' || peek(in) == '/') {
        const char symbol = *in->at++;
        left = operation(symbol, left, read_power(in));
    }
    return left;
}

static formula *read_sum(reader *in)
{
    formula *left = read_product(in);
    while (peek(in) == '+' || peek(in) == '-') {
        const char symbol = *in->at++;
        left = operation(symbol, left, read_product(in));
    }
    return left;
}

formula *formula_parse(const char *text)
{
    reader in = {.text = text, .at = text};
    formula *node = read_sum(&in);
    require(&in, peek(&in) == '\0');
    return node;
}

void formula_define(const char *text)
{
    reader in = {.text = text, .at = text};
    require(&in, definition_count < MAX_DEFINITIONS);
    definition *defined = &definitions[definition_count];
    defined->parameters = _acb_vec_init(MAX_ARGUMENTS);
    read_name(defined->name, &in);
    require(&in, take(&in, '('));
    do {
        require(&in, in.depth < MAX_ARGUMENTS);
        read_name(in.names[in.depth], &in);
        in.variables[in.depth++] = defined->parameters + defined->count++;
    } while (take(&in, ','));
    require(&in, take(&in, ')') && take(&in, '='));
    defined->body = read_sum(&in);
    require(&in, peek(&in) == '\0');
    definition_count++;
}

void formula_free(formula *node)
{
    for (int k = 0; k < node->count; k++)
        formula_free(node->arguments[k]);
    free(node->digits);
    acb_clear(node->bound);
    acb_clear(node->value);
    flint_free(node);
}

/* ---- Evaluation ---- */

typedef struct {
    acb_srcptr companions;
    slong bits;
    bool analytic; /* an enclosing integral asks for a proof of holomorphy */
    bool wide;     /* the variable of an enclosing integral is a wide ball */
    formula *integral;
} context;

static acb_srcptr evaluate(formula *node, const context *how);

static int integrand(acb_ptr out, const acb_t t, void *data, slong order, slong bits)
{
    context how = *(const context *)data;
    how.analytic = how.analytic || order > 0;
    how.wide = how.wide || order > 0 || acb_rel_one_accuracy_bits(t) < bits / 2;
    acb_set(how.integral->bound, t);
    acb_set(out, evaluate(how.integral->arguments[2], &how));
    return 0;
}

/* The length times the values on a few pieces: all that an inner integral can give for a wide ball. */
static void enclose_roughly(acb_t out, acb_srcptr from, acb_srcptr to, context *how)
{
    enum { PIECES = 4 };
    acb_ptr step = _acb_vec_init(4), start = step + 1, piece = step + 2, value = step + 3;
    acb_sub(step, to, from, how->bits);
    acb_div_ui(step, step, PIECES, how->bits);
    acb_set(start, from);
    acb_zero(out);
    for (int k = 0; k < PIECES; k++) {
        acb_add(value, start, step, how->bits);
        arb_union(acb_realref(piece), acb_realref(start), acb_realref(value), how->bits);
        arb_union(acb_imagref(piece), acb_imagref(start), acb_imagref(value), how->bits);
        acb_set(start, value);
        integrand(value, piece, how, 0, how->bits);
        acb_addmul(out, value, step, how->bits);
    }
    _acb_vec_clear(step, 4);
}

static void integrate(formula *node, const context *outer)
{
    context how = *outer;
    how.integral = node;
    acb_srcptr from = evaluate(node->arguments[0], outer), to = evaluate(node->arguments[1], outer);
    if (how.wide) {
        enclose_roughly(node->value, from, to, &how);
        return;
    }
    mag_t tolerance;
    mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, GUARD_BITS - how.bits);
    acb_calc_integrate(node->value, integrand, &how, from, to, how.bits - GUARD_BITS, tolerance, NULL,
                       how.bits);
    mag_clear(tolerance);
}

static void operate(formula *node, const context *how)
{
    acb_srcptr left = evaluate(node->arguments[0], how);
    if (node->symbol == '~') {
        acb_neg(node->value, left);
        return;
    }
    acb_srcptr right = evaluate(node->arguments[1], how);
    if (node->symbol == '^')
        acb_pow_analytic(node->value, left, right, how->analytic, how->bits);
    else if (node->symbol == '+' || node->symbol == '-')
        (node->symbol == '+' ? acb_add : acb_sub)(node->value, left, right, how->bits);
    else
        (node->symbol == '*' ? acb_mul : acb_div)(node->value, left, right, how->bits);
}

static void call(formula *node, const context *how)
{
    acb_srcptr values[MAX_ARGUMENTS] = {0};
    for (int k = 0; k < node->count; k++)
        values[k] = evaluate(node->arguments[k], how);
    if (node->kind == DEFINED) {
        for (int k = 0; k < node->count; k++)
            acb_set(node->defined->parameters + k, values[k]);
        acb_set(node->value, evaluate(node->defined->body, how));
    } else if (node->function->unary != NULL) {
        node->function->unary(node->value, values[0], how->bits);
    } else if (node->function->with_cut != NULL) {
        node->function->with_cut(node->value, values[0], how->analytic, how->bits);
    } else if (node->function->binary != NULL) {
        node->function->binary(node->value, values[0], values[1], how->bits);
    } else {
        node->function->ternary(node->value, values[0], values[1], values[2], how->bits);
    }
}

static acb_srcptr evaluate(formula *node, const context *how)
{
    if (node->constant && node->bits == how->bits)
        return node->value;
    const context plain = {.bits = how->bits};
    if (node->constant)
        how = &plain;
    switch (node->kind) {
    case NUMBER:
        arb_set_str(acb_realref(node->value), node->digits, how->bits);
        break;
    case PI:
        acb_const_pi(node->value, how->bits);
        break;
    case UNIT:
        acb_onei(node->value);
        break;
    case VARIABLE:
        return node->variable;
    case COMPANION:
        return how->companions + node->symbol;
    case OPERATOR:
        operate(node, how);
        break;
    case SPECIAL:
    case DEFINED:
        call(node, how);
        break;
    case INTEGRAL:
        integrate(node, how);
        break;
    case WITH:
        acb_set(node->bound, evaluate(node->arguments[0], how));
        acb_set(node->value, evaluate(node->arguments[1], how));
        break;
    case IF_ZERO:
        acb_set(node->value,
                evaluate(node->arguments[acb_contains_zero(evaluate(node->arguments[0], how)) ? 1 : 2], how));
        break;
    }
    node->bits = how->bits;
    return node->value;
}

void formula_evaluate(acb_t value, formula *node, acb_srcptr companions, slong bits)
{
    const context how = {.companions = companions, .bits = bits};
    acb_set(value, evaluate(node, &how));
}

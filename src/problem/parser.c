/* sum     = product {("+" | "-") product}
   product = signed {("*" | "/") signed}
   signed  = {"+" | "-"} power
   power   = atom ["^" signed | superscript]
   atom    = number | name | function "(" sum {"," sum} ")" | "(" sum ")" */
#include "problem/parser.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "problem/advice.h"
#include "surface/symbols.h"

/* Long chains are combined in groups, and big numbers cost more than their length in words. */
enum { GROUP_SIZE = 32, BIG_NUMBER_WORDS = 8192, MAX_WATCHED_SIZE = 4000 };

static nsd_expr parse_signed(nsd_parser *parser);

static nsd_expr refuse(const nsd_parser *parser, const char *at, const char *cause)
{
    (void)nsd_fail_at(parser->scope->message, &parser->place, at, "%s", cause);
    return NULL;
}

/* Refuses the next token, as "BEFORE'token'AFTER". */
static nsd_expr refuse_token(const nsd_parser *parser, const char *before, const char *after)
{
    const nsd_span span = parser->token.span;
    (void)nsd_fail_at(parser->scope->message, &parser->place, span.start, "%s'%s'%s", before,
                      nsd_show(span).text, after);
    return NULL;
}

/* The same for a token that may be right in another system. The advice is for when it is not. */
static nsd_expr refuse_spelling(const nsd_parser *parser, const char *before, const char *after,
                                const char *advice)
{
    nsd_message fault;
    (void)nsd_fail(&fault, NSD_INVALID, "%s'%s'%s", before, nsd_show(parser->token.span).text, after);
    nsd_refuse_spelling(parser, fault.text, advice);
    return NULL;
}

nsd_parser nsd_parser_start(nsd_scope *scope, nsd_place place)
{
    return (nsd_parser){.scope = scope, .place = place, .token = nsd_token_at(place.text)};
}

void nsd_parser_advance(nsd_parser *parser)
{
    parser->token = nsd_token_at(parser->token.span.end);
}

bool nsd_parser_accept(nsd_parser *parser, int kind)
{
    if (parser->token.kind != kind)
        return false;
    nsd_parser_advance(parser);
    return true;
}

static nsd_expr refuse_unexpected(const nsd_parser *parser)
{
    const int kind = parser->token.kind;
    char advice[32] = "";
    if (kind == NSD_BAD_CHARACTER)
        return refuse(parser, parser->token.span.start, "this byte is not UTF-8 text");
    if (kind == '[' || kind == '{')
        return refuse_spelling(parser, "unexpected ", "", "; use round brackets");
    if (kind == '|' || kind == 0x221A)
        return refuse_token(parser, "unexpected ", kind == '|' ? "; write abs(...)" : "; write sqrt(...)");
    if (kind == '.' && parser->token.span.end[0] != '\0' && strchr("*/^", parser->token.span.end[0]) != NULL)
        return refuse_spelling(parser, "unexpected ", "",
                               "; write * / and ^ without a dot, and MATLAB's a.^b.^c as (a^b)^c");
    if (kind == '<' || kind == '>')
        return refuse_spelling(parser, "unexpected ", "", "; for 1 where a > b, write heaviside(a-b)");
    if (kind == '%')
        return refuse_token(parser, "unexpected ", "; for the remainder of a/b, write a-b*floor(a/b)");
    if (kind < ' ' || (kind >= 0x7F && kind < NSD_TOKEN_NUMBER))
        (void)snprintf(advice, sizeof advice, " (character U+%04X)", (unsigned)kind);
    return refuse_spelling(parser, "unexpected ", "", advice);
}

static void refuse_missing_operator(const nsd_parser *parser)
{
    const nsd_span span = parser->token.span;
    const bool is_unit = span.start > parser->place.text && nsd_is_digit(span.start[-1]) &&
                         (nsd_span_is_any_case(span, "j") || nsd_span_is(span, "i"));
    const char *advice = is_unit ? "; an imaginary number is written as in 2*i" : "; a product needs '*'";
    if (parser->token.kind == '(' && parser->hides_function)
        advice =
            "; a name that the problem defines hides the function, so rename it, or write '*' for a product";
    (void)refuse_spelling(parser, "an operator is missing before ", "", advice);
}

bool nsd_parser_expect(nsd_parser *parser, int kind)
{
    if (nsd_parser_accept(parser, kind))
        return true;
    const int found = parser->token.kind;
    if (found == NSD_TOKEN_END)
        (void)nsd_fail_at(parser->scope->message, &parser->place, parser->token.span.start,
                          "'%c' is missing at the end", kind);
    else if (found == NSD_TOKEN_NAME || found == NSD_TOKEN_NUMBER || found == '(')
        refuse_missing_operator(parser);
    else if (found == ',')
        (void)refuse_token(parser, "unexpected ",
                           "; one value belongs here, and the decimal mark is a point");
    else if (found == ')' && kind == NSD_TOKEN_END)
        (void)refuse_token(parser, "", " has no '(' before it");
    else
        (void)refuse_unexpected(parser);
    return false;
}

int nsd_parser_count_items(const nsd_parser *parser)
{
    int count = parser->token.kind != NSD_TOKEN_END && parser->token.kind != ')';
    int open = 0;
    for (nsd_token token = parser->token; token.kind != NSD_TOKEN_END && open >= 0;
         token = nsd_token_at(token.span.end)) {
        open += (token.kind == '(' || token.kind == '[') - (token.kind == ')' || token.kind == ']');
        count += token.kind == ',' && open == 0;
    }
    return count;
}

static slong number_work(const fmpq *number)
{
    const slong words = (slong)(fmpz_bits(fmpq_numref(number)) + fmpz_bits(fmpq_denref(number))) / 64;
    return words * (1 + words / BIG_NUMBER_WORDS);
}

/* Charges for making or copying the top of an expression. False once the budget is spent. */
static bool charge(nsd_scope *scope, nsd_expr e)
{
    scope->work_left -= e->count + number_work(&e->value);
    for (int k = 0; k < e->count && scope->work_left >= 0; k++)
        scope->work_left -= number_work(&e->operands[k].coefficient);
    return scope->work_left >= 0;
}

static nsd_expr refuse_size(const nsd_parser *parser, const char *at)
{
    return refuse(
        parser, at,
        "the expression is too large, or nested too deep, once its names and powers are written out");
}

/* A power that cannot be written out, as in a tower, is kept as an exponential. */
static bool is_huge_exponential(nsd_expr e)
{
    return e->operation == NSD_EXP && e->variables == 0 &&
           nsd_looks_less(nsd_exact_double(e->graph, (NSD_MAX_DECIMAL_EXPONENT + 1) * log(10)),
                          nsd_argument(e));
}

/* A zero or an undefined value that the inputs hide could cancel unseen, as in (a - b) / (a - b). Each test
   of a part with variables goes through all of it, so a very large problem is compiled with its values. */
static void watch_inputs(nsd_expr made)
{
    if (nsd_is_scaled(made))
        made = nsd_argument(made);
    if (made->operation == NSD_INPUT || made->operation == NSD_PRODUCT)
        return;
    if (!nsd_is_constant(made) && nsd_graph_size(made->graph) > MAX_WATCHED_SIZE)
        nsd_need_values(made);
    else
        (void)nsd_vanishes_by_chance(made);
}

/* Passes on what an operation made, unless it has no value. */
static nsd_expr checked(const nsd_parser *parser, nsd_expr made, const char *at)
{
    if (parser->scope->checks_only)
        return made;
    if (nsd_graph_is_full(parser->scope->graph) || !charge(parser->scope, made))
        return refuse_size(parser, at);
    watch_inputs(made);
    if (is_huge_exponential(made))
        return refuse(parser, at, "this number is too large: its decimal exponent is over 1000000");
    return nsd_is_undefined(made) ? refuse(parser, at, "this has no value, like 1/0 or log(0)") : made;
}

static nsd_expr typed_leaf(nsd_parser *parser, nsd_expr leaf)
{
    parser->typed = nsd_typed_leaf(&parser->scope->typed, leaf);
    return leaf;
}

/* Notes an operation on the value that was read last, or on an earlier one and that. */
static void typed_unary(nsd_parser *parser, nsd_typed_code code)
{
    parser->typed = nsd_typed_apply(&parser->scope->typed, code, parser->typed, parser->typed);
}

static void typed_binary(nsd_parser *parser, nsd_typed_code code, int earlier)
{
    parser->typed = nsd_typed_apply(&parser->scope->typed, code, earlier, parser->typed);
}

static nsd_expr parse_number(nsd_parser *parser)
{
    nsd_scope *scope = parser->scope;
    const nsd_span span = parser->token.span;
    if (labs(nsd_decimal_exponent(span)) > NSD_MAX_DECIMAL_EXPONENT)
        return refuse(parser, span.start, "the decimal exponent is over the limit of 1000000");
    nsd_parser_advance(parser);
    if (scope->checks_only)
        return nsd_undefined(scope->graph);
    fmpq_t value;
    fmpq_init(value);
    nsd_expr number = nsd_decimal_value(value, span)
                          ? checked(parser, nsd_rational(scope->graph, value), span.start)
                          : refuse(parser, span.start, "out of memory");
    fmpq_clear(value);
    return typed_leaf(parser, number);
}

static nsd_expr parse_nested(nsd_parser *parser, nsd_expr (*parse)(nsd_parser *))
{
    if (parser->depth == NSD_MAX_NESTING)
        return refuse(parser, parser->token.span.start, "the nesting is deeper than the limit of 200");
    parser->depth++;
    nsd_parser_advance(parser);
    nsd_expr inner = parse(parser);
    parser->depth--;
    return inner;
}

static nsd_expr parse_brackets(nsd_parser *parser)
{
    nsd_expr inner = parse_nested(parser, nsd_parse_expression);
    return inner != NULL && nsd_parser_expect(parser, ')') ? inner : NULL;
}

/* The parser stands at the function's name. */
static bool has_its_arguments(const nsd_parser *parser, const nsd_function *function)
{
    nsd_parser inside = *parser;
    nsd_parser_advance(&inside);
    nsd_parser_advance(&inside);
    const int count = nsd_parser_count_items(&inside);
    if (!nsd_function_takes(function, count))
        nsd_refuse_argument_count(parser, function, count);
    return nsd_function_takes(function, count);
}

/* Returns why the value is no order of the function, or NULL. */
static const char *fault_of_order(const nsd_function *function, nsd_expr order)
{
    if (!nsd_is_constant(order))
        return "the order must be a constant, but this varies over the domain";
    nsd_need_values(order);
    if (order->inputs != 0)
        return "the order needs the values of its names";
    return nsd_constant_sign(order) == NSD_SIGN_UNKNOWN ? "the order must be real"
                                                        : function->refuse_order(order);
}

static nsd_expr parse_arguments(nsd_parser *parser, const nsd_function *function, const char *start)
{
    const bool builds = !parser->scope->checks_only;
    const char *order = nsd_token_at(parser->token.span.end).span.start;
    nsd_expr value = parse_nested(parser, nsd_parse_expression);
    const char *fault =
        value != NULL && builds && function->refuse_order != NULL ? fault_of_order(function, value) : NULL;
    if (fault != NULL)
        return refuse(parser, order, fault);
    while (value != NULL && parser->token.kind == ',') {
        const int so_far = parser->typed;
        nsd_expr next = parse_nested(parser, nsd_parse_expression);
        if (next == NULL)
            return NULL;
        parser->typed = nsd_typed_call(&parser->scope->typed, function, so_far, parser->typed);
        value = builds ? checked(parser, function->make_of_two(value, next), start) : value;
    }
    return value != NULL && nsd_parser_expect(parser, ')') ? value : NULL;
}

static nsd_expr parse_call(nsd_parser *parser, const nsd_function *function)
{
    const char *start = parser->token.span.start;
    const int next = nsd_token_at(parser->token.span.end).kind;
    if (next == '[')
        return refuse_spelling(parser, "the function ", " takes round brackets", "");
    if (next != '(')
        return refuse_token(parser, "the function ",
                            function->reserved ? " needs its argument in brackets"
                                               : " needs its argument in brackets; a constant of that name "
                                                 "needs a value, from --set or let");
    const nsd_parser at_name = *parser;
    nsd_parser_advance(parser);
    if (function->make_of_two != NULL)
        return has_its_arguments(&at_name, function) ? parse_arguments(parser, function, start) : NULL;
    nsd_expr argument = parse_nested(parser, nsd_parse_expression);
    if (argument == NULL || (parser->token.kind == ',' && !has_its_arguments(&at_name, function)) ||
        !nsd_parser_expect(parser, ')'))
        return NULL;
    if (parser->scope->checks_only)
        return argument;
    parser->typed = nsd_typed_call(&parser->scope->typed, function, parser->typed, parser->typed);
    return checked(parser, function->make(argument), start);
}

static nsd_expr refuse_variable(const nsd_parser *parser, unsigned forbidden, bool through_name)
{
    const char *variable = nsd_variable_name(forbidden);
    const nsd_word *word = nsd_word_find(nsd_span_of(variable));
    const bool is_angle = word != NULL && word->uses > NSD_USES_DISTANCE;
    const int dimension = __builtin_popcount(parser->allowed & NSD_USES_COORDINATES(NSD_MAX_DIMENSION));
    char lead[32] = "";
    char cause[160];
    if (through_name)
        (void)snprintf(lead, sizeof lead, " uses %s, which", variable);
    if (word == NULL && dimension > 0)
        (void)snprintf(
            cause, sizeof cause,
            "%s has no meaning on this domain; a constant of that name needs a value, from --set or let",
            lead);
    else if ((parser->allowed & NSD_USES_SYMBOLS(NSD_U, 1)) != 0 && dimension == 0)
        (void)snprintf(cause, sizeof cause,
                       "%s is not a parameter; write a curve in u, and a surface in u and v", lead);
    else if (dimension > 0 && !is_angle)
        (void)snprintf(cause, sizeof cause, "%s is not a coordinate: the domain has dimension %d", lead,
                       dimension);
    else if (dimension > 0)
        (void)snprintf(cause, sizeof cause, "%s is an angle, and only the radius of a star may use one",
                       lead);
    else if ((parser->allowed & NSD_USES_ANGLE(1)) != 0)
        (void)snprintf(cause, sizeof cause,
                       "%s is not an angle of this star; use phi1 ..., or theta in the plane", lead);
    else
        (void)snprintf(cause, sizeof cause, "%s is a variable, but a constant belongs here", lead);
    return refuse_token(parser, "", cause);
}

/* An end of a contour such as inf*exp(1j) is not at fault for its inf. */
static bool has_later_fault(const nsd_parser *parser)
{
    nsd_parser ahead = *parser;
    ahead.infinity = nsd_variable(parser->scope->graph, 0);
    return nsd_parse_expression(&ahead) == NULL ||
           (ahead.token.kind != ',' && !nsd_parser_expect(&ahead, ')'));
}

static nsd_expr refuse_infinity(const nsd_parser *parser)
{
    if (strcmp(parser->place.label, "domain") == 0 && has_later_fault(parser))
        return NULL;
    const nsd_message advice = nsd_contour_advice(parser);
    if (advice.text[0] != '\0')
        return refuse_token(parser, "a complex end at infinity is a direction times ", advice.text);
    return refuse_token(
        parser, "", " is infinite, and can only be a bound of an interval or a box, or an end of a contour");
}

static nsd_expr word_value(const nsd_scope *scope, const nsd_word *word)
{
    nsd_graph *graph = scope->graph;
    if (word->uses == NSD_USES_COORDINATES(1) && scope->on_contour)
        return nsd_complex_variable(graph);
    if (word->variable >= NSD_OTHER_POINT && scope->centre != NULL)
        return scope->centre[word->variable - NSD_OTHER_POINT];
    if (word->role == NSD_WORD_VARIABLE)
        return nsd_variable(graph, word->variable);
    return word->role == NSD_WORD_PI ? nsd_pi(graph) : nsd_imaginary_unit(graph);
}

static nsd_expr parse_name(nsd_parser *parser)
{
    const nsd_scope *scope = parser->scope;
    const int entry = nsd_scope_find(scope, parser->token.span);
    nsd_binding meaning = {0};
    if (entry != NSD_NO_ENTRY) {
        meaning = scope->bindings[entry];
        parser->typed = meaning.typed;
        parser->hides_function =
            nsd_token_at(parser->token.span.end).kind == '(' && nsd_function_find(parser->token.span) != NULL;
    } else {
        const nsd_word *word = nsd_word_find(parser->token.span);
        word = word != NULL ? word : nsd_surface_word_find(parser->token.span, scope->on_surface);
        if (word == NULL) {
            const nsd_function *function = nsd_function_find(parser->token.span);
            if (function == NULL)
                nsd_refuse_unknown_name(parser);
            return function != NULL ? parse_call(parser, function) : NULL;
        }
        if (word->role == NSD_WORD_OMEGA)
            return refuse_token(parser, "", " is not set; give it, as in 'omega = 100' or --omega 100");
        meaning = (nsd_binding){.value = typed_leaf(parser, word_value(scope, word)),
                                .infinity = word->role == NSD_WORD_INFINITY,
                                .uses = word->uses};
    }
    if (meaning.infinity != 0 && parser->infinity == NULL)
        return refuse_infinity(parser);
    if (meaning.infinity != 0)
        meaning.value = typed_leaf(parser, nsd_scale(parser->infinity, nsd_whole(meaning.infinity)));
    if ((meaning.uses & ~parser->allowed) != 0)
        return refuse_variable(parser, meaning.uses & ~parser->allowed, entry != NSD_NO_ENTRY);
    parser->uses |= meaning.uses;
    nsd_parser_advance(parser);
    return scope->checks_only ? nsd_undefined(scope->graph) : meaning.value;
}

static nsd_expr parse_atom(nsd_parser *parser)
{
    const int kind = parser->token.kind;
    if (kind == NSD_TOKEN_NUMBER)
        return parse_number(parser);
    if (kind == NSD_TOKEN_NAME)
        return parse_name(parser);
    if (kind == '(')
        return parse_brackets(parser);
    if (kind == NSD_TOKEN_END)
        return refuse(parser, parser->token.span.start, "a value is missing at the end");
    if (kind > 0 && kind < 0x80 && strchr("*/^,)", kind) != NULL)
        return refuse_spelling(parser, "a value is missing before ", "", "");
    return refuse_unexpected(parser);
}

static nsd_expr parse_superscript(nsd_parser *parser)
{
    const slong exponent = nsd_superscript_value(parser->token.span);
    if (labs(exponent) > NSD_MAX_DECIMAL_EXPONENT)
        return refuse(parser, parser->token.span.start, "the exponent is over the limit of 1000000");
    nsd_parser_advance(parser);
    return typed_leaf(parser, nsd_integer(parser->scope->graph, exponent));
}

static nsd_expr parse_power(nsd_parser *parser)
{
    nsd_expr base = parse_atom(parser);
    const nsd_token mark = parser->token;
    if (base == NULL || (mark.kind != '^' && mark.kind != NSD_TOKEN_SUPERSCRIPT))
        return base;
    const int typed_base = parser->typed;
    nsd_expr exponent = mark.kind == '^' ? parse_nested(parser, parse_signed) : parse_superscript(parser);
    if (exponent == NULL)
        return NULL;
    typed_binary(parser, NSD_TYPED_POWER, typed_base);
    return parser->scope->checks_only ? base : checked(parser, nsd_pow(base, exponent), mark.span.start);
}

static int parse_signs(nsd_parser *parser)
{
    int sign = 1;
    for (; parser->token.kind == '+' || parser->token.kind == '-'; nsd_parser_advance(parser))
        sign = parser->token.kind == '-' ? -sign : sign;
    return sign;
}

static nsd_expr parse_signed(nsd_parser *parser)
{
    const char *start = parser->token.span.start;
    const int sign = parse_signs(parser);
    nsd_expr power = parse_power(parser);
    if (power == NULL || sign > 0)
        return power;
    typed_unary(parser, NSD_TYPED_NEGATE);
    return checked(parser, nsd_neg(power), start);
}

static bool push(const nsd_parser *parser, nsd_expr operand)
{
    nsd_scope *scope = parser->scope;
    if (operand == NULL)
        return false;
    if (scope->stack_size == scope->stack_capacity) {
        const int capacity = 2 * scope->stack_capacity + 16;
        nsd_expr *stack = realloc(scope->stack, (size_t)capacity * sizeof(nsd_expr));
        if (stack == NULL) {
            (void)nsd_fail(scope->message, NSD_INVALID, "out of memory");
            return false;
        }
        scope->stack = stack;
        scope->stack_capacity = capacity;
    }
    scope->stack[scope->stack_size++] = operand;
    return true;
}

typedef struct {
    int direct, inverse; /* the two operators */
    nsd_expr (*parse_operand)(nsd_parser *);
    nsd_expr (*invert)(nsd_expr);
    nsd_expr (*combine)(nsd_graph *, const nsd_expr *, int);
    nsd_typed_code typed_invert, typed_combine;
} chain_kind;

/* As a balanced tree, since one operand at a time would cost the square of their number. */
static nsd_expr combine(const nsd_parser *parser, const chain_kind *chain, nsd_expr *operands, int count,
                        const char *at)
{
    while (count > 1) {
        int groups = 0;
        for (int first = 0; first < count; first += GROUP_SIZE) {
            const int size = FLINT_MIN(GROUP_SIZE, count - first);
            for (int k = first; k < first + size; k++)
                if (!charge(parser->scope, operands[k]))
                    return refuse_size(parser, at);
            nsd_expr group =
                checked(parser, chain->combine(parser->scope->graph, operands + first, size), at);
            if (group == NULL)
                return NULL;
            operands[groups++] = group;
        }
        count = groups;
    }
    return operands[0];
}

static nsd_expr parse_chain(nsd_parser *parser, const chain_kind *chain)
{
    nsd_scope *scope = parser->scope;
    const char *start = parser->token.span.start;
    const int base = scope->stack_size;
    bool ok = push(parser, chain->parse_operand(parser));
    while (ok && (parser->token.kind == chain->direct || parser->token.kind == chain->inverse)) {
        const nsd_token mark = parser->token;
        const int so_far = parser->typed;
        nsd_parser_advance(parser);
        nsd_expr operand = chain->parse_operand(parser);
        if (operand != NULL && mark.kind == chain->inverse) {
            operand = checked(parser, chain->invert(operand), mark.span.start);
            typed_unary(parser, chain->typed_invert);
        }
        typed_binary(parser, chain->typed_combine, so_far);
        ok = push(parser, operand);
    }
    const int count = scope->stack_size - base;
    scope->stack_size = base;
    if (!ok)
        return NULL;
    return scope->checks_only ? scope->stack[base]
                              : combine(parser, chain, scope->stack + base, count, start);
}

static nsd_expr reciprocal(nsd_expr a)
{
    return nsd_power(a, nsd_whole(-1));
}

static nsd_expr parse_product(nsd_parser *parser)
{
    static const chain_kind product = {
        '*', '/', parse_signed, reciprocal, nsd_product, NSD_TYPED_INVERT, NSD_TYPED_MULTIPLY};
    return parse_chain(parser, &product);
}

nsd_expr nsd_parse_expression(nsd_parser *parser)
{
    static const chain_kind sum = {'+',          '-', parse_product, nsd_neg, nsd_sum, NSD_TYPED_NEGATE,
                                   NSD_TYPED_ADD};
    return parse_chain(parser, &sum);
}

enum { REAL, NO_VALUE, NOT_REAL, NOT_SHOWN_REAL };

static long realness(void *data)
{
    acb_t ball;
    acb_init(ball);
    nsd_constant_ball(ball, *(nsd_expr *)data, 100);
    const long found = !nsd_is_sharp(ball)                     ? NO_VALUE
                       : !arb_contains_zero(acb_imagref(ball)) ? NOT_REAL
                       : acb_is_real(ball)                     ? REAL
                                                               : NOT_SHOWN_REAL;
    acb_clear(ball);
    return found;
}

static long realness_of(nsd_expr constant)
{
    if (constant->operation == NSD_RATIONAL || constant->operation == NSD_INPUT)
        return REAL;
    return nsd_ask(constant->graph, realness, &constant, sizeof(nsd_expr));
}

bool nsd_is_proved_real(nsd_expr constant)
{
    return realness_of(constant) == REAL;
}

static nsd_expr parse_constant(nsd_parser *parser, const char *role, bool real)
{
    static const char *const faults[] = {[NO_VALUE] = "has no value, or one too large to compute",
                                         [NOT_REAL] = "must be real",
                                         [NOT_SHOWN_REAL] =
                                             "cannot be shown to be real; write it without complex numbers"};
    const char *start = parser->token.span.start;
    nsd_expr constant = nsd_parse_expression(parser);
    const long found = constant != NULL ? realness_of(constant) : REAL;
    if (found == REAL || (found != NO_VALUE && !real))
        return constant;
    (void)nsd_fail_at(parser->scope->message, &parser->place, start, "%s %s%s", role, faults[found],
                      found == NOT_REAL ? nsd_contour_advice(parser).text : "");
    return NULL;
}

nsd_expr nsd_parse_real(nsd_parser *parser, const char *role)
{
    return parse_constant(parser, role, true);
}

nsd_expr nsd_parse_complex(nsd_parser *parser, const char *role)
{
    return parse_constant(parser, role, false);
}

static int infinity_of(const nsd_scope *scope, nsd_token token)
{
    if (token.kind != NSD_TOKEN_NAME)
        return 0;
    const int entry = nsd_scope_find(scope, token.span);
    if (entry != NSD_NO_ENTRY)
        return scope->bindings[entry].infinity;
    const nsd_word *word = nsd_word_find(token.span);
    return word != NULL && word->role == NSD_WORD_INFINITY;
}

int nsd_parse_infinity(nsd_parser *parser)
{
    nsd_parser ahead = *parser;
    int sign = parse_signs(&ahead);
    int open = 0;
    for (; nsd_parser_accept(&ahead, '('); open++)
        sign *= parse_signs(&ahead);
    sign *= infinity_of(ahead.scope, ahead.token);
    nsd_parser_advance(&ahead);
    while (open > 0 && nsd_parser_accept(&ahead, ')'))
        open--;
    const int next = ahead.token.kind;
    if (sign == 0 || open > 0 || (next != ',' && next != ')' && next != NSD_TOKEN_END))
        return 0;
    *parser = ahead;
    return sign;
}

#include "problem/parser.h"

#include <math.h>
#include <stdlib.h>

#include "expr/constant.h"

/* In operands and machine words; a full file of ordinary terms takes less than half. */
enum { WORK_LIMIT = 4000000 };

static bool is_on_surface(const nsd_source *source)
{
    const char *domain = nsd_source_place(source, NSD_KEY_DOMAIN).text;
    return domain != NULL && nsd_names_surface(domain);
}

bool nsd_scope_init(nsd_scope *scope, nsd_graph *graph, const nsd_source *source, nsd_message *message)
{
    *scope = (nsd_scope){.graph = graph, .source = source, .work_left = WORK_LIMIT, .message = message};
    scope->on_surface = source != NULL && is_on_surface(source);
    scope->bindings =
        calloc(source != NULL ? (size_t)nsd_source_size(source) : NSD_KEY_COUNT, sizeof(nsd_binding));
    if (scope->bindings == NULL)
        (void)nsd_fail(message, NSD_INVALID, "out of memory");
    return scope->bindings != NULL;
}

void nsd_scope_clear(nsd_scope *scope)
{
    free(scope->bindings);
    free(scope->stack);
    nsd_typed_clear(&scope->typed);
}

int nsd_scope_find(const nsd_scope *scope, nsd_span name)
{
    if (scope->source == NULL)
        return NSD_NO_ENTRY;
    if (nsd_key_find(name) == NSD_KEY_OMEGA)
        return nsd_source_place(scope->source, NSD_KEY_OMEGA).text != NULL ? NSD_KEY_OMEGA : NSD_NO_ENTRY;
    const int entry = nsd_source_find_name(scope->source, name);
    if (entry == NSD_NO_ENTRY || nsd_span_is(name, nsd_source_place(scope->source, entry).label))
        return entry;
    /* After `let R`, r is still the distance. */
    const nsd_word *word = nsd_word_find(name);
    if (word == NULL && is_on_surface(scope->source))
        word = nsd_surface_word_find(name, true);
    return word != NULL && nsd_span_is(name, word->name) ? NSD_NO_ENTRY : entry;
}

static long is_past_omega_limit(void *data)
{
    nsd_expr omega = *(nsd_expr *)data;
    if (omega->kind == NSD_REAL && fabs(nsd_constant_double(omega)) < 9e299)
        return false;
    acb_t size;
    arb_t limit;
    acb_init(size);
    arb_init(limit);
    nsd_constant_ball(size, omega, 1100);
    acb_abs(acb_realref(size), size, 1100);
    arb_ui_pow_ui(limit, 10, 300, 1100);
    arb_sub(limit, limit, acb_realref(size), 1100);
    const bool is_past = arb_is_negative(limit) || mag_cmp_2exp_si(arb_radref(limit), 990) > 0;
    acb_clear(size);
    arb_clear(limit);
    return is_past;
}

static nsd_expr parse_omega(nsd_parser *parser)
{
    const char *start = parser->token.span.start;
    nsd_expr omega = nsd_parse_complex(parser, "omega");
    if (omega == NULL || nsd_ask(omega->graph, is_past_omega_limit, &omega, sizeof(nsd_expr)) == 0)
        return omega;
    (void)nsd_fail_at(parser->scope->message, &parser->place, start, "|omega| is over the limit of 1e300");
    return NULL;
}

static bool read_binding(nsd_scope *scope, int entry)
{
    nsd_binding *binding = &scope->bindings[entry];
    if ((scope->inputs & nsd_entry_bit(entry)) != 0) {
        binding->value = nsd_input(scope->graph, nsd_input_of(entry));
        binding->typed = nsd_typed_leaf(&scope->typed, binding->value);
        binding->state = NSD_READ;
        return true;
    }
    nsd_parser parser = nsd_parser_start(scope, nsd_source_place(scope->source, entry));
    if (entry == NSD_KEY_OMEGA) {
        binding->value = parse_omega(&parser);
    } else {
        parser.allowed = ~0U;
        binding->infinity = nsd_parse_infinity(&parser);
        binding->value = binding->infinity != 0 ? nsd_undefined(scope->graph) : nsd_parse_expression(&parser);
    }
    binding->typed = parser.typed;
    binding->uses = parser.uses;
    binding->state = NSD_READ;
    return binding->value != NULL && nsd_parser_expect(&parser, NSD_TOKEN_END);
}

/* Moves `token` on to the next name whose entry is not read yet. */
static int next_needed(const nsd_scope *scope, nsd_token *token)
{
    for (; token->kind != NSD_TOKEN_END; *token = nsd_token_at(token->span.end)) {
        const int entry = token->kind == NSD_TOKEN_NAME ? nsd_scope_find(scope, token->span) : NSD_NO_ENTRY;
        if (entry != NSD_NO_ENTRY && scope->bindings[entry].state != NSD_READ)
            return entry;
    }
    return NSD_NO_ENTRY;
}

static void start_waiting(nsd_scope *scope, int entry, int needed_by)
{
    scope->bindings[entry] = (nsd_binding){
        .state = NSD_WAITING, .needed_by = needed_by, .scanned = nsd_source_place(scope->source, entry).text};
}

/* Depth first, but without recursion: a chain of names can be as long as a file. */
bool nsd_scope_bind(nsd_scope *scope, int entry)
{
    if (scope->bindings[entry].state == NSD_READ)
        return true;
    start_waiting(scope, entry, NSD_NO_ENTRY);
    while (entry != NSD_NO_ENTRY) {
        nsd_binding *binding = &scope->bindings[entry];
        nsd_token token = nsd_token_at(binding->scanned);
        const int needed = next_needed(scope, &token);
        binding->scanned = token.span.end;
        if (needed == NSD_NO_ENTRY) {
            if (!read_binding(scope, entry))
                return false;
            entry = binding->needed_by;
        } else if (scope->bindings[needed].state == NSD_WAITING) {
            const nsd_place place = nsd_source_place(scope->source, entry);
            (void)nsd_fail_at(scope->message, &place, token.span.start, "'%s' is defined in terms of itself",
                              nsd_show(token.span).text);
            return false;
        } else {
            start_waiting(scope, needed, entry);
            entry = needed;
        }
    }
    return true;
}

bool nsd_scope_prepare(nsd_scope *scope, const char *text)
{
    nsd_token token = nsd_token_at(text);
    for (int entry = next_needed(scope, &token); entry != NSD_NO_ENTRY; entry = next_needed(scope, &token))
        if (!nsd_scope_bind(scope, entry))
            return false;
    return true;
}

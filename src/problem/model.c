#include "problem/model.h"

#include <stdlib.h>
#include <string.h>

#include "expr/constant.h"
#include "expr/exponentials.h"
#include "problem/parser.h"
#include "surface/symbols.h"

static bool start_key(nsd_parser *parser, nsd_scope *scope, int key)
{
    static const char *const examples[NSD_KEY_COUNT] = {
        [NSD_KEY_DOMAIN] = "one, as in 'domain = box(0,1,0,2)' or --domain 'box(0,1,0,2)'",
        [NSD_KEY_OMEGA] = "the frequency, as in 'omega = 100' or --omega 100",
    };
    const nsd_place place = nsd_source_place(scope->source, key);
    if (place.text == NULL) {
        (void)nsd_fail(scope->message, NSD_INVALID, "%s is not set; give %s", place.label, examples[key]);
        return false;
    }
    *parser = nsd_parser_start(scope, place);
    return nsd_scope_prepare(scope, place.text);
}

static bool is_set(const nsd_scope *scope, int key)
{
    return nsd_source_place(scope->source, key).text != NULL;
}

static bool read_domain(nsd_model *model, nsd_scope *scope)
{
    nsd_parser parser;
    if (!start_key(&parser, scope, NSD_KEY_DOMAIN) ||
        !(scope->on_surface ? nsd_parse_surface(&model->surface, &parser)
                            : nsd_parse_domain(&model->domain, &parser)))
        return false;
    if (scope->on_surface)
        model->domain =
            (nsd_domain){.shape = NSD_SURFACE, .dimension = model->surface.elements->space, .orientation = 1};
    scope->on_contour = model->domain.shape == NSD_CONTOUR;
    if (model->domain.radius != NULL)
        model->typed_radius = nsd_typed_extract(&scope->typed, scope->typed_radius);
    return nsd_parser_expect(&parser, NSD_TOKEN_END);
}

/* A name may hide x1, x2 or x3 where x, y and z remain, as in box(x0,x1,y0,y1). */
static bool check_hidden_coordinates(const nsd_scope *scope, int dimension)
{
    static const char *const names[] = {"y", "z", "x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8"};
    const int count = dimension <= 3 ? dimension - 1 : dimension + 2;
    for (int k = 0; k < count; k++) {
        const int entry = nsd_scope_find(scope, nsd_span_of(names[k]));
        if (entry != NSD_NO_ENTRY) {
            const nsd_place place = nsd_source_place(scope->source, entry);
            (void)nsd_fail_at(scope->message, &place, place.text,
                              "'%s' is a coordinate of this domain; choose another name", names[k]);
            return false;
        }
    }
    return true;
}

/* Steps into "(a, b)" or "[a, b]", and returns the token that will end the list. */
static int open_point(nsd_parser *parser)
{
    if (nsd_parser_accept(parser, '['))
        return ']';
    nsd_parser inside = *parser;
    if (!nsd_parser_accept(&inside, '(') || nsd_parser_count_items(&inside) < 2)
        return NSD_TOKEN_END;
    *parser = inside;
    return ')';
}

static bool read_centre(nsd_model *model, nsd_scope *scope)
{
    nsd_domain *domain = &model->domain;
    for (int k = 0; k < NSD_MAX_DIMENSION; k++)
        domain->centre[k] = nsd_integer(scope->graph, 0);
    if (!is_set(scope, NSD_KEY_CENTRE))
        return true;
    nsd_parser parser;
    if (!start_key(&parser, scope, NSD_KEY_CENTRE))
        return false;
    if (model->surface.count == 2) {
        (void)nsd_fail_at(scope->message, &parser.place, parser.place.text,
                          "a pair has no centre: r is the distance between its two points");
        return false;
    }
    if (nsd_names_parameters(&parser))
        return nsd_parse_parameters(domain->centre, &model->surface, &parser) &&
               nsd_parser_expect(&parser, NSD_TOKEN_END);
    const int end = open_point(&parser);
    const int count = nsd_parser_count_items(&parser);
    if (count != domain->dimension) {
        (void)nsd_fail_at(scope->message, &parser.place, parser.place.text,
                          "the centre has %d coordinate%s between commas, but the domain has dimension %d",
                          count, count == 1 ? "" : "s", domain->dimension);
        return false;
    }
    for (int k = 0; k < count; k++) {
        domain->centre[k] = nsd_parse_real(&parser, "each coordinate of the centre");
        if (domain->centre[k] == NULL || !nsd_parser_expect(&parser, k + 1 < count ? ',' : end))
            return false;
    }
    return nsd_parser_expect(&parser, NSD_TOKEN_END);
}

static unsigned variables_of(const nsd_model *model)
{
    const int space = model->domain.dimension;
    unsigned uses = NSD_USES_COORDINATES(space) | NSD_USES_DISTANCE |
                    NSD_USES_SYMBOLS(NSD_OTHER_POINT, FLINT_MIN(space, 3));
    for (int which = 0; which < FLINT_MIN(model->surface.count, 2); which++) {
        const nsd_element *element = &model->surface.elements[which];
        uses |= NSD_USES_SYMBOLS(NSD_U + which * NSD_SECOND, element->dimension) |
                NSD_USES_SYMBOLS(NSD_NORMAL + which * NSD_SECOND, nsd_has_normal(element) ? space : 0);
    }
    return uses;
}

static bool read_function(nsd_expr *function, nsd_model *model, nsd_scope *scope, int key)
{
    nsd_parser parser;
    scope->centre = model->surface.count < 2 ? model->domain.centre : NULL;
    if (!start_key(&parser, scope, key))
        return false;
    parser.allowed |= variables_of(model);
    *function = nsd_parse_expression(&parser);
    if (*function == NULL)
        return false;
    *(key == NSD_KEY_F ? &model->typed_amplitude : &model->typed_phase) =
        nsd_typed_extract(&scope->typed, parser.typed);
    return nsd_parser_expect(&parser, NSD_TOKEN_END);
}

static bool read_omega(nsd_model *model, nsd_scope *scope)
{
    nsd_parser parser;
    model->omega = nsd_integer(scope->graph, 1);
    if (!is_set(scope, NSD_KEY_OMEGA))
        return !is_set(scope, NSD_KEY_G) || start_key(&parser, scope, NSD_KEY_OMEGA);
    if (!nsd_scope_bind(scope, NSD_KEY_OMEGA))
        return false;
    nsd_expr omega = scope->bindings[NSD_KEY_OMEGA].value;
    if (nsd_is_proved_real(omega)) {
        const bool is_zero = omega->operation != NSD_INPUT && nsd_constant_sign(omega) == 0;
        model->omega = is_zero ? nsd_integer(scope->graph, 0) : omega;
        return true;
    }
    model->complex_omega = omega;
    model->amplitude = nsd_mul(model->amplitude, nsd_oscillator(omega, model->phase));
    model->phase = nsd_integer(scope->graph, 0);
    return true;
}

static bool read_poles(nsd_model *model, nsd_scope *scope)
{
    const nsd_place place = nsd_source_place(scope->source, NSD_KEY_POLES);
    if (place.text == NULL)
        return true;
    const nsd_token word = nsd_token_at(place.text);
    model->principal = nsd_span_is_any_case(word.span, "principal");
    if ((model->principal || nsd_span_is_any_case(word.span, "refuse")) &&
        nsd_token_at(word.span.end).kind == NSD_TOKEN_END)
        return true;
    (void)nsd_fail_at(scope->message, &place, word.span.start, "poles must be 'refuse' or 'principal'");
    return false;
}

/* A misspelling is reported even in a name that nothing uses. Its value does not matter. */
static bool check_unused_names(nsd_scope *scope)
{
    scope->checks_only = true;
    for (int entry = NSD_KEY_COUNT; entry < nsd_source_size(scope->source); entry++)
        if (!nsd_scope_bind(scope, entry))
            return false;
    return true;
}

static bool read_model(nsd_model *model, nsd_scope *scope)
{
    model->amplitude = nsd_integer(scope->graph, 1);
    model->phase = nsd_integer(scope->graph, 0);
    return read_domain(model, scope) && check_hidden_coordinates(scope, model->domain.dimension) &&
           read_centre(model, scope) &&
           (!is_set(scope, NSD_KEY_F) || read_function(&model->amplitude, model, scope, NSD_KEY_F)) &&
           (!is_set(scope, NSD_KEY_G) || read_function(&model->phase, model, scope, NSD_KEY_G)) &&
           read_omega(model, scope) && read_poles(model, scope) && check_unused_names(scope);
}

typedef struct {
    nsd_model *model;
    const nsd_source *source;
    nsd_message *message;
    bool ok;
} reading;

static void read_source(void *data)
{
    reading *job = data;
    nsd_model *model = job->model;
    nsd_scope scope;
    job->ok = nsd_scope_init(&scope, model->graph, job->source, job->message);
    scope.inputs = model->inputs;
    job->ok = job->ok && read_model(model, &scope);
    nsd_scope_clear(&scope);
    if (!job->ok && !model->conditions.ended)
        model->conditions.unsuited = model->inputs;
}

static nsd_status build(nsd_model *model, const nsd_source *source, nsd_input_set inputs,
                        nsd_message *message)
{
    *model = (nsd_model){.graph = nsd_graph_new(), .inputs = inputs};
    if (model->graph == NULL)
        return nsd_fail(message, NSD_INVALID, "out of memory");
    for (nsd_input_set left = nsd_source_inputs(source); left != 0; left &= left - 1)
        nsd_bind(model->graph, __builtin_ctzll(left), nsd_source_value(source, __builtin_ctzll(left)));
    if (nsd_source_choice(source) != NULL)
        model->choice = nsd_source_choice(source)->form;
    reading job = {model, source, message, false};
    nsd_record(&model->conditions, model->graph, read_source, &job);
    if (job.ok || model->conditions.unsuited != 0)
        return NSD_OK;
    nsd_model_clear(model);
    return NSD_INVALID;
}

nsd_status nsd_model_build(nsd_model *model, const nsd_source *source, nsd_input_set inputs,
                           nsd_message *message)
{
    if (nsd_source_mesh(source, 0).file == NULL || nsd_source_choice(source) != NULL)
        return build(model, source, inputs, message);
    *model = (nsd_model){0};
    nsd_source *view = nsd_source_choose(source, NSD_AS_TYPED, message);
    const nsd_status status = view != NULL ? build(model, view, inputs, message) : NSD_INVALID;
    nsd_source_free(view);
    return status;
}

void nsd_model_clear(nsd_model *model)
{
    nsd_conditions_clear(&model->conditions);
    free(model->domain.numbers);
    nsd_typed_clear(&model->typed_amplitude);
    nsd_typed_clear(&model->typed_phase);
    nsd_typed_clear(&model->typed_radius);
    if (model->graph != NULL)
        nsd_graph_free(model->graph);
    *model = (nsd_model){0};
}

bool nsd_model_bind(nsd_model *model, const nsd_source *source, bool hasty)
{
    const nsd_choice *choice = nsd_source_choice(source);
    if (choice != NULL && memcmp(&choice->form, &model->choice, sizeof model->choice) != 0)
        return false;
    for (nsd_input_set left = nsd_source_inputs(source); left != 0; left &= left - 1) {
        const int input = __builtin_ctzll(left);
        const nsd_value *value = nsd_source_value(source, input);
        if ((model->inputs & nsd_input_bit(input)) != 0)
            nsd_bind(model->graph, input, value);
        else if (!nsd_value_equal(value, nsd_bound_value(model->graph, input)))
            return false;
    }
    return nsd_conditions_hold(&model->conditions, model->graph, hasty);
}

static bool read_constants(nsd_expr *values, int *count, int capacity, nsd_parser *parser)
{
    do {
        if (*count == capacity) {
            (void)nsd_fail_at(parser->scope->message, &parser->place, parser->token.span.start,
                              "too many values: at most %d belong here", capacity);
            return false;
        }
        values[*count] = nsd_parse_expression(parser);
        if (values[*count] == NULL)
            return false;
        (*count)++;
    } while (capacity > 1 && nsd_parser_accept(parser, ','));
    return nsd_parser_expect(parser, NSD_TOKEN_END);
}

nsd_status nsd_constants_parse(nsd_expr *values, int *count, int capacity, nsd_graph *graph,
                               const nsd_source *source, const char *text, const char *label,
                               nsd_message *message)
{
    *count = 0;
    if (text == NULL)
        return nsd_fail(message, NSD_INVALID, "%s is not given", label);
    if (strlen(text) > NSD_MAX_TEXT_SIZE)
        return nsd_fail(message, NSD_INVALID, "the text of %s is longer than the limit of 1 MB", label);
    nsd_scope scope;
    bool ok = nsd_scope_init(&scope, graph, source, message) && nsd_scope_prepare(&scope, text);
    if (ok) {
        nsd_parser parser = nsd_parser_start(&scope, (nsd_place){text, label, NULL, 0, 1});
        ok = read_constants(values, count, capacity, &parser);
    }
    nsd_scope_clear(&scope);
    return ok ? NSD_OK : NSD_INVALID;
}

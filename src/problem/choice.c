#include "problem/choice.h"

#include "expr/constant.h"
#include "problem/parser.h"
#include "problem/plain.h"
#include "problem/suited.h"

enum { MANY_ELEMENTS = 100 };

/* As in abs(-2) or 4*sin(pi/6), a whole number need not look like one. 0 for any other. */
static slong whole_value(nsd_expr constant, slong most)
{
    const double rough = nsd_constant_double(constant);
    if (!(rough > 0.5 && rough < (double)most + 0.5))
        return 0;
    const slong nearest = lround(rough);
    return nsd_constant_sign(nsd_sub(constant, nsd_integer(constant->graph, nearest))) == 0 ? nearest : 0;
}

/* The parser stands at the number. */
static bool parse_number(int *element, nsd_parser *parser, const nsd_mesh *mesh, const char *name)
{
    const char *start = parser->token.span.start;
    nsd_expr number = nsd_parse_real(parser, "the number of an element");
    if (number == NULL || !nsd_parser_expect(parser, ')'))
        return false;
    *element = (int)whole_value(number, mesh->element_count) - 1;
    if (*element < 0)
        (void)nsd_fail_at(parser->scope->message, &parser->place, start,
                          "there is no element %s: %s has %d surface element%s, numbered from 1",
                          nsd_number_text(nsd_constant_double(number), 17).text, name, mesh->element_count,
                          mesh->element_count == 1 ? "" : "s");
    return *element >= 0;
}

static bool read_number(nsd_choice *choice, int which, const nsd_source *source, const char *text,
                        nsd_message *message)
{
    nsd_graph *graph = nsd_graph_new();
    if (graph == NULL) {
        (void)nsd_fail(message, NSD_INVALID, "out of memory");
        return false;
    }
    nsd_scope scope;
    bool found = nsd_scope_init(&scope, graph, source, message) && nsd_scope_prepare(&scope, text);
    if (found) {
        nsd_parser parser = nsd_parser_start(&scope, nsd_source_place(source, NSD_KEY_DOMAIN));
        parser.token = nsd_token_at(text);
        found = parse_number(&choice->elements[which], &parser, choice->meshes[which],
                             nsd_mesh_file_name(nsd_source_mesh(source, which).file));
    }
    nsd_scope_clear(&scope);
    nsd_graph_free(graph);
    return found;
}

static bool choose_element(nsd_choice *choice, int which, const nsd_source *source, int element,
                           nsd_message *message)
{
    const nsd_named_mesh named = nsd_source_mesh(source, which);
    choice->meshes[which] = nsd_mesh_file_read(named.file, message);
    if (choice->meshes[which] == NULL)
        return false;
    const nsd_token next = nsd_token_at(nsd_source_place(source, NSD_KEY_DOMAIN).text + named.end);
    if (next.kind == ',')
        return read_number(choice, which, source, next.span.end, message);
    choice->form.whole = element == NSD_AS_TYPED;
    choice->elements[which] = FLINT_MAX(element, 0);
    return true;
}

/* Inputs pay for flat elements of a mesh that is not small. Coordinates that repeat, as along an axis or in a
   common node, make forms that inputs would hide. */
static bool suits_inputs(const nsd_choice *choice, int count)
{
    const nsd_value *values = choice->values;
    bool suits = choice->form.nodes[0] == 3 && choice->form.nodes[1] <= 3 &&
                 choice->meshes[0]->element_count >= MANY_ELEMENTS;
    for (int k = 0; k < count && suits; k++) {
        suits = nsd_plain_fits(&values[k]);
        for (int j = 0; j < k; j++)
            suits = suits && !nsd_are_as_large(&values[j], &values[k]);
    }
    return suits;
}

static void give_inputs(nsd_choice *choice, const nsd_source *source)
{
    const int count = 3 * (choice->form.nodes[0] + choice->form.nodes[1]);
    const bool has_room = nsd_input_of(nsd_source_size(source) - 1) < nsd_coordinate_input(count - 1);
    if (has_room && suits_inputs(choice, count))
        for (int k = 0; k < count; k++)
            choice->inputs |= nsd_input_bit(nsd_coordinate_input(k));
    else
        for (int which = 0; which < 2; which++)
            choice->form.fixed[which] = choice->elements[which] + 1;
}

nsd_source *nsd_source_choose(const nsd_source *source, int element, nsd_message *message)
{
    nsd_choice choice = {0};
    for (int which = 0; which < 2 && nsd_source_mesh(source, which).file != NULL; which++)
        if (!choose_element(&choice, which, source, element, message))
            return NULL;
    for (int which = 0; which < 2 && choice.meshes[which] != NULL; which++)
        choice.form.nodes[which] = nsd_mesh_values(choice.values + (size_t)3 * (size_t)choice.form.nodes[0],
                                                   choice.meshes[which], choice.elements[which]);
    give_inputs(&choice, source);
    return nsd_source_view(source, &choice);
}

static nsd_expr exact_value(nsd_graph *graph, const nsd_value *value)
{
    fmpq_t fraction;
    fmpq_init(fraction);
    nsd_value_get_fraction(fraction, value);
    nsd_expr exact = nsd_rational(graph, fraction);
    fmpq_clear(fraction);
    return exact;
}

void nsd_choice_nodes(nsd_expr *coordinates, const nsd_choice *choice, int which, nsd_graph *graph,
                      nsd_input_set inputs)
{
    const int first = 3 * which * choice->form.nodes[0];
    for (int k = 0; k < 3 * choice->form.nodes[which]; k++) {
        const int input = nsd_coordinate_input(first + k);
        coordinates[k] = (inputs & choice->inputs & nsd_input_bit(input)) != 0
                             ? nsd_input(graph, input)
                             : exact_value(graph, &choice->values[first + k]);
    }
}

const nsd_mesh *nsd_whole_mesh(const nsd_source *source)
{
    const nsd_choice *choice = nsd_source_choice(source);
    return choice != NULL && choice->form.whole ? choice->meshes[0] : NULL;
}

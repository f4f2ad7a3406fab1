/* The text of a curve, a surface or a pair, and of a centre that lies on one. */
#include "problem/parser.h"

#include "expr/calculus.h"
#include "problem/choice.h"
#include "surface/symbols.h"

enum { MOST_VALUES = 9 };

typedef struct form form;

/* The parser stands at the first of `count` values. */
typedef bool (*reader)(nsd_element *element, nsd_parser *parser, const form *kind, int count);

struct form {
    const char *name;
    int dimension;
    int counts[2]; /* of its values in the plane and in space; 0 where it has none */
    reader read;
    const char *usage;
};

static bool refuse(const nsd_parser *parser, const char *at, const char *cause)
{
    (void)nsd_fail_at(parser->scope->message, &parser->place, at, "%s", cause);
    return false;
}

/* Each with the comma after it, or the bracket after the last. */
static bool read_numbers(nsd_expr *numbers, nsd_parser *parser, int count)
{
    for (int k = 0; k < count; k++) {
        numbers[k] = nsd_parse_real(parser, "each number of a domain");
        if (numbers[k] == NULL || !nsd_parser_expect(parser, k + 1 < count ? ',' : ')'))
            return false;
    }
    return true;
}

static int space_of(const form *kind, int count)
{
    return count == kind->counts[0] ? 2 : 3;
}

static bool read_simplex(nsd_element *element, nsd_parser *parser, const form *kind, int count)
{
    nsd_expr corners[MOST_VALUES];
    if (!read_numbers(corners, parser, count))
        return false;
    *element = nsd_simplex_element(corners, kind->dimension, space_of(kind, count));
    return true;
}

static bool read_round(nsd_element *element, nsd_parser *parser, const form *kind, int count)
{
    nsd_expr numbers[MOST_VALUES] = {NULL};
    if (!read_numbers(numbers, parser, count))
        return false;
    *element = nsd_round_element(numbers, numbers[count - 1], space_of(kind, count));
    return true;
}

static bool read_map(nsd_element *element, nsd_parser *parser, const form *kind, int count)
{
    nsd_graph *graph = parser->scope->graph;
    *element = (nsd_element){.dimension = kind->dimension, .space = space_of(kind, count)};
    const nsd_expr parameters[NSD_SYMBOLS] = {[NSD_U] = nsd_variable(graph, 0), nsd_variable(graph, 1)};
    const unsigned allowed = parser->allowed;
    parser->allowed |= NSD_USES_SYMBOLS(NSD_U, kind->dimension);
    for (int k = 0; k < element->space; k++) {
        nsd_expr coordinate = nsd_parse_expression(parser);
        if (coordinate == NULL || !nsd_parser_expect(parser, ','))
            return false;
        element->point.at[k] = nsd_substitute_symbols(coordinate, parameters);
    }
    parser->allowed = allowed;
    nsd_expr ends[4] = {NULL};
    if (!read_numbers(ends, parser, 2 * kind->dimension))
        return false;
    for (size_t j = 0; j < 2; j++) {
        element->lower[j] = ends[2 * j];
        element->upper[j] = ends[2 * j + 1];
    }
    return true;
}

static bool validate(nsd_element *element, const nsd_parser *parser, const char *at, const char *name)
{
    nsd_message fault;
    if (nsd_element_validate(element, &fault) == NSD_OK)
        return true;
    (void)nsd_fail_at(parser->scope->message, &parser->place, at, "%s %s", name, fault.text);
    return false;
}

/* The place in the source's choice of the mesh whose string the parser stands at, or -1. */
static int find_mesh(const nsd_parser *parser)
{
    for (int which = 0; which < 2; which++) {
        const nsd_named_mesh named = nsd_source_mesh(parser->scope->source, which);
        if (named.file != NULL && parser->token.span.end == parser->place.text + named.end)
            return which;
    }
    return -1;
}

/* The choice has read the element's number already. */
static bool read_mesh(nsd_element *element, nsd_parser *parser, const form *kind, int count)
{
    (void)kind;
    const nsd_scope *scope = parser->scope;
    const char *start = parser->token.span.start;
    const int which = find_mesh(parser);
    if (which < 0)
        return refuse(parser, start,
                      "the path of a mesh goes in double quotes, as in --domain 'mesh(\"cube.msh\")'");
    nsd_parser_advance(parser);
    if (!nsd_parser_expect(parser, count == 1 ? ')' : ','))
        return false;
    for (int open = count - 1; open > 0 && parser->token.kind != NSD_TOKEN_END; nsd_parser_advance(parser))
        open += (parser->token.kind == '(') - (parser->token.kind == ')');
    const nsd_choice *choice = nsd_source_choice(scope->source);
    nsd_expr nodes[3 * NSD_MAX_ELEMENT_NODES];
    nsd_choice_nodes(nodes, choice, which, scope->graph, scope->inputs);
    *element = nsd_mesh_element(nodes, choice->form.nodes[which]);
    nsd_message name;
    (void)nsd_fail(&name, NSD_INVALID, "element %d of %s", choice->elements[which] + 1,
                   nsd_mesh_file_name(nsd_source_mesh(scope->source, which).file));
    return validate(element, parser, start, name.text);
}

static const form forms[] = {
    {"segment", 1, {4, 6}, read_simplex, "segment(x1,y1,x2,y2), or segment(x1,y1,z1,x2,y2,z2)"},
    {"circle", 1, {3, 0}, read_round, "circle(cx,cy,R)"},
    {"curve", 1, {4, 5}, read_map, "curve(X,Y,u0,u1) or curve(X,Y,Z,u0,u1), with X, Y and Z in u"},
    {"triangle",
     2,
     {0, 9},
     read_simplex,
     "triangle(x1,y1,z1,x2,y2,z2,x3,y3,z3), or in the plane polygon(x1,y1,x2,y2,x3,y3)"},
    {"sphere", 2, {0, 4}, read_round, "sphere(cx,cy,cz,R)"},
    {"surface", 2, {0, 7}, read_map, "surface(X,Y,Z,u0,u1,v0,v1), with X, Y and Z in u and v"},
    {"mesh", 2, {1, 2}, read_mesh, "mesh(\"FILE\"), or mesh(\"FILE\",N) for one element"},
};

enum { FORM_COUNT = sizeof forms / sizeof *forms };

static const form *find_form(nsd_span name)
{
    for (int k = 0; k < FORM_COUNT; k++)
        if (nsd_span_is_any_case(name, forms[k].name))
            return &forms[k];
    return NULL;
}

bool nsd_names_surface(const char *text)
{
    const nsd_span name = nsd_token_at(text).span;
    return find_form(name) != NULL || nsd_span_is_any_case(name, "pair");
}

void nsd_surfaces_offer(nsd_guess *guess)
{
    for (int k = 0; k < FORM_COUNT; k++)
        nsd_guess_offer(guess, forms[k].name);
    nsd_guess_offer(guess, "pair");
}

static bool read_element(nsd_element *element, nsd_parser *parser, const form *kind)
{
    const char *start = parser->token.span.start;
    nsd_parser_advance(parser);
    const int count = nsd_parser_accept(parser, '(') ? nsd_parser_count_items(parser) : 0;
    if (count == 0 || (count != kind->counts[0] && count != kind->counts[1])) {
        (void)nsd_fail_at(parser->scope->message, &parser->place, start,
                          "%s has %d value%s in brackets; write %s", kind->name, count, count == 1 ? "" : "s",
                          kind->usage);
        return false;
    }
    char name[32];
    (void)snprintf(name, sizeof name, "this %s", kind->name);
    return kind->read(element, parser, kind, count) &&
           (kind->read == read_mesh || validate(element, parser, start, name));
}

static bool read_pair(nsd_surface *pair, nsd_parser *parser)
{
    static const char usage[] = "write pair(A,B) with two segments, two triangles, or two elements of a mesh";
    const char *start = parser->token.span.start;
    nsd_parser_advance(parser);
    if (!nsd_parser_accept(parser, '(') || nsd_parser_count_items(parser) != 2)
        return refuse(parser, start, usage);
    if (nsd_whole_mesh(parser->scope->source) != NULL)
        return refuse(parser, start, "a pair takes single elements of a mesh, as in mesh(\"FILE\",N)");
    for (; pair->count < 2; pair->count++) {
        const form *kind = find_form(parser->token.span);
        if (kind == NULL || kind->read == read_round || kind->read == read_map)
            return refuse(parser, parser->token.span.start, usage);
        if (!read_element(&pair->elements[pair->count], parser, kind) ||
            !nsd_parser_expect(parser, pair->count == 0 ? ',' : ')'))
            return false;
    }
    if (pair->elements[0].dimension != pair->elements[1].dimension)
        return refuse(parser, start, usage);
    return pair->elements[0].space == pair->elements[1].space ||
           refuse(parser, start, "both segments must lie in the plane, or both in space");
}

bool nsd_parse_surface(nsd_surface *surface, nsd_parser *parser)
{
    const form *kind = find_form(parser->token.span);
    *surface = (nsd_surface){.count = kind != NULL};
    return kind != NULL ? read_element(surface->elements, parser, kind) : read_pair(surface, parser);
}

bool nsd_names_parameters(const nsd_parser *parser)
{
    return nsd_span_is_any_case(parser->token.span, "at") && nsd_token_at(parser->token.span.end).kind == '(';
}

bool nsd_parse_parameters(nsd_expr *centre, nsd_surface *surface, nsd_parser *parser)
{
    const nsd_element *element = surface->elements;
    const char *start = parser->token.span.start;
    if (surface->count != 1)
        return refuse(parser, start,
                      "at(...) names a point of one curve or surface; give the centre's coordinates");
    if (nsd_whole_mesh(parser->scope->source) != NULL)
        return refuse(parser, start,
                      "at(u,v) needs one element, as in mesh(\"FILE\",N); on a whole mesh, give the centre's "
                      "coordinates");
    nsd_parser_advance(parser);
    nsd_parser_advance(parser);
    if (nsd_parser_count_items(parser) != element->dimension)
        return refuse(parser, start,
                      element->dimension == 1 ? "a point of a curve is at(u)"
                                              : "a point of a surface is at(u,v)");
    for (int j = 0; j < element->dimension; j++) {
        surface->at[j] = nsd_parse_real(parser, "each parameter of the centre");
        if (surface->at[j] == NULL || !nsd_parser_expect(parser, j + 1 < element->dimension ? ',' : ')'))
            return false;
    }
    const nsd_vector point = nsd_element_at(element, &element->point, surface->at);
    for (int k = 0; k < element->space; k++) {
        if (nsd_is_undefined(point.at[k]) || !nsd_is_proved_real(point.at[k]))
            return refuse(parser, start, "the domain has no real point with these parameters");
        centre[k] = point.at[k];
    }
    return true;
}

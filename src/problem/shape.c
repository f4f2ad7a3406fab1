/* The text of a domain. */
#include "problem/parser.h"

#include <stdlib.h>

#include "expr/calculus.h"
#include "expr/constant.h"

typedef enum {
    INTERVAL,
    BOX,
    POLYGON,
    DISC,
    ELLIPSE,
    BALL,
    SIMPLEX,
    STAR,
    CONE,
    SPACE,
    ORTHANT,
    CONTOUR,
    FORM_COUNT
} form;

static const struct {
    const char *name;
    nsd_shape shape;
    const char *usage;
} forms[FORM_COUNT] = {
    {"interval", NSD_INTERVAL, "interval(a,b)"},
    {"box", NSD_BOX, "box(x0,x1,y0,y1,...), with two bounds per coordinate"},
    {"polygon", NSD_POLYGON, "polygon(x1,y1,x2,y2,...), with three or more vertices"},
    {"disc", NSD_ELLIPSOID, "disc(cx,cy,R)"},
    {"ellipse", NSD_ELLIPSOID, "ellipse(cx,cy,a,b)"},
    {"ball", NSD_ELLIPSOID, "ball(cx,cy,cz,R)"},
    {"simplex", NSD_SIMPLEX, "simplex(...), with n+1 vertices of n coordinates each"},
    {"star", NSD_STAR, "star(R) or star(R,lo1,hi1,...), with two bounds per angle"},
    {"cone", NSD_STAR, "cone(lo1,hi1,...), with two bounds per angle"},
    {"space", NSD_SPACE, "space(n)"},
    {"orthant", NSD_ORTHANT, "orthant(n)"},
    {"contour", NSD_CONTOUR, "contour(z1,z2,...), with two or more complex points"},
};

static bool refuse(const nsd_parser *parser, const char *at, const char *cause)
{
    (void)nsd_fail_at(parser->scope->message, &parser->place, at, "%s", cause);
    return false;
}

static bool refuse_dimension(const nsd_parser *parser, const char *at)
{
    return refuse(parser, at, "the dimension must be a whole number from 1 to the limit of 8");
}

static bool refuse_unknown_form(const nsd_parser *parser)
{
    static const char *const elsewhere[][2] = {
        {"rectangle", "box"}, {"square", "box"},          {"cube", "box"},
        {"sector", "star"},   {"tetrahedron", "simplex"}, {"line", "segment"},
    };
    const nsd_span name = parser->token.span;
    nsd_guess guess = {.word = name};
    for (int k = 0; k < FORM_COUNT; k++)
        nsd_guess_offer(&guess, forms[k].name);
    nsd_surfaces_offer(&guess);
    for (size_t k = 0; k < sizeof elsewhere / sizeof *elsewhere; k++)
        if (nsd_span_is_any_case(name, elsewhere[k][0]))
            guess.best = elsewhere[k][1];
    (void)nsd_fail_at(
        parser->scope->message, &parser->place, name.start, "unknown domain '%s'%s", nsd_show(name).text,
        guess.best != NULL ? nsd_guess_advice(&guess).text
                           : "; the domains are interval, box, polygon, disc, ellipse, ball, simplex, "
                             "star, cone, space, orthant, contour, segment, circle, curve, triangle, sphere, "
                             "surface, mesh and pair");
    return false;
}

static form find_form(nsd_span name)
{
    if (nsd_span_is_any_case(name, "disk"))
        return DISC;
    int k = 0;
    while (k < FORM_COUNT && !nsd_span_is_any_case(name, forms[k].name))
        k++;
    return (form)k;
}

static int simplex_dimension(int count)
{
    int n = 1;
    while (n * (n + 1) < count)
        n++;
    return n * (n + 1) == count ? n : 0;
}

/* 0 if the form never takes so many numbers. Space and orthants state theirs later. */
static int dimension_of(form kind, int count)
{
    const bool in_pairs = count > 0 && count % 2 == 0;
    switch (kind) {
    case INTERVAL:
        return count == 2;
    case BOX:
        return in_pairs ? count / 2 : 0;
    case POLYGON:
        return in_pairs && count >= 6 ? 2 : 0;
    case DISC:
        return count == 3 ? 2 : 0;
    case ELLIPSE:
        return count == 4 ? 2 : 0;
    case BALL:
        return count == 4 ? 3 : 0;
    case SIMPLEX:
        return simplex_dimension(count);
    case STAR:
        return count % 2 == 1 ? FLINT_MAX(count / 2 + 1, 2) : 0;
    case CONE:
        return in_pairs ? count / 2 + 1 : 0;
    case CONTOUR:
        return count >= 2;
    default:
        return count == 1;
    }
}

static bool parse_radius(nsd_domain *domain, nsd_parser *parser)
{
    const char *start = parser->token.span.start;
    if (nsd_parse_infinity(parser) != 0)
        return refuse(parser, start, "the radius of a star must be finite; use cone(...) or space(n)");
    const unsigned allowed = parser->allowed;
    parser->allowed |= domain->dimension == 2 ? NSD_USES_THETA : 0;
    for (int k = 1; k < domain->dimension; k++)
        parser->allowed |= NSD_USES_ANGLE(k);
    domain->radius = nsd_parse_expression(parser);
    parser->scope->typed_radius = parser->typed;
    parser->allowed = allowed;
    return domain->radius != NULL;
}

/* A NULL bound takes its sign from its side, so an infinity on the other side needs care. */
static bool orient_infinities(nsd_domain *domain, const int *infinity)
{
    if (domain->shape == NSD_INTERVAL && infinity[0] > infinity[1]) {
        nsd_expr first = domain->numbers[0];
        domain->numbers[0] = domain->numbers[1];
        domain->numbers[1] = first;
        domain->orientation = -1;
        return true;
    }
    for (int k = 0; k < domain->count; k++)
        if (infinity[k] == (k % 2 == 0 ? 1 : -1))
            return false;
    return true;
}

static bool parse_numbers(nsd_domain *domain, nsd_parser *parser, int count)
{
    const char *start = parser->token.span.start;
    const bool has_bounds = domain->shape == NSD_INTERVAL || domain->shape == NSD_BOX;
    int infinity[2 * NSD_MAX_DIMENSION] = {0};
    for (int k = 0; k < count; k++) {
        if ((k > 0 || domain->radius != NULL) && !nsd_parser_expect(parser, ','))
            return false;
        domain->count++;
        if (has_bounds) {
            infinity[k] = nsd_parse_infinity(parser);
            if (infinity[k] != 0)
                continue;
        }
        domain->numbers[k] = nsd_parse_real(parser, "each number of a domain");
        if (domain->numbers[k] == NULL)
            return false;
    }
    if (has_bounds && !orient_infinities(domain, infinity))
        return refuse(parser, start, "each lower bound must be less than its upper bound");
    return nsd_parser_expect(parser, ')') && nsd_parser_expect(parser, NSD_TOKEN_END);
}

/* If the next item is inf times a constant, steps past it and returns that constant. */
static nsd_expr parse_direction(nsd_parser *parser)
{
    nsd_parser ahead = *parser;
    ahead.infinity = nsd_variable(parser->scope->graph, 0);
    nsd_expr item = nsd_parse_expression(&ahead);
    nsd_expr direction = item != NULL ? nsd_expand(nsd_div(item, ahead.infinity)) : NULL;
    if (item == NULL || nsd_is_constant(item) || !nsd_is_constant(direction) ||
        nsd_constant_sign(nsd_abs(direction)) != 1)
        return NULL;
    ahead.infinity = NULL;
    *parser = ahead;
    return direction;
}

static bool parse_points(nsd_domain *contour, nsd_parser *parser, int count)
{
    const char *start = parser->token.span.start;
    for (int k = 0; k < count; k++) {
        if (k > 0 && !nsd_parser_expect(parser, ','))
            return false;
        nsd_expr direction = k == 0 || k == count - 1 ? parse_direction(parser) : NULL;
        contour->open[k > 0] = direction != NULL;
        contour->numbers[contour->count++] =
            direction != NULL ? direction : nsd_parse_complex(parser, "each point of a contour");
        if (contour->numbers[k] == NULL)
            return false;
    }
    if (count == 2 && contour->open[0] && contour->open[1])
        return refuse(parser, start, "a ray needs a point to start from, as in contour(-inf,0,inf)");
    return nsd_parser_expect(parser, ')') && nsd_parser_expect(parser, NSD_TOKEN_END);
}

/* Fills in what the short forms leave out. False for a bad dimension. */
static bool complete(nsd_domain *domain, form kind, nsd_graph *graph)
{
    if (kind == DISC || kind == BALL) {
        for (; domain->count < 2 * domain->dimension; domain->count++)
            domain->numbers[domain->count] = domain->numbers[domain->dimension];
    } else if (kind == STAR && domain->count == 0) {
        domain->numbers[domain->count++] = nsd_integer(graph, 0);
        domain->numbers[domain->count++] = nsd_scale(nsd_pi(graph), nsd_whole(2));
    } else if (kind == SPACE || kind == ORTHANT) {
        nsd_ratio n;
        if (!nsd_get_ratio(&n, domain->numbers[0]) || n.den != 1 || n.num < 1 || n.num > NSD_MAX_DIMENSION)
            return false;
        domain->dimension = (int)n.num;
        domain->count = 0;
    }
    return true;
}

static bool parse_arguments(nsd_domain *domain, nsd_parser *parser, form kind, const char *start)
{
    const bool opens = nsd_parser_accept(parser, '(');
    const int count = opens ? nsd_parser_count_items(parser) : 0;
    domain->dimension = dimension_of(kind, count);
    if (domain->dimension == 0) {
        (void)nsd_fail_at(parser->scope->message, &parser->place, start,
                          "%s has %d value%s in brackets; write %s", forms[kind].name, count,
                          count == 1 ? "" : "s", forms[kind].usage);
        return false;
    }
    if (domain->dimension > NSD_MAX_DIMENSION)
        return refuse_dimension(parser, start);
    /* The first vertex may come again at the end. */
    if (count > 2 * (NSD_MAX_VERTICES + 1))
        return refuse(parser, start, "the polygon has more vertices than the limit of 10000");
    domain->numbers = calloc((size_t)count + 2, sizeof(nsd_expr));
    if (domain->numbers == NULL)
        return refuse(parser, start, "out of memory");
    if (kind == CONTOUR)
        return parse_points(domain, parser, count);
    if (kind == STAR && !parse_radius(domain, parser))
        return false;
    if (!parse_numbers(domain, parser, count - (kind == STAR)))
        return false;
    return complete(domain, kind, parser->scope->graph) || refuse_dimension(parser, start);
}

bool nsd_parse_domain(nsd_domain *domain, nsd_parser *parser)
{
    const char *start = parser->token.span.start;
    const form kind = find_form(parser->token.span);
    *domain = (nsd_domain){.orientation = 1};
    if (kind == FORM_COUNT)
        return refuse_unknown_form(parser);
    domain->shape = forms[kind].shape;
    nsd_parser_advance(parser);
    if (!parse_arguments(domain, parser, kind, start))
        return false;
    nsd_message cause;
    return nsd_domain_validate(domain, &cause) == NSD_OK || refuse(parser, start, cause.text);
}

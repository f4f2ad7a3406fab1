#include "expr/sample.h"

#include "problem/parser.h"

#include <stdlib.h>

static void insist(bool fine, const nsd_message *message)
{
    if (fine)
        return;
    printf("Bail out! %s\n", message->text);
    exit(EXIT_FAILURE);
}

nsd_expr sample_expr(nsd_graph *graph, const char *text)
{
    nsd_message message = {{0}};
    nsd_scope scope;
    insist(nsd_scope_init(&scope, graph, NULL, &message) && nsd_scope_prepare(&scope, text), &message);
    nsd_parser parser = nsd_parser_start(&scope, (nsd_place){text, "a sample", NULL, 0, 1});
    parser.allowed |= NSD_USES_COORDINATES(3);
    nsd_expr e = nsd_parse_expression(&parser);
    insist(e != NULL && nsd_parser_expect(&parser, NSD_TOKEN_END), &message);
    nsd_scope_clear(&scope);
    return e;
}

nsd_source *sample_source(const char *f, const char *g, const char *domain, const char *omega)
{
    const char *const texts[NSD_KEY_COUNT] = {
        [NSD_KEY_F] = f, [NSD_KEY_G] = g, [NSD_KEY_DOMAIN] = domain, [NSD_KEY_OMEGA] = omega};
    nsd_message message = {{0}};
    nsd_source *source = nsd_source_new();
    for (int key = 0; key < NSD_KEY_COUNT; key++)
        if (texts[key] != NULL)
            insist(nsd_source_store(source, key, nsd_span_of(""), nsd_span_of(texts[key]), 0, 1, &message) ==
                       NSD_OK,
                   &message);
    return source;
}

void sample_open(sample *s, const char *f, const char *g, const char *box)
{
    nsd_message message = {"the domain is not one patch"};
    nsd_source *source = sample_source(f, g, box, "1");
    insist(nsd_model_build(&s->model, source, 0, &message) == NSD_OK, &message);
    nsd_source_free(source);
    const nsd_atlas_request request = {.style = NSD_OWN_AXES};
    insist(nsd_atlas_build(&s->atlas, &s->model.domain, &request, &message) == NSD_OK && s->atlas.count == 1,
           &message);
    const nsd_integrand integrand = {
        .domain = &s->model.domain, .amplitude = s->model.amplitude, .phase = s->model.phase};
    s->chart = nsd_chart_of_patch(&integrand, &s->atlas.patches[0]);
}

void sample_close(sample *s)
{
    nsd_atlas_clear(&s->atlas);
    nsd_model_clear(&s->model);
}

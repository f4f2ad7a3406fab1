#include "api/objects.h"

#include "expr/constant.h"
#include "problem/parser.h"

enum { DEFAULT_DIGITS = 30, GUARD_BITS = 24, MAX_DOUBLINGS = 4 };

/* The form that the graph gives a special function may have no value exactly on a cut, where Arb's has one.
   The text was read once already. */
static void enclose_as_typed(acb_t ball, nsd_graph *graph, const nsd_source *source, const char *text,
                             slong bits)
{
    nsd_message unused;
    nsd_scope scope;
    if (nsd_scope_init(&scope, graph, source, &unused) && nsd_scope_prepare(&scope, text)) {
        nsd_parser parser = nsd_parser_start(&scope, (nsd_place){text, "", NULL, 0, 1});
        if (nsd_parse_expression(&parser) != NULL) {
            nsd_typed typed = nsd_typed_extract(&scope.typed, parser.typed);
            for (int k = 1; k <= MAX_DOUBLINGS && acb_rel_accuracy_bits(ball) < bits; k++)
                nsd_typed_evaluate(ball, &typed, NULL, bits << k);
            nsd_typed_clear(&typed);
        }
    }
    nsd_scope_clear(&scope);
}

static nsd_status enclose(nsd_result *result, nsd_expr constant, const nsd_source *source, const char *text)
{
    const slong bits = result->digits * 3322 / 1000 + GUARD_BITS;
    acb_t ball;
    mag_t no_error;
    acb_init(ball);
    mag_init(no_error);
    nsd_constant_ball(ball, constant, bits);
    if (!acb_is_finite(ball))
        enclose_as_typed(ball, constant->graph, source, text, bits);
    nsd_status status = NSD_OK;
    if (!acb_is_finite(ball)) {
        status = nsd_fail(&result->message, NSD_INVALID, "'%s' has no value, or one too large to compute",
                          nsd_show(nsd_span_of(text)).text);
    } else {
        nsd_result_store(result, ball, no_error, true);
        if (acb_rel_accuracy_bits(ball) < bits - GUARD_BITS + 3)
            status = nsd_fail(&result->message, NSD_INACCURATE,
                              "'%s' is too close to zero for %ld digits of it to be proved",
                              nsd_show(nsd_span_of(text)).text, result->digits);
    }
    acb_clear(ball);
    mag_clear(no_error);
    return status;
}

static nsd_status evaluate(nsd_result *result, const nsd_source *source, const char *text)
{
    if (result->digits < 1 || result->digits > NSD_MAX_DIGITS)
        return nsd_fail(&result->message, NSD_INVALID, "digits must be a whole number from 1 to %d",
                        NSD_MAX_DIGITS);
    nsd_graph *graph = nsd_graph_new();
    if (graph == NULL)
        return nsd_fail(&result->message, NSD_INVALID, "out of memory");
    nsd_expr constant = NULL;
    int count = 0;
    nsd_status status =
        nsd_constants_parse(&constant, &count, 1, graph, source, text, "the value", &result->message);
    if (status == NSD_OK)
        status = enclose(result, constant, source, text);
    nsd_graph_free(graph);
    return status;
}

nsd_status nsd_evaluate(nsd_result *result, const nsd_problem *problem, const char *text, long digits)
{
    nsd_result_reset(result, NSD_CERTIFIED, digits == 0 ? DEFAULT_DIGITS : digits);
    result->status = evaluate(result, problem != NULL ? problem->source : NULL, text);
    return result->status;
}

#include "expr/inputs.h"

#include "expr/intern.h"

#include <string.h>

nsd_expr nsd_input(nsd_graph *graph, int index)
{
    return nsd_intern(graph, NSD_INPUT, index, NULL, NULL, 0);
}

void nsd_bind(nsd_graph *graph, int index, const nsd_value *value)
{
    if (nsd_value_equal(&graph->values[index], value))
        return;
    nsd_value_set(&graph->values[index], value);
    graph->bound_at[index] = ++graph->bindings;
    graph->last_bound_at = ++graph->changes;
    nsd_graph_forget_balls(graph);
}

const nsd_value *nsd_bound_value(const nsd_graph *graph, int index)
{
    return &graph->values[index];
}

unsigned long long nsd_bindings(const nsd_graph *graph)
{
    return graph->bindings;
}

nsd_input_set nsd_changed_since(const nsd_graph *graph, nsd_input_set inputs, unsigned long long bindings)
{
    for (nsd_input_set left = inputs; left != 0; left &= left - 1)
        if (graph->bound_at[__builtin_ctzll(left)] <= bindings)
            inputs &= ~nsd_input_bit(__builtin_ctzll(left));
    return inputs;
}

void nsd_need_values(nsd_expr e)
{
    nsd_conditions *recording = e->graph->recording;
    if (recording != NULL && !recording->ended)
        recording->unsuited |= e->inputs;
}

/* Within a question nothing is being recorded, and its answer stands for all that it reads. */
void nsd_note_reading(nsd_expr e)
{
    nsd_graph *graph = e->graph;
    graph->read |= e->inputs;
    nsd_need_values(e);
    if (graph->recording != NULL)
        graph->recording->ended = true;
}

static nsd_expr value_rule(nsd_rewriter *self, nsd_expr e)
{
    if (e->inputs == 0)
        return e;
    if (e->operation == NSD_ROOT)
        return nsd_root(nsd_rewrite(self, nsd_argument(e)), e->index, e->operands[1].node,
                        e->operands[2].node);
    if (e->operation != NSD_INPUT)
        return nsd_rewrite_operands(self, e);
    nsd_note_reading(e);
    fmpq_t value;
    fmpq_init(value);
    nsd_value_get_fraction(value, nsd_bound_value(e->graph, e->index));
    nsd_expr rational = nsd_rational(e->graph, value);
    fmpq_clear(value);
    return rational;
}

nsd_expr nsd_with_values(nsd_expr e)
{
    return e->inputs == 0 ? e : nsd_rewrite_with(value_rule, NULL, e);
}

/* Adds the inputs that the question reads to `inputs`. */
static long put_question(nsd_input_set *inputs, nsd_graph *graph, nsd_question question, void *data)
{
    nsd_conditions *recording = graph->recording;
    const nsd_input_set before = graph->read;
    graph->recording = NULL;
    graph->read = 0;
    const long answer = question(data);
    *inputs |= graph->read;
    graph->read |= before;
    graph->recording = recording;
    return answer;
}

long nsd_ask(nsd_graph *graph, nsd_question question, void *data, size_t size)
{
    nsd_condition asked = {.question = question};
    asked.answer = put_question(&asked.inputs, graph, question, data);
    nsd_conditions *list = graph->recording;
    if (list == NULL || list->ended || asked.inputs == 0)
        return asked.answer;
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        list->items = flint_realloc(list->items, (size_t)list->capacity * sizeof asked);
    }
    asked.data = memcpy(flint_malloc(size), data, size);
    list->items[list->count++] = asked;
    list->inputs |= asked.inputs;
    return asked.answer;
}

long nsd_ask_about(nsd_expr e, nsd_topic topic, nsd_question question)
{
    nsd_graph *graph = e->graph;
    if (e->inputs == 0 || graph->recording == NULL)
        return question(&e);
    nsd_memo_entry *asked = nsd_memo_find(&graph->asked[topic], e);
    if (asked != NULL)
        return asked->value.number;
    const long answer = nsd_ask(graph, question, &e, sizeof(nsd_expr));
    nsd_memo_add(&graph->asked[topic], e)->value.number = (int)answer;
    return answer;
}

void nsd_record(nsd_conditions *out, nsd_graph *graph, void (*build)(void *data), void *data)
{
    nsd_memo asked[NSD_ASK_ZERO + 1];
    for (int k = 0; k <= NSD_ASK_ZERO; k++)
        nsd_memo_init(&asked[k]);
    out->known = out->seemed = graph->bindings;
    graph->stance = out->hopeful ? NSD_HOPEFUL : NSD_CAREFUL;
    graph->recording = out;
    graph->asked = asked;
    nsd_graph_forget_balls(graph);
    build(data);
    graph->stance = NSD_CAREFUL;
    graph->recording = NULL;
    graph->asked = NULL;
    for (int k = 0; k <= NSD_ASK_ZERO; k++)
        nsd_memo_clear(&asked[k]);
    nsd_graph_keep(graph);
}

void nsd_build_blindly(nsd_graph *graph, void (*build)(void *data), void *data)
{
    graph->stance = NSD_BLIND;
    nsd_graph_forget_balls(graph);
    build(data);
    graph->stance = NSD_CAREFUL;
    nsd_graph_keep(graph);
}

nsd_stance nsd_stance_of(const nsd_graph *graph)
{
    return graph->stance;
}

bool nsd_is_recording(const nsd_graph *graph)
{
    return graph->recording != NULL;
}

bool nsd_record_is_void(const nsd_graph *graph)
{
    return graph->recording != NULL && graph->recording->unsuited != 0;
}

/* In the order of their recording, since each may make sense only where the earlier ones hold. */
static bool answers_stand(nsd_conditions *conditions, nsd_graph *graph, nsd_input_set changed)
{
    for (int k = 0; changed != 0 && k < conditions->count; k++) {
        nsd_condition *item = &conditions->items[k];
        if ((item->inputs & changed) == 0)
            continue;
        /* With other values a question may read further inputs. */
        const long answer = put_question(&item->inputs, graph, item->question, item->data);
        conditions->inputs |= item->inputs;
        if (answer != item->answer)
            return false;
    }
    return true;
}

bool nsd_conditions_hold(nsd_conditions *conditions, nsd_graph *graph, bool hasty)
{
    const nsd_input_set changed =
        nsd_changed_since(graph, conditions->inputs, hasty ? conditions->seemed : conditions->known);
    graph->stance = conditions->hopeful ? NSD_HOPEFUL : hasty ? NSD_HASTY : NSD_CAREFUL;
    const bool hold = answers_stand(conditions, graph, changed);
    graph->stance = NSD_CAREFUL;
    if (hold)
        conditions->seemed = graph->bindings;
    if (hold && !hasty)
        conditions->known = graph->bindings;
    return hold;
}

void nsd_conditions_clear(nsd_conditions *conditions)
{
    for (int k = 0; k < conditions->count; k++)
        flint_free(conditions->items[k].data);
    flint_free(conditions->items);
    *conditions = (nsd_conditions){0};
}

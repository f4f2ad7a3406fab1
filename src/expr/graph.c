/* The store of expressions. */
#include "expr/intern.h"

#include "expr/functions.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 1500, FIRST_BUCKETS = 512 };
static const size_t MAX_BYTES = (size_t)600 << 20U;

static unsigned long long mix(unsigned long long hash, unsigned long long word)
{
    hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
    return hash ^ (hash >> 29U);
}

static unsigned long long mix_integer(unsigned long long hash, const fmpz *n)
{
    return mix(hash, COEFF_IS_MPZ(*n) ? fmpz_fdiv_ui(n, 2147483647UL) : (unsigned long long)*n);
}

static unsigned long long mix_rational(unsigned long long hash, const fmpq *q)
{
    return mix_integer(mix_integer(hash, fmpq_numref(q)), fmpq_denref(q));
}

static size_t rational_bytes(const fmpq *q)
{
    return (fmpz_bits(fmpq_numref(q)) + fmpz_bits(fmpq_denref(q))) / 8;
}

static bool same_operands(const nsd_operand *a, const nsd_operand *b, int count)
{
    for (int k = 0; k < count; k++)
        if (a[k].node != b[k].node || a[k].exponent.num != b[k].exponent.num ||
            a[k].exponent.den != b[k].exponent.den || !fmpq_equal(&a[k].coefficient, &b[k].coefficient))
            return false;
    return true;
}

static nsd_kind sum_kind(nsd_expr e)
{
    const nsd_kind kind = e->operands[0].node->kind;
    for (int k = 1; k < e->count; k++)
        if (e->operands[k].node->kind != kind)
            return NSD_COMPLEX;
    return kind == NSD_REAL || fmpq_is_zero(&e->value) ? kind : NSD_COMPLEX;
}

static nsd_kind product_kind(nsd_expr e)
{
    bool imaginary = false;
    for (int k = 0; k < e->count; k++) {
        const nsd_operand *factor = &e->operands[k];
        if (factor->node->kind == NSD_REAL)
            continue;
        if (factor->node->kind == NSD_COMPLEX || factor->exponent.den != 1)
            return NSD_COMPLEX;
        imaginary = imaginary != (factor->exponent.num % 2 != 0);
    }
    return imaginary ? NSD_IMAGINARY : NSD_REAL;
}

static nsd_kind kind_of(nsd_expr e)
{
    if (e->function != NULL)
        return e->function->kind != NULL ? e->function->kind(nsd_argument(e)->kind) : NSD_COMPLEX;
    switch (e->operation) {
    case NSD_I:
        return NSD_IMAGINARY;
    case NSD_SUM:
        return sum_kind(e);
    case NSD_PRODUCT:
        return product_kind(e);
    case NSD_VARIABLE:
        return fmpq_is_zero(&e->value) ? NSD_REAL : NSD_COMPLEX;
    case NSD_CALLER:
    case NSD_UNDEFINED:
        return NSD_COMPLEX;
    default:
        return NSD_REAL;
    }
}

static void grow_buckets(nsd_graph *graph)
{
    const size_t count = 4 * graph->bucket_count;
    nsd_expr *buckets = calloc(count, sizeof(nsd_expr));
    if (buckets == NULL)
        return;
    for (size_t k = 0; k < graph->bucket_count; k++)
        for (nsd_expr e = graph->buckets[k], next = NULL; e != NULL; e = next) {
            next = e->next_in_bucket;
            e->next_in_bucket = buckets[e->hash & (count - 1)];
            buckets[e->hash & (count - 1)] = e;
        }
    free(graph->buckets);
    graph->buckets = buckets;
    graph->bucket_count = count;
}

static void copy_operands(nsd_expr e, const nsd_operand *operands, int count)
{
    for (int k = 0; k < count; k++) {
        e->operands[k] = operands[k];
        fmpq_init(&e->operands[k].coefficient);
        fmpq_set(&e->operands[k].coefficient, &operands[k].coefficient);
        e->graph->bytes += rational_bytes(&operands[k].coefficient);
        e->inputs |= operands[k].node->inputs;
        /* A root binds its variable, and hides its function from those who look for operations. */
        if (e->operation != NSD_ROOT) {
            e->variables |= operands[k].node->variables;
            e->contains |= operands[k].node->contains;
            e->traits |= operands[k].node->traits;
        }
    }
}

nsd_expr nsd_intern(nsd_graph *graph, nsd_operation operation, int index, const fmpq *value,
                    const nsd_operand *operands, int count)
{
    static const fmpq zero = {0, 1};
    value = value != NULL ? value : &zero;
    unsigned long long hash = mix_rational(mix(mix(1, operation), (unsigned)index), value);
    int depth = 0;
    for (int k = 0; k < count; k++) {
        if (nsd_is_undefined(operands[k].node))
            return graph->undefined;
        hash = mix_rational(mix(hash, operands[k].node->hash), &operands[k].coefficient);
        hash = mix(mix(hash, (unsigned long long)operands[k].exponent.num),
                   (unsigned long long)operands[k].exponent.den);
        depth = FLINT_MAX(depth, operands[k].node->depth + 1);
    }
    nsd_expr *bucket = &graph->buckets[hash & (graph->bucket_count - 1)];
    for (nsd_expr e = *bucket; e != NULL; e = e->next_in_bucket)
        if (e->hash == hash && e->operation == operation && e->index == index && e->count == count &&
            fmpq_equal(&e->value, value) && same_operands(e->operands, operands, count))
            return e;

    const size_t bytes = sizeof(struct nsd_node) + (size_t)count * sizeof(nsd_operand);
    const bool fits =
        depth <= MAX_DEPTH && graph->bytes <= MAX_BYTES && rational_bytes(value) <= NSD_MAX_RATIONAL_BITS / 8;
    nsd_expr e = fits ? malloc(bytes) : NULL;
    if (e == NULL)
        return nsd_overflow(graph);
    *e = (struct nsd_node){.graph = graph,
                           .operation = operation,
                           .id = graph->size++,
                           .index = index,
                           .depth = depth,
                           .count = count,
                           .hash = hash,
                           .next_in_bucket = *bucket,
                           .older = graph->newest};
    e->operands = (nsd_operand *)(e + 1);
    e->variables = operation == NSD_VARIABLE ? 1U << (unsigned)index : 0;
    e->inputs = operation == NSD_INPUT ? nsd_input_bit(index) : 0;
    e->contains = 1U << (unsigned)operation;
    if (operation == NSD_VARIABLE && !fmpq_is_zero(value))
        e->contains |= 1U << (unsigned)NSD_I;
    if (operation >= NSD_EXP && operation <= NSD_FUNCTION) {
        e->function = &nsd_functions[nsd_function_number(index)];
        e->traits = e->function->traits;
    }
    fmpq_init(&e->value);
    fmpq_set(&e->value, value);
    copy_operands(e, operands, count);
    e->kind = kind_of(e);
    *bucket = graph->newest = e;
    graph->bytes += bytes + rational_bytes(value) + 64;
    if ((size_t)graph->size > graph->bucket_count)
        grow_buckets(graph);
    return e;
}

nsd_expr nsd_overflow(nsd_graph *graph)
{
    graph->full = true;
    return graph->undefined;
}

nsd_graph *nsd_graph_new(void)
{
    nsd_graph *graph = calloc(1, sizeof *graph);
    nsd_expr *buckets = calloc(FIRST_BUCKETS, sizeof(nsd_expr));
    if (graph == NULL || buckets == NULL) {
        free(graph);
        free(buckets);
        return NULL;
    }
    graph->buckets = buckets;
    graph->bucket_count = FIRST_BUCKETS;
    graph->undefined = nsd_intern(graph, NSD_UNDEFINED, 0, NULL, NULL, 0);
    for (slong n = -1; n <= 1; n++)
        graph->small[n + 1] = nsd_intern(graph, NSD_RATIONAL, 0, &(fmpq){n, 1}, NULL, 0);
    if (graph->full) {
        nsd_graph_free(graph);
        return NULL;
    }
    nsd_graph_keep(graph);
    return graph;
}

static void free_newest(nsd_graph *graph)
{
    nsd_expr e = graph->newest;
    graph->newest = e->older;
    for (int j = 0; j < e->count; j++)
        fmpq_clear(&e->operands[j].coefficient);
    fmpq_clear(&e->value);
    if (e->ball != NULL)
        _acb_vec_clear(e->ball, 1);
    free(e);
}

void nsd_graph_free(nsd_graph *graph)
{
    if (graph == NULL)
        return;
    while (graph->newest != NULL)
        free_newest(graph);
    for (int k = 0; k < NSD_MAX_INPUTS; k++)
        nsd_value_clear(&graph->values[k]);
    free(graph->buckets);
    free(graph);
}

void nsd_graph_keep(nsd_graph *graph)
{
    graph->kept_size = graph->size;
    graph->kept_bytes = graph->bytes;
}

int nsd_graph_spare(const nsd_graph *graph)
{
    return graph->size - graph->kept_size;
}

void nsd_graph_release(nsd_graph *graph)
{
    for (; graph->size > graph->kept_size; graph->size--) {
        nsd_expr *link = &graph->buckets[graph->newest->hash & (graph->bucket_count - 1)];
        while (*link != graph->newest)
            link = &(*link)->next_in_bucket;
        *link = graph->newest->next_in_bucket;
        free_newest(graph);
    }
    graph->bytes = graph->kept_bytes;
}

void nsd_graph_forget_balls(nsd_graph *graph)
{
    graph->epoch++;
}

bool nsd_graph_is_full(const nsd_graph *graph)
{
    return graph->full;
}

int nsd_graph_size(const nsd_graph *graph)
{
    return graph->size;
}

nsd_expr nsd_undefined(nsd_graph *graph)
{
    return graph->undefined;
}

nsd_expr nsd_integer(nsd_graph *graph, slong n)
{
    if (n >= -1 && n <= 1)
        return graph->small[n + 1];
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, n, 1);
    nsd_expr e = nsd_rational(graph, value);
    fmpq_clear(value);
    return e;
}

nsd_expr nsd_fraction(nsd_graph *graph, nsd_ratio value)
{
    return value.den == 0 ? nsd_overflow(graph) : nsd_rational(graph, &(fmpq){value.num, value.den});
}

nsd_expr nsd_rational(nsd_graph *graph, const fmpq_t value)
{
    return nsd_intern(graph, NSD_RATIONAL, 0, value, NULL, 0);
}

nsd_expr nsd_exact_double(nsd_graph *graph, double x)
{
    arf_t binary;
    fmpq_t value;
    arf_init(binary);
    fmpq_init(value);
    arf_set_d(binary, x);
    arf_get_fmpq(value, binary);
    nsd_expr e = nsd_rational(graph, value);
    arf_clear(binary);
    fmpq_clear(value);
    return e;
}

nsd_expr nsd_pi(nsd_graph *graph)
{
    return nsd_intern(graph, NSD_PI, 0, NULL, NULL, 0);
}

nsd_expr nsd_imaginary_unit(nsd_graph *graph)
{
    return nsd_intern(graph, NSD_I, 0, NULL, NULL, 0);
}

nsd_expr nsd_variable(nsd_graph *graph, int index)
{
    return nsd_intern(graph, NSD_VARIABLE, index, NULL, NULL, 0);
}

nsd_expr nsd_complex_variable(nsd_graph *graph)
{
    return nsd_intern(graph, NSD_VARIABLE, 0, &(fmpq){1, 1}, NULL, 0);
}

bool nsd_get_ratio(nsd_ratio *out, nsd_expr e)
{
    if (nsd_is_constant(e))
        nsd_need_values(e);
    if (e->operation != NSD_RATIONAL || fmpz_bits(fmpq_numref(&e->value)) > 30 ||
        fmpz_bits(fmpq_denref(&e->value)) > 30)
        return false;
    *out = nsd_ratio_of(fmpz_get_si(fmpq_numref(&e->value)), fmpz_get_si(fmpq_denref(&e->value)));
    return out->den != 0;
}

int nsd_operand_compare(const void *a, const void *b)
{
    nsd_expr x = ((const nsd_operand *)a)->node;
    nsd_expr y = ((const nsd_operand *)b)->node;
    if (x->hash != y->hash)
        return x->hash < y->hash ? -1 : 1;
    return (x->id > y->id) - (x->id < y->id);
}

void nsd_operands_init(nsd_operand_list *list)
{
    list->items = list->local;
    list->count = 0;
    list->capacity = sizeof list->local / sizeof list->local[0];
}

void nsd_operands_clear(nsd_operand_list *list)
{
    for (int k = 0; k < list->count; k++)
        fmpq_clear(&list->items[k].coefficient);
    if (list->items != list->local)
        flint_free(list->items);
    nsd_operands_init(list);
}

nsd_operand *nsd_operands_push(nsd_operand_list *list, nsd_expr node)
{
    if (list->count == list->capacity) {
        nsd_operand *items = flint_malloc(2 * (size_t)list->capacity * sizeof *items);
        memcpy(items, list->items, (size_t)list->count * sizeof *items);
        if (list->items != list->local)
            flint_free(list->items);
        list->items = items;
        list->capacity *= 2;
    }
    list->items[list->count] = (nsd_operand){node, {1, 1}, {1, 1}};
    return &list->items[list->count++];
}

void nsd_operands_sort(nsd_operand_list *list)
{
    if (list->items != list->local) {
        qsort(list->items, (size_t)list->count, sizeof *list->items, nsd_operand_compare);
        return;
    }
    for (int k = 1; k < list->count; k++) {
        const nsd_operand item = list->items[k];
        int place = k;
        for (; place > 0 && nsd_operand_compare(&list->items[place - 1], &item) > 0; place--)
            list->items[place] = list->items[place - 1];
        list->items[place] = item;
    }
}

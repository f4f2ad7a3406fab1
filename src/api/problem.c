#include "api/objects.h"

#include <stdlib.h>

#include "problem/file.h"

static nsd_problem *problem_around(nsd_source *source)
{
    nsd_problem *problem = calloc(1, sizeof *problem);
    nsd_cache_slot *slot = calloc(1, sizeof *slot);
    if (source == NULL || problem == NULL || slot == NULL || pthread_mutex_init(&slot->lock, NULL) != 0) {
        nsd_source_free(source);
        free(problem);
        free(slot);
        return NULL;
    }
    problem->source = source;
    problem->slot = slot;
    problem->caller.power = nsd_whole(0);
    return problem;
}

nsd_problem *nsd_problem_new(void)
{
    return problem_around(nsd_source_new());
}

nsd_problem *nsd_problem_copy(const nsd_problem *problem)
{
    nsd_problem *copy = problem_around(nsd_source_copy(problem->source));
    if (copy != NULL)
        copy->caller = problem->caller;
    return copy;
}

static void drop_cache(nsd_problem *problem)
{
    nsd_cache_free(problem->slot->cache);
    problem->slot->cache = NULL;
}

void nsd_problem_free(nsd_problem *problem)
{
    if (problem == NULL)
        return;
    drop_cache(problem);
    (void)pthread_mutex_destroy(&problem->slot->lock);
    free(problem->slot);
    nsd_source_free(problem->source);
    free(problem->text);
    free(problem);
}

static nsd_status succeed(nsd_problem *problem)
{
    problem->message.text[0] = '\0';
    return NSD_OK;
}

static nsd_status store(nsd_problem *problem, int entry, nsd_span name, const char *text)
{
    if (text == NULL)
        return nsd_fail(&problem->message, NSD_INVALID, "no text is given for %s", nsd_show(name).text);
    const nsd_status status =
        nsd_source_store(problem->source, entry, name, nsd_span_of(text), 0, 1, &problem->message);
    return status == NSD_OK ? succeed(problem) : status;
}

nsd_status nsd_problem_set(nsd_problem *problem, const char *key, const char *text)
{
    const nsd_span name = nsd_span_of(key != NULL ? key : "");
    int entry = NSD_NO_ENTRY;
    return nsd_key_entry(&entry, name, &problem->message) == NSD_OK ? store(problem, entry, name, text)
                                                                    : NSD_INVALID;
}

static nsd_status find_name(int *entry, nsd_span *span, nsd_problem *problem, const char *name)
{
    *span = nsd_span_trim(nsd_span_of(name != NULL ? name : ""));
    return nsd_source_name_entry(entry, problem->source, *span, &problem->message);
}

nsd_status nsd_problem_let(nsd_problem *problem, const char *name, const char *text)
{
    nsd_span span;
    int entry = NSD_NO_ENTRY;
    return find_name(&entry, &span, problem, name) == NSD_OK ? store(problem, entry, span, text)
                                                             : NSD_INVALID;
}

nsd_status nsd_problem_bind_decimal(nsd_problem *problem, const char *name, long long mantissa, int exponent)
{
    nsd_span span;
    int entry = NSD_NO_ENTRY;
    if (find_name(&entry, &span, problem, name) != NSD_OK ||
        nsd_source_bind(problem->source, entry, span, mantissa, exponent, &problem->message) != NSD_OK)
        return NSD_INVALID;
    return succeed(problem);
}

/* A file is read into a copy of the source, which replaces it only if all went well. */
static nsd_status adopt(nsd_problem *problem, nsd_source *source, nsd_status status)
{
    if (status != NSD_OK) {
        nsd_source_free(source);
        return status;
    }
    drop_cache(problem);
    nsd_source_free(problem->source);
    problem->source = source;
    return succeed(problem);
}

nsd_status nsd_problem_read(nsd_problem *problem, const char *path)
{
    if (path == NULL)
        return nsd_fail(&problem->message, NSD_INVALID, "no problem file is given");
    nsd_source *source = nsd_source_copy(problem->source);
    if (source == NULL)
        return nsd_fail(&problem->message, NSD_INVALID, "out of memory");
    return adopt(problem, source, nsd_source_read(source, path, &problem->message));
}

nsd_status nsd_problem_parse(nsd_problem *problem, const char *bytes, size_t size, const char *origin)
{
    if (bytes == NULL && size > 0)
        return nsd_fail(&problem->message, NSD_INVALID, "no problem text is given");
    nsd_source *source = nsd_source_copy(problem->source);
    if (source == NULL)
        return nsd_fail(&problem->message, NSD_INVALID, "out of memory");
    return adopt(
        problem, source,
        nsd_source_parse(source, bytes, size, origin != NULL ? origin : "problem", &problem->message));
}

/* The dimension, or 0 with a message. */
static int examine(const nsd_problem *problem, nsd_message *message)
{
    nsd_solver solver;
    if (nsd_solver_open(&solver, NULL, problem->source,
                        nsd_caller_is_set(&problem->caller) ? &problem->caller : NULL, message) != NSD_OK)
        return 0;
    const int dimension = solver.model->domain.dimension;
    nsd_solver_close(&solver);
    return dimension;
}

nsd_status nsd_problem_check(nsd_problem *problem)
{
    return examine(problem, &problem->message) > 0 ? succeed(problem) : NSD_INVALID;
}

int nsd_problem_dimension(const nsd_problem *problem)
{
    nsd_message ignored;
    return examine(problem, &ignored);
}

static const nsd_mesh *mesh_of(const nsd_problem *problem, size_t index)
{
    nsd_message ignored;
    nsd_mesh_file *file = index < 2 ? nsd_source_mesh(problem->source, (int)index).file : NULL;
    return file != NULL ? nsd_mesh_file_read(file, &ignored) : NULL;
}

size_t nsd_problem_mesh_size(const nsd_problem *problem, size_t index)
{
    const nsd_mesh *mesh = mesh_of(problem, index);
    return mesh != NULL ? (size_t)mesh->element_count : 0;
}

const char *nsd_problem_mesh_checksum(const nsd_problem *problem, size_t index)
{
    const nsd_mesh *mesh = mesh_of(problem, index);
    return mesh != NULL ? mesh->checksum.text : NULL;
}

const char *nsd_problem_message(const nsd_problem *problem)
{
    return problem->message.text;
}

const char *nsd_problem_get(const nsd_problem *problem, const char *key)
{
    return key != NULL ? nsd_source_get(problem->source, key) : NULL;
}

const char *nsd_problem_name(const nsd_problem *problem, size_t index)
{
    if (index >= (size_t)(nsd_source_size(problem->source) - NSD_KEY_COUNT))
        return NULL;
    return nsd_source_place(problem->source, NSD_KEY_COUNT + (int)index).label;
}

const char *nsd_problem_text(nsd_problem *problem)
{
    char *text = nsd_source_text(problem->source);
    /* The string that an earlier call returned must last until the problem changes. */
    if (text != NULL && (problem->text == NULL || !nsd_span_is(nsd_span_of(text), problem->text))) {
        free(problem->text);
        problem->text = text;
        return text;
    }
    const char *same = text != NULL ? problem->text : NULL;
    free(text);
    return same;
}

void nsd_problem_set_amplitude_double(nsd_problem *problem, nsd_amplitude_double function, void *data)
{
    drop_cache(problem);
    problem->caller.in_double = function;
    problem->caller.double_data = data;
}

void nsd_problem_set_amplitude_mpc(nsd_problem *problem, nsd_amplitude_mpc function, void *data)
{
    drop_cache(problem);
    problem->caller.in_mpc = function;
    problem->caller.mpc_data = data;
}

void nsd_problem_set_amplitude_acb(nsd_problem *problem, nsd_amplitude_acb function, void *data)
{
    drop_cache(problem);
    problem->caller.in_acb = function;
    problem->caller.acb_data = data;
}

nsd_status nsd_problem_set_amplitude_power(nsd_problem *problem, const char *power)
{
    nsd_graph *graph = nsd_graph_new();
    if (graph == NULL)
        return nsd_fail(&problem->message, NSD_INVALID, "out of memory");
    nsd_expr value = NULL;
    int count = 0;
    nsd_ratio ratio = nsd_whole(0);
    nsd_status status = nsd_constants_parse(&value, &count, 1, graph, NULL, power != NULL ? power : "0",
                                            "power", &problem->message);
    if (status == NSD_OK && !nsd_get_ratio(&ratio, value))
        status = nsd_fail(&problem->message, NSD_INVALID,
                          "the amplitude's power must be a small fraction, such as -1 or 1/2");
    nsd_graph_free(graph);
    if (status != NSD_OK)
        return status;
    drop_cache(problem);
    problem->caller.power = ratio;
    return succeed(problem);
}

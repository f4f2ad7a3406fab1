#include "solve/cache.h"

#include "problem/suited.h"

/* A mesh's elements lie in many ways to the centre, so more are kept for it, up to a count of expressions. */
enum { USUALLY_KEPT = 6, COMPILED_KEPT = 96, MESH_NODES = 150000 };

enum { MAX_ALTERNATIVES = 64, LARGE_GRAPH = 100000, SPARE_NODES = 10000 };

struct nsd_cache {
    nsd_cached *kept[COMPILED_KEPT]; /* the latest first, and then NULL */
    unsigned long long revision;     /* of the source, plus 1 */
    nsd_literals literals;
    long builds; /* for what it no longer keeps */
};

nsd_cache *nsd_cache_new(void)
{
    return flint_calloc(1, sizeof(nsd_cache));
}

static void drop_bands(nsd_cached *cached, bool stale_only)
{
    int count = 0;
    for (int k = 0; k < NSD_BANDS_KEPT && cached->bands[k] != NULL; k++) {
        nsd_band *band = cached->bands[k];
        cached->bands[k] = NULL;
        if (stale_only && !nsd_band_is_stale(band))
            cached->bands[count++] = band;
        else
            nsd_band_free(band);
    }
}

static void drop(nsd_cache *cache, int place)
{
    drop_bands(cache->kept[place], false);
    cache->builds += cache->kept[place]->compiled.builds;
    nsd_compiled_clear(&cache->kept[place]->compiled);
    flint_free(cache->kept[place]);
    for (; place + 1 < COMPILED_KEPT; place++)
        cache->kept[place] = cache->kept[place + 1];
    cache->kept[place] = NULL;
}

static void drop_all(nsd_cache *cache)
{
    while (cache->kept[0] != NULL)
        drop(cache, 0);
}

void nsd_cache_free(nsd_cache *cache)
{
    if (cache == NULL)
        return;
    drop_all(cache);
    nsd_literals_clear(&cache->literals);
    flint_free(cache);
}

long nsd_cache_builds(const nsd_cache *cache)
{
    long builds = cache->builds;
    for (int k = 0; k < COMPILED_KEPT && cache->kept[k] != NULL; k++)
        builds += cache->kept[k]->compiled.builds;
    return builds;
}

static nsd_cached *put_first(nsd_cache *cache, nsd_cached *cached, int place)
{
    for (; place > 0; place--)
        cache->kept[place] = cache->kept[place - 1];
    return cache->kept[0] = cached;
}

/* Returns how many are left. */
static int make_room(nsd_cache *cache, int count, bool for_mesh)
{
    long nodes = 0;
    for (int k = 0; k < count && for_mesh; k++)
        nodes += nsd_graph_size(cache->kept[k]->compiled.model.graph);
    while (count == COMPILED_KEPT || (count >= USUALLY_KEPT && (!for_mesh || nodes > MESH_NODES))) {
        nodes -= nsd_graph_size(cache->kept[--count]->compiled.model.graph);
        drop(cache, count);
    }
    return count;
}

static nsd_cached *find_or_compile(nsd_cache *cache, const nsd_source *source, nsd_input_set inputs,
                                   const nsd_caller *caller, bool hasty, nsd_message *message)
{
    int place = 0;
    for (; place < COMPILED_KEPT && cache->kept[place] != NULL; place++) {
        nsd_model *model = &cache->kept[place]->compiled.model;
        if (model->inputs == inputs && nsd_model_bind(model, source, hasty))
            return put_first(cache, cache->kept[place], place);
    }
    place = make_room(cache, place, nsd_source_choice(source) != NULL);
    nsd_cached *cached = flint_calloc(1, sizeof *cached);
    if (nsd_compile(&cached->compiled, source, inputs, caller, message) == NSD_OK)
        return put_first(cache, cached, place);
    flint_free(cached);
    return NULL;
}

nsd_cached *nsd_cache_take(nsd_cache *cache, const nsd_source *source, nsd_input_set inputs,
                           const nsd_caller *caller, bool hasty, nsd_message *message)
{
    if (cache->revision != nsd_source_revision(source) + 1) {
        drop_all(cache);
        nsd_literals_read(&cache->literals, source);
        cache->revision = nsd_source_revision(source) + 1;
    }
    inputs &= nsd_suited_inputs(source, &cache->literals);
    nsd_cached *cached = find_or_compile(cache, source, inputs, caller, hasty, message);
    if (cached == NULL)
        return NULL;
    const nsd_model *model = &cached->compiled.model;
    if (model->conditions.unsuited != 0) {
        inputs &= ~model->conditions.unsuited;
        nsd_cache_give_back(cache);
        return nsd_cache_take(cache, source, inputs, caller, hasty, message);
    }
    const nsd_input_set names = model->inputs & ~nsd_input_bit(NSD_INPUT_OMEGA);
    if (nsd_changed_since(model->graph, names, cached->bindings) != 0)
        drop_bands(cached, true);
    cached->bindings = nsd_bindings(model->graph);
    if (cached->bands[0] == NULL)
        nsd_graph_release(model->graph);
    cached->size_before = nsd_graph_size(model->graph);
    return cached;
}

/* The bands' plans lie among the expressions of the rows that came between them, so all go together. */
void nsd_cache_give_back(nsd_cache *cache)
{
    nsd_cached *cached = cache->kept[0];
    nsd_graph *graph = cached->compiled.model.graph;
    const int size = nsd_graph_size(graph);
    if (size == cached->size_before && !nsd_graph_is_full(graph))
        return;
    cached->most_growth = FLINT_MAX(cached->most_growth, size - cached->size_before);
    if (nsd_graph_spare(graph) > SPARE_NODES + 2LL * NSD_BANDS_KEPT * cached->most_growth)
        drop_bands(cached, false);
    if (cached->bands[0] == NULL)
        nsd_graph_release(graph);
    const int alternatives = cached->compiled.alternatives;
    if (nsd_graph_is_full(graph) || alternatives > MAX_ALTERNATIVES ||
        (alternatives > 0 && nsd_graph_size(graph) - nsd_graph_spare(graph) > LARGE_GRAPH))
        drop(cache, 0);
}

nsd_band *nsd_cached_band(const nsd_cached *cached, const nsd_band_key *key)
{
    for (int k = 0; k < NSD_BANDS_KEPT && cached->bands[k] != NULL; k++) {
        const nsd_band_key *known = &cached->bands[k]->key;
        if (known->charted == key->charted && known->rough.index == key->rough.index &&
            known->rough.sign == key->rough.sign && known->digits == key->digits &&
            mag_equal(&known->abs_tol, &key->abs_tol))
            return cached->bands[k];
    }
    return NULL;
}

void nsd_cached_keep_band(nsd_cached *cached, nsd_band *band)
{
    nsd_band_free(cached->bands[NSD_BANDS_KEPT - 1]);
    for (int k = NSD_BANDS_KEPT - 1; k > 0; k--)
        cached->bands[k] = cached->bands[k - 1];
    cached->bands[0] = band;
}

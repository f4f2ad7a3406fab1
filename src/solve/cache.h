/* What a problem keeps from one integral to the next. Nothing in it changes a result: each thing is what the
   row at hand would have built. */
#ifndef NSD_SOLVE_CACHE_H
#define NSD_SOLVE_CACHE_H

#include "solve/band.h"

typedef struct nsd_cache nsd_cache;

enum { NSD_BANDS_KEPT = 8 };

/* A compiled problem, with the bands that were planned on it. */
typedef struct {
    nsd_compiled compiled;
    nsd_band *bands[NSD_BANDS_KEPT]; /* the latest first, and then NULL */
    nsd_rough_frequency rough;       /* that is bound */
    long digits;                     /* likewise */
    unsigned long long bindings;     /* the graph's count when it was last taken */
    int size_before, most_growth;    /* of the graph, in one row */
} nsd_cached;

nsd_cache *nsd_cache_new(void);
void nsd_cache_free(nsd_cache *cache);

/* Finds or compiles the problem for the source's values, and binds them. Of `inputs`, those that
   are unsuited are compiled in. A cache serves one source and one caller. No certificate may rest on what is
   taken in haste. Returns NULL if the problem is faulty. */
nsd_cached *nsd_cache_take(nsd_cache *cache, const nsd_source *source, nsd_input_set inputs,
                           const nsd_caller *caller, bool hasty, nsd_message *message);

/* Ends the use of what was taken last, and frees the expressions that nothing needs. */
void nsd_cache_give_back(nsd_cache *cache);

/* The kept band with this key, or NULL. */
nsd_band *nsd_cached_band(const nsd_cached *cached, const nsd_band_key *key);

/* Takes over a band, and may free an older one. */
void nsd_cached_keep_band(nsd_cached *cached, nsd_band *band);

/* How many models and sets of charts it has had to build. */
long nsd_cache_builds(const nsd_cache *cache);

#endif

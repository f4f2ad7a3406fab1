/* The cache of rules. A rule is built outside the lock, so no thread waits for another's, and two
   that build the same one get the same numbers. */
#include "gauss/build.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    BUCKETS = 1024,
    MOST_ENTRIES = 2048,
    MOST_BYTES = 24 << 20, /* beyond the rules in use and the newest */
    BITS_STEP = 64,
    MOST_POINTS = 1 << 15,
    MOST_BITS = 1 << 18,
    MOST_POINT_BITS = 1 << 30 /* points times bits: FLINT aborts when memory runs out */
};

typedef struct {
    nsd_rule_name name;
    nsd_mode mode;
    slong bits;
} rule_key;

typedef struct entry {
    nsd_rule rule; /* first, so that a rule's address is its entry's */
    rule_key key;
    size_t users;
    uint64_t last_use;
    struct entry *next;
} entry;

static struct {
    pthread_mutex_t lock;
    entry *buckets[BUCKETS];
    size_t entries, bytes;
    uint64_t clock;
} cache = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void lock_cache(void)
{
    pthread_mutex_lock(&cache.lock);
}

static void unlock_cache(void)
{
    pthread_mutex_unlock(&cache.lock);
}

/* A child must not inherit the lock from a thread that it does not have. */
__attribute__((constructor)) static void prepare_for_forks(void)
{
    (void)pthread_atfork(lock_cache, unlock_cache, unlock_cache);
}

/* Gives equal rules equal keys. Returns false if there is no such rule, or it is too large. */
static bool make_key(rule_key *key, const nsd_rule_name *name, nsd_mode mode, slong bits)
{
    if (mode == NSD_DOUBLE || bits < 1)
        bits = 1;
    if (name->points < 1 || name->points > MOST_POINTS || bits > MOST_BITS ||
        bits > MOST_POINT_BITS / name->points)
        return false;
    *key = (rule_key){*name, mode, (bits + BITS_STEP - 1) / BITS_STEP * BITS_STEP};
    if (name->family != NSD_RULE_DESCENT)
        key->name.alpha = (nsd_ratio){1, 1};
    if (name->family != NSD_RULE_DESCENT && name->family != NSD_RULE_PANEL)
        key->name.beta = (nsd_ratio){0, 1};
    const nsd_ratio alpha = key->name.alpha;
    const nsd_ratio beta = key->name.beta;
    return alpha.den > 0 && alpha.num > 0 && beta.den > 0 && beta.num > -beta.den;
}

static bool same_ratio(nsd_ratio a, nsd_ratio b)
{
    return a.num == b.num && a.den == b.den;
}

static bool same_key(const rule_key *a, const rule_key *b)
{
    return a->name.points == b->name.points && a->name.family == b->name.family && a->mode == b->mode &&
           a->bits == b->bits && same_ratio(a->name.alpha, b->name.alpha) &&
           same_ratio(a->name.beta, b->name.beta);
}

static entry **bucket_of(const rule_key *key)
{
    const long long fields[] = {key->name.family,    key->mode,          key->bits / BITS_STEP,
                                key->name.alpha.num, key->name.beta.num, key->name.beta.den,
                                key->name.points};
    uint64_t hash = 0;
    for (size_t k = 0; k < sizeof fields / sizeof *fields; k++)
        hash = hash * 101 + (uint64_t)fields[k];
    return &cache.buckets[hash % BUCKETS];
}

static size_t bytes_of(const rule_key *key)
{
    const size_t number =
        key->mode == NSD_DOUBLE ? sizeof(double) : sizeof(arb_struct) + (size_t)key->bits / 8 + 32;
    return sizeof(entry) + 2 * (size_t)key->name.points * number;
}

static void entry_free(entry *unused)
{
    nsd_rule_clear(&unused->rule);
    free(unused);
}

/* The functions from here to nsd_rule_acquire need the lock. */
static entry *use_cached(const rule_key *key)
{
    entry *found = *bucket_of(key);
    while (found != NULL && !same_key(&found->key, key))
        found = found->next;
    if (found != NULL) {
        found->users++;
        found->last_use = ++cache.clock;
    }
    return found;
}

static bool evict_oldest(void)
{
    entry **oldest = NULL;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        for (entry **link = &cache.buckets[bucket]; *link != NULL; link = &(*link)->next)
            if ((*link)->users == 0 && (oldest == NULL || (*link)->last_use < (*oldest)->last_use))
                oldest = link;
    if (oldest == NULL)
        return false;
    entry *evicted = *oldest;
    *oldest = evicted->next;
    cache.entries--;
    cache.bytes -= bytes_of(&evicted->key);
    entry_free(evicted);
    return true;
}

static entry *use_built(entry *built)
{
    entry *earlier = use_cached(&built->key);
    if (earlier != NULL) {
        entry_free(built);
        return earlier;
    }
    while (cache.entries >= MOST_ENTRIES || cache.bytes > MOST_BYTES)
        if (!evict_oldest())
            break;
    entry **bucket = bucket_of(&built->key);
    built->next = *bucket;
    *bucket = built;
    cache.entries++;
    cache.bytes += bytes_of(&built->key);
    return use_cached(&built->key);
}

const nsd_rule *nsd_rule_acquire(const nsd_rule_name *name, nsd_mode mode, slong bits, const nsd_stop *stop)
{
    rule_key key;
    if (!make_key(&key, name, mode, bits))
        return NULL;
    lock_cache();
    entry *found = use_cached(&key);
    unlock_cache();
    if (found != NULL)
        return &found->rule;

    entry *built = calloc(1, sizeof *built);
    if (built == NULL || !nsd_rule_build(&built->rule, &key.name, mode, key.bits, stop)) {
        free(built);
        return NULL;
    }
    built->key = key;
    lock_cache();
    found = use_built(built);
    unlock_cache();
    return &found->rule;
}

void nsd_rule_release(const nsd_rule *rule)
{
    if (rule == NULL)
        return;
    lock_cache();
    entry *held = *bucket_of(&((const entry *)rule)->key);
    while (&held->rule != rule)
        held = held->next;
    held->users--;
    unlock_cache();
}

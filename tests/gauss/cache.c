/* Sharing, eviction, stopping and refusal. */
#include "gauss/rule.h"

#include <pthread.h>

#include "tap.h"

enum { THREADS = 4, SIZES = 24 };

static nsd_rule_name half_hermite(slong points)
{
    return (nsd_rule_name){NSD_RULE_DESCENT, points, {2, 1}, {0, 1}};
}

static void *acquire_all(void *data)
{
    const nsd_rule **rules = data;
    for (slong k = 0; k < SIZES; k++) {
        const nsd_rule_name name = half_hermite(k + 1);
        rules[k] = nsd_rule_acquire(&name, NSD_CERTIFIED, 256, NULL);
    }
    flint_cleanup();
    return NULL;
}

static void test_threads(void)
{
    const nsd_rule *rules[THREADS][SIZES] = {{NULL}};
    pthread_t threads[THREADS];
    int started = 0;
    while (started < THREADS && pthread_create(&threads[started], NULL, acquire_all, rules[started]) == 0)
        started++;
    for (int t = 0; t < started; t++)
        pthread_join(threads[t], NULL);
    bool shared = true;
    for (int t = 0; t < THREADS; t++)
        for (int k = 0; k < SIZES; k++)
            shared = shared && rules[t][k] != NULL && rules[t][k] == rules[0][k];
    tap_ok(shared, "threads that race for a rule end up sharing one");
    for (int t = 0; t < THREADS; t++)
        for (int k = 0; k < SIZES; k++)
            nsd_rule_release(rules[t][k]);
}

static bool count_polls(void *data)
{
    ++*(long *)data;
    return false;
}

/* Only a build polls, so this tells a hit from a miss. */
static bool is_cached(const nsd_rule_name *name, slong bits)
{
    long polls = 0;
    const nsd_stop counter = {count_polls, &polls};
    nsd_rule_release(nsd_rule_acquire(name, NSD_CERTIFIED, bits, &counter));
    return polls == 0;
}

static void test_eviction(void)
{
    const nsd_rule_name held_name = half_hermite(31);
    const nsd_rule_name idle_name = half_hermite(32);
    const nsd_rule *held = nsd_rule_acquire(&held_name, NSD_CERTIFIED, 100, NULL);
    const nsd_rule *idle = nsd_rule_acquire(&idle_name, NSD_CERTIFIED, 100, NULL);
    arb_t before;
    arb_init(before);
    arb_set(before, idle->ball_weights + 7);
    nsd_rule_release(idle);
    tap_ok(is_cached(&idle_name, 128), "a rule at 100 bits serves a request for 128");

    for (slong points = 1000; points < 1040; points++) {
        const nsd_rule_name filler = {NSD_RULE_TRAPEZOID, points, {1, 1}, {0, 1}};
        nsd_rule_release(nsd_rule_acquire(&filler, NSD_MP, 4096, NULL));
    }
    tap_ok(is_cached(&held_name, 100), "a rule in use outlasts 40 MB of others");
    tap_ok(!is_cached(&idle_name, 100), "an idle rule does not");
    idle = nsd_rule_acquire(&idle_name, NSD_CERTIFIED, 100, NULL);
    tap_ok(arb_equal(before, idle->ball_weights + 7), "a rebuilt rule has the same bits");
    nsd_rule_release(idle);
    nsd_rule_release(held);
    arb_clear(before);
}

static bool count_down(void *data)
{
    return --*(long *)data < 0;
}

static void test_stopping(void)
{
    const nsd_rule_name names[] = {half_hermite(9),
                                   {NSD_RULE_PANEL, 21, {1, 1}, {0, 1}},
                                   {NSD_RULE_CLENSHAW_CURTIS, 10, {1, 1}, {0, 1}}};
    bool obeyed = true;
    for (size_t k = 0; k < sizeof names / sizeof *names; k++)
        for (nsd_mode mode = NSD_CERTIFIED; mode <= NSD_DOUBLE; mode++) {
            const nsd_rule *rule = NULL;
            for (long allowed = 0; rule == NULL && allowed < 1000; allowed++) {
                long left = allowed;
                const nsd_stop stop = {count_down, &left};
                rule = nsd_rule_acquire(&names[k], mode, 64, &stop);
                obeyed = obeyed && (rule == NULL) == (left < 0) && (rule == NULL || allowed > 0);
            }
            obeyed = obeyed && rule != NULL;
            nsd_rule_release(rule);
        }
    tap_ok(obeyed, "a stop at any poll abandons the rule, and a later request succeeds");
}

static void test_refusal(const char *what, nsd_rule_name name, nsd_mode mode, slong bits)
{
    tap_ok(nsd_rule_acquire(&name, mode, bits, NULL) == NULL, "%s is refused", what);
}

int main(void)
{
    test_threads();
    test_eviction();
    test_stopping();
    test_refusal("a rule of no points", half_hermite(0), NSD_MP, 64);
    test_refusal("alpha = 0", (nsd_rule_name){NSD_RULE_DESCENT, 3, {0, 1}, {0, 1}}, NSD_MP, 64);
    test_refusal("beta = -1", (nsd_rule_name){NSD_RULE_PANEL, 3, {1, 1}, {-1, 1}}, NSD_MP, 64);
    test_refusal("a rule of gigabytes", half_hermite(30000), NSD_CERTIFIED, 200000);
    test_refusal("a node beyond the doubles", (nsd_rule_name){NSD_RULE_DESCENT, 10, {1, 100}, {0, 1}},
                 NSD_DOUBLE, 0);
    test_refusal("alpha = 1e-9", (nsd_rule_name){NSD_RULE_DESCENT, 5, {1, 1000000000}, {0, 1}}, NSD_CERTIFIED,
                 64);
    return tap_done();
}

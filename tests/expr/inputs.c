/* Inputs, and the conditions under which an expression that was built from them holds for other values. */
#include "expr/inputs.h"
#include "expr/calculus.h"
#include "expr/constant.h"
#include "expr/functions.h"
#include "expr/zeros.h"
#include "tap.h"

typedef struct {
    nsd_graph *graph;
    nsd_expr a, b, x, made;
    nsd_conditions conditions;
} bench;

static void bind_tenths(const bench *self, long long a, long long b)
{
    nsd_value value = {0};
    nsd_value_set_decimal(&value, a, -1);
    nsd_bind(self->graph, 0, &value);
    nsd_value_set_decimal(&value, b, -1);
    nsd_bind(self->graph, 1, &value);
}

static bench record(void (*build)(void *data), long long a, long long b)
{
    nsd_graph *graph = nsd_graph_new();
    bench self = {
        .graph = graph, .a = nsd_input(graph, 0), .b = nsd_input(graph, 1), .x = nsd_variable(graph, 0)};
    bind_tenths(&self, a, b);
    nsd_record(&self.conditions, graph, build, &self);
    return self;
}

static bool holds_for(bench *self, long long a, long long b)
{
    bind_tenths(self, a, b);
    return nsd_conditions_hold(&self->conditions, self->graph, false);
}

static void finish(bench *self)
{
    nsd_conditions_clear(&self->conditions);
    nsd_graph_free(self->graph);
}

static void build_modulus(void *data)
{
    bench *self = data;
    self->made = nsd_abs(nsd_sub(self->a, self->b));
}

static void test_signs(void)
{
    bench self = record(build_modulus, 7, 2);
    tap_ok(self.conditions.unsuited == 0 && self.made == nsd_sub(self.a, self.b),
           "|a - b| is a - b where a > b");
    tap_ok(holds_for(&self, -1, -4) && nsd_constant_double(self.made) == 0.3,
           "it holds for other such values, and then has their value");
    tap_ok(!holds_for(&self, -1, 4), "a change of the second input breaks it");
    tap_ok(!holds_for(&self, -1, 4), "it stays broken when nothing changes");
    tap_ok(!holds_for(&self, 4, 4), "equal values break it");
    tap_ok(holds_for(&self, 5, 4), "it holds again when the values return");
    finish(&self);
    self = record(build_modulus, 3, 3);
    tap_ok(self.conditions.unsuited == 3, "a zero by chance makes both inputs unsuited");
    finish(&self);
}

static long stance_asked(void *data)
{
    nsd_expr a = *(nsd_expr *)data;
    return nsd_constant_double(a) < 0 && nsd_stance_of(a->graph) == NSD_CAREFUL;
}

static void build_stance_test(void *data)
{
    bench *self = data;
    (void)nsd_ask(self->graph, stance_asked, &self->a, sizeof(nsd_expr));
}

static void build_search(void *data)
{
    bench *self = data;
    nsd_list zeros = {0};
    nsd_find_zeros(&zeros, nsd_sub(nsd_power(self->x, nsd_whole(3)), self->a), 0, nsd_integer(self->graph, 0),
                   nsd_integer(self->graph, 1));
    self->made = nsd_integer(self->graph, zeros.count);
    nsd_list_clear(&zeros);
}

static void test_stances(void)
{
    bench self = record(build_stance_test, 7, 2);
    bind_tenths(&self, -7, 2);
    tap_ok(nsd_conditions_hold(&self.conditions, self.graph, true) && !holds_for(&self, -7, 2),
           "what seemed to hold in haste is asked again with care");
    nsd_build_blindly(self.graph, build_modulus, &self);
    tap_ok(nsd_has_trait(self.made, NSD_PIECEWISE), "a blind building knows no sign");
    tap_ok(nsd_stance_of(self.graph) == NSD_CAREFUL, "the stance is careful again afterwards");
    nsd_conditions_clear(&self.conditions);
    bind_tenths(&self, 3, 2);
    self.conditions.hopeful = true;
    nsd_record(&self.conditions, self.graph, build_search, &self);
    tap_ok(nsd_is_zero(self.made) && self.conditions.unsuited == 0,
           "a hopeful building makes no search for zeros");
    tap_ok(nsd_stance_of(self.graph) == NSD_CAREFUL, "and leaves the stance careful too");
    finish(&self);
}

static void build_zero_test(void *data)
{
    bench *self = data;
    nsd_expr slope = nsd_sub(nsd_mul(self->a, self->x), nsd_mul(self->b, self->x));
    self->made = nsd_integer(self->graph, nsd_vanishes(slope));
}

static void test_zeros(void)
{
    bench self = record(build_zero_test, 7, 2);
    tap_ok(nsd_is_zero(self.made) && holds_for(&self, 2, 7) && !holds_for(&self, 2, 2),
           "that a x - b x does not vanish holds until a = b");
    finish(&self);
    self = record(build_zero_test, 2, 2);
    tap_ok(self.conditions.unsuited == 3, "where it vanishes by chance, its inputs are unsuited");
    finish(&self);
}

static void build_from_ball(void *data)
{
    bench *self = data;
    self->made = nsd_exact_double(self->graph, nsd_constant_double(nsd_sqrt(nsd_mul(self->a, self->a))));
    (void)nsd_constant_double(self->b);
}

static void build_from_values(void *data)
{
    bench *self = data;
    self->made = nsd_with_values(nsd_mul(self->b, self->x));
}

static void build_power(void *data)
{
    bench *self = data;
    self->made = nsd_pow(nsd_add(self->x, self->a), self->b);
}

static void test_reading(void)
{
    bench self = record(build_from_ball, 7, 2);
    tap_ok(self.conditions.unsuited == 1, "the first value that is read outside a question is unsuited");
    finish(&self);
    self = record(build_from_values, 7, 1);
    tap_ok(self.conditions.unsuited == 2 && self.made == nsd_scale(self.x, (nsd_ratio){1, 10}),
           "so is one that is put in, and 0.1 is one tenth");
    finish(&self);
    self = record(build_power, 7, 30);
    tap_ok(self.conditions.unsuited == 2, "an exponent is unsuited, and its base is not");
    finish(&self);
}

static long second_counts_if_first_is_large(void *data)
{
    const nsd_expr *pair = data;
    return nsd_constant_double(pair[0]) > 1 && nsd_constant_double(pair[1]) > 1;
}

static void build_with_question(void *data)
{
    const bench *self = data;
    nsd_expr pair[] = {self->a, self->b};
    (void)nsd_ask(self->graph, second_counts_if_first_is_large, pair, sizeof pair);
}

static void build_root(void *data)
{
    bench *self = data;
    nsd_list zeros = {0};
    nsd_find_zeros(&zeros, nsd_sub(nsd_exp(self->x), self->a), 0, nsd_integer(self->graph, 0),
                   nsd_integer(self->graph, 1));
    self->made = zeros.count > 0 ? zeros.items[0] : NULL;
    nsd_list_clear(&zeros);
}

static void test_questions(void)
{
    bench self = record(build_with_question, 5, 5);
    tap_ok(self.conditions.unsuited == 0 && holds_for(&self, 20, 5) && !holds_for(&self, 20, 20),
           "a question comes to depend on an input that it reads only for other values");
    finish(&self);
    self = record(build_root, 50, 0);
    tap_ok(self.made == NULL && self.conditions.unsuited == 0 && holds_for(&self, 3, 0) &&
               !holds_for(&self, 20, 0),
           "that exp(x) - a has no zero in (0, 1) holds until it has one");
    finish(&self);
    self = record(build_root, 20, 0);
    tap_ok(self.conditions.unsuited == 1 && (self.made->inputs & 1U) != 0,
           "a zero that was searched for is not shared");
    finish(&self);
}

static void test_release(void)
{
    bench self = record(build_modulus, 7, 2);
    const int kept = nsd_graph_size(self.graph);
    for (int round = 0; round < 2; round++) {
        for (int k = 2; k < 2000; k++)
            (void)nsd_sin(nsd_add(self.x, nsd_integer(self.graph, k)));
        nsd_graph_release(self.graph);
    }
    tap_ok(nsd_graph_size(self.graph) == kept && nsd_sub(self.a, self.b) == self.made,
           "a release frees the later expressions, and leaves the kept ones to be found");
    finish(&self);
}

int main(void)
{
    test_signs();
    test_stances();
    test_zeros();
    test_reading();
    test_questions();
    test_release();
    return tap_done();
}

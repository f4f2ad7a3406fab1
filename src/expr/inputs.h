/* Inputs are real constants whose values are bound after the expressions are built. What is built from
   them holds for all values that give the same answers to the questions that were asked on the way:
   lemma "inputs" in docs/proofs.md. */
#ifndef NSD_EXPR_INPUTS_H
#define NSD_EXPR_INPUTS_H

#include "expr/walk.h"
#include "number/value.h"

/* The last inputs are the marks of expr/quick.h, and are never bound. */
enum { NSD_MAX_INPUTS = 64, NSD_MARKS = 4, NSD_FIRST_MARK = NSD_MAX_INPUTS - NSD_MARKS };

#define NSD_ALL_INPUTS (~(nsd_input_set)0)

static inline nsd_input_set nsd_input_bit(int index)
{
    return (nsd_input_set)1 << (unsigned)index;
}

/* Its value is 0 until one is bound. */
nsd_expr nsd_input(nsd_graph *graph, int index);
void nsd_bind(nsd_graph *graph, int index, const nsd_value *value);
const nsd_value *nsd_bound_value(const nsd_graph *graph, int index);

/* The count of changes to the values, and those of `inputs` that have changed since an earlier count. */
unsigned long long nsd_bindings(const nsd_graph *graph);
nsd_input_set nsd_changed_since(const nsd_graph *graph, nsd_input_set inputs, unsigned long long bindings);

/* `e` with rationals in place of its inputs. */
nsd_expr nsd_with_values(nsd_expr e);

/* ---- Conditions ---- */

/* How questions about inputs are answered. Each stance takes the liberties of those before it, and is held
   only within the functions below that name it, which do not nest. Certificates rest on the first alone. */
typedef enum {
    NSD_CAREFUL,
    NSD_HASTY,   /* signs come from expr/quick.h where it leaves no doubt */
    NSD_HOPEFUL, /* searches that may miss something are not made */
    NSD_BLIND    /* no ball shows a value, so no sign is known */
} nsd_stance;

nsd_stance nsd_stance_of(const nsd_graph *graph);

/* True if a search that would read these inputs is to be left out. */
static inline bool nsd_hopes_for(const nsd_graph *graph, nsd_input_set inputs)
{
    return inputs != 0 && nsd_stance_of(graph) >= NSD_HOPEFUL;
}

/* Its answer may depend on the bound values, and otherwise on `data` alone, into which it may also write. */
typedef long (*nsd_question)(void *data);

typedef struct {
    nsd_question question;
    void *data;
    long answer;
    nsd_input_set inputs;
} nsd_condition;

typedef struct {
    nsd_condition *items;
    int count, capacity;
    nsd_input_set inputs;      /* of all the items */
    nsd_input_set unsuited;    /* what was built is void, and must be built with these as rationals */
    bool ended;                /* a value was read outside any question, so nothing later counts */
    bool hopeful;              /* they are recorded and checked in that stance */
    unsigned long long known;  /* the count of bindings at which they were last seen to hold */
    unsigned long long seemed; /* the same, perhaps in haste */
} nsd_conditions;

/* Runs build(data), and adds the conditions under which it would do just the same to those in `out`, which
   start as {0} but for `hopeful`, and must hold. What it makes in the graph is kept. */
void nsd_record(nsd_conditions *out, nsd_graph *graph, void (*build)(void *data), void *data);
bool nsd_conditions_hold(nsd_conditions *conditions, nsd_graph *graph, bool hasty);
void nsd_conditions_clear(nsd_conditions *conditions);

/* Runs build(data) blindly, so that it does the same for all values. What it makes in the graph is kept. */
void nsd_build_blindly(nsd_graph *graph, void (*build)(void *data), void *data);

bool nsd_is_recording(const nsd_graph *graph);

/* True if what is being recorded is void already. */
bool nsd_record_is_void(const nsd_graph *graph);

/* Returns the answer, and records it with a copy of the `size` bytes of `data`. Whatever they point to must
   outlast the conditions. */
long nsd_ask(nsd_graph *graph, nsd_question question, void *data, size_t size);

/* The answer that stands for an expression, or for NULL. */
static inline long nsd_answer_of(nsd_expr e)
{
    return e != NULL ? e->id : -1;
}

/* As nsd_ask, where `data` points to `e`. These are asked again and again, but recorded once. */
typedef enum { NSD_ASK_SIGN, NSD_ASK_FINITE, NSD_ASK_ZERO } nsd_topic;
long nsd_ask_about(nsd_expr e, nsd_topic topic, nsd_question question);

/* Says that these values need a form of their own, as when `e` is zero by chance or is an exponent. */
void nsd_need_values(nsd_expr e);

#endif

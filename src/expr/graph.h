/* Exact expressions, in a graph that stores each once: equal pointers mean equal functions.
   Every simplification is an identity of principal values wherever both sides are defined. */
#ifndef NSD_EXPR_GRAPH_H
#define NSD_EXPR_GRAPH_H

#include "number/pair.h"
#include "number/ratio.h"

/* Variables 0 to NSD_MAX_DIMENSION - 1 are coordinates. This one is r. */
#define NSD_DISTANCE NSD_MAX_DIMENSION
#define NSD_VARIABLES (NSD_MAX_DIMENSION + 1)

/* A typed formula may have more variables, for what a surface supplies. No chart holds those. */
#define NSD_SYMBOLS (NSD_VARIABLES + 15)

typedef enum {
    NSD_UNDEFINED, /* 1/0, log(0), or anything made once the graph is full */
    NSD_RATIONAL,
    NSD_PI,
    NSD_I,
    NSD_INPUT, /* a real constant, whose value is bound later: see expr/inputs.h */
    NSD_ROOT,  /* the one zero of operand 0, in variable `index`, between operands 1 and 2 */
    NSD_VARIABLE,
    NSD_SUM,     /* `value` plus the operands times their `coefficient` */
    NSD_PRODUCT, /* the operands to their `exponent` */
    NSD_EXP,     /* the functions that the algebra knows by name */
    NSD_LOG,
    NSD_SIN,
    NSD_COS,
    NSD_GUARD,    /* 1, but holomorphic only where the operand is off (-inf, 0] */
    NSD_FUNCTION, /* any other */
    NSD_CALLER    /* the caller's amplitude at the operands: the coordinates, then r */
} nsd_operation;

/* What is known of the values at real variables, given that no operand meets a branch cut. */
typedef enum { NSD_REAL, NSD_IMAGINARY, NSD_COMPLEX } nsd_kind;

/* Bit k stands for input k. */
typedef unsigned long long nsd_input_set;

typedef struct nsd_graph nsd_graph;
typedef struct nsd_function nsd_function;
typedef struct nsd_node *nsd_expr;

typedef struct {
    nsd_expr node;
    fmpq coefficient;
    nsd_ratio exponent;
} nsd_operand;

/* A value as expr/quick.h gives it. The error is an estimate. */
typedef struct {
    nsd_pair re;
    double im, error;
} nsd_quick;

struct nsd_node {
    nsd_graph *graph;
    nsd_operation operation;
    nsd_kind kind;
    int id;             /* operands have smaller ids */
    int index;          /* of a variable or a function */
    int depth;          /* the longest chain of operands */
    unsigned variables; /* bit k is set if variable k occurs */
    unsigned contains;  /* bit `operation` is set for each that occurs */
    nsd_input_set inputs;
    fmpq value;
    int count;
    nsd_operand *operands;

    const nsd_function *function; /* NULL unless it is one */
    unsigned traits;              /* of all the functions that occur */

    /* Bookkeeping of graph.c, constant.c and quick.c. */
    unsigned long long hash;
    nsd_expr next_in_bucket, older;
    acb_ptr ball;
    slong ball_bits;
    unsigned long long ball_epoch, quick_at;
    nsd_quick quick;
};

/* Returns NULL when memory runs out. Freeing a graph frees its expressions. */
nsd_graph *nsd_graph_new(void);
void nsd_graph_free(nsd_graph *graph);

/* True once an expression was too large or too deep to store. It came back undefined. */
bool nsd_graph_is_full(const nsd_graph *graph);
int nsd_graph_size(const nsd_graph *graph);

/* `release` frees the expressions that were made since the last `keep`, and `spare` counts them. */
void nsd_graph_keep(nsd_graph *graph);
int nsd_graph_spare(const nsd_graph *graph);
void nsd_graph_release(nsd_graph *graph);

/* A constant's ball is kept at the highest precision asked for. After this, no digit depends on earlier work.
 */
void nsd_graph_forget_balls(nsd_graph *graph);

nsd_expr nsd_undefined(nsd_graph *graph);
nsd_expr nsd_integer(nsd_graph *graph, slong n);
nsd_expr nsd_fraction(nsd_graph *graph, nsd_ratio value);
nsd_expr nsd_rational(nsd_graph *graph, const fmpq_t value);
nsd_expr nsd_exact_double(nsd_graph *graph, double x); /* x is finite */
nsd_expr nsd_pi(nsd_graph *graph);
nsd_expr nsd_imaginary_unit(nsd_graph *graph);
nsd_expr nsd_variable(nsd_graph *graph, int index);

/* Variable 0 as the point of a contour, of which nothing is assumed. No chart holds it. */
nsd_expr nsd_complex_variable(nsd_graph *graph);

nsd_expr nsd_add(nsd_expr a, nsd_expr b);
nsd_expr nsd_sub(nsd_expr a, nsd_expr b);
nsd_expr nsd_neg(nsd_expr a);
nsd_expr nsd_mul(nsd_expr a, nsd_expr b);
nsd_expr nsd_div(nsd_expr a, nsd_expr b);
nsd_expr nsd_scale(nsd_expr a, nsd_ratio factor);
nsd_expr nsd_power(nsd_expr base, nsd_ratio exponent);
nsd_expr nsd_pow(nsd_expr base, nsd_expr exponent);

/* The sum or the product of many, in time that grows with their number, not its square. */
nsd_expr nsd_sum(nsd_graph *graph, const nsd_expr *terms, int count);
nsd_expr nsd_product(nsd_graph *graph, const nsd_expr *factors, int count);

/* The functions that the engine builds with. expr/functions.h gives all of them. */
nsd_expr nsd_sqrt(nsd_expr a);
nsd_expr nsd_exp(nsd_expr a);
nsd_expr nsd_log(nsd_expr a);
nsd_expr nsd_sin(nsd_expr a);
nsd_expr nsd_cos(nsd_expr a);
nsd_expr nsd_atan(nsd_expr a);
nsd_expr nsd_abs(nsd_expr a);
nsd_expr nsd_guard(nsd_expr a);

/* The caller's amplitude at `count` arguments. */
nsd_expr nsd_call(const nsd_expr *arguments, int count);

/* The zero of `function` between two rationals. Evaluation proves that there is just one. */
nsd_expr nsd_root(nsd_expr function, int variable, nsd_expr lower, nsd_expr upper);

/* The operation of `e` on other operands. */
nsd_expr nsd_rebuild(nsd_expr e, const nsd_expr *operands);

/* The operand of a function of one argument. */
static inline nsd_expr nsd_argument(nsd_expr e)
{
    return e->operands[0].node;
}

static inline bool nsd_is_undefined(nsd_expr e)
{
    return e->operation == NSD_UNDEFINED;
}

static inline bool nsd_is_constant(nsd_expr e)
{
    return e->variables == 0;
}

/* Exactly zero by its form. A false answer proves nothing. */
static inline bool nsd_is_zero(nsd_expr e)
{
    return e->operation == NSD_RATIONAL && fmpq_is_zero(&e->value);
}

static inline bool nsd_depends_on(nsd_expr e, int variable)
{
    return (e->variables >> (unsigned)variable & 1U) != 0;
}

static inline bool nsd_contains(nsd_expr e, nsd_operation operation)
{
    return (e->contains >> (unsigned)operation & 1U) != 0;
}

/* True for a rational multiple of one other expression. */
static inline bool nsd_is_scaled(nsd_expr e)
{
    return e->operation == NSD_SUM && e->count == 1 && fmpq_is_zero(&e->value);
}

/* True if the expression is a rational small enough for an nsd_ratio. A constant's inputs are unsuited. */
bool nsd_get_ratio(nsd_ratio *out, nsd_expr e);

#endif

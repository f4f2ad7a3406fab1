/* What the general code may ask of a function. Each file of function/ fills in one of these. Every rule is an
   identity of principal values, with a lemma in docs/proofs.md or docs/proofs-functions.md. */
#ifndef NSD_EXPR_FUNCTIONS_H
#define NSD_EXPR_FUNCTIONS_H

#include "expr/complex_parts.h"
#include "expr/walk.h"
#include "function/index.h"
#include "function/series.h"

typedef enum {
    NSD_PIECEWISE = 1 << 0,    /* not holomorphic: `on_piece` must remove it before a tape is made */
    NSD_NONNEGATIVE = 1 << 1,  /* at every complex argument */
    NSD_HOMOGENEOUS = 1 << 2,  /* f(s z) = s f(z) for s >= 0 */
    NSD_PERIODIC = 1 << 3,     /* along the real axis */
    NSD_SINUSOID = 1 << 4,     /* entire, real on the axis, and at most exp |Im z| */
    NSD_CUT_OFF_AXIS = 1 << 5, /* no real argument meets its cut */
    NSD_TAIL = 1 << 6,         /* of a series */
    NSD_OF_REALS = 1 << 7,     /* it has no value at other arguments */
    NSD_IDENTITY = 1 << 8,     /* it only states its argument's kind, which must be true */
    NSD_SAWTOOTH = 1 << 9      /* it jumps at each whole number */
} nsd_trait;

/* An argument, its value at u = 0, and its quotient (value - start) / u. */
typedef struct {
    nsd_expr u, value, start, quotient;
    bool unconditional;      /* the rule must hold on the cuts too */
    nsd_expr outer;          /* the function of the argument, if that is a node */
    nsd_rewriter *quotients; /* gives that of any other expression */
} nsd_difference;

/* A box on which branches are being chosen: lemma "branches". */
typedef struct nsd_branching nsd_branching;
struct nsd_branching {
    unsigned nonnegative; /* its variables, as nsd_is_surely_nonnegative takes them */
    nsd_expr guards;      /* the product of a guard for each sign that was assumed */
    /* The sign of the real part at a sample, or 0. It proves nothing. */
    int (*sign_inside)(const nsd_branching *piece, nsd_expr a);
    /* Sets the least and the greatest floor of `a` at some samples, unless there are too many between. */
    bool (*floors_inside)(long floors[2], const nsd_branching *piece, nsd_expr a);
    /* a^power, or log(a) for a power of 0, with its cut turned away and guarded. */
    nsd_expr (*off_the_cut)(nsd_branching *piece, nsd_expr a, nsd_ratio power);
};

/* Any member may be left out. Below, `e` is a node of the function, and `a` an argument. */
struct nsd_function {
    const char *name;         /* NULL if no user can type it */
    const char *elsewhere[2]; /* its names in other systems */
    bool reserved;            /* no user may define the name; only those of release 1.0.0 are */
    /* What the name means: Arb's own, which may be finite across a cut. */
    void (*in_arb)(acb_ptr out, acb_srcptr argument, slong prec);

    /* The normal form, with the exact values that tests for zero rely on. A tail has the other two. */
    nsd_expr (*make)(nsd_expr a);
    nsd_series (*series)(int order);
    nsd_expr (*summed)(nsd_expr a);

    /* The same for a name with two arguments, or with any more if it `folds` them from the left. */
    void (*in_arb_of_two)(acb_ptr out, acb_srcptr first, acb_srcptr second, slong prec);
    nsd_expr (*make_of_two)(nsd_expr first, nsd_expr second);
    bool folds;
    /* The first is then an order: a real constant without inputs. Returns why it is refused, or NULL. */
    const char *(*refuse_order)(nsd_expr order);

    /* The normal form of a node with parameters, none of which has inputs. */
    nsd_expr (*make_with)(nsd_expr a, const nsd_expr *parameters);

    /* For an entire node, whose order counts the terms dropped from its series: the first that is left, or
       NULL if that has no formula. */
    nsd_expr (*coefficient)(nsd_graph *graph, int order, const nsd_expr *parameters);

    /* The rest is for functions that stay as nodes. */
    nsd_operation operation; /* if the algebra knows it by name */
    unsigned traits;
    nsd_kind (*kind)(nsd_kind of_argument);
    nsd_expr (*derivative)(nsd_expr e);            /* by its argument */
    nsd_expr (*quotient)(const nsd_difference *a); /* lemma "quotient"; may be undefined */
    nsd_parts (*parts)(nsd_parts a);               /* lemma "parts" */

    /* What lies in (-inf, 0] just where `a` is on the cut. A function with a cut must have this. */
    nsd_expr (*cut)(nsd_expr a);
    /* What vanishes where it is singular at real variables, or NULL. */
    nsd_expr (*critical)(nsd_expr a);
    /* A form that is holomorphic inside the piece, where it seems to meet its cut. A piecewise function
       must have this, and always takes it. `a` replaces the argument of `e`. */
    nsd_expr (*on_piece)(nsd_branching *piece, nsd_expr e, nsd_expr a);

    /* A form for an argument that has a pole, or NULL. The residue is a hint, and may be undefined. */
    nsd_expr (*at_pole)(nsd_expr a, nsd_expr residue);
    /* A form in powers, logarithms and entire functions, for an argument that vanishes at a branch point. */
    nsd_expr (*at_zero)(nsd_expr e, nsd_expr a);
    /* A form for large arguments. Where Re a has the sign `side`, the function is holomorphic and equals it.
     */
    nsd_expr (*at_infinity)(nsd_expr a, int side);

    /* Encloses it on all multiples t z, for t >= 1 and z in the ball. If finite, it is holomorphic there,
       unless it is piecewise. */
    void (*beyond)(acb_t out, nsd_expr e, const acb_t ball, slong prec);
    /* A form for large arguments, as exponentials times what changes slowly. It holds wherever the piece's
       guards do. Its terms do not cancel where the modulus of the argument is at least `far_from`. */
    nsd_expr (*far_form)(nsd_branching *piece, nsd_expr e);
    double (*far_from)(nsd_expr e);
    /* For what changes slowly: its limit, plus a negative power of the argument times a bounded node. */
    nsd_expr (*from_limit)(nsd_expr e);

    /* The h for which it waves and grows as exp(h) does. Only a guide. */
    nsd_expr (*exponent)(nsd_expr a);
    /* As nsd_in_exponentials, which `self` does for the parts; NULL leaves it as it is. */
    nsd_expr (*in_exponentials)(nsd_rewriter *self, nsd_expr e, bool waves);
};

/* In the order of function/list.h. */
extern const nsd_function nsd_functions[];
int nsd_function_count(void);

/* The number of the function that is this operation. */
int nsd_function_for(nsd_operation operation);

/* The order is that of a tail, and otherwise 0. */
nsd_expr nsd_apply(const nsd_function *function, int order, nsd_expr a);

/* The same value, stated to be of real kind. It must be real wherever no operand meets a cut, and if it has
   variables, guards must see to that. */
nsd_expr nsd_real(nsd_expr a);

/* The same value. If that is a real constant with inputs, no rewriting looks into it. */
nsd_expr nsd_held(nsd_expr a);

/* Of the function at the top of `e`, and of any function in it. */
static inline bool nsd_has_trait(nsd_expr e, nsd_trait trait)
{
    return e->function != NULL && (e->function->traits & (unsigned)trait) != 0;
}

static inline bool nsd_contains_trait(nsd_expr e, nsd_trait trait)
{
    return (e->traits & (unsigned)trait) != 0;
}

static inline bool nsd_may_meet_cut(const nsd_function *function, nsd_expr a)
{
    return function->cut != NULL && !((function->traits & NSD_CUT_OFF_AXIS) != 0 && a->kind == NSD_REAL);
}

#endif

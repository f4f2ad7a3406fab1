/* Quadrature rules, in the real type of each mode, from a cache that threads share. */
#ifndef NSD_GAUSS_RULE_H
#define NSD_GAUSS_RULE_H

#include "number/ratio.h"

typedef enum {
    NSD_RULE_PANEL,           /* Gauss for x^beta on [0, 1]: Legendre when beta is 0 */
    NSD_RULE_DESCENT,         /* Gauss for x^beta exp(-x^alpha) on [0, inf) */
    NSD_RULE_CLENSHAW_CURTIS, /* on [0, 1], with both ends */
    NSD_RULE_TRAPEZOID        /* on the period [0, 1), from 0 */
} nsd_rule_family;

typedef struct {
    nsd_rule_family family;
    slong points;
    nsd_ratio alpha, beta; /* ignored by the families that have none */
} nsd_rule_name;

/* So many doubles may be read past the last node or weight, as a vector load does. */
enum { NSD_RULE_PADDING = 8 };

/* Nodes ascend. Only the arrays of the mode that was asked for are set. */
typedef struct {
    slong points;
    arb_ptr ball_nodes, ball_weights; /* proven enclosures */
    mpfr_ptr mp_nodes, mp_weights;
    double *double_nodes, *double_weights; /* rounded to nearest; a tiny weight may be zero */
} nsd_rule;

/* Polled while a rule is built; true abandons the work. */
typedef struct {
    bool (*requested)(void *data);
    void *data;
} nsd_stop;

/* Every node and weight has `bits` correct relative bits (ignored in NSD_DOUBLE), and depends on
   the arguments alone, never on what the cache held. Returns NULL if stopped or out of reach.
   `stop` may be NULL. */
const nsd_rule *nsd_rule_acquire(const nsd_rule_name *name, nsd_mode mode, slong bits, const nsd_stop *stop);
void nsd_rule_release(const nsd_rule *rule);

#endif

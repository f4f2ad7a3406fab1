/* The nested sum over a cell, in each number type. */
#ifndef NSD_DESCENT_SUM_H
#define NSD_DESCENT_SUM_H

#include "contour/cell.h"
#include "expr/caller.h"
#include "number/bound.h"
#include "base/work.h"

/* Receives one point of the rule: the values of the cell's positions, and then the term. */
typedef void (*nsd_visitor)(acb_srcptr values, void *data);

/* The part of a loaded cell's sum over the outermost nodes [first, last). */
typedef struct {
    const nsd_cell *cell;
    const nsd_constant *omega;
    slong first, last;
    const nsd_caller *caller; /* NULL counts as 1 */
    nsd_work *work;
    nsd_visitor visit; /* or NULL */
    void *visit_data;
} nsd_task;

/* The value is not finite if a path was lost or the work was stopped. In balls it encloses the
   rule's sum on the true paths. `size` is the sum of the terms' sizes, roughly, in the others. */
typedef void (*nsd_summer)(acb_t value, nsd_bound *size, const nsd_task *task);

void nsd_sum_ball(acb_t value, nsd_bound *size, const nsd_task *task); /* by one of the next two */
void nsd_sum_short(acb_t value, nsd_bound *size, const nsd_task *task);
void nsd_sum_arb(acb_t value, nsd_bound *size, const nsd_task *task);
void nsd_sum_mp(acb_t value, nsd_bound *size, const nsd_task *task);
void nsd_sum_portable(acb_t value, nsd_bound *size, const nsd_task *task);
void nsd_sum_avx2(acb_t value, nsd_bound *size, const nsd_task *task);
void nsd_sum_avx512(acb_t value, nsd_bound *size, const nsd_task *task);

/* The same sums in doubles, without the cost of a ball. */
typedef struct {
    double re, im, size;
} nsd_plain_sum;
typedef nsd_plain_sum (*nsd_plain_summer)(const nsd_task *task);

nsd_plain_sum nsd_plain_sum_portable(const nsd_task *task);
nsd_plain_sum nsd_plain_sum_avx2(const nsd_task *task);
nsd_plain_sum nsd_plain_sum_avx512(const nsd_task *task);

/* In double mode, the widest that this processor runs. */
nsd_summer nsd_summer_for(nsd_mode mode);
nsd_plain_summer nsd_widest_plain_summer(void);

/* Below this, a fixed phase needs only the doubles of omega, not its ball. */
#define NSD_PLAIN_ANGLE 1e14

/* exp(i omega phase) as two doubles, with the product taken in extended precision. */
void nsd_unit_phase(double *out, const nsd_constant *omega, const nsd_constant *phase);

/* The same as a ball. */
void nsd_ball_unit_phase(acb_t z, const nsd_constant *omega, const nsd_constant *phase, slong prec);

#endif

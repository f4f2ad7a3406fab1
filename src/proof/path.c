#include "proof/path.h"

#include "proof/frame.h"

void nsd_path_proof_open(nsd_path_proof *proof, const nsd_cell *cell)
{
    proof->cell = cell;
    proof->is_open = false;
    for (int level = 0; level < cell->axis_count; level++)
        proof->is_open |= cell->axes[level].bends;
    if (proof->is_open)
        nsd_discs_open_proven(&proof->discs, cell->tape, NULL,
                              (slong)fmin((double)cell->bits, 60 + cell->forecast.lost_bits));
}

void nsd_path_proof_close(nsd_path_proof *proof)
{
    if (proof->is_open)
        proof->discs.op->close(&proof->discs);
}

static bool enclose(nsd_path_proof *proof, acb_srcptr slots, int level, const acb_t stretch)
{
    const nsd_cell *cell = proof->cell;
    const nsd_axis *axis = &cell->axes[level];
    nsd_discs *discs = &proof->discs;
    if (axis->kept == 0)
        return true;
    for (int outer = 0; outer < level; outer++)
        discs->op->surround(discs, cell->axes[outer].variable, slots + cell->axes[outer].variable, NSD_ZERO);
    if (!discs->op->run(discs, 0, cell->tape->levels[level].start))
        return false;
    const nsd_bound last_node = up_mul(up_real(axis->rule->ball_nodes + axis->kept - 1), up_ball(stretch));
    proof->reach[level] = up_mul(last_node, up_of(1 + 0.05 / axis->order));
    proof->radius[level] =
        nsd_enclose_path(discs, level, axis->variable, axis->scale, true, proof->reach[level]);
    return bound_is_finite(proof->radius[level]);
}

bool nsd_path_proof_start(nsd_path_proof *proof, acb_srcptr slots, int level, const acb_t stretch)
{
    if (enclose(proof, slots, level, stretch))
        return true;
    proof->discs.op->use_slopes(&proof->discs);
    return enclose(proof, slots, level, stretch);
}

nsd_bound nsd_path_proof_error(const nsd_path_proof *proof, int level, nsd_bound d, nsd_bound q,
                               nsd_bound residual)
{
    const nsd_bound clearance = low_sub(proof->reach[level], up_add(q, residual));
    const bool inside = bound_less(d, proof->radius[level]);
    return inside ? up_div(up_mul(residual, proof->radius[level]), clearance) : NSD_INFINITY;
}

bool nsd_path_proof_widen(const nsd_path_proof *proof, int level, acb_t d, const acb_t q,
                          const acb_t residual)
{
    const nsd_bound miss = acb_is_finite(residual) ? up_ball(residual) : NSD_INFINITY;
    const nsd_bound error = nsd_path_proof_error(proof, level, up_ball(d), up_ball(q), miss);
    acb_add_error_mag(d, &error); /* term: node */
    return bound_is_finite(error);
}

/* The walk: lemma "plan" in docs/proofs.md. */
#include "proof/plan.h"

#include "proof/node.h"
#include "proof/tail.h"

nsd_tree *nsd_plan_root(const nsd_chart *chart, slong extra_bits)
{
    const nsd_region region = nsd_region_of(chart);
    nsd_frame *frame = nsd_frame_new(&region, NULL, extra_bits);
    if (frame == NULL)
        return NULL;
    nsd_tree *root = flint_malloc(sizeof *root);
    *root = (nsd_tree){.frame = frame, .extra_bits = extra_bits};
    return root;
}

/* A list doubles whenever its length is a power of two. */
static void *with_room(void *list, int count, size_t size)
{
    return (count & (count - 1)) == 0 ? flint_realloc(list, (size_t)FLINT_MAX(1, 2 * count) * size) : list;
}

void nsd_plan_add_cell(nsd_plan *plan, nsd_cell *cell)
{
    plan->cells = with_room(plan->cells, plan->cell_count, sizeof *plan->cells);
    plan->cells[plan->cell_count++] = cell;
}

static void walk(nsd_plan *plan, const nsd_tree *node)
{
    if (node->choice == NSD_SUM_CELL)
        nsd_plan_add_cell(plan, node->cell);
    /* These are just the sum of their children. */
    if (node->choice != NSD_CUT && node->choice != NSD_SHEAR && node->choice != NSD_MOVE_ESCAPE) {
        plan->jobs = with_room(plan->jobs, plan->job_count, sizeof *plan->jobs);
        plan->jobs[plan->job_count++] = node;
    }
    for (int j = 0; j < node->child_count; j++)
        walk(plan, &node->children[j]);
}

nsd_plan nsd_plan_of(nsd_tree *root, nsd_expectation expected)
{
    nsd_plan plan = {.root = root, .expected = expected};
    if (root != NULL)
        walk(&plan, root);
    return plan;
}

void nsd_plan_clear(nsd_plan *plan)
{
    if (plan->root != NULL)
        nsd_tree_clear(plan->root);
    else
        for (int k = 0; k < plan->cell_count; k++)
            nsd_cell_free(plan->cells[k]);
    flint_free(plan->root);
    flint_free(plan->cells);
    flint_free(plan->jobs);
    *plan = (nsd_plan){0};
}

bool nsd_plan_job_is_cell(const nsd_plan *plan, int job)
{
    return plan->jobs[job]->choice == NSD_SUM_CELL;
}

/* From the frequency of the sums, whichever the planner had in mind. */
static nsd_setting setting_of(const nsd_plan *plan, const nsd_constant *omega, const nsd_caller *caller)
{
    return plan->root->frame->region.chart->unit_frequency
               ? (nsd_setting){NSD_ONE, NSD_ONE, caller}
               : (nsd_setting){low_ball(omega->ball), up_ball(omega->ball), caller};
}

static nsd_claim claim_of(const nsd_tree *node, nsd_claim_kind kind, nsd_cover cover)
{
    return (nsd_claim){.kind = kind,
                       .frame = node->frame,
                       .variable = node->variable,
                       .parameter = node->folds,
                       .start = node->start,
                       .cover = cover};
}

/* What the node leaves out at 0 or at infinity. */
static nsd_bound prove_tail(const nsd_tree *node, const nsd_setting *setting)
{
    const bool escapes = node->choice == NSD_DEFORM && node->frame->region.spans[node->variable].open;
    if (!escapes && node->choice != NSD_BOUND_STUB && node->choice != NSD_BOUND_TAIL)
        return NSD_ZERO;
    nsd_claim claim = escapes ? claim_of(node, NSD_CLAIM_ESCAPE, node->escape_cover)
                              : claim_of(node, NSD_CLAIM_DECAY, node->cover);
    nsd_tail_prepare(&claim, node->choice == NSD_BOUND_STUB);
    return nsd_claim_prove(&claim, setting).mass;
}

nsd_bound nsd_plan_begin_proof(const nsd_plan *plan, const nsd_constant *omega, const nsd_caller *caller)
{
    if (plan->root == NULL)
        return NSD_INFINITY;
    const nsd_setting setting = setting_of(plan, omega, caller);
    nsd_bound tails = NSD_ZERO;
    for (int job = 0; job < plan->job_count; job++) {
        const nsd_tree *node = plan->jobs[job];
        nsd_frame_refine(node->frame);
        for (int end = 0; node->choice == NSD_DEFORM && end < node->child_count; end++)
            nsd_frame_refine(node->children[end].frame);
        tails = up_add(tails, prove_tail(node, &setting));
    }
    return tails;
}

static nsd_bound prove_connector(const nsd_tree *node, const nsd_setting *setting)
{
    nsd_claim claim = claim_of(node, NSD_CLAIM_CONNECTOR, node->cover);
    for (int end = 0; end < node->child_count; end++)
        claim.ends[end] = node->children[end].frame;
    return nsd_claim_prove(&claim, setting).mass;
}

static nsd_bound prove_size(const nsd_tree *node, const nsd_setting *setting)
{
    const nsd_claim claim = claim_of(node, NSD_CLAIM_SIZE, node->cover);
    return nsd_claim_prove(&claim, setting).mass;
}

nsd_bound nsd_plan_prove(const nsd_plan *plan, int job, const nsd_constant *omega, const nsd_caller *caller)
{
    const nsd_setting setting = setting_of(plan, omega, caller);
    const nsd_tree *node = plan->jobs[job];
    switch (node->choice) {
    case NSD_SUM_CELL:
        return nsd_cell_error(node->cell, node->frame, &node->cell_covers, &setting);
    case NSD_DEFORM:
        return prove_connector(node, &setting);
    case NSD_DROP:
        return prove_size(node, &setting);
    case NSD_BOUND_STUB:
    case NSD_BOUND_TAIL:
        return NSD_ZERO; /* nsd_plan_begin_proof has counted them */
    default:
        return NSD_INFINITY;
    }
}

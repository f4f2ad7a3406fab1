/* From a recurrence to the nodes and weights of its Gauss rule. Part of rule_template.h. */

/* With n points, P and Q are the polynomials of degree n and n - 1 at X, and DP and DQ their
   derivatives. */
enum { X, P, Q, DP, DQ, SHIFTED, NEXT, SPARE, NODE_VARIABLES };

typedef struct {
    const recurrence *terms;
    const real *norm; /* the integral of Q^2 */
    real *v;          /* NODE_VARIABLES of them */
    slong bits;       /* wanted in the nodes and weights */
    slong accuracy;   /* wanted of Newton's method, relative to the gap between nodes */
    slong guard;      /* lost to rounding in a step of it */
    slong prec;       /* of the last evaluation */
    bool retrying;
} node_solver;

static void evaluate_polynomials(const node_solver *solver, bool enclose, slong prec)
{
    const recurrence *terms = solver->terms;
    real *v = solver->v;
    for (int variable = 0; variable < NODE_VARIABLES; variable++)
        real_round(v + variable, prec);
    real_drop_error(v + X);
    real_sub(v + P, v + X, terms->a, prec);
    real_set_si(v + Q, 1);
    real_set_si(v + DP, 1);
    real_set_si(v + DQ, 0);
    for (slong k = 1; k < terms->count; k++) {
        real_sub(v + SHIFTED, v + X, terms->a + k, prec);
        real_cross(v + NEXT, v + P, v + SHIFTED, v + DP, terms->b + k, v + DQ, v + SPARE, enclose, prec);
        real_swap(v + DQ, v + DP);
        real_swap(v + DP, v + NEXT);
        real_cross(v + NEXT, NULL, v + SHIFTED, v + P, terms->b + k, v + Q, v + SPARE, enclose, prec);
        real_swap(v + Q, v + P);
        real_swap(v + P, v + NEXT);
    }
}

/* Brings X to the given accuracy. Aberth's form of Newton's step divides out the other nodes, so it
   doubles the correct bits and adds those of the starting values. */
static void refine_node(const node_solver *solver, const nsd_node_start *start, slong accuracy)
{
    real *v = solver->v;
    if (accuracy <= start->accuracy) {
        real_set_hardware(v + X, start->value);
        return;
    }
    refine_node(solver, start, (accuracy - start->accuracy + 1) / 2);

    const slong prec = accuracy + solver->guard;
    evaluate_polynomials(solver, false, prec);
    real_drop_error(v + P);
    real_drop_error(v + DP);
    real_set_hardware(v + NEXT, start->repulsion);
    real_mul(v + NEXT, v + NEXT, v + P, prec);
    real_sub(v + NEXT, v + DP, v + NEXT, prec);
    real_div(v + NEXT, v + P, v + NEXT, prec);
    real_sub(v + X, v + X, v + NEXT, prec);
}

/* Lemmas "node" and "weight" in docs/proofs-gauss.md, with each size rounded to a power of two.
   They hold once every node of the rule has passed. */
static bool enclose_node(real *node, real *weight, const node_solver *solver, const nsd_node_start *start)
{
    real *v = solver->v;
    const slong prec = solver->prec;
    const slong log_count = bit_count(solver->terms->count);
    evaluate_polynomials(solver, true, prec);
    real *kernel = v + SHIFTED;
    real_cross(kernel, NULL, v + DP, v + Q, v + P, v + DQ, v + SPARE, true, prec);

    const slong residual = real_exponent_above(v + P);
    const slong slope = real_exponent_below(v + DP);
    const slong kernel_size = real_exponent_below(kernel);
    if (residual >= REAL_HUGE_EXPONENT || FLINT_MIN(slope, kernel_size) < -REAL_HUGE_EXPONENT)
        return false;
    const slong radius = log_count + residual - slope;
    const slong tau = log_count + radius - (start->gap - 1);
    const slong eta = 2 * residual - kernel_size - 2 * (start->gap - 1);
    const slong weight_error = FLINT_MAX(tau + 1, eta) + 2;

    real_set_hardware(v + NEXT, start->value);
    real_sub(v + NEXT, v + X, v + NEXT, prec);
    if (FLINT_MAX(real_exponent_above(v + NEXT), radius) > start->gap - 3 || weight_error > -solver->bits - 2)
        return false;

    /* An exact zero of P would otherwise get an absurdly small radius. */
    real_set(node, v + X, prec);
    real_add_error(node, FLINT_MAX(radius, start->gap - prec));
    real_div(weight, solver->norm, kernel, prec);
    real_set_si(v + NEXT, 1);
    real_add_error(v + NEXT, FLINT_MAX(weight_error, -prec));
    real_mul(weight, weight, v + NEXT, prec);
    return real_is_accurate(weight, solver->bits + 1);
}

/* Factors the Jacobi matrix as nsd_node_starts wants it. */
static bool find_starts(nsd_node_start *starts, const recurrence *terms, slong prec)
{
    const slong count = terms->count;
    long double *q = flint_calloc(2 * (size_t)count, sizeof *q);
    long double *e = q + count;
    real *factor = real_vector(1, prec);
    for (slong k = 0; k < count; k++) {
        real_sub(factor, terms->a + k, factor, prec);
        real_drop_error(factor);
        q[k] = real_get_hardware(factor);
        if (k + 1 < count) {
            real_div(factor, terms->b + k + 1, factor, prec);
            e[k] = real_get_hardware(factor);
        }
    }
    const bool found = nsd_node_starts(starts, q, e, count);
    real_vector_free(factor, 1);
    flint_free(q);
    return found;
}

typedef enum { RULE_BUILT, RULE_NEEDS_BITS, RULE_ABANDONED } outcome;

static outcome solve_nodes(const request *rule, node_solver solver)
{
    const slong count = rule->count;
    nsd_node_start *starts = flint_malloc((size_t)count * sizeof *starts);
    solver.v = real_vector(NODE_VARIABLES + 1, solver.prec);
    real *norm = solver.v + NODE_VARIABLES;
    real_set_si(norm, 1);
    for (slong k = 0; k < count; k++)
        real_mul(norm, norm, solver.terms->b + k, solver.prec);
    solver.norm = norm;

    const bool started = real_is_finite(norm) && find_starts(starts, solver.terms, solver.prec);
    outcome result = started ? RULE_BUILT : RULE_ABANDONED;
    for (slong k = 0; result == RULE_BUILT && k < count; k++) {
        /* Too hopeful an accuracy of the starting values is one cause of a retry. */
        if (solver.retrying)
            starts[k].accuracy /= 2;
        refine_node(&solver, starts + k, solver.accuracy);
        if (!enclose_node(rule->nodes + k, rule->weights + k, &solver, starts + k))
            result = RULE_NEEDS_BITS;
        if (nsd_stop_requested(rule->stop))
            result = RULE_ABANDONED;
    }
    real_vector_free(solver.v, NODE_VARIABLES + 1);
    flint_free(starts);
    return result;
}

static outcome try_gauss_rule(const request *rule, slong extra_bits)
{
    const slong log_count = bit_count(rule->count);
    node_solver solver = {.bits = rule->bits, .retrying = extra_bits > 0};
    solver.accuracy = FLINT_MAX(rule->bits, LDBL_MANT_DIG) + 2 * log_count + 10 + extra_bits;
    solver.guard = 2 * log_count + GUARD_BITS + extra_bits;

    /* Where the polynomials oscillate, each step widens a ball by up to 1 + sqrt(2). */
    solver.prec = solver.accuracy + solver.guard + (REAL_ENCLOSES ? 13 * rule->count / 10 : 0);

    const recurrence terms = recurrence_new(rule->count, solver.prec);
    solver.terms = &terms;
    const outcome result =
        find_recurrence(&terms, rule, solver.prec) ? solve_nodes(rule, solver) : RULE_ABANDONED;
    recurrence_free(&terms);
    return result;
}

static bool gauss_rule(const request *rule)
{
    outcome result = RULE_NEEDS_BITS;
    for (slong extra = 0; result == RULE_NEEDS_BITS && extra <= MOST_GUARD_BITS; extra = 2 * extra + 32)
        result = try_gauss_rule(rule, extra);
    return result == RULE_BUILT;
}

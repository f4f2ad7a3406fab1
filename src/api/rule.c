/* The nodes and weights of a planned rule. */
#include "api/call.h"

#include "fixed/sum.h"

enum { MAX_ROWS = 2000000 };

/* A stand-in for all the amplitudes that the rule must serve: 1 at points, and on balls as large
   as any of them. `data` is the bandwidth. */
static int one_in_double(double *value, const double *x, const double *r, int dimension, void *data)
{
    (void)x, (void)r, (void)dimension, (void)data;
    value[0] = 1;
    value[1] = 0;
    return 0;
}

static int one_in_mpc(mpc_ptr value, mpc_srcptr x, mpc_srcptr r, int dimension, void *data)
{
    (void)x, (void)r, (void)dimension, (void)data;
    mpc_set_ui(value, 1, MPC_RNDNN);
    return 0;
}

static int envelope(acb_ptr value, acb_srcptr x, acb_srcptr r, int dimension, void *data, slong order,
                    slong prec)
{
    (void)order, (void)prec;
    nsd_bound square = NSD_ZERO;
    for (int k = 0; k < dimension; k++)
        square = up_add(square, up_mul(up_real(acb_imagref(x + k)), up_real(acb_imagref(x + k))));
    const nsd_bound height = bound_max(up_sqrt(square), up_real(acb_imagref(r)));
    const nsd_bound size = up_exp(up_mul(up_of(*(const double *)data), height));
    acb_zero(value);
    mag_set(arb_radref(acb_realref(value)), &size);
    return 0;
}

typedef struct {
    nsd_points *table;
    slong bits;
    int cell;
    bool failed;
} collector;

static void add_row(acb_srcptr values, void *data)
{
    collector *self = data;
    const size_t count = self->table->columns - 1;
    acb_ptr row = nsd_points_append(self->table);
    self->failed = self->failed || row == NULL;
    if (row == NULL)
        return;
    for (size_t k = 0; k < count; k++) {
        const nsd_bound rounding = bound_shift(up_ball(values + k), -self->bits);
        acb_set(row + k, values + k);
        arb_add_error_mag(acb_realref(row + k), &rounding);
    }
    acb_set_si(row + count, self->cell);
}

static nsd_status list_points(nsd_points *table, nsd_plan *plans, int count, const nsd_constant *omega,
                              const nsd_request *request)
{
    double rows = 0;
    for (int c = 0; c < count; c++)
        for (int k = 0; k < plans[c].cell_count; k++)
            rows += nsd_cell_points(plans[c].cells[k]);
    if (rows > MAX_ROWS)
        return nsd_fail(&table->message, NSD_INACCURATE,
                        "the rule has %s nodes, and a table holds %d at most", nsd_number_text(rows, 3).text,
                        MAX_ROWS);
    collector self = {.table = table,
                      .bits = request->mode == NSD_DOUBLE ? 50 : request->digits * 3322 / 1000 + 4};
    const nsd_evaluation how = {.omega = omega,
                                .work = request->work,
                                .last_fraction = 1,
                                .visit = add_row,
                                .visit_data = &self,
                                .visited_cell = &self.cell};
    nsd_outcome *outcomes = flint_calloc((size_t)count + 1, sizeof *outcomes);
    nsd_evaluate_plans(outcomes, plans, count, request->mode, &how);
    bool finite = true;
    for (int c = 0; c < count; c++) {
        finite = finite && acb_is_finite(outcomes[c].value);
        acb_clear(outcomes[c].value);
    }
    flint_free(outcomes);
    if (self.failed)
        return nsd_fail(&table->message, NSD_INVALID, "out of memory");
    return finite ? NSD_OK
                  : nsd_fail(&table->message, NSD_INACCURATE, "a weight overflows, or a path was lost");
}

static nsd_status plan(nsd_points *table, nsd_solver *solver, nsd_request *request)
{
    /* A node of a fold stands for a point on each side of the pole. */
    if (solver->model->principal)
        return nsd_fail(&table->message, NSD_INVALID,
                        "a planned rule cannot take principal values; take the mean of the rules for two "
                        "contours, which pass above and below the poles");
    if (solver->model->surface.count == 2)
        return nsd_fail(&table->message, NSD_INVALID,
                        "a planned rule has one point in each node, and cannot take a pair; write the basis "
                        "functions into f");
    nsd_answer answer;
    nsd_answer_init(&answer);
    nsd_status status = nsd_solve(&answer, solver, request, &table->message);
    /* The integral for h = 1 may vanish where those for other h do not. */
    const nsd_bound share_of_parts = nsd_request_target(request, solver->tally.gross);
    if (status == NSD_INACCURATE && solver->kept != NULL && !nsd_outcome_knows_size(&solver->total) &&
        bound_less(request->abs_tol, share_of_parts)) {
        request->abs_tol = share_of_parts;
        status = nsd_solve(&answer, solver, request, &table->message);
    }
    nsd_answer_clear(&answer);
    if (status == NSD_INVALID || solver->kept == NULL)
        return status;
    const nsd_status listed =
        list_points(table, solver->kept, solver->decomposition->charts.count, &solver->omega.value, request);
    return listed != NSD_OK ? listed : status;
}

static nsd_status list_fixed_rule(nsd_points *table, nsd_solver *solver, const nsd_fixed_rule *rule,
                                  const nsd_request *request)
{
    nsd_plan cells;
    nsd_status status = nsd_fixed_compile(&cells, solver, rule, request, 0, &table->message);
    if (status == NSD_OK)
        status = list_points(table, &cells, 1, &solver->omega.value, request);
    nsd_plan_clear(&cells);
    return status;
}

nsd_status nsd_plan_rule(nsd_points *rule, const nsd_problem *problem, double bandwidth,
                         const nsd_options *options)
{
    static const char *const last_columns[] = {"r", "weight", "part"};
    options = nsd_options_or_default(options);
    nsd_points_reset(rule, NULL, 0, options->mode, nsd_options_digits(options));
    if (!(bandwidth >= 0 && isfinite(bandwidth)))
        return nsd_fail(&rule->message, NSD_INVALID, "the bandwidth must be zero or a positive number");
    const nsd_problem any = {.source = problem->source,
                             .caller = {.in_double = one_in_double,
                                        .in_mpc = one_in_mpc,
                                        .in_acb = envelope,
                                        .acb_data = &bandwidth,
                                        .power = problem->caller.power}};
    nsd_call_state call;
    nsd_solver solver;
    nsd_status status = nsd_call_begin(&call, &any, options, &rule->message);
    /* A fixed rule is the same for all amplitudes, and so needs no bounded domain. */
    const bool needs_caller = !options->fixed.requested || any.caller.power.num != 0;
    if (status == NSD_OK)
        status = nsd_solver_open(&solver, NULL, problem->source, needs_caller ? &any.caller : NULL,
                                 &rule->message);
    if (status != NSD_OK)
        return status;
    nsd_points_reset_in_space(rule, solver.model->domain.dimension, last_columns, 3);
    /* The sum of a rule carries no certificate, so nothing is gained by balls. */
    call.request.mode = options->mode == NSD_DOUBLE ? NSD_DOUBLE : NSD_MP;
    call.request.keep_whole = true;
    status = options->fixed.requested ? list_fixed_rule(rule, &solver, &options->fixed, &call.request)
                                      : plan(rule, &solver, &call.request);
    nsd_solver_close(&solver);
    return nsd_call_end(&call, status, &rule->message);
}

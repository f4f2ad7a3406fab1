#include "fixed/trace.h"

typedef struct {
    acb_ptr values;
    slong count;
} latest_point;

static void keep(acb_srcptr values, void *data)
{
    const latest_point *latest = data;
    _acb_vec_set(latest->values, values, latest->count);
}

/* One node at a time, since the sum also visits the point at which it loses the path. */
static bool visit_nodes(const nsd_cell *cell, const nsd_trace *trace)
{
    const slong count = cell->dimension + 2;
    latest_point latest = {_acb_vec_init(count + 1), count};
    acb_ptr sum = latest.values + count;
    bool reached = true;
    for (slong j = 0; reached && j < trace->rule.points; j++) {
        const nsd_task task = {.cell = cell,
                               .omega = trace->omega,
                               .first = j,
                               .last = j + 1,
                               .work = trace->work,
                               .visit = keep,
                               .visit_data = &latest};
        nsd_bound size;
        nsd_summer_for(trace->mode)(sum, &size, &task);
        reached = acb_is_finite(sum) && !nsd_work_is_stopped(trace->work);
        if (reached)
            trace->visit(latest.values, trace->visit_data);
    }
    _acb_vec_clear(latest.values, count + 1);
    return reached;
}

bool nsd_trace_leg(const nsd_region *region, const nsd_trace *trace)
{
    nsd_region bare = *region;
    bare.amplitude = nsd_integer(region->phase->graph, 1);
    bare.phase = nsd_integer(region->phase->graph, 0);
    bare.legs[0].folds = INFINITY;
    nsd_cell_request request = {.positions = true};
    request.names[bare.legs[0].variable] = trace->rule;
    const nsd_stop stop = {nsd_work_is_stopped, trace->work};
    nsd_cell cell;
    bool traced = nsd_cell_compile(&cell, &bare, &request);
    if (traced) {
        cell.forecast.path_lost_bits = 6;
        nsd_cell_refine(&cell, &bare, trace->mode == NSD_DOUBLE ? 53 : trace->bits, 0,
                        trace->mode != NSD_DOUBLE);
        traced = nsd_cell_load(&cell, trace->mode, &stop) && visit_nodes(&cell, trace);
    }
    nsd_cell_clear(&cell);
    return traced;
}

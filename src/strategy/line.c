#include "strategy/line.h"

static nsd_broken_line line_of_interval(const nsd_domain *domain)
{
    nsd_graph *graph = domain->centre[0]->graph;
    nsd_broken_line line = {0};
    for (int k = 0; k < 2; k++) {
        const int end = domain->orientation < 0 ? 1 - k : k;
        if (domain->count > 0 && domain->numbers[end] != NULL)
            nsd_list_push(&line.points, nsd_sub(domain->numbers[end], domain->centre[0]));
        else
            line.rays[k] = nsd_integer(graph, 2 * end - 1);
    }
    if (line.points.count == 0)
        nsd_list_push(&line.points, nsd_integer(graph, 0));
    return line;
}

nsd_broken_line nsd_broken_line_of(const nsd_domain *domain)
{
    if (domain->shape != NSD_CONTOUR)
        return line_of_interval(domain);
    nsd_broken_line line = {0};
    for (int k = 0; k < domain->count; k++) {
        nsd_expr point = nsd_sub(domain->numbers[k], domain->centre[0]);
        if ((k == 0 || k == domain->count - 1) && domain->open[k > 0])
            line.rays[k > 0] = domain->numbers[k];
        else if (line.points.count == 0 || point != nsd_line_end(&line, 1))
            nsd_list_push(&line.points, point);
    }
    return line;
}

/* Broken lines of exact points, as offsets from the centre. */
#ifndef NSD_STRATEGY_LINE_H
#define NSD_STRATEGY_LINE_H

#include "domain/domain.h"

/* With no ray at either end, it may be closed: its last point is then its first. */
typedef struct {
    nsd_list points;
    nsd_expr rays[2]; /* NULL, or the direction in which the first or the last point leads to infinity */
} nsd_broken_line;

/* Of an interval or a contour. Clear its points. */
nsd_broken_line nsd_broken_line_of(const nsd_domain *domain);

static inline nsd_expr nsd_line_end(const nsd_broken_line *line, int end)
{
    return line->points.items[end == 0 ? 0 : line->points.count - 1];
}

static inline bool nsd_line_is_closed(const nsd_broken_line *line)
{
    return line->rays[0] == NULL && line->rays[1] == NULL && nsd_line_end(line, 0) == nsd_line_end(line, 1);
}

#endif

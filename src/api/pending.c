#include "api/objects.h"
nsd_status nsd_path(nsd_points *path, const nsd_problem *problem, const char *angles, const char *start,
                    long count, const nsd_options *options)
{
    (void)problem;
    (void)angles;
    (void)start;
    (void)count;
    (void)options;
    return nsd_fail(&path->message, NSD_INVALID, "not implemented");
}
nsd_status nsd_plan_rule(nsd_points *rule, const nsd_problem *problem, double bandwidth,
                         const nsd_options *options)
{
    (void)problem;
    (void)bandwidth;
    (void)options;
    return nsd_fail(&rule->message, NSD_INVALID, "not implemented");
}
nsd_status nsd_sketch(nsd_points *curves, const nsd_problem *problem, const nsd_options *options)
{
    (void)problem;
    (void)options;
    return nsd_fail(&curves->message, NSD_INVALID, "not implemented");
}

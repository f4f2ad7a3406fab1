#include "api/objects.h"

#include <stdlib.h>

#include "problem/slips.h"

struct nsd_warnings {
    nsd_slips slips;
};

nsd_warnings *nsd_problem_warnings(const nsd_problem *problem, const char *other_uses)
{
    nsd_warnings *warnings = malloc(sizeof *warnings);
    if (warnings != NULL && nsd_slips_find(&warnings->slips, problem->source, other_uses))
        return warnings;
    free(warnings);
    return NULL;
}

void nsd_warnings_free(nsd_warnings *warnings)
{
    free(warnings);
}

const char *nsd_warnings_text(const nsd_warnings *warnings, size_t index)
{
    if (warnings == NULL || index >= (size_t)warnings->slips.count)
        return NULL;
    return warnings->slips.lines[index].text;
}

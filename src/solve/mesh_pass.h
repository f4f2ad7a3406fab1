/* A pass over a mesh solves each element that is not yet known to its share of an aim, on all threads. */
#ifndef NSD_SOLVE_MESH_PASS_H
#define NSD_SOLVE_MESH_PASS_H

#include "solve/mesh_sum.h"

typedef struct {
    long survey_digits; /* 0, or those that each element is to have of its own size, in doubles */
    nsd_bound aim;      /* otherwise, for the sum of the errors */
    nsd_bound gross;    /* the sum of the parts' sizes */
    bool only_size;     /* is wanted, so that doubles will do in any mode */

    nsd_message shortfall; /* why the first element that missed its share did; or empty */
} nsd_mesh_pass;

/* Fails at the first element, in the file's order, that is invalid or leaves the aim out of reach. */
nsd_status nsd_mesh_pass_run(nsd_mesh_sum *sum, nsd_mesh_pass *pass, const nsd_source *source,
                             const nsd_request *request, nsd_message *message);

/* No less than the size of the element's integral, if the error is a bound. */
static inline nsd_bound nsd_part_size(const nsd_mesh_part *part)
{
    return up_add(up_ball(part->answer.value), part->answer.error);
}

#endif

/* The integral over a whole mesh, as the sum of those over its elements: lemma "mesh" in
   docs/proofs-meshes.md. */
#ifndef NSD_SOLVE_MESH_SUM_H
#define NSD_SOLVE_MESH_SUM_H

#include "problem/choice.h"
#include "solve/request.h"

/* The best that is known of one element. */
typedef struct {
    nsd_answer answer;
    bool in_doubles;
    double seconds; /* in all passes */
} nsd_mesh_part;

/* Start it as {0}. */
typedef struct {
    nsd_mesh_part *parts;
    int count;
    bool complete; /* each part has a value */
} nsd_mesh_sum;

/* As nsd_solve, for a view whose domain is a whole mesh. */
nsd_status nsd_sum_mesh(nsd_answer *answer, nsd_mesh_sum *sum, const nsd_source *source,
                        const nsd_request *request, nsd_message *message);
void nsd_mesh_sum_clear(nsd_mesh_sum *sum);

#endif

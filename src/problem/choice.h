/* The elements that a domain takes from meshes. Their coordinates may become inputs, so that one compiled
   problem serves many elements: lemma "nodes" in docs/proofs-meshes.md. */
#ifndef NSD_PROBLEM_CHOICE_H
#define NSD_PROBLEM_CHOICE_H

#include "problem/source.h"

enum { NSD_MAX_COORDINATES = 2 * 3 * NSD_MAX_ELEMENT_NODES, NSD_AS_TYPED = -1 };

/* All that a model takes from a choice, apart from the values of its inputs. It has no padding. */
typedef struct {
    int nodes[2]; /* of each element */
    int fixed[2]; /* 0, or the element's number where the coordinates are no inputs */
    int whole;    /* the domain is all of the mesh, and the first element stands in for the others */
} nsd_choice_form;

/* For each mesh that the domain names, in order. */
struct nsd_choice {
    const nsd_mesh *meshes[2];
    int elements[2]; /* from 0 */
    nsd_choice_form form;
    nsd_input_set inputs;
    nsd_value values[NSD_MAX_COORDINATES]; /* x, y and z of one node after another */
};

/* Coordinates take the inputs from the top down. The function is its own inverse. */
static inline int nsd_coordinate_input(int coordinate)
{
    return NSD_INPUT_ROUGH_OMEGA - 1 - coordinate;
}

/* For a source that names a mesh: reads the files if need be, and returns a view of it with a choice, or NULL
   with a message. `element` is NSD_AS_TYPED, or one that is to take the place of a whole mesh. */
nsd_source *nsd_source_choose(const nsd_source *source, int element, nsd_message *message);

/* The coordinates of a chosen element's nodes, with those that are not among `inputs` as rationals. */
void nsd_choice_nodes(nsd_expr *coordinates, const nsd_choice *choice, int which, nsd_graph *graph,
                      nsd_input_set inputs);

/* The mesh, if the source is a view and its domain is all of that; otherwise NULL. */
const nsd_mesh *nsd_whole_mesh(const nsd_source *source);

#endif

/* The surface elements of a mesh, in the order of its file, with their coordinates exactly as stored. */
#ifndef NSD_MESH_MESH_H
#define NSD_MESH_MESH_H

#include "base/message.h"
#include "mesh/checksum.h"
#include "number/value.h"

#include <stdio.h>

enum { NSD_MAX_ELEMENTS = 1000000, NSD_MAX_NODES = 10000000, NSD_MAX_ELEMENT_NODES = 6 };

/* digits * base^exponent */
typedef struct {
    fmpz digits;
    int base, exponent;
} nsd_coordinate;

typedef struct {
    nsd_coordinate at[3];
} nsd_mesh_node;

/* A triangle of 3 or 6 nodes, or a quadrangle of 4. The corners come first. */
typedef struct {
    int count;
    int nodes[NSD_MAX_ELEMENT_NODES];
} nsd_facet;

typedef struct {
    nsd_mesh_node *nodes;
    nsd_facet *elements;
    int node_count, element_count;
    nsd_checksum checksum; /* of the file's bytes */
} nsd_mesh;

/* Reads Gmsh's formats or STL from a stream of `size` bytes, which `name` stands for in messages. On failure
   there is nothing to clear. */
nsd_status nsd_mesh_read(nsd_mesh *mesh, FILE *stream, uint64_t size, const char *name, nsd_message *message);
void nsd_mesh_clear(nsd_mesh *mesh);

/* Sets x, y and z of one node after another, and returns the number of nodes. Elements count from 0. */
int nsd_mesh_values(nsd_value *values, const nsd_mesh *mesh, int element);

/* The same in doubles, for pictures. */
int nsd_mesh_doubles(double *values, const nsd_mesh *mesh, int element);

#endif

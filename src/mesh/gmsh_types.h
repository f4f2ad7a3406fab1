/* The numbers by which Gmsh's formats name the types of element. */
#ifndef NSD_MESH_GMSH_TYPES_H
#define NSD_MESH_GMSH_TYPES_H

#include "config.h"

#include <stdint.h>

typedef struct {
    const char *shape; /* NULL for a type that is unknown, or whose nodes vary in number */
    int dimension, nodes;
} nsd_gmsh_type;

nsd_gmsh_type nsd_gmsh_type_of(int64_t number);

#endif

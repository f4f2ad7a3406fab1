/* The files that the text of a domain names, as in mesh("cube.msh"). */
#ifndef NSD_PROBLEM_PATHS_H
#define NSD_PROBLEM_PATHS_H

#include "mesh/file.h"
#include "problem/text.h"

typedef struct {
    nsd_mesh_file *file; /* or NULL */
    size_t end;          /* where its string ends in the text */
} nsd_named_mesh;

/* Finds the first two, and gives each a share of a file that is still unread. A relative path starts at the
   folder of `origin`, if that is a file. False when memory runs out; the shares must still be released. */
bool nsd_find_meshes(nsd_named_mesh *meshes, const char *text, const char *origin);

#endif

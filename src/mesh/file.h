/* A mesh's file, which is read when it is first needed, once for all threads that share it. */
#ifndef NSD_MESH_FILE_H
#define NSD_MESH_FILE_H

#include "mesh/mesh.h"

typedef struct nsd_mesh_file nsd_mesh_file;

/* `name` stands for the path in messages. NULL when memory runs out. */
nsd_mesh_file *nsd_mesh_file_new(const char *path, const char *name);

/* Each share needs a release. Both accept NULL. */
nsd_mesh_file *nsd_mesh_file_share(nsd_mesh_file *file);
void nsd_mesh_file_release(nsd_mesh_file *file);

const char *nsd_mesh_file_path(const nsd_mesh_file *file);
const char *nsd_mesh_file_name(const nsd_mesh_file *file);

/* The mesh lasts as long as the share. NULL, with a message, if the file cannot be read. */
const nsd_mesh *nsd_mesh_file_read(nsd_mesh_file *file, nsd_message *message);

#endif

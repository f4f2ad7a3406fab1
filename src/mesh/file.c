#include "mesh/file.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct nsd_mesh_file {
    atomic_int shares;
    char *path, *name;
    pthread_mutex_t lock;
    bool was_read;
    nsd_status status;
    nsd_message message;
    nsd_mesh mesh;
};

nsd_mesh_file *nsd_mesh_file_new(const char *path, const char *name)
{
    nsd_mesh_file *file = calloc(1, sizeof *file);
    if (file == NULL || pthread_mutex_init(&file->lock, NULL) != 0) {
        free(file);
        return NULL;
    }
    atomic_init(&file->shares, 1);
    file->path = strdup(path);
    file->name = strdup(name);
    if (file->path != NULL && file->name != NULL)
        return file;
    nsd_mesh_file_release(file);
    return NULL;
}

nsd_mesh_file *nsd_mesh_file_share(nsd_mesh_file *file)
{
    if (file != NULL)
        atomic_fetch_add(&file->shares, 1);
    return file;
}

void nsd_mesh_file_release(nsd_mesh_file *file)
{
    if (file == NULL || atomic_fetch_sub(&file->shares, 1) > 1)
        return;
    nsd_mesh_clear(&file->mesh);
    (void)pthread_mutex_destroy(&file->lock);
    free(file->path);
    free(file->name);
    free(file);
}

const char *nsd_mesh_file_path(const nsd_mesh_file *file)
{
    return file->path;
}

const char *nsd_mesh_file_name(const nsd_mesh_file *file)
{
    return file->name;
}

static nsd_status refuse(nsd_mesh_file *file, const char *cause)
{
    return nsd_fail(&file->message, NSD_INVALID, "cannot read the mesh %s: %s", file->name, cause);
}

/* A device is not even opened. A pipe that takes the file's place meanwhile does not block. */
static nsd_status load(nsd_mesh_file *file)
{
    struct stat facts;
    if (stat(file->path, &facts) != 0)
        return refuse(file, strerror(errno));
    if (!S_ISREG(facts.st_mode))
        return refuse(file, S_ISDIR(facts.st_mode) ? "it is a folder" : "it is not a regular file");
    const int descriptor = open(file->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    FILE *stream = descriptor >= 0 && fstat(descriptor, &facts) == 0 ? fdopen(descriptor, "rb") : NULL;
    if (stream == NULL) {
        (void)refuse(file, strerror(errno));
        if (descriptor >= 0)
            (void)close(descriptor);
        return NSD_INVALID;
    }
    const nsd_status status =
        nsd_mesh_read(&file->mesh, stream, (uint64_t)facts.st_size, file->name, &file->message);
    (void)fclose(stream);
    return status;
}

const nsd_mesh *nsd_mesh_file_read(nsd_mesh_file *file, nsd_message *message)
{
    (void)pthread_mutex_lock(&file->lock);
    if (!file->was_read)
        file->status = load(file);
    file->was_read = true;
    (void)pthread_mutex_unlock(&file->lock);
    if (file->status == NSD_OK)
        return &file->mesh;
    *message = file->message;
    return NULL;
}

#include "problem/paths.h"

#include "problem/token.h"

#include <stdlib.h>
#include <sys/stat.h>

/* A problem that comes down a pipe, or through a descriptor, has no folder. */
static int folder_length(const char *origin)
{
    static const char *const descriptors[] = {"/dev/stdin", "/dev/fd/", "/proc/self/fd/"};
    struct stat facts;
    if (origin == NULL || stat(origin, &facts) != 0 || !S_ISREG(facts.st_mode))
        return 0;
    for (size_t k = 0; k < sizeof descriptors / sizeof *descriptors; k++)
        if (strncmp(origin, descriptors[k], strlen(descriptors[k])) == 0)
            return 0;
    const char *slash = strrchr(origin, '/');
    return slash != NULL ? (int)(slash - origin) + 1 : 0;
}

static nsd_mesh_file *file_for(nsd_span string, const char *origin, nsd_mesh_file *earlier)
{
    const int folder = string.start[1] == '/' ? 0 : folder_length(origin);
    const int length = (int)nsd_span_length(string) - 2;
    const size_t size = (size_t)folder + (size_t)length + 1;
    char *path = malloc(size);
    if (path == NULL)
        return NULL;
    (void)snprintf(path, size, "%.*s%.*s", folder, folder > 0 ? origin : "", length, string.start + 1);
    nsd_mesh_file *file = earlier != NULL && strcmp(path, nsd_mesh_file_path(earlier)) == 0
                              ? nsd_mesh_file_share(earlier)
                              : nsd_mesh_file_new(path, nsd_show_path(path).text);
    free(path);
    return file;
}

bool nsd_find_meshes(nsd_named_mesh *meshes, const char *text, const char *origin)
{
    meshes[0] = meshes[1] = (nsd_named_mesh){0};
    int count = 0;
    for (nsd_token token = nsd_token_at(text); count < 2 && nsd_skip_to_name(&token);
         token = nsd_token_at(token.span.end)) {
        const nsd_token bracket = nsd_token_at(token.span.end);
        const nsd_token string = nsd_token_at(bracket.span.end);
        if (!nsd_span_is_any_case(token.span, "mesh") || bracket.kind != '(' ||
            string.kind != NSD_TOKEN_STRING || nsd_span_length(string.span) == 2)
            continue;
        meshes[count] =
            (nsd_named_mesh){file_for(string.span, origin, meshes->file), (size_t)(string.span.end - text)};
        if (meshes[count++].file == NULL)
            return false;
    }
    return true;
}

/* Runs the fuzzers' seeds and past findings, which are the files under corpus/. */
#include "number/libraries.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/readers.h"
#include "tap.h"

static void replay(const char *reader, bool (*run)(const char *, size_t))
{
    static char bytes[1U << 16U];
    const char *root = getenv("top_srcdir");
    char pattern[4096];
    (void)snprintf(pattern, sizeof pattern, "%s/tests/fuzz/corpus/%s/*", root != NULL ? root : ".", reader);
    glob_t found;
    if (!tap_ok(glob(pattern, 0, NULL, &found) == 0, "the %s reader has a corpus", reader))
        return;
    for (size_t k = 0; k < found.gl_pathc; k++) {
        FILE *file = fopen(found.gl_pathv[k], "rb");
        const size_t size = file != NULL ? fread(bytes, 1, sizeof bytes, file) : 0;
        tap_ok(file != NULL && fclose(file) == 0 && run(bytes, size),
               "the %s '%s' is read or refused cleanly", reader, strrchr(found.gl_pathv[k], '/') + 1);
    }
    globfree(&found);
}

/* All but the last word of a text STL file, and the last line end, is needed. */
static bool fuzz_mesh_and_its_beginnings(const char *bytes, size_t size)
{
    const size_t spare = strncmp(bytes, "solid a b", strlen("solid a b")) == 0 ? strlen(" a b\n") : 1;
    bool ok = fuzz_mesh(bytes, size);
    for (size_t cut = 0; cut + spare < size; cut++)
        ok = ok && fuzz_mesh(bytes, cut) && !is_a_mesh(bytes, cut);
    return ok;
}

int main(void)
{
    replay("expression", fuzz_expression);
    replay("problem", fuzz_problem);
    replay("mesh", fuzz_mesh_and_its_beginnings);
    return tap_done();
}

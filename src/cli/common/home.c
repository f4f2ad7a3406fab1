#define _XOPEN_SOURCE 700 /* for realpath */

#include "cli/common/home.h"

#include <sys/stat.h>
#include <unistd.h>

static const char *started_as;

void home_remember(const char *command_name)
{
    started_as = command_name;
}

static bool take_folder_of(text *folder, const char *program)
{
    struct stat facts;
    char *const path = realpath(program, NULL);
    const bool found = path && stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && access(path, X_OK) == 0;
    if (found) {
        strrchr(path, '/')[1] = '\0';
        text_set(folder, path);
    }
    free(path);
    return found;
}

/* As a shell does, for which an empty entry is the current folder. */
static bool search_path(text *folder, const char *name)
{
    text program = {0};
    bool found = false;
    for (const char *entry = getenv("PATH"); entry && !found;) {
        const size_t size = strcspn(entry, ":");
        text_cut(&program, 0);
        text_printf(&program, "%.*s%s%s", (int)size, entry, size ? "/" : "", name);
        found = take_folder_of(folder, text_string(&program));
        entry = entry[size] ? entry + size + 1 : NULL;
    }
    text_free(&program);
    return found;
}

/* A parent may give the command any name, and Linux still knows its file. */
bool home_find(text *folder)
{
    return (started_as && (strchr(started_as, '/') ? take_folder_of : search_path)(folder, started_as)) ||
           take_folder_of(folder, "/proc/self/exe");
}

#include "cli/table/meshes.h"

#include "cli/table/reader.h"

#include <sys/stat.h>

void meshes_describe(string_list *lines, const nsd_problem *problem)
{
    text line = {0};
    for (size_t k = 0; nsd_problem_mesh_checksum(problem, k); k++) {
        const size_t size = nsd_problem_mesh_size(problem, k);
        text_cut(&line, 0);
        text_printf(&line, "%zu element%s with checksum sha256:%s", size, size == 1 ? "" : "s",
                    nsd_problem_mesh_checksum(problem, k));
        if (k == 0 || strcmp(text_string(&line), lines->items[lines->count - 1]) != 0)
            list_add(lines, text_string(&line));
    }
    text_free(&line);
}

static int check_notes(const string_list *notes, const string_list *own, const char *path)
{
    static const char label[] = "mesh: ";
    for (size_t k = 0; k < notes->count; k++) {
        bool found = !starts_with(notes->items[k], label);
        for (size_t j = 0; j < own->count && !found; j++)
            found = strcmp(notes->items[k] + strlen(label), own->items[j]) == 0;
        if (!found)
            return refuse("%s is from another mesh: it has %.200s, but the problem's has %s; to grade it all "
                          "the same, remove that line",
                          path, notes->items[k] + strlen(label), own->items[0]);
    }
    return NSD_OK;
}

/* A pipe cannot be read twice. */
int meshes_check_table(const char *path, const nsd_problem *problem)
{
    string_list own = {0};
    struct stat facts;
    meshes_describe(&own, problem);
    FILE *const file =
        own.count > 0 && stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    int status = NSD_OK;
    if (file) {
        table_reader reader;
        if (table_reader_start(&reader, file) == TABLE_WHOLE)
            status = check_notes(&reader.head.notes, &own, path);
        table_reader_free(&reader);
        fclose(file);
    }
    list_free(&own);
    return status;
}

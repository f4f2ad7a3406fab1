#include "fuzz/readers.h"

#include "problem/file.h"
#include "problem/model.h"
#include "problem/slips.h"

#include <stdlib.h>
#include <string.h>

/* A failure has a message, and that is UTF-8 without control characters. */
static bool is_explained(nsd_status status, const char *message)
{
    if ((status == NSD_OK) != (message[0] == '\0'))
        return false;
    while (*message != '\0') {
        const int character = nsd_read_character(&message);
        if (character < ' ' && character != '\n')
            return false;
    }
    return true;
}

/* Simplices of many dimensions are left out: they have too many patches for a fuzzer. */
static bool charts(const nsd_model *model)
{
    bool ok = true;
    const bool is_quick = model->domain.shape != NSD_SIMPLEX || model->domain.dimension <= 4;
    for (int style = NSD_SIGNED_FANS; is_quick && style <= NSD_OWN_AXES; style++) {
        const nsd_atlas_request request = {.style = (nsd_atlas_style)style,
                                           .coordinates_used = model->phase->variables};
        nsd_message message = {""};
        nsd_atlas atlas;
        const nsd_status status = nsd_atlas_build(&atlas, &model->domain, &request, &message);
        ok = ok && is_explained(status, message.text) && (status == NSD_OK) == (atlas.count > 0);
        nsd_atlas_clear(&atlas);
    }
    return ok;
}

/* The dimension; 0 if the problem is refused, and -1 if a promise is broken. */
static int examine(const nsd_source *source)
{
    nsd_model model;
    nsd_message message = {""};
    if (nsd_model_build(&model, source, 0, &message) != NSD_OK)
        return is_explained(NSD_INVALID, message.text) ? 0 : -1;
    const int dimension = charts(&model) ? model.domain.dimension : -1;
    nsd_model_clear(&model);
    return dimension;
}

bool fuzz_expression(const char *bytes, size_t size)
{
    static const char rest[] = "g = r\ndomain = box(0,1,0,1,0,1)\nomega = 2";
    char *text = calloc(size + 1, 1);
    memcpy(text, bytes, size);
    nsd_message message;
    nsd_source *source = nsd_source_new();
    nsd_result *result = nsd_result_new();
    const nsd_status status = nsd_evaluate(result, NULL, text, 20);
    const bool ok =
        is_explained(status, nsd_result_message(result)) && nsd_result_real_text(result)[0] != '\0' &&
        nsd_result_text(result)[0] != '\0' &&
        nsd_source_parse(source, rest, strlen(rest), "rest", &message) == NSD_OK &&
        nsd_source_store(source, NSD_KEY_F, nsd_span_of("f"), nsd_span_of(text), 0, 1, &message) == NSD_OK &&
        examine(source) >= 0;
    nsd_result_free(result);
    nsd_source_free(source);
    free(text);
    return ok;
}

static bool is_read_back(const nsd_source *source, int dimension)
{
    char *text = nsd_source_text(source);
    nsd_message message;
    nsd_source *again = nsd_source_new();
    const bool ok = nsd_source_parse(again, text, strlen(text), "again", &message) == NSD_OK &&
                    examine(again) == dimension;
    nsd_source_free(again);
    free(text);
    return ok;
}

static bool has_clean_warnings(const nsd_source *source)
{
    nsd_slips slips;
    bool ok = nsd_slips_find(&slips, source, NULL);
    for (int k = 0; ok && k < slips.count; k++)
        ok = is_explained(NSD_INVALID, slips.lines[k].text) && strchr(slips.lines[k].text, '\n') == NULL;
    return ok;
}

bool fuzz_problem(const char *bytes, size_t size)
{
    nsd_message message = {""};
    nsd_source *source = nsd_source_new();
    const nsd_status status = nsd_source_parse(source, bytes, size, "fuzz", &message);
    const int dimension = is_explained(status, message.text) ? examine(source) : -1;
    const bool ok =
        has_clean_warnings(source) && (dimension == 0 || (dimension > 0 && is_read_back(source, dimension)));
    nsd_source_free(source);
    return ok;
}

static nsd_status read_mesh(nsd_mesh *mesh, const char *bytes, size_t size, nsd_message *message)
{
    char *copy = memcpy(malloc(size + 1), bytes, size);
    FILE *stream = fmemopen(copy, size + 1, "rb");
    const nsd_status status = nsd_mesh_read(mesh, stream, size, "fuzz", message);
    (void)fclose(stream);
    free(copy);
    return status;
}

bool is_a_mesh(const char *bytes, size_t size)
{
    nsd_mesh mesh;
    nsd_message message;
    const nsd_status status = read_mesh(&mesh, bytes, size, &message);
    nsd_mesh_clear(&mesh);
    return status == NSD_OK;
}

bool fuzz_mesh(const char *bytes, size_t size)
{
    nsd_mesh mesh;
    nsd_message message = {""};
    const nsd_status status = read_mesh(&mesh, bytes, size, &message);
    bool ok = is_explained(status, message.text) &&
              (status == NSD_OK ? mesh.element_count > 0 : strncmp(message.text, "fuzz:", 5) == 0);
    nsd_value values[3 * NSD_MAX_ELEMENT_NODES] = {{0}};
    for (int k = 0; k < mesh.element_count; k++) {
        const int nodes = nsd_mesh_values(values, &mesh, k);
        ok = ok && (nodes == 3 || nodes == 4 || nodes == 6);
    }
    for (int k = 0; k < 3 * NSD_MAX_ELEMENT_NODES; k++)
        nsd_value_clear(&values[k]);
    nsd_mesh_clear(&mesh);
    return ok;
}

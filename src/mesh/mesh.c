#include "mesh/mesh.h"

#include "mesh/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool begins_with(const nsd_mesh_reader *reader, const char *text)
{
    return reader->filled >= strlen(text) && memcmp(reader->buffer, text, strlen(text)) == 0;
}

static bool read_any_format(nsd_mesh_reader *reader)
{
    if (reader->size == 0)
        return nsd_reader_fail(reader, "the file is empty");
    /* Gmsh's binary files have small numbers where an STL file has its count, so their size may fit it. */
    if (!begins_with(reader, "$MeshFormat") && nsd_has_binary_stl_size(reader))
        return nsd_read_binary_stl(reader);
    if (begins_with(reader, "\xEF\xBB\xBF"))
        reader->next = 3;
    const int first = nsd_reader_skip_space(reader);
    if (first == '$')
        return nsd_read_gmsh(reader);
    /* The count of a binary file has a zero byte. */
    const bool has_zero = memchr(reader->buffer, 0, FLINT_MIN(reader->filled, NSD_STL_HEAD)) != NULL;
    if (has_zero && reader->start == 0) {
        reader->next = 0;
        return nsd_read_binary_stl(reader);
    }
    if (first == 's' || first == 'S')
        return nsd_read_text_stl(reader);
    nsd_reader_mark(reader);
    return nsd_reader_fail(reader, "this is no mesh in Gmsh's format 2.2 or 4.1, and no STL file");
}

nsd_status nsd_mesh_read(nsd_mesh *mesh, FILE *stream, uint64_t size, const char *name, nsd_message *message)
{
    *mesh = (nsd_mesh){0};
    nsd_mesh_reader reader;
    nsd_reader_start(&reader, mesh, stream, size, name, message);
    if (read_any_format(&reader) && !reader.failed && mesh->element_count > 0) {
        mesh->checksum = nsd_hasher_finish(&reader.hasher);
        return NSD_OK;
    }
    nsd_mesh_clear(mesh);
    return reader.failed ? NSD_INVALID
                         : nsd_fail(message, NSD_INVALID,
                                    "%s: the mesh has no surface elements; where there are physical groups, "
                                    "Gmsh saves only their elements",
                                    name);
}

void nsd_mesh_clear(nsd_mesh *mesh)
{
    for (int k = 0; k < mesh->node_count; k++)
        for (int j = 0; j < 3; j++)
            fmpz_clear(&mesh->nodes[k].at[j].digits);
    free(mesh->nodes);
    free(mesh->elements);
    *mesh = (nsd_mesh){0};
}

/* A power of a half is a power of five over that of ten. */
static void get_value(nsd_value *out, const nsd_coordinate *x)
{
    fmpz_set_ui(&out->digits, x->base == 10 ? 1 : x->exponent < 0 ? 5 : 2);
    fmpz_pow_ui(&out->digits, &out->digits, (ulong)abs(x->exponent));
    fmpz_mul(&out->digits, &out->digits, &x->digits);
    out->exponent = x->base == 10 || x->exponent < 0 ? x->exponent : 0;
    out->exponent =
        fmpz_is_zero(&x->digits) ? 0 : out->exponent + fmpz_remove(&out->digits, &out->digits, &(fmpz){10});
}

int nsd_mesh_values(nsd_value *values, const nsd_mesh *mesh, int element)
{
    const nsd_facet *facet = &mesh->elements[element];
    for (int k = 0; k < 3 * facet->count; k++)
        get_value(&values[k], &mesh->nodes[facet->nodes[k / 3]].at[k % 3]);
    return facet->count;
}

int nsd_mesh_doubles(double *values, const nsd_mesh *mesh, int element)
{
    const nsd_facet *facet = &mesh->elements[element];
    for (int k = 0; k < 3 * facet->count; k++) {
        const nsd_coordinate *x = &mesh->nodes[facet->nodes[k / 3]].at[k % 3];
        values[k] = fmpz_get_d(&x->digits) * pow(x->base, x->exponent);
    }
    return facet->count;
}

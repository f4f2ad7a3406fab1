/* STL files. The normals that they store are ignored: the order of the corners decides. */
#include "mesh/reader.h"

enum { RECORD = 50, FLOAT = 4 };

static bool add_triangle(nsd_mesh_reader *reader)
{
    const int last = reader->mesh->node_count - 1;
    return nsd_reader_add_element(reader, &(nsd_facet){3, {last - 2, last - 1, last}});
}

static bool read_facet(nsd_mesh_reader *reader)
{
    if (!nsd_reader_expect(reader, "normal") || !nsd_reader_skip_numbers(reader, 3, FLOAT, "a normal") ||
        !nsd_reader_expect(reader, "outer") || !nsd_reader_expect(reader, "loop"))
        return false;
    for (int k = 0; k < 3; k++)
        if (!nsd_reader_expect(reader, "vertex") || !nsd_reader_add_node(reader, FLOAT))
            return false;
    return nsd_reader_expect(reader, "endloop") && nsd_reader_expect(reader, "endfacet") &&
           add_triangle(reader);
}

/* A name is the rest of its line, where a facet would be lost. */
static bool skip_name(nsd_mesh_reader *reader)
{
    return nsd_reader_skip_line(reader, "endfacet") ||
           nsd_reader_fail(reader, "a facet stands in the name of a solid; begin a new line after the name");
}

static bool read_solid(nsd_mesh_reader *reader)
{
    static const char what[] = "facet or endsolid";
    if (!nsd_reader_expect(reader, "solid") || !skip_name(reader))
        return false;
    while (nsd_reader_word(reader, what)) {
        if (nsd_reader_word_is(reader, "endsolid"))
            return skip_name(reader);
        if (!(nsd_reader_word_is(reader, "facet") ? read_facet(reader)
                                                  : nsd_reader_refuse_word(reader, what)))
            break;
    }
    return false;
}

bool nsd_read_text_stl(nsd_mesh_reader *reader)
{
    while (nsd_reader_skip_space(reader) != EOF)
        if (!read_solid(reader))
            return false;
    return true;
}

bool nsd_has_binary_stl_size(nsd_mesh_reader *reader)
{
    uint64_t little = 0;
    uint64_t big = 0;
    for (int k = 0; k < 4; k++) {
        little = little << 8U | reader->buffer[NSD_STL_HEAD - 1 - k];
        big = big << 8U | reader->buffer[NSD_STL_HEAD - 4 + k];
    }
    reader->big_endian = little != big && reader->size == NSD_STL_HEAD + RECORD * big;
    return reader->big_endian || reader->size == NSD_STL_HEAD + RECORD * little;
}

bool nsd_read_binary_stl(nsd_mesh_reader *reader)
{
    reader->binary = true;
    int64_t count = 0;
    if (!nsd_reader_skip_numbers(reader, NSD_STL_HEAD - 4, 1, "the header of a binary STL file") ||
        !nsd_reader_integer(&count, reader, 4, "the count of a binary STL file"))
        return false;
    count = (uint32_t)count;
    const uint64_t size = NSD_STL_HEAD + RECORD * (uint64_t)count;
    if (reader->size != size)
        return nsd_reader_fail(
            reader,
            "a binary STL file with this count of %lld triangles has %llu bytes, not %llu; "
            "the file is damaged, cut short, or no mesh",
            (long long)count, (unsigned long long)size, (unsigned long long)reader->size);
    if (count > NSD_MAX_ELEMENTS)
        return nsd_reader_fail(reader, "%lld triangles are more than the limit of %d", (long long)count,
                               NSD_MAX_ELEMENTS);
    for (; count > 0; count--)
        if (!nsd_reader_skip_numbers(reader, 3, FLOAT, "a normal") || !nsd_reader_add_node(reader, FLOAT) ||
            !nsd_reader_add_node(reader, FLOAT) || !nsd_reader_add_node(reader, FLOAT) ||
            !nsd_reader_skip_numbers(reader, 1, 2, "an attribute") || !add_triangle(reader))
            return false;
    return true;
}

/* Gmsh's formats 2.2 and 4.1. Text and binary files have the same numbers in the same order, but for the
   elements of format 2.2. */
#include "mesh/gmsh_types.h"
#include "mesh/reader.h"

#include <stdlib.h>
#include <string.h>

enum { INT = 4, DOUBLE = 8 };

typedef struct {
    int64_t tag;
    int index;
} node_tag;

/* A place in the hash table of format 2.2's surface elements. */
typedef struct {
    int element; /* from 1, or 0 where the place is free */
    int group, entity;
} sighting;

typedef struct {
    nsd_mesh_reader *reader;
    int version; /* 2 or 4, or 0 until it is read */
    int width;   /* of counts and tags */
    bool has_elements;
    node_tag *tags; /* NULL until the nodes are counted, and sorted once they are read */
    sighting *seen;
    size_t seen_size;
} gmsh;

static bool end_record(const gmsh *self)
{
    return self->reader->binary || nsd_reader_end_line(self->reader);
}

static bool read_in_range(int64_t *value, const gmsh *self, int64_t most, const char *what)
{
    return nsd_reader_integer(value, self->reader, INT, what) &&
           ((*value >= 0 && *value <= most) ||
            nsd_reader_fail(self->reader, "expected %s, but found %lld", what, (long long)*value));
}

/* Of records that have `numbers` numbers or more. */
static bool read_count(int64_t *count, const gmsh *self, int numbers, const char *what)
{
    nsd_mesh_reader *reader = self->reader;
    return nsd_reader_integer(count, reader, self->width, "a count") &&
           nsd_reader_holds(reader, *count, numbers * (reader->binary ? INT : 2), what);
}

/* Format 2.2 has a section's count as text, even in a binary file. */
static bool read_text_count(int64_t *count, const gmsh *self, int numbers, const char *what)
{
    const bool binary = self->reader->binary;
    self->reader->binary = false;
    const bool found = read_count(count, self, numbers, what) && nsd_reader_end_line(self->reader);
    self->reader->binary = binary;
    return found;
}

static bool read_byte_order(nsd_mesh_reader *reader)
{
    int64_t one = 0;
    reader->binary = true;
    if (!nsd_reader_integer(&one, reader, INT, "the mark of the byte order"))
        return false;
    reader->big_endian = one == 0x1000000;
    return one == 1 || reader->big_endian || nsd_reader_fail(reader, "the mark of the byte order is damaged");
}

static bool read_format(gmsh *self)
{
    static const char *const versions[] = {"4.1", "2.2", "2.1", "2.0", "2"};
    nsd_mesh_reader *reader = self->reader;
    if (!nsd_reader_word(reader, "the version"))
        return false;
    for (size_t k = 0; k < sizeof versions / sizeof *versions; k++)
        self->version = nsd_reader_word_is(reader, versions[k]) ? versions[k][0] - '0' : self->version;
    if (self->version == 0)
        return nsd_reader_fail(reader, "this is Gmsh's format %.20s; save the mesh in format 2.2 or 4.1",
                               reader->word);
    int64_t binary = 0;
    int64_t size = 0;
    if (!read_in_range(&binary, self, 1, "0 for text or 1 for binary") ||
        !nsd_reader_integer(&size, reader, INT, "the size of a number"))
        return false;
    if (binary && size != DOUBLE && (self->version == 2 || size != INT))
        return nsd_reader_refuse_word(reader, "8 for the size of a number");
    self->width = self->version == 2 ? INT : (int)size;
    return nsd_reader_end_line(reader) && (!binary || read_byte_order(reader)) &&
           nsd_reader_expect(reader, "$EndMeshFormat");
}

/* ---- Format 4.1 has its nodes and its elements in blocks ---- */

typedef struct {
    int64_t dimension, kind, count; /* the kind is an element's type, or 1 for parametric nodes */
} block;

static bool read_totals(int64_t *blocks, int64_t *total, const gmsh *self, int numbers, const char *what)
{
    return read_count(blocks, self, 4, "blocks") && read_count(total, self, numbers, what) &&
           nsd_reader_skip_numbers(self->reader, 2, self->width, "the range of the tags") && end_record(self);
}

static bool read_blocks(gmsh *self, int64_t blocks, int64_t total, bool (*read)(gmsh *, const block *))
{
    nsd_mesh_reader *reader = self->reader;
    for (block head = {0}; blocks > 0; blocks--, total -= head.count) {
        if (!read_in_range(&head.dimension, self, 3, "the dimension of a block") ||
            !nsd_reader_skip_numbers(reader, 1, INT, "the entity of a block") ||
            !nsd_reader_integer(&head.kind, reader, INT, "the type of a block") ||
            !nsd_reader_integer(&head.count, reader, self->width, "the count of a block"))
            return false;
        if (head.count < 0 || head.count > total)
            return nsd_reader_fail(reader, "this block announces %lld entries, but its section has %lld left",
                                   (long long)head.count, (long long)total);
        if (!end_record(self) || !read(self, &head))
            return false;
    }
    return total == 0 || nsd_reader_fail(reader, "the section ends with %lld entries fewer than it announces",
                                         (long long)total);
}

/* ---- Nodes ---- */

static bool make_tags(gmsh *self, int64_t count)
{
    if (count > NSD_MAX_NODES)
        (void)nsd_reader_fail(self->reader, "%lld nodes are more than the limit of %d", (long long)count,
                              NSD_MAX_NODES);
    else
        self->tags = malloc((size_t)(count + 1) * sizeof *self->tags);
    if (self->tags == NULL)
        (void)nsd_reader_fail(self->reader, "out of memory");
    return self->tags != NULL;
}

static bool read_tag(const gmsh *self, int index)
{
    self->tags[index].index = index;
    return nsd_reader_integer(&self->tags[index].tag, self->reader, self->width, "a node's number");
}

static bool skip_parameters(const gmsh *self, int64_t count)
{
    return nsd_reader_skip_numbers(self->reader, count, DOUBLE, "a node's parameter") && end_record(self);
}

static bool read_node_block(gmsh *self, const block *head)
{
    if (head->kind != 0 && head->kind != 1)
        return nsd_reader_fail(self->reader, "a block of nodes has 1 for parametric or else 0, not %lld",
                               (long long)head->kind);
    for (int k = 0; k < head->count; k++)
        if (!read_tag(self, self->reader->mesh->node_count + k))
            return false;
    for (int k = 0; k < head->count; k++)
        if (!nsd_reader_add_node(self->reader, DOUBLE) ||
            !skip_parameters(self, head->kind * head->dimension))
            return false;
    return true;
}

static bool read_node_list(gmsh *self, bool parametric)
{
    nsd_mesh_reader *reader = self->reader;
    int64_t count = 0;
    if (!read_text_count(&count, self, 4, "nodes") || !make_tags(self, count))
        return false;
    for (int k = 0; k < count; k++) {
        int64_t dimension = 0;
        if (!read_tag(self, k) || !nsd_reader_add_node(reader, DOUBLE) ||
            (parametric && !(read_in_range(&dimension, self, 3, "a node's dimension") &&
                             nsd_reader_skip_numbers(reader, 1, INT, "a node's entity"))) ||
            !skip_parameters(self, dimension % 3))
            return false;
    }
    return true;
}

static int by_tag(const void *a, const void *b)
{
    const int64_t x = ((const node_tag *)a)->tag;
    const int64_t y = ((const node_tag *)b)->tag;
    return (x > y) - (x < y);
}

static bool read_nodes(gmsh *self, bool parametric)
{
    nsd_mesh_reader *reader = self->reader;
    int64_t blocks = 0;
    int64_t total = 0;
    const bool found = self->version == 2
                           ? read_node_list(self, parametric)
                           : read_totals(&blocks, &total, self, 4, "nodes") && make_tags(self, total) &&
                                 read_blocks(self, blocks, total, read_node_block);
    if (!found || !nsd_reader_expect(reader, parametric ? "$EndParametricNodes" : "$EndNodes"))
        return false;
    qsort(self->tags, (size_t)reader->mesh->node_count, sizeof *self->tags, by_tag);
    for (int k = 1; k < reader->mesh->node_count; k++)
        if (self->tags[k].tag == self->tags[k - 1].tag)
            return nsd_reader_fail(reader, "the section that ends here has two nodes with the number %lld",
                                   (long long)self->tags[k].tag);
    return true;
}

/* ---- Elements ---- */

static bool find_type(nsd_gmsh_type *type, const gmsh *self, int64_t number)
{
    static const char advice[] = "only triangles of 3 or 6 nodes and quadrangles of 4 can be integrated over";
    *type = nsd_gmsh_type_of(number);
    if (type->shape == NULL)
        return nsd_reader_fail(self->reader, "element type %lld is %s; %s", (long long)number,
                               number == 34 ? "a polygon" : "unknown", advice);
    return type->dimension != 2 || type->nodes <= NSD_MAX_ELEMENT_NODES ||
           nsd_reader_fail(self->reader, "element type %lld is a %d-node %s; %s", (long long)number,
                           type->nodes, type->shape, advice);
}

/* The facet gets no nodes unless it is a surface element. */
static bool read_element_nodes(nsd_facet *facet, const gmsh *self, nsd_gmsh_type type)
{
    nsd_mesh_reader *reader = self->reader;
    *facet = (nsd_facet){0};
    for (int k = 0; k < type.nodes; k++) {
        node_tag wanted = {0};
        if (!nsd_reader_integer(&wanted.tag, reader, self->width, "a node of an element"))
            return false;
        if (type.dimension != 2)
            continue;
        const node_tag *found =
            bsearch(&wanted, self->tags, (size_t)reader->mesh->node_count, sizeof wanted, by_tag);
        if (found == NULL)
            return nsd_reader_fail(reader, "this element has the node %lld, which the file does not define",
                                   (long long)wanted.tag);
        facet->nodes[facet->count++] = found->index;
    }
    return end_record(self);
}

static bool skip_element_number(const gmsh *self)
{
    int64_t number = 0;
    return nsd_reader_integer(&number, self->reader, self->width, "an element's number");
}

static bool read_element_block(gmsh *self, const block *head)
{
    nsd_gmsh_type type;
    if (!find_type(&type, self, head->kind))
        return false;
    if (type.dimension != head->dimension)
        return nsd_reader_fail(self->reader, "a block of dimension %d cannot hold a %s", (int)head->dimension,
                               type.shape);
    nsd_facet facet;
    for (int64_t k = 0; k < head->count; k++)
        if (!skip_element_number(self) || !read_element_nodes(&facet, self, type) ||
            (facet.count > 0 && !nsd_reader_add_element(self->reader, &facet)))
            return false;
    return true;
}

static nsd_facet in_order(nsd_facet facet)
{
    for (int k = 1; k < facet.count; k++)
        for (int j = k; j > 0 && facet.nodes[j] < facet.nodes[j - 1]; j--) {
            const int node = facet.nodes[j];
            facet.nodes[j] = facet.nodes[j - 1];
            facet.nodes[j - 1] = node;
        }
    return facet;
}

/* Format 2.2 writes an element once for each of its physical groups, and a group may turn it over. */
static bool add_unless_repeated(const gmsh *self, const nsd_facet *facet, int group, int entity)
{
    const nsd_mesh *mesh = self->reader->mesh;
    const nsd_facet key = in_order(*facet);
    uint64_t hash = (uint32_t)entity;
    for (int k = 0; k < key.count; k++)
        hash = ((hash ^ hash >> 29U) + (uint64_t)key.nodes[k]) * 0x9E3779B97F4A7C15U;
    size_t place = (size_t)(hash >> 32U) % self->seen_size;
    for (; self->seen[place].element != 0; place = (place + 1) % self->seen_size) {
        const sighting *earlier = &self->seen[place];
        const nsd_facet other = in_order(mesh->elements[earlier->element - 1]);
        if (earlier->entity == entity && memcmp(&key, &other, sizeof key) == 0)
            return earlier->group != group || nsd_reader_add_element(self->reader, facet);
    }
    self->seen[place] = (sighting){mesh->element_count + 1, group, entity};
    return nsd_reader_add_element(self->reader, facet);
}

/* A binary file gives the type and the count of tags once for a run of elements. */
typedef struct {
    nsd_gmsh_type type;
    int64_t left, tags;
} run;

static bool start_run(run *next, const gmsh *self, int64_t most)
{
    int64_t number = 0;
    next->left = 1;
    return nsd_reader_integer(&number, self->reader, INT, "an element's type") &&
           find_type(&next->type, self, number) &&
           (!self->reader->binary ||
            read_in_range(&next->left, self, most, "the count of a run of elements")) &&
           read_in_range(&next->tags, self, INT32_MAX, "a count of tags") &&
           nsd_reader_holds(self->reader, next->tags, 2, "tags");
}

static bool read_listed_element(const gmsh *self, run *current, int64_t most)
{
    const bool binary = self->reader->binary;
    while (binary && current->left == 0)
        if (!start_run(current, self, most))
            return false;
    if (!skip_element_number(self) || (!binary && !start_run(current, self, most)))
        return false;
    current->left--;
    int64_t tags[3] = {0};
    for (int64_t k = 0; k < current->tags; k++)
        if (!nsd_reader_integer(&tags[FLINT_MIN(k, 2)], self->reader, INT, "a tag"))
            return false;
    nsd_facet facet;
    return read_element_nodes(&facet, self, current->type) &&
           (facet.count == 0 || add_unless_repeated(self, &facet, (int)tags[0], (int)tags[1]));
}

static bool read_element_list(gmsh *self)
{
    int64_t count = 0;
    if (!read_text_count(&count, self, 4, "elements"))
        return false;
    self->seen_size = 2 * (size_t)FLINT_MIN(count, NSD_MAX_ELEMENTS) + 1;
    self->seen = calloc(self->seen_size, sizeof *self->seen);
    if (self->seen == NULL)
        return nsd_reader_fail(self->reader, "out of memory");
    for (run current = {0}; count > 0; count--)
        if (!read_listed_element(self, &current, count))
            return false;
    return true;
}

static bool read_elements(gmsh *self)
{
    int64_t blocks = 0;
    int64_t total = 0;
    self->has_elements = true;
    return (self->version == 2 ? read_element_list(self)
                               : read_totals(&blocks, &total, self, 2, "elements") &&
                                     read_blocks(self, blocks, total, read_element_block)) &&
           nsd_reader_expect(self->reader, "$EndElements");
}

/* ---- Sections ---- */

static bool read_section(gmsh *self)
{
    static const char what[] = "the start of a section, such as $Nodes";
    nsd_mesh_reader *reader = self->reader;
    if (!nsd_reader_word(reader, what))
        return false;
    if (reader->word[0] != '$' || strncmp(reader->word, "$End", 4) == 0)
        return nsd_reader_refuse_word(reader, what);
    if (nsd_reader_word_is(reader, "$NOD"))
        return nsd_reader_fail(reader, "this is Gmsh's format 1; save the mesh in format 2.2 or 4.1");
    if (nsd_reader_word_is(reader, "$MeshFormat") && self->version == 0)
        return read_format(self);
    const bool parametric = nsd_reader_word_is(reader, "$ParametricNodes");
    const bool nodes = parametric || nsd_reader_word_is(reader, "$Nodes");
    if (!nodes && !nsd_reader_word_is(reader, "$Elements")) {
        char end[NSD_LONGEST_WORD + sizeof "$End"];
        (void)snprintf(end, sizeof end, "$End%s", reader->word + 1);
        return nsd_reader_skip_past(reader, end);
    }
    if (self->version == 0 || self->has_elements || nodes != (self->tags == NULL))
        return nsd_reader_fail(
            reader,
            "%.20s is out of place: a mesh has $MeshFormat, $Nodes and $Elements, once each "
            "and in this order",
            reader->word);
    return nsd_reader_end_line(reader) && (nodes ? read_nodes(self, parametric) : read_elements(self));
}

bool nsd_read_gmsh(nsd_mesh_reader *reader)
{
    gmsh self = {.reader = reader};
    bool sound = true;
    while (sound && nsd_reader_skip_space(reader) != EOF)
        sound = read_section(&self);
    free(self.tags);
    free(self.seen);
    nsd_reader_mark(reader);
    return sound &&
           (self.has_elements || nsd_reader_fail(reader, "the file is cut short: it has no $Elements"));
}

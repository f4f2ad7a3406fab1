/* What the formats share: words and numbers from a stream, faults with their place, and a growing mesh. A
   function that fails returns false, and the first fault is the one that is kept. */
#ifndef NSD_MESH_READER_H
#define NSD_MESH_READER_H

#include "mesh/mesh.h"

enum { NSD_STL_HEAD = 84, NSD_LONGEST_WORD = 300 };

typedef struct {
    nsd_mesh *mesh;
    int node_room, element_room;
    const char *name;
    nsd_message *message;
    bool failed;
    bool binary, big_endian; /* how numbers are stored; a place in a binary file is a byte, not a line */

    FILE *stream;
    nsd_hasher hasher;
    uint64_t size, start; /* of the file, and of the buffer in it */
    size_t next, filled;
    uint64_t line, marked_line, marked_byte;
    char word[NSD_LONGEST_WORD + 1]; /* the latest, with '?' for what is not printable ASCII */
    unsigned char buffer[8192];
} nsd_mesh_reader;

/* Leaves the first bytes of the file in the buffer. */
void nsd_reader_start(nsd_mesh_reader *reader, nsd_mesh *mesh, FILE *stream, uint64_t size, const char *name,
                      nsd_message *message);

/* A fault is reported at the mark, which each word and number moves to its own start. */
void nsd_reader_mark(nsd_mesh_reader *reader);
bool nsd_reader_fail(nsd_mesh_reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The latest word is not `what`. */
bool nsd_reader_refuse_word(nsd_mesh_reader *reader, const char *what);

/* Returns the next byte, which stays unread, or EOF. */
int nsd_reader_skip_space(nsd_mesh_reader *reader);

/* Steps to the end of the line, but returns false at a word that begins with the lower-case `stop`. */
bool nsd_reader_skip_line(nsd_mesh_reader *reader, const char *stop);

/* Steps past the next line that begins with `text`. */
bool nsd_reader_skip_past(nsd_mesh_reader *reader, const char *text);

/* Steps past the end of a line that has nothing more. */
bool nsd_reader_end_line(nsd_mesh_reader *reader);

/* `what` names the thing in messages. Letter case does not count. */
bool nsd_reader_word(nsd_mesh_reader *reader, const char *what);
bool nsd_reader_word_is(const nsd_mesh_reader *reader, const char *word);
bool nsd_reader_expect(nsd_mesh_reader *reader, const char *word);

/* These read a word, or `width` bytes of a binary file. */
bool nsd_reader_integer(int64_t *value, nsd_mesh_reader *reader, int width, const char *what);
bool nsd_reader_skip_numbers(nsd_mesh_reader *reader, int64_t count, int width, const char *what);

/* Refuses a count of `what`, of `least` bytes or more each, that the rest of the file cannot hold. */
bool nsd_reader_holds(nsd_mesh_reader *reader, int64_t count, int least, const char *what);

/* Reads three coordinates into a new node. */
bool nsd_reader_add_node(nsd_mesh_reader *reader, int width);
bool nsd_reader_add_element(nsd_mesh_reader *reader, const nsd_facet *facet);

/* ---- The formats. Each reads to the end of the file. ---- */

bool nsd_read_gmsh(nsd_mesh_reader *reader);
bool nsd_read_text_stl(nsd_mesh_reader *reader);
bool nsd_read_binary_stl(nsd_mesh_reader *reader);

/* True if the file is just as long as its count of triangles asks for, in one byte order, which is then set.
 */
bool nsd_has_binary_stl_size(nsd_mesh_reader *reader);

#endif

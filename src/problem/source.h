/* The texts of a problem's keys and names, with where each came from. */
#ifndef NSD_PROBLEM_SOURCE_H
#define NSD_PROBLEM_SOURCE_H

#include "expr/inputs.h"
#include "problem/paths.h"
#include "problem/text.h"

typedef struct nsd_source nsd_source;
typedef struct nsd_choice nsd_choice;

/* Entries are numbered: the keys, then the defined names in order. */
enum {
    NSD_NO_ENTRY = -1,
    NSD_KEY_F,
    NSD_KEY_G,
    NSD_KEY_DOMAIN,
    NSD_KEY_CENTRE,
    NSD_KEY_POLES,
    NSD_KEY_OMEGA,
    NSD_KEY_COUNT
};

/* Omega and the first names are inputs while their texts are plain decimals. The two before the marks are no
   names, and only guide choices: a frequency near omega, and the digits that are asked for. */
enum { NSD_INPUT_OMEGA, NSD_INPUT_ROUGH_OMEGA = NSD_FIRST_MARK - 2, NSD_INPUT_DIGITS };

static inline int nsd_input_of(int entry)
{
    return entry - NSD_KEY_OMEGA;
}

/* Empty for an entry that can be no input. */
static inline nsd_input_set nsd_entry_bit(int entry)
{
    const int input = nsd_input_of(entry);
    return input >= 0 && input < NSD_INPUT_ROUGH_OMEGA ? nsd_input_bit(input) : 0;
}

/* These return NULL when memory runs out. */
nsd_source *nsd_source_new(void);
nsd_source *nsd_source_copy(const nsd_source *source);
void nsd_source_free(nsd_source *source);

/* The first or the second mesh that the domain names. Copies of the source share its file. */
nsd_named_mesh nsd_source_mesh(const nsd_source *source, int which);

/* A view is a source with the inputs of a choice, whose values it takes over. It borrows all else, so it must
   be freed before the source changes. Any other source has NULL for its choice. */
nsd_source *nsd_source_view(const nsd_source *source, const nsd_choice *choice);
const nsd_choice *nsd_source_choice(const nsd_source *source);

int nsd_source_size(const nsd_source *source);

/* Its text is NULL for a key that is not set. */
nsd_place nsd_source_place(const nsd_source *source, int entry);

/* The inputs that have values, and the value of one of them. */
nsd_input_set nsd_source_inputs(const nsd_source *source);
const nsd_value *nsd_source_value(const nsd_source *source, int input);

/* Grows with each change that is more than a new value of an input. */
unsigned long long nsd_source_revision(const nsd_source *source);

/* What the present texts no longer show about an entry. */
typedef struct {
    const char *spelling; /* under which it was first set, or NULL */
    const char *respelt;  /* another under which it was set later, or NULL */
    bool lost_user;       /* a text from a file mentioned it, and was replaced */
} nsd_name_history;

nsd_name_history nsd_source_history(const nsd_source *source, int entry);

/* Both ignore letter case. */
int nsd_key_find(nsd_span key);
int nsd_source_find_name(const nsd_source *source, nsd_span name);

/* The text of a key or a defined name, or NULL. A name hides the key poles, but no name hides "--poles". */
const char *nsd_source_get(const nsd_source *source, const char *key);

/* Finds the entry of a key, or the entry that `name` has or will get. */
nsd_status nsd_key_entry(int *entry, nsd_span key, nsd_message *message);
nsd_status nsd_source_name_entry(int *entry, const nsd_source *source, nsd_span name, nsd_message *message);

/* Stores a text; a new entry gets `name`. `line` is 0, or its line in the file begun last. */
nsd_status nsd_source_store(nsd_source *source, int entry, nsd_span name, nsd_span text, int line, int column,
                            nsd_message *message);

/* The same for digits * 10^exponent, with no text to read. */
nsd_status nsd_source_bind(nsd_source *source, int entry, nsd_span name, long long digits, int exponent,
                           nsd_message *message);

/* False when memory runs out. */
bool nsd_source_begin_file(nsd_source *source, const char *origin);

/* The line on which the file begun last set the entry, or 0. */
int nsd_source_line_in_file(const nsd_source *source, int entry);

/* The problem as a problem file, for the caller to free; NULL when memory runs out. */
char *nsd_source_text(const nsd_source *source);

#endif

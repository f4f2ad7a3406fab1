/* The names that every problem knows. */
#ifndef NSD_PROBLEM_WORDS_H
#define NSD_PROBLEM_WORDS_H

#include "expr/graph.h"
#include "problem/text.h"

typedef enum { NSD_WORD_PI, NSD_WORD_I, NSD_WORD_INFINITY, NSD_WORD_OMEGA, NSD_WORD_VARIABLE } nsd_word_role;

/* What a text mentions, as bits. The coordinates come first, each under its variable's number. */
#define NSD_USES_DISTANCE (1U << 8U)
#define NSD_USES_ANGLE(k) (1U << (8U + (unsigned)(k)))
#define NSD_USES_THETA (1U << 16U)
#define NSD_USES_SYMBOLS(first, count)                                                                       \
    (((1U << (unsigned)(count)) - 1U) << (unsigned)(17 + (first)-NSD_VARIABLES))
#define NSD_USES_COORDINATES(dimension) ((1U << (unsigned)(dimension)) - 1U)

typedef struct {
    const char *name;
    nsd_word_role role;
    int variable;
    unsigned uses;
} nsd_word;

/* In any letter case; NULL if there is none. */
const nsd_word *nsd_word_find(nsd_span name);
const nsd_function *nsd_function_find(nsd_span name);

/* The same for the words that a user's own names may hide: the centre's coordinates, and more on a surface.
 */
const nsd_word *nsd_surface_word_find(nsd_span name, bool on_surface);

/* A function, also by a name that it has in other systems. */
const nsd_function *nsd_function_by_any_name(nsd_span name);

/* The name that differs from this by one slip of the hand, or NULL. */
const char *nsd_function_near(nsd_span name);

bool nsd_function_takes(const nsd_function *function, int arguments);

/* Each after a space. */
void nsd_append_function_names(nsd_message *list);

/* The usual name of the first variable among `uses`. */
const char *nsd_variable_name(unsigned uses);

/* Offers the words that are no functions. */
void nsd_words_offer(nsd_guess *guess, bool has_omega);

#endif

/* What NumPy, SciPy, mpmath, SymPy, MATLAB and Mathematica call their functions and constants. */
#ifndef NSD_PROBLEM_FOREIGN_H
#define NSD_PROBLEM_FOREIGN_H

#include "problem/token.h"

/* As bits: a set holds the systems that a text may come from. */
enum {
    NSD_PYTHON = 1 << 0, /* its modules math and cmath */
    NSD_NUMPY = 1 << 1,  /* and SciPy */
    NSD_MPMATH = 1 << 2,
    NSD_SYMPY = 1 << 3,
    NSD_MATLAB = 1 << 4,
    NSD_MATHEMATICA = 1 << 5,
    NSD_ANY_SYSTEM = (1 << 6) - 1
};

/* In both texts a capital letter stands for an argument. */
typedef struct {
    const char *there;
    const char *here; /* NULL if there is only advice */
    const char *note;
    unsigned systems; /* those in which it means this, or 0 for all */
} nsd_phrase;

enum { NSD_PHRASE_ARGUMENTS = 4 };

/* A call, or with no arguments a constant. */
typedef struct {
    nsd_span name;
    int count;
    nsd_span arguments[NSD_PHRASE_ARGUMENTS];
    int index; /* the n of a [n] after the call, or -1 */
    unsigned systems;
} nsd_foreign_use;

/* The phrase that means the same in all of the use's systems, or NULL. */
const nsd_phrase *nsd_phrase_find(const nsd_foreign_use *use);

/* The first phrase for a function of this name, whatever its arguments and systems, or NULL. */
const nsd_phrase *nsd_phrase_of_function(nsd_span name);

/* The argument that a capital letter of the phrase stands for. */
nsd_span nsd_phrase_argument(const nsd_phrase *phrase, const nsd_foreign_use *use, char letter);

/* The systems that have a module of this name; 0 if none does. */
unsigned nsd_systems_of_module(nsd_span name);

/* True for the name of a function in some other system, whether or not it can be written here. */
bool nsd_is_function_elsewhere(nsd_span name);

#endif

/* Which inputs to keep as symbols. A name whose value is 0, 1, or that of another number in the problem, up
   to the sign, makes forms and symmetries that a symbol would hide; so it is compiled in. */
#ifndef NSD_PROBLEM_SUITED_H
#define NSD_PROBLEM_SUITED_H

#include "problem/source.h"

/* The decimals in a source's texts, apart from its inputs. They last for one revision. Start it as {0}. */
typedef struct {
    nsd_value *items;
    int count, capacity;
} nsd_literals;

void nsd_literals_read(nsd_literals *literals, const nsd_source *source);
void nsd_literals_clear(nsd_literals *literals);

/* Equal or opposite. */
bool nsd_are_as_large(const nsd_value *a, const nsd_value *b);

nsd_input_set nsd_suited_inputs(const nsd_source *source, const nsd_literals *literals);

#endif

/* The families of random problems, read from the files in families/. common.txt describes their form. */
#ifndef NSD_TESTS_STRESS_CATALOGUE_H
#define NSD_TESTS_STRESS_CATALOGUE_H

#include "config.h"

#include <stdbool.h>
#include <stdint.h>

enum { MAX_FAMILIES = 256, TEXT_SIZE = 16384 };

/* A problem depends on nothing but the seed, the index and the family. */
typedef struct {
    uint64_t seed;
    int family;
} draw;

/* A fault in the files ends the program. */
void catalogue_read(const char *folder);

int catalogue_size(void);
const char *catalogue_name(int family);

/* The family is drawn by weight, or with `in_turn` the families take turns. */
draw catalogue_draw(uint64_t seed, long index, bool in_turn);

/* Writes the text of a name. `variant` is 0 for the problem, and 1 or 2 for an identity's other
   integrals. Returns false if the family has no such name. */
bool catalogue_text(char text[TEXT_SIZE], const draw *problem, const char *name, int variant);

#endif

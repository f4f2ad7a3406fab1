/* What the fuzzers run. Each returns false if the library broke a promise about these bytes. */
#ifndef NSD_TESTS_FUZZ_READERS_H
#define NSD_TESTS_FUZZ_READERS_H

#include <stdbool.h>
#include <stddef.h>

bool fuzz_expression(const char *bytes, size_t size);
bool fuzz_problem(const char *bytes, size_t size);
bool fuzz_mesh(const char *bytes, size_t size);

/* True if the bytes are read as a mesh. */
bool is_a_mesh(const char *bytes, size_t size);

#endif

/* The libFuzzer target of the readers of meshes. */
#include "fuzz/readers.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!fuzz_mesh((const char *)data, size))
        abort();
    return 0;
}

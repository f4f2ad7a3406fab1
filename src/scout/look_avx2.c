/* The scout's samples, with AVX2. */
#include "number/lanes_avx2.h"

#define NSD_LOOKS nsd_looks_avx2

#include "scout/look_template.h"

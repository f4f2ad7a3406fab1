/* The scout's samples, with AVX-512. */
#include "number/lanes_avx512.h"

#define NSD_LOOKS nsd_looks_avx512

#include "scout/look_template.h"

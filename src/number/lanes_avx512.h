/* Chooses AVX-512 for number/lanes.h, in a file that is compiled for it. */
#include "config.h"

#ifdef __AVX512F__
#include <immintrin.h>

#define NSD_VECTOR __m512d
#define NSD_VECTOR_SQRT _mm512_sqrt_pd
#define NSD_SLEEF(function, accuracy) Sleef_##function##d8_##accuracy##avx512f
#endif

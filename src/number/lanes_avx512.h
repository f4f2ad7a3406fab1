/* Chooses AVX-512 for number/lanes.h, in a file that is compiled for it. */
#include "config.h"

#ifdef __AVX512F__
#include <immintrin.h>

#define NSD_VECTOR __m512d
#define NSD_VECTOR_SQRT _mm512_sqrt_pd
#define NSD_VECTOR_ANY(bits) (_mm512_test_epi64_mask((__m512i)(bits), (__m512i)(bits)) != 0)
#define NSD_SLEEF(function, accuracy) Sleef_##function##d8_##accuracy##avx512f
#endif

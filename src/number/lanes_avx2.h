/* Chooses AVX2 for number/lanes.h, in a file that is compiled for it. */
#include "config.h"

#ifdef __AVX2__
#include <immintrin.h>

#define NSD_VECTOR __m256d
#define NSD_VECTOR_SQRT _mm256_sqrt_pd
#define NSD_VECTOR_ANY(bits) (_mm256_testz_si256((__m256i)(bits), (__m256i)(bits)) == 0)
#define NSD_SLEEF(function, accuracy) Sleef_##function##d4_##accuracy##avx2
#endif

/* The nested sum in doubles, with AVX2. */
#include "descent/sum.h"

#ifdef __AVX2__
#include <immintrin.h>

#define NSD_VECTOR __m256d
#define NSD_VECTOR_SQRT _mm256_sqrt_pd
#define NSD_SLEEF(function, accuracy) Sleef_##function##d4_##accuracy##avx2
#endif
#define NSD_SUMMER nsd_sum_avx2
#define NSD_PLAIN_SUMMER nsd_plain_sum_avx2

#include "descent/lanes_template.h"

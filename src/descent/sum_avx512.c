/* The nested sum in doubles, with AVX-512. */
#include "descent/sum.h"

#ifdef __AVX512F__
#include <immintrin.h>

#define NSD_VECTOR __m512d
#define NSD_VECTOR_SQRT _mm512_sqrt_pd
#define NSD_SLEEF(function, accuracy) Sleef_##function##d8_##accuracy##avx512f
#endif
#define NSD_SUMMER nsd_sum_avx512
#define NSD_PLAIN_SUMMER nsd_plain_sum_avx512

#include "descent/lanes_template.h"

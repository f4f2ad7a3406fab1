/* The nested sum in doubles, with AVX-512. */
#include "number/lanes_avx512.h"

#define NSD_SUMMER nsd_sum_avx512
#define NSD_PLAIN_SUMMER nsd_plain_sum_avx512

#include "descent/lanes_template.h"

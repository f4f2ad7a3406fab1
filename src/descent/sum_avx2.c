/* The nested sum in doubles, with AVX2. */
#include "number/lanes_avx2.h"

#define NSD_SUMMER nsd_sum_avx2
#define NSD_PLAIN_SUMMER nsd_plain_sum_avx2

#include "descent/lanes_template.h"

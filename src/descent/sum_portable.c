/* The nested sum in doubles, for any processor. */
#define NSD_SUMMER nsd_sum_portable
#define NSD_PLAIN_SUMMER nsd_plain_sum_portable

#include "descent/lanes_template.h"

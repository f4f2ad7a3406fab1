/* The scout's samples, for any processor. */
#define NSD_LOOKS nsd_looks_portable

#include "scout/look_template.h"

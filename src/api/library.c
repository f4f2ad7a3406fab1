#include "api/objects.h"

const char *nsd_version(void)
{
    return PACKAGE_VERSION;
}

void nsd_thread_cleanup(void)
{
    flint_cleanup();
    mpfr_free_cache();
}

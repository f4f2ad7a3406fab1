/* The one way in which the library starts a thread. */
#ifndef NSD_BASE_THREAD_H
#define NSD_BASE_THREAD_H

#include "config.h"

#include <pthread.h>

/* As pthread_create, with a stack that holds the deepest expression. Returns 0 or an errno value. */
int nsd_thread_start(pthread_t *thread, void *(*body)(void *data), void *data);

#endif

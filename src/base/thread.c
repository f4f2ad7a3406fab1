#include "base/thread.h"

#include "base/cores.h"

#include <errno.h>
#include <stdlib.h>

/* That of a first thread on Linux. Other threads get 128 KB from musl, and 512 KB from macOS. */
enum { LEAST_STACK_BYTES = 8 << 20 };

typedef struct {
    void *(*body)(void *data);
    void *data;
} errand;

static void *begin(void *given)
{
    const errand own = *(const errand *)given;
    free(given);
    nsd_thread_unbind();
    return own.body(own.data);
}

static int start_with(pthread_t *thread, pthread_attr_t *attributes, errand *given)
{
    size_t usual = 0;
    (void)pthread_attr_getstacksize(attributes, &usual);
    const int fault =
        usual < LEAST_STACK_BYTES ? pthread_attr_setstacksize(attributes, LEAST_STACK_BYTES) : 0;
    return fault != 0 ? fault : pthread_create(thread, attributes, begin, given);
}

int nsd_thread_start(pthread_t *thread, void *(*body)(void *data), void *data)
{
    errand *const given = malloc(sizeof *given);
    if (given == NULL)
        return ENOMEM;
    *given = (errand){body, data};
    pthread_attr_t attributes;
    int fault = pthread_attr_init(&attributes);
    if (fault == 0) {
        fault = start_with(thread, &attributes, given);
        (void)pthread_attr_destroy(&attributes);
    }
    if (fault != 0)
        free(given);
    return fault;
}

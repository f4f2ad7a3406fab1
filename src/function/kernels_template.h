/* The values of all functions, for whichever number type was included. */
#ifndef NSD_FUNCTION_KERNELS_TEMPLATE_H
#define NSD_FUNCTION_KERNELS_TEMPLATE_H

#include "function/numbers.h"
#include "function/series_template.h"

/* For a function that is written in terms of others, and so is never a node. */
#define NSD_NO_KERNEL ((void)0)

#include "function/list.h"

/* `z` and `a` are distinct. */
static inline void num_function(num *z, const num *a, int index, const nsd_constant *const *parameters,
                                slong prec)
{
    (void)parameters;
    const int order = nsd_function_order(index);
    switch (nsd_function_number(index)) {
#define NSD_ENTRY(id, kernel, ...)                                                                           \
    case FUNCTION_##id:                                                                                      \
        (kernel);                                                                                            \
        break;
#include "function/list.h"
#undef NSD_ENTRY
    }
}

#endif

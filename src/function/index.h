/* How a node and a step name a function: by its place in the list, and a whole order. */
#ifndef NSD_FUNCTION_INDEX_H
#define NSD_FUNCTION_INDEX_H

enum { NSD_MAX_FUNCTIONS = 256 };

/* Real constants, such as the order of a Bessel function. They follow the argument among a node's operands.
 */
enum { NSD_MAX_PARAMETERS = 2 };

/* The formulas for a function may cancel, and so magnify the radius of a parameter. */
static inline long nsd_parameter_bits(long prec)
{
    return 4 * prec + 2048;
}

static inline int nsd_function_index(int number, int order)
{
    return number + NSD_MAX_FUNCTIONS * order;
}

static inline int nsd_function_number(int index)
{
    return (int)((unsigned)index % NSD_MAX_FUNCTIONS);
}

static inline int nsd_function_order(int index)
{
    return (int)((unsigned)index / NSD_MAX_FUNCTIONS);
}

#endif

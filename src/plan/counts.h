/* What both planners count points with. These only guide a choice; the bounds are in proof/rules.h. */
#ifndef NSD_PLAN_COUNTS_H
#define NSD_PLAN_COUNTS_H

#include <math.h>

/* lgamma writes a global; Stirling's series is close enough for a plan. */
static inline double log_gamma(double x)
{
    return x < 1 ? -log(x) : (x - 0.5) * log(x) - x + 0.919 + 1 / (12 * x);
}

/* For an ellipse of half-height b. `need` is the logarithm of the height on it over the error allowed. */
static inline double panel_points(double need, double b)
{
    const double rho = b + sqrt(1 + b * b);
    return ((need + log(4 / (rho - 1))) / log(rho) + 1) / 2;
}

#endif

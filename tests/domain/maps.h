/* Checks an atlas against a closed form, with an evaluator and a quadrature of its own. */
#ifndef NSD_TESTS_DOMAIN_MAPS_H
#define NSD_TESTS_DOMAIN_MAPS_H

#include "problem/model.h"

/* The test function is exp(sum of maps_wave[k] * x[k]), times exp(-|x|^2) on an unbounded domain. */
extern const double maps_wave[NSD_MAX_DIMENSION];

typedef struct {
    const char *domain, *centre;
    double integral;                                                  /* of the test function */
    bool (*holds)(const double *x, const double *numbers, int count); /* within 1e-9; may be NULL */
    const double *numbers;
    int count;
    int points; /* per variable */
    unsigned coordinates_used;
} maps_case;

/* False, with a note, if the problem is refused. */
bool maps_model(nsd_model *model, const char *domain, const char *centre);

/* True if in every style the integral is right, the distance is the offset's length, a fan is a
   fan, and no patch leaves the domain unannounced. */
bool maps_are_right(const maps_case *test);

#endif

/* The values of one --vary. Each is a function of its index alone and the same on every machine,
   so that threads, shards and resumed runs agree. */
#ifndef NSD_CLI_TABLE_AXIS_H
#define NSD_CLI_TABLE_AXIS_H

#include "cli/common/balls.h"
#include "cli/common/report.h"

typedef enum { AXIS_LIST, AXIS_LINEAR, AXIS_LOGARITHMIC } axis_kind;

/* A number to about 100 bits, as a sum. */
typedef struct {
    double high, low;
} double_pair;

/* A part of a linear value is (first + span * index / (count - 1)) * 10^exponent. */
typedef struct {
    mpz_t first, span;
    long exponent;
} linear_part;

typedef struct {
    axis_kind kind;
    long long count;
    text description;   /* VALUES, tidied */
    string_list values; /* the list, or the two ends */
    long digits;        /* to which a range's values are rounded */

    linear_part re, im;
    mpz_t scaled;

    /* A logarithmic value is start * exp(step * index): the value at its block's start, times a power. */
    mpfr_t start, step, block_value, product, *powers;
    long long block;

    /* The same in doubles, with the block's value over 10^exponent, which then has `digits` whole digits. */
    double_pair scaled_block, *quick_powers;
    long exponent;
    double least_whole; /* 10^(digits - 1) */

    char *digit_buffer;
    long long index; /* of `value` */
    text value;
} axis;

/* Call axis_clear whatever the status. */
int axis_parse(axis *self, const char *name, const char *values, const nsd_problem *problem);
void axis_clear(axis *self);

/* Lasts until the next call. */
const char *axis_value(axis *self, long long index);

#endif

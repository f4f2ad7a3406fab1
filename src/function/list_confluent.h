/* A part of list.h: the Bessel family, and the other confluent hypergeometric functions. */
#include "function/confluent.h"
#include "function/frobenius.h"
#include "function/tricomi.h"
#include "function/bessel.h"
#include "function/hankel.h"
#include "function/airy.h"
#include "function/erf.h"
#include "function/expint.h"

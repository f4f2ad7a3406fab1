/* A part of list.h: the Bessel family, and the other confluent hypergeometric functions. */

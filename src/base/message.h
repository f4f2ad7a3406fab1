/* The text that goes with a failure. */
#ifndef NSD_BASE_MESSAGE_H
#define NSD_BASE_MESSAGE_H

#include "nsdquad.h"

typedef struct {
    char text[1024];
} nsd_message;

/* Writes the message and returns the status. Floating-point conversions would follow the
   caller's locale, so pass such numbers through nsd_number_text. */
nsd_status nsd_fail(nsd_message *message, nsd_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

typedef struct {
    char text[40];
} nsd_short_text;

/* As "%.*g" in the C locale. */
nsd_short_text nsd_number_text(double value, int digits);

#endif

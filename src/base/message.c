#include "base/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

nsd_status nsd_fail(nsd_message *message, nsd_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message->text, sizeof message->text, format, arguments);
    va_end(arguments);
    return status;
}

nsd_short_text nsd_number_text(double value, int digits)
{
    char local[64];
    (void)snprintf(local, sizeof local, "%.*g", digits, value);
    nsd_short_text out = {{0}};
    size_t length = 0;
    for (const char *c = local; *c != '\0' && length + 1 < sizeof out.text; c++) {
        /* A locale's decimal point may take several bytes. */
        if (strchr("0123456789+-einfa", *c) != NULL)
            out.text[length++] = *c;
        else if (length == 0 || out.text[length - 1] != '.')
            out.text[length++] = '.';
    }
    return out;
}

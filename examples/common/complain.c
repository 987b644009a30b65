#include "common/complain.h"

#include <stdarg.h>
#include <stdlib.h>

void complain(const char *program, const char *format, ...)
{
    char text[2048];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *escaped = escape(NULL, text);
    fflush(stdout);
    fprintf(stderr, "%s: %s\n", program, escaped);
    free(escaped);
}

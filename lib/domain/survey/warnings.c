#include "domain/survey/warnings.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

PRINTF_LIKE(3, 0)
static void add(struct warnings *warnings, bool is_hazard, const char *format, va_list arguments)
{
    char text[2000];

    vsnprintf(text, sizeof text, format, arguments);
    for (size_t i = 0; i < warnings->count; i++) {
        if (strcmp(warnings->all[i].text, text) == 0) {
            warnings->all[i].is_hazard |= is_hazard;
            return;
        }
    }
    warnings->all = grow(warnings->all, warnings->count, sizeof *warnings->all);
    warnings->all[warnings->count++] = (struct warning){copy_text(text), is_hazard};
}

void warn(struct warnings *warnings, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add(warnings, false, format, arguments);
    va_end(arguments);
}

void warn_of_hazard(struct warnings *warnings, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add(warnings, true, format, arguments);
    va_end(arguments);
}

size_t warnings_count_hazards(const struct warnings *warnings)
{
    size_t hazards = 0;

    for (size_t i = 0; i < warnings->count; i++) {
        hazards += warnings->all[i].is_hazard;
    }
    return hazards;
}

void warnings_keep(struct warnings *warnings, size_t count)
{
    while (warnings->count > count) {
        free(warnings->all[--warnings->count].text);
    }
}

void warnings_free(struct warnings *warnings)
{
    warnings_keep(warnings, 0);
    free(warnings->all);
    *warnings = (struct warnings){0};
}

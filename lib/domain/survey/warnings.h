/* Warnings, collected for the command to show. */
#ifndef DOMAIN_SURVEY_WARNINGS_H
#define DOMAIN_SURVEY_WARNINGS_H

#include "common/problem.h"

struct warning {
    char *text;
    bool is_hazard;
};

/* All zero is none. One that is given twice is kept once. */
struct warnings {
    struct warning *all;
    size_t count;
};

void warn(struct warnings *warnings, const char *format, ...) PRINTF_LIKE(2, 3);
/* A hazard is a disk that would be exposed, shared unsafely or lost while in use. */
void warn_of_hazard(struct warnings *warnings, const char *format, ...) PRINTF_LIKE(2, 3);
size_t warnings_count_hazards(const struct warnings *warnings);
/* Takes back all but the first so many. */
void warnings_keep(struct warnings *warnings, size_t count);
void warnings_free(struct warnings *warnings);

#endif

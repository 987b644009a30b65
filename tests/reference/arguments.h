/* The programs' optional arguments. */
#ifndef REFERENCE_ARGUMENTS_H
#define REFERENCE_ARGUMENTS_H

#include <stdbool.h>
#include <stdlib.h>

/* Reads argv[index], if there is one, into `value`. False unless it is from 1 to `most`. */
static inline bool optional_number(int argc, char **argv, int index, unsigned long most,
                                   unsigned *value)
{
    if (index >= argc) {
        return true;
    }
    char *end = NULL;
    const unsigned long number = strtoul(argv[index], &end, 10);

    *value = (unsigned)number;
    return *end == '\0' && number >= 1 && number <= most;
}

#endif

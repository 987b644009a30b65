/* The life of one random domain: a plot's commands, some of them killed. */
#ifndef TESTS_PROMISES_LIFE_H
#define TESTS_PROMISES_LIFE_H

#include "tally.h"

struct reporting {
    bool stops_at_first; /* failing command */
    bool is_verbose;     /* every failing command gets its history, and not only the first */
};

/* What happens depends on the seed alone. */
void live(unsigned long seed, const struct reporting *reporting, struct tally *tally);

#endif

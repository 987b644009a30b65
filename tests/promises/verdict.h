/* The ways in which a promise is broken, and finding them in what the hosts have. */
#ifndef TESTS_PROMISES_VERDICT_H
#define TESTS_PROMISES_VERDICT_H

#include "reach.h"

enum kind {
    KIND_LEAK,
    KIND_RIGHTS_GAINED,
    KIND_LOSS,
    KIND_RIGHTS_LOST,
    KINDS
};

/* Sets of kinds. */
#define GAINS (1U << KIND_LEAK | 1U << KIND_RIGHTS_GAINED)
#define LOSSES (1U << KIND_LOSS | 1U << KIND_RIGHTS_LOST)

/* What it took, besides stopping the run. Each includes those before it: a restart resets links. */
enum trigger {
    TRIGGER_NONE,
    TRIGGER_LINK_RESET,
    TRIGGER_RESTART,
    TRIGGERS
};

/* Each host must have at least `must`, and at most `may`. */
struct bounds {
    struct reach must;
    struct reach may;
};

struct breach {
    size_t host;
    struct spot target;
};

const char *kind_name(enum kind kind);
const char *trigger_name(enum trigger trigger);

struct bounds exactly(const struct reach *reach);
/* So that `reach` is within them too. */
void widen(struct bounds *bounds, const struct reach *reach);
/* Whether `reach` is out of bounds in this way. If so, `breach` is set to one example. */
bool find_breach(const struct bounds *bounds, const struct reach *reach, enum kind kind,
                 struct breach *breach);

#endif

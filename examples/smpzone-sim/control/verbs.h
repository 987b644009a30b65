/* What each verb of `smpzone-sim ctl` does. */
#ifndef SIM_CONTROL_VERBS_H
#define SIM_CONTROL_VERBS_H

#include "smpzone-sim/model/domain.h"

/* How to move the clock, for whoever keeps time beside the domain. */
struct clock {
    void (*advance)(void *context, uint64_t ms); /* NULL if the clock is real */
    void *context;
};

/* A verb's arguments, as read according to its usage. */
struct call {
    struct domain *domain;
    const struct clock *clock;
    struct expander *expander; /* EXP */
    uint8_t phy;               /* PHY */
    size_t host;               /* HOST */
    uint64_t address;          /* ADDRESS */
    uint64_t number;           /* MS, COUNT or FUNCTION */
    unsigned choice;           /* 0 or 1, for this|that */
    FILE *out;
    struct problem *problem;
};

struct verb {
    const char *name;
    const char *arguments[5];
    bool (*run)(const struct call *call);
    const char *summary;
};

/* The last has no name. */
extern const struct verb verbs[];

#endif

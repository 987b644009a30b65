/* What can happen to a domain whose manager has just been stopped. */
#ifndef TESTS_PROMISES_DISTURBANCES_H
#define TESTS_PROMISES_DISTURBANCES_H

#include "verdict.h"
#include "world.h"

enum event {
    EVENT_NONE,
    EVENT_RIVAL,  /* a second manager activates whatever it can */
    EVENT_SWAP,   /* another disk takes the place of that on phy `part` of expander `where` */
    EVENT_FLAP,   /* lane `part` of the uplink of `where` resets, or all for one past the last */
    EVENT_RESTART /* of the set of expanders `where` */
};

struct disturbance {
    enum event event;
    unsigned where;
    unsigned part;
};

struct disturbances {
    struct disturbance all[3 + 3 * EXPANDERS_MAX + (1U << EXPANDERS_MAX)];
    unsigned count;
};

struct domain;

/* Every one, from EVENT_NONE on, but for the swap of only one disk. */
void list_disturbances(struct disturbances *list, const struct tree *tree, bool with_restarts,
                       uint64_t *rng);
void disturb(struct domain *domain, const struct tree *tree, struct disturbance disturbance);
enum trigger trigger_of(struct disturbance disturbance);
/* Like " and a rival manager"; nothing for EVENT_NONE. */
void print_disturbance(FILE *out, struct disturbance disturbance);
/* Until every lock has expired and every save has ended. */
void let_time_pass(struct domain *domain);

#endif

/* What can happen to a domain whose manager has just been stopped. */
#ifndef TESTS_PROMISES_DISTURBANCES_H
#define TESTS_PROMISES_DISTURBANCES_H

#include "smpzone-sim/model/domain.h"
#include "world.h"

/* The expanders whose bits are set. Those with a save under way lose it. */
void restart(struct domain *domain, unsigned subset);
/* Resets one lane of an expander's uplink, or all for `lane` past the last. */
void flap(struct domain *domain, const struct tree *tree, size_t child, unsigned lane);
/* Another disk takes the place of one. */
void swap_disk(struct domain *domain, struct spot disk);
/* A second manager takes each lock as soon as it is free, and broadcasts Zone Activate. */
void let_a_rival_in(struct domain *domain);
/* Until every lock has expired and every save has ended. */
void let_time_pass(struct domain *domain);

#endif

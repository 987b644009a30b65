/* The values that the simulated expanders hold, looked at without a frame. */
#ifndef TESTS_PROMISES_VALUES_H
#define TESTS_PROMISES_VALUES_H

#include "world.h"

struct domain;

/* Of all current and saved values, and of which phys are inside the ZPSDS. */
uint64_t digest_values(const struct domain *domain);

/* Sets of expanders. */
unsigned find_enabled(const struct domain *domain);
/* Those, other than the first, that have zoning enabled and their uplink outside the ZPSDS. */
unsigned find_entered_by_boundary(const struct domain *domain);
/* Those where a phy or a permission has a number that only borrowing can have given it. */
unsigned find_borrowers(const struct domain *domain);

#endif

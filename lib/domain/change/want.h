/* The values that a change wants, whatever it came from. */
#ifndef DOMAIN_CHANGE_WANT_H
#define DOMAIN_CHANGE_WANT_H

#include "domain/change/change.h"
#include "domain/policy/placement.h"

/*
 * Sets the wanted values of the domain's survey, and the saved ones if the change saves. With a
 * policy of zones, it makes the placement. False refuses the change.
 */
bool want_values(const struct smpzone_change *change, struct placement *placement);

#endif

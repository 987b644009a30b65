/*
 * Empty phys that a policy does not name. One may be a lane that is down, or the place of a device
 * that is off. An expander stores no addresses, so only the phy's group can tell whose it is.
 */
#ifndef DOMAIN_POLICY_EMPTY_PHYS_H
#define DOMAIN_POLICY_EMPTY_PHYS_H

#include "domain/policy/placement.h"

/*
 * Once the classes are numbered: puts each such phy in the class of whatever will return to it.
 * Where that cannot be told, the phy stays in no zone, and there is a hazard.
 */
void place_empty_phys(struct placement *placement, const struct survey *survey,
                      struct warnings *warnings);

#endif

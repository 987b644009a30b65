/* Groups and rights, for the handlers. */
#ifndef SMPZONE_EXPANDER_ACCESS_H
#define SMPZONE_EXPANDER_ACCESS_H

#include "expander/state.h"

/* A phy's group for access. The phy exists, or is SMPZONE_PHY_SELF. */
uint8_t smpzone_group_of(const struct smpzone_expander *expander, unsigned phy);
/* The current table's entry, whether zoning is enabled or not. False for a group past it. */
bool smpzone_reaches(const struct smpzone_expander *expander, unsigned source,
                     unsigned destination);
/* Whether zoning is disabled, or the requester's group reaches this one. */
bool smpzone_has_access(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester, unsigned group);
/* Whether zoning is enabled, and the requester's group reaches group 2. */
bool smpzone_is_manager(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester);

/* The phys of a wide port are those with one SAS address at the other end. While `from` is
 * down, it is a port by itself. */
static inline bool smpzone_in_one_port(const struct smpzone_link *from,
                                       const struct smpzone_link *to)
{
    return from == to || (from->up && from->kind == LINK_SAS && to->kind == LINK_SAS &&
                          from->address == to->address);
}

#endif

/* Who may reach whom: connections, and the rights of SMP requesters. */
#include "expander/access.h"

#include "model/matrix.h"

#define NO_GROUP SMPZONE_GROUPS_MAX /* past every table, so without access */

/* A connection is judged in 40 instructions, which leaves none for calls: so these are inlined. */

/* The group of a port. On an inside phy it is `if_inside`: an expander there is trusted. */
ALWAYS_INLINE unsigned port_group(const struct smpzone_expander *expander, unsigned phy,
                                  unsigned if_inside)
{
    if (smpzone_is_phy(expander, phy)) {
        unsigned group = expander->current.phys[phy].group;

        return expander->links[phy].inside ? if_inside : group;
    }
    return phy == SMPZONE_PHY_SELF ? SMPZONE_GROUP_OPEN : NO_GROUP;
}

ALWAYS_INLINE bool reaches(const struct smpzone_expander *expander, unsigned source,
                           unsigned destination)
{
    const uint32_t *table = expander->tables.current;
    unsigned groups = expander->geometry.groups;

    if (source <= destination) {
        return destination < groups && smpzone_matrix_get(table, source, destination);
    }
    return source < groups && smpzone_matrix_get(table, destination, source);
}

ALWAYS_INLINE enum smpzone_verdict judge(const struct smpzone_expander *expander, unsigned source,
                                         unsigned destination)
{
    if (reaches(expander, source, destination) || !expander->current.enabled) {
        return SMPZONE_OPEN_ACCEPT;
    }
    return expander->lock.held ? SMPZONE_OPEN_RETRY : SMPZONE_OPEN_ZONE_VIOLATION;
}

enum smpzone_verdict smpzone_expander_connect(const struct smpzone_expander *expander,
                                              uint8_t source_phy, uint8_t source_zone_group,
                                              uint8_t destination_phy)
{
    return judge(expander, port_group(expander, source_phy, source_zone_group),
                 port_group(expander, destination_phy, SMPZONE_GROUP_OPEN));
}

enum smpzone_verdict smpzone_expander_connect_routed(const struct smpzone_expander *expander,
                                                     uint8_t source_phy, uint8_t source_zone_group,
                                                     uint8_t route_zone_group)
{
    return judge(expander, port_group(expander, source_phy, source_zone_group), route_zone_group);
}

uint8_t smpzone_expander_forwarded_group(const struct smpzone_expander *expander,
                                         uint8_t source_phy, uint8_t source_zone_group,
                                         uint8_t destination_phy)
{
    bool stays_inside = expander->current.enabled && smpzone_is_phy(expander, destination_phy) &&
                        expander->links[destination_phy].inside;

    /* NO_GROUP becomes group 0. */
    return stays_inside ? (uint8_t)port_group(expander, source_phy, source_zone_group) : 0;
}

uint8_t smpzone_group_of(const struct smpzone_expander *expander, unsigned phy)
{
    return (uint8_t)port_group(expander, phy, SMPZONE_GROUP_OPEN);
}

bool smpzone_reaches(const struct smpzone_expander *expander, unsigned source, unsigned destination)
{
    return reaches(expander, source, destination);
}

bool smpzone_has_access(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester, unsigned group)
{
    return smpzone_expander_connect_routed(expander, requester->phy, requester->source_zone_group,
                                           (uint8_t)group) == SMPZONE_OPEN_ACCEPT;
}

bool smpzone_is_manager(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester)
{
    return expander->current.enabled && smpzone_expander_may_configure(expander, requester);
}

bool smpzone_expander_may_configure(const struct smpzone_expander *expander,
                                    const struct smpzone_requester *requester)
{
    return smpzone_has_access(expander, requester, SMPZONE_GROUP_MANAGEMENT);
}

bool smpzone_expander_may_control_phy(const struct smpzone_expander *expander,
                                      const struct smpzone_requester *requester, uint8_t phy)
{
    return smpzone_expander_may_configure(expander, requester) ||
           (smpzone_is_phy(expander, phy) &&
            smpzone_has_access(expander, requester, smpzone_group_of(expander, phy)));
}

/* Connections: the path that an OPEN frame takes, and each expander's verdict on it. */
#ifndef SIM_FABRIC_ROUTE_H
#define SIM_FABRIC_ROUTE_H

#include "smpzone-sim/model/domain.h"

enum outcome {
    OPEN_ACCEPT,
    OPEN_ZONE_VIOLATION,
    OPEN_RETRY,
    OPEN_NO_DESTINATION
};

/* Opens a connection to what is on `phy` of an expander, or to its SMP port, SMPZONE_PHY_SELF.
 * `requester`, if given, is set to how the OPEN frame arrived there. */
enum outcome route_open(const struct domain *domain, size_t host, size_t expander, uint8_t phy,
                        struct smpzone_requester *requester);
enum outcome route_open_address(const struct domain *domain, size_t host, uint64_t address);
/* Whether the phy is up, and no lower one has the same device. */
bool route_is_first_of_port(const struct expander *expander, const struct phy *phy);
/* Calls `visit` for each address that lies behind a table-routed phy, with its zone group. */
typedef void route_visitor(void *context, uint64_t address, uint8_t group);
void route_list(const struct expander *expander, uint8_t phy, route_visitor *visit, void *context);

#endif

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

#endif

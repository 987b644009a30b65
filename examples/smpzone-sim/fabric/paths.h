/* The way through the cables to one destination, found outwards from there. */
#ifndef SIM_FABRIC_PATHS_H
#define SIM_FABRIC_PATHS_H

#include "smpzone-sim/model/domain.h"

struct paths {
    const struct domain *domain;
    size_t target;
    uint8_t next_phy[NODES_MAX]; /* the lowest live one of the port to take; at the target, the
                                    destination's */
    uint8_t nearest[NODES_MAX];  /* the expanders that are known to have a way, nearest first */
    bool found[NODES_MAX];
    size_t count;
};

/* To what is on `phy` of an expander, or to its SMP port. Only that expander has a way so far. */
void paths_begin(struct paths *paths, const struct domain *domain, size_t target, uint8_t phy);
/* Adds the neighbours of `nearest[rank]`. Call it for each rank in turn, for as long as needed. */
void paths_extend(struct paths *paths, size_t rank);
/* The destination's address; 0 if its link is down. */
uint64_t paths_address(const struct paths *paths);
/* The destination's group as an expander on the way sees it: that of where the path leaves the
 * ZPSDS. */
uint8_t paths_group(const struct paths *paths, size_t index);

/* Whether the phy is up, and no lower one has the same device. */
bool is_first_of_port(const struct expander *expander, const struct phy *phy);
/* Its current values. The SMP port, SMPZONE_PHY_SELF, is in group 1. */
struct smpzone_phy_state phy_state(const struct expander *expander, uint8_t phy);

#endif

/* What is on a phy, and which phys are one port. */
#ifndef COMMON_PHYS_H
#define COMMON_PHYS_H

#include <smpzone/manager.h>

#include "common/notation.h"

#define CONNECTOR_LANES 4U

/* Nothing is attached, but something could be. */
bool is_empty(const struct smpzone_phy_link *link);
bool is_host(const struct smpzone_phy_link *link);
bool is_target(const struct smpzone_phy_link *link);
/* A target that is not the enclosure. */
bool is_disk(const struct smpzone_phy_link *link);
bool is_sata_disk(const struct smpzone_phy_link *link);
bool is_expander(const struct smpzone_phy_link *link);
/* Like "SAS disk" or "empty". */
const char *device_kind(const struct smpzone_phy_link *link);

/* Sets `port` to the phys that share a device with this one, itself included. */
void find_port(const struct smpzone_snapshot *snapshot, uint8_t phy, struct phy_list *port);

/* The lowest of them. */
uint8_t first_of_port(const struct smpzone_snapshot *snapshot, uint8_t phy);

/* False if the port's phys would differ in their values. The message starts "FILE:LINE: ". */
bool check_port(const struct smpzone_snapshot *snapshot, const struct smpzone_zoning *wanted,
                uint8_t phy, const char *file, size_t line, struct problem *problem);
/* False if the expander has no such phy, or it is vacant. */
bool check_phy(const struct smpzone_snapshot *snapshot, uint8_t phy, const char *file, size_t line,
               struct problem *problem);

#endif

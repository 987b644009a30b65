/* One value of each of the four settings, in the compact form that the expander and store share. */
#ifndef SMPZONE_MODEL_VALUES_H
#define SMPZONE_MODEL_VALUES_H

#include <smpzone/model.h>

/* These bits are stored in records, so they never change. */
#define PHY_ZONE_GROUP_PERSISTENT 0x04U
#define PHY_ZONE_ADDRESS_RESOLVED 0x08U
#define PHY_REQUESTED_INSIDE_ZPSDS 0x10U
#define PHY_INSIDE_ZPSDS_PERSISTENT 0x20U
#define PHY_ALL_FLAGS 0x3CU

/* struct smpzone_phy_info, in two bytes. */
struct smpzone_packed_phy {
    uint8_t flags;
    uint8_t group;
};

struct smpzone_geometry {
    uint16_t groups;
    uint8_t phys;
    uint8_t savable; /* a mask of enum smpzone_setting */
};

struct smpzone_values {
    uint32_t *table; /* a matrix */
    struct smpzone_packed_phy *phys;
    bool enabled;
    struct smpzone_password password;
};

struct smpzone_packed_phy smpzone_phy_pack(const struct smpzone_phy_info *info);
void smpzone_phy_unpack(struct smpzone_packed_phy packed, struct smpzone_phy_info *info);

#endif

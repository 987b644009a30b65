/* The values of settings, in the compact form that the expander and the store share. */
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

static inline bool smpzone_phy_equal(struct smpzone_packed_phy a, struct smpzone_packed_phy b)
{
    return a.flags == b.flags && a.group == b.group;
}

static inline bool smpzone_phy_is_valid(struct smpzone_packed_phy phy, unsigned groups)
{
    return (phy.flags & ~PHY_ALL_FLAGS) == 0 && phy.group < groups;
}

struct smpzone_geometry {
    uint16_t groups;
    uint8_t phys;
    uint8_t settings; /* the enum smpzone_setting that an expander can save, or a record holds */
};

/* Whether an expander can take values that were kept with some other geometry. */
static inline bool smpzone_geometry_fits(const struct smpzone_geometry *kept,
                                         const struct smpzone_geometry *ours, bool may_be_smaller)
{
    return (kept->groups == ours->groups || (may_be_smaller && kept->groups == 128)) &&
           (kept->phys == ours->phys || (may_be_smaller && kept->phys < ours->phys)) &&
           (kept->settings & ~ours->settings) == 0;
}

/* A value of each setting but the table, of which there are too few to give every set one. */
struct smpzone_values {
    struct smpzone_packed_phy *phys;
    bool enabled;
    struct smpzone_password password;
};

struct smpzone_packed_phy smpzone_phy_pack(const struct smpzone_phy_info *info);
void smpzone_phy_unpack(struct smpzone_packed_phy packed, struct smpzone_phy_info *info);

#endif

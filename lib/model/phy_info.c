/* Zone phy information. */
#include "model/values.h"

struct smpzone_packed_phy smpzone_phy_pack(const struct smpzone_phy_info *info)
{
    unsigned flags = (info->zone_group_persistent ? PHY_ZONE_GROUP_PERSISTENT : 0U) |
                     (info->zone_address_resolved ? PHY_ZONE_ADDRESS_RESOLVED : 0U) |
                     (info->requested_inside_zpsds ? PHY_REQUESTED_INSIDE_ZPSDS : 0U) |
                     (info->inside_zpsds_persistent ? PHY_INSIDE_ZPSDS_PERSISTENT : 0U);

    return (struct smpzone_packed_phy){(uint8_t)flags, info->zone_group};
}

void smpzone_phy_unpack(struct smpzone_packed_phy packed, struct smpzone_phy_info *info)
{
    *info = (struct smpzone_phy_info){
        .zone_group = packed.group,
        .zone_group_persistent = (packed.flags & PHY_ZONE_GROUP_PERSISTENT) != 0,
        .requested_inside_zpsds = (packed.flags & PHY_REQUESTED_INSIDE_ZPSDS) != 0,
        .inside_zpsds_persistent = (packed.flags & PHY_INSIDE_ZPSDS_PERSISTENT) != 0,
        .zone_address_resolved = (packed.flags & PHY_ZONE_ADDRESS_RESOLVED) != 0,
    };
}

bool smpzone_phy_info_equal(const struct smpzone_phy_info *a, const struct smpzone_phy_info *b)
{
    return smpzone_phy_equal(smpzone_phy_pack(a), smpzone_phy_pack(b));
}

/* Finding groups that nothing uses, to borrow them. */
#ifndef SMPZONE_MANAGER_POOL_H
#define SMPZONE_MANAGER_POOL_H

#include "manager/routing/groups.h"

/* Start from smpzone_full_pool(). */
struct smpzone_pool {
    struct smpzone_groups with_phys;
    struct smpzone_groups with_rights;
    unsigned groups; /* of the smallest table */
};

static inline struct smpzone_pool smpzone_full_pool(void)
{
    return (struct smpzone_pool){.groups = SMPZONE_GROUPS_MAX};
}

/* Takes out the groups that any of the member's values use, saved ones included. */
void smpzone_pool_exclude(struct smpzone_pool *pool, const struct smpzone_member *member);
/* Takes a group, from the top, where policies seldom look. 0 if there is none. */
uint8_t smpzone_pool_take(struct smpzone_pool *pool);

/* The persistent bit alone has no effect. It tells a later run not to keep the phy's group. */
static inline void smpzone_mark_as_borrowed(struct smpzone_phy_info *info)
{
    info->inside_zpsds_persistent |= !info->requested_inside_zpsds;
}

#endif

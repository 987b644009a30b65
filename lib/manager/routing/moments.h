/* The worlds that follow from the members' values alone, whatever steps lie between them. */
#ifndef SMPZONE_MANAGER_MOMENTS_H
#define SMPZONE_MANAGER_MOMENTS_H

#include "manager/revisions.h"
#include "manager/routing/route.h"

/* Those of enum smpzone_moment. */
struct smpzone_world smpzone_world_at(const struct smpzone_trees *trees,
                                      enum smpzone_moment moment);
/* After the plan, once every member whose saved values are known has restarted. */
struct smpzone_world smpzone_world_restarted(const struct smpzone_trees *trees);

/* smpzone_world_ops::get_row, for values that are at hand. */
bool smpzone_get_row_of(const struct smpzone_zoning *zoning, unsigned source,
                        struct smpzone_groups *row);

static inline bool smpzone_saved_values_are_known(const struct smpzone_member *member)
{
    return member->before->saved_read == ZONING_SETTINGS;
}

#endif

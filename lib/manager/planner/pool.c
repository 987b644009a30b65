#include "manager/planner/pool.h"

static void exclude(struct smpzone_pool *pool, const struct smpzone_zoning *zoning, size_t phys)
{
    const struct smpzone_groups none = {{0}};

    for (size_t phy = 0; phy < phys; phy++) {
        smpzone_groups_put(&pool->with_phys, zoning->phys[phy].zone_group, true);
    }
    for (unsigned group = 0; group < zoning->table.groups; group++) {
        const struct smpzone_groups row = smpzone_row_of(&zoning->table, group);

        if (!smpzone_rows_agree(group, &row, &none, zoning->table.groups)) {
            smpzone_groups_put(&pool->with_rights, group, true);
        }
    }
}

void smpzone_pool_exclude(struct smpzone_pool *pool, const struct smpzone_member *member)
{
    const struct smpzone_snapshot *before = member->before;
    size_t phys = before->general.number_of_phys;

    exclude(pool, &before->current, phys);
    exclude(pool, &before->saved, phys);
    if (member->wanted != NULL) {
        exclude(pool, member->wanted, phys);
    }
    if (member->wanted_saved != NULL) {
        exclude(pool, member->wanted_saved, phys);
    }
    if (before->current.table.groups < pool->groups) {
        pool->groups = before->current.table.groups;
    }
}

/* A group that has rights but no phy will do at a pinch, since its rights are overwritten. */
uint8_t smpzone_pool_take(struct smpzone_pool *pool)
{
    unsigned found = 0;

    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < pool->groups; group++) {
        if (!smpzone_groups_have(&pool->with_phys, group) &&
            (found == 0 || smpzone_groups_have(&pool->with_rights, found) ||
             !smpzone_groups_have(&pool->with_rights, group))) {
            found = group;
        }
    }
    smpzone_groups_put(&pool->with_phys, found, true);
    return (uint8_t)found;
}

#include "manager/routing/groups.h"

#include <string.h>

/* The last byte of a row holds groups 0 to 7, of which only these can be written. */
#define WRITABLE_IN_LAST_BYTE (1U << SMPZONE_GROUP_MANAGEMENT | 1U << SMPZONE_GROUP_BROADCAST)

bool smpzone_rows_agree(unsigned source, const uint8_t *a, const uint8_t *b, size_t size)
{
    return !smpzone_group_is_configurable(source) ||
           (memcmp(a, b, size - 1U) == 0 &&
            ((unsigned)(a[size - 1U] ^ b[size - 1U]) & WRITABLE_IN_LAST_BYTE) == 0);
}

bool smpzone_tables_agree(const struct smpzone_table *a, const struct smpzone_table *b)
{
    unsigned groups = a->groups < b->groups ? a->groups : b->groups;
    size_t size = SMPZONE_ROW_SIZE(groups);
    uint8_t row_a[ROW_SIZE_MAX];
    uint8_t row_b[ROW_SIZE_MAX];

    for (unsigned source = 0; source < groups; source++) {
        (void)smpzone_table_get_row(a, source, row_a, sizeof row_a);
        (void)smpzone_table_get_row(b, source, row_b, sizeof row_b);
        if (!smpzone_rows_agree(source, &row_a[SMPZONE_ROW_SIZE(a->groups) - size],
                                &row_b[SMPZONE_ROW_SIZE(b->groups) - size], size)) {
            return false;
        }
    }
    return true;
}

static void exclude(struct smpzone_pool *pool, const struct smpzone_zoning *zoning, size_t phys)
{
    static const uint8_t blank[ROW_SIZE_MAX] = {0};
    uint8_t row[ROW_SIZE_MAX];

    for (size_t phy = 0; phy < phys; phy++) {
        smpzone_set_add(&pool->with_phys, zoning->phys[phy].zone_group);
    }
    for (unsigned group = 0; group < zoning->table.groups; group++) {
        (void)smpzone_table_get_row(&zoning->table, group, row, sizeof row);
        if (!smpzone_rows_agree(group, row, blank, SMPZONE_ROW_SIZE(zoning->table.groups))) {
            smpzone_set_add(&pool->with_rights, group);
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
        if (!smpzone_set_has(&pool->with_phys, group) &&
            (found == 0 || smpzone_set_has(&pool->with_rights, found) ||
             !smpzone_set_has(&pool->with_rights, group))) {
            found = group;
        }
    }
    smpzone_set_add(&pool->with_phys, found);
    return (uint8_t)found;
}

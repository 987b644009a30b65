#include "zoning.h"

#include <string.h>

void zoning_shut(struct zoning *zoning)
{
    memset(zoning, 0, sizeof *zoning);
    zoning->enabled = true;
    zoning_set_table(zoning, NULL, 0);
    memset(&zoning->password, 0xFF, sizeof zoning->password);
}

void zoning_set_table(struct zoning *zoning, const uint8_t *rows, unsigned groups)
{
    static const uint8_t usual[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)] = {
        [SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX) - 1] = 1U << SMPZONE_GROUP_OPEN};
    uint8_t row[sizeof usual] = {0};
    size_t size = SMPZONE_ROW_SIZE(groups);

    (void)smpzone_table_init(&zoning->table, SMPZONE_GROUPS_MAX);
    for (unsigned group = 0; rows != NULL && group < groups; group++) {
        memcpy(&row[sizeof row - size], &rows[group * size], size);
        /* Most rows are the usual one, and setting them all would slow the fuzzer down. */
        if (group != SMPZONE_GROUP_OPEN && !same_memory(row, usual, sizeof row)) {
            (void)smpzone_table_set_row(&zoning->table, group, row, sizeof row);
        }
    }
}

void zoning_set_phys(struct zoning *zoning, const struct smpzone_phy_info *phys, unsigned count)
{
    memset(zoning->phys, 0, sizeof zoning->phys);
    for (unsigned phy = 0; phys != NULL && phy < count; phy++) {
        zoning->phys[phy].info = phys[phy];
    }
}

void zoning_take(struct zoning *to, const struct zoning *from, unsigned settings, unsigned phys)
{
    if ((settings & SMPZONE_SETTING_ENABLED) != 0) {
        to->enabled = from->enabled;
    }
    if ((settings & SMPZONE_SETTING_TABLE) != 0) {
        to->table = from->table;
    }
    if ((settings & SMPZONE_SETTING_PHYS) != 0) {
        memcpy(to->phys, from->phys, phys * sizeof *to->phys);
    }
    if ((settings & SMPZONE_SETTING_PASSWORD) != 0) {
        to->password = from->password;
    }
}

bool zoning_allows(const struct zoning *zoning, unsigned source, unsigned destination)
{
    return !zoning->enabled || smpzone_table_allows(&zoning->table, source, destination);
}

void place_allow(struct place *place, unsigned group)
{
    place->or_groups[group / 32] |= UINT32_C(1) << group % 32;
}

bool place_allows(const struct place *place, unsigned group)
{
    return group == place->info.zone_group || (place->or_groups[group / 32] >> group % 32 & 1) != 0;
}

void place_move(struct place *place, uint8_t group)
{
    memset(place->or_groups, 0, sizeof place->or_groups);
    place->info.zone_group = group;
}

bool same_memory(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

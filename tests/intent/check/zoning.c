#include "zoning.h"

#include <string.h>

void zoning_shut(struct zoning *zoning)
{
    memset(zoning, 0, sizeof *zoning);
    zoning->enabled = true;
    zoning_set_table(zoning, NULL, 0);
    memset(&zoning->password, 0xFF, sizeof zoning->password);
}

static const struct smpzone_table *usual_table(void)
{
    static struct smpzone_table table;

    if (table.groups == 0) {
        (void)smpzone_table_init(&table, SMPZONE_GROUPS_MAX);
    }
    return &table;
}

static void make_table(struct smpzone_table *table, const uint8_t *rows, unsigned groups)
{
    uint8_t row[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)] = {0};
    size_t size = SMPZONE_ROW_SIZE(groups);

    *table = *usual_table();
    for (unsigned group = 0; group < groups; group++) {
        memcpy(&row[sizeof row - size], &rows[group * size], size);
        if (group != SMPZONE_GROUP_OPEN) {
            (void)smpzone_table_set_row(table, group, row, sizeof row);
        }
    }
}

/* Each start brings the same rows, and making their table anew would slow the fuzzer down. */
static const struct smpzone_table *table_from(const uint8_t *rows, unsigned groups)
{
    static struct {
        uint8_t rows[SMPZONE_GROUPS_MAX * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];
        struct smpzone_table table;
    } last[2];
    size_t width = groups == SMPZONE_GROUPS_MAX;
    size_t size = (size_t)groups * SMPZONE_ROW_SIZE(groups);

    if (last[width].table.groups == 0 || !same_memory(last[width].rows, rows, size)) {
        memcpy(last[width].rows, rows, size);
        make_table(&last[width].table, rows, groups);
    }
    return &last[width].table;
}

void zoning_set_table(struct zoning *zoning, const uint8_t *rows, unsigned groups)
{
    zoning->table = *(rows != NULL ? table_from(rows, groups) : usual_table());
}

/* It does what smpzone_table_load() does to a symmetric table, but only to entries that change. */
void zoning_load_row(struct zoning *zoning, unsigned source, const uint8_t *row, size_t size)
{
    uint8_t old[SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)];

    if (source >= size * 8U ||
        smpzone_table_get_row(&zoning->table, source, old, sizeof old) != SMPZONE_OK) {
        return;
    }
    for (unsigned byte = 0; byte < sizeof old; byte++) {
        unsigned wanted = byte < size ? row[size - 1 - byte] : 0U;
        unsigned changes = wanted ^ old[sizeof old - 1 - byte];

        for (unsigned bit = 0; changes >> bit != 0; bit++) {
            if ((changes >> bit & 1U) != 0) {
                (void)smpzone_table_set_pair(&zoning->table, source, byte * 8U + bit,
                                             (wanted >> bit & 1U) != 0);
            }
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

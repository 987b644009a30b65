#include "manager/routing/groups.h"

#include <string.h>

/* The last byte of a row holds groups 0 to 7, of which only these can be written. */
#define LAST_BYTE (GROUP_SET_SIZE - 1U)
#define WRITABLE_IN_LAST_BYTE (1U << SMPZONE_GROUP_MANAGEMENT | 1U << SMPZONE_GROUP_BROADCAST)

struct smpzone_groups smpzone_all_groups(void)
{
    struct smpzone_groups all;

    memset(&all, 0xFF, sizeof all);
    return all;
}

void smpzone_groups_unite(struct smpzone_groups *set, const struct smpzone_groups *other)
{
    for (size_t i = 0; i < GROUP_SET_SIZE; i++) {
        set->bytes[i] |= other->bytes[i];
    }
}

void smpzone_groups_intersect(struct smpzone_groups *set, const struct smpzone_groups *other)
{
    for (size_t i = 0; i < GROUP_SET_SIZE; i++) {
        set->bytes[i] &= other->bytes[i];
    }
}

struct smpzone_groups smpzone_row_of(const struct smpzone_table *table, unsigned source)
{
    struct smpzone_groups row = {{0}};

    (void)smpzone_table_get_row(table, source, &row.bytes[ROW_START(table->groups)],
                                SMPZONE_ROW_SIZE(table->groups));
    return row;
}

bool smpzone_rows_agree(unsigned source, const struct smpzone_groups *a,
                        const struct smpzone_groups *b, unsigned groups)
{
    size_t start = ROW_START(groups);

    return !smpzone_group_is_configurable(source) ||
           (memcmp(&a->bytes[start], &b->bytes[start], LAST_BYTE - start) == 0 &&
            ((unsigned)(a->bytes[LAST_BYTE] ^ b->bytes[LAST_BYTE]) & WRITABLE_IN_LAST_BYTE) == 0);
}

bool smpzone_manager_tables_agree(const struct smpzone_table *a, const struct smpzone_table *b)
{
    unsigned groups = a->groups < b->groups ? a->groups : b->groups;

    if (!smpzone_is_table_size(a->groups) || !smpzone_is_table_size(b->groups)) {
        return true; /* such a table has no entries */
    }
    for (unsigned source = 0; source < groups; source++) {
        const struct smpzone_groups row_a = smpzone_row_of(a, source);
        const struct smpzone_groups row_b = smpzone_row_of(b, source);

        if (!smpzone_rows_agree(source, &row_a, &row_b, groups)) {
            return false;
        }
    }
    return true;
}

bool smpzone_manager_has_rights(const struct smpzone_table *table, unsigned group)
{
    if (!smpzone_is_table_size(table->groups)) {
        return false;
    }
    const struct smpzone_groups row = smpzone_row_of(table, group);
    const struct smpzone_groups none = {{0}};

    return !smpzone_rows_agree(group, &row, &none, table->groups);
}

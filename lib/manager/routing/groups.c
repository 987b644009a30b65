#include "manager/routing/groups.h"

#include <string.h>

struct smpzone_groups smpzone_all_groups(void)
{
    struct smpzone_groups all;

    memset(&all, 0xFF, sizeof all);
    return all;
}

void smpzone_groups_unite(struct smpzone_groups *set, const struct smpzone_groups *other)
{
    for (size_t i = 0; i < GROUP_SET_WORDS; i++) {
        set->words[i] |= other->words[i];
    }
}

void smpzone_groups_intersect(struct smpzone_groups *set, const struct smpzone_groups *other)
{
    for (size_t i = 0; i < GROUP_SET_WORDS; i++) {
        set->words[i] &= other->words[i];
    }
}

unsigned smpzone_groups_next(const struct smpzone_groups *set, unsigned group)
{
    for (; group < SMPZONE_GROUPS_MAX; group += 32U - group % 32U) {
        uint32_t rest = set->words[group / 32U] >> (group % 32U);

        if (rest != 0) {
            for (; (rest & 1U) == 0; rest >>= 1) {
                group++;
            }
            return group;
        }
    }
    return SMPZONE_GROUPS_MAX;
}

struct smpzone_groups smpzone_row_of(const struct smpzone_table *table, unsigned source)
{
    struct smpzone_groups row = {{0}};

    if (smpzone_is_table_size(table->groups) && source < table->groups) {
        memcpy(row.words, &table->words[smpzone_row_start(table, source)],
               SMPZONE_ROW_SIZE(table->groups));
    }
    return row;
}

bool smpzone_rows_agree(unsigned source, const struct smpzone_groups *a,
                        const struct smpzone_groups *b, unsigned groups)
{
    uint32_t differences = (a->words[0] ^ b->words[0]) & ~FIXED_COLUMNS;

    for (size_t word = 1; word < ROW_WORDS(groups); word++) {
        differences |= a->words[word] ^ b->words[word];
    }
    return differences == 0 || !smpzone_group_is_configurable(source);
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

/* Sets of zone groups. A row of a permission table is one: the groups that its source reaches. */
#ifndef SMPZONE_MANAGER_GROUPS_H
#define SMPZONE_MANAGER_GROUPS_H

#include <smpzone/manager.h>

#define GROUP_SET_SIZE SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)

/* It is laid out as SMP carries a row, so the row of a narrow table is its second half. */
struct smpzone_groups {
    uint8_t bytes[GROUP_SET_SIZE];
};

/* Where a row of a table with so many groups starts in a set. */
#define ROW_START(groups) (GROUP_SET_SIZE - SMPZONE_ROW_SIZE(groups))

/* Rows are laid out by it, so no row may be taken from a table of another size. */
static inline bool smpzone_is_table_size(unsigned groups)
{
    return groups == 128 || groups == SMPZONE_GROUPS_MAX;
}

static inline bool smpzone_groups_have(const struct smpzone_groups *set, unsigned group)
{
    return (set->bytes[GROUP_SET_SIZE - 1U - group / 8U] >> (group % 8U) & 1) != 0;
}

static inline void smpzone_groups_put(struct smpzone_groups *set, unsigned group, bool is_in)
{
    uint8_t *byte = &set->bytes[GROUP_SET_SIZE - 1U - group / 8U];
    unsigned bit = 1U << (group % 8U);

    *byte = (uint8_t)(is_in ? *byte | bit : *byte & ~bit);
}

struct smpzone_groups smpzone_all_groups(void);
void smpzone_groups_unite(struct smpzone_groups *set, const struct smpzone_groups *other);
void smpzone_groups_intersect(struct smpzone_groups *set, const struct smpzone_groups *other);

/* Empty for a source that the table does not have. */
struct smpzone_groups smpzone_row_of(const struct smpzone_table *table, unsigned source);
/* Whether two rows for one source agree in the first `groups` entries that can be written. */
bool smpzone_rows_agree(unsigned source, const struct smpzone_groups *a,
                        const struct smpzone_groups *b, unsigned groups);

#endif

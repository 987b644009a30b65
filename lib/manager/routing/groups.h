/* Sets of zone groups, and finding groups that nothing uses. */
#ifndef SMPZONE_MANAGER_GROUPS_H
#define SMPZONE_MANAGER_GROUPS_H

#include <smpzone/manager.h>

#define ROW_SIZE_MAX SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX)

struct smpzone_group_set {
    uint8_t bits[ROW_SIZE_MAX];
};

static inline bool smpzone_set_has(const struct smpzone_group_set *set, unsigned group)
{
    return (set->bits[group / 8U] >> (group % 8U) & 1) != 0;
}

static inline void smpzone_set_add(struct smpzone_group_set *set, unsigned group)
{
    set->bits[group / 8U] |= (uint8_t)(1U << (group % 8U));
}

/* Sets one entry of a row, as SMP carries it, of `size` bytes. */
static inline void smpzone_row_put(uint8_t *row, size_t size, unsigned group, bool allowed)
{
    uint8_t *byte = &row[size - 1U - group / 8U];
    unsigned bit = 1U << (group % 8U);

    *byte = (uint8_t)(allowed ? *byte | bit : *byte & ~bit);
}

/* Whether two rows of `size` bytes, for one source group, agree wherever they can be written. */
bool smpzone_rows_agree(unsigned source, const uint8_t *a, const uint8_t *b, size_t size);
/* The same for two tables, over the groups that both have. */
bool smpzone_tables_agree(const struct smpzone_table *a, const struct smpzone_table *b);

/* The groups from which spare ones are taken. Start from smpzone_full_pool(). */
struct smpzone_pool {
    struct smpzone_group_set with_phys;
    struct smpzone_group_set with_rights;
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

#endif

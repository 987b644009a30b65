/* Sets of zone groups. A row of a permission table is one: the groups that its source reaches. */
#ifndef SMPZONE_MANAGER_GROUPS_H
#define SMPZONE_MANAGER_GROUPS_H

#include <smpzone/manager.h>

#include "model/rows.h"

#define GROUP_SET_WORDS ROW_WORDS(SMPZONE_GROUPS_MAX)

struct smpzone_groups {
    uint32_t words[GROUP_SET_WORDS];
};

/* Rows are laid out by it, so no row may be taken from a table of another size. */
static inline bool smpzone_is_table_size(unsigned groups)
{
    return groups == 128 || groups == SMPZONE_GROUPS_MAX;
}

static inline bool smpzone_groups_have(const struct smpzone_groups *set, unsigned group)
{
    return smpzone_set_has(set->words, group);
}

static inline void smpzone_groups_put(struct smpzone_groups *set, unsigned group, bool is_in)
{
    smpzone_set_put(set->words, group, is_in);
}

struct smpzone_groups smpzone_all_groups(void);
void smpzone_groups_unite(struct smpzone_groups *set, const struct smpzone_groups *other);
void smpzone_groups_intersect(struct smpzone_groups *set, const struct smpzone_groups *other);
/* The lowest member from `group` up, or SMPZONE_GROUPS_MAX if there is none. */
unsigned smpzone_groups_next(const struct smpzone_groups *set, unsigned group);

/* Empty for a source that the table does not have, and for a table of no legal size. */
struct smpzone_groups smpzone_row_of(const struct smpzone_table *table, unsigned source);
/* Whether two rows for one source agree in the first `groups` entries that can be written. */
bool smpzone_rows_agree(unsigned source, const struct smpzone_groups *a,
                        const struct smpzone_groups *b, unsigned groups);

#endif

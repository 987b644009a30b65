/*
 * Borrowing groups, so that a later run can tell and give them back.
 *
 * An expander stores nothing but its values, so a loan is recorded in the table. The group below a
 * borrowed one is its tag. No phy is in a tag, so its entries grant nothing. It has access to the
 * borrowed group and to group 3; and, if the loan has a home, to itself and to that home.
 */
#ifndef SMPZONE_MANAGER_LOANS_H
#define SMPZONE_MANAGER_LOANS_H

#include "manager/routing/groups.h"

#define NO_HOME SMPZONE_GROUPS_MAX

/* Whether the group is borrowed. If so, `home` is the one that its phys can go back to, or NO_HOME.
 */
bool smpzone_find_loan(const struct smpzone_zoning *zoning, unsigned group, unsigned *home);
/* The group itself, unless it is borrowed. */
unsigned smpzone_home_of(const struct smpzone_zoning *zoning, unsigned group);
/* Whether a tag can record the group as a home. */
bool smpzone_can_be_home(unsigned group);
/* The row of the tag for a borrowed group. */
struct smpzone_groups smpzone_tag_row(unsigned borrowed, unsigned home);

/* The groups that can be borrowed. Start from smpzone_full_pool(). */
struct smpzone_pool {
    struct smpzone_groups with_phys;
    struct smpzone_groups with_rights;
    struct smpzone_groups tags; /* of the loans that there are already */
    unsigned groups;            /* of the smallest table */
};

static inline struct smpzone_pool smpzone_full_pool(void)
{
    return (struct smpzone_pool){.groups = SMPZONE_GROUPS_MAX};
}

/* Takes out the groups that any of the member's values use, saved ones included. */
void smpzone_pool_exclude(struct smpzone_pool *pool, const struct smpzone_member *member);
/* Whether so many can be borrowed with a tag each. */
bool smpzone_pool_has_tags_for(struct smpzone_pool pool, size_t loans);
/* Takes a group, from the top, where policies seldom look. 0 if there is none. */
uint8_t smpzone_pool_take(struct smpzone_pool *pool, bool with_tag);

#endif

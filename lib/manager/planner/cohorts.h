/*
 * Within a ZPSDS, a connection is judged by the group that the host has on its own expander and the
 * table of the one with the disk. Between two activates those come from different zonings, so no
 * number may change its meaning while a phy has it.
 *
 * Phys of one ZPSDS with the same old group and the same new group are a cohort. For the length of
 * the change each cohort has a number to itself, which gets first its old rights and then its new.
 * This follows Reitblatt et al., "Abstractions for Network Update" (2012).
 *
 * The ends of links that are to join the ZPSDS are cohorts too. They keep their old rights until
 * the reset, and so carry exactly what they carried before.
 */
#ifndef SMPZONE_MANAGER_COHORTS_H
#define SMPZONE_MANAGER_COHORTS_H

#include "manager/planner/loans.h"
#include "manager/planner/plan.h"

struct smpzone_cohort {
    uint16_t old_zpsds;
    uint16_t home;   /* to which a later run can return a borrowed number's phys, or NO_HOME */
    uint16_t member; /* with `phy`, one of its phys */
    uint8_t phy;
    uint8_t old_group;
    uint8_t new_group; /* 0 for a link */
    uint8_t number;    /* 0 if it waits in group 0 */
    bool is_link;      /* it is the end of a link that joins */
    bool is_host;
};

/* The cohorts of one tree. */
struct smpzone_cohorts {
    size_t root; /* MEMBERS_MAX for none yet */
    struct smpzone_cohort list[UINT8_MAX];
    size_t count;
    uint8_t owner[SMPZONE_GROUPS_MAX]; /* for a cohort's number, one more than its index */
    struct smpzone_groups borrowed;
    struct smpzone_groups tags;       /* of those, if there are enough groups */
    struct smpzone_groups other_tags; /* that the members' own values have */
    /* The numbers that gain no right until every table has lost its old ones. */
    struct smpzone_groups held_back;
    bool holds_any_back;
    bool borders_on_change; /* some member does */
    bool tables_differ[2];  /* within some ZPSDS, by moment */
    bool has_open_phy;      /* see smpzone_has_open_phy() */
    bool has_open_cohort;   /* one moves into or out of group 1 */
};

/* Works out the cohorts of a member's tree, unless `cohorts` holds them already. */
void smpzone_load_cohorts(const struct smpzone_plan *plan, size_t member,
                          struct smpzone_cohorts *cohorts);

/* The group that a phy has while the tables change. */
uint8_t smpzone_number_of(const struct smpzone_plan *plan, const struct smpzone_cohorts *cohorts,
                          const struct smpzone_course *course);

/* Whether the phy waits in group 0 only because no number is free. */
bool smpzone_lacks_number(const struct smpzone_plan *plan, const struct smpzone_cohorts *cohorts,
                          struct smpzone_place place);

/* Whether the tree's tables must hold anything other than the old and the new. */
static inline bool smpzone_needs_interim_tables(const struct smpzone_cohorts *cohorts)
{
    return cohorts->count != 0 || cohorts->holds_any_back;
}

/* The cohort that has a number, or NULL. */
static inline const struct smpzone_cohort *smpzone_owner_of(const struct smpzone_cohorts *cohorts,
                                                            unsigned number)
{
    return cohorts->owner[number] != 0 ? &cohorts->list[cohorts->owner[number] - 1] : NULL;
}

/* Access to group 2 or 3 is a right to send requests. */
static inline bool smpzone_is_a_right(unsigned group)
{
    return group == SMPZONE_GROUP_MANAGEMENT || group == SMPZONE_GROUP_BROADCAST;
}

#endif

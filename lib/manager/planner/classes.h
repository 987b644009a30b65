/*
 * Within a ZPSDS, a connection is judged by the group that the host has on its own expander and the
 * table of the one with the disk. Between two activates those come from different plans, so no
 * number may change its meaning while a phy has it.
 *
 * Phys of one region with the same old group and the same new group are a class. For the length of
 * the change each class has a number to itself, which gets first its old rights and then its new.
 * This follows Reitblatt et al., "Abstractions for Network Update" (2012).
 *
 * The ends of links that are to join the ZPSDS are classes too, called bridges. They keep their old
 * rights until the reset, and so carry exactly what they carried before.
 */
#ifndef SMPZONE_MANAGER_CLASSES_H
#define SMPZONE_MANAGER_CLASSES_H

#include "manager/planner/plan.h"
#include "manager/routing/groups.h"

struct smpzone_class {
    uint16_t member; /* with `phy`, one of its phys */
    uint8_t phy;
    uint8_t old_group;
    uint8_t new_group;
    uint8_t number; /* 0 parks it, where it reaches nothing */
    bool is_bridge;
};

/* The classes of one tree. */
struct smpzone_classes {
    size_t root; /* MEMBERS_MAX for none yet */
    struct smpzone_class list[SMPZONE_GROUPS_MAX];
    size_t count;
    /* For a number that a class has, one more than its index. At most 255 classes are listed. */
    uint8_t owner[SMPZONE_GROUPS_MAX];
    /* The numbers that gain no right until every table has lost its old ones. */
    struct smpzone_group_set held;
    /* Those and the borrowed numbers: the groups whose entries are not simply old or new. */
    struct smpzone_group_set special;
    bool has_open_class; /* some phy moves into or out of group 1 */
    bool holds_any;
    bool has_gateway;
    bool tables_differ[2]; /* within some ZPSDS, by moment */
    bool has_open_phy;     /* see smpzone_has_open_phy() */
};

/* Works out the classes of a member's tree, unless `classes` holds them already. */
void smpzone_load_classes(const struct smpzone_plan *plan, size_t member,
                          struct smpzone_classes *classes);

/* The group that a phy has while the tables change. */
uint8_t smpzone_number_of(const struct smpzone_plan *plan, const struct smpzone_classes *classes,
                          struct smpzone_place place);

/* Whether the phy waits in group 0, and loses by it, for want of a number. */
bool smpzone_is_stranded(const struct smpzone_plan *plan, const struct smpzone_classes *classes,
                         struct smpzone_place place);

/* Whether the tree can go from its old values to its new with no stage between. */
static inline bool smpzone_is_plain(const struct smpzone_classes *classes)
{
    return classes->count == 0 && !classes->holds_any;
}

/* The class that has a number, or NULL. */
static inline const struct smpzone_class *smpzone_owner_of(const struct smpzone_classes *classes,
                                                           unsigned number)
{
    return classes->owner[number] != 0 ? &classes->list[classes->owner[number] - 1] : NULL;
}

/* Groups 2 and 3 stand for rights, which are never held back, and so are no class's number. */
static inline bool smpzone_is_a_right(unsigned group)
{
    return group == SMPZONE_GROUP_MANAGEMENT || group == SMPZONE_GROUP_BROADCAST;
}

#endif

#include "manager/planner/classes.h"

#include <string.h>

/* When numbers run short, they go in this order. */
enum rank {
    RANK_BRIDGE,
    RANK_THIS_HOST,
    RANK_HOST,
    RANK_OTHER,
    RANKS
};

static bool is_direct(const struct smpzone_plan *plan, const struct smpzone_class *class_)
{
    return smpzone_position_of(plan, class_->member)->direct;
}

static bool holds_all(const struct smpzone_classes *classes)
{
    return classes->tables_differ[SMPZONE_MOMENT_BEFORE] &&
           classes->tables_differ[SMPZONE_MOMENT_AFTER];
}

/* Where zoning is disabled, every phy is as good as in group 1. */
static struct smpzone_class class_at(const struct smpzone_plan *plan, struct smpzone_place place)
{
    struct smpzone_class class_ = {.member = (uint16_t)place.member,
                                   .phy = place.phy,
                                   .old_group = smpzone_base_of(plan, place).zone_group,
                                   .is_bridge = smpzone_role_of(plan, place) == ROLE_JOINS};

    if (!class_.is_bridge) {
        class_.new_group = smpzone_goal_of(plan, place).zone_group;
    }
    if (!plan->members[place.member].before->current.enabled && is_direct(plan, &class_)) {
        class_.old_group = SMPZONE_GROUP_OPEN;
    }
    return class_;
}

static enum rank rank_of(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = smpzone_link_at(plan->members, place);

    if (smpzone_role_of(plan, place) == ROLE_JOINS) {
        return RANK_BRIDGE;
    }
    if (link->attached_initiator == 0) {
        return RANK_OTHER;
    }
    return link->attached_sas_address == plan->members[place.member].client->host_address
               ? RANK_THIS_HOST
               : RANK_HOST;
}

/* Group 1 crosses every bridge, and a disk in group 0 has only group 1 to be reached by. */
static bool needs_bridge_rights(const struct smpzone_plan *plan,
                                const struct smpzone_classes *classes, struct smpzone_place place,
                                unsigned new_group)
{
    return new_group != SMPZONE_GROUP_OPEN &&
           (new_group != SMPZONE_GROUP_ISOLATED || classes->has_open_phy ||
            rank_of(plan, place) != RANK_OTHER);
}

/* A class is listed if its phys cannot simply take their new group, with its new rights. */
static bool needs_listing(const struct smpzone_plan *plan, const struct smpzone_classes *classes,
                          struct smpzone_place place)
{
    const struct smpzone_class class_ = class_at(plan, place);

    if (smpzone_link_at(plan->members, place)->vacant ||
        smpzone_role_of(plan, place) == ROLE_INSIDE) {
        return false;
    }
    if (class_.is_bridge ||
        (!is_direct(plan, &class_) &&
         (class_.old_group != class_.new_group || ((classes->has_gateway || holds_all(classes)) &&
                                                   smpzone_is_a_right(class_.new_group))))) {
        return true;
    }
    return smpzone_position_of(plan, place.member)->bridged &&
           needs_bridge_rights(plan, classes, place, class_.new_group);
}

static bool is_initiator(const struct smpzone_plan *plan, const struct smpzone_class *class_)
{
    return plan->members[class_->member].before->links[class_->phy].attached_initiator != 0;
}

/* Where tables differ, a host and a disk of one group need not have reached the same. */
static const struct smpzone_class *find(const struct smpzone_plan *plan,
                                        const struct smpzone_classes *classes,
                                        struct smpzone_place place)
{
    const struct smpzone_class key = class_at(plan, place);
    unsigned region = smpzone_position_of(plan, place.member)->region;

    for (const struct smpzone_class *at = classes->list; at < classes->list + classes->count;
         at++) {
        if (at->old_group == key.old_group && at->new_group == key.new_group &&
            at->is_bridge == key.is_bridge &&
            (!classes->tables_differ[SMPZONE_MOMENT_BEFORE] ||
             is_initiator(plan, at) == is_initiator(plan, &key)) &&
            smpzone_position_of(plan, at->member)->region == region) {
            return at;
        }
    }
    return NULL;
}

static void list_rank(const struct smpzone_plan *plan, struct smpzone_classes *classes,
                      size_t member, enum rank rank)
{
    FOR_EACH_PHY (plan, member, place) {
        if (rank_of(plan, place) == rank && classes->count < UINT8_MAX &&
            needs_listing(plan, classes, place) && find(plan, classes, place) == NULL) {
            const struct smpzone_class class_ = class_at(plan, place);

            classes->list[classes->count++] = class_;
            classes->has_open_class |=
                class_.old_group == SMPZONE_GROUP_OPEN || class_.new_group == SMPZONE_GROUP_OPEN;
        }
    }
}

/* Group 0 reaches nothing but group 1, so one that comes from it or goes to it may wait there. */
static bool may_park(const struct smpzone_plan *plan, const struct smpzone_classes *classes,
                     const struct smpzone_class *class_)
{
    return !smpzone_position_of(plan, class_->member)->bridged && !classes->has_open_class &&
           (class_->old_group == SMPZONE_GROUP_ISOLATED ||
            class_->new_group == SMPZONE_GROUP_ISOLATED);
}

static void give(struct smpzone_classes *classes, struct smpzone_class *class_, uint8_t number)
{
    class_->number = number;
    if (smpzone_group_is_configurable(number)) {
        classes->owner[number] = (uint8_t)(class_ - classes->list + 1);
    }
}

/* A class can have its new group at once if no table still gives that its old meaning. */
static void give_own_numbers(const struct smpzone_plan *plan, struct smpzone_classes *classes,
                             bool to_unchanged)
{
    for (struct smpzone_class *at = classes->list; at < classes->list + classes->count; at++) {
        if (!at->is_bridge && at->number == 0 && at->new_group >= SMPZONE_GROUP_FIRST_USER &&
            classes->owner[at->new_group] == 0 &&
            (to_unchanged ? at->old_group == at->new_group : is_direct(plan, at))) {
            give(classes, at, at->new_group);
        }
    }
}

/* For want of a number, a bridge that is open already may stay so. */
static void lend_numbers(const struct smpzone_plan *plan, struct smpzone_classes *classes)
{
    struct smpzone_pool pool = smpzone_full_pool();

    for (size_t i = 0; classes->count != 0 && i < plan->count; i++) {
        if (smpzone_takes_part(plan, classes->root, i)) {
            smpzone_pool_exclude(&pool, &plan->members[i]);
        }
    }
    for (struct smpzone_class *at = classes->list; at < classes->list + classes->count; at++) {
        if (at->number != 0 || may_park(plan, classes, at)) {
            continue;
        }
        give(classes, at, smpzone_pool_take(&pool));
        if (at->number != 0) {
            smpzone_set_add(&classes->special, at->number);
        } else if (at->is_bridge && at->old_group == SMPZONE_GROUP_OPEN) {
            at->number = SMPZONE_GROUP_OPEN;
        }
    }
}

/*
 * A connection that two tables judge could pass one by its old rights and the other by its new.
 * That is so at a gateway, and in a ZPSDS whose tables differ both before and after.
 */
static void hold_back(const struct smpzone_plan *plan, struct smpzone_classes *classes,
                      size_t member)
{
    FOR_EACH_PHY (plan, member, place) {
        if (!smpzone_position_of(plan, member)->direct && smpzone_is_gateway(plan, place)) {
            smpzone_set_add(&classes->held, smpzone_number_of(plan, classes, place));
            classes->holds_any = true;
        }
    }
    if (holds_all(classes)) {
        memset(&classes->held, 0xFF, sizeof classes->held);
        classes->holds_any = true;
    }
}

static void look_at(const struct smpzone_plan *plan, struct smpzone_classes *classes, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];
    const struct smpzone_member *parent = &plan->members[smpzone_position_of(plan, index)->parent];

    classes->has_gateway |= smpzone_has_gateway(plan, index);
    if (smpzone_uplink_role(plan, index) == ROLE_INSIDE) {
        classes->tables_differ[SMPZONE_MOMENT_BEFORE] |=
            !smpzone_tables_agree(&member->before->current.table, &parent->before->current.table);
        classes->tables_differ[SMPZONE_MOMENT_AFTER] |=
            !smpzone_tables_agree(&member->wanted->table, &parent->wanted->table);
    }
}

void smpzone_load_classes(const struct smpzone_plan *plan, size_t member,
                          struct smpzone_classes *classes)
{
    size_t root = smpzone_position_of(plan, member)->root;

    if (classes->root == root) {
        return;
    }
    memset(classes, 0, sizeof *classes);
    classes->root = root;
    classes->has_open_phy = smpzone_has_open_phy(plan, root);
    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_takes_part(plan, root, i)) {
            look_at(plan, classes, i);
        }
    }
    for (unsigned rank = 0; rank < RANKS; rank++) {
        for (size_t i = 0; i < plan->count; i++) {
            if (smpzone_takes_part(plan, root, i)) {
                list_rank(plan, classes, i, (enum rank)rank);
            }
        }
    }
    give_own_numbers(plan, classes, true);
    give_own_numbers(plan, classes, false);
    lend_numbers(plan, classes);
    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_takes_part(plan, root, i)) {
            hold_back(plan, classes, i);
        }
    }
    for (size_t i = 0; i < sizeof classes->held.bits; i++) {
        classes->special.bits[i] |= classes->held.bits[i];
    }
}

uint8_t smpzone_number_of(const struct smpzone_plan *plan, const struct smpzone_classes *classes,
                          struct smpzone_place place)
{
    if (classes->count == 0 || !needs_listing(plan, classes, place)) {
        return smpzone_goal_of(plan, place).zone_group;
    }
    const struct smpzone_class *class_ = find(plan, classes, place);
    return class_ != NULL ? class_->number : SMPZONE_GROUP_ISOLATED;
}

bool smpzone_is_stranded(const struct smpzone_plan *plan, const struct smpzone_classes *classes,
                         struct smpzone_place place)
{
    const struct smpzone_class class_ = class_at(plan, place);

    return needs_listing(plan, classes, place) && !may_park(plan, classes, &class_) &&
           smpzone_number_of(plan, classes, place) == SMPZONE_GROUP_ISOLATED;
}

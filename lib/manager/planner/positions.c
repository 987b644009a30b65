/* Giving each member its part in the plan. */
#include "manager/planner/plan.h"

static bool has_work(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];
    bool awaits_save = smpzone_saved_goal(member) != NULL && member->before->general.saving;
    bool has_link_to_reset = plan->resets_links && (smpzone_has_role(plan, index, ROLE_JOINS) ||
                                                    smpzone_has_role(plan, index, ROLE_LEAVES));

    return smpzone_changes_current(plan, index) || smpzone_saved_changes(member) != 0 ||
           smpzone_rests_on_defaults(member) || awaits_save || has_link_to_reset;
}

/* Makes a member and its parent agree on what holds for a whole ZPSDS. False if they did. */
static bool share_with_parent(const struct smpzone_plan *plan, size_t member)
{
    size_t parent = smpzone_node_of(&plan->trees, member).parent;
    struct smpzone_position own = smpzone_position_of(plan, member);
    struct smpzone_position parents = smpzone_position_of(plan, parent);
    enum smpzone_role role = smpzone_uplink_role(plan, member);
    bool shares_touch = role != ROLE_BOUNDARY && own.is_touched != parents.is_touched;
    bool shares_link = role == ROLE_INSIDE && own.gains_link != parents.gains_link;

    if (shares_touch) {
        own.is_touched = parents.is_touched = true;
    }
    if (shares_link) {
        own.gains_link = parents.gains_link = true;
    }
    smpzone_set_position(plan, member, own);
    smpzone_set_position(plan, parent, parents);
    return shares_touch || shares_link;
}

static bool tree_has_stranger(const struct smpzone_plan *plan, size_t member)
{
    for (size_t i = 0; i < plan->count; i++) {
        FOR_EACH_PHY (plan, i, place) {
            if (smpzone_share_a_tree(&plan->trees, i, member) &&
                smpzone_leads_to_stranger(plan->members, plan->count, place)) {
                return true;
            }
        }
    }
    return false;
}

/* Whether connections through a link may get to the member. Strangers may join two trees. */
static bool may_lie_beyond(const struct smpzone_plan *plan, struct smpzone_place link,
                           size_t member)
{
    struct smpzone_place far;

    if (!smpzone_share_a_tree(&plan->trees, link.member, member)) {
        return tree_has_stranger(plan, member);
    }
    return member != link.member &&
           smpzone_manager_find_far_end(plan->members, plan->count, link, &far) &&
           smpzone_hop_towards(&plan->trees, link.member, member).in.member == far.member;
}

bool smpzone_leads_to_change(const struct smpzone_plan *plan, struct smpzone_place place)
{
    if (!smpzone_leads_to_expander(smpzone_link_at(plan->members, place)) ||
        smpzone_role_of(plan, place) != ROLE_BOUNDARY) {
        return false;
    }
    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_position_of(plan, i).is_touched && may_lie_beyond(plan, place, i)) {
            return true;
        }
    }
    return false;
}

bool smpzone_borders_on_change(const struct smpzone_plan *plan, size_t member)
{
    FOR_EACH_PHY (plan, member, place) {
        if (smpzone_leads_to_change(plan, place)) {
            return true;
        }
    }
    return false;
}

static bool is_open_at(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_member *member = &plan->members[place.member];
    const struct smpzone_phy_link *link = smpzone_link_at(plan->members, place);
    const struct smpzone_course course = smpzone_course_of(plan, place);

    if (link->attached_device_type == SMPZONE_DEVICE_NONE || link->virtual_phy ||
        course.role == ROLE_INSIDE || course.role == ROLE_JOINS) {
        return false;
    }
    return (member->before->current.enabled && course.prepared.zone_group == SMPZONE_GROUP_OPEN) ||
           (member->wanted->enabled && course.final.zone_group == SMPZONE_GROUP_OPEN);
}

bool smpzone_has_open_phy(const struct smpzone_plan *plan, size_t member)
{
    for (size_t i = 0; i < plan->count; i++) {
        FOR_EACH_PHY (plan, i, place) {
            if (smpzone_share_a_tree(&plan->trees, i, member) && is_open_at(plan, place)) {
                return true;
            }
        }
    }
    return false;
}

/* Whether nothing else in its tree changes, and nothing beyond. */
static bool changes_alone(const struct smpzone_plan *plan, size_t member)
{
    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_changes_with(plan, i, member) &&
            ((i != member && has_work(plan, i)) || smpzone_borders_on_change(plan, i))) {
            return false;
        }
    }
    return true;
}

/*
 * An activate that disables zoning only grants, and one that enables it at a boundary only takes
 * away. So neither can combine with another table's change into more than old or new values give.
 */
static bool changes_at_once(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];

    if (!member->wanted->enabled) {
        return true;
    }
    if (smpzone_has_role(plan, index, ROLE_INSIDE)) {
        return changes_alone(plan, index);
    }
    return !member->before->current.enabled || !smpzone_borders_on_change(plan, index);
}

static bool prepares(const struct smpzone_plan *plan, size_t member)
{
    FOR_EACH_PHY (plan, member, place) {
        const struct smpzone_phy_info prepared = smpzone_course_of(plan, place).prepared;

        if (!smpzone_phy_info_equal(&prepared,
                                    &plan->members[member].before->current.phys[place.phy])) {
            return true;
        }
    }
    return false;
}

/*
 * Some expanders save their shadow values, so a stage's saved values must be able to be its current
 * ones. Only a link that is inside can have another group for the time being.
 */
static bool saves_each_stage(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];
    const struct smpzone_zoning *saved = smpzone_saved_goal(member);

    if (saved == NULL ||
        (member->before->general.saving_supported & ZONING_SETTINGS) != ZONING_SETTINGS) {
        return false;
    }
    FOR_EACH_PHY (plan, index, place) {
        const struct smpzone_course course = smpzone_course_of(plan, place);

        if (course.role != ROLE_INSIDE && course.role != ROLE_JOINS &&
            saved->phys[place.phy].requested_inside_zpsds &&
            course.final.zone_group !=
                smpzone_saved_form(member, place.phy, saved->phys[place.phy]).zone_group) {
            return false;
        }
    }
    return smpzone_saves_what_is_wanted(member);
}

/* Whether the member's parent is to have its end of their link outside the ZPSDS, in group 0. */
static bool is_shut_out_by_parent(const struct smpzone_plan *plan, size_t member)
{
    const struct smpzone_place downlink = smpzone_hop_up(&plan->trees, member).in;
    const struct smpzone_course course = smpzone_course_of(plan, downlink);

    return (course.role == ROLE_BOUNDARY || course.role == ROLE_LEAVES) &&
           plan->members[downlink.member].wanted->enabled &&
           course.final.zone_group == SMPZONE_GROUP_ISOLATED;
}

/* Where this host's port is not known, only a boundary in group 0 is sure to shut it out. */
static bool is_hidden_after(const struct smpzone_plan *plan, size_t member)
{
    size_t root = smpzone_node_of(&plan->trees, member).root;
    struct smpzone_place host;

    if (smpzone_find_host(plan, root, &host)) {
        const struct smpzone_arrival arrival = smpzone_final_arrival(plan, host, member);

        return !smpzone_groups_have(&arrival.destinations.may, SMPZONE_GROUP_OPEN);
    }
    for (; member != root; member = smpzone_node_of(&plan->trees, member).parent) {
        if (is_shut_out_by_parent(plan, member)) {
            return true;
        }
    }
    return false;
}

/*
 * A link that leaves is closed until the member at its near end is rezoned. So what lies behind it
 * comes a turn later, or a turn earlier if this host will never get there again. So does what lies
 * behind a boundary that a hidden member is to close, or its steps could not be sent.
 */
static int8_t turn_of(const struct smpzone_plan *plan, size_t member)
{
    int links = 0;

    for (size_t at = member; at != smpzone_node_of(&plan->trees, at).root;
         at = smpzone_node_of(&plan->trees, at).parent) {
        bool is_closed_early = is_shut_out_by_parent(plan, at) &&
                               is_hidden_after(plan, smpzone_node_of(&plan->trees, at).parent);

        links +=
            (smpzone_uplink_role(plan, at) == ROLE_LEAVES || is_closed_early) && links < INT8_MAX;
    }
    return (int8_t)(is_hidden_after(plan, member) ? -1 - links : links);
}

static bool is_unzoned(const struct smpzone_plan *plan, size_t member)
{
    return !plan->members[member].before->current.enabled &&
           smpzone_position_of(plan, member).changes_at_once;
}

/* Unzoned members that are to join have no numbering yet, and so count as one ZPSDS. */
static uint16_t old_zpsds_of(const struct smpzone_plan *plan, size_t member)
{
    for (;;) {
        size_t parent = smpzone_node_of(&plan->trees, member).parent;
        enum smpzone_role role = smpzone_uplink_role(plan, member);
        bool join_unzoned =
            role == ROLE_JOINS && is_unzoned(plan, member) && is_unzoned(plan, parent);

        if (role != ROLE_INSIDE && !join_unzoned) {
            return (uint16_t)member;
        }
        member = parent;
    }
}

void smpzone_position_members(const struct smpzone_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        const struct smpzone_position position = {.turn = turn_of(plan, i),
                                                  .is_touched = has_work(plan, i),
                                                  .gains_link =
                                                      smpzone_has_role(plan, i, ROLE_JOINS),
                                                  .prepares = prepares(plan, i),
                                                  .saves_each_stage = saves_each_stage(plan, i)};

        smpzone_set_position(plan, i, position);
    }
    for (bool spreading = true; spreading;) {
        spreading = false;
        for (size_t i = 0; i < plan->count; i++) {
            spreading |= share_with_parent(plan, i);
        }
    }
    for (size_t i = 0; i < plan->count; i++) {
        struct smpzone_position position = smpzone_position_of(plan, i);

        position.changes_at_once = !position.is_touched || changes_at_once(plan, i);
        smpzone_set_position(plan, i, position);
    }
    for (size_t i = 0; i < plan->count; i++) {
        struct smpzone_position position = smpzone_position_of(plan, i);

        position.old_zpsds = old_zpsds_of(plan, i);
        smpzone_set_position(plan, i, position);
    }
}

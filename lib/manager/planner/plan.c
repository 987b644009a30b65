/* Giving each member its position. */
#include "manager/planner/plan.h"

#include "manager/frames/fetch.h"

static bool has_work(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];

    return smpzone_changes_current(plan, index) || smpzone_saved_changes(member) != 0 ||
           (smpzone_saved_goal(member) != NULL && member->before->general.saving) ||
           (plan->resets_links && (smpzone_has_role(plan, index, ROLE_JOINS) ||
                                   smpzone_has_role(plan, index, ROLE_LEAVES)));
}

enum smpzone_role smpzone_uplink_role(const struct smpzone_plan *plan, size_t member)
{
    const struct smpzone_position *position = smpzone_position_of(plan, member);

    return position->root == member ? ROLE_BOUNDARY
                                    : smpzone_role_of(plan, smpzone_downlink_to(plan, member));
}

/* Makes both ends of each link agree. False if they all did. */
static bool spread_marks(const struct smpzone_plan *plan)
{
    bool spread = false;

    for (size_t i = 0; i < plan->count; i++) {
        struct smpzone_position *child = smpzone_position_of(plan, i);
        struct smpzone_position *parent = smpzone_position_of(plan, child->parent);
        enum smpzone_role role = smpzone_uplink_role(plan, i);

        if (child->touched != parent->touched && role != ROLE_BOUNDARY) {
            child->touched = parent->touched = spread = true;
        }
        if (child->bridged != parent->bridged && role == ROLE_INSIDE) {
            child->bridged = parent->bridged = spread = true;
        }
    }
    return spread;
}

static void mark(const struct smpzone_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        smpzone_position_of(plan, i)->touched = has_work(plan, i);
        smpzone_position_of(plan, i)->bridged = smpzone_has_role(plan, i, ROLE_JOINS);
    }
    while (spread_marks(plan)) {
    }
}

static bool leads_to_stranger(const struct smpzone_plan *plan, struct smpzone_place place)
{
    struct smpzone_place far;

    return smpzone_leads_to_expander(smpzone_link_at(plan->members, place)) &&
           !smpzone_manager_find_far_end(plan->members, plan->count, place, &far);
}

static bool tree_meets_stranger(const struct smpzone_plan *plan, size_t root)
{
    for (size_t i = 0; i < plan->count; i++) {
        FOR_EACH_PHY (plan, i, place) {
            if (smpzone_position_of(plan, i)->root == root && leads_to_stranger(plan, place)) {
                return true;
            }
        }
    }
    return false;
}

/* An expander outside the plan may lie between two trees. */
bool smpzone_is_gateway(const struct smpzone_plan *plan, struct smpzone_place place)
{
    size_t root = smpzone_position_of(plan, place.member)->root;

    if (!smpzone_leads_to_expander(smpzone_link_at(plan->members, place)) ||
        smpzone_role_of(plan, place) != ROLE_BOUNDARY) {
        return false;
    }
    for (size_t i = 0; i < plan->count; i++) {
        const struct smpzone_position *other = smpzone_position_of(plan, i);

        if (other->touched && (other->root == root ? smpzone_lies_beyond(plan, place, i)
                                                   : tree_meets_stranger(plan, other->root))) {
            return true;
        }
    }
    return false;
}

bool smpzone_has_gateway(const struct smpzone_plan *plan, size_t member)
{
    FOR_EACH_PHY (plan, member, place) {
        if (smpzone_is_gateway(plan, place)) {
            return true;
        }
    }
    return false;
}

static bool is_open_at(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_member *member = &plan->members[place.member];
    const struct smpzone_phy_link *link = smpzone_link_at(plan->members, place);
    enum smpzone_role role = smpzone_role_of(plan, place);

    if (link->attached_device_type == SMPZONE_DEVICE_NONE || link->virtual_phy ||
        role == ROLE_INSIDE || role == ROLE_JOINS) {
        return false;
    }
    return (member->before->current.enabled &&
            smpzone_base_of(plan, place).zone_group == SMPZONE_GROUP_OPEN) ||
           (member->wanted->enabled &&
            smpzone_goal_of(plan, place).zone_group == SMPZONE_GROUP_OPEN);
}

bool smpzone_has_open_phy(const struct smpzone_plan *plan, size_t root)
{
    for (size_t i = 0; i < plan->count; i++) {
        FOR_EACH_PHY (plan, i, place) {
            if (smpzone_position_of(plan, i)->root == root && is_open_at(plan, place)) {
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
        if (smpzone_takes_part(plan, smpzone_position_of(plan, member)->root, i) &&
            ((i != member && has_work(plan, i)) || smpzone_has_gateway(plan, i))) {
            return false;
        }
    }
    return true;
}

/* With zoning disabled on one side of the activate, that side allows all that the other does. */
static bool is_direct(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];

    if (smpzone_has_role(plan, index, ROLE_INSIDE)) {
        return changes_alone(plan, index);
    }
    return !member->before->current.enabled || !member->wanted->enabled ||
           !smpzone_has_gateway(plan, index);
}

/* The group of a phy that will be inside has no effect, so there the two may differ. */
static bool mirrors(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];
    const struct smpzone_zoning *saved = smpzone_saved_goal(member);

    if (saved == NULL ||
        (member->before->general.saving_supported & ZONING_SETTINGS) != ZONING_SETTINGS) {
        return false;
    }
    FOR_EACH_PHY (plan, index, place) {
        struct smpzone_phy_info goal = smpzone_goal_of(plan, place);
        enum smpzone_role role = smpzone_role_of(plan, place);

        if (role == ROLE_INSIDE || role == ROLE_JOINS) {
            goal.zone_group = saved->phys[place.phy].zone_group;
        }
        if (!member->before->links[place.phy].vacant &&
            !smpzone_phy_info_equal(&goal, &saved->phys[place.phy])) {
            return false;
        }
    }
    return saved->enabled == member->wanted->enabled &&
           smpzone_table_equal(&saved->table, &member->wanted->table);
}

static bool is_unzoned(const struct smpzone_plan *plan, size_t member)
{
    return !plan->members[member].before->current.enabled &&
           smpzone_position_of(plan, member)->direct;
}

static uint16_t region_of(const struct smpzone_plan *plan, size_t member)
{
    for (;;) {
        size_t parent = smpzone_position_of(plan, member)->parent;
        enum smpzone_role role = smpzone_uplink_role(plan, member);

        if (role != ROLE_INSIDE &&
            !(role == ROLE_JOINS && is_unzoned(plan, member) && is_unzoned(plan, parent))) {
            return (uint16_t)member;
        }
        member = parent;
    }
}

/* Where this host's port is not known, only group 0 is sure to shut it out. */
static uint8_t wave_of(const struct smpzone_plan *plan, size_t member)
{
    size_t root = smpzone_position_of(plan, member)->root;
    struct smpzone_place host;
    unsigned wave = WAVE_FIRST;
    bool knows_host = smpzone_find_host(plan, root, &host);

    if (knows_host &&
        !smpzone_connects(plan, SMPZONE_MOMENT_AFTER, host, member, SMPZONE_GROUP_OPEN)) {
        return WAVE_CUT_OFF;
    }
    for (; member != root; member = smpzone_position_of(plan, member)->parent) {
        struct smpzone_place way = smpzone_downlink_to(plan, member);
        enum smpzone_role role = smpzone_role_of(plan, way);

        if (!knows_host && (role == ROLE_BOUNDARY || role == ROLE_LEAVES) &&
            plan->members[way.member].wanted->enabled &&
            smpzone_goal_of(plan, way).zone_group == SMPZONE_GROUP_ISOLATED) {
            return WAVE_CUT_OFF;
        }
        wave += role == ROLE_LEAVES && wave < UINT8_MAX;
    }
    return (uint8_t)wave;
}

void smpzone_plan_lay_out(const struct smpzone_plan *plan)
{
    smpzone_plant_trees(plan);
    mark(plan);
    for (size_t i = 0; i < plan->count; i++) {
        struct smpzone_position *position = smpzone_position_of(plan, i);

        position->direct = !position->touched || is_direct(plan, i);
        position->mirrors = mirrors(plan, i);
        position->wave = wave_of(plan, i);
    }
    for (size_t i = 0; i < plan->count; i++) {
        smpzone_position_of(plan, i)->region = region_of(plan, i);
    }
}

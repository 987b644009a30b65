/* What a plan makes of each phy. */
#include "manager/planner/plan.h"

enum smpzone_role smpzone_role_of(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = smpzone_link_at(plan->members, place);

    if (!link->inside_zpsds && !smpzone_leads_to_expander(link)) {
        return ROLE_BOUNDARY;
    }
    if (smpzone_manager_needs_link_reset(plan->members, plan->count, place)) {
        if (!smpzone_will_be_inside(plan->members, plan->count, place)) {
            return ROLE_LEAVES;
        }
        if (plan->resets_links) {
            return ROLE_JOINS;
        }
    }
    return link->inside_zpsds ? ROLE_INSIDE : ROLE_BOUNDARY;
}

bool smpzone_has_role(const struct smpzone_plan *plan, size_t member, enum smpzone_role role)
{
    FOR_EACH_PHY (plan, member, place) {
        if (smpzone_role_of(plan, place) == role) {
            return true;
        }
    }
    return false;
}

struct smpzone_phy_info smpzone_goal_of(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_member *member = &plan->members[place.member];
    struct smpzone_phy_info goal = member->wanted->phys[place.phy];
    enum smpzone_role role = smpzone_role_of(plan, place);

    if (role == ROLE_BOUNDARY || role == ROLE_LEAVES) {
        goal.zone_group = smpzone_outside_group(member, place.phy);
    }
    return goal;
}

struct smpzone_phy_info smpzone_base_of(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_member *member = &plan->members[place.member];
    struct smpzone_phy_info base = member->before->current.phys[place.phy];
    enum smpzone_role role = smpzone_role_of(plan, place);

    if (role == ROLE_LEAVES) {
        base = member->wanted->phys[place.phy];
        base.zone_group = SMPZONE_GROUP_ISOLATED;
        base.requested_inside_zpsds &= member->wanted->enabled;
    } else if (role == ROLE_JOINS && member->before->current.enabled) {
        base.requested_inside_zpsds = false;
        if (member->before->links[place.phy].inside_zpsds) { /* at this end only */
            base.zone_group = SMPZONE_GROUP_ISOLATED;
        }
    }
    return base;
}

bool smpzone_changes_current(const struct smpzone_plan *plan, size_t member)
{
    const struct smpzone_snapshot *before = plan->members[member].before;
    const struct smpzone_zoning *wanted = plan->members[member].wanted;

    FOR_EACH_PHY (plan, member, place) {
        struct smpzone_phy_info goal = smpzone_goal_of(plan, place);

        if (!before->links[place.phy].vacant &&
            !smpzone_phy_info_equal(&goal, &before->current.phys[place.phy])) {
            return true;
        }
    }
    return before->current.enabled != wanted->enabled ||
           !smpzone_table_equal(&before->current.table, &wanted->table);
}

unsigned smpzone_saved_changes(const struct smpzone_member *member)
{
    return smpzone_saved_goal(member) != NULL
               ? smpzone_manager_compare(member->before, &member->before->saved,
                                         smpzone_saved_goal(member))
               : 0;
}

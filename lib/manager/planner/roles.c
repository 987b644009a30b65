/* What a plan makes of each phy. */
#include "manager/planner/plan.h"

static bool changes_end(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_member *member = &plan->members[place.member];

    return member->before->current.enabled != member->wanted->enabled ||
           !smpzone_phy_info_equal(&member->before->current.phys[place.phy],
                                   &member->wanted->phys[place.phy]);
}

static bool changes_link(const struct smpzone_plan *plan, struct smpzone_place place)
{
    struct smpzone_place far;

    return changes_end(plan, place) ||
           (smpzone_manager_find_far_end(plan->members, plan->count, place, &far) &&
            changes_end(plan, far));
}

/* Without resets, a link that an earlier run has left waiting for one goes on as it is. */
enum smpzone_role smpzone_role_of(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = smpzone_link_at(plan->members, place);

    if (!link->inside_zpsds && !smpzone_leads_to_expander(link)) {
        return ROLE_BOUNDARY;
    }
    if (smpzone_manager_needs_link_reset(plan->members, plan->count, place)) {
        bool joins = smpzone_manager_will_be_inside(plan->members, plan->count, place);

        if (plan->resets_links || (!joins && changes_link(plan, place))) {
            return joins ? ROLE_JOINS : ROLE_LEAVES;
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

enum smpzone_role smpzone_uplink_role(const struct smpzone_plan *plan, size_t member)
{
    return smpzone_node_of(&plan->trees, member).root == member
               ? ROLE_BOUNDARY
               : smpzone_role_of(plan, smpzone_hop_up(&plan->trees, member).in);
}

/* The persistent bit alone has no effect. It tells a later run that the request is to come back. */
static struct smpzone_phy_info withhold_request(struct smpzone_phy_info info)
{
    info.inside_zpsds_persistent |= info.requested_inside_zpsds;
    info.requested_inside_zpsds = false;
    return info;
}

static struct smpzone_phy_info prepared_phy(const struct smpzone_member *member, uint8_t phy,
                                            enum smpzone_role role)
{
    struct smpzone_phy_info info = member->before->current.phys[phy];

    if (role == ROLE_LEAVES) {
        info = member->wanted->phys[phy];
        info.zone_group = SMPZONE_GROUP_ISOLATED;
        /* A link that leaves because zoning ends here must be able to do so before that. */
        return member->wanted->enabled ? info : withhold_request(info);
    }
    if (role == ROLE_JOINS && member->before->current.enabled) {
        if (member->before->links[phy].inside_zpsds) { /* at this end only */
            info.zone_group = SMPZONE_GROUP_ISOLATED;
        }
        return withhold_request(info);
    }
    return info;
}

static struct smpzone_phy_info final_phy(const struct smpzone_member *member, uint8_t phy,
                                         enum smpzone_role role)
{
    struct smpzone_phy_info info = member->wanted->phys[phy];

    if (role == ROLE_BOUNDARY || role == ROLE_LEAVES) {
        info.zone_group = smpzone_outside_group(member, phy);
    }
    return info;
}

struct smpzone_course smpzone_course_of(const struct smpzone_plan *plan, struct smpzone_place place)
{
    const struct smpzone_member *member = &plan->members[place.member];
    enum smpzone_role role = smpzone_role_of(plan, place);

    return (struct smpzone_course){place, role, prepared_phy(member, place.phy, role),
                                   final_phy(member, place.phy, role)};
}

static bool phy_differs(const struct smpzone_snapshot *before, size_t phy,
                        struct smpzone_phy_info a, struct smpzone_phy_info b)
{
    return !before->links[phy].vacant && !smpzone_phy_info_equal(&a, &b);
}

/* The same as smpzone_manager_compare(), but for the phys. */
static unsigned compare_but_for_phys(const struct smpzone_zoning *a, const struct smpzone_zoning *b)
{
    return (a->enabled != b->enabled ? SMPZONE_SETTING_ENABLED : 0U) |
           (smpzone_table_equal(&a->table, &b->table) ? 0U : SMPZONE_SETTING_TABLE);
}

bool smpzone_changes_current(const struct smpzone_plan *plan, size_t member)
{
    const struct smpzone_snapshot *before = plan->members[member].before;

    FOR_EACH_PHY (plan, member, place) {
        if (phy_differs(before, place.phy, before->current.phys[place.phy],
                        smpzone_course_of(plan, place).final)) {
            return true;
        }
    }
    return compare_but_for_phys(&before->current, plan->members[member].wanted) != 0;
}

unsigned smpzone_saved_changes(const struct smpzone_member *member)
{
    const struct smpzone_snapshot *before = member->before;
    const struct smpzone_zoning *saved = smpzone_saved_goal(member);

    if (saved == NULL) {
        return 0;
    }
    unsigned settings = compare_but_for_phys(&before->saved, saved);
    for (size_t phy = 0; phy < before->general.number_of_phys; phy++) {
        if (phy_differs(before, phy, before->saved.phys[phy],
                        smpzone_saved_form(member, (uint8_t)phy, saved->phys[phy]))) {
            settings |= SMPZONE_SETTING_PHYS;
        }
    }
    return settings;
}

bool smpzone_saves_what_is_wanted(const struct smpzone_member *member)
{
    const struct smpzone_zoning *saved = member->wanted_saved;

    for (size_t phy = 0; phy < member->before->general.number_of_phys; phy++) {
        struct smpzone_phy_info info = member->wanted->phys[phy];

        if (info.requested_inside_zpsds) {
            info.zone_group = saved->phys[phy].zone_group;
        }
        if (phy_differs(member->before, phy, info, saved->phys[phy])) {
            return false;
        }
    }
    return compare_but_for_phys(saved, member->wanted) == 0;
}

#include "manager/assess.h"

#include "manager/frames/fetch.h"

#include <string.h>

static bool fits(const struct smpzone_snapshot *before, const struct smpzone_zoning *old,
                 const struct smpzone_zoning *wanted)
{
    unsigned groups = before->current.table.groups;

    for (size_t phy = 0; phy < before->general.number_of_phys; phy++) {
        const struct smpzone_phy_info *info = &wanted->phys[phy];

        if (!before->links[phy].vacant && !smpzone_phy_info_equal(info, &old->phys[phy]) &&
            (info->zone_group >= groups ||
             (info->zone_address_resolved && !smpzone_has_phy_zone(before->revision)))) {
            return false;
        }
    }
    return groups != 0 && wanted->table.groups == groups && old->table.groups == groups;
}

/* A link's group is the manager's to choose. */
static bool is_saved_with_current(const struct smpzone_member *member)
{
    const struct smpzone_zoning *saved = member->wanted_saved;

    for (size_t phy = 0; phy < member->before->general.number_of_phys; phy++) {
        struct smpzone_phy_info info = member->wanted->phys[phy];

        info.zone_group =
            info.requested_inside_zpsds ? saved->phys[phy].zone_group : info.zone_group;
        if (!member->before->links[phy].vacant &&
            !smpzone_phy_info_equal(&info, &saved->phys[phy])) {
            return false;
        }
    }
    return saved->enabled == member->wanted->enabled &&
           smpzone_table_equal(&saved->table, &member->wanted->table);
}

static enum smpzone_status check_member(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];
    const struct smpzone_snapshot *before = member->before;

    for (size_t i = 0; i < index; i++) {
        if (plan->members[i].before->sas_address == before->sas_address) {
            return SMPZONE_E_ARGUMENT;
        }
    }
    if (index >= MEMBERS_MAX || member->wanted == NULL || member->client == NULL ||
        before->sas_address != member->client->expander_address ||
        !fits(before, &before->current, member->wanted) ||
        before->revision != member->client->revision ||
        (smpzone_saved_goal(member) != NULL &&
         (before->saved_read != ZONING_SETTINGS ||
          !fits(before, &before->saved, member->wanted_saved)))) {
        return SMPZONE_E_ARGUMENT;
    }
    if (before->saves_at_activate && member->wanted_saved != NULL &&
        !is_saved_with_current(member)) {
        return SMPZONE_E_NOT_CARRIED;
    }
    return (smpzone_saved_changes(member) & ~(unsigned)before->general.saving_supported) != 0
               ? SMPZONE_E_CANNOT_SAVE
               : SMPZONE_OK;
}

enum smpzone_status smpzone_check_members(const struct smpzone_plan *plan)
{
    enum smpzone_status first = SMPZONE_OK;

    for (size_t i = 0; i < plan->count; i++) {
        struct smpzone_member *member = &plan->members[i];
        enum smpzone_status status = check_member(plan, i);

        memset(member->internal, 0, sizeof member->internal);
        member->report = (struct smpzone_report){.status = (int16_t)status};
        first = first == SMPZONE_OK ? status : first;
    }
    return first;
}

/* Whether any rights change, or any group that a connection is judged by. */
static bool is_rezoned(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];

    FOR_EACH_PHY (plan, index, place) {
        enum smpzone_role role = smpzone_role_of(plan, place);

        if (role != ROLE_INSIDE && (role != ROLE_LEAVES || member->wanted->enabled) &&
            smpzone_base_of(plan, place).zone_group != smpzone_goal_of(plan, place).zone_group) {
            return true;
        }
    }
    return member->wanted->enabled &&
           !smpzone_tables_agree(&member->before->current.table, &member->wanted->table);
}

static bool ends_closed(const struct smpzone_plan *plan, struct smpzone_place place)
{
    return plan->members[place.member].wanted->enabled &&
           smpzone_goal_of(plan, place).zone_group == SMPZONE_GROUP_ISOLATED;
}

static unsigned risks_of_link(const struct smpzone_plan *plan,
                              const struct smpzone_classes *classes, struct smpzone_place place,
                              bool rezoned)
{
    const struct smpzone_member *member = &plan->members[place.member];
    enum smpzone_role role = smpzone_role_of(plan, place);
    struct smpzone_place far;
    bool is_shared = smpzone_manager_find_far_end(plan->members, plan->count, place, &far);
    unsigned risks = 0;

    if (role == ROLE_LEAVES && !ends_closed(plan, place) &&
        !(is_shared && ends_closed(plan, far))) {
        risks |= SMPZONE_RISK_LINK_CLOSED;
    }
    bool waits_unzoned = !member->before->current.enabled && member->wanted->enabled &&
                         smpzone_position_of(plan, place.member)->wave > WAVE_FIRST;
    if (role == ROLE_LEAVES ? classes->has_open_phy || waits_unzoned
                            : classes->has_open_phy && smpzone_is_gateway(plan, place)) {
        risks |= SMPZONE_RISK_OPEN_GROUP;
    }
    if (role == ROLE_INSIDE && member->before->current.enabled != member->wanted->enabled) {
        risks |= SMPZONE_RISK_HALF_ENABLED;
    }
    if (role == ROLE_INSIDE && !is_shared && rezoned) {
        risks |= SMPZONE_RISK_STRANGER_INSIDE;
    }
    if (!plan->resets_links && rezoned &&
        smpzone_manager_needs_link_reset(plan->members, plan->count, place)) {
        risks |= SMPZONE_RISK_LINK_NOT_RESET;
    }
    return risks;
}

/* A closed link lets this host as far as the next expander, but through none of its boundaries. */
static bool is_out_of_reach(const struct smpzone_plan *plan, size_t member)
{
    enum smpzone_role role = smpzone_uplink_role(plan, member);

    return smpzone_position_of(plan, member)->wave > WAVE_FIRST &&
           (role == ROLE_BOUNDARY || role == ROLE_JOINS);
}

/* This host must cross each bridge to reset the next. */
static bool blocks_a_bridge(const struct smpzone_plan *plan, struct smpzone_place place)
{
    uint64_t host = plan->members[place.member].client->host_address;

    return smpzone_position_of(plan, place.member)->bridged &&
           (smpzone_role_of(plan, place) == ROLE_JOINS ||
            (host != 0 && smpzone_link_at(plan->members, place)->attached_sas_address == host));
}

/* Where zoning ends, only a route table can keep the nearer hosts out until the link is reset. */
static bool opens_early(const struct smpzone_plan *plan, size_t index)
{
    const struct smpzone_member *member = &plan->members[index];
    size_t parent = smpzone_position_of(plan, index)->parent;

    return member->before->current.enabled && !member->wanted->enabled &&
           (smpzone_uplink_role(plan, index) != ROLE_LEAVES ||
            !plan->members[parent].wanted->enabled ||
            smpzone_link_at(plan->members, smpzone_downlink_to(plan, index))->routing_attribute !=
                SMPZONE_ROUTING_TABLE);
}

/* The stages of a member that is not direct may be saved in any pieces, but not out of turn. */
static bool saves_unsafely(const struct smpzone_plan *plan, const struct smpzone_classes *classes,
                           size_t index)
{
    const unsigned both = SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS;
    const struct smpzone_member *member = &plan->members[index];

    if (smpzone_saves_at_request(member->before->revision)) {
        return smpzone_position_of(plan, index)->direct && member->before->saved.enabled &&
               (smpzone_saved_changes(member) & both) == both;
    }
    return member->before->saves_at_activate && !smpzone_is_plain(classes);
}

static enum smpzone_status assess_member(const struct smpzone_plan *plan,
                                         const struct smpzone_classes *classes, size_t index)
{
    bool rezoned = is_rezoned(plan, index);
    bool is_unsafe = is_out_of_reach(plan, index);
    bool is_cut_off = smpzone_position_of(plan, index)->wave == WAVE_CUT_OFF;
    unsigned risks =
        is_cut_off && (rezoned || opens_early(plan, index)) ? SMPZONE_RISK_CUT_OFF : 0U;

    FOR_EACH_PHY (plan, index, place) {
        if (smpzone_is_stranded(plan, classes, place)) {
            risks |= SMPZONE_RISK_NO_FREE_GROUP;
            is_unsafe = is_unsafe || blocks_a_bridge(plan, place);
        }
        risks |= risks_of_link(plan, classes, place, rezoned);
    }
    risks |= saves_unsafely(plan, classes, index) ? SMPZONE_RISK_SAVE_RULE : 0U;
    plan->members[index].report.risks = (uint8_t)risks;
    plan->members[index].report.status = is_unsafe ? SMPZONE_E_UNSAFE : SMPZONE_OK;
    return is_unsafe ? SMPZONE_E_UNSAFE : SMPZONE_OK;
}

enum smpzone_status smpzone_assess(const struct smpzone_plan *plan, struct smpzone_classes *scratch)
{
    enum smpzone_status first = SMPZONE_OK;

    smpzone_plan_lay_out(plan);
    scratch->root = MEMBERS_MAX;
    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_position_of(plan, i)->touched) {
            smpzone_load_classes(plan, i, scratch);
            enum smpzone_status status = assess_member(plan, scratch, i);
            first = first == SMPZONE_OK ? status : first;
        }
    }
    return first;
}

enum smpzone_status smpzone_manager_assess(struct smpzone_member *members, size_t count,
                                           const struct smpzone_apply_options *options)
{
    const struct smpzone_plan plan = {members, count, options != NULL && options->reset_links};
    struct smpzone_classes scratch;
    enum smpzone_status status = smpzone_check_members(&plan);

    return status == SMPZONE_OK ? smpzone_assess(&plan, &scratch) : status;
}

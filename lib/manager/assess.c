#include "manager/assess.h"

#include "manager/checker/checker.h"
#include "manager/risks.h"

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
    return smpzone_is_table_size(groups) && wanted->table.groups == groups &&
           old->table.groups == groups;
}

static enum smpzone_status validate(const struct smpzone_member *members, size_t index)
{
    const struct smpzone_member *member = &members[index];
    const struct smpzone_snapshot *before = member->before;

    for (size_t i = 0; i < index; i++) {
        if (members[i].before->sas_address == before->sas_address) {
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
        !smpzone_saves_what_is_wanted(member)) {
        return SMPZONE_E_NOT_CARRIED;
    }
    return (smpzone_saved_changes(member) & ~(unsigned)before->general.saving_supported) != 0
               ? SMPZONE_E_CANNOT_SAVE
               : SMPZONE_OK;
}

enum smpzone_status smpzone_admit_members(struct smpzone_member *members, size_t count)
{
    enum smpzone_status first = SMPZONE_OK;

    for (size_t i = 0; i < count; i++) {
        enum smpzone_status status = validate(members, i);

        memset(members[i].internal, 0, sizeof members[i].internal);
        members[i].report = (struct smpzone_report){.status = (int16_t)status};
        first = first == SMPZONE_OK ? status : first;
    }
    return first;
}

/* A leak with no known cause is the planner's own mistake, and no caller can have meant it. */
static enum smpzone_status refuse_findings(const struct smpzone_plan *plan, bool refuses_all)
{
    enum smpzone_status status = SMPZONE_OK;

    for (size_t i = 0; i < plan->count; i++) {
        struct smpzone_report *report = &plan->members[i].report;
        bool has_findings = smpzone_findings_up_to(report, SMPZONE_TRIGGER_RESTART) != 0;

        if ((refuses_all && has_findings) || smpzone_leaks_without_cause(plan, i)) {
            status = SMPZONE_E_UNSAFE;
            report->status = SMPZONE_E_UNSAFE;
        }
    }
    return status;
}

enum smpzone_status smpzone_assess(struct smpzone_planner *planner, struct smpzone_member *members,
                                   size_t count, const struct smpzone_apply_options *options)
{
    enum smpzone_status status = smpzone_make_plan(planner, members, count, options->reset_links);
    const struct smpzone_script script = smpzone_script_of(planner);
    struct smpzone_plan_step step = {0};

    for (size_t i = 0; i < count; i++) {
        memset(members[i].report.findings, 0, sizeof members[i].report.findings);
    }
    if (status != SMPZONE_OK) {
        return status;
    }
    while (options->step != NULL && smpzone_next_step(planner, &step)) {
        options->step(options->context, &step);
    }
    smpzone_check_script(members, &planner->plan.trees, &script, options);
    smpzone_set_risks(planner, options);
    return refuse_findings(&planner->plan, options->refuse_findings);
}

enum smpzone_status smpzone_manager_assess(struct smpzone_member *members, size_t count,
                                           const struct smpzone_apply_options *options)
{
    const struct smpzone_apply_options usual = {0};
    struct smpzone_planner planner;
    enum smpzone_status status = smpzone_admit_members(members, count);

    return status == SMPZONE_OK && count != 0
               ? smpzone_assess(&planner, members, count, options != NULL ? options : &usual)
               : status;
}

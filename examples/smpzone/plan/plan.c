#include "plan/plan.h"

void plan_resets(const struct survey *survey, size_t member, struct phy_list *phys)
{
    phys->count = 0;
    for (uint8_t phy = 0; phy < survey->members[member].before->general.number_of_phys; phy++) {
        if (smpzone_manager_needs_link_reset(
                survey->members, survey->chosen,
                (struct smpzone_place){.member = member, .phy = phy})) {
            phys->phys[phys->count++] = phy;
        }
    }
}

/* If sysfs and the expanders disagree on this host's address, it may be any of the hosts. */
static void assess_rights(const struct survey *survey, struct plan *plan, size_t member)
{
    const struct expander_info *expander = survey->expanders[member];
    const struct host_access *first = plan->access.hosts;
    size_t count = plan->access.count;
    bool loses = count == 0 && survey->wanted[member].enabled;

    for (size_t i = 0; i < plan->access.count; i++) {
        if (plan->access.hosts[i].address == expander->node.host_address) {
            first = &plan->access.hosts[i];
            count = 1;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const struct smpzone_reach *before = &first[i].reach[SMPZONE_MOMENT_BEFORE][member];
        const struct smpzone_reach *after = &first[i].reach[SMPZONE_MOMENT_AFTER][member];

        loses = loses || (before->manages && !after->manages);
        if (count == 1 && plan->cut_off == NULL && before->smp_port && !after->smp_port) {
            plan->cut_off = expander;
        }
    }
    if (loses && plan->loses_rights == NULL) {
        plan->loses_rights = expander;
    }
}

void plan_make(struct plan *plan, const struct survey *survey)
{
    struct phy_list resets;

    *plan = (struct plan){.survey = survey};
    name_groups(survey, SMPZONE_MOMENT_BEFORE, &plan->names[SMPZONE_MOMENT_BEFORE]);
    name_groups(survey, SMPZONE_MOMENT_AFTER, &plan->names[SMPZONE_MOMENT_AFTER]);
    access_compute(survey, SMPZONE_MOMENT_AFTER, &plan->access);
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_member *member = &survey->members[i];
        const struct smpzone_snapshot *before = member->before;

        plan_resets(survey, i, &resets);
        plan->needs_resets |= resets.count != 0;
        plan->changes |=
            resets.count != 0 ||
            smpzone_manager_compare(before, &before->current, member->wanted) != 0 ||
            (member->wanted_saved != NULL &&
             smpzone_manager_compare(before, &before->saved, member->wanted_saved) != 0);
        assess_rights(survey, plan, i);
    }
}

void plan_free(struct plan *plan)
{
    access_free(&plan->access);
}

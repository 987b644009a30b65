/* The way to a hidden expander: the planner gives its values, and the checker judges them. */
#include "manager/checker/checker.h"
#include "manager/planner/planner.h"

enum smpzone_status smpzone_manager_open_way(struct smpzone_member *members, size_t count,
                                             struct smpzone_place link,
                                             struct smpzone_zoning *wanted)
{
    struct smpzone_pool pool = smpzone_full_pool();
    struct smpzone_plan plan;

    if (count > MEMBERS_MAX || !smpzone_place_exists(members, count, link) ||
        !smpzone_leads_to_expander(smpzone_link_at(members, link)) ||
        smpzone_link_at(members, link)->inside_zpsds) {
        return SMPZONE_E_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        if (members[i].client == NULL ||
            !smpzone_is_table_size(members[i].before->current.table.groups)) {
            return SMPZONE_E_ARGUMENT;
        }
        smpzone_pool_exclude(&pool, &members[i]); /* while it has the caller's wanted values */
    }
    for (size_t i = 0; i < count; i++) {
        wanted[i] = members[i].before->current;
        members[i].wanted = &wanted[i];
        members[i].report = (struct smpzone_report){0};
    }
    smpzone_plan_init(&plan, members, count, false);
    enum smpzone_status status = smpzone_plan_way(&plan, link, &pool, wanted);
    if (status == SMPZONE_OK && smpzone_way_is_shared(&plan.trees, link)) {
        members[link.member].report.findings[SMPZONE_TRIGGER_NONE] = SMPZONE_FINDING_LEAK;
        return SMPZONE_E_UNSAFE;
    }
    return status;
}

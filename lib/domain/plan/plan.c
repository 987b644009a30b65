#include "domain/plan/plan.h"

#include "common/phys.h"
#include "domain/plan/team.h"
#include "domain/survey/this_host.h"

void plan_resets(const struct survey *survey, size_t member, struct phy_list *phys)
{
    phys->count = 0;
    for (uint8_t phy = 0; phy < survey->members[member].before->general.number_of_phys; phy++) {
        if (smpzone_manager_needs_link_reset(
                survey->members, survey->count,
                (struct smpzone_place){.member = member, .phy = phy})) {
            phys->phys[phys->count++] = phy;
        }
    }
}

bool plan_changes_member(const struct survey *survey, size_t index)
{
    const struct smpzone_member *member = &survey->members[index];
    const struct smpzone_snapshot *before = member->before;
    struct phy_list resets;

    plan_resets(survey, index, &resets);
    return member->wanted != NULL &&
           (resets.count != 0 ||
            smpzone_manager_compare(before, &before->current, member->wanted) != 0 ||
            (member->wanted_saved != NULL &&
             smpzone_manager_compare(before, &before->saved, member->wanted_saved) != 0));
}

bool plan_changes_any(const struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        if (plan_changes_member(survey, i)) {
            return true;
        }
    }
    return false;
}

static void set_groups(struct survey *survey, const struct places *places, uint8_t group)
{
    for (size_t i = 0; i < places->count; i++) {
        survey->wanted[places->all[i].member].phys[places->all[i].phy].zone_group = group;
    }
}

void plan_spare_empty_links(struct survey *survey)
{
    struct places closing = {.heap = survey->heap};

    FOR_EACH_PLACE (survey, survey->chosen, at) {
        const struct smpzone_phy_info *wanted = &survey->wanted[at.member].phys[at.phy];
        const struct smpzone_phy_info *now =
            &survey->members[at.member].before->current.phys[at.phy];

        if (is_empty(survey_link(survey, at)) && now->zone_group == SMPZONE_GROUP_OPEN &&
            wanted->zone_group == SMPZONE_GROUP_ISOLATED && wanted->requested_inside_zpsds) {
            places_add(&closing, at.member, at.phy);
        }
    }
    set_groups(survey, &closing, SMPZONE_GROUP_OPEN);
    if (closing.count != 0 && plan_changes_any(survey)) {
        set_groups(survey, &closing, SMPZONE_GROUP_ISOLATED);
    }
    heap_release(closing.all);
}

static bool same_way(const struct expander_info *a, const struct expander_info *b)
{
    return a->domain == b->domain && a->host_address == b->host_address &&
           a->host_knowledge == b->host_knowledge;
}

/*
 * An expander that is zoned ahead of its neighbour keeps their link closed until both ask to be
 * inside. If it takes the password to lock it now, it will then too.
 */
static bool awaits_neighbour(const struct survey *survey, size_t member)
{
    const struct smpzone_snapshot *before = survey->members[member].before;
    bool awaits = false;

    for (struct smpzone_place at = {.member = member}; at.phy < before->general.number_of_phys;
         at.phy++) {
        awaits |= before->links[at.phy].routing_attribute == SMPZONE_ROUTING_SUBTRACTIVE &&
                  is_expander(&before->links[at.phy]) && !will_be_inside(survey, at) &&
                  survey->wanted[member].phys[at.phy].requested_inside_zpsds;
    }
    return awaits && !before->current.enabled && !before->general.physical_presence_asserted;
}

/* Of every chosen expander that this host reaches as it does `member`, if it is at `source`. */
static void assess_rights_from(struct plan *plan, size_t member, struct smpzone_place source)
{
    const struct survey *survey = plan->survey;
    struct smpzone_reach *before = heap_allocate(survey->heap, 2 * survey->count, sizeof *before);
    struct smpzone_reach *after = &before[survey->count];

    (void)smpzone_manager_predict(survey->members, survey->count, SMPZONE_MOMENT_BEFORE, source,
                                  before);
    (void)smpzone_manager_predict(survey->members, survey->count, SMPZONE_MOMENT_AFTER, source,
                                  after);
    for (size_t i = member; i < survey->chosen; i++) {
        /* One that is to be unzoned, and so must be shut out, is finished and unlocked first. */
        if (!same_way(survey->expanders[i], survey->expanders[member]) ||
            !survey->wanted[i].enabled) {
            continue;
        }
        if (plan->loses_rights == NULL && before[i].manages && !after[i].manages &&
            !awaits_neighbour(survey, i)) {
            plan->loses_rights = survey->expanders[i];
        }
        if (plan->cut_off == NULL && before[i].smp_port && !after[i].smp_port) {
            plan->cut_off = survey->expanders[i];
        }
    }
    heap_release(before);
}

/* Where this host may be at several places, the worst counts. Where at none, it loses its rights.
 */
static void assess_rights(struct plan *plan, size_t member)
{
    const struct survey *survey = plan->survey;
    struct places sources = {.heap = survey->heap};

    for (size_t i = 0; i < member; i++) {
        if (same_way(survey->expanders[i], survey->expanders[member])) {
            return;
        }
    }
    find_this_host(survey, member, &sources);
    for (size_t i = 0; i < sources.count; i++) {
        assess_rights_from(plan, member, sources.all[i]);
    }
    if (sources.count == 0 && survey->wanted[member].enabled && plan->loses_rights == NULL) {
        plan->loses_rights = survey->expanders[member];
    }
    heap_release(sources.all);
}

void plan_make(struct plan *plan, const struct survey *survey)
{
    struct phy_list resets;

    *plan = (struct plan){.survey = survey};
    name_groups(survey, SMPZONE_MOMENT_BEFORE, &plan->names[SMPZONE_MOMENT_BEFORE]);
    name_groups(survey, SMPZONE_MOMENT_AFTER, &plan->names[SMPZONE_MOMENT_AFTER]);
    access_compute(survey, SMPZONE_MOMENT_AFTER, &plan->access);
    team_assess(survey, true, &plan->assessment);
    for (size_t i = 0; i < survey->count; i++) {
        plan_resets(survey, i, &resets);
        plan->needs_resets |= resets.count != 0;
    }
    plan->changes = plan_changes_any(survey);
    for (size_t i = 0; i < survey->chosen; i++) {
        assess_rights(plan, i);
    }
}

void plan_nothing(struct plan *plan, const struct survey *survey)
{
    *plan = (struct plan){.survey = survey};
    name_groups(survey, SMPZONE_MOMENT_BEFORE, &plan->names[SMPZONE_MOMENT_BEFORE]);
    access_compute(survey, SMPZONE_MOMENT_BEFORE, &plan->access);
}

void plan_free(struct plan *plan)
{
    access_free(&plan->access);
    assessment_free(&plan->assessment);
    *plan = (struct plan){0};
}

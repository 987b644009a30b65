#include "domain/plan/ways.h"

#include "common/phys.h"
#include "domain/plan/team.h"
#include "domain/survey/access.h"
#include "domain/survey/this_host.h"

bool way_is_open(const struct survey *survey, struct smpzone_place link)
{
    struct smpzone_reach *reach = heap_allocate(survey->heap, survey->count, sizeof *reach);
    struct places sources = {.heap = survey->heap};

    find_this_host(survey, link.member, &sources);
    bool is_open = sources.count != 0;
    for (size_t i = 0; is_open && i < sources.count; i++) {
        (void)smpzone_manager_predict(survey->members, survey->count, SMPZONE_MOMENT_BEFORE,
                                      sources.all[i], reach);
        is_open = reach[link.member].phys[link.phy];
    }
    heap_release(sources.all);
    heap_release(reach);
    return is_open;
}

bool way_is_shut(const struct survey *survey, struct smpzone_place link)
{
    const struct smpzone_zoning *current = &survey->members[link.member].before->current;

    return survey_is_blind(survey, link) && current->enabled &&
           !survey_link(survey, link)->inside_zpsds &&
           current->phys[link.phy].zone_group == SMPZONE_GROUP_ISOLATED;
}

void warn_of_loans(const struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *before = survey->members[i].before;
        struct phy_list borrowers = {0};
        uint64_t behind = 0;

        for (uint8_t phy = 0; before->current.enabled && phy < before->general.number_of_phys;
             phy++) {
            const struct smpzone_phy_link *link = &before->links[phy];

            if (smpzone_manager_is_borrowed(&before->current,
                                            before->current.phys[phy].zone_group)) {
                borrowers.phys[borrowers.count++] = phy;
                behind =
                    is_expander(link) && !link->inside_zpsds ? link->attached_sas_address : behind;
            }
        }
        if (borrowers.count != 0) {
            warn(warnings,
                 "a run that was stopped, or is under way, has left phys %s of "
                 "expander " ADDRESS_FORMAT
                 " in borrowed groups%s%s; run it again, or apply the policy that was in force",
                 format_phys(&borrowers).text, before->sas_address,
                 behind != 0 ? ", and the way open to expander " : "",
                 behind != 0 ? format_address(behind).text : "");
        }
    }
}

static bool is_withheld(const struct smpzone_phy_info *info)
{
    return info->inside_zpsds_persistent && !info->requested_inside_zpsds &&
           info->zone_group == SMPZONE_GROUP_ISOLATED;
}

bool awaits_request(const struct survey *survey, struct smpzone_place link)
{
    struct smpzone_zoning *own = heap_allocate(survey->heap, 1, sizeof *own);

    *own = survey->members[link.member].before->current;
    (void)smpzone_manager_take_back(own);
    bool awaits = is_withheld(&own->phys[link.phy]);
    heap_release(own);
    return awaits;
}

/* A link to an expander that is out of sight must not ask, or it would join that one unchecked. */
void want_requests_resumed(struct survey *survey)
{
    struct smpzone_place far;

    for (size_t i = 0; i < survey->count; i++) {
        for (struct smpzone_place at = {.member = i};
             at.phy < survey->members[i].before->general.number_of_phys; at.phy++) {
            if (smpzone_manager_find_far_end(survey->members, survey->count, at, &far) &&
                (i < survey->chosen || far.member < survey->chosen) &&
                is_withheld(&survey->wanted[i].phys[at.phy])) {
                survey->wanted[i].phys[at.phy].requested_inside_zpsds = true;
                survey->members[i].wanted = &survey->wanted[i];
            }
        }
    }
}

static bool is_saved_as_it_is(const struct survey *survey, size_t member)
{
    const struct smpzone_snapshot *snapshot = survey->members[member].before;
    struct smpzone_zoning *saved = heap_allocate(survey->heap, 1, sizeof *saved);

    saved_form(snapshot, &snapshot->current, saved);
    bool is_same = snapshot->saved_read == ZONING_SETTINGS &&
                   smpzone_manager_compare(snapshot, saved, &snapshot->saved) == 0;
    heap_release(saved);
    return is_same;
}

/* A way is saved too, where it can be, or a restart could take this host's new group from it. */
enum smpzone_status want_way_open(struct survey *survey, struct smpzone_place link, bool save)
{
    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].client->host_address = survey->expanders[i]->host_address;
    }
    enum smpzone_status status =
        smpzone_manager_open_way(survey->members, survey->count, link, survey->wanted);
    const struct smpzone_zoning *near = &survey->wanted[link.member];

    if (status == SMPZONE_OK &&
        !smpzone_manager_is_borrowed(near, near->phys[link.phy].zone_group)) {
        return SMPZONE_E_UNSAFE; /* with no record of the loan, it could not be closed again */
    }
    for (size_t i = 0; status == SMPZONE_OK && save && i < survey->count; i++) {
        const struct smpzone_snapshot *before = survey->members[i].before;

        if (smpzone_manager_compare(before, &before->current, &survey->wanted[i]) != 0 &&
            is_saved_as_it_is(survey, i)) {
            survey_save_one(survey, i);
        }
    }
    return status;
}

/* The checker promises access across a restart only where every member saves. */
void warn_of_unsaved_way(const struct survey *survey, struct warnings *warnings)
{
    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *before = survey->members[i].before;

        if (smpzone_manager_compare(before, &before->current, &survey->wanted[i]) != 0 &&
            survey->members[i].wanted_saved == NULL && survey_moves_a_host(survey, survey->count)) {
            warn(warnings,
                 "the way is not saved on expander " ADDRESS_FORMAT
                 ", whose saved values differ from its current ones; if that restarts while the "
                 "way is open, this host may lose its disks and its rights there",
                 before->sas_address);
        }
    }
}

void want_loans_ended(struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        survey->wanted[i] = survey->members[i].before->current;
        if (smpzone_manager_take_back(&survey->wanted[i])) {
            survey->members[i].wanted = &survey->wanted[i];
        }
    }
}

void want_loans_as_in(struct survey *survey, size_t member, const struct smpzone_zoning *earlier)
{
    const struct smpzone_zoning *current = &survey->members[member].before->current;
    struct smpzone_zoning *wanted = &survey->wanted[member];

    if (survey_wants_other_table(survey, member, earlier)) {
        return;
    }
    wanted->table = earlier->table;
    for (size_t phy = 0; phy < survey_phys(survey, member); phy++) {
        if (smpzone_manager_is_borrowed(current, current->phys[phy].zone_group)) {
            wanted->phys[phy].zone_group = earlier->phys[phy].zone_group;
        }
    }
}

static bool has_loans(const struct smpzone_zoning *zoning)
{
    for (unsigned group = 0; group < zoning->table.groups; group++) {
        if (smpzone_manager_is_borrowed(zoning, group)) {
            return true;
        }
    }
    return false;
}

/* Saved values with loans are those of a run that was saving each stage. */
void want_saves_to_follow(struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_member *member = &survey->members[i];
        const struct smpzone_snapshot *before = member->before;
        bool can_save = before->saved_read == ZONING_SETTINGS &&
                        (before->general.saving_supported & ZONING_SETTINGS) == ZONING_SETTINGS;

        if (survey_is_planned(survey, i) && can_save &&
            (has_loans(member->wanted_saved != NULL ? member->wanted_saved : &before->saved) ||
             (member->wanted_saved == NULL && is_saved_as_it_is(survey, i)))) {
            survey_save_one(survey, i);
        }
    }
}

/* Taking the way's rows out first would take this host's rights there while it still needs them. */
void leave_rows_behind(struct survey *survey)
{
    struct assessment assessment;

    team_assess(survey, true, &assessment);
    for (size_t step = 0; step < assessment.step_count; step++) {
        size_t i = assessment.steps[step].place.member;

        if (assessment.steps[step].action == SMPZONE_STEP_UNLOCK && i >= survey->chosen) {
            survey->wanted[i].table = survey->members[i].before->current.table;
        }
    }
    assessment_free(&assessment);
}

uint64_t way_admits_host(const struct survey *survey, struct smpzone_place link)
{
    struct access access;
    uint64_t address = 0;

    access_compute(survey, SMPZONE_MOMENT_AFTER, &access);
    for (const struct host_access *host = access.hosts; host < access.hosts + access.count;
         host++) {
        if (host->address != survey->expanders[link.member]->host_address &&
            access_reaches(host, SMPZONE_MOMENT_AFTER, link) &&
            !access_reaches(host, SMPZONE_MOMENT_BEFORE, link)) {
            address = host->address;
        }
    }
    access_free(&access);
    return address;
}

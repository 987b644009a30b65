#include "plan/ways.h"

#include "plan/team.h"
#include "survey/this_host.h"

#include <stdlib.h>

bool way_is_open(const struct survey *survey, struct smpzone_place link)
{
    struct smpzone_reach *reach = allocate(survey->count, sizeof *reach);
    struct places sources = {0};

    find_this_host(survey, link.member, &sources);
    bool is_open = sources.count != 0;
    for (size_t i = 0; is_open && i < sources.count; i++) {
        (void)smpzone_manager_predict(survey->members, survey->count, SMPZONE_MOMENT_BEFORE,
                                      sources.all[i], reach);
        is_open = reach[link.member].phys[link.phy];
    }
    free(sources.all);
    free(reach);
    return is_open;
}

bool way_is_shut(const struct survey *survey, struct smpzone_place link)
{
    const struct smpzone_zoning *current = &survey->members[link.member].before->current;

    return survey_is_blind(survey, link) && current->enabled &&
           !survey_link(survey, link)->inside_zpsds &&
           current->phys[link.phy].zone_group == SMPZONE_GROUP_ISOLATED;
}

static const struct original *original_of(const struct originals *originals,
                                          const struct survey *survey, size_t member)
{
    for (size_t i = 0; i < originals->count; i++) {
        if (originals->all[i].address == survey->members[member].before->sas_address) {
            return &originals->all[i];
        }
    }
    return NULL;
}

static bool is_saved_as_it_is(const struct smpzone_snapshot *snapshot)
{
    struct smpzone_zoning *saved = allocate(1, sizeof *saved);

    saved_form(&snapshot->current, saved);
    bool is_same = snapshot->saved_read == ZONING_SETTINGS &&
                   smpzone_manager_compare(snapshot, saved, &snapshot->saved) == 0;
    free(saved);
    return is_same;
}

static void save_again(const struct originals *originals, struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        const struct original *original = original_of(originals, survey, i);

        if (original != NULL && original->was_saved) {
            survey_save_one(survey, i);
        }
    }
}

/* A way is saved too, where it can be, or a restart could take this host's new group from it. */
enum smpzone_status want_way_open(struct survey *survey, struct smpzone_place link, bool save,
                                  struct originals *originals)
{
    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].client->host_address = survey->expanders[i]->host_address;
    }
    enum smpzone_status status =
        smpzone_manager_open_way(survey->members, survey->count, link, survey->wanted);
    for (size_t i = 0; status == SMPZONE_OK && i < survey->count; i++) {
        const struct smpzone_snapshot *before = survey->members[i].before;

        if (smpzone_manager_compare(before, &before->current, &survey->wanted[i]) != 0 &&
            original_of(originals, survey, i) == NULL) {
            originals->all = grow(originals->all, originals->count, sizeof *originals->all);
            originals->all[originals->count++] = (struct original){
                before->sas_address, before->current, save && is_saved_as_it_is(before)};
        }
    }
    save_again(originals, survey);
    return status;
}

void originals_start_from(const struct originals *originals, struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        const struct original *original = original_of(originals, survey, i);

        if (original != NULL) {
            survey->wanted[i] = original->current;
            survey->members[i].wanted = &survey->wanted[i];
        }
    }
}

/*
 * One that is left behind keeps the way's rows, in which it has no phy. Taking them out first would
 * take this host's rights there while it still needs them.
 */
void originals_settle(const struct originals *originals, struct survey *survey)
{
    struct smpzone_report *reports = allocate(survey->count, sizeof *reports);

    if (originals->count != 0) {
        team_assess(survey, reports);
    }
    for (size_t i = survey->chosen; i < survey->count; i++) {
        if (original_of(originals, survey, i) != NULL &&
            (reports[i].risks & SMPZONE_RISK_CUT_OFF) != 0) {
            survey->wanted[i].table = survey->members[i].before->current.table;
        }
    }
    free(reports);
    save_again(originals, survey);
}

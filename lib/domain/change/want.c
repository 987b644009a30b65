#include "domain/change/want.h"

#include "domain/plan/ways.h"
#include "domain/policy/compile.h"

/* The table and the phys keep their values. */
static void want_disabled(struct survey *survey, bool save)
{
    if (save) {
        survey_want_saved(survey);
    }
    for (size_t i = 0; i < survey->chosen; i++) {
        survey->wanted[i].enabled = false;
        if (save) {
            survey->wanted_saved[i].enabled = false;
        }
    }
}

static bool want_enabled(struct survey *survey)
{
    want_requests_resumed(survey);
    for (size_t i = 0; i < survey->chosen; i++) {
        survey->wanted[i].enabled = true;
    }
    return true;
}

static bool overlay_files(const struct smpzone_policy *policy, struct survey *survey,
                          struct problem *problem)
{
    bool ok = true;

    for (size_t i = 0; ok && i < survey->chosen; i++) {
        survey->wanted[i].enabled = true;
        ok =
            permf_overlay(&policy->permf, survey->members[i].before, &survey->wanted[i], problem) &&
            pconf_overlay(&policy->pconf, survey->members[i].before, &survey->wanted[i], problem);
    }
    return ok;
}

static void note_absent_expanders(const struct backup *backup, const struct survey *survey,
                                  struct absences *absences)
{
    absences->heap = survey->heap;
    for (size_t i = 0; i < backup->count; i++) {
        const struct absence absence = {.kind = ABSENT_EXPANDER,
                                        .address = backup->expanders[i].sas_address};

        if (survey_find(survey, absence.address) >= survey->chosen) {
            absences_add(absences, &absence);
        }
    }
}

static bool want_current(const struct smpzone_change *change, struct placement *placement)
{
    const struct smpzone_policy *policy = change->policy;
    struct smpzone_domain *domain = change->domain;
    struct survey *survey = &domain->fabric.survey;

    if (policy == NULL) {
        return want_enabled(survey);
    }
    if (policy->zones != NULL) {
        return policy_compile(policy->zones, survey, saves(change), placement, &domain->warnings,
                              &domain->problem);
    }
    if (policy->is_backup) {
        note_absent_expanders(&policy->backup, survey, &placement->absences);
        return backup_restore(&policy->backup, relaxes(change, SMPZONE_RELAX_EXACT), survey,
                              &domain->warnings, &domain->problem);
    }
    return overlay_files(policy, survey, &domain->problem);
}

/* Enabling saves the table too: the switch alone would bring back whatever was saved long ago. */
bool want_values(const struct smpzone_change *change, struct placement *placement)
{
    struct survey *survey = &change->domain->fabric.survey;
    struct problem *problem = &change->domain->problem;

    if (only_disables(change)) {
        want_disabled(survey, saves(change));
        return !saves(change) || survey_can_save(survey, SMPZONE_SETTING_ENABLED, problem);
    }
    if (!want_current(change, placement)) {
        return false;
    }
    if (saves(change) && !relaxes(change, SMPZONE_RELAX_EXACT)) {
        survey_save_wanted(survey);
    }
    return !saves(change) || survey_can_save(survey, ZONING_SETTINGS, problem);
}

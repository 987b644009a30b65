#include "domain/plan/promises.h"

#include "common/phys.h"
#include "domain/plan/findings.h"
#include "domain/plan/ways.h"

void review_tables(const struct survey *survey, struct warnings *warnings)
{
    struct smpzone_place far;

    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        for (struct smpzone_place at = {.member = i}; at.phy < snapshot->general.number_of_phys;
             at.phy++) {
            if (smpzone_manager_find_far_end(survey->members, survey->count, at, &far) &&
                far.member > i && first_of_port(snapshot, at.phy) == at.phy &&
                will_be_inside(survey, at) && survey->wanted[i].enabled &&
                survey->wanted[far.member].enabled &&
                !smpzone_manager_tables_agree(&survey->wanted[i].table,
                                              &survey->wanted[far.member].table)) {
                warn(warnings,
                     "the permission tables of expanders " ADDRESS_FORMAT " and " ADDRESS_FORMAT
                     " differ, though they share a ZPSDS: access depends on where a disk is; give "
                     "them all the same table",
                     snapshot->sas_address, survey->members[far.member].before->sas_address);
            }
        }
    }
}

/* The proposals leave the neighbour's end of such a link in group 1. */
static bool restarts_outside(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_snapshot *before = survey->members[place.member].before;

    return (before->saved_read & SMPZONE_SETTING_PHYS) != 0 &&
           survey->wanted[place.member].enabled && will_be_inside(survey, place) &&
           !(before->saved.enabled && before->saved.phys[place.phy].requested_inside_zpsds);
}

static void warn_of_restarts(const struct survey *survey, struct warnings *warnings)
{
    bool is_unsaved = false;

    FOR_EACH_PLACE (survey, survey->chosen, at) {
        is_unsaved = is_unsaved || restarts_outside(survey, at);
    }
    if (is_unsaved) {
        warn_of_hazard(
            warnings, HAZARD_UNSAVED_ZPSDS,
            "this ZPSDS is not saved. If one expander restarts, its disks will be exposed "
            "to its hosts; and where its neighbour keeps their link in group 1, as the "
            "proposals have it, all disks will be exposed to all hosts, and so will management; "
            "--save prevents that");
    }
}

/* A flap may have put the far end back in group 1, and the run been killed before it read that. */
static bool opens_unconfirmed_link(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_zoning *wanted = &survey->wanted[place.member];

    return way_is_shut(survey, place) && awaits_request(survey, place) &&
           (!wanted->enabled || wanted->phys[place.phy].zone_group != SMPZONE_GROUP_ISOLATED);
}

static void warn_of_unconfirmed_links(const struct survey *survey, struct warnings *warnings)
{
    FOR_EACH_PLACE (survey, survey->chosen, at) {
        const struct smpzone_snapshot *before = survey->members[at.member].before;

        if (opens_unconfirmed_link(survey, at)) {
            warn_of_hazard(warnings, HAZARD_UNCHECKED,
                           "a run that was stopped has hidden expander " ADDRESS_FORMAT
                           ", and it cannot be seen whether that has closed its end of the link; "
                           "if not, its disks will be exposed. To check, first run \"smpzone "
                           "enable --reset-links " ADDRESS_FORMAT "\"",
                           survey_link(survey, at)->attached_sas_address, before->sas_address);
            return;
        }
    }
}

/* A killed run has withheld the request in the current values, but not in those that stay saved. */
static bool asks_again_at_restart(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_member *member = &survey->members[place.member];

    return survey_is_planned(survey, place.member) && is_expander(survey_link(survey, place)) &&
           !member->wanted->phys[place.phy].requested_inside_zpsds &&
           awaits_request(survey, place) && member->wanted->enabled &&
           member->wanted_saved == NULL && member->before->saved_read == ZONING_SETTINGS &&
           member->before->saved.enabled &&
           member->before->saved.phys[place.phy].requested_inside_zpsds;
}

/* The checker takes a hidden expander to stay outside, and saved values to be meant. */
static void warn_of_hidden_joins(const struct survey *survey, struct warnings *warnings)
{
    FOR_EACH_PLACE (survey, survey->count, at) {
        if (asks_again_at_restart(survey, at)) {
            warn_of_hazard(warnings, HAZARD_ABSENT_SHELF,
                           "a run that was stopped has shut out expander " ADDRESS_FORMAT
                           ", which joins the ZPSDS unchecked if " ADDRESS_FORMAT
                           " restarts, and may then expose its disks; finish that run first",
                           survey_link(survey, at)->attached_sas_address,
                           survey->members[at.member].before->sas_address);
            return;
        }
    }
}

void review_promises(const struct plan *plan, struct warnings *warnings)
{
    if (!plan->changes) {
        return;
    }
    review_findings(plan->survey, &plan->assessment, warnings);
    warn_of_unconfirmed_links(plan->survey, warnings);
    warn_of_hidden_joins(plan->survey, warnings);
    if (plan->survey->wanted_saved == NULL) {
        warn_of_restarts(plan->survey, warnings);
    }
}

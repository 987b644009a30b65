#include "domain/plan/deviations.h"

#include "domain/plan/plan.h"
#include "domain/plan/ways.h"
#include "domain/policy/compile.h"

/* Of the targets that the host reaches at one moment and not at the other. Returns whether any. */
static bool warn_of_host(const struct survey *survey, const struct access *access,
                         const struct host_access *host, bool reaches_now,
                         struct warnings *warnings)
{
    struct places targets = {.heap = survey->heap};

    for (size_t i = 0; i < access->target_count; i++) {
        if (access_reaches(host, SMPZONE_MOMENT_BEFORE, access->targets[i]) == reaches_now &&
            access_reaches(host, SMPZONE_MOMENT_AFTER, access->targets[i]) != reaches_now) {
            places_add(&targets, access->targets[i].member, access->targets[i].phy);
        }
    }
    char *bays = survey_name_bays(survey, &targets);

    if (bays != NULL) {
        warn(warnings, "host " ADDRESS_FORMAT " %s %s, which the policy %s it", host->address,
             reaches_now ? "reaches" : "does not reach", bays,
             reaches_now ? "does not give" : "gives");
    }
    heap_release(bays);
    return targets.count != 0;
}

static bool warn_of_access(const struct survey *survey, struct warnings *warnings)
{
    struct access access;
    bool deviates = false;

    access_compute(survey, SMPZONE_MOMENT_AFTER, &access);
    for (size_t i = 0; i < access.count; i++) {
        deviates |= warn_of_host(survey, &access, &access.hosts[i], true, warnings);
        deviates |= warn_of_host(survey, &access, &access.hosts[i], false, warnings);
    }
    access_free(&access);
    return deviates;
}

/* What gives no host another disk now may do so once a device is plugged in, or a link resets. */
static void warn_of_values(const struct survey *survey, struct warnings *warnings)
{
    struct places phys = {.heap = survey->heap};

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct smpzone_snapshot *before = survey->members[i].before;

        if (!smpzone_manager_tables_agree(&before->current.table, &survey->wanted[i].table)) {
            warn(warnings,
                 "the permission table of expander " ADDRESS_FORMAT " is not the policy's",
                 before->sas_address);
        }
    }
    FOR_EACH_PLACE (survey, survey->chosen, at) {
        bool differs =
            !survey_link(survey, at)->vacant &&
            !smpzone_phy_info_equal(&survey->members[at.member].before->current.phys[at.phy],
                                    &survey->wanted[at.member].phys[at.phy]);

        if (differs || smpzone_manager_needs_link_reset(survey->members, survey->count, at)) {
            places_add(&phys, at.member, at.phy);
        }
    }
    char *where = survey_name_phys(survey, &phys);

    if (where != NULL) {
        warn(warnings, "%s: the group, the flags or the link's state is not the policy's", where);
    }
    heap_release(where);
}

/* Returns whether any is zoned. */
static bool warn_of_unzoned(const struct survey *survey, struct warnings *warnings)
{
    size_t zoned = 0;

    for (size_t i = 0; i < survey->chosen; i++) {
        zoned += survey->members[i].before->current.enabled;
    }
    if (zoned != survey->chosen) {
        warn(warnings, "zoning is disabled%s, so the policy is not in force%s",
             zoned != 0 ? " on some expanders" : "", zoned != 0 ? " there" : "");
    }
    return zoned != 0;
}

/* A survey of the same expanders, with wanted values of its own. */
static struct survey copy_of(const struct survey *survey)
{
    struct survey copy = *survey;

    copy.members = heap_allocate(survey->heap, survey->count, sizeof *copy.members);
    copy.wanted = heap_allocate(survey->heap, survey->count, sizeof *copy.wanted);
    for (size_t i = 0; i < survey->count; i++) {
        copy.members[i] = survey->members[i];
        copy.members[i].wanted = i < survey->chosen ? &copy.wanted[i] : NULL;
    }
    want_loans_ended(&copy);
    return copy;
}

void review_deviations(const struct policy *policy, const struct survey *survey,
                       struct placement *placement, struct warnings *warnings)
{
    struct survey trial = copy_of(survey);
    struct warnings unheard = {.heap = survey->heap};
    struct problem cause;

    if (!policy_compile(policy, &trial, false, placement, &unheard, &cause)) {
        warn(warnings, "the state cannot be compared with the policy: %s", cause.text);
        placement_free(placement);
    } else if (warn_of_unzoned(survey, warnings)) {
        team_form(&trial);
        plan_spare_empty_links(&trial);
        if (!warn_of_access(&trial, warnings)) {
            warn_of_values(&trial, warnings);
        }
    }
    warnings_free(&unheard);
    heap_release(trial.members);
    heap_release(trial.wanted);
}

#include "domain/plan/modules.h"

#include "common/phys.h"
#include "domain/survey/bays.h"

/* The zoning that a module may have instead of the wanted one. */
struct old_zoning {
    const struct smpzone_member *members;
    enum smpzone_moment moment;
};

static bool is_empty_bay(const struct survey *survey, struct smpzone_place place)
{
    return is_empty(survey_link(survey, place)) &&
           survey->expanders[place.member]->bays[place.phy].has_slot;
}

static bool may_have_host(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = survey_link(survey, place);

    return is_host(link) || survey_is_blind(survey, place) ||
           (is_empty(link) && !is_empty_bay(survey, place) &&
            !survey->wanted[place.member].phys[place.phy].requested_inside_zpsds);
}

static bool may_have_two_ports(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = survey_link(survey, place);

    return (is_disk(link) && !is_sata_disk(link)) || is_empty_bay(survey, place);
}

/* Whether the phy before it would reach just the same, so that it need not be followed. */
static bool repeats_neighbour(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_snapshot *before = survey->members[place.member].before;
    const struct smpzone_zoning *const zonings[] = {&before->current, &before->saved,
                                                    &survey->wanted[place.member]};
    const struct smpzone_place previous = {.member = place.member, .phy = (uint8_t)(place.phy - 1)};
    bool repeats = place.phy != 0 && may_have_host(survey, previous);

    for (size_t i = 0; repeats && i < LENGTH_OF(zonings); i++) {
        repeats =
            smpzone_phy_info_equal(&zonings[i]->phys[place.phy], &zonings[i]->phys[previous.phy]);
    }
    return repeats;
}

/* For each expander, the phys that a host, even one that is off, reaches only by the old zoning. */
static struct smpzone_reach *find_withdrawn(const struct survey *survey, struct old_zoning old)
{
    struct smpzone_reach *withdrawn =
        heap_allocate(survey->heap, 3 * survey->count, sizeof *withdrawn);
    struct smpzone_reach *then = &withdrawn[survey->count];
    struct smpzone_reach *after = &then[survey->count];

    FOR_EACH_PLACE (survey, survey->count, source) {
        if (!may_have_host(survey, source) || repeats_neighbour(survey, source)) {
            continue;
        }
        (void)smpzone_manager_predict(old.members, survey->count, old.moment, source, then);
        (void)smpzone_manager_predict(survey->members, survey->count, SMPZONE_MOMENT_AFTER, source,
                                      after);
        FOR_EACH_PLACE (survey, survey->count, at) {
            withdrawn[at.member].phys[at.phy] |=
                then[at.member].phys[at.phy] && !after[at.member].phys[at.phy];
        }
    }
    return withdrawn;
}

/* Those bays in words, of the ones whose other port is seen or of the others. NULL if none. */
static char *name_withdrawn(const struct survey *survey, struct old_zoning old, bool seen)
{
    struct smpzone_reach *withdrawn = find_withdrawn(survey, old);
    struct places bays = {.heap = survey->heap};

    FOR_EACH_PLACE (survey, survey->count, at) {
        if (withdrawn[at.member].phys[at.phy] && may_have_two_ports(survey, at) &&
            other_module_is_seen(survey, at) == seen) {
            places_add(&bays, at.member, at.phy);
        }
    }
    heap_release(withdrawn);
    return survey_name_bays(survey, &bays);
}

/*
 * Whether a zone's absent device is likely to be another port of something that is here: the zone
 * has phys, or shares a partner with one that has. A server that is still to be installed does not.
 */
static bool has_counterpart(const struct placement *placement, const struct zone *zone)
{
    const struct policy *policy = placement->policy;
    size_t own = (size_t)(zone - policy->zones);

    for (size_t i = 0; i < placement->class_count; i++) {
        const struct zone_class *other = placement->classes[i];

        for (size_t partner = 0; other->has_phys && partner < policy->zone_count; partner++) {
            if (other->zones[own] ||
                (policy->allowed[own][partner] &&
                 classes_may_talk(policy, other, placement->classes[partner]))) {
                return true;
            }
        }
    }
    return false;
}

/* A module that is out of sight has no node. It shows only by what is named and cannot be found. */
static const struct absence *find_sign_of_module(const struct survey *survey,
                                                 const struct placement *placement)
{
    const struct absences *absences = &placement->absences;

    for (size_t i = 0; i < absences->count; i++) {
        const struct absence *absence = &absences->all[i];
        bool is_other_port = absence->kind == ABSENT_DEVICE && !absence->has_phys &&
                             has_counterpart(placement, absence->zone);

        if ((is_other_port || absence->kind == ABSENT_EXPANDER) && !is_in_sight(survey, absence)) {
            return absence;
        }
    }
    return NULL;
}

/* One that was only unplugged has the old current values, and one that was off the old saved. */
static void warn_of_unseen(const struct survey *survey, const struct absence *sign,
                           struct old_zoning saved, struct warnings *warnings)
{
    char *bays =
        name_withdrawn(survey, (struct old_zoning){survey->members, SMPZONE_MOMENT_BEFORE}, false);

    bays = bays != NULL ? bays : name_withdrawn(survey, saved, false);
    if (bays != NULL) {
        warn_of_hazard(warnings, HAZARD_UNSEEN_MODULE,
                       "a host loses %s, but may keep the other ports: %s is missing, so an IO "
                       "module seems to be out of sight; apply this again as soon as it is back",
                       bays, describe_absence(sign).text);
    }
    heap_release(bays);
}

static void warn_of_unsaved(const struct survey *survey, struct old_zoning saved,
                            struct warnings *warnings)
{
    char *bays = name_withdrawn(survey, saved, true);

    if (bays != NULL) {
        warn_of_hazard(warnings, HAZARD_UNSAVED_MODULE,
                       "this is not saved. If one IO module restarts, it gives %s back to hosts "
                       "that have lost them, while the other does not; --save prevents that",
                       bays);
    }
    heap_release(bays);
}

void review_modules(const struct plan *plan, const struct placement *placement,
                    struct warnings *warnings)
{
    const struct survey *survey = plan->survey;
    const struct absence *sign = find_sign_of_module(survey, placement);

    if (!plan->changes) {
        /* One that --all has skipped misses nothing. */
        warnings_downgrade(warnings, HAZARD_UNSEEN_MODULE);
        return;
    }
    struct smpzone_member *restarted =
        heap_allocate(survey->heap, survey->count, sizeof *restarted);

    for (size_t i = 0; i < survey->count; i++) {
        restarted[i] = survey->members[i];
        if (restarted[i].before->saved_read == ZONING_SETTINGS) {
            restarted[i].wanted = &restarted[i].before->saved;
        }
    }
    const struct old_zoning saved = {restarted, SMPZONE_MOMENT_AFTER};

    if (sign != NULL) {
        warn_of_unseen(survey, sign, saved, warnings);
    }
    if (survey->wanted_saved == NULL) {
        warn_of_unsaved(survey, saved, warnings);
    }
    heap_release(restarted);
}

#include "domain/plan/absent.h"

#include "common/phys.h"

#include <stdlib.h>

typedef bool phy_test(const struct survey *survey, struct smpzone_place place);

/* The chosen expanders' phys that pass the test, in words, or NULL if none does. */
static char *name_phys(const struct survey *survey, phy_test *test)
{
    struct places places = {.heap = survey->heap};

    FOR_EACH_PLACE (survey, survey->chosen, at) {
        if (test(survey, at)) {
            places_add(&places, at.member, at.phy);
        }
    }
    return survey_name_phys(survey, &places);
}

static bool is_empty_link(const struct survey *survey, struct smpzone_place place)
{
    return is_empty(survey_link(survey, place)) && survey->wanted[place.member].enabled &&
           survey->wanted[place.member].phys[place.phy].requested_inside_zpsds;
}

static bool is_waiting_link(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_phy_info *info = &survey->wanted[place.member].phys[place.phy];

    return survey->wanted[place.member].enabled && is_expander(survey_link(survey, place)) &&
           !will_be_inside(survey, place) && info->requested_inside_zpsds &&
           info->zone_group == SMPZONE_GROUP_ISOLATED;
}

static bool was_link_and_is_empty(const struct survey *survey, size_t member, int phy)
{
    const struct smpzone_snapshot *before = survey->members[member].before;

    return phy >= 0 && phy < before->general.number_of_phys && is_empty(&before->links[phy]) &&
           before->current.phys[phy].requested_inside_zpsds;
}

static bool was_empty_link(const struct survey *survey, struct smpzone_place place)
{
    return was_link_and_is_empty(survey, place.member, place.phy) &&
           !survey->wanted[place.member].phys[place.phy].requested_inside_zpsds;
}

/* It may be a lane of that host's port, or the whole port of a host that is off. */
static bool leaves_hosts_zone(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_snapshot *before = survey->members[place.member].before;
    const struct smpzone_phy_info *wanted = survey->wanted[place.member].phys;
    unsigned group = before->current.phys[place.phy].zone_group;
    bool had_host = false;

    for (size_t i = 0; is_empty(survey_link(survey, place)) && group >= SMPZONE_GROUP_FIRST_USER &&
                       i < survey->chosen;
         i++) {
        const struct smpzone_snapshot *other = survey->members[i].before;

        for (uint8_t phy = 0; phy < other->general.number_of_phys; phy++) {
            if (is_host(&other->links[phy]) && other->current.phys[phy].zone_group == group) {
                if (survey->wanted[i].phys[phy].zone_group == wanted[place.phy].zone_group) {
                    return false;
                }
                had_host = true;
            }
        }
    }
    return had_host;
}

static void warn_of_idle_phys(const struct survey *survey, struct warnings *warnings)
{
    static const struct {
        phy_test *test;
        const char *what;
    } cases[] = {
        {is_empty_link, "empty, and stays a link; if a whole expander returns there, apply again"},
        {is_waiting_link,
         "closed until the expander at the other end asks to be inside the ZPSDS too"},
        {was_empty_link, "empty, and is no longer a link"},
        {leaves_hosts_zone,
         "empty, and leaves a host's zone; if that is a lane of the host's port, "
         "name it under phys, or apply again when it is back"},
    };

    for (size_t i = 0; i < LENGTH_OF(cases); i++) {
        char *phys = name_phys(survey, cases[i].test);

        if (phys != NULL) {
            warn(warnings, "%s: %s", phys, cases[i].what);
        }
        heap_release(phys);
    }
}

/*
 * A lane that is down is an empty link at both ends, in the same place beside lanes that are up.
 * Beside a single one, it could as well be the cable of a shelf at each end.
 */
static bool is_lane_of_link(const struct survey *survey, struct smpzone_place place)
{
    struct smpzone_place far;
    struct phy_list port;

    for (struct smpzone_place at = {.member = place.member};
         at.phy < survey_phys(survey, at.member); at.phy++) {
        int distance = place.phy - at.phy;

        if (abs(distance) >= (int)CONNECTOR_LANES ||
            !smpzone_manager_find_far_end(survey->members, survey->count, at, &far)) {
            continue;
        }
        find_port(survey->members[at.member].before, at.phy, &port);
        if (port.count > 1 && port.count % CONNECTOR_LANES != 0 &&
            was_link_and_is_empty(survey, far.member, far.phy + distance)) {
            return true;
        }
    }
    return false;
}

/* A shelf that was only unplugged has the old current table, and one that was off the old saved. */
static bool table_changes(const struct survey *survey, size_t index)
{
    const struct smpzone_member *member = &survey->members[index];
    const struct smpzone_snapshot *before = member->before;
    bool restarts_zoned =
        (before->saved_read & SMPZONE_SETTING_TABLE) != 0 && before->saved.enabled;

    return member->wanted->enabled &&
           (survey_wants_other_table(survey, index, &before->current) ||
            (restarts_zoned && survey_wants_other_table(survey, index, &before->saved)));
}

/* Whether an expander that this plan cannot reach may join the ZPSDS here, with another table. */
static bool may_let_old_table_in(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_snapshot *before = survey->members[place.member].before;
    bool waits_for_stranger = is_waiting_link(survey, place) && survey_is_blind(survey, place) &&
                              before->current.phys[place.phy].requested_inside_zpsds;
    bool waits_for_shelf = is_empty_link(survey, place) && !is_lane_of_link(survey, place);

    return (waits_for_stranger || waits_for_shelf) && table_changes(survey, place.member);
}

static bool rezones_hosts(const struct survey *survey)
{
    bool rezones = false;

    for (size_t i = 0; i < survey->chosen; i++) {
        rezones = rezones || table_changes(survey, i);
    }
    return rezones || survey_moves_a_host(survey, survey->chosen);
}

static const struct absence *find_absent_shelf(const struct survey *survey,
                                               const struct absences *absences)
{
    for (size_t i = 0; i < absences->count; i++) {
        if (!may_fill_a_phy(&absences->all[i]) && !is_in_sight(survey, &absences->all[i])) {
            return &absences->all[i];
        }
    }
    return NULL;
}

static void warn_of_shelves(const struct survey *survey, const struct absences *absences,
                            struct warnings *warnings)
{
    const struct absence *shelf = find_absent_shelf(survey, absences);
    char *links = name_phys(survey, may_let_old_table_in);

    if (links != NULL) {
        warn_of_hazard(warnings, HAZARD_ABSENT_SHELF,
                       "%s: a shelf that is out of sight can join the ZPSDS there with the old "
                       "table, in which the groups mean something else, and so expose its disks. "
                       "Apply this again as soon as it is back; if it is gone for good, name those "
                       "phys in a zone with \"group: 0\"",
                       links);
    } else if (shelf != NULL && rezones_hosts(survey)) {
        warn_of_hazard(warnings, HAZARD_ABSENT_SHELF,
                       "%s is out of sight, and will go on giving its disks to the hosts that had "
                       "them; apply this again as soon as it is back",
                       describe_absence(shelf).text);
    }
    heap_release(links);
}

/* The first name that may be a mistake. With `homeless`, one that no empty phy accounts for. */
static const struct absence *find_missing(const struct survey *survey,
                                          const struct absences *absences, bool homeless)
{
    for (size_t i = 0; i < absences->count; i++) {
        const struct absence *absence = &absences->all[i];

        if (absence->zone != NULL && absence->kind != ABSENT_DISKS &&
            !is_in_sight(survey, absence) && !(homeless && absence->has_phys)) {
            return absence;
        }
    }
    return NULL;
}

static bool is_enclosure_device(const struct smpzone_phy_link *link)
{
    return link->virtual_phy && is_target(link);
}

/* A disk that leaves its zone, or an enclosure device that is open while its like are guarded. */
static bool is_left_over(const struct survey *survey, const struct placement *placement,
                         struct smpzone_place place)
{
    const struct smpzone_phy_link *link = survey_link(survey, place);
    const struct smpzone_zoning *now = &survey->members[place.member].before->current;
    bool had_zone = now->enabled && now->phys[place.phy].zone_group >= SMPZONE_GROUP_FIRST_USER;
    bool others_are_guarded = false;

    FOR_EACH_PLACE (survey, is_enclosure_device(link) ? survey->chosen : 0, at) {
        others_are_guarded |= is_enclosure_device(survey_link(survey, at)) &&
                              placement->phys[at.member].of[at.phy] != NULL;
    }
    return is_target(link) && (had_zone || others_are_guarded);
}

/* A mistyped address looks like a device that is off, but for the real one being left over. */
static void warn_of_left_over(const struct survey *survey, const struct placement *placement,
                              struct warnings *warnings)
{
    const struct absence *missing = find_missing(survey, &placement->absences, false);
    const struct absence *homeless = find_missing(survey, &placement->absences, true);
    struct places targets = {.heap = survey->heap};

    if (missing == NULL) {
        return;
    }
    const struct sentence suspect = describe_absence(homeless != NULL ? homeless : missing);
    FOR_EACH_PLACE (survey, survey->chosen, at) {
        const struct smpzone_phy_link *link = survey_link(survey, at);

        if (placement->phys[at.member].of[at.phy] != NULL) {
            continue;
        }
        if (is_host(link)) {
            warn_of_hazard(warnings, HAZARD_MISSING_ADDRESS,
                           "the host " ADDRESS_FORMAT
                           " is in no zone, while %s is missing; if that "
                           "is no mistake, put the host in a zone with \"group: 0\"",
                           link->attached_sas_address, suspect.text);
        } else if (homeless != NULL && is_left_over(survey, placement, at)) {
            places_add(&targets, at.member, at.phy);
        }
    }
    char *bays = survey_name_bays(survey, &targets);

    if (bays != NULL) {
        warn_of_hazard(warnings, HAZARD_MISSING_ADDRESS,
                       "what is at %s is in no zone, while %s is missing; if that is no mistake, "
                       "give it a zone of its own",
                       bays, suspect.text);
    }
    heap_release(bays);
}

void review_absent(const struct plan *plan, const struct placement *placement,
                   struct warnings *warnings)
{
    warn_of_idle_phys(plan->survey, warnings);
    if (plan->changes) {
        warn_of_shelves(plan->survey, &placement->absences, warnings);
        warn_of_left_over(plan->survey, placement, warnings);
    }
}

#include "domain/plan/promises.h"

#include "common/phys.h"
#include "domain/plan/findings.h"

typedef bool phy_test(const struct survey *survey, struct smpzone_place place);

/* The chosen expanders' phys that pass the test, in words, or NULL if none does. */
static char *name_phys(const struct survey *survey, phy_test *test)
{
    struct places places = {.heap = survey->heap};
    struct phrase phrase = {.heap = survey->heap};

    for (size_t i = 0; i < survey->chosen; i++) {
        for (struct smpzone_place at = {.member = i};
             at.phy < survey->members[i].before->general.number_of_phys; at.phy++) {
            if (test(survey, at)) {
                places_add(&places, i, at.phy);
            }
        }
    }
    if (places.count != 0) {
        describe_phys(&phrase, &survey->overview, &places);
    }
    heap_release(places.all);
    return phrase.text;
}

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

/* Whatever is behind a boundary has that phy's group. */
static bool is_boundary(const struct survey *survey, struct smpzone_place place)
{
    return is_expander(survey_link(survey, place)) && !will_be_inside(survey, place);
}

static void warn_of_restarts(const struct survey *survey, struct warnings *warnings)
{
    char *links = name_phys(survey, restarts_outside);

    if (links != NULL) {
        warn_of_hazard(
            warnings, HAZARD_UNSAVED_ZPSDS,
            "this ZPSDS is not saved. If one expander restarts, its disks will be exposed "
            "to its hosts; and where its neighbour keeps their link in group 1, as the "
            "proposals have it, all disks will be exposed to all hosts, and so will management; "
            "--save prevents that");
    }
    heap_release(links);
}

static bool is_empty(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = survey_link(survey, place);

    return link->attached_device_type == SMPZONE_DEVICE_NONE && !link->vacant;
}

static bool is_empty_link(const struct survey *survey, struct smpzone_place place)
{
    return is_empty(survey, place) && survey->wanted[place.member].enabled &&
           survey->wanted[place.member].phys[place.phy].requested_inside_zpsds;
}

static bool is_waiting_link(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_phy_info *info = &survey->wanted[place.member].phys[place.phy];

    return survey->wanted[place.member].enabled && is_boundary(survey, place) &&
           info->requested_inside_zpsds && info->zone_group == SMPZONE_GROUP_ISOLATED;
}

static bool was_empty_link(const struct survey *survey, struct smpzone_place place)
{
    return is_empty(survey, place) &&
           survey->members[place.member].before->current.phys[place.phy].requested_inside_zpsds &&
           !survey->wanted[place.member].phys[place.phy].requested_inside_zpsds;
}

/* It may be a lane of that host's port, or the whole port of a host that is off. */
static bool leaves_hosts_zone(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_snapshot *before = survey->members[place.member].before;
    const struct smpzone_phy_info *wanted = survey->wanted[place.member].phys;
    unsigned group = before->current.phys[place.phy].zone_group;
    bool had_host = false;

    for (size_t i = 0;
         is_empty(survey, place) && group >= SMPZONE_GROUP_FIRST_USER && i < survey->chosen; i++) {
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

void review_promises(const struct plan *plan, struct warnings *warnings)
{
    if (!plan->changes) {
        return;
    }
    review_findings(plan->survey, &plan->assessment, warnings);
    warn_of_idle_phys(plan->survey, warnings);
    if (plan->survey->wanted_saved == NULL) {
        warn_of_restarts(plan->survey, warnings);
    }
}

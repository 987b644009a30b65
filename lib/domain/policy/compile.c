#include "domain/policy/compile.h"

#include "common/phys.h"
#include "domain/policy/absent_classes.h"
#include "domain/policy/empty_phys.h"
#include "domain/policy/numbering.h"

static bool check_savable(const struct policy *policy, struct problem *problem)
{
    for (const struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count;
         zone++) {
        if (!zone->persistent) {
            return fail_at(
                problem, policy->file, zone->line,
                "the zone \"%s\" has persistent: false, which --save would defeat: a swapped "
                "disk falls back to its saved group",
                zone->name);
        }
    }
    return true;
}

/*
 * A phy in no zone is made persistent if a swapped device would otherwise fall back to some other
 * group that was saved earlier. One that already is persistent may stay so.
 */
static struct smpzone_phy_info unzoned(const struct smpzone_snapshot *snapshot, uint8_t phy,
                                       bool saving)
{
    const struct smpzone_phy_info *now = &snapshot->current.phys[phy];
    bool is_virtual = snapshot->links[phy].virtual_phy;
    struct smpzone_phy_info info = {.zone_group =
                                        is_virtual ? SMPZONE_GROUP_OPEN : SMPZONE_GROUP_ISOLATED};
    struct phy_list port;

    find_port(snapshot, phy, &port);
    for (size_t i = 0; i < port.count && !is_virtual && !saving; i++) {
        info.zone_group_persistent |=
            snapshot->saved.phys[port.phys[i]].zone_group != info.zone_group;
    }
    info.zone_group_persistent |=
        port.count == 1 && now->zone_group == info.zone_group && now->zone_group_persistent;
    return info;
}

/* Whether a link to an expander that is not chosen asks to be inside, and so is about to leave. */
static bool leaves_one_behind(const struct survey *survey, size_t member)
{
    for (struct smpzone_place at = {.member = member};
         at.phy < survey->members[member].before->general.number_of_phys; at.phy++) {
        if (is_expander(survey_link(survey, at)) && !survey_is_link(survey, at) &&
            survey->members[member].before->current.phys[at.phy].requested_inside_zpsds) {
            return true;
        }
    }
    return false;
}

/*
 * A lane that is down must join its link again when it returns. But it may be a lane to an expander
 * that is being left behind, and that one must not.
 */
static bool stays_a_link(const struct survey *survey, struct smpzone_place place)
{
    const struct smpzone_snapshot *before = survey->members[place.member].before;

    return is_empty(&before->links[place.phy]) &&
           before->current.phys[place.phy].requested_inside_zpsds &&
           !leaves_one_behind(survey, place.member);
}

static struct smpzone_phy_info info_for(const struct placement *placement,
                                        const struct survey *survey, struct smpzone_place place,
                                        bool saving)
{
    const struct zone_class *owner = placement->phys[place.member].of[place.phy];
    const struct smpzone_snapshot *before = survey->members[place.member].before;

    if (owner != NULL) {
        return (struct smpzone_phy_info){.zone_group = (uint8_t)owner->group,
                                         .zone_group_persistent = owner->persistent};
    }
    if (survey_is_link(survey, place) || stays_a_link(survey, place)) {
        bool is_open = survey_is_link(survey, place) ||
                       before->current.phys[place.phy].zone_group == SMPZONE_GROUP_OPEN;

        return (struct smpzone_phy_info){.zone_group =
                                             is_open ? SMPZONE_GROUP_OPEN : SMPZONE_GROUP_ISOLATED,
                                         .requested_inside_zpsds = true,
                                         .inside_zpsds_persistent = true};
    }
    return unzoned(before, place.phy, saving);
}

static bool fill_in(const struct placement *placement, struct survey *survey, size_t member,
                    bool saving, struct problem *problem)
{
    const struct smpzone_snapshot *snapshot = survey->members[member].before;
    struct smpzone_zoning *wanted = &survey->wanted[member];
    uint8_t phys = snapshot->general.number_of_phys;

    *wanted = (struct smpzone_zoning){.enabled = true};
    make_table(placement, snapshot->current.table.groups, &wanted->table);
    for (uint8_t phy = 0; phy < phys; phy++) {
        wanted->phys[phy] = info_for(placement, survey,
                                     (struct smpzone_place){.member = member, .phy = phy}, saving);
    }
    for (uint8_t phy = 0; phy < phys; phy++) {
        const struct zone_class *owner = placement->phys[member].of[phy];

        if (owner != NULL && !check_port(snapshot, wanted, phy, placement->policy->file,
                                         owner->first->line, problem)) {
            return false;
        }
    }
    return true;
}

bool policy_compile(const struct policy *policy, struct survey *survey, bool saving,
                    struct placement *placement, struct warnings *warnings, struct problem *problem)
{
    if (!placement_make(placement, policy, survey, warnings, problem)) {
        return false;
    }
    add_absent_classes(placement);
    if (!number_classes(placement, survey, saving, problem) ||
        (saving && !check_savable(policy, problem))) {
        return false;
    }
    place_empty_phys(placement, survey, warnings);
    for (size_t i = 0; i < survey->chosen; i++) {
        if (!fill_in(placement, survey, i, saving, problem)) {
            return false;
        }
    }
    return true;
}

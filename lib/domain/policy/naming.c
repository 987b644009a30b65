#include "domain/policy/naming.h"

#include "domain/policy/placement.h"
#include "domain/policy/selection.h"

#include <string.h>

struct phy_zones {
    struct zone_class of[SMPZONE_PHYS_MAX];
};

struct election {
    const struct zone_class *leader;
    size_t lead; /* by Boyer and Moore's majority vote */
};

/* The expanders that are only read count too, unless that makes a list of phys ambiguous. */
static void find_zone(const struct policy *policy, size_t zone, const struct survey *survey,
                      struct phy_zones *phys)
{
    struct survey whole = *survey;
    struct warnings unheard = {.heap = survey->heap};
    struct problem ignored;
    struct selector selector = {
        .zone = &policy->zones[zone], .warnings = &unheard, .problem = &ignored};

    whole.chosen = whole.count;
    for (size_t i = 0; i < selector.zone->selection_count; i++) {
        const struct selection *selection = &selector.zone->selections[i];
        struct places places = {.heap = survey->heap};

        selector.survey =
            selection->kind == SELECT_PHYS || selection->kind == SELECT_SLOTS ? survey : &whole;
        (void)select_places(&selector, selection, &places);
        for (size_t at = 0; at < places.count; at++) {
            phys[places.all[at].member].of[places.all[at].phy].zones[zone] = true;
            phys[places.all[at].member].of[places.all[at].phy].first = selector.zone;
        }
        heap_release(places.all);
    }
    warnings_free(&unheard);
}

static bool same_zones(const struct zone_class *a, const struct zone_class *b)
{
    return memcmp(a->zones, b->zones, sizeof a->zones) == 0;
}

static void vote(struct election *election, const struct zone_class *candidate)
{
    if (election->lead == 0) {
        election->leader = candidate;
    }
    election->lead =
        same_zones(election->leader, candidate) ? election->lead + 1 : election->lead - 1;
}

static bool is_outvoted(const struct election *elections, unsigned group)
{
    for (unsigned other = SMPZONE_GROUP_FIRST_USER; other < SMPZONE_GROUPS_MAX; other++) {
        if (elections[other].lead >= elections[group].lead + (other >= group) &&
            same_zones(elections[other].leader, elections[group].leader)) {
            return true;
        }
    }
    return false;
}

void name_groups_by_policy(const struct policy *policy, const struct survey *survey,
                           struct group_names *names)
{
    struct phy_zones *phys = heap_allocate(survey->heap, survey->count, sizeof *phys);
    struct election elections[SMPZONE_GROUPS_MAX] = {{0}};

    for (size_t i = 0; i < policy->zone_count; i++) {
        find_zone(policy, i, survey, phys);
    }
    for (size_t i = 0; i < survey->count; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            if (phys[i].of[phy].first != NULL) {
                vote(&elections[snapshot->current.phys[phy].zone_group], &phys[i].of[phy]);
            }
        }
    }
    for (unsigned group = SMPZONE_GROUP_FIRST_USER; group < SMPZONE_GROUPS_MAX; group++) {
        if (elections[group].lead != 0 && !is_outvoted(elections, group)) {
            names->of[group] = class_name(policy, elections[group].leader);
        }
    }
    for (const struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count;
         zone++) {
        if (zone->group_given &&
            (elections[zone->group].lead == 0 || zone->group < SMPZONE_GROUP_FIRST_USER)) {
            snprintf(names->of[zone->group].text, sizeof names->of[0].text, "%.63s", zone->name);
        }
    }
    heap_release(phys);
}

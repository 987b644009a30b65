#include "domain/policy/placement.h"

#include "common/phys.h"
#include "domain/policy/selection.h"
#include "domain/survey/bays.h"

#include <string.h>

/* While zones are being placed, each phy has a class of its own. */
struct drafts {
    struct zone_class of[SMPZONE_PHYS_MAX];
    bool by_device[SMPZONE_PHYS_MAX];
};

static struct zone_class *add_class(struct placement *placement, const struct zone_class *model)
{
    struct zone_class *added = heap_allocate(placement->heap, 1, sizeof *added);

    *added = *model;
    placement->classes = heap_grow(placement->heap, placement->classes, placement->class_count,
                                   sizeof(struct zone_class *));
    placement->classes[placement->class_count++] = added;
    return added;
}

void placement_start(struct placement *placement, const struct policy *policy,
                     const struct survey *survey)
{
    *placement = (struct placement){
        .heap = survey->heap,
        .policy = policy,
        .absences.heap = survey->heap,
        .phys = heap_allocate(survey->heap, survey->chosen, sizeof *placement->phys)};
    for (size_t i = 0; i < policy->zone_count; i++) {
        struct zone_class alone = {.first = &policy->zones[i],
                                   .persistent = policy->zones[i].persistent,
                                   .is_pinned = policy->zones[i].group_given};

        alone.zones[i] = true;
        add_class(placement, &alone);
    }
}

/* A zone that already has the phy and cannot share it with this one, or NULL. */
static const struct zone *find_rival(const struct policy *policy, const struct zone_class *draft,
                                     const struct zone *zone)
{
    for (const struct zone *other = policy->zones; other < zone; other++) {
        if (draft->zones[other - policy->zones] && !may_overlap(other, zone)) {
            return other;
        }
    }
    return NULL;
}

/* As the policy has it: by its bay, or else by its phy. */
static struct sentence name_place(const struct survey *survey, const struct selection *selection,
                                  struct smpzone_place place)
{
    const struct expander_info *expander = survey->expanders[place.member];
    struct sentence name;

    if (selection->kind == SELECT_SLOTS || selection->kind == SELECT_SLOTS_OF) {
        snprintf(name.text, sizeof name.text, "bay %u of enclosure " ADDRESS_FORMAT,
                 expander->bays[place.phy].slot, enclosure_of(expander));
    } else {
        snprintf(name.text, sizeof name.text, "phy %u of expander " ADDRESS_FORMAT, place.phy,
                 expander->snapshot.sas_address);
    }
    return name;
}

static bool assign(const struct policy *policy, const struct selector *selector,
                   const struct selection *selection, struct smpzone_place place,
                   struct drafts *drafts)
{
    size_t line = selection->line;
    const struct smpzone_snapshot *snapshot = selector->survey->members[place.member].before;
    const struct zone *zone = selector->zone;

    if (!check_phy(snapshot, place.phy, policy->file, line, selector->problem)) {
        return false;
    }
    struct zone_class *draft = &drafts[place.member].of[place.phy];
    const struct zone *rival = find_rival(policy, draft, zone);
    if (rival != NULL) {
        return fail_at(
            selector->problem, policy->file, line, "%.80s is in two zones: \"%s\" and \"%s\"; %s",
            name_place(selector->survey, selection, place).text, rival->name, zone->name,
            is_fixed(rival) || is_fixed(zone) ? "a fixed group cannot overlap"
                                              : "if that is meant, give one \"overlap: true\"");
    }
    if (survey_is_link(selector->survey, place)) {
        return fail_at(selector->problem, policy->file, line,
                       "phy %u of expander " ADDRESS_FORMAT " is a link to expander " ADDRESS_FORMAT
                       ", and cannot be in a zone",
                       place.phy, snapshot->sas_address,
                       snapshot->links[place.phy].attached_sas_address);
    }
    class_join(policy, draft, zone);
    return true;
}

static bool place_zone(const struct policy *policy, const struct selector *selector,
                       struct drafts *drafts)
{
    bool ok = true;

    for (size_t i = 0; ok && i < selector->zone->selection_count; i++) {
        const struct selection *selection = &selector->zone->selections[i];
        struct places places = {.heap = selector->survey->heap};

        ok = select_places(selector, selection, &places);
        for (size_t at = 0; ok && at < places.count; at++) {
            ok = assign(policy, selector, selection, places.all[at], drafts);
            drafts[places.all[at].member].by_device[places.all[at].phy] |=
                selection->kind == SELECT_DEVICE || selection->kind == SELECT_PATH;
        }
        heap_release(places.all);
    }
    return ok;
}

struct zone_class *find_or_add_class(struct placement *placement, const struct zone_class *draft)
{
    for (size_t i = 0; i < placement->class_count; i++) {
        if (memcmp(placement->classes[i]->zones, draft->zones, sizeof draft->zones) == 0) {
            return placement->classes[i];
        }
    }
    return add_class(placement, draft);
}

static bool settle_classes(struct placement *placement, size_t member, const struct drafts *drafts,
                           struct problem *problem)
{
    for (size_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
        const struct zone_class *draft = &drafts->of[phy];

        if (draft->first == NULL) {
            continue;
        }
        placement->phys[member].of[phy] = find_or_add_class(placement, draft);
        placement->phys[member].of[phy]->has_phys = true;
        placement->phys[member].basis[phy] = drafts->by_device[phy] ? BASIS_ATTACHED : BASIS_NUMBER;
        if (placement->class_count > SMPZONE_GROUPS_MAX) {
            return fail_at(problem, placement->policy->file, draft->first->line,
                           "too many groups: each different overlap of zones needs one of its own");
        }
    }
    return true;
}

static bool uses_slots(const struct policy *policy)
{
    for (const struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count;
         zone++) {
        for (size_t i = 0; i < zone->selection_count; i++) {
            if (zone->selections[i].kind == SELECT_SLOTS ||
                zone->selections[i].kind == SELECT_SLOTS_OF) {
                return true;
            }
        }
    }
    return false;
}

/* A slot may have been found on one IO module, and be unknown on the other. */
static void warn_of_unnumbered(const struct expander_info *expander,
                               const struct phy_classes *classes, struct warnings *warnings)
{
    struct phy_list left_out = {0};

    for (uint8_t phy = 0; phy < expander->snapshot.general.number_of_phys; phy++) {
        if (is_disk(&expander->snapshot.links[phy]) && !expander->bays[phy].has_slot &&
            classes->of[phy] == NULL) {
            left_out.phys[left_out.count++] = phy;
        }
    }
    if (left_out.count != 0) {
        warn(warnings,
             "no slot number is known for the disks on phys %s of expander " ADDRESS_FORMAT
             ", so they are in no zone",
             format_phys(&left_out).text, expander->snapshot.sas_address);
    }
}

bool placement_make(struct placement *placement, const struct policy *policy,
                    const struct survey *survey, struct warnings *warnings, struct problem *problem)
{
    struct selector selector = {.survey = survey,
                                .file = policy->file,
                                .absences = &placement->absences,
                                .warnings = warnings,
                                .problem = problem};
    struct drafts *drafts = heap_allocate(survey->heap, survey->chosen, sizeof *drafts);
    bool ok = true;

    placement_start(placement, policy, survey);
    for (size_t i = 0; ok && i < policy->zone_count; i++) {
        selector.zone = &policy->zones[i];
        ok = place_zone(policy, &selector, drafts);
    }
    for (size_t i = 0; ok && i < survey->chosen; i++) {
        ok = settle_classes(placement, i, &drafts[i], problem);
        if (uses_slots(policy)) {
            warn_of_unnumbered(survey->expanders[i], &placement->phys[i], warnings);
        }
    }
    heap_release(drafts);
    return ok;
}

void placement_free(struct placement *placement)
{
    for (size_t i = 0; i < placement->class_count; i++) {
        heap_release(placement->classes[i]);
    }
    heap_release(placement->classes);
    heap_release(placement->phys);
    heap_release(placement->absences.all);
    *placement = (struct placement){0};
}

#include "policy/placement.h"

#include "survey/phys.h"

#include <stdlib.h>

struct placer {
    struct placement *placement;
    const struct survey *survey;
    struct problem *problem;
    size_t zone; /* the one being placed */
};

#define refuse(placer, line, ...) \
    fail_at((placer)->problem, (placer)->placement->policy->file, line, __VA_ARGS__)

static struct zone_class *add_class(struct placement *placement, const struct zone_class *model)
{
    struct zone_class *added = allocate(1, sizeof *added);

    *added = *model;
    placement->classes =
        grow(placement->classes, placement->class_count, sizeof(struct zone_class *));
    placement->classes[placement->class_count++] = added;
    return added;
}

static bool assign(const struct placer *placer, size_t line, struct smpzone_place place)
{
    struct placement *placement = placer->placement;
    const struct zone *zone = &placement->policy->zones[placer->zone];
    const struct smpzone_snapshot *snapshot = placer->survey->members[place.member].before;

    if (!check_phy(snapshot, place.phy, placement->policy->file, line, placer->problem)) {
        return false;
    }
    struct zone_class **owner = &placement->phys[place.member].of[place.phy];
    if (*owner != NULL && !(*owner)->zones[placer->zone]) {
        return refuse(placer, line,
                      "phy %u of expander " ADDRESS_FORMAT " is in two zones: \"%s\" and \"%s\"",
                      place.phy, snapshot->sas_address, (*owner)->first->name, zone->name);
    }
    if (survey_is_link(placer->survey, place)) {
        return refuse(placer, line,
                      "phy %u of expander " ADDRESS_FORMAT " is a link to expander " ADDRESS_FORMAT
                      ", and cannot be in a zone",
                      place.phy, snapshot->sas_address,
                      snapshot->links[place.phy].attached_sas_address);
    }
    *owner = placement->classes[placer->zone];
    return true;
}

static bool select_device(const struct placer *placer, const struct selection *selection)
{
    bool found = false;

    for (size_t i = 0; i < placer->survey->chosen; i++) {
        const struct smpzone_snapshot *snapshot = placer->survey->members[i].before;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            if (snapshot->links[phy].attached_sas_address != selection->address ||
                selection->address == 0) {
                continue;
            }
            if (!assign(placer, selection->line, (struct smpzone_place){.member = i, .phy = phy})) {
                return false;
            }
            found = true;
        }
    }
    return found ||
           refuse(placer, selection->line,
                  "the device " ADDRESS_FORMAT " is not attached to any expander being configured",
                  selection->address);
}

static bool select_phys(const struct placer *placer, const struct selection *selection)
{
    struct smpzone_place place = {0};

    if (selection->kind == SELECT_PHYS && placer->survey->chosen > 1 &&
        selection->phys.count != 0) {
        return refuse(placer, selection->line,
                      "with several expanders, phys must say whose they are: {ADDRESS: LIST}");
    }
    while (selection->kind == SELECT_PHYS_OF &&
           placer->survey->members[place.member].before->sas_address != selection->address) {
        if (++place.member == placer->survey->chosen) {
            return refuse(placer, selection->line,
                          "expander " ADDRESS_FORMAT " is not among those being configured",
                          selection->address);
        }
    }
    for (size_t i = 0; i < selection->phys.count; i++) {
        place.phy = selection->phys.phys[i];
        if (!assign(placer, selection->line, place)) {
            return false;
        }
    }
    return true;
}

static bool place_zone(const struct placer *placer)
{
    const struct zone *zone = &placer->placement->policy->zones[placer->zone];
    bool ok = true;

    for (size_t i = 0; ok && i < zone->selection_count; i++) {
        const struct selection *selection = &zone->selections[i];

        ok = selection->kind == SELECT_DEVICE ? select_device(placer, selection)
                                              : select_phys(placer, selection);
    }
    return ok;
}

void placement_start(struct placement *placement, const struct policy *policy, size_t expanders)
{
    *placement =
        (struct placement){.policy = policy, .phys = allocate(expanders, sizeof *placement->phys)};
    for (size_t i = 0; i < policy->zone_count; i++) {
        struct zone_class alone = {.first = &policy->zones[i],
                                   .persistent = policy->zones[i].persistent};

        alone.zones[i] = true;
        add_class(placement, &alone);
    }
}

bool placement_make(struct placement *placement, const struct policy *policy,
                    const struct survey *survey, struct problem *problem)
{
    struct placer placer = {.placement = placement, .survey = survey, .problem = problem};
    bool ok = true;

    placement_start(placement, policy, survey->chosen);
    for (; ok && placer.zone < policy->zone_count; placer.zone++) {
        ok = place_zone(&placer);
    }
    return ok;
}

void placement_free(struct placement *placement)
{
    for (size_t i = 0; i < placement->class_count; i++) {
        free(placement->classes[i]);
    }
    free(placement->classes);
    free(placement->phys);
    *placement = (struct placement){0};
}

bool classes_may_talk(const struct policy *policy, const struct zone_class *a,
                      const struct zone_class *b)
{
    for (size_t i = 0; i < policy->zone_count; i++) {
        for (size_t j = 0; a->zones[i] && j < policy->zone_count; j++) {
            if (b->zones[j] && policy->allowed[i][j]) {
                return true;
            }
        }
    }
    return false;
}

bool class_has_right(const struct policy *policy, const struct zone_class *members, unsigned group)
{
    (void)group;
    for (size_t i = 0; i < policy->zone_count; i++) {
        if (members->zones[i] && policy->zones[i].manage) {
            return true;
        }
    }
    return false;
}

#include "domain/policy/absent_classes.h"

#include <string.h>

static bool has_number(const struct absence *absence, uint8_t number)
{
    return absence->numbers.count == 0 ||
           memchr(absence->numbers.phys, number, absence->numbers.count) != NULL;
}

/* Adds to `draft` every zone that names this device, or this one of these slots or phys. */
static void join_all_that_name(const struct placement *placement, const struct absence *absence,
                               uint8_t number, struct zone_class *draft)
{
    const struct absences *absences = &placement->absences;

    class_join(placement->policy, draft, absence->zone);
    for (const struct absence *other = absences->all;
         absence->kind != ABSENT_PATH && other < absences->all + absences->count; other++) {
        if (other->kind == absence->kind && other->address == absence->address &&
            has_number(other, number) && may_overlap(other->zone, absence->zone)) {
            class_join(placement->policy, draft, other->zone);
        }
    }
}

/*
 * The classes that an absent member would be in: its own zones, and for a device, those together
 * with the zones of any phy that it may return to. Without them, their groups would be given up.
 */
static void add_classes_for(struct placement *placement, const struct absence *absence,
                            uint8_t number, size_t present_classes)
{
    for (size_t i = 0; i < present_classes && placement->class_count < SMPZONE_GROUPS_MAX; i++) {
        const struct zone_class *other = placement->classes[i];
        bool is_own = i == (size_t)(absence->zone - placement->policy->zones);
        struct zone_class draft = {.first = other->first, .persistent = other->persistent};

        if (is_own || (may_fill_a_phy(absence) && other->has_phys &&
                       may_overlap(other->first, absence->zone))) {
            memcpy(draft.zones, other->zones, sizeof draft.zones);
            join_all_that_name(placement, absence, number, &draft);
            find_or_add_class(placement, &draft)->awaits_device |= may_fill_a_phy(absence);
        }
    }
}

void add_absent_classes(struct placement *placement)
{
    size_t present_classes = placement->class_count;

    for (size_t i = 0; i < placement->absences.count; i++) {
        const struct absence *absence = &placement->absences.all[i];

        for (size_t at = 0; at == 0 || at < absence->numbers.count; at++) {
            add_classes_for(placement, absence, absence->numbers.phys[at], present_classes);
        }
    }
}

#include "domain/policy/absences.h"

#include "common/words.h"
#include "domain/survey/bays.h"

#include <string.h>

void absences_add(struct absences *absences, const struct absence *absence)
{
    absences->all = heap_grow(absences->heap, absences->all, absences->count, sizeof *absence);
    absences->all[absences->count++] = *absence;
}

static bool is_or_has(const struct expander_info *expander, const struct absence *absence)
{
    const struct smpzone_snapshot *snapshot = &expander->snapshot;
    bool found = snapshot->sas_address == absence->address ||
                 (absence->kind == ABSENT_SLOTS && enclosure_of(expander) == absence->address);

    for (uint8_t phy = 0; absence->kind == ABSENT_DEVICE && phy < snapshot->general.number_of_phys;
         phy++) {
        found |= snapshot->links[phy].attached_sas_address == absence->address;
    }
    return found;
}

bool is_in_sight(const struct survey *survey, const struct absence *absence)
{
    for (; absence->address != 0 && survey != NULL; survey = survey->elsewhere) {
        for (size_t i = survey->chosen; i < survey->count; i++) {
            if (is_or_has(survey->expanders[i], absence)) {
                return true;
            }
        }
    }
    return false;
}

struct sentence describe_absence(const struct absence *absence)
{
    static const char *const nouns[] = {[ABSENT_DEVICE] = "the device",
                                        [ABSENT_SLOTS] = "the enclosure",
                                        [ABSENT_EXPANDER] = "the expander"};
    struct sentence words;

    if (absence->kind == ABSENT_PATH) {
        snprintf(words.text, sizeof words.text, "a disk");
    } else if (absence->numbers.count != 0 && absence->address == 0) {
        snprintf(words.text, sizeof words.text, "slot %u", absence->numbers.phys[0]);
    } else {
        snprintf(words.text, sizeof words.text, "%s " ADDRESS_FORMAT, nouns[absence->kind],
                 absence->address);
    }
    size_t used = strlen(words.text);
    if (absence->zone != NULL) {
        snprintf(&words.text[used], sizeof words.text - used, " of the zone \"%s\"",
                 absence->zone->name);
    }
    return words;
}

#include "domain/policy/selection.h"

#include "common/phys.h"
#include "common/words.h"
#include "domain/survey/bays.h"

#include <string.h>

#define refuse(selector, selection, ...) \
    fail_at((selector)->problem, (selector)->file, (selection)->line, __VA_ARGS__)

static void note_absence(const struct selector *selector, struct absence absence)
{
    absence.zone = selector->zone;
    if (selector->absences != NULL) {
        absences_add(selector->absences, &absence);
    }
}

/* `cause` says what is not found. */
static bool allow_absence(const struct selector *selector, const struct selection *selection,
                          struct absence absence, const struct problem *cause)
{
    if (!selector->zone->optional) {
        return refuse(selector, selection, "%.600s; \"optional: true\" lets a zone do without",
                      cause->text);
    }
    warn(selector->warnings, "%s%s", cause->text,
         may_fill_a_phy(&absence) ? "" : "; apply this again when that is back");
    note_absence(selector, absence);
    return true;
}

static bool select_phys(const struct selector *selector, const struct selection *selection,
                        struct places *places)
{
    const struct survey *survey = selector->survey;
    size_t member = selection->kind == SELECT_PHYS_OF ? survey_find(survey, selection->address) : 0;
    struct problem cause;

    if (selection->kind == SELECT_PHYS && survey->chosen > 1 && selection->numbers.count != 0) {
        return refuse(selector, selection,
                      "with several expanders, phys must say whose they are: {ADDRESS: LIST}");
    }
    if (member >= survey->chosen) {
        problem_set(&cause, NULL, 0,
                    "expander " ADDRESS_FORMAT " is not among those being configured",
                    selection->address);
        return allow_absence(selector, selection,
                             (struct absence){.kind = ABSENT_EXPANDER,
                                              .address = selection->address,
                                              .numbers = selection->numbers},
                             &cause);
    }
    for (size_t i = 0; i < selection->numbers.count; i++) {
        places_add(places, member, selection->numbers.phys[i]);
    }
    return true;
}

static void add_attached(const struct survey *survey, uint64_t address, struct places *places)
{
    for (size_t i = 0; address != 0 && i < survey->chosen; i++) {
        const struct smpzone_snapshot *snapshot = survey->members[i].before;

        for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
            if (snapshot->links[phy].attached_sas_address == address) {
                places_add(places, i, phy);
            }
        }
    }
}

/* A path names a disk, and so its other port too, where that is known and not guessed. */
static void add_disk(const struct survey *survey, const struct local_disk *disk,
                     struct places *places)
{
    size_t first = places->count;

    add_attached(survey, disk->sas_address, places);
    for (size_t i = 0; first < places->count && i < survey->chosen; i++) {
        struct smpzone_place seen = places->all[first];
        const struct expander_info *near = survey->expanders[seen.member];
        bool cabled = near->domain == survey->expanders[i]->domain;
        uint8_t phy = 0;

        if (find_other_port(near, seen.phy, survey->expanders[i], cabled, &phy) > PAIRED_BY_PLACE) {
            add_attached(survey, survey->members[i].before->links[phy].attached_sas_address,
                         places);
        }
    }
}

static bool select_device(const struct selector *selector, const struct selection *selection,
                          struct places *places)
{
    const struct survey *survey = selector->survey;
    bool is_path = selection->kind == SELECT_PATH;
    bool known = !is_path;
    size_t first = places->count;
    struct name whose = {""};
    struct problem cause;

    add_attached(survey, selection->address, places);
    for (size_t i = 0; selection->disk[0] != '\0' && i < survey->disks.count; i++) {
        const struct local_disk *disk = &survey->disks.all[i];

        if (strcmp(disk->name, selection->disk) == 0 ||
            strcmp(disk->multipath, selection->disk) == 0) {
            add_disk(survey, disk, places);
            known = true;
        }
    }
    if (places->count != first) {
        return true;
    }
    if (selector->zone->optional) {
        snprintf(whose.text, sizeof whose.text, " of the zone \"%s\"", selector->zone->name);
    }
    problem_set(&cause, NULL, 0, "the device %.200s%s %s",
                is_path ? selection->path : format_address(selection->address).text, whose.text,
                known ? "is not attached to any expander being configured"
                      : "is not a whole SAS or SATA disk that this host has now");
    return allow_absence(selector, selection,
                         (struct absence){.kind = is_path ? ABSENT_PATH : ABSENT_DEVICE,
                                          .address = selection->address},
                         &cause);
}

/*
 * The first chosen expander of the enclosure with this identifier, or NULL. One that goes by its
 * own address, because another repeats its slots, must still be found while that other is switched
 * off.
 */
static const struct expander_info *find_enclosure(const struct survey *survey, uint64_t identifier)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        if (enclosure_of(survey->expanders[i]) == identifier ||
            survey->members[i].before->sas_address == identifier) {
            return survey->expanders[i];
        }
    }
    return NULL;
}

/* `enclosure` is an expander in the one that is meant, or NULL for whichever has the slot. */
static bool select_slot(const struct selector *selector, const struct selection *selection,
                        uint8_t slot, const struct expander_info *enclosure, struct places *places)
{
    const struct survey *survey = selector->survey;

    for (size_t i = 0; i < survey->chosen; i++) {
        const struct expander_info *expander = survey->expanders[i];

        for (uint8_t phy = 0; phy < expander->snapshot.general.number_of_phys; phy++) {
            if (!expander->bays[phy].has_slot || expander->bays[phy].slot != slot) {
                continue;
            }
            enclosure = enclosure != NULL ? enclosure : expander;
            if (in_one_enclosure(enclosure, expander)) {
                places_add(places, i, phy);
            } else if (selection->kind == SELECT_SLOTS) {
                return refuse(
                    selector, selection,
                    "the enclosures " ADDRESS_FORMAT " and " ADDRESS_FORMAT
                    " both have a slot %u, so slots must say whose they are: {ENCLOSURE: LIST}",
                    enclosure_of(enclosure), enclosure_of(expander), slot);
            }
        }
    }
    return true;
}

/* The first chosen expander with a disk whose bay nobody reports, or NULL. */
static const struct expander_info *find_unnumbered(const struct survey *survey)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        const struct expander_info *expander = survey->expanders[i];
        bool numbers_its_own = has_bays(expander) && !expander->bays_from_kernel;

        for (uint8_t phy = 0; !numbers_its_own && phy < expander->snapshot.general.number_of_phys;
             phy++) {
            if (is_disk(&expander->snapshot.links[phy]) && !expander->bays[phy].has_slot) {
                return expander;
            }
        }
    }
    return NULL;
}

/* The kernel numbers no empty bay. But nor does it number a disk that zoning hides from it. */
static bool allow_missing_slots(const struct selector *selector, const struct selection *selection,
                                const struct phy_list *missing)
{
    const struct survey *survey = selector->survey;
    const struct expander_info *unnumbered = find_unnumbered(survey);
    struct absence absence = {
        .kind = ABSENT_SLOTS, .address = selection->address, .numbers = *missing};
    struct problem cause;
    bool from_kernel = false;

    for (size_t i = 0; i < survey->chosen; i++) {
        from_kernel |= survey->expanders[i]->bays_from_kernel;
    }
    if (unnumbered != NULL) {
        return refuse(selector, selection,
                      "cannot find slots %.200s: expander " ADDRESS_FORMAT
                      " reports no slot numbers, and the kernel has no bay_identifier for %s of "
                      "its disks; use phys or devices",
                      format_phys(missing).text, unnumbered->snapshot.sas_address,
                      unnumbered->bays_from_kernel ? "some" : "any");
    }
    if (!from_kernel) {
        problem_set(&cause, NULL, 0, "no expander being configured has slots %.200s",
                    format_phys(missing).text);
        return allow_absence(selector, selection, absence, &cause);
    }
    warn(selector->warnings,
         "slots %s of the zone \"%s\" hold no disk, so the kernel does not know their phys; apply "
         "this again once they do",
         format_phys(missing).text, selector->zone->name);
    absence.kind = ABSENT_DISKS;
    note_absence(selector, absence);
    return true;
}

static bool select_slots(const struct selector *selector, const struct selection *selection,
                         struct places *places)
{
    const struct expander_info *enclosure = NULL;
    struct phy_list missing = {0};
    struct problem cause;

    if (selection->kind == SELECT_SLOTS_OF &&
        (enclosure = find_enclosure(selector->survey, selection->address)) == NULL) {
        problem_set(&cause, NULL, 0,
                    "no expander being configured is in the enclosure " ADDRESS_FORMAT,
                    selection->address);
        return allow_absence(selector, selection,
                             (struct absence){.kind = ABSENT_SLOTS,
                                              .address = selection->address,
                                              .numbers = selection->numbers},
                             &cause);
    }
    for (size_t i = 0; i < selection->numbers.count; i++) {
        size_t found = places->count;

        if (!select_slot(selector, selection, selection->numbers.phys[i], enclosure, places)) {
            return false;
        }
        if (places->count == found) {
            missing.phys[missing.count++] = selection->numbers.phys[i];
        }
    }
    return missing.count == 0 || allow_missing_slots(selector, selection, &missing);
}

bool select_places(const struct selector *selector, const struct selection *selection,
                   struct places *places)
{
    if (selection->kind == SELECT_PHYS || selection->kind == SELECT_PHYS_OF) {
        return select_phys(selector, selection, places);
    }
    if (selection->kind == SELECT_SLOTS || selection->kind == SELECT_SLOTS_OF) {
        return select_slots(selector, selection, places);
    }
    return select_device(selector, selection, places);
}

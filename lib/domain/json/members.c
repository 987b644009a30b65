#include "domain/json/members.h"

#include "common/phys.h"
#include "domain/policy/selection.h"
#include "domain/survey/bays.h"

#include <string.h>

struct writer {
    json_object *zone;
    const struct survey *survey;
    const struct membership *members;
    struct membership *left; /* those that no key has listed yet */
};

static struct phy_list list_of(const struct membership *set)
{
    struct phy_list list = {0};

    for (uint8_t number = 0; number < SMPZONE_PHYS_MAX; number++) {
        if (set->has[number]) {
            list.phys[list.count++] = number;
        }
    }
    return list;
}

/* The zone's map or array of this name, which is made by `add` when it is first needed. */
static json_object *part_of(json_object *zone, const char *key,
                            json_object *add(json_object *parent, const char *key))
{
    json_object *part = json_object_object_get(zone, key);

    return part != NULL ? part : add(zone, key);
}

/* Takes what a policy would mean by the selection off `left`, unless that has any other phy. */
static bool take(struct writer *writer, const struct selection *selection)
{
    const struct survey *survey = writer->survey;
    const struct zone nameless = {0};
    struct warnings unheard = {.heap = survey->heap};
    struct problem ignored;
    const struct selector selector = {
        .survey = survey, .zone = &nameless, .warnings = &unheard, .problem = &ignored};
    struct places places = {.heap = survey->heap};
    bool fits = select_places(&selector, selection, &places) && places.count != 0;

    for (size_t i = 0; fits && i < places.count; i++) {
        fits = writer->members[places.all[i].member].has[places.all[i].phy];
    }
    for (size_t i = 0; fits && i < places.count; i++) {
        writer->left[places.all[i].member].has[places.all[i].phy] = false;
    }
    heap_release(places.all);
    warnings_free(&unheard);
    return fits;
}

/* The kernel numbers only the disks that this host sees, so its slots would not last. */
static bool numbers_its_bays(const struct expander_info *expander)
{
    return has_bays(expander) && !expander->bays_from_kernel;
}

static bool has_several_enclosures(const struct survey *survey)
{
    for (size_t i = 0; i < survey->chosen; i++) {
        for (size_t j = 0; j < i; j++) {
            const struct expander_info *a = survey->expanders[i];
            const struct expander_info *b = survey->expanders[j];

            if (has_bays(a) && has_bays(b) && !in_one_enclosure(a, b)) {
                return true;
            }
        }
    }
    return false;
}

/* Of the enclosure with this identifier, or for 0 of the only one. */
static struct phy_list take_slots(struct writer *writer, uint64_t enclosure)
{
    struct selection bay = {.kind = enclosure != 0 ? SELECT_SLOTS_OF : SELECT_SLOTS,
                            .address = enclosure,
                            .numbers.count = 1};
    struct membership slots = {0};

    for (size_t i = 0; i < writer->survey->chosen; i++) {
        const struct expander_info *expander = writer->survey->expanders[i];

        if (!numbers_its_bays(expander) ||
            (enclosure != 0 && enclosure_of(expander) != enclosure)) {
            continue;
        }
        for (uint8_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
            bay.numbers.phys[0] = expander->bays[phy].slot;
            bool is_listable =
                expander->bays[phy].has_slot && expander->bays[phy].slot < SMPZONE_PHYS_MAX;
            if (writer->left[i].has[phy] && is_listable && take(writer, &bay)) {
                slots.has[expander->bays[phy].slot] = true;
            }
        }
    }
    return list_of(&slots);
}

static void put_slots(struct writer *writer)
{
    const struct survey *survey = writer->survey;
    bool says_whose = has_several_enclosures(survey);

    for (size_t i = 0; i < survey->chosen; i++) {
        uint64_t enclosure = says_whose ? enclosure_of(survey->expanders[i]) : 0;
        const struct phy_list slots = take_slots(writer, enclosure);

        if (slots.count != 0 && says_whose) {
            put_text(part_of(writer->zone, "slots", put_object), format_address(enclosure).text,
                     format_phys(&slots).text);
        } else if (slots.count != 0) {
            put_text(writer->zone, "slots", format_phys(&slots).text);
        }
    }
}

/*
 * A disk's address stands in only for a bay that has no number, and only to keep the expander's out
 * of the policy. A SATA disk's address, like the enclosure's, is the expander's and goes with it.
 */
static bool goes_by_address(const struct expander_info *expander, uint8_t phy, bool by_address)
{
    const struct smpzone_phy_link *link = &expander->snapshot.links[phy];
    bool is_sas_disk = is_disk(link) && !is_sata_disk(link);

    return is_host(link) || (is_sas_disk && by_address && !numbers_its_bays(expander));
}

/* Phys would apply while a device is switched off, and so must these: hence `optional`. */
static void put_devices(struct writer *writer, bool by_address)
{
    for (size_t i = 0; i < writer->survey->chosen; i++) {
        const struct expander_info *expander = writer->survey->expanders[i];

        for (uint8_t phy = 0; phy < SMPZONE_PHYS_MAX; phy++) {
            const struct selection device = {
                .kind = SELECT_DEVICE,
                .address = expander->snapshot.links[phy].attached_sas_address};

            if (writer->left[i].has[phy] && goes_by_address(expander, phy, by_address) &&
                take(writer, &device)) {
                put_address(part_of(writer->zone, "devices", put_array), NULL, device.address);
            }
        }
    }
    if (json_object_object_get(writer->zone, "devices") != NULL) {
        put_flag(writer->zone, "optional", true);
    }
}

/* A zone must list its members somehow, even if it has none. */
static void put_phys(const struct writer *writer, bool by_address)
{
    for (size_t i = 0; i < writer->survey->chosen; i++) {
        const struct phy_list phys = list_of(&writer->left[i]);
        uint64_t address = writer->survey->members[i].before->sas_address;

        if (phys.count != 0 && by_address) {
            put_text(part_of(writer->zone, "phys", put_object), format_address(address).text,
                     format_phys(&phys).text);
        } else if (phys.count != 0) {
            put_text(writer->zone, "phys", format_phys(&phys).text);
        }
    }
    if (json_object_object_length(writer->zone) == 0 && by_address) {
        put_object(writer->zone, "phys");
    } else if (json_object_object_length(writer->zone) == 0) {
        put_text(writer->zone, "phys", "");
    }
}

void put_members(json_object *zone, const struct survey *survey, const struct membership *members,
                 struct wording wording)
{
    struct writer writer = {.zone = zone,
                            .survey = survey,
                            .members = members,
                            .left = heap_allocate(survey->heap, survey->chosen, sizeof *members)};

    memcpy(writer.left, members, survey->chosen * sizeof *members);
    if (wording.portable) {
        put_slots(&writer);
        put_devices(&writer, wording.by_address);
    }
    put_phys(&writer, wording.by_address);
    heap_release(writer.left);
}

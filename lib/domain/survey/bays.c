#include "domain/survey/bays.h"

#include "common/phys.h"

#include <string.h>

static uint8_t phy_count(const struct expander_info *expander)
{
    return expander->snapshot.general.number_of_phys;
}

static uint64_t name_at(const struct expander_info *expander, uint8_t phy)
{
    return is_disk(&expander->snapshot.links[phy]) ? expander->bays[phy].attached_device_name : 0;
}

uint64_t enclosure_of(const struct expander_info *expander)
{
    uint64_t identifier = expander->snapshot.general.enclosure_logical_identifier;

    return identifier != 0 && !expander->bays_are_its_own ? identifier
                                                          : expander->snapshot.sas_address;
}

/* Of a port other than the one at `except`. */
static bool find_name(const struct expander_info *expander, uint64_t name, uint64_t except,
                      uint8_t *phy)
{
    for (*phy = 0; name != 0 && *phy < phy_count(expander); ++*phy) {
        if (name_at(expander, *phy) == name &&
            expander->snapshot.links[*phy].attached_sas_address != except) {
            return true;
        }
    }
    return false;
}

bool in_one_enclosure(const struct expander_info *a, const struct expander_info *b)
{
    bool same = enclosure_of(a) == enclosure_of(b);
    uint8_t found = 0;

    for (uint8_t phy = 0; !same && phy < phy_count(a); phy++) {
        same = find_name(b, name_at(a, phy), 0, &found);
    }
    return same;
}

bool has_bays(const struct expander_info *expander)
{
    for (uint8_t phy = 0; phy < phy_count(expander); phy++) {
        if (expander->bays[phy].has_slot) {
            return true;
        }
    }
    return false;
}

/* Firmware that leaves the field zero puts every phy in slot 0, even those of hosts and links. */
static bool slots_are_all_zero(const struct expander_info *expander)
{
    for (uint8_t phy = 0; phy < phy_count(expander); phy++) {
        if (!expander->snapshot.links[phy].vacant &&
            (!expander->bays[phy].has_slot || expander->bays[phy].slot != 0)) {
            return false;
        }
    }
    return true;
}

static bool find_slot(const struct expander_info *expander, uint8_t slot, uint8_t *phy)
{
    for (*phy = 0; *phy < phy_count(expander); ++*phy) {
        if (is_disk(&expander->snapshot.links[*phy]) && expander->bays[*phy].has_slot &&
            expander->bays[*phy].slot == slot) {
            return true;
        }
    }
    return false;
}

/*
 * Whether two disks with the same slot number are taken for the two ports of one. A shelf's IO
 * modules are separate domains, so expanders that are cabled together repeat their numbers instead.
 */
static bool are_one_disk(const struct expander_info *a, uint8_t a_phy,
                         const struct expander_info *b, uint8_t b_phy, bool cabled)
{
    const char *a_serial = a->serials[a_phy];
    const char *b_serial = b->serials[b_phy];

    if (name_at(a, a_phy) != 0 && name_at(b, b_phy) != 0) {
        return name_at(a, a_phy) == name_at(b, b_phy);
    }
    if (a_serial != NULL && b_serial != NULL) {
        return strcmp(a_serial, b_serial) == 0 && a != b;
    }
    return !cabled;
}

/* Whether one slot has a disk on each, and those are two. */
static bool slots_clash(const struct expander_info *a, const struct expander_info *b)
{
    for (uint8_t phy = 0, other = 0; phy < phy_count(a); phy++) {
        if (is_disk(&a->snapshot.links[phy]) && a->bays[phy].has_slot &&
            find_slot(b, a->bays[phy].slot, &other) &&
            a->snapshot.links[phy].attached_sas_address !=
                b->snapshot.links[other].attached_sas_address &&
            !are_one_disk(a, phy, b, other, a->domain == b->domain)) {
            return true;
        }
    }
    return false;
}

static const struct local_disk *disk_on(const struct expander_info *expander, uint8_t phy,
                                        const struct local_disks *disks)
{
    const struct smpzone_phy_link *link = &expander->snapshot.links[phy];

    return is_disk(link) ? local_disk_at(disks, link->attached_sas_address, expander->node.host)
                         : NULL;
}

void settle_bays(struct expander_info *expander, const struct local_disks *disks)
{
    for (uint8_t phy = 0; phy < phy_count(expander); phy++) {
        const struct local_disk *disk = disk_on(expander, phy, disks);

        expander->serials[phy] = disk != NULL && disk->serial[0] != '\0' ? disk->serial : NULL;
    }
    if (has_bays(expander) && !slots_are_all_zero(expander) && !slots_clash(expander, expander)) {
        return;
    }
    for (uint8_t phy = 0; phy < phy_count(expander); phy++) {
        const struct local_disk *disk = disk_on(expander, phy, disks);

        expander->bays[phy].has_slot = disk != NULL && disk->has_bay;
        expander->bays[phy].slot = disk != NULL ? disk->bay : 0;
    }
    if (slots_clash(expander, expander)) {
        for (uint8_t phy = 0; phy < phy_count(expander); phy++) {
            expander->bays[phy].has_slot = false;
        }
    }
    expander->bays_from_kernel = has_bays(expander);
}

void settle_enclosures(struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++) {
        for (size_t j = 0; j < i; j++) {
            struct expander_info *a = survey->expanders[i];
            struct expander_info *b = survey->expanders[j];

            if (a->snapshot.general.enclosure_logical_identifier ==
                    b->snapshot.general.enclosure_logical_identifier &&
                slots_clash(a, b)) {
                a->bays_are_its_own = b->bays_are_its_own = true;
            }
        }
    }
}

/* One product, with its links on the same phys and leading to the same phys. */
static bool are_built_alike(const struct expander_info *a, const struct expander_info *b)
{
    bool alike = phy_count(a) == phy_count(b) &&
                 memcmp(a->node.product, b->node.product, sizeof a->node.product) == 0;

    for (uint8_t phy = 0; alike && phy < phy_count(a); phy++) {
        const struct smpzone_phy_link *one = &a->snapshot.links[phy];
        const struct smpzone_phy_link *other = &b->snapshot.links[phy];

        if (is_expander(one) && is_expander(other)) {
            alike = one->attached_phy_identifier == other->attached_phy_identifier;
        } else if (one->attached_device_type != SMPZONE_DEVICE_NONE &&
                   other->attached_device_type != SMPZONE_DEVICE_NONE) {
            alike = strcmp(device_kind(one), device_kind(other)) == 0;
        }
    }
    return alike;
}

enum pairing find_other_port(const struct expander_info *expander, uint8_t phy,
                             const struct expander_info *other, bool cabled, uint8_t *other_phy)
{
    const struct smpzone_bay *bay = &expander->bays[phy];
    uint64_t name = name_at(expander, phy);

    if (!is_disk(&expander->snapshot.links[phy])) {
        return PAIRED_NOT;
    }
    if (find_name(other, name, expander->snapshot.links[phy].attached_sas_address, other_phy)) {
        return PAIRED_BY_NAME;
    }
    if (other == expander) {
        return PAIRED_NOT;
    }
    if (bay->has_slot && enclosure_of(expander) == enclosure_of(other) &&
        find_slot(other, bay->slot, other_phy)) {
        return are_one_disk(expander, phy, other, *other_phy, cabled) ? PAIRED_BY_SLOT : PAIRED_NOT;
    }
    *other_phy = phy;
    bool is_anonymous =
        !is_sata_disk(&expander->snapshot.links[phy]) && is_disk(&other->snapshot.links[phy]) &&
        (name == 0 || name_at(other, phy) == 0) && (!bay->has_slot || !other->bays[phy].has_slot);
    return !cabled && is_anonymous && are_built_alike(expander, other) ? PAIRED_BY_PLACE
                                                                       : PAIRED_NOT;
}

static bool has_same_bay(const struct expander_info *expander, uint8_t phy,
                         const struct expander_info *other)
{
    bool found = false;

    for (uint8_t at = 0; expander->bays[phy].has_slot && at < phy_count(other); at++) {
        found |= other->bays[at].has_slot && other->bays[at].slot == expander->bays[phy].slot;
    }
    return found && in_one_enclosure(expander, other);
}

bool other_module_is_seen(const struct survey *survey, struct smpzone_place place)
{
    const struct expander_info *expander = survey->expanders[place.member];
    uint8_t phy = 0;

    for (const struct survey *side = survey; side != NULL; side = side->elsewhere) {
        for (size_t i = 0; i < side->count; i++) {
            const struct expander_info *other = side->expanders[i];
            bool cabled = side == survey && other->domain == expander->domain;

            if (other != expander &&
                (find_other_port(expander, place.phy, other, cabled, &phy) != PAIRED_NOT ||
                 has_same_bay(expander, place.phy, other))) {
                return true;
            }
        }
    }
    return false;
}

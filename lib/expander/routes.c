/* The zoning expander route table: a sorted array, searched by halves. */
#include "expander/route_table.h"

#include "expander/access.h"
#include "model/bytes.h"

#include <string.h>

/* An entry is bytes, since the size of its map goes by the number of phys. */
enum {
    AT_ADDRESS = 0, /* big-endian */
    AT_GROUP = 8,
    AT_MAP = 9 /* phy p is bit p % 8 of byte p / 8 */
};

#define MAP_SIZE(phys) (((phys) + 7U) / 8U)
#define NO_PHY SMPZONE_PHY_SELF

STATIC_ASSERT(fixed_state_fits,
              sizeof(struct smpzone_routes) + STATE_ALIGNMENT - 1 <= SMPZONE_ROUTES_SIZE(0, 0));

static size_t entry_size(const struct smpzone_routes *routes)
{
    return (size_t)AT_MAP + routes->map_size;
}

static uint64_t address_at(const struct smpzone_routes *routes, size_t index)
{
    return get_be64(&routes->entries[index * entry_size(routes) + AT_ADDRESS]);
}

/* Sets `index` to where the address is, or else to where it belongs. */
static bool find(const struct smpzone_routes *routes, uint64_t address, size_t *index)
{
    size_t low = 0;
    size_t high = routes->count;

    while (low != high) {
        size_t middle = low + (high - low) / 2;

        if (address_at(routes, middle) < address) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    *index = low;
    return low != routes->count && address_at(routes, low) == address;
}

enum smpzone_status smpzone_routes_init(struct smpzone_routes **routes, void *memory, size_t size,
                                        uint16_t addresses, const struct smpzone_expander *expander)
{
    const struct smpzone_routes empty = {
        .expander = expander,
        .capacity = addresses,
        .change_count = 1,
        .map_size = (uint8_t)MAP_SIZE(expander->geometry.phys),
    };
    size_t fixed = SMPZONE_ROUTES_SIZE(0, 0);

    *routes = NULL;
    /* By division, since the product may not fit a size_t of 16 bits. */
    if (size < fixed || (size - fixed) / entry_size(&empty) < addresses) {
        return SMPZONE_E_SPACE;
    }
    *routes = smpzone_align(memory);
    **routes = empty;
    return SMPZONE_OK;
}

/* A phy that has never had a link may yet turn out to be a lane of this port. */
static bool is_of_other_port(const struct smpzone_expander *expander, unsigned phy, unsigned up_phy)
{
    const struct smpzone_link *link = &expander->links[phy];

    return link->kind != LINK_NEVER && !smpzone_in_one_port(&expander->links[up_phy], link);
}

/* Clears the phys of other ports than `up_phy`'s from a map. True if there were any. */
static bool keep_one_port(const struct smpzone_routes *routes, uint8_t *map, unsigned up_phy)
{
    bool changed = false;

    for (unsigned byte = 0; byte < routes->map_size; byte++) {
        unsigned phy = byte * 8U;

        for (unsigned bits = map[byte]; bits != 0; bits >>= 1, phy++) {
            if ((bits & 1U) != 0 && is_of_other_port(routes->expander, phy, up_phy)) {
                map[byte] &= (uint8_t) ~(1U << (phy % 8U));
                changed = true;
            }
        }
    }
    return changed;
}

enum smpzone_status smpzone_routes_add(struct smpzone_routes *routes, uint64_t address, uint8_t phy,
                                       uint8_t zone_group)
{
    size_t size = entry_size(routes);
    size_t index = 0;
    bool found = find(routes, address, &index);
    uint8_t *entry = &routes->entries[index * size];
    uint8_t bit = (uint8_t)(1U << (phy % 8U));

    if (address == 0 || !smpzone_is_phy(routes->expander, phy) ||
        zone_group >= routes->expander->geometry.groups) {
        return SMPZONE_E_ARGUMENT;
    }
    if (!found && routes->count == routes->capacity) {
        return SMPZONE_E_SPACE;
    }
    if (!found) {
        memmove(&entry[size], entry, (routes->count - index) * size);
        memset(entry, 0, size);
        put_be64(&entry[AT_ADDRESS], address);
        routes->count++;
    }
    /* Left in the entry, the old port would go on lending the address its group. */
    bool moved = routes->expander->links[phy].up && keep_one_port(routes, &entry[AT_MAP], phy);
    if (moved || entry[AT_GROUP] != zone_group || (entry[AT_MAP + phy / 8U] & bit) == 0) {
        entry[AT_GROUP] = zone_group;
        entry[AT_MAP + phy / 8U] |= bit;
        smpzone_count_change(&routes->change_count);
    }
    return SMPZONE_OK;
}

void smpzone_routes_remove(struct smpzone_routes *routes, uint64_t address)
{
    size_t size = entry_size(routes);
    size_t index = 0;

    if (find(routes, address, &index)) {
        routes->count--;
        memmove(&routes->entries[index * size], &routes->entries[(index + 1) * size],
                (routes->count - index) * size);
        smpzone_count_change(&routes->change_count);
    }
}

void smpzone_routes_remove_phy(struct smpzone_routes *routes, uint8_t phy)
{
    size_t size = entry_size(routes);
    uint8_t bit = (uint8_t)(1U << (phy % 8U));
    uint16_t kept = 0;
    bool changed = false;

    if (!smpzone_is_phy(routes->expander, phy)) {
        return;
    }
    for (size_t index = 0; index < routes->count; index++) {
        uint8_t *entry = &routes->entries[index * size];

        changed = changed || (entry[AT_MAP + phy / 8U] & bit) != 0;
        entry[AT_MAP + phy / 8U] &= (uint8_t)~bit;
        if (!is_all(&entry[AT_MAP], routes->map_size, 0)) {
            memmove(&routes->entries[kept * size], entry, size);
            kept++;
        }
    }
    routes->count = kept;
    if (changed) {
        smpzone_count_change(&routes->change_count);
    }
}

static uint8_t live_phy(const struct smpzone_routes *routes, const uint8_t *entry)
{
    for (unsigned byte = 0; byte < routes->map_size; byte++) {
        unsigned phy = byte * 8U;

        for (unsigned bits = entry[AT_MAP + byte]; bits != 0; bits >>= 1, phy++) {
            if ((bits & 1U) != 0 && routes->expander->links[phy].up) {
                return (uint8_t)phy;
            }
        }
    }
    return NO_PHY;
}

static uint8_t group_in_force(const struct smpzone_expander *expander, const uint8_t *entry,
                              uint8_t phy)
{
    if (phy == NO_PHY) {
        return SMPZONE_GROUP_ISOLATED;
    }
    return expander->links[phy].inside ? entry[AT_GROUP] : expander->current.phys[phy].group;
}

static uint8_t attached_phy(const struct smpzone_expander *expander, uint64_t address,
                            enum link_kind kind)
{
    for (uint8_t phy = 0; smpzone_is_phy(expander, phy); phy++) {
        const struct smpzone_link *link = &expander->links[phy];

        if (link->address == address && link->up && link->kind == kind) {
            return phy;
        }
    }
    return NO_PHY;
}

enum smpzone_verdict smpzone_routes_connect(const struct smpzone_routes *routes, uint8_t source_phy,
                                            uint8_t source_zone_group, uint64_t address,
                                            uint8_t *destination_phy)
{
    const struct smpzone_expander *expander = routes->expander;
    size_t index = 0;
    bool has_entry = find(routes, address, &index);

    *destination_phy = attached_phy(expander, address, LINK_SAS);
    /* Last, since firmware that leaves a stale address for a SATA device must hide no route. */
    if (*destination_phy == NO_PHY && !has_entry && address != 0) {
        *destination_phy = attached_phy(expander, address, LINK_SATA);
    }
    if (*destination_phy != NO_PHY) {
        return smpzone_expander_connect(expander, source_phy, source_zone_group, *destination_phy);
    }
    if (!has_entry) {
        return SMPZONE_OPEN_NO_ROUTE;
    }
    const uint8_t *entry = &routes->entries[index * entry_size(routes)];
    *destination_phy = live_phy(routes, entry);
    if (*destination_phy == NO_PHY) {
        return SMPZONE_OPEN_NO_ROUTE;
    }
    return smpzone_expander_connect_routed(expander, source_phy, source_zone_group,
                                           group_in_force(expander, entry, *destination_phy));
}

/* Shows a map from `phy` up, for 48 phys. */
static void show_map(const struct smpzone_routes *routes, const uint8_t *map, unsigned phy,
                     struct smpzone_route_descriptor *entry)
{
    unsigned first = phy / 8U;
    uint64_t bits = 0;

    for (unsigned byte = smaller(first + 7U, routes->map_size); byte != first; byte--) {
        bits = bits << 8 | map[byte - 1U];
    }
    bits >>= phy % 8U;
    put_be16(entry->phy_bit_map, (uint16_t)(bits >> 32));
    put_be32(&entry->phy_bit_map[2], (uint32_t)bits);
}

bool smpzone_routes_describe(const struct smpzone_routes *routes, size_t index,
                             uint8_t starting_phy, struct smpzone_route_descriptor *entry)
{
    memset(entry, 0, sizeof *entry);
    if (index >= routes->count || !smpzone_is_phy(routes->expander, starting_phy)) {
        return false;
    }
    const uint8_t *kept = &routes->entries[index * entry_size(routes)];
    entry->routed_sas_address = address_at(routes, index);
    entry->zone_group = group_in_force(routes->expander, kept, live_phy(routes, kept));
    show_map(routes, &kept[AT_MAP], starting_phy, entry);
    return true;
}

enum smpzone_status smpzone_routes_get(const struct smpzone_routes *routes, size_t index,
                                       uint8_t starting_phy, struct smpzone_route_descriptor *entry)
{
    uint8_t map[MAP_SIZE(SMPZONE_PHYS_MAX)];

    if (!smpzone_routes_describe(routes, index, starting_phy, entry)) {
        return SMPZONE_E_ARGUMENT;
    }
    const uint8_t *kept = &routes->entries[index * entry_size(routes)];
    uint8_t phy = live_phy(routes, kept);

    /* Hardware would judge by the live phy's group, then send by a lane that leads elsewhere. */
    memcpy(map, &kept[AT_MAP], routes->map_size);
    if (phy != NO_PHY && keep_one_port(routes, map, phy)) {
        show_map(routes, map, starting_phy, entry);
    }
    return SMPZONE_OK;
}

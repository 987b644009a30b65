/* The library's route table, held against the model's. */
#include "compare.h"
#include "tally.h"

#include <smpzone/messages.h>

#include <string.h>

static bool compare_entry(const struct smpzone_routes *library, const struct ref_expander *model,
                          unsigned index, uint8_t phy)
{
    const bool exists = index < model->state.routes.count && phy < model->config.phys;
    const uint64_t address = exists ? model->state.routes.entries[index].address : 0;
    struct smpzone_route_descriptor entry;
    uint8_t expected[REF_ROUTE_SIZE] = {0};

    if (exists) {
        uint8_t whole[REF_ROUTE_SIZE];

        ref_describe_route(model, index, phy, true, expected);
        ref_describe_route(model, index, phy, false, whole);
        tally(SEEN_ROUTE_TRIMMED, memcmp(whole, expected, sizeof whole) != 0);
    }
    return agree("routes_get", index, smpzone_routes_get(library, index, phy, &entry),
                 exists ? SMPZONE_OK : SMPZONE_E_ARGUMENT) &&
           agree("routed address", index, (int64_t)entry.routed_sas_address, (int64_t)address) &&
           agree("group in force", index, entry.zone_group, expected[15]) &&
           holds(memcmp(entry.phy_bit_map, &expected[8], 6) == 0, "a route has the wrong phys");
}

static bool compare_route(const struct smpzone_routes *library, const struct ref_expander *model,
                          const struct ref_requester *who, uint64_t address)
{
    unsigned expected_phy = 0;
    const enum ref_verdict verdict = ref_route_connect(model, who, address, &expected_phy);
    uint8_t phy = 0;

    tally(SEEN_NO_ROUTE, verdict == REF_NO_ROUTE);
    if (verdict != REF_NO_ROUTE) {
        const struct ref_attached *last = &model->state.links[expected_phy].last;

        tally(SEEN_SATA_ROUTE, last->device == REF_SATA_DEVICE && last->address == address);
    }
    return agree("verdict by address", who->phy,
                 smpzone_routes_connect(library, who->phy, who->claimed_group, address, &phy),
                 verdict) &&
           agree("destination phy", who->phy, phy, expected_phy);
}

static void tally_entry(const struct ref_expander *model, const struct ref_route *entry)
{
    const unsigned phy = ref_live_phy(model, entry);

    if (phy != REF_SELF && entry->group != ref_group_of(model, phy)) {
        tally(model->state.links[phy].inside ? SEEN_ROUTE_INSIDE : SEEN_ROUTE_FOLLOWS, true);
    }
}

bool compare_routes(const struct smpzone_routes *library, const struct ref_expander *model,
                    const struct ref_requester *who, uint8_t phy)
{
    const struct ref_routes *routes = &model->state.routes;
    const uint64_t attached = model->state.links[phy % model->config.phys].last.address;
    bool same = compare_route(library, model, who, attached) &&
                compare_entry(library, model, routes->count, phy);

    for (unsigned i = 0; same && i < routes->count; i++) {
        tally_entry(model, &routes->entries[i]);
        same = compare_entry(library, model, i, phy) &&
               compare_route(library, model, who, routes->entries[i].address);
    }
    return same;
}

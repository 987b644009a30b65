#include "smpzone-sim/fabric/route_table.h"

/* Room for every expander, and for a device on every phy. */
static uint16_t capacity_of(const struct expander *expander)
{
    const struct domain *domain = expander->domain;
    size_t addresses = 0;
    bool has_table_phys = false;

    for (size_t phy = 0; phy < expander->phy_count; phy++) {
        has_table_phys |= expander->phys[phy].routing == SMPZONE_ROUTING_TABLE;
    }
    for (size_t i = 0; has_table_phys && i < domain->expander_count; i++) {
        addresses += domain->expanders[i].phy_count + 1U;
    }
    return (uint16_t)addresses;
}

void route_table_init(struct expander *expander)
{
    uint16_t capacity = capacity_of(expander);
    size_t size = SMPZONE_ROUTES_SIZE(capacity, expander->phy_count);

    if (expander->routes_memory == NULL) {
        expander->routes_memory = domain_allocate(expander->domain, size, 1);
    }
    (void)smpzone_routes_init(&expander->routes, expander->routes_memory, size, capacity,
                              expander->zoning);
}

/*
 * A table cannot hold a destination that has no address, or a group past this expander's, and it
 * leads elsewhere for an address that is in two places. Such a connection is judged by its group.
 */
enum smpzone_verdict route_table_judge(const struct paths *paths, size_t index,
                                       const struct smpzone_requester *open)
{
    const struct expander *expander = &paths->domain->expanders[index];
    uint64_t address = paths_address(paths);
    uint8_t group = paths_group(paths, index);
    uint8_t judged = SMPZONE_PHY_SELF;

    if (smpzone_routes_add(expander->routes, address, paths->next_phy[index], group) ==
        SMPZONE_OK) {
        enum smpzone_verdict verdict = smpzone_routes_connect(
            expander->routes, open->phy, open->source_zone_group, address, &judged);

        if (judged == paths->next_phy[index]) {
            return verdict;
        }
    }
    return smpzone_expander_connect_routed(expander->zoning, open->phy, open->source_zone_group,
                                           group);
}

static void add_entry(const struct expander *expander, const struct paths *paths)
{
    size_t neighbour = expander->phys[paths->next_phy[index_of(expander)]].peer.index;
    uint8_t group = paths_group(paths, index_of(expander));

    for (uint8_t number = 0; number < expander->phy_count; number++) {
        const struct phy *lane = &expander->phys[number];

        if (lane->up && lane->peer.kind == PEER_EXPANDER && lane->peer.index == neighbour) {
            (void)smpzone_routes_add(expander->routes, paths_address(paths), number,
                                     group < expander->config.zone_groups ? group
                                                                          : SMPZONE_GROUP_ISOLATED);
        }
    }
}

/* Adds `other` and its devices, if they lie behind a table-routed phy. */
static void add_entries(const struct expander *expander, const struct expander *other)
{
    size_t own = index_of(expander);
    struct paths paths;

    paths_begin(&paths, expander->domain, index_of(other), SMPZONE_PHY_SELF);
    for (size_t rank = 0; rank < paths.count && !paths.found[own]; rank++) {
        paths_extend(&paths, rank);
    }
    if (other == expander || !paths.found[own] ||
        expander->phys[paths.next_phy[own]].routing != SMPZONE_ROUTING_TABLE) {
        return;
    }
    add_entry(expander, &paths);
    for (uint8_t phy = 0; phy < other->phy_count; phy++) {
        if (other->phys[phy].peer.kind != PEER_EXPANDER &&
            is_first_of_port(other, &other->phys[phy])) {
            paths.next_phy[paths.target] = phy;
            add_entry(expander, &paths);
        }
    }
}

void route_table_complete(struct expander *expander)
{
    const struct domain *domain = expander->domain;

    if (expander->routes_link_events != domain->link_events) {
        expander->routes_link_events = domain->link_events;
        for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
            smpzone_routes_remove_phy(expander->routes, phy);
        }
    }
    for (size_t i = 0; i < domain->expander_count; i++) {
        add_entries(expander, &domain->expanders[i]);
    }
}

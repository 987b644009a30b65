#include "smpzone-sim/fabric/broadcasts.h"

#include "common/memory.h"
#include "smpzone-sim/fabric/paths.h"

void broadcasts_send(void *context, const struct smpzone_broadcast *broadcast)
{
    const struct expander *expander = context;
    struct domain *domain = expander->domain;
    uint8_t forms[SMPZONE_PHYS_MAX];

    if (!domain->started) {
        return;
    }
    (void)smpzone_expander_route_broadcast_all(expander->zoning, broadcast, forms, sizeof forms);
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        const struct peer *peer = &expander->phys[phy].peer;
        bool listens = peer->kind == PEER_HOST || peer->kind == PEER_EXPANDER;

        if (!listens || forms[phy] == SMPZONE_DELIVER_NONE ||
            !is_first_of_port(expander, &expander->phys[phy])) {
            continue;
        }
        if (peer->kind == PEER_HOST) {
            domain->hosts[peer->index].broadcasts += broadcast->type == SMPZONE_BROADCAST_CHANGE;
        } else {
            domain->deliveries =
                grow(domain->deliveries, domain->delivery_count, sizeof *domain->deliveries);
            domain->deliveries[domain->delivery_count++] = (struct delivery){
                *broadcast, expander->address, *peer, forms[phy] == SMPZONE_DELIVER_ZONED};
        }
    }
}

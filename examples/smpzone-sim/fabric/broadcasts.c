#include "smpzone-sim/fabric/broadcasts.h"

#include "common/memory.h"
#include "smpzone-sim/fabric/paths.h"

void broadcasts_send(void *context, const struct smpzone_broadcast *broadcast)
{
    const struct expander *expander = context;
    struct domain *domain = expander->domain;

    for (uint8_t phy = 0; domain->started && phy < expander->phy_count; phy++) {
        const struct peer *peer = &expander->phys[phy].peer;

        if ((peer->kind != PEER_HOST && peer->kind != PEER_EXPANDER) ||
            !is_first_of_port(expander, &expander->phys[phy])) {
            continue;
        }
        enum smpzone_delivery form =
            smpzone_expander_route_broadcast(expander->zoning, broadcast, phy);
        if (form == SMPZONE_DELIVER_NONE) {
            continue;
        }
        if (peer->kind == PEER_HOST) {
            domain->hosts[peer->index].broadcasts += broadcast->type == SMPZONE_BROADCAST_CHANGE;
        } else {
            domain->deliveries =
                grow(domain->deliveries, domain->delivery_count, sizeof *domain->deliveries);
            domain->deliveries[domain->delivery_count++] = (struct delivery){
                *broadcast, expander->address, *peer, form == SMPZONE_DELIVER_ZONED};
        }
    }
}

/* Broadcasts. Those bound for another expander are queued, since a callback may not re-enter. */
#include "domain.h"

struct delivery {
    struct smpzone_broadcast broadcast;
    uint64_t sender;
    struct peer receiver;
    bool zoned;
};

void broadcasts_send(void *context, const struct smpzone_broadcast *broadcast)
{
    const struct expander *expander = context;
    struct domain *domain = expander->domain;

    for (uint8_t phy = 0; domain->started && phy < expander->phy_count; phy++) {
        const struct peer *peer = &expander->phys[phy].peer;

        if ((peer->kind != PEER_HOST && peer->kind != PEER_EXPANDER) ||
            !route_is_first_of_port(expander, &expander->phys[phy])) {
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

/* False if the receiver's revision has no ZONED BROADCAST. */
static bool deliver_zoned(struct expander *receiver, const struct delivery *delivery)
{
    const struct smpzone_requester sender = {.sas_address = delivery->sender,
                                             .phy = delivery->receiver.phy,
                                             .source_zone_group = SMPZONE_GROUP_OPEN};
    struct smpzone_request request = {.function = SMPZONE_FN_ZONED_BROADCAST};
    struct smpzone_list *sources = &request.body.zoned_broadcast.source_zone_groups;
    uint8_t groups[UINT8_MAX];
    struct frame frame;
    struct frame response;

    request.body.zoned_broadcast.broadcast_type = delivery->broadcast.type;
    sources->data = groups;
    for (unsigned group = 0; group < receiver->config.zone_groups; group++) {
        if ((delivery->broadcast.source_groups[group / 32] >> (group % 32) & 1) != 0 &&
            sources->count < sizeof groups) {
            groups[sources->count++] = (uint8_t)group;
        }
    }
    if (smpzone_request_encode((enum smpzone_revision)receiver->config.revision, &request,
                               frame.bytes, sizeof frame.bytes, &frame.length) != SMPZONE_OK) {
        return false;
    }
    firmware_answer(receiver, &sender, frame.bytes, frame.length, &response);
    return true;
}

void broadcasts_deliver(struct domain *domain)
{
    for (size_t i = 0; i < domain->delivery_count; i++) {
        struct delivery delivery = domain->deliveries[i]; /* the array may move */
        struct expander *receiver = &domain->expanders[delivery.receiver.index];

        if (receiver->phys[delivery.receiver.phy].up &&
            !(delivery.zoned && deliver_zoned(receiver, &delivery))) {
            (void)smpzone_expander_forward_broadcast(
                receiver->zoning, delivery.receiver.phy,
                (enum smpzone_broadcast_type)delivery.broadcast.type);
        }
    }
    domain->delivery_count = 0;
}

#include "smpzone-sim/engine/deliveries.h"

#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/quirks/saves_shadow.h"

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
    if (has_quirk(receiver, QUIRK_SAVES_SHADOW)) {
        saves_shadow_prepare(receiver, &sender, frame.bytes, frame.length);
    }
    firmware_answer(receiver, &sender, frame.bytes, frame.length, &response);
    return true;
}

void deliveries_make(struct domain *domain)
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

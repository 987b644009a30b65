#include "expander/notify.h"

#include "model/rows.h"

void smpzone_program(struct smpzone_expander *expander)
{
    expander->applying = expander->ops->activate != NULL &&
                         expander->ops->activate(expander->context) == SMPZONE_PENDING;
}

void smpzone_program_phy(const struct smpzone_expander *expander, uint8_t phy)
{
    if (expander->ops->phy_changed != NULL) {
        expander->ops->phy_changed(expander->context, phy);
    }
}

void smpzone_send(const struct smpzone_expander *expander,
                  const struct smpzone_broadcast *broadcast)
{
    if (expander->ops->broadcast != NULL) {
        expander->ops->broadcast(expander->context, broadcast);
    }
}

void smpzone_originate(struct smpzone_expander *expander, const struct smpzone_broadcast *broadcast)
{
    if (broadcast->type == SMPZONE_BROADCAST_CHANGE) {
        smpzone_count_change(&expander->change_count);
    }
    smpzone_send(expander, broadcast);
}

void smpzone_originate_change(struct smpzone_expander *expander, uint8_t phy, unsigned group)
{
    struct smpzone_broadcast broadcast = {.type = SMPZONE_BROADCAST_CHANGE, .phy = phy};

    smpzone_set_add(broadcast.source_groups, group);
    smpzone_originate(expander, &broadcast);
}

struct smpzone_event smpzone_event_of(const struct smpzone_expander *expander,
                                      enum smpzone_event_type type,
                                      const struct smpzone_requester *requester)
{
    struct smpzone_event event = {.lock_holder = expander->lock.holder, .type = (uint8_t)type};

    if (requester != NULL) {
        event.requester = *requester;
        event.by_host = true;
    }
    return event;
}

void smpzone_log_event(const struct smpzone_expander *expander, const struct smpzone_event *event)
{
    if (expander->ops->event != NULL) {
        expander->ops->event(expander->context, event);
    }
}

void smpzone_log(const struct smpzone_expander *expander, enum smpzone_event_type type,
                 const struct smpzone_requester *requester, enum smpzone_result result)
{
    struct smpzone_event event = smpzone_event_of(expander, type, requester);

    event.result = (uint8_t)result;
    smpzone_log_event(expander, &event);
}

void smpzone_log_group(const struct smpzone_expander *expander,
                       const struct smpzone_requester *requester, uint8_t phy, uint8_t old_group)
{
    struct smpzone_event event = smpzone_event_of(expander, SMPZONE_EVENT_GROUP_CHANGED, requester);

    event.phy = phy;
    event.old_group = old_group;
    event.new_group = expander->current.phys[phy].group;
    if (event.new_group != old_group) {
        smpzone_log_event(expander, &event);
    }
}

/* Broadcasts: originating them, passing them on, and deciding which ports they reach. */
#include "expander/access.h"
#include "expander/handlers.h"
#include "expander/lock.h"
#include "expander/notify.h"
#include "expander/rules.h"
#include "model/matrix.h"

/* False if there is no such port, or no primitive of that type. */
static bool from_port(const struct smpzone_expander *expander, uint8_t phy, unsigned type,
                      struct smpzone_broadcast *broadcast)
{
    if (!smpzone_is_port(expander, phy) || type >= SMPZONE_BROADCAST_ZONE_ACTIVATE) {
        return false;
    }
    *broadcast = (struct smpzone_broadcast){.type = (uint8_t)type, .phy = phy};
    smpzone_set_add(broadcast->source_groups, smpzone_group_of(expander, phy));
    return true;
}

enum smpzone_status smpzone_expander_originate_broadcast(struct smpzone_expander *expander,
                                                         uint8_t phy,
                                                         enum smpzone_broadcast_type type)
{
    struct smpzone_broadcast broadcast;

    if (!from_port(expander, phy, type, &broadcast)) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_originate(expander, &broadcast);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_expander_forward_broadcast(struct smpzone_expander *expander,
                                                       uint8_t phy,
                                                       enum smpzone_broadcast_type type)
{
    struct smpzone_broadcast broadcast;

    if (!smpzone_is_phy(expander, phy) || !from_port(expander, phy, type, &broadcast)) {
        return SMPZONE_E_ARGUMENT;
    }
    smpzone_send(expander, &broadcast);
    return SMPZONE_OK;
}

/* Anyone else's Broadcast (Zone Activate) could commit the holder's half-loaded shadow values. */
static bool may_activate(const struct smpzone_expander *expander,
                         const struct smpzone_requester *requester)
{
    unsigned phy = requester->phy;

    return smpzone_holds_lock(expander, requester) ||
           (smpzone_is_phy(expander, phy) && expander->links[phy].inside &&
            expander->links[phy].address == requester->sas_address);
}

enum smpzone_result smpzone_handle_zoned_broadcast(struct smpzone_expander *expander,
                                                   struct smpzone_exchange *exchange)
{
    const struct smpzone_zoned_broadcast_request *request = &exchange->request.body.zoned_broadcast;
    const struct smpzone_list *sources = &request->source_zone_groups;
    struct smpzone_broadcast broadcast = {.type = request->broadcast_type,
                                          .phy = exchange->requester->phy};

    if (!smpzone_has_access(expander, exchange->requester, SMPZONE_GROUP_BROADCAST)) {
        return SMPZONE_RESULT_ZONE_VIOLATION;
    }
    if (!expander->current.enabled || broadcast.type > SMPZONE_BROADCAST_ZONE_ACTIVATE) {
        return SMPZONE_RESULT_FAILED;
    }
    for (size_t i = 0; i < sources->count; i++) {
        if (sources->data[i] >= expander->geometry.groups) {
            return SMPZONE_RESULT_FAILED;
        }
        smpzone_set_add(broadcast.source_groups, sources->data[i]);
    }
    if (broadcast.type != SMPZONE_BROADCAST_ZONE_ACTIVATE) {
        smpzone_send(expander, &broadcast);
    } else if (may_activate(expander, exchange->requester)) {
        smpzone_send(expander, &broadcast); /* first: the new values may disable zoning */
        if (expander->lock.held && !expander->lock.local) {
            (void)smpzone_activate(expander, exchange->requester);
        }
    }
    return SMPZONE_RESULT_ACCEPTED;
}

static bool is_own_port(const struct smpzone_expander *expander,
                        const struct smpzone_broadcast *broadcast, unsigned phy)
{
    return smpzone_is_phy(expander, broadcast->phy) &&
           smpzone_in_one_port(&expander->links[broadcast->phy], &expander->links[phy]);
}

/* `reached` is the set of groups that the sources reach, or NULL if it has not been worked out. */
static bool is_reached(const struct smpzone_expander *expander,
                       const struct smpzone_broadcast *broadcast, const uint32_t *reached,
                       unsigned group)
{
    if (reached != NULL) {
        return smpzone_set_has(reached, group);
    }
    /* The table is symmetric, so a source reaches the group if that reaches the source. */
    return smpzone_matrix_reaches_any(expander->tables.current, expander->geometry.groups, group,
                                      broadcast->source_groups);
}

static enum smpzone_delivery route(const struct smpzone_expander *expander,
                                   const struct smpzone_broadcast *broadcast,
                                   const uint32_t *reached, unsigned phy)
{
    if (!smpzone_is_phy(expander, phy) || !expander->links[phy].up) {
        return SMPZONE_DELIVER_NONE;
    }
    if (is_own_port(expander, broadcast, phy)) {
        return broadcast->to_own_port ? SMPZONE_DELIVER_PRIMITIVE : SMPZONE_DELIVER_NONE;
    }
    bool enabled = expander->current.enabled;
    bool zoned = enabled && expander->links[phy].inside &&
                 !smpzone_rules(expander->revision)->lacks_zoned_broadcast;
    if (broadcast->type == SMPZONE_BROADCAST_ZONE_ACTIVATE) {
        return zoned ? SMPZONE_DELIVER_ZONED : SMPZONE_DELIVER_NONE;
    }
    if (enabled && !is_reached(expander, broadcast, reached, smpzone_group_of(expander, phy))) {
        return SMPZONE_DELIVER_NONE;
    }
    return zoned ? SMPZONE_DELIVER_ZONED : SMPZONE_DELIVER_PRIMITIVE;
}

enum smpzone_delivery smpzone_expander_route_broadcast(const struct smpzone_expander *expander,
                                                       const struct smpzone_broadcast *broadcast,
                                                       uint8_t phy)
{
    return route(expander, broadcast, NULL, phy);
}

enum smpzone_status smpzone_expander_route_broadcast_all(const struct smpzone_expander *expander,
                                                         const struct smpzone_broadcast *broadcast,
                                                         uint8_t *deliveries, size_t size)
{
    uint32_t reached[ROW_WORDS(SMPZONE_GROUPS_MAX)] = {0};

    if (size < expander->geometry.phys) {
        return SMPZONE_E_SPACE;
    }
    /* That type does not go by the table, and the request that brings it has an activate to do. */
    if (broadcast->type != SMPZONE_BROADCAST_ZONE_ACTIVATE) {
        smpzone_matrix_reached_by(expander->tables.current, expander->geometry.groups,
                                  broadcast->source_groups, reached);
    }
    for (unsigned phy = 0; smpzone_is_phy(expander, phy); phy++) {
        deliveries[phy] = (uint8_t)route(expander, broadcast, reached, phy);
    }
    return SMPZONE_OK;
}

/* Broadcasts: where they come from and where they go. */
#include "internal.h"

/* Open point: a port is the phys whose live links have one SAS address at the other end. */
static bool share_a_port(const struct ref_expander *x, unsigned origin, unsigned phy)
{
    if (origin == REF_SELF) {
        return false;
    }
    const struct ref_link *a = &x->state.links[origin];
    const struct ref_link *b = &x->state.links[phy];

    return origin == phy ||
           (a->up && a->last.device == REF_SAS_DEVICE && b->last.device == REF_SAS_DEVICE &&
            a->last.address == b->last.address);
}

static bool reaches(const struct ref_expander *x, const struct ref_broadcast *broadcast,
                    unsigned phy)
{
    for (unsigned source = 0; source < x->config.groups; source++) {
        if (broadcast->sources[source] && ref_allows(x, source, ref_group_of(x, phy))) {
            return true;
        }
    }
    return false;
}

static enum ref_delivery route(const struct ref_expander *x, const struct ref_broadcast *broadcast,
                               unsigned phy)
{
    const bool zoned =
        x->current.enabled && ref_is_inside(x, phy) && x->config.revision != REF_2006;

    if (!x->state.links[phy].up) {
        return REF_NOT_SENT;
    }
    if (share_a_port(x, broadcast->phy, phy)) {
        return broadcast->to_own_port ? REF_PRIMITIVE : REF_NOT_SENT;
    }
    /* Open point: Broadcast (Zone Activate) is passed on even if it names no source group. */
    if (broadcast->type == REF_ZONE_ACTIVATE) {
        return zoned ? REF_ZONED : REF_NOT_SENT;
    }
    if (!reaches(x, broadcast, phy)) {
        return REF_NOT_SENT;
    }
    return zoned ? REF_ZONED : REF_PRIMITIVE;
}

void ref_send(struct ref_expander *x, const struct ref_broadcast *broadcast)
{
    struct ref_broadcast *sent = &x->effects->broadcasts[x->effects->broadcast_count++];

    *sent = *broadcast;
    for (unsigned phy = 0; phy < x->config.phys; phy++) {
        sent->delivery[phy] = (uint8_t)route(x, broadcast, phy);
    }
}

void ref_count_change(struct ref_expander *x)
{
    x->state.change_count = x->state.change_count == 0xFFFF ? 1 : x->state.change_count + 1;
}

void ref_forward(struct ref_expander *x, unsigned phy, unsigned type)
{
    struct ref_broadcast broadcast = {.type = (uint8_t)type, .phy = (uint8_t)phy};

    broadcast.sources[ref_group_of(x, phy)] = true;
    ref_send(x, &broadcast);
}

void ref_originate(struct ref_expander *x, unsigned phy, unsigned type)
{
    if (type == REF_CHANGE) {
        ref_count_change(x);
    }
    ref_forward(x, phy, type);
}

static bool may_activate(const struct ref_expander *x, const struct exchange *e)
{
    return ref_is_holder(x, e) || (ref_is_inside(x, e->who.phy) &&
                                   x->state.links[e->who.phy].last.address == e->who.address);
}

enum result ref_zoned_broadcast(struct ref_expander *x, struct exchange *e)
{
    struct ref_broadcast broadcast = {.type = e->in[6] & 0x0FU, .phy = e->who.phy};
    const unsigned count = e->in[7];

    if (8 + count > e->length) {
        return INCOMPLETE_LIST;
    }
    if (!ref_has_access(x, &e->who, GROUP_BROADCAST)) {
        return ZONE_VIOLATION;
    }
    if (!x->current.enabled || broadcast.type > REF_ZONE_ACTIVATE) {
        return FAILED;
    }
    for (unsigned i = 0; i < count; i++) {
        if (e->in[8 + i] >= x->config.groups) {
            return FAILED;
        }
        broadcast.sources[e->in[8 + i]] = true;
    }
    if (broadcast.type == REF_ZONE_ACTIVATE && !may_activate(x, e)) {
        return ACCEPTED;
    }
    /* Open point: it is passed on first, so it gets through even if it disables zoning. */
    ref_send(x, &broadcast);
    if (broadcast.type == REF_ZONE_ACTIVATE && x->state.lock.held) {
        ref_activate(x);
    }
    return ACCEPTED;
}

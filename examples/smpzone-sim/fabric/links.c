#include "smpzone-sim/fabric/links.h"

/* The expander at the other end of a phy's cable, or NULL. */
static struct expander *far_end(const struct expander *expander, uint8_t phy)
{
    const struct peer *peer = &expander->phys[phy].peer;

    return peer->kind == PEER_EXPANDER ? &expander->domain->expanders[peer->index] : NULL;
}

static void count_event(const struct expander *expander, const struct phy *phy)
{
    expander->domain->link_events++;
    if (phy->peer.kind == PEER_HOST) {
        expander->domain->hosts[phy->peer.index].link_events++;
    }
}

static void end_down(struct expander *expander, uint8_t number)
{
    struct phy *phy = &expander->phys[number];

    phy->change_count = (uint8_t)(phy->change_count + phy->up);
    phy->up = false;
    phy->up_at_ms = 0;
    count_event(expander, phy);
    (void)(phy->disabled ? smpzone_expander_phy_disabled(expander->zoning, number)
                         : smpzone_expander_link_lost(expander->zoning, number));
}

static void link_down(struct expander *expander, uint8_t phy)
{
    end_down(expander, phy);
    if (far_end(expander, phy) != NULL) {
        end_down(far_end(expander, phy), expander->phys[phy].peer.phy);
    }
}

static void end_up(struct expander *expander, uint8_t number, struct smpzone_identify received)
{
    struct phy *phy = &expander->phys[number];
    const struct smpzone_attached attached = {
        .sas_address = phy->peer.address,
        .identify = received,
        .sata = phy->peer.kind == PEER_SATA,
        .sata_maybe_replaced = phy->unplugged,
    };

    phy->up = true;
    phy->unplugged = false;
    phy->change_count++;
    count_event(expander, phy);
    (void)smpzone_expander_link_reset(expander->zoning, number, &attached);
}

static void link_up(struct expander *expander, uint8_t phy)
{
    struct expander *far = far_end(expander, phy);
    uint8_t far_phy = expander->phys[phy].peer.phy;
    struct smpzone_identify ours = {0};
    struct smpzone_identify theirs = {0};

    if (far != NULL) { /* both frames are sent before either end acts */
        (void)smpzone_expander_get_identify(expander->zoning, phy, &ours);
        (void)smpzone_expander_get_identify(far->zoning, far_phy, &theirs);
        end_up(far, far_phy, ours);
    }
    end_up(expander, phy, theirs);
}

static void expect_link(struct expander *expander, uint64_t at_ms)
{
    if (expander->link_due_ms == 0 || at_ms < expander->link_due_ms) {
        expander->link_due_ms = at_ms;
    }
}

void link_reset(struct expander *expander, uint8_t number)
{
    const struct domain *domain = expander->domain;
    const struct expander *far = far_end(expander, number);
    struct phy *phy = &expander->phys[number];

    phy->disabled = false;
    if (phy->peer.kind == PEER_NONE || (far != NULL && far->phys[phy->peer.phy].disabled)) {
        return;
    }
    if (domain->link_reset_ms == 0 || !domain->started) {
        link_up(expander, number);
    } else {
        link_down(expander, number);
        phy->up_at_ms = domain->now_ms + domain->link_reset_ms;
        expect_link(expander, phy->up_at_ms);
    }
}

void links_finish_resets(struct expander *expander)
{
    expander->link_due_ms = 0;
    for (uint8_t number = 0; number < expander->phy_count; number++) {
        struct phy *phy = &expander->phys[number];

        if (phy->up_at_ms > expander->domain->now_ms) {
            expect_link(expander, phy->up_at_ms);
        } else if (phy->up_at_ms != 0) {
            phy->up_at_ms = 0;
            link_up(expander, number);
        }
    }
}

void link_disable(struct expander *expander, uint8_t phy)
{
    expander->phys[phy].disabled = true;
    link_down(expander, phy);
}

void link_unplug(struct expander *expander, uint8_t number)
{
    struct phy *phy = &expander->phys[number];

    link_down(expander, number);
    if (far_end(expander, number) != NULL) {
        far_end(expander, number)->phys[phy->peer.phy].peer.kind = PEER_NONE;
    }
    phy->peer.kind = PEER_NONE;
    phy->unplugged = true;
}

void link_plug(struct expander *expander, uint8_t phy, struct peer peer)
{
    if (far_end(expander, phy) != NULL) {
        link_unplug(expander, phy);
    }
    expander->phys[phy].peer = peer;
    if (far_end(expander, phy) != NULL) {
        far_end(expander, phy)->phys[peer.phy].peer =
            (struct peer){PEER_EXPANDER, expander->address, index_of(expander), phy, 0};
    }
    if (!expander->phys[phy].disabled) {
        link_reset(expander, phy);
    }
}

void links_lose_power(struct expander *expander)
{
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        expander->phys[phy].up = false;
        expander->phys[phy].up_at_ms = 0;
        expander->phys[phy].change_count = 0;
    }
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        if (far_end(expander, phy) != NULL) {
            end_down(far_end(expander, phy), expander->phys[phy].peer.phy);
        }
    }
}

#include "smpzone-sim/fabric/links.h"

/* The expander at the other end of a phy's cable, or NULL. */
static struct expander *far_end(const struct expander *expander, uint8_t phy)
{
    const struct peer *peer = &expander->phys[phy].peer;

    return peer->kind == PEER_EXPANDER ? &expander->domain->expanders[peer->index] : NULL;
}

static void end_down(struct expander *expander, uint8_t number)
{
    struct phy *phy = &expander->phys[number];

    phy->change_count = (uint8_t)(phy->change_count + phy->up);
    phy->up = false;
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
    (void)smpzone_expander_link_reset(expander->zoning, number, &attached);
}

void link_reset(struct expander *expander, uint8_t phy)
{
    struct expander *far = far_end(expander, phy);
    uint8_t far_phy = expander->phys[phy].peer.phy;
    struct smpzone_identify ours = {0};
    struct smpzone_identify theirs = {0};

    expander->phys[phy].disabled = false;
    if (expander->phys[phy].peer.kind == PEER_NONE ||
        (far != NULL && far->phys[far_phy].disabled)) {
        return;
    }
    if (far != NULL) { /* both frames are sent before either end acts */
        (void)smpzone_expander_get_identify(expander->zoning, phy, &ours);
        (void)smpzone_expander_get_identify(far->zoning, far_phy, &theirs);
        end_up(far, far_phy, ours);
    }
    end_up(expander, phy, theirs);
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
        expander->phys[phy].change_count = 0;
    }
    for (uint8_t phy = 0; phy < expander->phy_count; phy++) {
        if (far_end(expander, phy) != NULL) {
            end_down(far_end(expander, phy), expander->phys[phy].peer.phy);
        }
    }
}

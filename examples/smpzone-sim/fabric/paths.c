#include "smpzone-sim/fabric/paths.h"

void paths_begin(struct paths *paths, const struct domain *domain, size_t target, uint8_t phy)
{
    *paths = (struct paths){
        .domain = domain, .target = target, .nearest = {(uint8_t)target}, .count = 1};
    paths->next_phy[target] = phy;
    paths->found[target] = true;
}

void paths_extend(struct paths *paths, size_t rank)
{
    const struct expander *expander = &paths->domain->expanders[paths->nearest[rank]];

    for (const struct phy *at = expander->phys; at < expander->phys + expander->phy_count; at++) {
        if (at->up && at->peer.kind == PEER_EXPANDER && !paths->found[at->peer.index]) {
            paths->found[at->peer.index] = true;
            paths->next_phy[at->peer.index] = at->peer.phy;
            paths->nearest[paths->count++] = (uint8_t)at->peer.index;
        }
    }
}

uint64_t paths_address(const struct paths *paths)
{
    const struct expander *target = &paths->domain->expanders[paths->target];
    uint8_t phy = paths->next_phy[paths->target];

    if (phy == SMPZONE_PHY_SELF) {
        return target->address;
    }
    return target->phys[phy].up ? target->phys[phy].peer.address : 0;
}

uint8_t paths_group(const struct paths *paths, size_t index)
{
    for (;;) {
        const struct expander *expander = &paths->domain->expanders[index];
        struct smpzone_phy_state state = phy_state(expander, paths->next_phy[index]);

        if (index == paths->target || !state.inside_zpsds) {
            return state.effective_group;
        }
        index = expander->phys[paths->next_phy[index]].peer.index;
    }
}

bool is_first_of_port(const struct expander *expander, const struct phy *phy)
{
    for (const struct phy *lower = phy; lower != expander->phys;) {
        lower--; /* from the nearest, since a port's phys are mostly next to each other */
        if (lower->up && lower->peer.address == phy->peer.address) {
            return false;
        }
    }
    return phy->up;
}

struct smpzone_phy_state phy_state(const struct expander *expander, uint8_t phy)
{
    struct smpzone_phy_state state = {.effective_group = SMPZONE_GROUP_OPEN};

    if (phy != SMPZONE_PHY_SELF) {
        (void)smpzone_expander_get_phy(expander->zoning, SMPZONE_REPORT_CURRENT, phy, &state);
    }
    return state;
}

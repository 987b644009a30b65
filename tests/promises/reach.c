#include "reach.h"

#include "smpzone-sim/fabric/route.h"

size_t count_hosts(const struct tree *tree)
{
    size_t count = 0;

    for (size_t i = 0; i < tree->count; i++) {
        count += tree->expanders[i].hosts;
    }
    return count;
}

struct spot host_at(const struct tree *tree, size_t index)
{
    size_t expander = 0;

    for (; index >= tree->expanders[expander].hosts; expander++) {
        index -= tree->expanders[expander].hosts;
    }
    return (struct spot){expander, (unsigned)index};
}

static unsigned targets_of(unsigned expanders, bool are_rights)
{
    unsigned targets = 0;

    for (unsigned i = 0; i < EXPANDERS_MAX * TARGETS_EACH; i++) {
        if (is_in(expanders, target_at(i).expander) && (target_at(i).phy == RIGHTS) == are_rights) {
            targets |= 1U << i;
        }
    }
    return targets;
}

unsigned disks_of(unsigned expanders)
{
    return targets_of(expanders, false);
}

unsigned rights_at(unsigned expanders)
{
    return targets_of(expanders, true);
}

/* With zoning disabled nobody has them: the lock then takes the password. */
static bool has_rights(const struct domain *domain, size_t host, size_t index)
{
    const struct expander *expander = &domain->expanders[index];
    struct smpzone_requester requester;

    return zoning_state(expander).zoning_enabled &&
           route_open(domain, host, index, SMPZONE_PHY_SELF, &requester) == OPEN_ACCEPT &&
           smpzone_expander_may_configure(expander->zoning, &requester);
}

static bool has(const struct domain *domain, size_t host, struct spot target)
{
    return target.phy == RIGHTS ? has_rights(domain, host, target.expander)
                                : route_open(domain, host, target.expander, (uint8_t)target.phy,
                                             NULL) == OPEN_ACCEPT;
}

struct reach measure_reach(const struct domain *domain)
{
    struct reach reach = {{0}};

    for (size_t host = 0; host < domain->host_count; host++) {
        for (unsigned i = 0; i < domain->expander_count * TARGETS_EACH; i++) {
            reach.of[host] |= has(domain, host, target_at(i)) ? 1U << i : 0U;
        }
    }
    return reach;
}

unsigned measure_hidden(const struct domain *domain)
{
    unsigned hidden = 0;

    for (size_t i = 0; i < domain->expander_count; i++) {
        hidden |= route_open(domain, 0, i, SMPZONE_PHY_SELF, NULL) != OPEN_ACCEPT ? 1U << i : 0U;
    }
    return hidden;
}

#include "manager/routing/tree.h"

#define NO_ROOT MEMBERS_MAX

void smpzone_clear_trees(const struct smpzone_trees *trees)
{
    for (size_t i = 0; i < trees->count; i++) {
        smpzone_set_node(trees, i, (struct smpzone_node){.root = NO_ROOT});
    }
}

static bool leads_to(const struct smpzone_trees *trees, struct smpzone_place place, size_t member)
{
    const struct smpzone_phy_link *link = smpzone_link_at(trees->members, place);
    const struct smpzone_snapshot *other = trees->members[member].before;

    return smpzone_leads_to_expander(link) && link->attached_sas_address == other->sas_address &&
           link->attached_phy_identifier < other->general.number_of_phys;
}

static struct smpzone_hop hop_from(const struct smpzone_trees *trees, struct smpzone_place out,
                                   size_t member)
{
    uint8_t phy = smpzone_link_at(trees->members, out)->attached_phy_identifier;

    return (struct smpzone_hop){out, {.member = member, .phy = phy}};
}

bool smpzone_find_lane(const struct smpzone_trees *trees, struct smpzone_place out, size_t member,
                       struct smpzone_hop *lane)
{
    *lane = hop_from(trees, out, member);
    return leads_to(trees, out, member) && leads_to(trees, lane->in, out.member);
}

/* A wide link is taken by the parent's lowest phy. False if no neighbour was new. */
static bool adopt_neighbours(const struct smpzone_trees *trees, size_t member)
{
    const struct smpzone_node node = smpzone_node_of(trees, member);
    struct smpzone_place far;
    struct smpzone_hop lane;
    bool adopted = false;

    FOR_EACH_PHY (trees, member, place) {
        if (smpzone_manager_find_far_end(trees->members, trees->count, place, &far) &&
            smpzone_node_of(trees, far.member).root == NO_ROOT &&
            smpzone_find_lane(trees, place, far.member, &lane)) {
            const struct smpzone_node child = {
                .root = node.root,
                .parent = (uint16_t)member,
                .uplink = far.phy,
                .depth = (uint8_t)(node.depth + (node.depth < UINT8_MAX))};

            smpzone_set_node(trees, far.member, child);
            adopted = true;
        }
    }
    return adopted;
}

void smpzone_grow_tree(const struct smpzone_trees *trees, size_t root, uint8_t depth)
{
    if (smpzone_node_of(trees, root).root != NO_ROOT) {
        return;
    }
    smpzone_set_node(trees, root, (struct smpzone_node){(uint16_t)root, (uint16_t)root, 0, depth});
    for (bool growing = true; growing;) {
        growing = false;
        for (size_t i = 0; i < trees->count; i++) {
            if (smpzone_node_of(trees, i).root == root) {
                growing |= adopt_neighbours(trees, i);
            }
        }
    }
}

struct smpzone_hop smpzone_hop_up(const struct smpzone_trees *trees, size_t member)
{
    const struct smpzone_node node = smpzone_node_of(trees, member);

    return hop_from(trees, (struct smpzone_place){.member = member, .phy = node.uplink},
                    node.parent);
}

struct smpzone_hop smpzone_hop_towards(const struct smpzone_trees *trees, size_t from, size_t to)
{
    for (size_t at = to; at != smpzone_node_of(trees, at).root;
         at = smpzone_node_of(trees, at).parent) {
        if (smpzone_node_of(trees, at).parent == from) {
            const struct smpzone_hop up = smpzone_hop_up(trees, at);

            return (struct smpzone_hop){up.in, up.out};
        }
    }
    return smpzone_hop_up(trees, from);
}

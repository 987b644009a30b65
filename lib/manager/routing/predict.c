/* Who reaches whom, before a plan and after it. */
#include "manager/routing/moments.h"
#include "model/bytes.h"

STATIC_ASSERT(a_node_fits_a_result,
              sizeof(struct smpzone_node) <= sizeof(((struct smpzone_reach *)0)->internal));

static void fill_in(const struct smpzone_walk *walk, struct smpzone_reach *reach)
{
    const struct smpzone_world *world = &walk->world;
    const struct smpzone_arrival arrival = smpzone_arrive(walk, 0);
    struct smpzone_groups row;
    bool is_zoned = world->ops->get_row(world, walk->member, 0, SMPZONE_GROUP_OPEN, &row);

    FOR_EACH_PHY (world->trees, walk->member, place) {
        uint8_t group = smpzone_effective_group(world->ops->end(world, place, 0));

        reach->phys[place.phy] = !smpzone_link_at(world->trees->members, place)->vacant &&
                                 smpzone_groups_have(&arrival.destinations.may, group);
    }
    reach->smp_port = smpzone_groups_have(&arrival.destinations.may, SMPZONE_GROUP_OPEN);
    reach->manages = is_zoned ? smpzone_groups_have(&arrival.rights.may, SMPZONE_GROUP_MANAGEMENT)
                              : reach->smp_port;
}

enum smpzone_status smpzone_manager_predict(const struct smpzone_member *members, size_t count,
                                            enum smpzone_moment moment, struct smpzone_place source,
                                            struct smpzone_reach *reach)
{
    if (count > MEMBERS_MAX || !smpzone_place_exists(members, count, source)) {
        return SMPZONE_E_ARGUMENT;
    }
    const struct smpzone_trees trees = {
        members, count, (unsigned char *)reach + offsetof(struct smpzone_reach, internal),
        sizeof *reach};
    struct smpzone_walk walk;

    memset(reach, 0, count * sizeof *reach);
    smpzone_clear_trees(&trees);
    smpzone_grow_tree(&trees, source.member, 0);
    smpzone_walk_start(&walk, smpzone_world_at(&trees, moment), source);
    for (size_t i = 0; i < count; i++) {
        if (smpzone_share_a_tree(&trees, i, source.member)) {
            smpzone_walk_to(&walk, i);
            fill_in(&walk, &reach[i]);
        }
    }
    return SMPZONE_OK;
}

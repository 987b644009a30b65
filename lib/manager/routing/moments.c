#include "manager/routing/moments.h"

bool smpzone_get_row_of(const struct smpzone_zoning *zoning, unsigned source,
                        struct smpzone_groups *row)
{
    if (zoning->enabled) {
        *row = smpzone_row_of(&zoning->table, source);
    }
    return zoning->enabled;
}

static bool get_row_before(const struct smpzone_world *world, size_t member, unsigned version,
                           unsigned source, struct smpzone_groups *row)
{
    (void)version;
    return smpzone_get_row_of(&world->trees->members[member].before->current, source, row);
}

static struct smpzone_end end_before(const struct smpzone_world *world, struct smpzone_place place,
                                     unsigned version)
{
    const struct smpzone_snapshot *before = world->trees->members[place.member].before;

    (void)version;
    return (struct smpzone_end){before->current.phys[place.phy].zone_group,
                                before->links[place.phy].inside_zpsds};
}

static bool get_row_after(const struct smpzone_world *world, size_t member, unsigned version,
                          unsigned source, struct smpzone_groups *row)
{
    (void)version;
    return smpzone_get_row_of(smpzone_future_of(&world->trees->members[member]), source, row);
}

static struct smpzone_end end_after(const struct smpzone_world *world, struct smpzone_place place,
                                    unsigned version)
{
    const struct smpzone_member *members = world->trees->members;
    size_t count = world->trees->count;

    (void)version;
    return (struct smpzone_end){smpzone_outside_group(&members[place.member], place.phy),
                                smpzone_manager_needs_link_reset(members, count, place)
                                    ? smpzone_manager_will_be_inside(members, count, place)
                                    : smpzone_link_at(members, place)->inside_zpsds};
}

struct smpzone_world smpzone_world_at(const struct smpzone_trees *trees, enum smpzone_moment moment)
{
    static const struct smpzone_world_ops before = {.get_row = get_row_before, .end = end_before};
    static const struct smpzone_world_ops after = {.get_row = get_row_after, .end = end_after};

    return (struct smpzone_world){trees, moment == SMPZONE_MOMENT_AFTER ? &after : &before, NULL};
}

static const struct smpzone_zoning *restarted(const struct smpzone_member *member)
{
    if (!smpzone_saved_values_are_known(member)) {
        return member->wanted;
    }
    return member->wanted_saved != NULL ? member->wanted_saved : &member->before->saved;
}

static bool get_row_restarted(const struct smpzone_world *world, size_t member, unsigned version,
                              unsigned source, struct smpzone_groups *row)
{
    (void)version;
    return smpzone_get_row_of(restarted(&world->trees->members[member]), source, row);
}

/* Power on forgets the attached address, so by table 33 only a persistent request counts. */
static bool asks_at_power_on(const struct smpzone_member *members, struct smpzone_place place)
{
    const struct smpzone_zoning *zoning = restarted(&members[place.member]);

    return zoning->enabled && zoning->phys[place.phy].requested_inside_zpsds &&
           zoning->phys[place.phy].inside_zpsds_persistent;
}

static struct smpzone_end end_restarted(const struct smpzone_world *world,
                                        struct smpzone_place place, unsigned version)
{
    const struct smpzone_member *members = world->trees->members;
    const struct smpzone_member *member = &members[place.member];
    struct smpzone_phy_info info = restarted(member)->phys[place.phy];
    struct smpzone_place far;
    bool far_end_asks = smpzone_manager_find_far_end(members, world->trees->count, place, &far)
                            ? asks_at_power_on(members, far)
                            : smpzone_link_at(members, place)->inside_zpsds;

    (void)version;
    /* A host or a disk is meant to have the group that was asked for, whatever is saved. */
    if (restarted(member) != &member->before->saved &&
        !smpzone_leads_to_end_device(smpzone_link_at(members, place))) {
        info = smpzone_saved_form(member, place.phy, info);
    }
    return (struct smpzone_end){info.zone_group, far_end_asks && asks_at_power_on(members, place)};
}

struct smpzone_world smpzone_world_restarted(const struct smpzone_trees *trees)
{
    static const struct smpzone_world_ops ops = {.get_row = get_row_restarted,
                                                 .end = end_restarted};

    return (struct smpzone_world){trees, &ops, NULL};
}

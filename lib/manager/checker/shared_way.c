/* A way's wanted values come from the planner, so who gains the link is checked too. */
#include "manager/checker/checker.h"
#include "manager/routing/moments.h"

static bool reaches(const struct smpzone_trees *trees, enum smpzone_moment moment,
                    struct smpzone_place source, struct smpzone_place target)
{
    const struct smpzone_world world = smpzone_world_at(trees, moment);
    struct smpzone_walk walk;

    smpzone_walk_start(&walk, world, source);
    smpzone_walk_to(&walk, target.member);
    const struct smpzone_arrival arrival = smpzone_arrive(&walk, 0);
    return smpzone_groups_have(&arrival.destinations.may,
                               smpzone_effective_group(world.ops->end(&world, target, 0)));
}

static bool gains(const struct smpzone_trees *trees, struct smpzone_place source,
                  struct smpzone_place target)
{
    return reaches(trees, SMPZONE_MOMENT_AFTER, source, target) &&
           !reaches(trees, SMPZONE_MOMENT_BEFORE, source, target);
}

/* Whether a device other than this host would get through the way, or be got at through it. */
static bool shares_way(const struct smpzone_trees *trees, struct smpzone_place device,
                       struct smpzone_place link)
{
    const struct smpzone_phy_link *attached = smpzone_link_at(trees->members, device);
    bool is_the_link = device.member == link.member &&
                       attached->attached_sas_address ==
                           smpzone_link_at(trees->members, link)->attached_sas_address;
    bool is_stranger = smpzone_leads_to_stranger(trees->members, trees->count, device);

    if (attached->attached_sas_address == trees->members[device.member].client->host_address ||
        attached->virtual_phy || is_the_link ||
        (smpzone_leads_to_expander(attached) && !is_stranger)) {
        return false;
    }
    return ((is_stranger || attached->attached_initiator != 0) && gains(trees, device, link)) ||
           (attached->attached_target != 0 && gains(trees, link, device));
}

/* All that enters a ZPSDS by one port has one group there, and that port may be a link. */
bool smpzone_way_is_shared(const struct smpzone_trees *trees, struct smpzone_place link)
{
    for (size_t i = 0; i < trees->count; i++) {
        FOR_EACH_PHY (trees, i, place) {
            if (smpzone_share_a_tree(trees, i, link.member) && shares_way(trees, place, link)) {
                return true;
            }
        }
    }
    return false;
}

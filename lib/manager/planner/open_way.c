/* Planning a way for this host alone to an expander that zoning hides. */
#include "manager/planner/plan.h"
#include "manager/planner/pool.h"
#include "manager/routing/moments.h"

/* The member by which this host's connections enter the ZPSDS of another. */
static size_t entry_of(const struct smpzone_plan *plan, size_t member)
{
    while (smpzone_uplink_role(plan, member) == ROLE_INSIDE) {
        member = smpzone_node_of(&plan->trees, member).parent;
    }
    return member;
}

static bool is_same_port(const struct smpzone_plan *plan, struct smpzone_place a,
                         struct smpzone_place b)
{
    return a.member == b.member && smpzone_link_at(plan->members, a)->attached_sas_address ==
                                       smpzone_link_at(plan->members, b)->attached_sas_address;
}

static uint8_t group_at(const struct smpzone_plan *plan, struct smpzone_place place)
{
    return plan->members[place.member].before->current.phys[place.phy].zone_group;
}

static bool has_group_to_itself(const struct smpzone_plan *plan, struct smpzone_place port)
{
    for (size_t i = 0; i < plan->count; i++) {
        FOR_EACH_PHY (plan, i, place) {
            if (group_at(plan, place) == group_at(plan, port) && !is_same_port(plan, place, port) &&
                entry_of(plan, i) == port.member) {
                return false;
            }
        }
    }
    return group_at(plan, port) >= SMPZONE_GROUP_FIRST_USER;
}

/* Gives `copy` the rights of `original`, and takes all others from it. */
static void copy_rights(struct smpzone_table *table, unsigned original, unsigned copy)
{
    for (unsigned group = 0; group < table->groups; group++) {
        (void)smpzone_table_set_pair(
            table, copy, group,
            smpzone_table_allows(table, original, group != copy ? group : original));
    }
}

/* Moves a port to a free group with the same rights. Returns that group, or 0. */
static uint8_t set_apart(const struct smpzone_plan *plan, struct smpzone_pool *pool,
                         struct smpzone_place port, struct smpzone_zoning *wanted)
{
    uint8_t group = smpzone_pool_take(pool);

    for (size_t i = 0; i < plan->count; i++) {
        if (entry_of(plan, i) == entry_of(plan, port.member)) {
            copy_rights(&wanted[i].table, group_at(plan, port), group);
        }
    }
    FOR_EACH_PHY (plan, port.member, place) {
        if (is_same_port(plan, place, port)) {
            wanted[place.member].phys[place.phy].zone_group = group;
        }
    }
    return group;
}

static void mark_as_borrowed(const struct smpzone_plan *plan, struct smpzone_place port,
                             struct smpzone_zoning *wanted)
{
    FOR_EACH_PHY (plan, port.member, place) {
        if (is_same_port(plan, place, port)) {
            smpzone_mark_as_borrowed(&wanted[place.member].phys[place.phy]);
        }
    }
}

static bool reaches(const struct smpzone_plan *plan, enum smpzone_moment moment,
                    struct smpzone_place source, struct smpzone_place target)
{
    const struct smpzone_world world = smpzone_world_at(&plan->trees, moment);
    struct smpzone_walk walk;

    smpzone_walk_start(&walk, world, source);
    smpzone_walk_to(&walk, target.member);
    const struct smpzone_arrival arrival = smpzone_arrive(&walk, 0);
    return smpzone_groups_have(&arrival.destinations.may,
                               smpzone_effective_group(world.ops->end(&world, target, 0)));
}

static bool gains(const struct smpzone_plan *plan, struct smpzone_place source,
                  struct smpzone_place target)
{
    return reaches(plan, SMPZONE_MOMENT_AFTER, source, target) &&
           !reaches(plan, SMPZONE_MOMENT_BEFORE, source, target);
}

/*
 * All that enters a ZPSDS by one port has one group there. Where that port is a link, other hosts
 * may come by it too.
 */
static bool opens_for_others(const struct smpzone_plan *plan, struct smpzone_place link)
{
    for (size_t i = 0; i < plan->count; i++) {
        FOR_EACH_PHY (plan, i, place) {
            const struct smpzone_phy_link *device = smpzone_link_at(plan->members, place);
            bool is_another =
                device->attached_device_type != SMPZONE_DEVICE_NONE && !device->virtual_phy &&
                device->attached_sas_address != plan->members[i].client->host_address &&
                smpzone_share_a_tree(&plan->trees, i, link.member) &&
                !is_same_port(plan, place, link);
            bool may_be_host = smpzone_leads_to_expander(device)
                                   ? smpzone_leads_to_stranger(plan->members, plan->count, place)
                                   : device->attached_initiator != 0;

            if (is_another && may_be_host && gains(plan, place, link)) {
                return true;
            }
        }
    }
    return false;
}

static enum smpzone_status open_way(const struct smpzone_plan *plan, struct smpzone_pool *pool,
                                    struct smpzone_place link, struct smpzone_zoning *wanted)
{
    size_t entry = entry_of(plan, link.member);
    const struct smpzone_node node = smpzone_node_of(&plan->trees, entry);
    struct smpzone_place port = {.member = entry, .phy = node.uplink};
    if (node.root == entry && !smpzone_find_host(plan, entry, &port)) {
        return SMPZONE_E_HOST_ADDRESS;
    }
    uint8_t host_group = group_at(plan, port);
    if (!has_group_to_itself(plan, port)) {
        host_group = set_apart(plan, pool, port, wanted);
        mark_as_borrowed(plan, port, wanted);
    }
    uint8_t link_group = set_apart(plan, pool, link, wanted);
    if (host_group == 0 || link_group == 0) {
        return SMPZONE_E_UNSAFE;
    }
    for (size_t i = 0; i < plan->count; i++) {
        if (entry_of(plan, i) == entry) {
            (void)smpzone_table_set_pair(&wanted[i].table, host_group, link_group, true);
        }
    }
    if (opens_for_others(plan, link)) {
        plan->members[link.member].report.findings[SMPZONE_TRIGGER_NONE] = SMPZONE_FINDING_LEAK;
        return SMPZONE_E_UNSAFE;
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_manager_open_way(struct smpzone_member *members, size_t count,
                                             struct smpzone_place link,
                                             struct smpzone_zoning *wanted)
{
    struct smpzone_pool pool = smpzone_full_pool();
    struct smpzone_plan plan;

    if (count > MEMBERS_MAX || !smpzone_place_exists(members, count, link) ||
        !smpzone_leads_to_expander(smpzone_link_at(members, link)) ||
        smpzone_link_at(members, link)->inside_zpsds) {
        return SMPZONE_E_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        if (members[i].client == NULL) {
            return SMPZONE_E_ARGUMENT;
        }
        smpzone_pool_exclude(&pool, &members[i]);
    }
    for (size_t i = 0; i < count; i++) {
        wanted[i] = members[i].before->current;
        members[i].wanted = &wanted[i];
        members[i].report = (struct smpzone_report){0};
    }
    smpzone_plan_init(&plan, members, count, false);
    return open_way(&plan, &pool, link, wanted);
}

/* The members as trees that grow away from this host, and the connections through them. */
#include "manager/planner/plan.h"
#include "manager/routing/moments.h"

#define UNKNOWN_DEPTH 128U /* of a root to which this host is not attached: beyond the others */

bool smpzone_find_host(const struct smpzone_plan *plan, size_t member, struct smpzone_place *port)
{
    uint64_t address = plan->members[member].client->host_address;

    FOR_EACH_PHY (plan, member, place) {
        if (address != 0 &&
            smpzone_link_at(plan->members, place)->attached_sas_address == address) {
            *port = place;
            return true;
        }
    }
    return false;
}

/* An expander routes subtractively towards the hosts. */
static bool has_member_upstream(const struct smpzone_plan *plan, size_t member)
{
    struct smpzone_place far;

    FOR_EACH_PHY (plan, member, place) {
        if (smpzone_link_at(plan->members, place)->routing_attribute ==
                SMPZONE_ROUTING_SUBTRACTIVE &&
            smpzone_manager_find_far_end(plan->members, plan->count, place, &far)) {
            return true;
        }
    }
    return false;
}

/* One lane that stays inside keeps two members in one ZPSDS, whatever the others do. */
static void prefer_inside_lane(const struct smpzone_plan *plan, size_t member)
{
    struct smpzone_node node = smpzone_node_of(&plan->trees, member);
    struct smpzone_hop lane;

    FOR_EACH_PHY (plan, member, place) {
        if (smpzone_find_lane(&plan->trees, place, node.parent, &lane) &&
            smpzone_role_of(plan, place) == ROLE_INSIDE &&
            smpzone_manager_will_be_inside(plan->members, plan->count, place)) {
            node.uplink = place.phy;
        }
    }
    smpzone_set_node(&plan->trees, member, node);
}

void smpzone_plan_init(struct smpzone_plan *plan, struct smpzone_member *members, size_t count,
                       bool resets_links)
{
    const struct smpzone_trees trees = {members, count, smpzone_note_at(members, NOTE_OF_ROUTING),
                                        sizeof *members};
    struct smpzone_place port;

    *plan = (struct smpzone_plan){members, count, trees, resets_links};
    smpzone_clear_trees(&trees);
    for (size_t i = 0; i < count; i++) {
        if (smpzone_find_host(plan, i, &port)) {
            smpzone_grow_tree(&trees, i, 0);
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!has_member_upstream(plan, i)) {
            smpzone_grow_tree(&trees, i, UNKNOWN_DEPTH);
        }
    }
    for (size_t i = 0; i < count; i++) {
        smpzone_grow_tree(&trees, i, UNKNOWN_DEPTH);
        prefer_inside_lane(plan, i);
    }
}

static struct smpzone_end prepared_end(const struct smpzone_world *world,
                                       struct smpzone_place place, unsigned version)
{
    const struct smpzone_course course = smpzone_course_of(world->context, place);

    (void)version;
    return (struct smpzone_end){course.prepared.zone_group, course.role == ROLE_INSIDE};
}

static struct smpzone_end final_end(const struct smpzone_world *world, struct smpzone_place place,
                                    unsigned version)
{
    const struct smpzone_course course = smpzone_course_of(world->context, place);

    (void)version;
    return (struct smpzone_end){course.final.zone_group,
                                course.role == ROLE_INSIDE || course.role == ROLE_JOINS};
}

/* With the tables of a moment, and these phys. */
static struct smpzone_arrival arrival(const struct smpzone_plan *plan, enum smpzone_moment moment,
                                      struct smpzone_place source, size_t member)
{
    struct smpzone_world_ops ops = *smpzone_world_at(&plan->trees, moment).ops;
    struct smpzone_walk walk;

    ops.end = moment == SMPZONE_MOMENT_BEFORE ? prepared_end : final_end;
    smpzone_walk_start(&walk, (struct smpzone_world){&plan->trees, &ops, plan}, source);
    smpzone_walk_to(&walk, member);
    return smpzone_arrive(&walk, 0);
}

struct smpzone_arrival smpzone_prepared_arrival(const struct smpzone_plan *plan,
                                                struct smpzone_place source, size_t member)
{
    return arrival(plan, SMPZONE_MOMENT_BEFORE, source, member);
}

struct smpzone_arrival smpzone_final_arrival(const struct smpzone_plan *plan,
                                             struct smpzone_place source, size_t member)
{
    return arrival(plan, SMPZONE_MOMENT_AFTER, source, member);
}

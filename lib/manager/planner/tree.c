/* The members as trees that grow away from this host, and the paths through them. */
#include "manager/planner/plan.h"

#define UNPLANTED MEMBERS_MAX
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

/* Adopts the member's neighbours. Of a wide link, a lane that stays inside stands for the rest. */
static bool adopt_neighbours(const struct smpzone_plan *plan, size_t member)
{
    const struct smpzone_position *here = smpzone_position_of(plan, member);
    struct smpzone_place far;
    struct smpzone_place back;
    bool adopted = false;

    FOR_EACH_PHY (plan, member, place) {
        if (!smpzone_manager_find_far_end(plan->members, plan->count, place, &far) ||
            !smpzone_manager_find_far_end(plan->members, plan->count, far, &back) ||
            back.member != member) {
            continue;
        }
        struct smpzone_position *there = smpzone_position_of(plan, far.member);
        if (there->root == UNPLANTED) {
            *there = (struct smpzone_position){
                .root = here->root,
                .parent = (uint16_t)member,
                .uplink = far.phy,
                .depth = (uint8_t)(here->depth + (here->depth < UINT8_MAX)),
            };
            adopted = true;
        } else if (there->parent == member && smpzone_role_of(plan, far) == ROLE_INSIDE) {
            there->uplink = far.phy;
        }
    }
    return adopted;
}

static void plant(const struct smpzone_plan *plan, size_t root, uint8_t depth)
{
    *smpzone_position_of(plan, root) =
        (struct smpzone_position){.root = (uint16_t)root, .parent = (uint16_t)root, .depth = depth};
    for (bool growing = true; growing;) {
        growing = false;
        for (size_t i = 0; i < plan->count; i++) {
            growing |= smpzone_position_of(plan, i)->root == root && adopt_neighbours(plan, i);
        }
    }
}

static bool is_planted(const struct smpzone_plan *plan, size_t member)
{
    return smpzone_position_of(plan, member)->root != UNPLANTED;
}

void smpzone_plant_trees(const struct smpzone_plan *plan)
{
    struct smpzone_place port;

    for (size_t i = 0; i < plan->count; i++) {
        smpzone_position_of(plan, i)->root = UNPLANTED;
    }
    for (size_t i = 0; i < plan->count; i++) {
        if (!is_planted(plan, i) && smpzone_find_host(plan, i, &port)) {
            plant(plan, i, 0);
        }
    }
    for (size_t i = 0; i < plan->count; i++) {
        if (!is_planted(plan, i) && !has_member_upstream(plan, i)) {
            plant(plan, i, UNKNOWN_DEPTH);
        }
    }
    for (size_t i = 0; i < plan->count; i++) {
        if (!is_planted(plan, i)) {
            plant(plan, i, UNKNOWN_DEPTH);
        }
    }
}

static struct smpzone_place uplink_of(const struct smpzone_plan *plan, size_t member)
{
    return (struct smpzone_place){.member = member,
                                  .phy = smpzone_position_of(plan, member)->uplink};
}

struct smpzone_place smpzone_downlink_to(const struct smpzone_plan *plan, size_t member)
{
    return (struct smpzone_place){
        .member = smpzone_position_of(plan, member)->parent,
        .phy = smpzone_link_at(plan->members, uplink_of(plan, member))->attached_phy_identifier};
}

/* The two ends of one link on a path. */
struct hop {
    struct smpzone_place out;
    struct smpzone_place in;
};

/* Down, if the target is a descendant, and else up. */
static struct hop hop_towards(const struct smpzone_plan *plan, size_t from, size_t target)
{
    for (size_t at = target; at != smpzone_position_of(plan, at)->root;
         at = smpzone_position_of(plan, at)->parent) {
        if (smpzone_position_of(plan, at)->parent == from) {
            return (struct hop){smpzone_downlink_to(plan, at), uplink_of(plan, at)};
        }
    }
    return (struct hop){uplink_of(plan, from), smpzone_downlink_to(plan, from)};
}

bool smpzone_lies_beyond(const struct smpzone_plan *plan, struct smpzone_place link, size_t member)
{
    struct smpzone_place far;

    return member != link.member &&
           smpzone_manager_find_far_end(plan->members, plan->count, link, &far) &&
           hop_towards(plan, link.member, member).in.member == far.member;
}

struct judge {
    const struct smpzone_plan *plan;
    bool after;
};

static const struct smpzone_zoning *zoning_of(struct judge judge, size_t member)
{
    return judge.after ? judge.plan->members[member].wanted
                       : &judge.plan->members[member].before->current;
}

static bool allows(struct judge judge, size_t member, unsigned source, unsigned destination)
{
    const struct smpzone_zoning *zoning = zoning_of(judge, member);

    return !zoning->enabled || smpzone_table_allows(&zoning->table, source, destination);
}

static bool is_inside(struct judge judge, struct smpzone_place place)
{
    enum smpzone_role role = smpzone_role_of(judge.plan, place);

    return role == ROLE_INSIDE || (role == ROLE_JOINS && judge.after);
}

static unsigned group_at(struct judge judge, struct smpzone_place place)
{
    return (judge.after ? smpzone_goal_of : smpzone_base_of)(judge.plan, place).zone_group;
}

/* What an expander takes a destination's group to be, when the way there is this hop. */
static unsigned group_behind(struct judge judge, struct hop hop, size_t member, unsigned group)
{
    if (is_inside(judge, hop.out) &&
        smpzone_link_at(judge.plan->members, hop.out)->routing_attribute != SMPZONE_ROUTING_TABLE) {
        return SMPZONE_GROUP_OPEN;
    }
    for (; is_inside(judge, hop.out); hop = hop_towards(judge.plan, hop.in.member, member)) {
        if (hop.in.member == member) {
            return group;
        }
    }
    return group_at(judge, hop.out);
}

/* The source group with which a connection to `group` arrives, or SMPZONE_GROUPS_MAX if it does
 * not. */
static unsigned arrival(struct judge judge, struct smpzone_place source, size_t member,
                        unsigned group)
{
    unsigned source_group = group_at(judge, source);

    for (size_t at = source.member; at != member;) {
        struct hop hop = hop_towards(judge.plan, at, member);

        if (!allows(judge, at, source_group, group_behind(judge, hop, member, group))) {
            return SMPZONE_GROUPS_MAX;
        }
        if (!is_inside(judge, hop.out)) {
            source_group = group_at(judge, hop.in);
        } else if (!zoning_of(judge, at)->enabled) {
            source_group = SMPZONE_GROUP_ISOLATED;
        }
        at = hop.in.member;
    }
    return source_group;
}

bool smpzone_connects(const struct smpzone_plan *plan, enum smpzone_moment moment,
                      struct smpzone_place source, size_t member, unsigned group)
{
    const struct judge judge = {plan, moment == SMPZONE_MOMENT_AFTER};
    unsigned source_group = arrival(judge, source, member, group);

    return source_group != SMPZONE_GROUPS_MAX && allows(judge, member, source_group, group);
}

bool smpzone_had_right(const struct smpzone_plan *plan, struct smpzone_place source, size_t member,
                       unsigned right)
{
    const struct smpzone_zoning *old = &plan->members[member].before->current;

    return old->enabled &&
           smpzone_table_allows(
               &old->table,
               arrival((struct judge){plan, false}, source, member, SMPZONE_GROUP_OPEN), right);
}

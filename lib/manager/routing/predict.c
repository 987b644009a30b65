/* Who reaches whom, before a plan and after it. */
#include "manager/routing/cables.h"
#include "model/bytes.h"

#include <string.h>

struct plan {
    const struct smpzone_member *members;
    size_t count;
    enum smpzone_moment moment;
};

/* How the source's OPEN frames arrive at a member. It is kept in the member's result. */
struct arrival {
    size_t previous;      /* the member that they come from; at the source, itself */
    uint8_t previous_phy; /* the phy by which they leave that one */
    uint8_t source_group;
    bool previous_inside;
    bool arrives;
    bool passed_on; /* its neighbours have been visited */
};

STATIC_ASSERT(arrival_fits,
              sizeof(struct arrival) <= sizeof(((struct smpzone_reach *)0)->internal));

static struct arrival get_arrival(const struct smpzone_reach *reach)
{
    struct arrival arrival;

    memcpy(&arrival, reach->internal, sizeof arrival);
    return arrival;
}

static void set_arrival(struct smpzone_reach *reach, struct arrival arrival)
{
    memcpy(reach->internal, &arrival, sizeof arrival);
}

static const struct smpzone_zoning *zoning_of(const struct plan *plan, size_t member)
{
    return plan->moment == SMPZONE_MOMENT_AFTER ? smpzone_future_of(&plan->members[member])
                                                : &plan->members[member].before->current;
}

static bool is_inside(const struct plan *plan, struct smpzone_place place)
{
    return plan->moment == SMPZONE_MOMENT_AFTER &&
                   smpzone_manager_needs_link_reset(plan->members, plan->count, place)
               ? smpzone_will_be_inside(plan->members, plan->count, place)
               : smpzone_link_at(plan->members, place)->inside_zpsds;
}

/* The group of a phy. On an inside one it is `if_inside`. */
static uint8_t group_at(const struct plan *plan, struct smpzone_place place, uint8_t if_inside)
{
    if (is_inside(plan, place)) {
        return if_inside;
    }
    return plan->moment == SMPZONE_MOMENT_AFTER
               ? smpzone_outside_group(&plan->members[place.member], place.phy)
               : zoning_of(plan, place.member)->phys[place.phy].zone_group;
}

static bool allows(const struct plan *plan, size_t member, unsigned source, unsigned destination)
{
    const struct smpzone_zoning *zoning = zoning_of(plan, member);

    return !zoning->enabled || smpzone_table_allows(&zoning->table, source, destination);
}

/* A wide port is taken by its lowest phy. */
static void pass_on(const struct plan *plan, size_t member, struct smpzone_reach *reach)
{
    struct arrival here = get_arrival(&reach[member]);
    struct smpzone_place near = {.member = member};
    struct smpzone_place far;

    here.passed_on = true;
    set_arrival(&reach[member], here);
    for (; smpzone_place_exists(plan->members, plan->count, near); near.phy++) {
        if (smpzone_manager_find_far_end(plan->members, plan->count, near, &far) &&
            !get_arrival(&reach[far.member]).arrives) {
            bool inside = is_inside(plan, near);
            uint8_t forwarded = inside && zoning_of(plan, member)->enabled ? here.source_group : 0;

            set_arrival(&reach[far.member],
                        (struct arrival){member, near.phy, group_at(plan, far, forwarded), inside,
                                         true, false});
        }
    }
}

/* Walks back to the source, asking each expander on the way about a destination in `group`. */
static bool path_allows(const struct plan *plan, const struct smpzone_reach *reach, size_t member,
                        uint8_t group)
{
    struct arrival arrival = get_arrival(&reach[member]);
    bool allowed = arrival.arrives && allows(plan, member, arrival.source_group, group);

    while (allowed && arrival.previous != member) {
        struct smpzone_place out = {.member = arrival.previous, .phy = arrival.previous_phy};
        bool by_table =
            smpzone_link_at(plan->members, out)->routing_attribute == SMPZONE_ROUTING_TABLE;
        bool inside = arrival.previous_inside;

        group = group_at(plan, out, group);
        member = out.member;
        arrival = get_arrival(&reach[member]);
        allowed = allows(plan, member, arrival.source_group,
                         inside && !by_table ? SMPZONE_GROUP_OPEN : group);
    }
    return allowed;
}

static void fill_in(const struct plan *plan, size_t member, struct smpzone_reach *reach)
{
    for (struct smpzone_place at = {.member = member};
         smpzone_place_exists(plan->members, plan->count, at); at.phy++) {
        reach[member].phys[at.phy] =
            !smpzone_link_at(plan->members, at)->vacant &&
            path_allows(plan, reach, member, group_at(plan, at, SMPZONE_GROUP_OPEN));
    }
    reach[member].smp_port = path_allows(plan, reach, member, SMPZONE_GROUP_OPEN);
    reach[member].manages =
        reach[member].smp_port &&
        allows(plan, member, get_arrival(&reach[member]).source_group, SMPZONE_GROUP_MANAGEMENT);
}

enum smpzone_status smpzone_manager_predict(const struct smpzone_member *members, size_t count,
                                            enum smpzone_moment moment, struct smpzone_place source,
                                            struct smpzone_reach *reach)
{
    const struct plan plan = {members, count, moment};

    if (!smpzone_place_exists(members, count, source)) {
        return SMPZONE_E_ARGUMENT;
    }
    memset(reach, 0, count * sizeof *reach);
    set_arrival(&reach[source.member],
                (struct arrival){.previous = source.member,
                                 .source_group = group_at(&plan, source, SMPZONE_GROUP_OPEN),
                                 .arrives = true});
    for (bool spreading = true; spreading;) {
        spreading = false;
        for (size_t i = 0; i < count; i++) {
            if (get_arrival(&reach[i]).arrives && !get_arrival(&reach[i]).passed_on) {
                pass_on(&plan, i, reach);
                spreading = true;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        fill_in(&plan, i, reach);
    }
    return SMPZONE_OK;
}

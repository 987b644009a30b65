#include "manager/routing/route.h"

static struct smpzone_prospects everything(void)
{
    return (struct smpzone_prospects){smpzone_all_groups(), smpzone_all_groups()};
}

/* Adds what another choice of versions and states would give. */
static void add_choice(struct smpzone_prospects *prospects, const struct smpzone_prospects *choice)
{
    smpzone_groups_unite(&prospects->may, &choice->may);
    smpzone_groups_intersect(&prospects->must, &choice->must);
}

static void add_open(struct smpzone_opens *opens, const struct smpzone_open *open)
{
    for (struct smpzone_open *at = opens->list; at < opens->list + opens->count; at++) {
        if (at->version == open->version && at->source_group == open->source_group) {
            add_choice(&at->passed, &open->passed);
            return;
        }
    }
    if (opens->count < OPENS_MAX) {
        opens->list[opens->count++] = *open;
    } else {
        opens->overflowed = true;
    }
}

/* An OPEN frame, and what the table of the expander where it has arrived makes of it. */
struct judged {
    const struct smpzone_open *open;
    bool enabled;
    struct smpzone_groups row;
    struct smpzone_prospects passed; /* by this table too */
};

static struct judged judge(const struct smpzone_walk *walk, const struct smpzone_open *open)
{
    struct judged judged = {.open = open, .row = smpzone_all_groups(), .passed = open->passed};

    judged.enabled = walk->world.ops->get_row(&walk->world, walk->member, open->version,
                                              open->source_group, &judged.row);
    smpzone_groups_intersect(&judged.passed.may, &judged.row);
    smpzone_groups_intersect(&judged.passed.must, &judged.row);
    return judged;
}

/*
 * On a boundary phy, the destination group is that phy's. On an inside phy it is the route table's,
 * which is that of the next boundary on the way, or group 1 where there is no route table.
 */
static void forward(const struct judged *judged, bool has_route_table,
                    struct smpzone_lane_state lane, unsigned version, struct smpzone_opens *next)
{
    uint8_t sent_group = lane.out.inside && judged->enabled ? judged->open->source_group : 0;
    struct smpzone_open open = {.version = (uint8_t)version,
                                .source_group = lane.in.inside ? sent_group : lane.in.group};
    bool may_pass = true;
    bool must_pass = true;

    if (!lane.out.inside) {
        may_pass = smpzone_groups_have(&judged->passed.may, lane.out.group);
        must_pass = smpzone_groups_have(&judged->passed.must, lane.out.group);
        open.passed = everything();
    } else if (has_route_table) {
        open.passed = judged->passed;
    } else {
        may_pass = must_pass = smpzone_groups_have(&judged->row, SMPZONE_GROUP_OPEN);
        open.passed = judged->open->passed;
    }
    next->may_be_rejected |= !must_pass;
    if (may_pass) {
        add_open(next, &open);
    }
}

static void cross_lane(const struct smpzone_world *world, const struct judged *judged,
                       struct smpzone_hop lane, struct smpzone_opens *next)
{
    const struct smpzone_phy_link *link = smpzone_link_at(world->trees->members, lane.out);
    struct smpzone_lane_state states[LANE_STATES_MAX];

    for (unsigned version = 0; version < VERSIONS_MAX; version++) {
        const struct smpzone_crossing crossing = {lane, judged->open->version, version};
        size_t count = 1;

        if (!smpzone_may_hold(world, lane.in.member, version)) {
            continue;
        }
        if (world->ops->get_lane_states != NULL) {
            count = world->ops->get_lane_states(world, &crossing, states);
        } else {
            states[0].out = world->ops->end(world, lane.out, 0);
            states[0].in = world->ops->end(world, lane.in, 0);
        }
        for (size_t i = 0; i < count; i++) {
            forward(judged, link->routing_attribute == SMPZONE_ROUTING_TABLE, states[i], version,
                    next);
        }
    }
}

static void cross_link(struct smpzone_walk *walk, struct smpzone_hop hop)
{
    const struct smpzone_world *world = &walk->world;
    struct smpzone_opens next = walk->opens;
    struct smpzone_hop lane;

    next.count = 0;
    for (size_t i = 0; i < walk->opens.count; i++) {
        const struct judged judged = judge(walk, &walk->opens.list[i]);

        if (world->ops->get_lane_states == NULL) {
            cross_lane(world, &judged, hop, &next);
            continue;
        }
        FOR_EACH_PHY (world->trees, walk->member, out) {
            if (smpzone_find_lane(world->trees, out, hop.in.member, &lane)) {
                cross_lane(world, &judged, lane, &next);
            }
        }
    }
    walk->opens = next;
    walk->previous = walk->member;
    walk->member = hop.in.member;
}

void smpzone_walk_start(struct smpzone_walk *walk, struct smpzone_world world,
                        struct smpzone_place host)
{
    *walk = (struct smpzone_walk){
        .world = world, .host = host, .previous = host.member, .member = host.member};
    for (unsigned version = 0; version < VERSIONS_MAX; version++) {
        if (smpzone_may_hold(&world, host.member, version)) {
            const struct smpzone_end end = world.ops->end(&world, host, version);

            add_open(&walk->opens,
                     &(struct smpzone_open){(uint8_t)version, smpzone_effective_group(end),
                                            everything()});
        }
    }
}

void smpzone_walk_to(struct smpzone_walk *walk, size_t member)
{
    while (walk->member != member) {
        const struct smpzone_hop hop = smpzone_hop_towards(walk->world.trees, walk->member, member);

        if (hop.in.member == walk->previous) {
            smpzone_walk_start(walk, walk->world, walk->host);
        } else {
            cross_link(walk, hop);
        }
    }
}

/* An expander's SMP port is in group 1. */
static struct smpzone_prospects rights_of(const struct judged *judged)
{
    struct smpzone_prospects rights = {{{0}}, {{0}}};

    if (judged->enabled && smpzone_groups_have(&judged->passed.may, SMPZONE_GROUP_OPEN)) {
        rights.may = judged->row;
    }
    if (judged->enabled && smpzone_groups_have(&judged->passed.must, SMPZONE_GROUP_OPEN)) {
        rights.must = judged->row;
    }
    return rights;
}

struct smpzone_arrival smpzone_arrive(const struct smpzone_walk *walk, unsigned version)
{
    const struct smpzone_groups none = {{0}};
    const struct smpzone_prospects no_choice_yet = {
        none, walk->opens.may_be_rejected ? none : smpzone_all_groups()};
    struct smpzone_arrival arrival = {no_choice_yet, no_choice_yet};

    for (size_t i = 0; i < walk->opens.count; i++) {
        if (walk->opens.list[i].version == version) {
            const struct judged judged = judge(walk, &walk->opens.list[i]);
            const struct smpzone_prospects rights = rights_of(&judged);

            add_choice(&arrival.destinations, &judged.passed);
            add_choice(&arrival.rights, &rights);
        }
    }
    return arrival;
}

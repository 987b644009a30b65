#include "manager/checker/states.h"

#include "manager/notes.h"
#include "manager/routing/moments.h"

/* What the steps so far have done to a member, and to the link to its parent. */
struct history {
    uint8_t held;            /* the stage that it held as the round began */
    uint8_t next;            /* and the one that it has activated since, or the same */
    uint8_t durable;         /* the last whose save is known to have ended */
    uint8_t lanes_reset;     /* in this round, of those that a reset changes */
    uint8_t next_lane;       /* the parent's phy after the last of those */
    bool has_step : 1;       /* in this round */
    bool link_is_reset : 1;  /* no lane is as the snapshot has it */
    bool reset_inside : 1;   /* a reset has left a lane inside, */
    bool reset_outside : 1;  /* or outside */
    bool is_asked_back : 1;  /* since a reset, a lane that one would change asks to be as it was */
    bool own_end_opened : 1; /* see may_be_opened() */
    bool parents_end_opened : 1;
};

STATIC_ASSERT(history_fits, sizeof(struct history) <= NOTE_SIZE);

enum version {
    CURRENT_HELD,
    CURRENT_NEXT,
    SAVED_DURABLE, /* this and the rest, after a restart */
    SAVED_HELD,
    SAVED_NEXT
};

static struct history history_of(const struct smpzone_states *states, size_t member)
{
    struct history history = {0};

    if (!states->at_start) {
        memcpy(&history, smpzone_note_at(&states->members[member], NOTE_OF_CHECKER),
               sizeof history);
    }
    return history;
}

static void set_history(const struct smpzone_states *states, size_t member, struct history history)
{
    memcpy(smpzone_note_at(&states->members[member], NOTE_OF_CHECKER), &history, sizeof history);
}

/* The values of each version. */

static bool has_restarted(unsigned version)
{
    return version >= SAVED_DURABLE;
}

static unsigned versions(const struct smpzone_world *world, size_t member)
{
    const struct smpzone_states *states = world->context;
    const struct history history = history_of(states, member);
    unsigned mask = 1U << CURRENT_HELD;

    mask |= history.next != history.held ? 1U << CURRENT_NEXT : 0U;
    if (states->trigger == SMPZONE_TRIGGER_RESTART &&
        smpzone_saved_values_are_known(&states->members[member])) {
        mask |= 1U << SAVED_DURABLE;
        mask |= history.held != history.durable ? 1U << SAVED_HELD : 0U;
        mask |= history.next != history.held ? 1U << SAVED_NEXT : 0U;
    }
    return mask;
}

static struct smpzone_values_id values_of(const struct smpzone_states *states, size_t member,
                                          unsigned version)
{
    const struct history history = history_of(states, member);
    const uint8_t stages[VERSIONS_MAX] = {[CURRENT_HELD] = history.held,
                                          [CURRENT_NEXT] = history.next,
                                          [SAVED_DURABLE] = history.durable,
                                          [SAVED_HELD] = history.held,
                                          [SAVED_NEXT] = history.next};

    return (struct smpzone_values_id){member, stages[version], has_restarted(version)};
}

/* NULL for values that only the plan knows. */
static const struct smpzone_zoning *in_snapshot(const struct smpzone_states *states,
                                                struct smpzone_values_id values)
{
    const struct smpzone_snapshot *before = states->members[values.member].before;

    if (values.stage != 0) {
        return NULL;
    }
    return values.saved ? &before->saved : &before->current;
}

static bool is_enabled(const struct smpzone_states *states, struct smpzone_values_id values)
{
    const struct smpzone_zoning *read = in_snapshot(states, values);

    return read != NULL ? read->enabled
                        : states->script->is_enabled(states->script->context, values);
}

static struct smpzone_phy_info info_of(const struct smpzone_states *states,
                                       struct smpzone_place place, unsigned version)
{
    const struct smpzone_values_id values = values_of(states, place.member, version);
    const struct smpzone_zoning *read = in_snapshot(states, values);

    return read != NULL ? read->phys[place.phy]
                        : states->script->phy(states->script->context, values, place.phy);
}

static bool get_row(const struct smpzone_world *world, size_t member, unsigned version,
                    unsigned source, struct smpzone_groups *row)
{
    const struct smpzone_states *states = world->context;
    const struct smpzone_values_id values = values_of(states, member, version);
    const struct smpzone_zoning *read = in_snapshot(states, values);

    if (!is_enabled(states, values)) {
        return false;
    }
    *row = read != NULL ? smpzone_row_of(&read->table, source)
                        : states->script->row(states->script->context, values, source);
    return true;
}

/* Links, by table 33 of 07-305r2. */

static bool was_inside(const struct smpzone_states *states, struct smpzone_place place)
{
    return smpzone_link_at(states->members, place)->inside_zpsds;
}

static bool asks(const struct smpzone_states *states, struct smpzone_place place, unsigned version)
{
    return is_enabled(states, values_of(states, place.member, version)) &&
           info_of(states, place, version).requested_inside_zpsds;
}

static bool resets_inside(const struct smpzone_states *states, struct smpzone_hop lane)
{
    return asks(states, lane.out, CURRENT_HELD) && asks(states, lane.in, CURRENT_HELD);
}

static bool reset_changes(const struct smpzone_states *states, struct smpzone_hop lane)
{
    return was_inside(states, lane.out) != resets_inside(states, lane) ||
           was_inside(states, lane.in) != resets_inside(states, lane);
}

static bool is_uplink(const struct smpzone_states *states, struct smpzone_hop lane)
{
    return smpzone_node_of(states->trees, lane.out.member).parent == lane.in.member;
}

static size_t child_of(const struct smpzone_states *states, struct smpzone_hop lane)
{
    return is_uplink(states, lane) ? lane.out.member : lane.in.member;
}

static struct smpzone_crossing reversed(struct smpzone_crossing at)
{
    return (struct smpzone_crossing){{at.lane.in, at.lane.out}, at.in_version, at.out_version};
}

/*
 * A reset that leaves a phy inside also puts it in group 1, whatever was loaded, and there it stays
 * if it later falls out. So that may have happened to the end `out` at any time at which both ends
 * asked to be inside. Only a later step on that member rules it out, by the change count.
 */
static bool may_be_opened(const struct smpzone_states *states, struct smpzone_crossing at)
{
    const struct history link = history_of(states, child_of(states, at.lane));
    bool was_opened = is_uplink(states, at.lane) ? link.own_end_opened : link.parents_end_opened;
    bool far_end_has_asked =
        asks(states, at.lane.in, CURRENT_HELD) ||
        (at.in_version != CURRENT_HELD && asks(states, at.lane.in, CURRENT_NEXT));

    if (has_restarted(at.out_version) || !(was_inside(states, at.lane.out) || link.reset_inside)) {
        return false;
    }
    return (was_opened && at.out_version == CURRENT_HELD) ||
           (far_end_has_asked && asks(states, at.lane.out, at.out_version));
}

/* The end `out`, after a reset. */
static struct smpzone_end end_after_reset(const struct smpzone_states *states,
                                          struct smpzone_crossing at, bool inside)
{
    bool is_open = states->trigger != SMPZONE_TRIGGER_NONE && may_be_opened(states, at);

    return (struct smpzone_end){is_open ? (uint8_t)SMPZONE_GROUP_OPEN
                                        : info_of(states, at.lane.out, at.out_version).zone_group,
                                inside};
}

static struct smpzone_lane_state lane_after_reset(const struct smpzone_states *states,
                                                  const struct smpzone_crossing *at,
                                                  bool out_inside, bool in_inside)
{
    return (struct smpzone_lane_state){end_after_reset(states, *at, out_inside),
                                       end_after_reset(states, reversed(*at), in_inside)};
}

/* An end that has restarted knows no earlier address, so it joins only if both are persistent. */
static struct smpzone_lane_state lane_reset_now(const struct smpzone_states *states,
                                                const struct smpzone_crossing *at)
{
    bool both_ask =
        asks(states, at->lane.out, at->out_version) && asks(states, at->lane.in, at->in_version);
    bool persistent = info_of(states, at->lane.out, at->out_version).inside_zpsds_persistent &&
                      info_of(states, at->lane.in, at->in_version).inside_zpsds_persistent;

    return lane_after_reset(states, at, both_ask && (persistent || !has_restarted(at->out_version)),
                            both_ask && (persistent || !has_restarted(at->in_version)));
}

static struct smpzone_end end_as_read(const struct smpzone_states *states,
                                      struct smpzone_place place, unsigned version)
{
    return (struct smpzone_end){info_of(states, place, version).zone_group,
                                was_inside(states, place)};
}

static bool is_lowest_lane(const struct smpzone_states *states, struct smpzone_hop lane)
{
    struct smpzone_hop lower;

    while (lane.out.phy-- != 0) {
        if (smpzone_find_lane(states->trees, lane.out, lane.in.member, &lower)) {
            return false;
        }
    }
    return true;
}

static size_t get_lane_states(const struct smpzone_world *world, const struct smpzone_crossing *at,
                              struct smpzone_lane_state lanes[LANE_STATES_MAX])
{
    const struct smpzone_states *states = world->context;
    const struct history link = history_of(states, child_of(states, at->lane));
    size_t count = 0;

    if (states->by_lowest_lanes && !is_lowest_lane(states, at->lane)) {
        return 0;
    }
    if (states->trigger != SMPZONE_TRIGGER_NONE) {
        lanes[count++] = lane_reset_now(states, at);
    }
    if (has_restarted(at->out_version) || has_restarted(at->in_version)) {
        return count;
    }
    /* The history is the link's, but resets of other lanes leave this one as it is. */
    bool stays = !link.is_asked_back && !reset_changes(states, at->lane);
    if (stays || !link.link_is_reset) {
        lanes[count++] =
            (struct smpzone_lane_state){end_as_read(states, at->lane.out, at->out_version),
                                        end_as_read(states, at->lane.in, at->in_version)};
    }
    if (link.reset_inside && !stays) {
        lanes[count++] = lane_after_reset(states, at, true, true);
    }
    if (link.reset_outside && !stays) {
        lanes[count++] = lane_after_reset(states, at, false, false);
    }
    return count;
}

/* The phy of a host, a disk or a stranger. A stranger that is inside goes on asking to be. */
static struct smpzone_end end(const struct smpzone_world *world, struct smpzone_place place,
                              unsigned version)
{
    const struct smpzone_states *states = world->context;

    return (struct smpzone_end){info_of(states, place, version).zone_group,
                                was_inside(states, place) && asks(states, place, version)};
}

struct smpzone_world smpzone_world_of(const struct smpzone_states *states)
{
    static const struct smpzone_world_ops ops = {get_row, end, versions, get_lane_states};

    return (struct smpzone_world){states->trees, &ops, states};
}

/* What the steps do. */

/* Lanes count only in the order of the parent's phys, so that none can count twice. */
static void reset_lane(const struct smpzone_states *states, struct smpzone_hop lane)
{
    struct history link = history_of(states, child_of(states, lane));
    uint8_t parents_phy = is_uplink(states, lane) ? lane.in.phy : lane.out.phy;

    link.reset_inside |= resets_inside(states, lane);
    link.reset_outside |= !resets_inside(states, lane);
    if (reset_changes(states, lane) && parents_phy >= link.next_lane) {
        link.lanes_reset++;
        link.next_lane = (uint8_t)(parents_phy + 1);
    }
    set_history(states, child_of(states, lane), link);
}

void smpzone_take_step(const struct smpzone_states *states, const struct smpzone_plan_step *step)
{
    struct smpzone_hop lane = {.out = step->place};

    if (step->awaits_saves) {
        smpzone_await_saves(states);
    }
    if (step->action == SMPZONE_STEP_ACTIVATE || step->action == SMPZONE_STEP_VERIFY) {
        struct history history = history_of(states, step->place.member);

        history.next = step->action == SMPZONE_STEP_ACTIVATE ? step->stage : history.next;
        history.has_step = true;
        set_history(states, step->place.member, history);
    } else if (step->action == SMPZONE_STEP_RESET_LINK &&
               smpzone_manager_find_far_end(states->members, states->trees->count, lane.out,
                                            &lane.in)) {
        reset_lane(states, lane);
    }
}

/* The version that a member holds as the round ends. */
static unsigned last_version(const struct smpzone_states *states, size_t member)
{
    return history_of(states, member).has_step ? CURRENT_NEXT : CURRENT_HELD;
}

static void end_round_on_uplink(const struct smpzone_states *states, size_t member)
{
    struct history link = history_of(states, member);
    size_t parent = smpzone_node_of(states->trees, member).parent;
    unsigned lanes_to_reset = 0;
    struct smpzone_hop lane;

    link.own_end_opened = link.parents_end_opened = false;
    FOR_EACH_PHY (states->trees, member, place) {
        if (smpzone_find_lane(states->trees, place, parent, &lane)) {
            const struct smpzone_crossing up = {lane, last_version(states, member),
                                                last_version(states, parent)};
            bool both_ask =
                asks(states, lane.out, up.out_version) && asks(states, lane.in, up.in_version);

            /* A lane that goes on asking needs no record, which would count for the others too. */
            link.own_end_opened |= !both_ask && may_be_opened(states, up);
            link.parents_end_opened |= !both_ask && may_be_opened(states, reversed(up));
            link.is_asked_back |= (link.reset_inside || link.reset_outside) &&
                                  reset_changes(states, lane) &&
                                  both_ask != resets_inside(states, lane);
            lanes_to_reset += reset_changes(states, lane);
        }
    }
    link.link_is_reset |= link.lanes_reset != 0 && link.lanes_reset == lanes_to_reset;
    set_history(states, member, link);
}

void smpzone_end_round(const struct smpzone_states *states)
{
    for (size_t i = 0; i < states->trees->count; i++) {
        end_round_on_uplink(states, i);
    }
    for (size_t i = 0; i < states->trees->count; i++) {
        struct history history = history_of(states, i);

        history.held = history.next;
        history.lanes_reset = history.next_lane = 0;
        history.has_step = false;
        set_history(states, i, history);
    }
}

void smpzone_await_saves(const struct smpzone_states *states)
{
    for (size_t i = 0; i < states->trees->count; i++) {
        struct history history = history_of(states, i);

        history.durable = history.held;
        set_history(states, i, history);
    }
}

void smpzone_forget_steps(const struct smpzone_states *states)
{
    for (size_t i = 0; i < states->trees->count; i++) {
        set_history(states, i, (struct history){0});
    }
}

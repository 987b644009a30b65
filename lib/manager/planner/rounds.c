/* The order of the steps: two rounds for all members, and then the rounds of each turn. */
#include "manager/planner/planner.h"

struct round {
    uint8_t action; /* an enum smpzone_step */
    uint8_t stage;  /* that it brings about, or STAGE_START */
    uint8_t role;   /* of the links that it resets, or whose ends it reads */
    const char *purpose;
};

/* A reset just before the far end stops asking puts a closed end back in group 1. Reading shows it.
 */
static const struct round rounds_for_all[] = {
    {SMPZONE_STEP_ACTIVATE, STAGE_PREPARE, 0, "prepare the links that leave or join"},
    {SMPZONE_STEP_VERIFY, STAGE_START, ROLE_LEAVES, "confirm that the links that leave are closed"},
};

/* A reset moves the change count, so only reading again proves what each end then holds. */
static const struct round rounds_of_a_turn[] = {
    {SMPZONE_STEP_RESET_LINK, STAGE_START, ROLE_LEAVES, "take the link out of the ZPSDS"},
    {SMPZONE_STEP_VERIFY, STAGE_START, ROLE_LEAVES, "confirm its values after the resets"},
    {SMPZONE_STEP_ACTIVATE, STAGE_BORROW, 0, "give the borrowed groups their old rights"},
    {SMPZONE_STEP_ACTIVATE, STAGE_ENTER, 0, "move phys into the borrowed groups"},
    {SMPZONE_STEP_ACTIVATE, STAGE_ENTER_OPEN, 0, "move phys out of group 1"},
    {SMPZONE_STEP_ACTIVATE, STAGE_SWITCH, 0, "switch to the new rights"},
    {SMPZONE_STEP_ACTIVATE, STAGE_ASK, 0, "ask for the links to be inside the ZPSDS"},
    {SMPZONE_STEP_RESET_LINK, STAGE_START, ROLE_JOINS, "bring the link into the ZPSDS"},
    {SMPZONE_STEP_VERIFY, STAGE_JOINED, ROLE_JOINS, "confirm its values after the resets"},
    {SMPZONE_STEP_ACTIVATE, STAGE_GRANT, 0, "grant what was held back"},
    {SMPZONE_STEP_ACTIVATE, STAGE_SETTLE_OPEN, 0, "move phys into group 1"},
    {SMPZONE_STEP_ACTIVATE, STAGE_SETTLE, 0, "move phys into their new groups"},
    {SMPZONE_STEP_ACTIVATE, STAGE_RETURN, 0, "give the borrowed groups back"},
    {SMPZONE_STEP_ACTIVATE, STAGE_END, 0, "give the inside links their wanted group"},
    {SMPZONE_STEP_UNLOCK, STAGE_START, 0, "finish with it, before it is hidden"},
};

static bool precedes(const struct smpzone_plan *plan, enum smpzone_order order, size_t a, size_t b)
{
    unsigned depth_a = smpzone_node_of(&plan->trees, a).depth;
    unsigned depth_b = smpzone_node_of(&plan->trees, b).depth;

    if (order != BY_ADDRESS && depth_a != depth_b) {
        return (depth_a > depth_b) == (order == FARTHEST_FIRST);
    }
    return plan->members[a].before->sas_address < plan->members[b].before->sas_address;
}

size_t smpzone_next_member(const struct smpzone_plan *plan, enum smpzone_order order,
                           size_t previous)
{
    size_t found = plan->count;

    for (size_t i = 0; i < plan->count; i++) {
        if (smpzone_position_of(plan, i).is_touched &&
            (previous == plan->count || precedes(plan, order, previous, i)) &&
            (found == plan->count || precedes(plan, order, i, found))) {
            found = i;
        }
    }
    return found;
}

/* Rounds are numbered from 0. */
static bool is_for_all(size_t round)
{
    return round < COUNT_OF(rounds_for_all);
}

static const struct round *round_at(size_t round)
{
    return is_for_all(round)
               ? &rounds_for_all[round]
               : &rounds_of_a_turn[(round - COUNT_OF(rounds_for_all)) % COUNT_OF(rounds_of_a_turn)];
}

static int turn_at(const struct smpzone_planner *planner, size_t round)
{
    size_t turns_done =
        is_for_all(round) ? 0 : (round - COUNT_OF(rounds_for_all)) / COUNT_OF(rounds_of_a_turn);

    return planner->first_turn + (int)turns_done;
}

bool smpzone_is_shut_off(const struct smpzone_planner *planner, size_t round, size_t member)
{
    int turn = turn_at(planner, round);

    return planner->plan.resets_links && !is_for_all(round) && turn >= 0 &&
           smpzone_position_of(&planner->plan, member).turn > turn;
}

/*
 * A member takes its links out before it is rezoned. Those that stay in sight all do so in turn 0,
 * while this host can still get to them.
 */
static bool is_its_turn(const struct smpzone_planner *planner, size_t round, size_t member)
{
    int8_t turn = smpzone_position_of(&planner->plan, member).turn;
    bool takes_links_out =
        round_at(round)->action == SMPZONE_STEP_RESET_LINK && round_at(round)->role == ROLE_LEAVES;

    return is_for_all(round) || turn_at(planner, round) == (takes_links_out && turn > 0 ? 0 : turn);
}

/* A link is reset from the end nearer this host. */
static bool resets(const struct smpzone_plan *plan, const struct round *round,
                   struct smpzone_place place)
{
    struct smpzone_hop lane;

    return plan->resets_links && smpzone_role_of(plan, place) == round->role &&
           !smpzone_find_lane(&plan->trees, place,
                              smpzone_node_of(&plan->trees, place.member).parent, &lane);
}

/* Whether the member has a step at `place->phy` or, for a reset, a later phy; it is set to that. */
static bool find_step(const struct smpzone_planner *planner, size_t number,
                      struct smpzone_place *place)
{
    const struct smpzone_plan *plan = &planner->plan;
    const struct round *round = round_at(number);

    if (!is_its_turn(planner, number, place->member)) {
        return false;
    }
    switch (round->action) {
    case SMPZONE_STEP_ACTIVATE:
        return (smpzone_position_of(plan, place->member).stages >> round->stage & 1) != 0;
    case SMPZONE_STEP_VERIFY:
        return (plan->resets_links || is_for_all(number)) &&
               smpzone_has_role(plan, place->member, (enum smpzone_role)round->role);
    case SMPZONE_STEP_UNLOCK:
        return smpzone_is_hidden_after(plan, place->member);
    default:
        while (smpzone_place_exists(plan->members, plan->count, *place) &&
               !resets(plan, round, *place)) {
            place->phy++;
        }
        return smpzone_place_exists(plan->members, plan->count, *place);
    }
}

/* This host must cross a link that has joined to get to the next, and to read what is behind it. */
static enum smpzone_order order_of(const struct round *round)
{
    return round->action == SMPZONE_STEP_VERIFY || round->role == ROLE_JOINS ? NEAREST_FIRST
                                                                             : FARTHEST_FIRST;
}

/* Moves `place` on within a round. Its member is the plan's count at the start of one. */
static bool next_in_round(const struct smpzone_planner *planner, size_t number,
                          struct smpzone_place *place)
{
    const struct smpzone_plan *plan = &planner->plan;
    const struct round *round = round_at(number);

    if (place->member != plan->count && round->action == SMPZONE_STEP_RESET_LINK) {
        place->phy++;
        if (find_step(planner, number, place)) {
            return true;
        }
    }
    do {
        *place = (struct smpzone_place){
            .member = smpzone_next_member(plan, order_of(round), place->member)};
    } while (place->member != plan->count && !find_step(planner, number, place));
    return place->member != plan->count;
}

bool smpzone_next_step(const struct smpzone_planner *planner, struct smpzone_plan_step *step)
{
    if (step->number == 0) {
        step->place.member = planner->plan.count;
    }
    for (; turn_at(planner, step->round) <= planner->last_turn; step->round++) {
        const struct round *round = round_at(step->round);

        if (next_in_round(planner, step->round, &step->place)) {
            step->number++;
            step->purpose = round->purpose;
            step->action = round->action;
            step->stage = round->stage;
            /* The last stage changes nothing that a restart could mix up. */
            step->awaits_saves = round->action != SMPZONE_STEP_VERIFY && round->stage != STAGE_END;
            return true;
        }
    }
    return false;
}

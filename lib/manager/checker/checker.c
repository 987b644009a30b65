#include "manager/checker/checker.h"

#include "manager/checker/states.h"
#include "manager/routing/moments.h"

#define NO_TREE MEMBERS_MAX

/* What a host can get to at a member: each phy's device, and then management rights. */
#define TARGET_RIGHTS SMPZONE_PHYS_MAX
#define TARGETS (TARGET_RIGHTS + 1U)

struct access {
    bool may[TARGETS];
    bool must[TARGETS];
};

/* The worlds that are compared. */
enum {
    NOW,
    BEFORE,    /* the first step, with the same trigger */
    WANTED,    /* see SMPZONE_MOMENT_AFTER */
    RESTARTED, /* see smpzone_world_restarted() */
    WORLDS
};

/*
 * Strangers may join two trees. A connection could then pass one tree by its old values and the
 * other by its new, so nothing may be granted through a stranger while something is still to go.
 */
struct through_strangers {
    bool grants;
    bool has_to_go;
    size_t first_tree;
    bool in_two_trees;
};

struct checker {
    struct smpzone_states states;
    const struct smpzone_apply_options *options;
    bool all_save; /* that activate; only then is access promised to outlast a restart */
    bool is_quiet; /* findings are only counted */
    size_t news;
    struct smpzone_finding at; /* what is being looked at */
    struct through_strangers strangers;
};

unsigned smpzone_findings_up_to(const struct smpzone_report *report, unsigned trigger)
{
    unsigned kinds = 0;

    for (unsigned i = 0; i <= trigger; i++) {
        kinds |= report->findings[i];
    }
    return kinds;
}

static bool is_news(const struct smpzone_member *members, const struct smpzone_finding *finding)
{
    const struct smpzone_report *report = &members[finding->target.member].report;

    return (smpzone_findings_up_to(report, finding->trigger) & finding->kind) == 0;
}

void smpzone_record_finding(struct smpzone_member *members,
                            const struct smpzone_apply_options *options,
                            const struct smpzone_finding *finding)
{
    if (is_news(members, finding)) {
        members[finding->target.member].report.findings[finding->trigger] |= finding->kind;
        if (options->finding != NULL) {
            options->finding(options->context, finding);
        }
    }
}

static void find(struct checker *checker, enum smpzone_finding_kind kind)
{
    checker->at.kind = (uint8_t)kind;
    checker->news += is_news(checker->states.members, &checker->at);
    if (!checker->is_quiet) {
        smpzone_record_finding(checker->states.members, checker->options, &checker->at);
    }
}

static void add_prospect(struct access *access, size_t target,
                         const struct smpzone_prospects *prospects, unsigned group)
{
    access->may[target] |= smpzone_groups_have(&prospects->may, group);
    access->must[target] &= smpzone_groups_have(&prospects->must, group);
}

static void get_access(struct smpzone_walk *walk, size_t member, struct access *access)
{
    const struct smpzone_world *world = &walk->world;

    for (size_t target = 0; target < TARGETS; target++) {
        access->may[target] = false;
        access->must[target] = true;
    }
    smpzone_walk_to(walk, member);
    for (unsigned version = 0; version < VERSIONS_MAX; version++) {
        if (!smpzone_may_hold(world, member, version)) {
            continue;
        }
        const struct smpzone_arrival arrival = smpzone_arrive(walk, version);
        FOR_EACH_PHY (world->trees, member, place) {
            add_prospect(access, place.phy, &arrival.destinations,
                         smpzone_effective_group(world->ops->end(world, place, version)));
        }
        add_prospect(access, TARGET_RIGHTS, &arrival.rights, SMPZONE_GROUP_MANAGEMENT);
    }
}

/* The promises. Once the plan is carried out, how things were before is no excuse. */

static bool is_gained(const struct checker *checker, const struct access *in, size_t target)
{
    bool is_given_before = !checker->at.lasts && in[BEFORE].may[target];
    bool is_saved = checker->at.trigger == SMPZONE_TRIGGER_RESTART && in[RESTARTED].may[target];

    return in[NOW].may[target] && !in[WANTED].may[target] && !is_given_before && !is_saved &&
           !checker->states.by_lowest_lanes;
}

static bool is_lost(const struct checker *checker, const struct access *in, size_t target)
{
    bool is_kept_before = checker->at.lasts || in[BEFORE].must[target];
    bool is_saved = checker->at.trigger != SMPZONE_TRIGGER_RESTART ||
                    (checker->all_save && in[RESTARTED].must[target]);

    return !in[NOW].must[target] && in[WANTED].must[target] && is_kept_before && is_saved;
}

static bool is_stranger(const struct checker *checker, struct smpzone_place place)
{
    return smpzone_leads_to_stranger(checker->states.members, checker->states.trees->count, place);
}

static void watch_strangers(struct checker *checker, const struct access *in, size_t target)
{
    struct through_strangers *strangers = &checker->strangers;
    size_t tree = smpzone_node_of(checker->states.trees, checker->at.host.member).root;
    bool is_granted = in[NOW].may[target] && !in[BEFORE].may[target];
    bool has_to_go = in[NOW].may[target] && !in[WANTED].may[target];

    if ((is_granted || has_to_go) && checker->at.trigger == SMPZONE_TRIGGER_NONE &&
        !checker->states.by_lowest_lanes &&
        (is_stranger(checker, checker->at.host) || is_stranger(checker, checker->at.target))) {
        strangers->first_tree = strangers->first_tree == NO_TREE ? tree : strangers->first_tree;
        strangers->in_two_trees |= strangers->first_tree != tree;
        strangers->grants |= is_granted;
        strangers->has_to_go |= has_to_go;
        if (strangers->grants && strangers->has_to_go && strangers->in_two_trees) {
            find(checker, SMPZONE_FINDING_UNCHECKED);
        }
    }
}

/* An enclosure's virtual phy may offer an initiator port, but is no host. */
static bool is_host(const struct checker *checker, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = smpzone_link_at(checker->states.members, place);

    return smpzone_leads_to_expander(link) ? is_stranger(checker, place)
                                           : link->attached_initiator != 0 && !link->virtual_phy;
}

static bool is_disk(const struct checker *checker, struct smpzone_place place)
{
    const struct smpzone_phy_link *link = smpzone_link_at(checker->states.members, place);
    const struct smpzone_phy_link *host =
        smpzone_link_at(checker->states.members, checker->at.host);

    return link->attached_sas_address != host->attached_sas_address &&
           (smpzone_leads_to_expander(link) ? is_stranger(checker, place)
                                            : link->attached_target != 0);
}

static void judge_member(struct checker *checker, size_t member, const struct access *in)
{
    FOR_EACH_PHY (checker->states.trees, member, place) {
        checker->at.target = place;
        if (!is_disk(checker, place)) {
            continue;
        }
        if (is_gained(checker, in, place.phy)) {
            find(checker, SMPZONE_FINDING_LEAK);
        }
        if (is_lost(checker, in, place.phy)) {
            find(checker, SMPZONE_FINDING_LOSS);
        }
        watch_strangers(checker, in, place.phy);
    }
    checker->at.target = (struct smpzone_place){.member = member};
    if (is_gained(checker, in, TARGET_RIGHTS)) {
        find(checker, SMPZONE_FINDING_RIGHTS_GAINED);
    }
    if (is_lost(checker, in, TARGET_RIGHTS)) {
        find(checker, SMPZONE_FINDING_RIGHTS_LOST);
    }
}

static void follow_host(struct checker *checker, const struct smpzone_world *worlds)
{
    const struct smpzone_trees *trees = checker->states.trees;
    struct smpzone_walk walks[WORLDS];
    struct access access[WORLDS];

    for (size_t world = 0; world < WORLDS; world++) {
        smpzone_walk_start(&walks[world], worlds[world], checker->at.host);
    }
    for (size_t member = 0; member < trees->count; member++) {
        if (!smpzone_share_a_tree(trees, member, checker->at.host.member)) {
            continue;
        }
        for (size_t world = 0; world < WORLDS; world++) {
            get_access(&walks[world], member, &access[world]);
        }
        judge_member(checker, member, access);
        if (walks[NOW].opens.overflowed) {
            find(checker, SMPZONE_FINDING_UNCHECKED);
        }
    }
}

/* The lanes of a host's port mostly have one group, and then the first stands for them all. */
static bool is_like_the_phy_before(const struct smpzone_world *worlds, struct smpzone_place place)
{
    const struct smpzone_member *members = worlds->trees->members;
    const struct smpzone_place before = {.member = place.member, .phy = (uint8_t)(place.phy - 1)};
    bool is_alike = place.phy != 0 && smpzone_link_at(members, place)->attached_sas_address ==
                                          smpzone_link_at(members, before)->attached_sas_address;

    for (const struct smpzone_world *world = worlds; world < worlds + WORLDS; world++) {
        for (unsigned version = 0; is_alike && version < VERSIONS_MAX; version++) {
            is_alike = !smpzone_may_hold(world, place.member, version) ||
                       smpzone_effective_group(world->ops->end(world, place, version)) ==
                           smpzone_effective_group(world->ops->end(world, before, version));
        }
    }
    return is_alike;
}

static void follow_hosts(struct checker *checker)
{
    const struct smpzone_trees *trees = checker->states.trees;
    struct smpzone_states now = checker->states;
    struct smpzone_states before = checker->states;
    const struct smpzone_world worlds[WORLDS] = {[NOW] = smpzone_world_of(&now),
                                                 [BEFORE] = smpzone_world_of(&before),
                                                 [WANTED] =
                                                     smpzone_world_at(trees, SMPZONE_MOMENT_AFTER),
                                                 [RESTARTED] = smpzone_world_restarted(trees)};

    before.at_start = true;
    checker->strangers = (struct through_strangers){.first_tree = NO_TREE};
    for (uint8_t trigger = 0; trigger < TRIGGERS; trigger++) {
        checker->at.trigger = trigger;
        now.trigger = before.trigger = (enum smpzone_trigger)trigger;
        for (size_t member = 0; member < trees->count; member++) {
            FOR_EACH_PHY (trees, member, place) {
                checker->at.host = place;
                if (is_host(checker, place) && !is_like_the_phy_before(worlds, place)) {
                    follow_host(checker, worlds);
                }
            }
        }
    }
}

static bool are_alike(const struct smpzone_member *members, struct smpzone_place a,
                      struct smpzone_place b)
{
    const struct smpzone_snapshot *before = members[a.member].before;

    return before->links[a.phy].inside_zpsds == before->links[b.phy].inside_zpsds &&
           smpzone_phy_info_equal(&before->current.phys[a.phy], &before->current.phys[b.phy]) &&
           smpzone_phy_info_equal(&before->saved.phys[a.phy], &before->saved.phys[b.phy]);
}

static bool has_lanes_that_differ(const struct smpzone_trees *trees)
{
    struct smpzone_hop lane;

    for (size_t i = 0; i < trees->count; i++) {
        const struct smpzone_hop up = smpzone_hop_up(trees, i);

        FOR_EACH_PHY (trees, i, place) {
            if (up.in.member != i && smpzone_find_lane(trees, place, up.in.member, &lane) &&
                !(are_alike(trees->members, lane.out, up.out) &&
                  are_alike(trees->members, lane.in, up.in))) {
                return true;
            }
        }
    }
    return false;
}

/*
 * Judges every state that the steps so far allow. Returns whether it found anything new.
 *
 * Across a link with one closed lane nothing was certain before, so nothing could count as lost.
 * So losses are looked for again, as they befall an expander that takes the lowest lane.
 */
static bool look(struct checker *checker)
{
    checker->news = 0;
    follow_hosts(checker);
    if (has_lanes_that_differ(checker->states.trees)) {
        checker->states.by_lowest_lanes = true;
        follow_hosts(checker);
        checker->states.by_lowest_lanes = false;
    }
    return checker->news != 0;
}

static bool next_step(const struct checker *checker, struct smpzone_plan_step *step)
{
    return checker->states.script->next_step(checker->states.script->context, step);
}

/* Puts the states as they are after the step with that number, or after the last. */
static void go_to_step(struct checker *checker, size_t number)
{
    struct smpzone_plan_step step = {0};
    size_t round = 0;

    smpzone_forget_steps(&checker->states);
    while (step.number < number && next_step(checker, &step)) {
        if (step.round != round) {
            round = step.round;
            smpzone_end_round(&checker->states);
        }
        smpzone_take_step(&checker->states, &step);
        checker->at.step = step.number;
        checker->all_save &= step.action != SMPZONE_STEP_ACTIVATE ||
                             checker->states.members[step.place.member].wanted_saved != NULL;
    }
}

/*
 * A step only adds states until its round ends, so those after its last step include all the
 * others. They are looked at one by one only to name the step that a finding begins with.
 */
static void check_round(struct checker *checker, size_t first_step, size_t last_step)
{
    go_to_step(checker, last_step);
    checker->is_quiet = true;
    bool has_news = look(checker);

    checker->is_quiet = false;
    for (size_t number = first_step; has_news && number <= last_step; number++) {
        go_to_step(checker, number);
        (void)look(checker);
    }
}

/* A plan with no steps is checked too, unless nothing is wanted of it. */
static bool wants_a_change(const struct checker *checker)
{
    const struct smpzone_trees *trees = checker->states.trees;
    bool wants = false;

    for (size_t i = 0; i < trees->count; i++) {
        const struct smpzone_member *member = &trees->members[i];
        const struct smpzone_snapshot *before = member->before;

        wants |= smpzone_manager_compare(before, &before->current, member->wanted) != 0;
        wants |= member->wanted_saved != NULL &&
                 smpzone_manager_compare(before, &before->saved, member->wanted_saved) != 0;
        FOR_EACH_PHY (trees, i, place) {
            wants |= checker->options->reset_links &&
                     smpzone_manager_needs_link_reset(trees->members, trees->count, place);
        }
    }
    return wants;
}

static void check_the_end(struct checker *checker)
{
    go_to_step(checker, SIZE_MAX);
    smpzone_end_round(&checker->states);
    smpzone_await_saves(&checker->states);
    checker->at.lasts = true;
    (void)look(checker);
    checker->at.lasts = false;
}

void smpzone_check_script(struct smpzone_member *members, const struct smpzone_trees *trees,
                          const struct smpzone_script *script,
                          const struct smpzone_apply_options *options)
{
    struct checker checker = {.states = {.members = members, .trees = trees, .script = script},
                              .options = options,
                              .all_save = true};
    struct smpzone_plan_step step = {0};
    bool has_steps = next_step(&checker, &step);

    /* First, since a finding that lasts matters more than when it began. */
    if (has_steps || wants_a_change(&checker)) {
        check_the_end(&checker);
    }
    while (has_steps) {
        const struct smpzone_plan_step first = step;
        size_t last = 0;

        do {
            last = step.number;
            has_steps = next_step(&checker, &step);
        } while (has_steps && step.round == first.round);
        check_round(&checker, first.number, last);
    }
}

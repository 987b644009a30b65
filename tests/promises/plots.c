#include "plots.h"

enum move disabling_move(const struct tree *tree, unsigned expanders)
{
    static const enum move by_children[] = {MOVE_DISABLE_LEAF, MOVE_DISABLE_MIDDLE};

    for (size_t i = 1; i < tree->count; i++) {
        if (expanders == 1U << i) {
            size_t children = children_of(tree, i);

            return children < COUNT(by_children) ? by_children[children] : MOVE_DISABLE_HUB;
        }
    }
    return expanders == all_of(tree) ? MOVE_DISABLE_ALL : MOVE_DISABLE_OWN;
}

/* A set of expanders that the move can disable, or 0. */
static unsigned choose_to_disable(enum move move, const struct tree *tree, uint64_t *rng)
{
    size_t start = below(rng, (unsigned)tree->count);

    for (size_t i = 0; i < tree->count; i++) {
        unsigned one = 1U << (start + i) % tree->count;

        if (disabling_move(tree, one) == move) {
            return one;
        }
    }
    return move == MOVE_DISABLE_ALL ? all_of(tree) : 0;
}

static bool is_disabling(enum move move)
{
    return move >= MOVE_DISABLE_LEAF && move <= MOVE_DISABLE_ALL;
}

enum setting {
    SETTING_ANY,
    SETTING_DISABLED_PASSWORDS, /* only rights can then lock, so no plot may give them up */
    SETTING_CASCADE,            /* several expanders, all zoned */
    SETTING_SHELF,              /* one is left out, on a closed link */
    SETTING_FAR_SHELF           /* and not next to the first, which has two hosts */
};

static const struct plot {
    enum setting setting;
    enum move moves[MOVES_MAX];
} plots[] = {
    {SETTING_ANY, {MOVE_POLICY, MOVE_POLICY, MOVE_POLICY}},
    {SETTING_CASCADE, {MOVE_DISABLE_MIDDLE, MOVE_ENABLE, MOVE_ANY}},
    {SETTING_ANY, {MOVE_BACKUP, MOVE_POLICY, MOVE_RESTORE, MOVE_ANY}},
    {SETTING_FAR_SHELF, {MOVE_DISABLE_OWN, MOVE_WHOLE_POLICY, MOVE_ANY}},
    {SETTING_CASCADE, {MOVE_DISABLE_LEAF, MOVE_ENABLE, MOVE_ANY}},
    {SETTING_DISABLED_PASSWORDS, {MOVE_POLICY}},
    {SETTING_CASCADE, {MOVE_DISABLE_HUB, MOVE_ANY, MOVE_ANY}},
    {SETTING_SHELF, {MOVE_LOCK_OUT, MOVE_BACKUP, MOVE_WHOLE_POLICY, MOVE_ANY}},
    {SETTING_CASCADE, {MOVE_BACKUP, MOVE_DISABLE_ALL, MOVE_ANY, MOVE_ANY}},
    {SETTING_ANY, {MOVE_POLICY, MOVE_POLICY}},
    {SETTING_CASCADE, {MOVE_DISABLE_OWN, MOVE_ANY, MOVE_ANY}},
    {SETTING_ANY, {MOVE_ANY, MOVE_ANY, MOVE_ANY, MOVE_ANY, MOVE_ANY}},
};

static bool hides_a_shelf(const struct tree *tree, const struct zoning_policy *policy, bool is_far)
{
    for (size_t i = 1; i < tree->count; i++) {
        size_t parent = tree->expanders[i].parent;

        if (!policy->covers[i] && policy->covers[parent] && policy->link_zone[i] == NO_ZONE &&
            (!is_far || parent != 0)) {
            return true;
        }
    }
    return false;
}

static bool suits(enum setting setting, const struct tree *tree, const struct zoning_policy *policy)
{
    switch (setting) {
    case SETTING_CASCADE:
        return tree->count > 1 && covered_by(policy) == all_of(tree);
    case SETTING_SHELF:
        return hides_a_shelf(tree, policy, false);
    case SETTING_FAR_SHELF:
        return hides_a_shelf(tree, policy, true) && tree->expanders[0].hosts > 1;
    default:
        return true;
    }
}

const enum move *choose_plot(struct history *history, struct command *first, uint64_t *rng)
{
    const struct plot *plot = &plots[history->seed % COUNT(plots)];
    struct tree *tree = &history->tree;

    *first = (struct command){.verb = VERB_APPLY, .save = true, .reset_links = true};
    do {
        tree_generate(tree, rng);
        policy_generate(&first->policy, tree, rng);
    } while (!suits(plot->setting, tree, &first->policy) ||
             (is_disabling(plot->moves[0]) && choose_to_disable(plot->moves[0], tree, rng) == 0));
    first->expanders = covered_by(&first->policy);
    history->passwords_disabled = plot->setting == SETTING_DISABLED_PASSWORDS;
    return plot->moves;
}

static void choose_policy(struct command *line, enum move move, const struct history *history,
                          uint64_t *rng)
{
    struct zoning_policy *policy = &line->policy;

    *policy = history->expected.expanders[0].policy;
    (policy->covers[0] && one_in(rng, 2) ? policy_vary : policy_generate)(policy, &history->tree,
                                                                          rng);
    for (size_t i = 0; move != MOVE_POLICY && i < history->tree.count; i++) {
        policy->covers[i] = true;
    }
    policy->manages[policy->zone_of[0][HOST_PHY]] = move != MOVE_LOCK_OUT;
    line->verb = VERB_APPLY;
    line->expanders = covered_by(policy);
}

/* Mostly what was switched off, and now and then whatever the operator hits. */
static unsigned choose_to_enable(const struct history *history, uint64_t *rng)
{
    unsigned set = 0;

    for (size_t i = 0; i < history->tree.count; i++) {
        const struct expected_zoning *zoning = &history->expected.expanders[i];
        bool is_off = zoning->serial != 0 && (!zoning->is_enabled || zoning->is_unknown);

        set |= is_off != one_in(rng, 8) ? 1U << i : 0U;
    }
    return history->just_disabled != 0 && !one_in(rng, 4) ? history->just_disabled : set;
}

static bool can_back_up(const struct history *history)
{
    return history->backup == NULL && killed_command(history) == NULL &&
           is_all_known(&history->expected, &history->tree);
}

/* It means no expander if the move cannot be made. */
static struct command try_move(enum move move, const struct history *history,
                               const struct domain *domain, uint64_t *rng)
{
    struct command line = {.reset_links = true};

    line.save = !one_in(rng, 5);
    line.strict = one_in(rng, 12);
    if (move == MOVE_BACKUP) {
        line = (struct command){.verb = VERB_BACKUP};
        line.expanders =
            can_back_up(history) ? all_of(&history->tree) & ~measure_hidden(domain) : 0;
    } else if (move == MOVE_RESTORE) {
        line.verb = VERB_RESTORE;
        line.expanders = history->backup_expanders;
        line.exact = line.save && !history->backup_is_unsaved && one_in(rng, 3);
    } else if (move == MOVE_ENABLE) {
        line.verb = VERB_ENABLE;
        line.expanders = choose_to_enable(history, rng);
    } else if (is_disabling(move)) {
        line.verb = VERB_DISABLE;
        line.expanders = choose_to_disable(move, &history->tree, rng);
    } else {
        line.reset_links = move != MOVE_POLICY || !one_in(rng, 16);
        choose_policy(&line, move, history, rng);
    }
    return line;
}

struct command choose_command(enum move move, const struct history *history,
                              const struct domain *domain, uint64_t *rng)
{
    static const enum move any[] = {
        MOVE_POLICY,      MOVE_POLICY,      MOVE_WHOLE_POLICY, MOVE_LOCK_OUT,
        MOVE_BACKUP,      MOVE_RESTORE,     MOVE_RESTORE,      MOVE_RESTORE,
        MOVE_ENABLE,      MOVE_ENABLE,      MOVE_ENABLE,       MOVE_DISABLE_LEAF,
        MOVE_DISABLE_HUB, MOVE_DISABLE_OWN, MOVE_DISABLE_ALL,  MOVE_DISABLE_MIDDLE};
    struct command line = try_move(move == MOVE_ANY ? PICK(rng, any) : move, history, domain, rng);

    while (line.expanders == 0) {
        line = try_move(PICK(rng, any), history, domain, rng);
    }
    return line;
}

struct command same_again(const struct command *killed)
{
    struct command line = *killed;

    line.is_again = true;
    return line;
}

struct command enable_again(const struct history *history)
{
    return (struct command){.verb = VERB_ENABLE,
                            .expanders = history->just_disabled,
                            .save = !history->is_unsaved,
                            .reset_links = true};
}

#include "trial.h"

#include "values.h"
#include "watch.h"

#include "smpzone-sim/engine/checkpoint.h"

#include <string.h>

static const struct moment at_the_end = {0};

/* What a run does when it is left alone. */
struct rehearsal {
    bool succeeded;
    bool broke_down;
    unsigned stops;
    struct reach reach;
};

bool covers_restarts(const struct trial *trial)
{
    return trial->line->save && !trial->history->is_unsaved;
}

static struct run run_of(const struct trial *trial)
{
    return (struct run){.domain = trial->domain,
                        .tree = &trial->history->tree,
                        .line = trial->line,
                        .backup = trial->history->backup};
}

static struct rehearsal rehearse(const struct trial *trial)
{
    struct checkpoint *start = checkpoint_take(trial->domain);
    struct run run = run_of(trial);

    run_command(&run);
    let_time_pass(trial->domain);
    struct rehearsal rehearsal = {run.succeeded, run.broke_down, run.stops,
                                  measure_reach(trial->domain)};
    run_free(&run);
    checkpoint_restore(start);
    checkpoint_free(start);
    return rehearsal;
}

/*
 * What the run is to give the hosts. The history decides that. The rehearsal only tells whether the
 * command is refused, and fills in what an unfinished run has left unknown.
 */
static struct bounds goal_of(const struct trial *trial, const struct rehearsal *rehearsal)
{
    struct history if_done = *trial->history;

    history_add(&if_done, trial->line, (struct ending){.succeeds = true});
    struct bounds goal = expected_bounds(&if_done.expected, &if_done.tree);
    if (rehearsal->succeeded) {
        for (unsigned host = 0; host < HOSTS_MAX; host++) {
            goal.must.of[host] |= rehearsal->reach.of[host] & goal.may.of[host];
        }
        return exactly(&goal.must);
    }
    if (rehearsal->broke_down) {
        return goal;
    }
    struct reach now = measure_reach(trial->domain);
    return exactly(&now);
}

static void choose_stops(struct watch *watch, const struct rehearsal *rehearsal)
{
    struct trial *trial = watch->trial;

    for (size_t i = 0; i < KILLS_MAX; i++) {
        trial->kills[i].stop = 1 + below(trial->rng, rehearsal->stops);
    }
    /* A flap between an activate and the end of its save, and then a power cut, is not promised. */
    if (rehearsal->succeeded && trial->history->tree.save_ms == 0 && one_in(trial->rng, 3)) {
        watch->flap_at = 1 + below(trial->rng, rehearsal->stops);
    }
}

/* The tool's last words, which say why. */
static const char *reason_of(const struct run *run)
{
    const char *reason = run->err;

    for (const char *at = reason; (at = strchr(at, '\n')) != NULL && *++at != '\0';) {
        reason = at;
    }
    return reason;
}

static void go_astray(struct trial *trial, const char *name, const char *what)
{
    fail(&trial->failures, name, at_the_end, "%.*s", (int)strcspn(what, "\n"), what);
    trial->is_astray = true;
}

/* Past a link that is a boundary, a way would be one for all the devices on this side of it. */
static bool lacks_a_way(const struct trial *trial)
{
    const struct tree *tree = &trial->history->tree;
    unsigned sought = trial->line->expanders & measure_hidden(trial->domain);
    unsigned entered = find_entered_by_boundary(trial->domain);

    for (size_t i = 0; i < tree->count; i++) {
        for (size_t above = i; is_in(sought, i) && above != 0;) {
            above = tree->expanders[above].parent;
            if (is_in(entered, above)) {
                return true;
            }
        }
    }
    return sought != 0 && !is_in(find_enabled(trial->domain), 0);
}

/*
 * The limit "A repeat that cannot find its expander" of docs/changing.md: the killed `disable` has
 * done its work, and closed the way by which it had reached past an expander that it does not name.
 */
static bool is_done_out_of_sight(const struct trial *trial)
{
    const struct tree *tree = &trial->history->tree;
    const struct command *line = trial->line;
    unsigned hidden_unnamed = measure_hidden(trial->domain) & ~line->expanders;
    bool is_out_of_sight = false;

    for (size_t i = 1; i < tree->count; i++) {
        is_out_of_sight |=
            is_in(line->expanders, i) && is_in(hidden_unnamed, tree->expanders[i].parent);
    }
    return line->verb == VERB_DISABLE && is_out_of_sight &&
           (find_enabled(trial->domain) & line->expanders) == 0;
}

/* The third promise, and that a refusal leaves no trace. It may end the loans of earlier runs. */
static void check_unsuccessful(struct trial *trial, uint64_t digest_before)
{
    const struct history *history = trial->history;
    const struct command *line = trial->line;
    bool is_settled = killed_command(history) == NULL && history->borrowers == 0 &&
                      is_all_known(&history->expected, &history->tree);
    bool must_succeed =
        is_ordinary(history, line) || is_repeat(history, line) || is_reenabling(history, line);

    if (trial->run.broke_down) {
        go_astray(trial, "BROKE-DOWN", reason_of(&trial->run));
        return;
    }
    if (must_succeed && !invites_refusal(line) && !lacks_a_way(trial)) {
        if (is_done_out_of_sight(trial)) {
            trial->tally->done_out_of_sight++;
        } else {
            go_astray(trial, "DEAD-END", reason_of(&trial->run));
        }
    }
    if (digest_values(trial->domain) != digest_before && is_settled) {
        go_astray(trial, "REFUSED-BUT-CHANGED", reason_of(&trial->run));
    }
}

/* No announcement excuses these. */
static void check_result(struct trial *trial, const struct bounds *goal)
{
    const struct command *line = trial->line;
    struct reach reach = measure_reach(trial->domain);
    unsigned enabled = find_enabled(trial->domain) & line->expanders;
    struct breach breach;

    for (enum kind kind = KIND_LEAK; kind < KINDS; kind++) {
        if (find_breach(goal, &reach, kind, &breach)) {
            fail_by_breach(&trial->failures, "WRONG-END", at_the_end, &trial->history->tree, kind,
                           breach);
            trial->is_astray = true;
        }
    }
    if (line->verb != VERB_RESTORE &&
        enabled != (line->verb == VERB_DISABLE ? 0 : line->expanders)) {
        go_astray(trial, "WRONG-END", "zoning is not switched as was asked");
    }
}

/* Without --save, the restarts are rightly warned of. */
static void check_nothing_announced(struct trial *trial)
{
    enum trigger trigger = covers_restarts(trial) ? TRIGGER_RESTART : TRIGGER_LINK_RESET;

    if (excused_kinds(&trial->run.announced, trigger) != 0) {
        fail(&trial->failures, "ANNOUNCED", at_the_end, "an ordinary policy should risk nothing");
    }
}

static void check_policy(struct trial *trial)
{
    const struct history *history = trial->history;
    unsigned borrowers = find_borrowers(trial->domain) & trial->line->expanders;

    if (is_ordinary(history, trial->line)) {
        check_nothing_announced(trial);
    }
    if (borrowers != 0 && history->borrowers == 0 &&
        (killed_command(history) == NULL || is_repeat(history, trial->line))) {
        fail(&trial->failures, "BORROWED", at_the_end, "a borrowed number is still in use");
    }
    struct rehearsal second = rehearse(trial);
    if (second.stops != 0 || (!second.succeeded && !invites_refusal(trial->line))) {
        fail(&trial->failures, "UNSETTLED", at_the_end, "the same policy again is not a no-op");
    }
}

static void check_outcome(struct watch *watch, const struct bounds *goal, uint64_t digest_before)
{
    struct trial *trial = watch->trial;
    struct history history = *trial->history;

    if (!trial->run.succeeded) {
        check_unsuccessful(trial, digest_before);
    } else {
        check_result(trial, goal);
        if (trial->line->verb == VERB_APPLY) {
            check_policy(trial);
        }
    }
    if (!trial->is_astray && (trial->run.succeeded || trial->run.stops != 0)) {
        history_add(&history, trial->line, trial->ending);
        watch_end(watch, goal, &history);
    }
}

void trial_run(struct trial *trial)
{
    struct circumstances circumstances = {.hidden = measure_hidden(trial->domain),
                                          .enabled = find_enabled(trial->domain)};
    const uint64_t digest_before = digest_values(trial->domain);
    const struct rehearsal rehearsal = rehearse(trial);
    const struct bounds goal = goal_of(trial, &rehearsal);
    struct watch watch;

    watch_begin(&watch, trial, &goal);
    if (trial->is_thorough && rehearsal.stops != 0) {
        choose_stops(&watch, &rehearsal);
    }
    trial->run = run_of(trial);
    trial->run.stopped = watch_stop;
    trial->run.context = &watch;
    run_command(&trial->run);
    let_time_pass(trial->domain);

    circumstances.flaps = watch.flap_at != 0;
    tally_run(trial->tally, trial->history, &trial->run, circumstances);
    trial->ending = (struct ending){.succeeds = rehearsal.succeeded,
                                    .warns_of_swaps = trial->run.announced.swaps};
    if (circumstances.flaps && !trial->run.succeeded) {
        trial->ending.killed_at = trial->run.stops; /* it may give up, to be run again */
    } else {
        check_outcome(&watch, &goal, digest_before);
    }
    trial->is_astray |= trial->run.announced.unchecked;
    watch_free(&watch);
}

void trial_free(struct trial *trial)
{
    for (size_t i = 0; i < KILLS_MAX; i++) {
        checkpoint_free(trial->kills[i].checkpoint);
    }
    run_free(&trial->run);
}

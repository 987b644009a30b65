#include "life.h"

#include "machine.h"
#include "plots.h"
#include "trial.h"
#include "values.h"
#include "watch.h"

#include "common/memory.h"
#include "smpzone-sim/engine/checkpoint.h"
#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/topology/topology.h"

#include <stdlib.h>

struct life {
    struct domain domain;
    uint64_t rng;
    const struct reporting *reporting;
    struct tally *tally;
    bool has_failed;
};

static void require(bool condition, const struct history *history, const char *what)
{
    if (!condition) {
        printf("SET-UP seed=%lu: %s\n", history->seed, what);
        exit(EXIT_FAILURE);
    }
}

static bool must_stop(const struct life *life)
{
    return life->has_failed && life->reporting->stops_at_first;
}

static void report(struct life *life, const struct trial *trial)
{
    struct history history = *trial->history;

    history_add(&history, trial->line, trial->ending);
    print_failures(&trial->failures, &history);
    if (life->reporting->is_verbose || (life->tally->failed == 0 && !life->has_failed)) {
        print_reproduction(&history, &trial->run);
    }
    life->has_failed = true;
}

/* Free the trial. */
static void try_command(struct trial *trial, struct life *life, struct history *history,
                        const struct command *line, bool is_thorough)
{
    if (!line->is_again) {
        history->borrowers = find_borrowers(&life->domain);
    }
    if (find_borrowers(&life->domain) == 0) {
        history->dormant = measure_dormant(&life->domain, &history->tree);
    }
    *trial = (struct trial){.domain = &life->domain,
                            .history = history,
                            .line = line,
                            .is_thorough = is_thorough,
                            .rng = &life->rng,
                            .tally = life->tally};
    trial_run(trial);
    if (trial->failures.count != 0) {
        report(life, trial);
    }
}

/* The run is watched, but neither disturbed nor killed. False if there is no going on. */
static bool play_briefly(struct life *life, struct history *history, struct command line)
{
    struct trial trial;

    try_command(&trial, life, history, &line, false);
    history_add(history, &line, trial.ending);
    trial_free(&trial);
    return !trial.is_astray && !must_stop(life);
}

/* Goes back to where the run could have been killed, and perhaps disturbs the domain there. */
static void kill_run(struct life *life, struct history *history, const struct trial *trial,
                     const struct kill *kill)
{
    struct ending ending = {.succeeds = trial->ending.succeeds,
                            .warns_of_swaps = trial->ending.warns_of_swaps,
                            .killed_at = kill->stop};
    struct disturbances list;

    list_disturbances(&list, &history->tree, covers_restarts(trial), &life->rng);
    if (one_in(&life->rng, 2)) {
        ending.disturbance = list.all[below(&life->rng, list.count)];
    }
    checkpoint_restore(kill->checkpoint);
    disturb(&life->domain, &history->tree, ending.disturbance);
    let_time_pass(&life->domain);
    history_add(history, trial->line, ending);
}

/* The same command must finish the job, and `enable` must then undo a `disable`. */
static void recover(struct life *life, struct history *history)
{
    if (play_briefly(life, history, same_again(killed_command(history))) &&
        history->just_disabled != 0) {
        (void)play_briefly(life, history, enable_again(history));
    }
}

static void change_course(struct life *life, struct history *history)
{
    (void)play_briefly(life, history, choose_command(MOVE_ANY, history, &life->domain, &life->rng));
}

/* Each is a side road, from which the domain is put back. */
static void recover_from_kills(struct life *life, const struct trial *trial)
{
    struct checkpoint *end = checkpoint_take(&life->domain);

    for (size_t i = 1; i < KILLS_MAX && !must_stop(life); i++) {
        struct history history = *trial->history;

        if (trial->kills[i].checkpoint != NULL) {
            kill_run(life, &history, trial, &trial->kills[i]);
            bool is_repeated = i + 1 < KILLS_MAX || history.passwords_disabled;
            (is_repeated ? recover : change_course)(life, &history);
        }
    }
    checkpoint_restore(end);
    checkpoint_free(end);
}

/* The history goes on from the run's end, or from its first kill. */
static bool play_thoroughly(struct life *life, struct history *history, struct command line)
{
    struct trial trial;

    try_command(&trial, life, history, &line, true);
    if (!trial.is_astray) {
        recover_from_kills(life, &trial);
    }
    if (trial.kills[0].checkpoint != NULL && !line.is_again && one_in(&life->rng, 3)) {
        kill_run(life, history, &trial, &trial.kills[0]);
    } else {
        history_add(history, &line, trial.ending);
    }
    trial_free(&trial);
    return !trial.is_astray && !must_stop(life);
}

static void take_backup(struct life *life, struct history *history, const struct command *line)
{
    struct run run = {.domain = &life->domain, .tree = &history->tree, .line = line};

    run_command(&run);
    require(run.succeeded, history, run.err);
    history->backup = copy_text(run.out);
    history_add(history, line, (struct ending){.succeeds = true});
    run_free(&run);
}

/* After a kill, half the time the same command is given before the next. */
static bool play(struct life *life, struct history *history, struct command line)
{
    if (line.verb == VERB_BACKUP) {
        take_backup(life, history, &line);
        return true;
    }
    return play_thoroughly(life, history, line) &&
           (killed_command(history) == NULL || one_in(&life->rng, 2) ||
            play_thoroughly(life, history, same_again(&line)));
}

/* A first zoning is much like another, so most are only watched. */
static bool begin(struct life *life, struct history *history, struct command first)
{
    char *topology = tree_text(&history->tree);
    struct problem problem;

    require(topology_parse(&life->domain, "topology", topology, &problem) &&
                domain_start(&life->domain, NULL, &problem),
            history, problem.text);
    free(topology);
    if (!history->passwords_disabled && one_in(&life->rng, 6)) {
        return play(life, history, first);
    }
    bool goes_on = play_briefly(life, history, first);
    for (size_t i = 0; goes_on && history->passwords_disabled && i < history->tree.count; i++) {
        require(!is_in(first.expanders, i) || disable_password(&life->domain, i), history,
                "the password could not be disabled");
    }
    return goes_on;
}

void live(unsigned long seed, const struct reporting *reporting, struct tally *tally)
{
    struct life life = {.rng = mix(seed), .reporting = reporting, .tally = tally};
    struct history history = {.seed = seed};
    struct command first;
    const enum move *move = choose_plot(&history, &first, &life.rng);

    for (bool goes_on = begin(&life, &history, first); goes_on && *move != MOVE_END; move++) {
        goes_on = play(&life, &history, choose_command(*move, &history, &life.domain, &life.rng));
    }
    tally->histories++;
    tally->failed += life.has_failed;
    free(history.backup);
    domain_free(&life.domain);
}

/*
 * promises [STATES [FIRST_SEED]]: changes random domains from one random policy to another, stops
 * after every changing frame, disturbs the domain in every way, and checks the three promises of
 * smpzone_manager_apply() against an oracle that knows only the policies.
 */
#include "disturbances.h"
#include "runner.h"

#include "smpzone-sim/engine/checkpoint.h"
#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/fabric/route.h"
#include "smpzone-sim/topology/topology.h"

#include <inttypes.h>
#include <stdlib.h>

#define STATES_PER_RERUN 150U

enum kind {
    KIND_FIRST,
    KIND_WHOLE,
    KIND_LEAVES,
    KIND_NEW_SHELF,
    KIND_ZONED_BOUNDARY,
    KIND_DISABLED,
    KIND_SAVED,
    KIND_LITERAL,
    KIND_SAVES_SHADOW,
    KIND_FLAPPING,
    KINDS
};

static struct {
    unsigned long trials;
    unsigned long stops;
    unsigned long states;
    unsigned long reruns;
    unsigned long broken; /* trials */
    unsigned long kinds[KINDS];
} tally;

struct trial {
    unsigned long seed;
    uint64_t rng;
    struct tree tree;
    struct zoning_policy old;
    struct zoning_policy wanted;
    struct domain domain;
    struct checkpoint *stop;
    char *texts[3]; /* the topology and the two policies */
    bool saves;
    unsigned long frames;
    unsigned long flap_at; /* the changing frame after which a link flaps under the run, or 0 */
    bool is_broken;
    char moment[96];
};

enum demand {
    NO_LEAK,
    NO_LOSS_EITHER,
    EXACTLY_WANTED
};

static void report(struct trial *trial, const char *what, struct spot host, struct spot disk)
{
    if (!trial->is_broken) {
        printf("seed %lu, after changing frame %lu and %s: %s (host h%zu_%u, disk %u of e%zu)\n",
               trial->seed, trial->frames, trial->moment, what, host.expander, host.phy, disk.phy,
               disk.expander);
    }
    if (!trial->is_broken && tally.broken == 0) {
        printf("%s# From:\n%s# To%s:\n%s", trial->texts[0],
               trial->old.covers[0] ? trial->texts[1] : "", trial->saves ? ", saved" : "",
               trial->texts[2]);
    }
    trial->is_broken = true;
}

static void judge_pair(struct trial *trial, enum demand demand, size_t index, struct spot host,
                       struct spot disk)
{
    bool reaches =
        route_open(&trial->domain, index, disk.expander, (uint8_t)disk.phy, NULL) == OPEN_ACCEPT;
    bool by_old = policy_gives(&trial->old, NULL, &trial->tree, host, disk);
    bool by_new = policy_gives(&trial->wanted, &trial->old, &trial->tree, host, disk);
    bool is_excepted =
        index == 0 && is_brought_in(&trial->wanted, &trial->old, &trial->tree, disk.expander);

    if (demand == EXACTLY_WANTED && reaches != by_new) {
        report(trial, "access is not the new policy's", host, disk);
    } else if (reaches && !by_old && !by_new && !is_excepted) {
        report(trial, "LEAK", host, disk);
    } else if (demand != NO_LEAK && !reaches && by_old && by_new) {
        report(trial, "LOSS", host, disk);
    }
}

static void judge(struct trial *trial, enum demand demand)
{
    size_t index = 0;

    for (struct spot host = {0, 0}; host.expander < trial->tree.count; host.expander++) {
        for (host.phy = 0; host.phy < trial->tree.expanders[host.expander].hosts;
             host.phy++, index++) {
            for (struct spot disk = {0, 0}; disk.expander < trial->tree.count; disk.expander++) {
                for (disk.phy = FIRST_DISK_PHY; disk.phy < UPLINK; disk.phy++) {
                    judge_pair(trial, demand, index, host, disk);
                }
            }
        }
    }
}

static void judge_in_passing(void *context)
{
    judge(context, NO_LOSS_EITHER);
}

static struct run run_of(struct trial *trial, void (*changed)(void *))
{
    return (struct run){.domain = &trial->domain,
                        .policy = trial->texts[2],
                        .covers = trial->wanted.covers,
                        .save = trial->saves,
                        .changed = changed,
                        .context = trial};
}

/* The third promise. The second run must keep the other two as well. */
static void run_again(struct trial *trial)
{
    struct run run = run_of(trial, judge_in_passing);
    enum smpzone_status status = run_apply(&run);

    tally.reruns++;
    if (status != SMPZONE_OK) {
        report(trial, smpzone_status_string(status), (struct spot){0, 0}, (struct spot){0, 0});
    }
    judge(trial, EXACTLY_WANTED);
}

/* Judges what a disturbance has left, and puts the domain back as it was stopped. */
static void examine(struct trial *trial, const char *what, unsigned which)
{
    snprintf(trial->moment, sizeof trial->moment, "%s %u", what, which);
    tally.states++;
    judge(trial, NO_LEAK);
    let_time_pass(&trial->domain);
    judge(trial, NO_LOSS_EITHER);
    if (below(&trial->rng, STATES_PER_RERUN) == 0) {
        snprintf(trial->moment, sizeof trial->moment, "%s %u and a second run", what, which);
        run_again(trial);
    }
    checkpoint_restore(trial->stop);
}

static void flap_anything(struct trial *trial)
{
    size_t child = below(&trial->rng, (unsigned)trial->tree.count);

    if (child != 0) {
        flap(&trial->domain, &trial->tree, child, below(&trial->rng, 3));
    } else {
        swap_disk(&trial->domain, (struct spot){0, FIRST_DISK_PHY});
    }
}

static void stop_and_disturb(void *context)
{
    struct trial *trial = context;
    struct domain *domain = &trial->domain;
    unsigned count = (unsigned)trial->tree.count;

    if (++trial->frames == trial->flap_at) {
        flap_anything(trial);
    }
    tally.stops++;
    checkpoint_retake(trial->stop);
    examine(trial, "a stop", 0);
    for (unsigned subset = 1; trial->saves && subset < 1U << count; subset++) {
        restart(domain, subset);
        examine(trial, "a restart of the subset", subset);
    }
    for (unsigned child = 1; child < count; child++) {
        for (unsigned lane = 0; lane < 2 * trial->tree.expanders[child].lanes - 1; lane++) {
            flap(domain, &trial->tree, child, lane);
            examine(trial, "a flap of the uplink of expander", child);
        }
    }
    unsigned expander = below(&trial->rng, count);
    swap_disk(domain, (struct spot){expander, FIRST_DISK_PHY + below(&trial->rng, 2)});
    examine(trial, "a disk swap on expander", expander);
    let_a_rival_in(domain);
    examine(trial, "a rival manager", 0);
}

static void count_kinds(const struct trial *trial, bool is_disabled)
{
    bool kinds[KINDS] = {[KIND_FIRST] = !trial->old.covers[0],
                         [KIND_WHOLE] = true,
                         [KIND_DISABLED] = is_disabled,
                         [KIND_SAVED] = trial->saves,
                         [KIND_LITERAL] = trial->tree.literal_links,
                         [KIND_SAVES_SHADOW] = trial->tree.saves_shadow,
                         [KIND_FLAPPING] = trial->flap_at != 0};

    for (size_t i = 1; i < trial->tree.count; i++) {
        const struct zoning_policy *wanted = &trial->wanted;

        kinds[KIND_WHOLE] &= wanted->covers[i] && trial->old.covers[i];
        kinds[KIND_LEAVES] |= trial->old.covers[i] && !wanted->covers[i];
        kinds[KIND_NEW_SHELF] |= trial->old.covers[0] && !trial->old.covers[i] && wanted->covers[i];
        kinds[KIND_ZONED_BOUNDARY] |= !wanted->covers[i] &&
                                      wanted->covers[trial->tree.expanders[i].parent] &&
                                      wanted->link_zone[i] != NO_ZONE;
    }
    for (size_t kind = 0; kind < KINDS; kind++) {
        tally.kinds[kind] += kinds[kind];
    }
}

static void generate(struct trial *trial)
{
    uint64_t *rng = &trial->rng;

    tree_generate(&trial->tree, rng);
    policy_generate(&trial->old, &trial->tree, rng);
    trial->wanted = trial->old;
    (below(rng, 2) == 0 ? policy_vary : policy_generate)(&trial->wanted, &trial->tree, rng);
    trial->saves = below(rng, 4) != 0;
    /* A flap between an activate and the end of its save, and then a power cut, is not promised. */
    trial->flap_at = trial->tree.save_ms == 0 && below(rng, 2) == 0 ? 1 + below(rng, 40) : 0;
    trial->texts[0] = tree_text(&trial->tree);
    trial->texts[1] = policy_text(&trial->old, &trial->tree);
    trial->texts[2] = policy_text(&trial->wanted, &trial->tree);
    if (below(rng, 8) == 0) {
        trial->old = (struct zoning_policy){.first_zone = 0};
    }
}

static bool set_up(struct trial *trial)
{
    struct run run = {.domain = &trial->domain,
                      .policy = trial->texts[1],
                      .covers = trial->old.covers,
                      .save = true};
    bool is_disabled = trial->old.covers[0] && below(&trial->rng, 3) == 0;
    struct problem problem;
    bool ok = topology_parse(&trial->domain, "topology", trial->texts[0], &problem) &&
              domain_start(&trial->domain, NULL, &problem) &&
              (!trial->old.covers[0] || run_apply(&run) == SMPZONE_OK);

    for (size_t i = 0; ok && is_disabled && i < trial->tree.count; i++) {
        ok = !trial->old.covers[i] || disable_password(&trial->domain, i) == SMPZONE_OK;
    }
    count_kinds(trial, is_disabled);
    return ok;
}

/* Saved, the new policy outlasts any restart. Unsaved, no restart leaks unless the plan said so. */
static void check_the_end(struct trial *trial, const struct run *run)
{
    struct run again = run_of(trial, NULL);

    snprintf(trial->moment, sizeof trial->moment, "the end");
    judge(trial, EXACTLY_WANTED);
    if (run->risks != 0 || run_apply(&again) != SMPZONE_OK || again.had_changes) {
        report(trial, run->risks != 0 ? "the plan had risks" : "a second plan has changes",
               (struct spot){0, 0}, (struct spot){0, 0});
    }
    checkpoint_retake(trial->stop);
    for (unsigned subset = 1;
         (trial->saves || !run->warned_exposed) && subset < 1U << trial->tree.count; subset++) {
        snprintf(trial->moment, sizeof trial->moment, "the end and a restart of the subset %u",
                 subset);
        restart(&trial->domain, subset);
        judge(trial, trial->saves ? EXACTLY_WANTED : NO_LEAK);
        checkpoint_restore(trial->stop);
        tally.states++;
    }
}

static void run_trial(unsigned long seed)
{
    struct trial trial = {.seed = seed, .rng = mix(seed), .moment = "setting up"};

    generate(&trial);
    if (!set_up(&trial)) {
        report(&trial, "the first policy failed", (struct spot){0, 0}, (struct spot){0, 0});
    } else {
        struct run run = run_of(&trial, stop_and_disturb);

        trial.stop = checkpoint_take(&trial.domain);
        enum smpzone_status status = run_apply(&run);
        snprintf(trial.moment, sizeof trial.moment, "the run's end");
        if (status == SMPZONE_OK) {
            check_the_end(&trial, &run);
        } else if (trial.flap_at != 0) {
            let_time_pass(&trial.domain);
            run_again(&trial);
        } else {
            report(&trial, smpzone_status_string(status), (struct spot){0, 0}, (struct spot){0, 0});
        }
        checkpoint_free(trial.stop);
    }
    tally.trials++;
    tally.broken += trial.is_broken;
    domain_free(&trial.domain);
    for (size_t i = 0; i < LENGTH_OF(trial.texts); i++) {
        free(trial.texts[i]);
    }
}

int main(int argc, char **argv)
{
    static const char *const words[KINDS] = {
        "first zoning",      "whole", "partial",       "new shelf",    "zoned boundary",
        "password DISABLED", "saved", "literal-links", "saves-shadow", "flap under the run"};
    unsigned long states = argc > 1 ? strtoul(argv[1], NULL, 10) : 100000;
    unsigned long seed = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
    bool missed_a_kind = false;

    while (tally.states < states && tally.trials < states) {
        run_trial(seed++);
    }
    printf("%lu changes, %lu stops, %lu states, %lu second runs. Of the changes:", tally.trials,
           tally.stops, tally.states, tally.reruns);
    for (size_t kind = 0; kind < KINDS; kind++) {
        printf(" %s %lu%c", words[kind], tally.kinds[kind], kind + 1 < KINDS ? ',' : '\n');
        missed_a_kind |= tally.kinds[kind] == 0 && argc <= 2;
    }
    printf("%lu passed, %lu failed\n", tally.trials - tally.broken, tally.broken);
    return tally.broken != 0 || missed_a_kind ? EXIT_FAILURE : EXIT_SUCCESS;
}

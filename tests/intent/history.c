#include "history.h"

#include "../reference/rng.h"

#include <stdio.h>
#include <string.h>

#define KIND(function, weight)      \
    {                               \
#function, function, weight \
    }

static const struct kind {
    const char *name;
    step_function *take;
    unsigned weight;
} kinds[] = {
    KIND(power_cycles, 4),
    KIND(restarts_warm, 8),
    KIND(restarts_without_import, 2),
    KIND(resets_softly, 4),
    KIND(host_applies_plan, 8),
    KIND(host_loads_phy, 5),
    KIND(host_loads_pair, 3),
    KIND(host_loads_enabled, 4),
    KIND(host_activates, 3),
    KIND(host_unlocks, 3),
    KIND(host_falls_silent, 1),
    KIND(host_changes_password, 2),
    KIND(console_sets_profile, 5),
    KIND(console_sets_password, 2),
    KIND(console_breaks_lock, 1),
    KIND(console_switches_veto, 1),
    KIND(console_reloads, 4),
    KIND(console_reduces_functionality, 1),
    KIND(console_resets_all, 1),
    KIND(device_is_plugged, 5),
    KIND(neighbour_restarts, 5),
    KIND(link_is_reset, 1),
    KIND(link_goes_down, 1),
    KIND(power_will_fail, 2),
    KIND(storage_will_fail, 2),
    KIND(storage_is_damaged, 1),
    KIND(board_changes, 1),
};

static unsigned long taken[COUNT(kinds)];

/* Each history leaves some kinds out, so that the others meet more often. */
void history_make(struct history *history, uint64_t seed)
{
    uint64_t rng = mix(seed);
    uint8_t bag[COUNT(kinds) * 8] = {0}; /* never without a power cycle */
    unsigned size = 1;
    unsigned updates = below(&rng, 4); /* while storage is blank, to choose the first firmware */

    for (uint8_t kind = 0; kind < (uint8_t)COUNT(kinds); kind++) {
        if (!one_in(&rng, 3)) {
            memset(&bag[size], kind, kinds[kind].weight);
            size += kinds[kind].weight;
        }
    }
    history->length = HISTORY_STEPS;
    for (size_t i = 0; i < HISTORY_STEPS; i++) {
        struct step *step = &history->steps[i];

        step->kind = i < updates ? 0 : bag[below(&rng, size)];
        for (size_t choice = 0; choice < CHOICES; choice++) {
            step->choices[choice] = any_byte(&rng);
        }
        step->haste = one_in(&rng, 4) ? (uint8_t)(1 + below(&rng, one_in(&rng, 2) ? 2 : 60)) : 0;
    }
}

static void take_step(const struct step *step)
{
    kinds[step->kind].take(step->choices);
    taken[step->kind]++;
    board_check();
    board_run(step->haste == 0 ? UNTIL_SETTLED : step->haste - 1U);
    if (step->haste != 0) {
        say("      the main loop gets %u turns", step->haste - 1U);
    }
    try_passwords();
}

const char *history_run(struct history *history, bool verbose)
{
    board_begin(verbose);
    for (size_t i = 0; i < history->length; i++) {
        take_step(&history->steps[i]);
        if (board.failure != NULL) {
            history->length = i + 1;
        }
    }
    return board.failure;
}

/* How the history that is being shortened begins to say what is wrong, such as "a leak: ". */
static char fault_kind[sizeof "a leak: "];

static bool adopt_if_it_fails(struct history *history, struct history *simpler)
{
    const char *wrong = history_run(simpler, false);
    bool fails = wrong != NULL && strncmp(wrong, fault_kind, strlen(fault_kind)) == 0;

    if (fails) {
        *history = *simpler;
    }
    return fails;
}

static bool drop_step(struct history *history, size_t at)
{
    struct history simpler = *history;

    simpler.length--;
    memmove(&simpler.steps[at], &simpler.steps[at + 1],
            (simpler.length - at) * sizeof(struct step));
    return adopt_if_it_fails(history, &simpler);
}

/* `which` is a choice, or CHOICES for the haste. */
static bool make_plain(struct history *history, size_t at, size_t which)
{
    struct history simpler = *history;
    uint8_t *value = which < CHOICES ? &simpler.steps[at].choices[which] : &simpler.steps[at].haste;

    if (*value == 0) {
        return false;
    }
    *value = 0;
    return adopt_if_it_fails(history, &simpler);
}

void history_shorten(struct history *history)
{
    snprintf(fault_kind, sizeof fault_kind, "%s", history_run(history, false));
    for (bool shrank = true; shrank;) {
        shrank = false;
        for (size_t at = 0; at < history->length; at++) {
            while (at < history->length && drop_step(history, at)) {
                shrank = true;
            }
        }
        for (size_t at = 0; at < history->length; at++) {
            for (size_t which = 0; which <= CHOICES && at < history->length; which++) {
                shrank = make_plain(history, at, which) || shrank;
            }
        }
    }
}

bool history_report(void)
{
    bool all = true;

    for (size_t kind = 0; kind < COUNT(kinds); kind++) {
        printf("%10lu  %s\n", taken[kind], kinds[kind].name);
        all = all && taken[kind] != 0;
    }
    return all;
}

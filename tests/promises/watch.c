#include "watch.h"

#include "values.h"

#include "smpzone-sim/engine/checkpoint.h"

/* The one exception: the manager may reach the unzoned disks behind a way that it opens. */
static unsigned disks_behind_ways(const struct trial *trial)
{
    const struct tree *tree = &trial->history->tree;
    unsigned sought = trial->line->expanders & measure_hidden(trial->domain);
    unsigned behind = 0;

    for (size_t top = 0; top < tree->count; top++) {
        for (size_t i = top; is_in(sought, top) && i < tree->count; i++) {
            behind |= is_under(tree, i, top) ? 1U << i : 0U;
        }
    }
    return disks_of(behind & ~find_enabled(trial->domain));
}

/* A killed run may have left values that take effect only at a reset. They are old zoning too. */
static void allow_for_dormant_values(struct watch *watch)
{
    struct trial *trial = watch->trial;
    struct disturbances list;

    list_disturbances(&list, &trial->history->tree, !trial->history->is_unsaved, trial->rng);
    for (const struct disturbance *at = list.all; at < list.all + list.count; at++) {
        disturb(trial->domain, &trial->history->tree, *at);
        struct reach reach = measure_reach(trial->domain);
        unsigned excepted = disks_behind_ways(trial);
        for (unsigned trigger = trigger_of(*at); trigger < TRIGGERS; trigger++) {
            widen(&watch->bounds[trigger], &reach);
            watch->bounds[trigger].may.of[0] |= excepted;
        }
        checkpoint_restore(watch->here);
    }
}

struct reach measure_dormant(struct domain *domain, const struct tree *tree)
{
    unsigned hidden = measure_hidden(domain);
    struct checkpoint *start = checkpoint_take(domain);
    struct reach dormant = {{0}};

    for (unsigned subset = 1; hidden != 0 && subset <= all_of(tree); subset++) {
        disturb(domain, tree, (struct disturbance){.event = EVENT_RESTART, .where = subset});
        struct reach reach = measure_reach(domain);
        for (size_t host = 0; host < count_hosts(tree); host++) {
            unsigned there = disks_of(hidden) | rights_at(hidden);

            dormant.of[host] |=
                reach.of[host] & (is_in(hidden, host_at(tree, host).expander) ? ~0U : there);
        }
        checkpoint_restore(start);
    }
    checkpoint_free(start);
    return dormant;
}

/*
 * A hidden expander that restarts and joins knows no borrowed number, so a killed run's loans mask
 * what it would give. Those are no zoning: once they end, it gives what it would have before them.
 */
static void allow_for_what_loans_mask(struct watch *watch)
{
    for (unsigned host = 0; host < HOSTS_MAX; host++) {
        watch->bounds[TRIGGER_RESTART].may.of[host] |= watch->trial->history->dormant.of[host];
    }
}

void watch_begin(struct watch *watch, struct trial *trial, const struct bounds *after)
{
    const struct history *history = trial->history;
    struct reach before = measure_reach(trial->domain);
    struct bounds bounds = *after;

    widen(&bounds, &before);
    bounds.may.of[0] |= disks_behind_ways(trial);
    *watch = (struct watch){
        .trial = trial, .bounds = {bounds, bounds, bounds}, .here = checkpoint_take(trial->domain)};
    if (killed_command(history) != NULL || !is_all_known(&history->expected, &history->tree)) {
        allow_for_dormant_values(watch);
    }
    if (find_borrowers(trial->domain) != 0) {
        allow_for_what_loans_mask(watch);
    }
}

void watch_free(struct watch *watch)
{
    checkpoint_free(watch->here);
}

static void judge(struct trial *trial, const struct bounds *bounds, unsigned kinds,
                  struct moment moment)
{
    struct reach reach = measure_reach(trial->domain);
    struct breach breach;

    kinds &= ~excused_kinds(&trial->run.announced, moment.trigger);
    for (enum kind kind = KIND_LEAK; kind < KINDS; kind++) {
        if ((kinds >> kind & 1U) == 0) {
            continue;
        }
        trial->tally->judged[kind][moment.trigger]++;
        if (find_breach(bounds, &reach, kind, &breach)) {
            fail_by_breach(&trial->failures, kind_name(kind), moment, &trial->history->tree, kind,
                           breach);
        }
    }
}

static bool has_flapped(const struct watch *watch)
{
    return watch->flap_at != 0 && watch->trial->run.stops >= watch->flap_at;
}

static struct moment moment_of(const struct watch *watch, unsigned stop,
                               struct disturbance disturbance)
{
    enum trigger trigger = trigger_of(disturbance);

    return (struct moment){stop, disturbance,
                           trigger == TRIGGER_NONE && has_flapped(watch) ? TRIGGER_LINK_RESET
                                                                         : trigger};
}

/* Nothing may be gained even for a moment. A loss counts once the locks have ended. */
static void examine(struct watch *watch, const struct bounds *bounds, unsigned kinds,
                    struct moment moment)
{
    struct trial *trial = watch->trial;

    if (moment.disturbance.event == EVENT_SWAP &&
        (trial->run.announced.swaps || trial->history->has_stale_groups)) {
        return;
    }
    trial->tally->states++;
    disturb(trial->domain, &trial->history->tree, moment.disturbance);
    judge(trial, bounds, kinds & GAINS, moment);
    let_time_pass(trial->domain);
    judge(trial, bounds, kinds, moment);
    checkpoint_restore(watch->here);
}

/* These frames touch no current value, so a sample of the disturbances will do after them. */
static bool is_preparation(uint8_t function)
{
    return function == SMPZONE_FN_ZONE_LOCK || function == SMPZONE_FN_ENABLE_DISABLE ||
           function == SMPZONE_FN_CONFIGURE_PHYS || function == SMPZONE_FN_CONFIGURE_TABLE;
}

static void disturb_in_every_way(struct watch *watch, uint8_t function)
{
    struct trial *trial = watch->trial;
    struct disturbances list;

    list_disturbances(&list, &trial->history->tree, covers_restarts(trial), trial->rng);
    checkpoint_retake(watch->here);
    for (const struct disturbance *at = list.all; at < list.all + list.count; at++) {
        struct moment moment = moment_of(watch, trial->run.stops, *at);

        if (!is_preparation(function) || trigger_of(*at) == TRIGGER_NONE || one_in(trial->rng, 8)) {
            examine(watch, &watch->bounds[moment.trigger], GAINS | LOSSES, moment);
        }
    }
}

static void reset_any_link(const struct trial *trial)
{
    struct disturbances list;
    struct disturbance chosen;

    list_disturbances(&list, &trial->history->tree, false, trial->rng);
    do {
        chosen = list.all[below(trial->rng, list.count)];
    } while (trigger_of(chosen) != TRIGGER_LINK_RESET);
    disturb(trial->domain, &trial->history->tree, chosen);
}

void watch_stop(void *context, uint8_t function)
{
    struct watch *watch = context;
    struct trial *trial = watch->trial;

    if (!trial->is_thorough) {
        if (!is_preparation(function)) {
            trial->tally->states++;
            judge(trial, &watch->bounds[TRIGGER_NONE], GAINS | LOSSES,
                  (struct moment){.stop = trial->run.stops});
        }
        return;
    }
    if (trial->run.stops == watch->flap_at) {
        reset_any_link(trial);
    }
    for (struct kill *kill = trial->kills; kill < trial->kills + KILLS_MAX; kill++) {
        if (kill->stop == trial->run.stops) {
            kill->checkpoint = checkpoint_take(trial->domain);
        }
    }
    disturb_in_every_way(watch, function);
}

/*
 * Saved, the new zoning outlasts any restart. Unsaved, a restart may still give nothing away. What
 * an unfinished run has left in other expanders may yet take effect.
 */
void watch_end(struct watch *watch, const struct bounds *after, const struct history *history)
{
    struct trial *trial = watch->trial;
    bool may_restart = !history->is_unsaved || !trial->history->is_unsaved;
    bool is_settled = is_all_known(&history->expected, &history->tree);
    struct disturbances list;

    list_disturbances(&list, &history->tree, may_restart, trial->rng);
    checkpoint_retake(watch->here);
    for (const struct disturbance *at = list.all; at < list.all + list.count; at++) {
        struct moment moment = moment_of(watch, 0, *at);

        if (at->event == EVENT_RESTART && history->is_unsaved) {
            examine(watch, &watch->bounds[TRIGGER_RESTART], GAINS, moment);
        } else {
            examine(watch, is_settled ? after : &watch->bounds[moment.trigger], GAINS | LOSSES,
                    moment);
        }
    }
}

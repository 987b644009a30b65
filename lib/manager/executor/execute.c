/* Sending the steps, a round at a time, and taking them back. */
#include "manager/executor/executor.h"

/* Runs `step`, a new variable, over the steps of one round. */
#define FOR_EACH_STEP(transaction, of_round, step)              \
    for (struct smpzone_plan_step step = {.round = (of_round)}; \
         smpzone_next_step(&(transaction)->planner, &(step)) && (step).round == (of_round);)

/* Marks the members that have a step in the round. */
static void enlist(struct smpzone_transaction *transaction, size_t round)
{
    for (size_t i = 0; i < transaction->planner.plan.count; i++) {
        struct smpzone_progress progress = smpzone_progress_of(transaction, i);

        progress.has_step = false;
        smpzone_set_progress(transaction, i, progress);
    }
    FOR_EACH_STEP (transaction, round, step) {
        struct smpzone_progress progress = smpzone_progress_of(transaction, step.place.member);

        progress.has_step = true;
        smpzone_set_progress(transaction, step.place.member, progress);
    }
}

static enum smpzone_status run_phase(struct smpzone_transaction *transaction, size_t member,
                                     unsigned stage, enum smpzone_phase phase)
{
    static const enum smpzone_step steps[] = {[PHASE_LOAD] = SMPZONE_STEP_LOAD,
                                              [PHASE_VERIFY] = SMPZONE_STEP_VERIFY,
                                              [PHASE_ACTIVATE] = SMPZONE_STEP_ACTIVATE};
    enum smpzone_status status = smpzone_announce(transaction, member, steps[phase]);

    return smpzone_note(transaction, member,
                        status == SMPZONE_OK ? smpzone_run_phase(transaction, member, stage, phase)
                                             : status);
}

/* The last chance to find a lock gone while nothing has changed. */
static enum smpzone_status confirm_locks(struct smpzone_transaction *transaction)
{
    const struct smpzone_plan *plan = &transaction->planner.plan;
    size_t first = smpzone_next_member(plan, BY_ADDRESS, plan->count);

    if (transaction->committed || smpzone_next_member(plan, BY_ADDRESS, first) == plan->count) {
        return SMPZONE_OK;
    }
    FOR_EACH_IN_ORDER (plan, BY_ADDRESS, member) {
        enum smpzone_status status = plan->members[member].report.maybe_locked
                                         ? smpzone_confirm_lock(transaction, member)
                                         : SMPZONE_OK;

        if (status != SMPZONE_OK) {
            return smpzone_note(transaction, member, status);
        }
    }
    return SMPZONE_OK;
}

/* Every member is loaded and read back before any of the round activates. */
static enum smpzone_status load_round(struct smpzone_transaction *transaction,
                                      const struct smpzone_plan_step *first)
{
    enlist(transaction, first->round);
    for (enum smpzone_phase phase = PHASE_LOAD; phase < PHASE_ACTIVATE; phase++) {
        FOR_EACH_IN_ORDER (&transaction->planner.plan, BY_ADDRESS, member) {
            enum smpzone_status status = smpzone_progress_of(transaction, member).has_step
                                             ? run_phase(transaction, member, first->stage, phase)
                                             : SMPZONE_OK;

            if (status != SMPZONE_OK) {
                return status;
            }
        }
    }
    return confirm_locks(transaction);
}

static enum smpzone_status begin_round(struct smpzone_transaction *transaction,
                                       const struct smpzone_plan_step *first)
{
    enum smpzone_status status =
        first->awaits_saves ? smpzone_finish_saves(transaction) : SMPZONE_OK;

    transaction->round = first->round;
    return status == SMPZONE_OK && first->action == SMPZONE_STEP_ACTIVATE
               ? load_round(transaction, first)
               : status;
}

/* With a stage, the resets before it have brought the member there. */
static enum smpzone_status read_again(struct smpzone_transaction *transaction,
                                      const struct smpzone_plan_step *step)
{
    size_t member = step->place.member;
    struct smpzone_progress progress = smpzone_progress_of(transaction, member);

    if (step->stage != STAGE_START) {
        progress.stage = progress.loaded = step->stage;
        smpzone_set_progress(transaction, member, progress);
    }
    return smpzone_note(transaction, member, smpzone_recheck(transaction, member, true));
}

static enum smpzone_status send_step(struct smpzone_transaction *transaction,
                                     const struct smpzone_plan_step *step)
{
    enum smpzone_status status = SMPZONE_OK;

    switch (step->action) {
    case SMPZONE_STEP_ACTIVATE:
        return run_phase(transaction, step->place.member, step->stage, PHASE_ACTIVATE);
    case SMPZONE_STEP_VERIFY:
        return read_again(transaction, step);
    case SMPZONE_STEP_RESET_LINK:
        status = smpzone_reset_link(transaction, step->place);
        transaction->resets_left -= status == SMPZONE_OK;
        return status;
    default:
        transaction->no_return = true;
        smpzone_drop_lock(transaction, step->place.member);
        return SMPZONE_OK;
    }
}

enum smpzone_status smpzone_send_steps(struct smpzone_transaction *transaction)
{
    struct smpzone_plan_step step = {0};
    enum smpzone_status status = SMPZONE_OK;

    while (smpzone_next_step(&transaction->planner, &step)) {
        transaction->resets_left += step.action == SMPZONE_STEP_RESET_LINK;
    }
    step = (struct smpzone_plan_step){0};
    while (status == SMPZONE_OK && smpzone_next_step(&transaction->planner, &step)) {
        if (step.number == 1 || step.round != transaction->round) {
            status = begin_round(transaction, &step);
        }
        if (status == SMPZONE_OK) {
            status = send_step(transaction, &step);
        }
    }
    return status;
}

static enum smpzone_status restore(struct smpzone_transaction *transaction, size_t member,
                                   unsigned stage)
{
    enum smpzone_status status = SMPZONE_OK;

    (void)smpzone_announce(transaction, member, SMPZONE_STEP_RESTORE);
    for (enum smpzone_phase phase = PHASE_LOAD; status == SMPZONE_OK && phase <= PHASE_ACTIVATE;
         phase++) {
        status = smpzone_run_phase(transaction, member, stage, phase);
    }
    return smpzone_note(transaction, member, status);
}

/* Each member that can goes back, since every mixture within a round has been checked. */
static bool undo_round(struct smpzone_transaction *transaction, size_t round)
{
    const struct smpzone_plan *plan = &transaction->planner.plan;
    struct smpzone_plan_step first = {.round = round};
    bool all = true;

    if (!smpzone_next_step(&transaction->planner, &first) ||
        first.action != SMPZONE_STEP_ACTIVATE) {
        return true;
    }
    enlist(transaction, round);
    FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, member) {
        const struct smpzone_progress progress = smpzone_progress_of(transaction, member);

        if (progress.has_step && progress.stage == first.stage) {
            all &= restore(transaction, member, smpzone_stage_before(plan, member, first.stage)) ==
                   SMPZONE_OK;
        }
    }
    return smpzone_finish_saves(transaction) == SMPZONE_OK && all;
}

/* An expander that saves at each activate would save them open. */
static bool must_reopen_links(struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_progress progress = smpzone_progress_of(transaction, member);
    const struct smpzone_view undone =
        smpzone_view_of(&transaction->planner, member, STAGE_UNDONE, false);
    const struct smpzone_view start =
        smpzone_view_of(&transaction->planner, member, STAGE_START, false);

    return progress.stage == STAGE_UNDONE && !progress.in_doubt &&
           !smpzone_member_of(&start)->before->saves_at_activate &&
           smpzone_view_changes(&undone, &start) != 0;
}

void smpzone_walk_back(struct smpzone_transaction *transaction)
{
    size_t rounds = transaction->round + 1;

    transaction->undoing = true;
    if (!transaction->committed || transaction->no_return) {
        return;
    }
    /* A member whose save fails still has the stage before, to which all now go. */
    (void)smpzone_finish_saves(transaction);
    while (rounds != 0 && undo_round(transaction, rounds - 1)) {
        rounds--;
    }
    FOR_EACH_IN_ORDER (&transaction->planner.plan, NEAREST_FIRST, member) {
        if (must_reopen_links(transaction, member)) {
            (void)restore(transaction, member, STAGE_START);
        }
    }
}

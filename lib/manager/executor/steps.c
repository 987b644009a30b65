/* Taking all members through one stage, or back. */
#include "manager/executor/transaction.h"

typedef enum smpzone_status phase_function(struct smpzone_transaction *transaction, size_t member,
                                           unsigned stage);

/* One that the stage does not change has reached it already. False if that is all of them. */
static bool enlist(struct smpzone_transaction *transaction, size_t member, unsigned stage)
{
    struct smpzone_progress *progress = smpzone_progress_of(&transaction->plan, member);

    progress->moving = smpzone_needs_move(transaction, member, stage);
    if (!progress->moving && !progress->in_doubt) {
        progress->loaded = progress->loaded == progress->stage ? (uint8_t)stage : progress->loaded;
        progress->stage = (uint8_t)stage;
    }
    return progress->moving;
}

static enum smpzone_status run_on_all(struct smpzone_transaction *transaction, unsigned stage,
                                      enum smpzone_order order, enum smpzone_step step,
                                      phase_function *phase)
{
    FOR_EACH_IN_ORDER (&transaction->plan, order, member) {
        if (!smpzone_progress_of(&transaction->plan, member)->moving) {
            continue;
        }
        enum smpzone_status status = smpzone_announce(transaction, member, step);
        if (status != SMPZONE_OK || (status = phase(transaction, member, stage)) != SMPZONE_OK) {
            return smpzone_note(transaction, member, status);
        }
    }
    return SMPZONE_OK;
}

/* The last chance to find a lock gone while nothing has changed. */
static enum smpzone_status confirm_locks(struct smpzone_transaction *transaction)
{
    const struct smpzone_plan *plan = &transaction->plan;
    bool is_alone =
        smpzone_next(plan, BY_ADDRESS, smpzone_next(plan, BY_ADDRESS, plan->count)) == plan->count;

    if (is_alone || transaction->committed) {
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

enum smpzone_status smpzone_step_forward(struct smpzone_transaction *transaction, unsigned wave,
                                         unsigned stage)
{
    const struct smpzone_plan *plan = &transaction->plan;
    enum smpzone_status status = SMPZONE_OK;
    bool any = false;

    FOR_EACH_IN_ORDER (plan, BY_ADDRESS, member) {
        smpzone_progress_of(plan, member)->moving = false;
        if (wave == EVERY_WAVE || wave == smpzone_position_of(plan, member)->wave) {
            any |= enlist(transaction, member, stage);
        }
    }
    if (!any) {
        return SMPZONE_OK;
    }
    if (stage != STAGE_DONE) { /* which changes nothing that a restart could mix up */
        status = smpzone_finish_saves(transaction);
    }
    if (status == SMPZONE_OK) {
        status = run_on_all(transaction, stage, BY_ADDRESS, SMPZONE_STEP_LOAD, smpzone_load);
    }
    if (status == SMPZONE_OK) {
        status =
            run_on_all(transaction, stage, BY_ADDRESS, SMPZONE_STEP_VERIFY, smpzone_check_load);
    }
    if (status == SMPZONE_OK) {
        status = confirm_locks(transaction);
    }
    return status == SMPZONE_OK ? run_on_all(transaction, stage, FARTHEST_FIRST,
                                             SMPZONE_STEP_ACTIVATE, smpzone_activate_load)
                                : status;
}

static enum smpzone_status restore(struct smpzone_transaction *transaction, size_t member,
                                   unsigned stage)
{
    (void)smpzone_announce(transaction, member, SMPZONE_STEP_RESTORE);
    enum smpzone_status status = smpzone_load(transaction, member, stage);

    if (status == SMPZONE_OK) {
        status = smpzone_check_load(transaction, member, stage);
    }
    return smpzone_note(transaction, member,
                        status == SMPZONE_OK ? smpzone_activate_load(transaction, member, stage)
                                             : status);
}

/* Each member that can takes the step, since any mixture of two stages is safe. */
static bool step_back(struct smpzone_transaction *transaction, unsigned stage, unsigned from)
{
    const struct smpzone_plan *plan = &transaction->plan;
    bool all = true;

    FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, member) {
        if (smpzone_progress_of(plan, member)->stage >= from &&
            enlist(transaction, member, stage)) {
            all &= restore(transaction, member, stage) == SMPZONE_OK;
        }
    }
    return smpzone_finish_saves(transaction) == SMPZONE_OK && all;
}

void smpzone_undo(struct smpzone_transaction *transaction)
{
    bool goes_on = transaction->committed && !transaction->no_return;

    transaction->undoing = true;
    if (goes_on) { /* one that fails stays at the stage before, to which all now go */
        (void)smpzone_finish_saves(transaction);
    }
    for (unsigned stage = STAGE_DONE; goes_on && stage != STAGE_START; stage--) {
        goes_on = step_back(transaction, stage - 1, stage);
    }
    if (goes_on) {
        (void)step_back(transaction, STAGE_START, STAGE_START);
    }
}

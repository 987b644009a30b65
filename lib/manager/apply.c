/* A transaction from end to end: plan, check, lock, send the steps, and unlock. */
#include "manager/assess.h"
#include "manager/executor/executor.h"

/* In 100 ms units. A lock must outlast a lost frame and an HBA reset, of up to a minute each. */
#define USUAL_LIMIT 1800U
#define LIMIT_PER_MEMBER 10U /* each waits its turn while the others are loaded */

static struct smpzone_apply_options with_defaults(const struct smpzone_apply_options *given,
                                                  size_t count)
{
    struct smpzone_apply_options options =
        given != NULL ? *given : (struct smpzone_apply_options){0};

    if (options.timeout_ms == 0) {
        options.timeout_ms = USUAL_TIMEOUT_MS;
    }
    if (options.inactivity_limit == 0) {
        size_t most = (UINT16_MAX - USUAL_LIMIT) / LIMIT_PER_MEMBER;

        options.inactivity_limit =
            (uint16_t)(USUAL_LIMIT + LIMIT_PER_MEMBER * (count < most ? count : most));
    }
    return options;
}

/* The locks may correct this host's address, and so the path to each member. */
static enum smpzone_status lock_all(struct smpzone_transaction *transaction)
{
    const struct smpzone_plan *plan = &transaction->planner.plan;
    bool is_corrected = false;

    FOR_EACH_IN_ORDER (plan, BY_ADDRESS, index) {
        const struct smpzone_member *member = &plan->members[index];
        uint64_t assumed = member->client->host_address;
        /* Values that were read during a save may yet be lost. */
        bool is_saving = smpzone_saved_goal(member) != NULL && member->before->general.saving;
        struct smpzone_progress progress = {.change_count =
                                                member->before->general.expander_change_count};
        enum smpzone_status status = smpzone_announce(transaction, index, SMPZONE_STEP_LOCK);

        smpzone_set_progress(transaction, index, progress);
        if (status != SMPZONE_OK ||
            (status = smpzone_take_lock(transaction, index)) != SMPZONE_OK) {
            return smpzone_note(transaction, index, status);
        }
        progress = smpzone_progress_of(transaction, index);
        progress.saving = is_saving;
        progress.saved_stage = is_saving ? NO_STAGE : STAGE_START;
        smpzone_set_progress(transaction, index, progress);
        is_corrected |= member->client->host_address != assumed;
    }
    if (is_corrected) {
        transaction->status = smpzone_assess(&transaction->planner, plan->members, plan->count,
                                             &transaction->options);
    }
    return transaction->status;
}

/*
 * Whoever locks an expander can activate its neighbours by a Broadcast. So those with half-loaded
 * values are unlocked first, which drops them.
 */
static void unlock_all(struct smpzone_transaction *transaction)
{
    for (int is_loaded = 1; is_loaded >= 0; is_loaded--) {
        FOR_EACH_IN_ORDER (&transaction->planner.plan, FARTHEST_FIRST, member) {
            const struct smpzone_progress progress = smpzone_progress_of(transaction, member);

            if ((progress.loaded != progress.stage) == is_loaded) {
                smpzone_drop_lock(transaction, member);
            }
        }
    }
}

enum smpzone_status smpzone_manager_apply(struct smpzone_member *members, size_t count,
                                          const struct smpzone_apply_options *options)
{
    struct smpzone_transaction transaction = {.options = with_defaults(options, count)};
    enum smpzone_status status = smpzone_admit_members(members, count);

    if (status != SMPZONE_OK || count == 0 ||
        (status = smpzone_assess(&transaction.planner, members, count, &transaction.options)) !=
            SMPZONE_OK) {
        return status;
    }
    if (lock_all(&transaction) != SMPZONE_OK || smpzone_send_steps(&transaction) != SMPZONE_OK) {
        smpzone_walk_back(&transaction);
    }
    transaction.must_finish = false;
    (void)smpzone_finish_saves(&transaction);
    transaction.must_finish = true;
    FOR_EACH_IN_ORDER (&transaction.planner.plan, BY_ADDRESS, member) {
        smpzone_conclude(&transaction, member);
    }
    unlock_all(&transaction);
    return transaction.status;
}

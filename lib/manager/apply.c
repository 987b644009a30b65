/* The transaction's steps, in order. */
#include "manager/assess.h"
#include "manager/executor/transaction.h"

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

/* The locks may have corrected this host's address, and so the way to each member. */
static enum smpzone_status lock_all(struct smpzone_transaction *transaction)
{
    FOR_EACH_IN_ORDER (&transaction->plan, BY_ADDRESS, index) {
        const struct smpzone_member *member = &transaction->plan.members[index];
        struct smpzone_progress *progress = smpzone_progress_of(&transaction->plan, index);
        enum smpzone_status status = smpzone_announce(transaction, index, SMPZONE_STEP_LOCK);

        progress->change_count = member->before->general.expander_change_count;
        if (status != SMPZONE_OK ||
            (status = smpzone_take_lock(transaction, index)) != SMPZONE_OK) {
            return smpzone_note(transaction, index, status);
        }
        if (smpzone_saved_goal(member) != NULL && member->before->general.saving) {
            progress->saving = true; /* values that were read during a save may yet be lost */
            progress->saved_stage = NO_STAGE;
        }
    }
    return transaction->status = smpzone_assess(&transaction->plan, &transaction->classes);
}

/* A reset moves the change count, so only reading again proves what each end now holds. */
static enum smpzone_status recheck_ends(struct smpzone_transaction *transaction, unsigned wave,
                                        enum smpzone_role role)
{
    const struct smpzone_plan *plan = &transaction->plan;

    FOR_EACH_IN_ORDER (plan, NEAREST_FIRST, member) {
        if (plan->resets_links && smpzone_position_of(plan, member)->wave == wave &&
            smpzone_has_role(plan, member, role)) {
            enum smpzone_status status = smpzone_recheck(transaction, member, true);

            if (status != SMPZONE_OK) {
                return smpzone_note(transaction, member, status);
            }
        }
    }
    return SMPZONE_OK;
}

static enum smpzone_status run_wave(struct smpzone_transaction *transaction, unsigned wave)
{
    enum smpzone_status status = SMPZONE_OK;

    for (unsigned stage = STAGE_CLASSES; stage <= STAGE_DONE && status == SMPZONE_OK; stage++) {
        if (stage != STAGE_JOINED) {
            status = smpzone_step_forward(transaction, wave, stage);
        } else if ((status = smpzone_bring_links_in(transaction, wave)) == SMPZONE_OK) {
            status = recheck_ends(transaction, wave, ROLE_JOINS);
        }
    }
    return status;
}

/* Those that are about to be hidden are finished, and unlocked, while there is a way to them. */
static enum smpzone_status finish_cut_off(struct smpzone_transaction *transaction)
{
    const struct smpzone_plan *plan = &transaction->plan;
    enum smpzone_status status = run_wave(transaction, WAVE_CUT_OFF);

    FOR_EACH_IN_ORDER (plan, FARTHEST_FIRST, member) {
        if (status == SMPZONE_OK && smpzone_position_of(plan, member)->wave == WAVE_CUT_OFF &&
            (status = smpzone_finish_saves(transaction)) == SMPZONE_OK) {
            transaction->no_return = true;
            smpzone_drop_lock(transaction, member);
        }
    }
    return status;
}

static unsigned last_wave(const struct smpzone_plan *plan)
{
    unsigned last = WAVE_FIRST;

    FOR_EACH_IN_ORDER (plan, BY_ADDRESS, member) {
        unsigned wave = smpzone_position_of(plan, member)->wave;

        last = wave > last ? wave : last;
    }
    return last;
}

static enum smpzone_status carry_out(struct smpzone_transaction *transaction)
{
    enum smpzone_status status = smpzone_step_forward(transaction, EVERY_WAVE, STAGE_PREPARE);

    if (status == SMPZONE_OK) {
        status = finish_cut_off(transaction);
    }
    if (status == SMPZONE_OK) {
        status = smpzone_take_links_out(transaction);
    }
    for (unsigned wave = WAVE_FIRST; status == SMPZONE_OK && wave <= last_wave(&transaction->plan);
         wave++) {
        transaction->reach = transaction->links_are_out ? wave : EVERY_WAVE;
        status = recheck_ends(transaction, wave, ROLE_LEAVES);
        if (status == SMPZONE_OK) {
            status = run_wave(transaction, wave);
        }
    }
    return status;
}

/* Half-loaded values go first, while no other manager can have a neighbour to activate them from.
 */
static void unlock_all(struct smpzone_transaction *transaction)
{
    const struct smpzone_plan *plan = &transaction->plan;

    for (int is_loaded = 1; is_loaded >= 0; is_loaded--) {
        FOR_EACH_IN_ORDER (plan, FARTHEST_FIRST, member) {
            const struct smpzone_progress *progress = smpzone_progress_of(plan, member);

            if ((progress->loaded != progress->stage) == is_loaded) {
                smpzone_drop_lock(transaction, member);
            }
        }
    }
}

enum smpzone_status smpzone_manager_apply(struct smpzone_member *members, size_t count,
                                          const struct smpzone_apply_options *options)
{
    struct smpzone_transaction transaction = {
        .plan = {members, count, options != NULL && options->reset_links},
        .options = with_defaults(options, count),
        .reach = EVERY_WAVE,
    };
    enum smpzone_status status = smpzone_check_members(&transaction.plan);

    if (status != SMPZONE_OK ||
        (status = smpzone_assess(&transaction.plan, &transaction.classes)) != SMPZONE_OK) {
        return status;
    }
    if (lock_all(&transaction) != SMPZONE_OK || carry_out(&transaction) != SMPZONE_OK) {
        smpzone_undo(&transaction);
    }
    transaction.must_finish = false;
    (void)smpzone_finish_saves(&transaction);
    transaction.must_finish = true;
    FOR_EACH_IN_ORDER (&transaction.plan, BY_ADDRESS, member) {
        smpzone_conclude(&transaction, member);
    }
    unlock_all(&transaction);
    return transaction.status;
}

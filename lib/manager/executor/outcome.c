/* Finding out, and reporting, what each member holds. */
#include "manager/executor/transaction.h"

static bool is_same(struct smpzone_transaction *transaction, size_t member, bool saved, unsigned a,
                    unsigned b)
{
    const struct smpzone_view view_a = smpzone_view_of(transaction, member, a, saved);
    const struct smpzone_view view_b = smpzone_view_of(transaction, member, b, saved);

    return smpzone_view_changes(&view_a, &view_b) == 0;
}

static enum smpzone_outcome outcome_at(struct smpzone_transaction *transaction, size_t member,
                                       bool saved, unsigned stage)
{
    if (is_same(transaction, member, saved, stage, STAGE_START)) {
        return SMPZONE_OUTCOME_UNCHANGED;
    }
    return is_same(transaction, member, saved, stage, STAGE_DONE) ? SMPZONE_OUTCOME_APPLIED
                                                                  : SMPZONE_OUTCOME_UNKNOWN;
}

/* Values that do not mirror the current ones are read whole: the expander may have saved those. */
static enum smpzone_status verify_saved(struct smpzone_transaction *transaction, size_t member,
                                        unsigned stage, unsigned known_stage)
{
    bool trusts = known_stage != NO_STAGE && transaction->options.verify_changes_only &&
                  smpzone_position_of(&transaction->plan, member)->mirrors;
    const struct smpzone_view expected = smpzone_view_of(transaction, member, stage, true);
    const struct smpzone_view known =
        smpzone_view_of(transaction, member, trusts ? known_stage : stage, true);
    const struct smpzone_check check = {SMPZONE_REPORT_SAVED, &expected, trusts ? &known : NULL, 0};

    return smpzone_verify(transaction, &check);
}

/* SAVING falls to 0 after a failed save too, so only reading the values back tells. */
static enum smpzone_status finish_save(struct smpzone_transaction *transaction, size_t member)
{
    struct smpzone_progress *progress = smpzone_progress_of(&transaction->plan, member);
    struct smpzone_report *report = &transaction->plan.members[member].report;
    const struct smpzone_line line = smpzone_line_to(transaction, member);
    unsigned known_stage = progress->saved_stage;

    progress->saving = false;
    progress->saved_stage = NO_STAGE;
    report->saved = SMPZONE_OUTCOME_UNKNOWN;
    (void)smpzone_announce(transaction, member, SMPZONE_STEP_SAVE);
    enum smpzone_status status = smpzone_await_durable(&line);
    if (status == SMPZONE_OK) {
        status = verify_saved(transaction, member, progress->stage, known_stage);
    }
    if (status == SMPZONE_OK) {
        progress->saved_stage = progress->stage;
        report->saved = (uint8_t)outcome_at(transaction, member, true, progress->stage);
    }
    if (status != SMPZONE_E_VERIFY) {
        return status;
    }
    if (verify_saved(transaction, member, STAGE_START, NO_STAGE) == SMPZONE_OK) {
        report->saved = SMPZONE_OUTCOME_UNCHANGED;
    }
    return SMPZONE_E_SAVE_FAILED;
}

enum smpzone_status smpzone_finish_saves(struct smpzone_transaction *transaction)
{
    enum smpzone_status first = SMPZONE_OK;

    FOR_EACH_IN_ORDER (&transaction->plan, BY_ADDRESS, member) {
        if (smpzone_progress_of(&transaction->plan, member)->saving) {
            enum smpzone_status status =
                smpzone_note(transaction, member, finish_save(transaction, member));

            first = first == SMPZONE_OK ? status : first;
        }
    }
    return first;
}

static bool needs_a_reset(const struct smpzone_plan *plan, size_t member)
{
    FOR_EACH_PHY (plan, member, place) {
        if (smpzone_manager_needs_link_reset(plan->members, plan->count, place)) {
            return true;
        }
    }
    return false;
}

void smpzone_conclude(struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_plan *plan = &transaction->plan;
    const struct smpzone_progress *progress = smpzone_progress_of(plan, member);
    struct smpzone_report *report = &plan->members[member].report;
    enum smpzone_outcome outcome = outcome_at(transaction, member, false, progress->stage);
    bool has_moved = report->current != SMPZONE_OUTCOME_UNCHANGED;
    bool links_done =
        plan->resets_links && progress->stage >= STAGE_JOINED && transaction->links_are_out;

    if (progress->links_lowered ||
        (progress->in_doubt &&
         !is_same(transaction, member, false, progress->stage, progress->loaded))) {
        outcome = SMPZONE_OUTCOME_UNKNOWN;
    } else if (outcome == SMPZONE_OUTCOME_UNCHANGED && has_moved && progress->stage != STAGE_DONE) {
        outcome = SMPZONE_OUTCOME_RESTORED;
    }
    report->current = (uint8_t)outcome;
    report->links_pending =
        !links_done && needs_a_reset(plan, member) &&
        (!transaction->undoing || (has_moved && outcome != SMPZONE_OUTCOME_RESTORED));
}

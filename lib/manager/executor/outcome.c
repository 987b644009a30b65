/* Finding out, and reporting, what each member holds. */
#include "manager/executor/executor.h"

static bool is_same(struct smpzone_transaction *transaction, size_t member, bool saved, unsigned a,
                    unsigned b)
{
    const struct smpzone_view view_a = smpzone_view_of(&transaction->planner, member, a, saved);
    const struct smpzone_view view_b = smpzone_view_of(&transaction->planner, member, b, saved);

    return smpzone_view_changes(&view_a, &view_b) == 0;
}

static enum smpzone_outcome outcome_at(struct smpzone_transaction *transaction, size_t member,
                                       bool saved, unsigned stage)
{
    if (is_same(transaction, member, saved, stage, STAGE_START)) {
        return SMPZONE_OUTCOME_UNCHANGED;
    }
    return is_same(transaction, member, saved, stage, STAGE_END) ? SMPZONE_OUTCOME_APPLIED
                                                                 : SMPZONE_OUTCOME_UNKNOWN;
}

/* Saved values that are not the current ones are read whole: the expander may have saved those. */
static enum smpzone_status verify_saved(struct smpzone_transaction *transaction, size_t member,
                                        unsigned stage, unsigned known_stage)
{
    bool trusts = known_stage != NO_STAGE && transaction->options.verify_changes_only &&
                  smpzone_position_of(&transaction->planner.plan, member).saves_each_stage;
    const struct smpzone_view expected =
        smpzone_view_of(&transaction->planner, member, stage, true);
    const struct smpzone_view known =
        smpzone_view_of(&transaction->planner, member, trusts ? known_stage : stage, true);
    const struct smpzone_reading reading = {SMPZONE_REPORT_SAVED, &expected, trusts ? &known : NULL,
                                            0};

    return smpzone_verify(transaction, &reading);
}

/* SAVING falls to 0 after a failed save too, so only reading the values back tells. */
static enum smpzone_status finish_save(struct smpzone_transaction *transaction, size_t member)
{
    struct smpzone_progress progress = smpzone_progress_of(transaction, member);
    struct smpzone_report *report = &smpzone_member_at(transaction, member)->report;
    const struct smpzone_line line = smpzone_line_to(transaction, member);

    (void)smpzone_announce(transaction, member, SMPZONE_STEP_SAVE);
    enum smpzone_status status = smpzone_await_durable(&line);
    if (status == SMPZONE_OK) {
        status = verify_saved(transaction, member, progress.stage, progress.saved_stage);
    }
    progress.saving = false;
    progress.saved_stage = status == SMPZONE_OK ? progress.stage : NO_STAGE;
    smpzone_set_progress(transaction, member, progress);
    report->saved =
        (uint8_t)(status == SMPZONE_OK ? outcome_at(transaction, member, true, progress.stage)
                                       : SMPZONE_OUTCOME_UNKNOWN);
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

    FOR_EACH_IN_ORDER (&transaction->planner.plan, BY_ADDRESS, member) {
        if (smpzone_progress_of(transaction, member).saving) {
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
    const struct smpzone_plan *plan = &transaction->planner.plan;
    const struct smpzone_progress progress = smpzone_progress_of(transaction, member);
    struct smpzone_report *report = &plan->members[member].report;
    enum smpzone_outcome outcome = outcome_at(transaction, member, false, progress.stage);
    bool has_moved = report->current != SMPZONE_OUTCOME_UNCHANGED;
    bool links_are_reset = plan->resets_links && transaction->resets_left == 0;

    if (progress.in_doubt &&
        !is_same(transaction, member, false, progress.stage, progress.loaded)) {
        outcome = SMPZONE_OUTCOME_UNKNOWN;
    } else if (outcome == SMPZONE_OUTCOME_UNCHANGED && has_moved &&
               progress.stage < STAGE_PREPARE) {
        outcome = SMPZONE_OUTCOME_RESTORED;
    }
    report->current = (uint8_t)outcome;
    report->links_pending =
        !links_are_reset && needs_a_reset(plan, member) &&
        (!transaction->undoing || (has_moved && outcome != SMPZONE_OUTCOME_RESTORED));
}

/* The transaction from its first activate on: finishing it, or undoing it. */
#include "manager/transaction.h"

/* Reads which of two sets of values the expander holds. */
static enum smpzone_outcome observe(const struct smpzone_member *member,
                                    enum smpzone_report_type type)
{
    bool saved = type == SMPZONE_REPORT_SAVED;
    const struct smpzone_check old = {
        type, saved ? &member->before->saved : &member->before->current, NULL, 0};
    const struct smpzone_check wanted = {type, saved ? member->wanted_saved : member->wanted, NULL,
                                         0};
    bool same = (saved ? smpzone_saved_changes(member) : smpzone_current_changes(member)) == 0;
    enum smpzone_status status = smpzone_verify(member, &wanted);

    if (status == SMPZONE_OK) {
        return same ? SMPZONE_OUTCOME_UNCHANGED : SMPZONE_OUTCOME_APPLIED;
    }
    return status == SMPZONE_E_VERIFY && smpzone_verify(member, &old) == SMPZONE_OK
               ? SMPZONE_OUTCOME_UNCHANGED
               : SMPZONE_OUTCOME_UNKNOWN;
}

/* Whether or not the answer came, the expander's values say if the activate ran. */
static enum smpzone_status activate(struct smpzone_transaction *transaction,
                                    struct smpzone_member *member)
{
    struct smpzone_report *report = &member->report;

    if (!smpzone_changes(member)) {
        return SMPZONE_OK;
    }
    enum smpzone_status status = smpzone_announce(transaction, member, SMPZONE_STEP_ACTIVATE);
    if (status != SMPZONE_OK) {
        return status;
    }
    /* Only the first can still be called off because something moved. */
    uint16_t change_count =
        transaction->must_finish ? 0 : member->before->general.expander_change_count;
    transaction->must_finish = true;
    report->current =
        smpzone_current_changes(member) != 0 ? SMPZONE_OUTCOME_APPLIED : SMPZONE_OUTCOME_UNCHANGED;
    report->saved =
        smpzone_saved_changes(member) != 0 ? SMPZONE_OUTCOME_UNKNOWN : SMPZONE_OUTCOME_UNCHANGED;
    status = smpzone_send_activate(transaction, member, change_count);
    if (status == SMPZONE_OK || report->current == SMPZONE_OUTCOME_UNCHANGED) {
        return status;
    }
    uint16_t result = member->client->result;
    report->current = (uint8_t)observe(member, SMPZONE_REPORT_CURRENT);
    member->client->function = SMPZONE_FN_ZONE_ACTIVATE; /* for the report */
    member->client->result = result;
    return report->current == SMPZONE_OUTCOME_APPLIED ? SMPZONE_OK : status;
}

static enum smpzone_status restore(struct smpzone_transaction *transaction,
                                   struct smpzone_member *member)
{
    const struct smpzone_snapshot *before = member->before;
    const struct smpzone_move move = {member->wanted, &before->current, member->wanted_saved,
                                      member->wanted_saved != NULL ? &before->saved : NULL, 0};
    const struct smpzone_check check = {SMPZONE_REPORT_SHADOW, &before->current, member->wanted, 0};
    struct smpzone_report *report = &member->report;
    bool activated =
        report->status == SMPZONE_OK && (report->current != SMPZONE_OUTCOME_UNCHANGED ||
                                         report->saved != SMPZONE_OUTCOME_UNCHANGED);

    if (!activated && !PARKED(member)) {
        return SMPZONE_OK;
    }
    (void)smpzone_announce(transaction, member, SMPZONE_STEP_RESTORE);
    if (PARKED(member)) {
        report->current = SMPZONE_OUTCOME_UNKNOWN;
    }
    enum smpzone_status status = smpzone_write_move(transaction, member, &move);
    if (status == SMPZONE_OK) {
        status = smpzone_verify(member, &check);
    }
    if (status != SMPZONE_OK ||
        (status = smpzone_keep_parked(transaction, member, move.to)) != SMPZONE_OK) {
        return status;
    }
    if (smpzone_saved_changes(member) != 0) {
        report->saved = SMPZONE_OUTCOME_UNKNOWN;
    }
    status = smpzone_note(transaction, member, smpzone_send_activate(transaction, member, 0));
    if (report->current != SMPZONE_OUTCOME_UNCHANGED) {
        enum smpzone_outcome now = status == SMPZONE_OK ? SMPZONE_OUTCOME_UNCHANGED
                                                        : observe(member, SMPZONE_REPORT_CURRENT);

        report->current =
            (uint8_t)(now == SMPZONE_OUTCOME_UNCHANGED ? SMPZONE_OUTCOME_RESTORED : now);
    }
    return status;
}

static enum smpzone_status await_durable(struct smpzone_transaction *transaction,
                                         struct smpzone_member *member)
{
    struct smpzone_report_general_response general;
    enum smpzone_status status = SMPZONE_OK;
    uint32_t waited_ms = 0;

    while (status == SMPZONE_OK &&
           (status = smpzone_fetch_general(member->client, &general)) == SMPZONE_OK &&
           general.saving) {
        status = smpzone_wait(transaction, member, &waited_ms);
    }
    return status;
}

/* SAVING falls to 0 after a failed save too, so only reading the values back tells. */
static enum smpzone_status finish_save(struct smpzone_transaction *transaction,
                                       struct smpzone_member *member)
{
    struct smpzone_report *report = &member->report;
    enum smpzone_outcome goal =
        smpzone_saved_changes(member) != 0 ? SMPZONE_OUTCOME_APPLIED : SMPZONE_OUTCOME_UNCHANGED;

    if (!smpzone_awaits_save(member) ||
        (report->saved != SMPZONE_OUTCOME_UNKNOWN && transaction->undone)) {
        return SMPZONE_OK;
    }
    (void)smpzone_announce(transaction, member, SMPZONE_STEP_SAVE);
    report->saved = SMPZONE_OUTCOME_UNKNOWN;
    enum smpzone_status status = await_durable(transaction, member);
    if (status != SMPZONE_OK) {
        return status;
    }
    report->saved = (uint8_t)observe(member, SMPZONE_REPORT_SAVED);
    return report->saved == goal || transaction->undone ? SMPZONE_OK : SMPZONE_E_SAVE_FAILED;
}

void smpzone_commit(struct smpzone_transaction *transaction)
{
    smpzone_each_until_failure(transaction, smpzone_farthest_first, activate);
    transaction->undone = transaction->status != SMPZONE_OK;
    transaction->must_finish = true;
    if (transaction->undone) {
        smpzone_each_regardless(transaction, smpzone_nearest_first, restore);
    }
    smpzone_unpark(transaction);
    smpzone_reset_links(transaction);
    transaction->must_finish = false;
    smpzone_each_regardless(transaction, smpzone_by_address, finish_save);
}

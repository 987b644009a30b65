/*
 * Taking one member to another stage. Every request carries the change count at which the member
 * was last known, so a link event at any moment is noticed before an activate can hide it.
 */
#include "manager/executor/transaction.h"

static struct smpzone_progress *progress_of(struct smpzone_transaction *transaction, size_t member)
{
    return smpzone_progress_of(&transaction->plan, member);
}

/* False if there is nothing to do, whatever an earlier move has left in shadow. */
static bool plan_move(struct smpzone_transaction *transaction, size_t member, unsigned stage,
                      struct smpzone_move *move)
{
    const struct smpzone_progress *progress = progress_of(transaction, member);
    const struct smpzone_snapshot *before = transaction->plan.members[member].before;
    bool saves = smpzone_saved_goal(&transaction->plan.members[member]) != NULL;
    bool raises = progress->links_lowered && (stage == STAGE_DONE || stage == progress->stage);
    bool is_dirty = progress->loaded != progress->stage;
    unsigned needed = raises;

    for (size_t saved = 0; saved < 2; saved++) {
        move->to[saved] = smpzone_view_of(transaction, member, stage, saved);
        move->from[saved] = smpzone_view_of(transaction, member, progress->stage, saved);
        move->loaded[saved] = smpzone_view_of(transaction, member, progress->loaded, saved);
        move->changes[saved] = 0;
        if (!saved || saves) {
            move->changes[saved] = smpzone_view_changes(&move->from[saved], &move->to[saved]);
            needed |= move->changes[saved];
            move->changes[saved] |=
                is_dirty ? smpzone_view_changes(&move->loaded[saved], &move->to[saved]) : 0;
        }
    }
    bool saves_phys =
        before->saves_at_activate || ((move->changes[true] & SMPZONE_SETTING_PHYS) != 0 &&
                                      !smpzone_saves_at_request(before->revision));
    move->to[false].links_lowered = saves_phys || (progress->links_lowered && !raises);
    move->with_links = saves_phys || raises || (is_dirty && progress->loaded != stage);
    move->changes[false] |= move->with_links ? SMPZONE_SETTING_PHYS : 0U;
    return needed != 0;
}

bool smpzone_needs_move(struct smpzone_transaction *transaction, size_t member, unsigned stage)
{
    struct smpzone_move move;

    return plan_move(transaction, member, stage, &move);
}

/* The first move of a member whose snapshot may be old reads everything back. */
static enum smpzone_status verify_shadow(struct smpzone_transaction *transaction,
                                         const struct smpzone_move *move)
{
    size_t member = move->to->member;
    bool trusts = transaction->options.verify_changes_only ||
                  transaction->plan.members[member].report.current != SMPZONE_OUTCOME_UNCHANGED;
    const struct smpzone_check check = {SMPZONE_REPORT_SHADOW, move->to, trusts ? move->from : NULL,
                                        progress_of(transaction, member)->change_count};
    enum smpzone_status status = smpzone_member_of(move->to)->before->saves_at_activate
                                     ? smpzone_verify_table(transaction, &check)
                                     : smpzone_verify(transaction, &check);

    /* An expiry also drops the shadow values. Name the cause, not that. */
    return status == SMPZONE_E_VERIFY &&
                   smpzone_confirm_lock(transaction, member) == SMPZONE_E_LOCK_LOST
               ? SMPZONE_E_LOCK_LOST
               : status;
}

/* Whether the expander's current values are those of a view. It leaves the client's last result. */
static bool is_seen_at(struct smpzone_transaction *transaction, const struct smpzone_view *view)
{
    struct smpzone_client *client = smpzone_member_of(view)->client;
    const struct smpzone_check check = {SMPZONE_REPORT_CURRENT, view, NULL, 0};
    uint8_t function = client->function;
    uint16_t result = client->result;
    bool is_seen = smpzone_verify(transaction, &check) == SMPZONE_OK;

    client->function = function;
    client->result = result;
    return is_seen;
}

static void arrive(struct smpzone_transaction *transaction, const struct smpzone_move *move)
{
    struct smpzone_report *report = &transaction->plan.members[move->to->member].report;
    struct smpzone_progress *progress = progress_of(transaction, move->to->member);
    struct smpzone_view raised = move->to[false];
    bool is_saved =
        smpzone_member_of(&raised)->before->saves_at_activate; /* and so stays lowered */

    raised.links_lowered = false;
    progress->stage = progress->loaded = (uint8_t)raised.stage;
    progress->links_lowered = !is_saved && smpzone_view_changes(&raised, move->to) != 0;
    progress->in_doubt = false;
    if (smpzone_view_changes(move->from, &raised) != 0) {
        report->current = SMPZONE_OUTCOME_UNKNOWN; /* until smpzone_conclude() */
    }
    if (move->changes[true] != 0 || is_saved) {
        report->saved = SMPZONE_OUTCOME_UNKNOWN;
        progress->saving = !is_saved;
    }
}

/* Older expanders cannot show this in their shadow values. */
static enum smpzone_status await_enabled(const struct smpzone_line *line, bool enabled)
{
    struct smpzone_report_general_response general;
    enum smpzone_status status = SMPZONE_OK;
    uint32_t waited_ms = 0;

    while ((status = smpzone_fetch_general(line, &general)) == SMPZONE_OK &&
           general.zoning_enabled != enabled) {
        if (smpzone_wait(line, &waited_ms) != SMPZONE_OK) {
            return SMPZONE_E_VERIFY;
        }
    }
    return status;
}

/* What could not be read from the shadow values, or had to wait for the activate. */
static enum smpzone_status follow_up(struct smpzone_transaction *transaction,
                                     const struct smpzone_move *move)
{
    const struct smpzone_line line = smpzone_line_to(transaction, move->to->member);
    const struct smpzone_check check = {SMPZONE_REPORT_CURRENT, move->to, move->from,
                                        progress_of(transaction, line.member)->change_count};
    enum smpzone_status status = (move->changes[false] & SMPZONE_SETTING_ENABLED) != 0
                                     ? await_enabled(&line, smpzone_view_enabled(move->to))
                                     : SMPZONE_OK;

    if (status == SMPZONE_OK && smpzone_saves_at_activate(line.client->revision)) {
        status = smpzone_verify(transaction, &check);
    }
    return status == SMPZONE_OK && smpzone_saves_at_request(line.client->revision)
               ? smpzone_write_saved(&line, move)
               : status;
}

/* Even a refusal may answer the repeat of an activate that ran. The current values tell. */
static enum smpzone_status activate(struct smpzone_transaction *transaction,
                                    const struct smpzone_move *move)
{
    struct smpzone_progress *progress = progress_of(transaction, move->to->member);
    const struct smpzone_line line = smpzone_line_to(transaction, move->to->member);
    struct smpzone_request request = {.function = SMPZONE_FN_ZONE_ACTIVATE};
    struct smpzone_view raised = move->to[false];

    raised.links_lowered = false;
    if (!smpzone_has_phy_zone(line.client->revision)) { /* whose activate has no fields */
        request.body.zone_activate.expected_expander_change_count = progress->change_count;
    }
    transaction->must_finish = true;
    enum smpzone_status status = smpzone_send_locked(&line, &request);
    bool shows = status != SMPZONE_OK && smpzone_view_changes(move->from, &raised) != 0;
    if (shows && is_seen_at(transaction, move->to)) {
        status = SMPZONE_OK;
    }
    if (status != SMPZONE_OK &&
        (!smpzone_was_lost(status) || (shows && is_seen_at(transaction, move->from)))) {
        return status;
    }
    bool was_lowered = progress->links_lowered;
    transaction->committed = true;
    arrive(transaction, move);
    if (status == SMPZONE_OK) {
        status = follow_up(transaction, move);
    }
    if (status != SMPZONE_OK) {
        progress->in_doubt = true;
        progress->links_lowered |= was_lowered;
        progress->loaded = (uint8_t)move->from->stage;
    }
    return status;
}

enum phase {
    LOAD,
    VERIFY,
    ACTIVATE
};

static enum smpzone_status run_phase(struct smpzone_transaction *transaction,
                                     const struct smpzone_move *move, unsigned phase)
{
    const struct smpzone_line line = smpzone_line_to(transaction, move->to->member);
    struct smpzone_progress *progress = progress_of(transaction, move->to->member);

    if (phase != LOAD) {
        return phase == VERIFY ? verify_shadow(transaction, move) : activate(transaction, move);
    }
    if (progress->loaded == progress->stage) {
        progress->loaded = (uint8_t)move->to->stage;
    }
    return smpzone_write_move(&line, move);
}

/* A link event may have changed shadow values too, so after one the move starts over. */
static enum smpzone_status run_up_to(struct smpzone_transaction *transaction, size_t member,
                                     unsigned stage, enum phase last)
{
    struct smpzone_move move;
    unsigned rechecks = 0;

    (void)plan_move(transaction, member, stage, &move);
    for (unsigned phase = last; phase <= last;) {
        enum smpzone_status status = run_phase(transaction, &move, phase++);

        if (status == SMPZONE_E_CHANGED && rechecks++ < RECHECKS) {
            status = smpzone_recheck(transaction, member, true);
            phase = LOAD;
        }
        if (status != SMPZONE_OK) {
            return status;
        }
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_load(struct smpzone_transaction *transaction, size_t member,
                                 unsigned stage)
{
    return run_up_to(transaction, member, stage, LOAD);
}

enum smpzone_status smpzone_check_load(struct smpzone_transaction *transaction, size_t member,
                                       unsigned stage)
{
    return run_up_to(transaction, member, stage, VERIFY);
}

enum smpzone_status smpzone_activate_load(struct smpzone_transaction *transaction, size_t member,
                                          unsigned stage)
{
    return run_up_to(transaction, member, stage, ACTIVATE);
}

/*
 * Taking one member to another stage. Every request carries the change count at which the member
 * was last known, so a link event at any moment is noticed before an activate can hide it.
 */
#include "manager/executor/executor.h"

static struct smpzone_change change_to(struct smpzone_transaction *transaction, size_t member,
                                       unsigned stage, bool saved)
{
    const struct smpzone_progress progress = smpzone_progress_of(transaction, member);
    struct smpzone_change change = {
        .from = smpzone_view_of(&transaction->planner, member, progress.stage, saved),
        .loaded = smpzone_view_of(&transaction->planner, member, progress.loaded, saved),
        .to = smpzone_view_of(&transaction->planner, member, stage, saved)};

    change.settings = smpzone_view_changes(&change.from, &change.to);
    if (progress.loaded != progress.stage) {
        change.settings |= smpzone_view_changes(&change.loaded, &change.to);
    }
    return change;
}

/*
 * What an expander reports as saved may be only its default, which other firmware need not share.
 * So each setting is saved whole, once. But some expanders save their shadow values whatever is
 * sent, so one that need not change waits for a move in which those are the ones to save.
 */
static unsigned settings_to_store(struct smpzone_transaction *transaction,
                                  const struct smpzone_move *move)
{
    const struct smpzone_view *to = &move->saved.to;
    const struct smpzone_member *member = smpzone_member_of(to);
    unsigned left = member->before->general.saving_supported & ZONING_SETTINGS &
                    ~(unsigned)smpzone_progress_of(transaction, to->member).stored;
    bool saves = move->saved.settings != 0 ||
                 (smpzone_rests_on_defaults(member) && to->stage >= STAGE_SWITCH);

    if (!saves || left == 0) {
        return 0;
    }
    return smpzone_saves_at_request(member->before->revision)
               ? left
               : left & (move->saved.settings | ~smpzone_view_changes(&move->current.to, to));
}

/* A reset may have put an inside link back in group 1, which must not be saved from the shadow. */
static struct smpzone_move move_to(struct smpzone_transaction *transaction, size_t member,
                                   unsigned stage)
{
    struct smpzone_move move = {.current = change_to(transaction, member, stage, false),
                                .saved = change_to(transaction, member, stage, true)};

    move.whole = settings_to_store(transaction, &move);
    move.saved.settings |= move.whole;
    bool saves_phys = smpzone_member_at(transaction, member)->before->saves_at_activate ||
                      (move.saved.settings & SMPZONE_SETTING_PHYS) != 0;
    if (saves_phys && move.current.to.position.closes_links) {
        move.with_inside_links = true;
        move.current.settings |= SMPZONE_SETTING_PHYS;
    }
    return move;
}

static enum smpzone_status load(struct smpzone_transaction *transaction,
                                const struct smpzone_move *move)
{
    size_t member = move->current.to.member;
    struct smpzone_progress progress = smpzone_progress_of(transaction, member);

    if (progress.loaded == progress.stage) {
        progress.loaded = (uint8_t)move->current.to.stage;
        smpzone_set_progress(transaction, member, progress);
    }
    return smpzone_write_move(transaction, move);
}

/* The first move of a member whose snapshot may be old reads everything back. */
static enum smpzone_status verify_shadow(struct smpzone_transaction *transaction,
                                         const struct smpzone_change *change)
{
    const struct smpzone_member *member = smpzone_member_of(&change->to);
    bool trusts = transaction->options.verify_changes_only ||
                  member->report.current != SMPZONE_OUTCOME_UNCHANGED;
    const struct smpzone_reading reading = {
        SMPZONE_REPORT_SHADOW, &change->to, trusts ? &change->from : NULL,
        smpzone_progress_of(transaction, change->to.member).change_count};
    enum smpzone_status status = member->before->saves_at_activate
                                     ? smpzone_verify_table(transaction, &reading)
                                     : smpzone_verify(transaction, &reading);

    /* An expiry also drops the shadow values. Name the cause, not that. */
    return status == SMPZONE_E_VERIFY &&
                   smpzone_confirm_lock(transaction, change->to.member) == SMPZONE_E_LOCK_LOST
               ? SMPZONE_E_LOCK_LOST
               : status;
}

/* Reads the current values, and leaves the client's last result as it was. */
static enum smpzone_status verify_current(struct smpzone_transaction *transaction,
                                          const struct smpzone_view *view)
{
    struct smpzone_client *client = smpzone_member_of(view)->client;
    const struct smpzone_reading reading = {SMPZONE_REPORT_CURRENT, view, NULL, 0};
    uint8_t function = client->function;
    uint16_t result = client->result;
    enum smpzone_status status = smpzone_verify(transaction, &reading);

    client->function = function;
    client->result = result;
    return status;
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
    const struct smpzone_change *change = &move->current;
    const struct smpzone_line line = smpzone_line_to(transaction, change->to.member);
    const struct smpzone_reading reading = {
        SMPZONE_REPORT_CURRENT, &change->to, &change->from,
        smpzone_progress_of(transaction, line.member).change_count};
    enum smpzone_status status = (change->settings & SMPZONE_SETTING_ENABLED) != 0
                                     ? await_enabled(&line, smpzone_view_enabled(&change->to))
                                     : SMPZONE_OK;

    if (status == SMPZONE_OK && smpzone_saves_at_activate(line.client->revision)) {
        status = smpzone_verify(transaction, &reading);
    }
    return status == SMPZONE_OK && smpzone_saves_at_request(line.client->revision)
               ? smpzone_write_saved(transaction, move)
               : status;
}

/* The member holds the new stage or, if that is in doubt, perhaps still the old one. */
static void note_activate(struct smpzone_transaction *transaction, const struct smpzone_move *move,
                          bool in_doubt)
{
    const struct smpzone_change *change = &move->current;
    struct smpzone_member *member = smpzone_member_at(transaction, change->to.member);
    struct smpzone_progress progress = smpzone_progress_of(transaction, change->to.member);

    progress.stage = (uint8_t)change->to.stage;
    progress.loaded = (uint8_t)(in_doubt ? change->from.stage : change->to.stage);
    progress.in_doubt = in_doubt;
    progress.saving |= move->saved.settings != 0;
    progress.stored = (progress.stored | (in_doubt ? 0U : move->whole)) & ZONING_SETTINGS;
    smpzone_set_progress(transaction, change->to.member, progress);
    if (smpzone_view_changes(&change->from, &change->to) != 0) {
        member->report.current = SMPZONE_OUTCOME_UNKNOWN; /* until smpzone_conclude() */
    }
    if (move->saved.settings != 0 || member->before->saves_at_activate) {
        member->report.saved = SMPZONE_OUTCOME_UNKNOWN;
    }
}

/* Even a refusal may answer the repeat of an activate that ran. The current values tell. */
static enum smpzone_status activate(struct smpzone_transaction *transaction,
                                    const struct smpzone_move *move)
{
    const struct smpzone_change *change = &move->current;
    const struct smpzone_line line = smpzone_line_to(transaction, change->to.member);
    struct smpzone_request request = {.function = SMPZONE_FN_ZONE_ACTIVATE};

    if (!smpzone_has_phy_zone(line.client->revision)) { /* whose activate has no fields */
        request.body.zone_activate.expected_expander_change_count =
            smpzone_progress_of(transaction, line.member).change_count;
    }
    transaction->must_finish = true;
    enum smpzone_status status = smpzone_send_locked(&line, &request, NULL);
    bool can_tell = status != SMPZONE_OK && smpzone_reading_tells(&change->from, &change->to);
    if (can_tell && verify_current(transaction, &change->to) == SMPZONE_OK) {
        status = SMPZONE_OK;
    }
    if (status != SMPZONE_OK &&
        (!smpzone_was_lost(status) ||
         (can_tell && verify_current(transaction, &change->from) == SMPZONE_OK))) {
        return status;
    }
    transaction->committed = true;
    if (status == SMPZONE_OK) {
        status = follow_up(transaction, move);
    }
    note_activate(transaction, move, status != SMPZONE_OK);
    return status;
}

static enum smpzone_status run_once(struct smpzone_transaction *transaction,
                                    const struct smpzone_move *move, unsigned phase)
{
    if (phase == PHASE_LOAD) {
        return load(transaction, move);
    }
    return phase == PHASE_VERIFY ? verify_shadow(transaction, &move->current)
                                 : activate(transaction, move);
}

/* A link event may have changed shadow values too, so after one the move starts over. */
enum smpzone_status smpzone_run_phase(struct smpzone_transaction *transaction, size_t member,
                                      unsigned stage, enum smpzone_phase phase)
{
    const struct smpzone_move move = move_to(transaction, member, stage);
    enum smpzone_status status = run_once(transaction, &move, phase);

    for (unsigned rechecks = 0; status == SMPZONE_E_CHANGED && rechecks < RECHECKS; rechecks++) {
        status = smpzone_recheck(transaction, member, true);
        if (status != SMPZONE_OK) {
            return status;
        }
        for (unsigned again = PHASE_LOAD; status == SMPZONE_OK && again <= phase; again++) {
            status = run_once(transaction, &move, again);
        }
    }
    return status;
}

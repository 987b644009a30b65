/* Taking and releasing locks. */
#include "manager/executor/executor.h"

#define BRIEF_LIMIT 100U /* in 100 ms units */

/* Sets `*holder` with SMPZONE_OK and SMPZONE_E_LOCKED. */
static enum smpzone_status send_lock(const struct smpzone_line *line,
                                     const struct smpzone_password *password, uint16_t limit,
                                     uint16_t change_count, uint64_t *holder)
{
    struct smpzone_request request = {.function = SMPZONE_FN_ZONE_LOCK,
                                      .allocated_response_length = SMPZONE_WHOLE_RESPONSE};
    struct smpzone_zone_lock_request *lock = &request.body.zone_lock;
    struct smpzone_response response;

    lock->expected_expander_change_count = change_count;
    lock->zone_lock_inactivity_time_limit = limit;
    if (password != NULL) {
        lock->zone_manager_password = *password;
    }
    enum smpzone_status status = smpzone_send_locked(line, &request, &response);
    *holder = response.body.zone_lock.active_zone_manager_sas_address;
    return status == SMPZONE_E_LOCK_LOST ? SMPZONE_E_LOCKED : status;
}

/* ZONE LOCK VIOLATION is what the repeat of an unlock gets, and is the goal in any case. */
static enum smpzone_status send_unlock(const struct smpzone_line *line)
{
    const struct smpzone_request request = {.function = SMPZONE_FN_ZONE_UNLOCK};
    enum smpzone_status status = smpzone_send_locked(line, &request, NULL);

    return status == SMPZONE_E_LOCK_LOST ? SMPZONE_OK : status;
}

/* The expander would let this host lock again, and keep whatever a dead script had loaded. */
static enum smpzone_status check_unlocked(struct smpzone_transaction *transaction, size_t index)
{
    const struct smpzone_line line = smpzone_line_to(transaction, index);
    struct smpzone_member *member = smpzone_member_at(transaction, index);
    struct smpzone_report_general_response general;
    enum smpzone_status status = smpzone_fetch_general(&line, &general);

    if (status != SMPZONE_OK) {
        return status;
    }
    if (general.zone_locked) {
        member->report.lock_holder = general.active_zone_manager_sas_address;
        return member->report.lock_holder == member->client->host_address ? SMPZONE_E_ALREADY_HELD
                                                                          : SMPZONE_E_LOCKED;
    }
    return general.expander_change_count == member->before->general.expander_change_count &&
                   general.zoning_enabled == member->before->current.enabled
               ? SMPZONE_OK
               : smpzone_recheck(transaction, index, false);
}

/*
 * A member that stays as it is gets twice the limit. If the run is killed, its lock then outlasts
 * its neighbour's, whose half-loaded values its next holder could activate by a Broadcast.
 */
static uint16_t limit_for(const struct smpzone_transaction *transaction, size_t member)
{
    uint32_t limit = transaction->options.inactivity_limit;

    limit *= smpzone_position_of(&transaction->planner.plan, member).stages != 0 ? 1U : 2U;
    return (uint16_t)(limit < UINT16_MAX ? limit : UINT16_MAX);
}

static enum smpzone_status try_lock(struct smpzone_transaction *transaction, size_t index)
{
    const struct smpzone_line line = smpzone_line_to(transaction, index);
    struct smpzone_member *member = smpzone_member_at(transaction, index);
    uint64_t holder = 0;
    enum smpzone_status status =
        send_lock(&line, member->password, limit_for(transaction, index),
                  smpzone_progress_of(transaction, index).change_count, &holder);

    /* Even after a refusal: it may have been the answer to a repeat of a request that worked. */
    member->report.maybe_locked = status != SMPZONE_E_LOCKED;
    if (status == SMPZONE_E_LOCKED) {
        member->report.lock_holder = holder;
    } else if (status == SMPZONE_OK && holder != 0 && holder != member->client->host_address) {
        member->client->host_address = holder;
        return transaction->options.check_host_address ? SMPZONE_E_HOST_ADDRESS : SMPZONE_OK;
    }
    return status;
}

enum smpzone_status smpzone_take_lock(struct smpzone_transaction *transaction, size_t member)
{
    enum smpzone_status status = check_unlocked(transaction, member);

    for (unsigned rechecks = 0; status == SMPZONE_OK; rechecks++) {
        status = try_lock(transaction, member);
        if (status != SMPZONE_E_CHANGED || rechecks == RECHECKS) {
            return status;
        }
        status = smpzone_recheck(transaction, member, false);
    }
    return status;
}

void smpzone_drop_lock(struct smpzone_transaction *transaction, size_t member)
{
    const struct smpzone_line line = smpzone_line_to(transaction, member);
    struct smpzone_report *report = &smpzone_member_at(transaction, member)->report;

    if (report->maybe_locked) {
        (void)smpzone_announce(transaction, member, SMPZONE_STEP_UNLOCK);
        report->maybe_locked = smpzone_note(transaction, member, send_unlock(&line)) != SMPZONE_OK;
    }
}

enum smpzone_status smpzone_manager_release(struct smpzone_client *client)
{
    const struct smpzone_line line = smpzone_plain_line(client);

    return send_unlock(&line);
}

enum smpzone_status smpzone_manager_learn_host_address(struct smpzone_client *client,
                                                       const struct smpzone_password *password)
{
    const struct smpzone_line line = smpzone_plain_line(client);
    struct smpzone_report_general_response general;
    uint64_t holder = 0;
    enum smpzone_status status = smpzone_fetch_general(&line, &general);

    if (status != SMPZONE_OK || general.zone_locked) {
        return status != SMPZONE_OK ? status : SMPZONE_E_LOCKED;
    }
    status = send_lock(&line, password, BRIEF_LIMIT, 0, &holder);
    if (status == SMPZONE_E_LOCKED || status == SMPZONE_E_REFUSED) {
        return status;
    }
    if (status == SMPZONE_OK) {
        client->host_address = holder;
    }
    enum smpzone_status released = send_unlock(&line); /* a lost request may have worked */
    return status != SMPZONE_OK ? status : released;
}

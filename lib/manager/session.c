/* Taking, keeping and releasing locks. */
#include "manager/transaction.h"

#define LIMIT_UNIT_MS 100U

/* A load that changes nothing. Locking again would not do: it would hide an expiry. */
static const struct smpzone_request keep_alive = {.function = SMPZONE_FN_ENABLE_DISABLE};

enum smpzone_status smpzone_note(struct smpzone_transaction *transaction,
                                 struct smpzone_member *member, enum smpzone_status status)
{
    if (status != SMPZONE_OK && member->report.status == SMPZONE_OK) {
        member->report.status = (int16_t)status;
        member->report.function = member->client->function;
        member->report.result = member->client->result;
    }
    if (transaction->status == SMPZONE_OK) {
        transaction->status = status;
    }
    return status;
}

enum smpzone_status smpzone_announce(struct smpzone_transaction *transaction,
                                     const struct smpzone_member *member, enum smpzone_step step)
{
    const struct smpzone_apply_options *options = &transaction->options;

    if (options->progress != NULL &&
        !options->progress(options->context, step, (size_t)(member - transaction->members))) {
        transaction->cancelled = true;
    }
    return transaction->cancelled && !transaction->must_finish ? SMPZONE_E_CANCELLED : SMPZONE_OK;
}

/* Failures can wait: the next request that needs a lock will meet them. */
static void keep_locks_alive(struct smpzone_transaction *transaction)
{
    struct smpzone_response response;

    for (size_t i = 0; i < transaction->count; i++) {
        if (transaction->members[i].report.maybe_locked) {
            (void)smpzone_client_call(transaction->members[i].client, &keep_alive, &response);
        }
    }
    transaction->idle_ms = 0;
}

enum smpzone_status smpzone_wait(struct smpzone_transaction *transaction,
                                 const struct smpzone_member *member, uint32_t *waited_ms)
{
    if (smpzone_announce(transaction, member, SMPZONE_STEP_WAIT) != SMPZONE_OK) {
        return SMPZONE_E_CANCELLED;
    }
    if (*waited_ms >= transaction->options.timeout_ms) {
        return SMPZONE_E_BUSY;
    }
    smpzone_pause(member->client);
    *waited_ms = *waited_ms < UINT32_MAX - PAUSE_MS ? *waited_ms + PAUSE_MS : UINT32_MAX;
    transaction->idle_ms += PAUSE_MS;
    if (transaction->idle_ms >=
        (uint32_t)transaction->options.inactivity_limit * LIMIT_UNIT_MS / 4U) {
        keep_locks_alive(transaction);
    }
    return SMPZONE_OK;
}

/* The expander would let this host lock again, and keep whatever a dead script had loaded. */
static enum smpzone_status check_unlocked(struct smpzone_member *member)
{
    struct smpzone_report_general_response general;
    enum smpzone_status status = smpzone_fetch_general(member->client, &general);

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
               : SMPZONE_E_CHANGED;
}

static enum smpzone_status explain(const struct smpzone_client *client, enum smpzone_status status)
{
    if (smpzone_was_refused(client, status, SMPZONE_RESULT_ZONE_LOCK_VIOLATION)) {
        return SMPZONE_E_LOCK_LOST;
    }
    return smpzone_was_refused(client, status, SMPZONE_RESULT_INVALID_CHANGE_COUNT)
               ? SMPZONE_E_CHANGED
               : status;
}

enum smpzone_status smpzone_take_lock(struct smpzone_transaction *transaction,
                                      struct smpzone_member *member)
{
    struct smpzone_request request = {.function = SMPZONE_FN_ZONE_LOCK,
                                      .allocated_response_length = SMPZONE_WHOLE_RESPONSE};
    struct smpzone_zone_lock_request *lock = &request.body.zone_lock;
    struct smpzone_response response;
    enum smpzone_status status = check_unlocked(member);

    if (status != SMPZONE_OK) {
        return status;
    }
    lock->expected_expander_change_count = member->before->general.expander_change_count;
    lock->zone_lock_inactivity_time_limit = transaction->options.inactivity_limit;
    if (member->password != NULL) {
        lock->zone_manager_password = *member->password;
    }
    status = smpzone_fetch(member->client, &request, &response);
    if (smpzone_was_refused(member->client, status, SMPZONE_RESULT_ZONE_LOCK_VIOLATION)) {
        member->report.lock_holder = response.body.zone_lock.active_zone_manager_sas_address;
        return SMPZONE_E_LOCKED;
    }
    /* Even after a refusal: it may have been the answer to a repeat of a request that worked. */
    member->report.maybe_locked = true;
    uint64_t holder = response.body.zone_lock.active_zone_manager_sas_address;
    if (status == SMPZONE_OK && holder != 0 && holder != member->client->host_address) {
        member->client->host_address = holder;
        return transaction->options.check_host_address ? SMPZONE_E_HOST_ADDRESS : SMPZONE_OK;
    }
    return explain(member->client, status);
}

/* After a lost frame, see that there is still a lock before trying again. */
static enum smpzone_status check_locked(struct smpzone_client *client)
{
    struct smpzone_report_general_response general;

    smpzone_pause(client);
    enum smpzone_status status = smpzone_fetch_general(client, &general);
    return status == SMPZONE_OK && !general.zone_locked ? SMPZONE_E_LOCK_LOST : status;
}

enum smpzone_status smpzone_send_locked(struct smpzone_transaction *transaction,
                                        struct smpzone_member *member,
                                        const struct smpzone_request *request)
{
    struct smpzone_client *client = member->client;
    struct smpzone_response response;
    enum smpzone_status status = SMPZONE_OK;
    uint32_t waited_ms = 0;
    unsigned attempts = 0;

    while (status == SMPZONE_OK) {
        status = smpzone_client_call(client, request, &response);
        if (smpzone_was_refused(client, status, SMPZONE_RESULT_BUSY)) {
            status = smpzone_wait(transaction, member, &waited_ms);
        } else if (smpzone_was_lost(status) && ++attempts < ATTEMPTS) {
            status = check_locked(client);
        } else {
            return explain(client, status);
        }
    }
    return status;
}

enum smpzone_status smpzone_send_activate(struct smpzone_transaction *transaction,
                                          struct smpzone_member *member, uint16_t change_count)
{
    struct smpzone_request request = {.function = SMPZONE_FN_ZONE_ACTIVATE};

    request.body.zone_activate.expected_expander_change_count = change_count;
    return smpzone_send_locked(transaction, member, &request);
}

enum smpzone_status smpzone_confirm_lock(struct smpzone_transaction *transaction,
                                         struct smpzone_member *member)
{
    return smpzone_send_locked(transaction, member, &keep_alive);
}

/* ZONE LOCK VIOLATION is what a repeat of an unlock that worked gets, and is the goal in any case.
 */
enum smpzone_status smpzone_manager_release(struct smpzone_client *client)
{
    const struct smpzone_request request = {.function = SMPZONE_FN_ZONE_UNLOCK};
    struct smpzone_response response;
    enum smpzone_status status = smpzone_fetch(client, &request, &response);

    return explain(client, status) == SMPZONE_E_LOCK_LOST ? SMPZONE_OK : status;
}

enum smpzone_status smpzone_manager_learn_host_address(struct smpzone_client *client,
                                                       const struct smpzone_password *password)
{
    struct smpzone_request request = {.function = SMPZONE_FN_ZONE_LOCK,
                                      .allocated_response_length = SMPZONE_WHOLE_RESPONSE};
    struct smpzone_report_general_response general;
    struct smpzone_response response;
    enum smpzone_status status = smpzone_fetch_general(client, &general);

    if (status != SMPZONE_OK || general.zone_locked) {
        return status != SMPZONE_OK ? status : SMPZONE_E_LOCKED;
    }
    request.body.zone_lock.zone_lock_inactivity_time_limit = 100;
    if (password != NULL) {
        request.body.zone_lock.zone_manager_password = *password;
    }
    status = smpzone_fetch(client, &request, &response);
    if (status == SMPZONE_E_REFUSED) {
        return client->result == SMPZONE_RESULT_ZONE_LOCK_VIOLATION ? SMPZONE_E_LOCKED : status;
    }
    if (status == SMPZONE_OK) {
        client->host_address = response.body.zone_lock.active_zone_manager_sas_address;
    }
    enum smpzone_status released = smpzone_manager_release(client);
    return status != SMPZONE_OK ? status : released;
}

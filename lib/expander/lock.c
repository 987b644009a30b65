/* ZONE LOCK, ZONE ACTIVATE, ZONE UNLOCK and the inactivity timer. */
#include "expander/lock.h"

#include "expander/access.h"
#include "expander/handlers.h"
#include "expander/link.h"
#include "expander/notify.h"
#include "expander/save.h"
#include "expander/values.h"

#define LIMIT_UNIT_MS 100U

bool smpzone_holds_lock(const struct smpzone_expander *expander,
                        const struct smpzone_requester *requester)
{
    return expander->lock.held && !expander->lock.local &&
           expander->lock.holder == requester->sas_address;
}

static bool qualifies(const struct smpzone_expander *expander,
                      const struct smpzone_requester *requester,
                      const struct smpzone_password *password)
{
    return smpzone_password_matches(&expander->current.password, password) || expander->presence ||
           smpzone_is_manager(expander, requester);
}

void smpzone_open_shadow(struct smpzone_expander *expander)
{
    smpzone_values_copy(expander, &expander->shadow, &expander->current, SHADOWED_SETTINGS);
    smpzone_values_copy_table(expander, expander->tables.shadow, SMPZONE_REPORT_CURRENT);
    smpzone_copy_due_resets(expander, DUE_CURRENT);
}

static enum smpzone_result try_lock(struct smpzone_expander *expander,
                                    const struct smpzone_requester *requester,
                                    const struct smpzone_zone_lock_request *request)
{
    struct smpzone_lock *lock = &expander->lock;

    if (lock->held && !smpzone_holds_lock(expander, requester)) {
        return SMPZONE_RESULT_ZONE_LOCK_VIOLATION;
    }
    if (!lock->held && !qualifies(expander, requester, &request->zone_manager_password)) {
        return SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS;
    }
    if (smpzone_count_is_stale(expander, request->expected_expander_change_count)) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    lock->limit = request->zone_lock_inactivity_time_limit;
    if (!lock->held) {
        smpzone_open_shadow(expander);
        lock->held = true;
        lock->holder = requester->sas_address;
        smpzone_log(expander, SMPZONE_EVENT_LOCK_GRANTED, requester, SMPZONE_RESULT_ACCEPTED);
    }
    return SMPZONE_RESULT_ACCEPTED;
}

/* The encoder sends the holder's address with the two results that have it. */
enum smpzone_result smpzone_handle_lock(struct smpzone_expander *expander,
                                        struct smpzone_exchange *exchange)
{
    enum smpzone_result result =
        try_lock(expander, exchange->requester, &exchange->request.body.zone_lock);
    const struct smpzone_zone_lock_response response = {
        .active_zone_manager_sas_address = expander->lock.holder,
    };

    if (result != SMPZONE_RESULT_ACCEPTED) {
        smpzone_log(expander, SMPZONE_EVENT_LOCK_REFUSED, exchange->requester, result);
    }
    return smpzone_reply(exchange, result, &response);
}

bool smpzone_activate(struct smpzone_expander *expander, const struct smpzone_requester *requester)
{
    struct smpzone_event event = smpzone_event_of(expander, SMPZONE_EVENT_ACTIVATE, requester);

    event.saves = (uint8_t)smpzone_settings_to_save(expander);
    if (expander->ops->approve != NULL && !expander->ops->approve(expander->context, &event)) {
        expander->lock.refused = expander->saving.staging != 0;
        event.type = SMPZONE_EVENT_ACTIVATE_REFUSED;
        event.result = SMPZONE_RESULT_FAILED;
        smpzone_log_event(expander, &event);
        return false;
    }
    smpzone_log_event(expander, &event);
    smpzone_values_copy(expander, &expander->current, &expander->shadow, SHADOWED_SETTINGS);
    smpzone_values_copy_table(expander, expander->tables.current, SMPZONE_REPORT_SHADOW);
    smpzone_copy_due_resets(expander, DUE_SHADOW);
    smpzone_stop_awaiting(expander, SHADOWED_SETTINGS);
    expander->lock.activated = true;
    smpzone_save_at_activate(expander);
    smpzone_make_due_resets(expander, false);
    smpzone_program(expander);
    return true;
}

enum smpzone_result smpzone_handle_activate(struct smpzone_expander *expander,
                                            struct smpzone_exchange *exchange)
{
    const struct smpzone_zone_activate_request *request = &exchange->request.body.zone_activate;

    if (!smpzone_holds_lock(expander, exchange->requester)) {
        return SMPZONE_RESULT_ZONE_LOCK_VIOLATION;
    }
    if (smpzone_count_is_stale(expander, request->expected_expander_change_count)) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    return smpzone_activate(expander, exchange->requester) ? SMPZONE_RESULT_ACCEPTED
                                                           : SMPZONE_RESULT_FAILED;
}

void smpzone_unlock(struct smpzone_expander *expander, enum smpzone_event_type why,
                    const struct smpzone_requester *requester)
{
    const struct smpzone_event event = smpzone_event_of(expander, why, requester);
    const struct smpzone_lock ended = expander->lock;

    expander->lock = (struct smpzone_lock){0};
    expander->saving.staging = 0;
    if (ended.held) {
        smpzone_log_event(expander, &event);
    }
    if (ended.configuring) {
        smpzone_originate_change(expander, SMPZONE_PHY_SELF, SMPZONE_GROUP_OPEN);
    }
}

enum smpzone_result smpzone_handle_unlock(struct smpzone_expander *expander,
                                          struct smpzone_exchange *exchange)
{
    if (!smpzone_holds_lock(expander, exchange->requester)) {
        return SMPZONE_RESULT_ZONE_LOCK_VIOLATION;
    }
    if (exchange->request.body.zone_unlock.activate_required && !expander->lock.activated) {
        return SMPZONE_RESULT_NOT_ACTIVATED;
    }
    if (expander->applying) {
        return SMPZONE_RESULT_BUSY;
    }
    smpzone_unlock(expander, SMPZONE_EVENT_UNLOCKED, exchange->requester);
    return SMPZONE_RESULT_ACCEPTED;
}

uint32_t smpzone_run_timer(struct smpzone_expander *expander, uint32_t now_ms)
{
    uint32_t limit_ms = (uint32_t)expander->lock.limit * LIMIT_UNIT_MS;
    uint32_t elapsed_ms = now_ms - expander->lock.since_ms;

    if (limit_ms == 0) { /* as it is while unlocked */
        return SMPZONE_POLL_IDLE;
    }
    if (elapsed_ms < limit_ms) {
        return limit_ms - elapsed_ms;
    }
    if (!expander->applying) {
        smpzone_unlock(expander, SMPZONE_EVENT_LOCK_EXPIRED, NULL);
    }
    return SMPZONE_POLL_IDLE;
}

/* The two entry points that drive the expander: a request, and the passing of time. */
#include "codec/frame.h"
#include "expander/handlers.h"
#include "expander/lock.h"
#include "expander/power.h"
#include "expander/rules.h"
#include "expander/save.h"

static const struct function {
    smpzone_handler *handler;
    uint8_t function;
    bool restarts_timer; /* when the holder's request is accepted or answered BUSY */
} functions[] = {
    {smpzone_handle_report_general, SMPZONE_FN_REPORT_GENERAL, false},
    {smpzone_handle_report_table, SMPZONE_FN_REPORT_TABLE, false},
    {smpzone_handle_report_password, SMPZONE_FN_REPORT_PASSWORD, false},
    {smpzone_handle_discover, SMPZONE_FN_DISCOVER, false},
    {smpzone_handle_discover_list, SMPZONE_FN_DISCOVER_LIST, false},
    {smpzone_handle_enable_disable, SMPZONE_FN_ENABLE_DISABLE, true},
    {smpzone_handle_zoned_broadcast, SMPZONE_FN_ZONED_BROADCAST, false},
    {smpzone_handle_lock, SMPZONE_FN_ZONE_LOCK, true},
    {smpzone_handle_activate, SMPZONE_FN_ZONE_ACTIVATE, true},
    {smpzone_handle_unlock, SMPZONE_FN_ZONE_UNLOCK, true},
    {smpzone_handle_configure_password, SMPZONE_FN_CONFIGURE_PASSWORD, false},
    {smpzone_handle_configure_phys, SMPZONE_FN_CONFIGURE_PHYS, true},
    {smpzone_handle_configure_table, SMPZONE_FN_CONFIGURE_TABLE, true},
};

static const struct function *find_function(unsigned function)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (functions[i].function == function) {
            return &functions[i];
        }
    }
    return NULL;
}

/* The two results that come first for every function. */
static enum smpzone_result judge_frame(const struct smpzone_expander *expander,
                                       const struct smpzone_request *request,
                                       enum smpzone_status decoded)
{
    if (request->function == SMPZONE_FN_CONFIGURE_PHYS &&
        request->body.configure_phys.descriptors.declared > expander->geometry.phys) {
        return SMPZONE_RESULT_INVALID_FRAME_LENGTH;
    }
    if (decoded == SMPZONE_E_LIST_INCOMPLETE) {
        return SMPZONE_RESULT_INCOMPLETE_DESCRIPTOR_LIST;
    }
    return decoded == SMPZONE_OK ? SMPZONE_RESULT_ACCEPTED : SMPZONE_RESULT_INVALID_FRAME_LENGTH;
}

static enum smpzone_result run(struct smpzone_expander *expander, struct smpzone_exchange *exchange,
                               const struct function *function, enum smpzone_status decoded)
{
    enum smpzone_result result = judge_frame(expander, &exchange->request, decoded);

    if (expander->saving.loading) {
        return SMPZONE_RESULT_BUSY;
    }
#ifndef SMPZONE_NO_DRAFTS
    if (smpzone_rules(expander->revision)->has_2006_functions &&
        smpzone_2006_intercept(expander, exchange, &result)) {
        return result;
    }
#endif
    return result == SMPZONE_RESULT_ACCEPTED ? function->handler(expander, exchange) : result;
}

enum smpzone_status smpzone_expander_handle(struct smpzone_expander *expander, uint32_t now_ms,
                                            const struct smpzone_requester *requester,
                                            const uint8_t *request, size_t request_length,
                                            uint8_t *response, size_t response_size,
                                            size_t *response_length)
{
    enum smpzone_revision revision = (enum smpzone_revision)expander->revision;
    struct smpzone_exchange exchange;

    *response_length = 0;
    if (response_size < SMPZONE_FRAME_MAX) {
        return SMPZONE_E_SPACE;
    }
    if (!smpzone_is_port(expander, requester->phy)) {
        return SMPZONE_E_ARGUMENT;
    }
    enum smpzone_status decoded = smpzone_request_read(revision, request, request_length,
                                                       smpzone_zoning_functions, &exchange.request);
    if (decoded == SMPZONE_E_FRAME_SHORT || decoded == SMPZONE_E_FRAME_TYPE) {
        return decoded;
    }
    const struct function *function = find_function(exchange.request.function);
    if (decoded == SMPZONE_E_FUNCTION || function == NULL) {
        return SMPZONE_NOT_MINE;
    }
    exchange.requester = requester;
    exchange.response = (struct smpzone_writer){response, SMPZONE_FRAME_MAX, 0, revision, true};

    (void)smpzone_run_timer(expander, now_ms); /* a late poll must not prolong the lock */
    enum smpzone_result result = run(expander, &exchange, function, decoded);
    if (smpzone_holds_lock(expander, requester) && function->restarts_timer &&
        (result == SMPZONE_RESULT_ACCEPTED || result == SMPZONE_RESULT_BUSY)) {
        expander->lock.since_ms = now_ms;
    }
    if (exchange.response.length != 0) {
        *response_length = exchange.response.length;
        return SMPZONE_OK;
    }
    *response_length = SMPZONE_HEADER_SIZE;
    return smpzone_response_encode_header(revision, request, result, response);
}

uint32_t smpzone_expander_poll(struct smpzone_expander *expander, uint32_t now_ms)
{
    uint32_t left = smpzone_run_timer(expander, now_ms);

    if (expander->saving.loading) {
        smpzone_load_step(expander);
    } else {
        smpzone_save_step(expander);
    }
    bool has_work = expander->saving.loading || smpzone_is_saving(expander);
    return has_work && !smpzone_store_is_waiting(&expander->store) ? 0 : left;
}

void smpzone_expander_storage_done(struct smpzone_expander *expander, enum smpzone_status status)
{
    smpzone_store_complete(&expander->store, status);
}

void smpzone_expander_activation_done(struct smpzone_expander *expander)
{
    expander->applying = false;
    if (expander->lock.local) { /* it was held only for this */
        smpzone_unlock(expander, SMPZONE_EVENT_UNLOCKED, NULL);
    }
}

/* Framing: from a request's bytes to its handler, and from the result to the response's bytes. */
#include "internal.h"

#define IN_2006 (1U << REF_2006)
#define IN_ALL ((1U << REF_REVISIONS) - 1U)
#define AFTER_2006 (IN_ALL & ~IN_2006)

struct function {
    handler *handle;
    uint8_t code;
    uint8_t revisions;
    uint8_t fixed_dwords; /* The shortest request that is not refused. */
    bool restarts_timer;
};

static const struct function functions[] = {
    {ref_report_general, 0x00, IN_ALL, 0, false},
    {ref_report_table, 0x03, IN_2006, 0, false},
    {ref_report_table, 0x04, AFTER_2006, 0, false},
    {ref_report_password, 0x05, IN_ALL, 0, false},
    {ref_discover, 0x10, IN_ALL, 0, false},
    {ref_discover_list, 0x20, IN_ALL, 0, false},
    {ref_report_routes, 0x22, IN_ALL, 0, false},
    {ref_enable_disable, 0x81, IN_ALL, 2, true},
    {ref_activate_update, 0x84, IN_2006, 0, true},
    {ref_activate_update, 0x85, IN_2006, 0, true},
    {ref_zoned_broadcast, 0x85, AFTER_2006, 1, false},
    {ref_zone_lock, 0x86, IN_ALL, 9, true},
    {ref_zone_activate, 0x87, AFTER_2006, 1, true},
    {ref_zone_unlock, 0x88, IN_ALL, 1, true},
    {ref_configure_password, 0x89, IN_ALL, 17, false},
    {ref_configure_phys, 0x8A, AFTER_2006, 1, true},
    {ref_configure_table, 0x8B, IN_ALL, 3, true},
    {ref_configure_phy_zone, 0x94, IN_2006, 1, true},
};

static const struct function *find(const struct ref_expander *x, const uint8_t *frame)
{
    const uint8_t code = frame[1];

    /* With any dwords, this is a later revision's ZONED BROADCAST. */
    if (x->config.revision == REF_2006 && code == 0x85 && frame[3] != 0) {
        return NULL;
    }
    for (size_t i = 0; i < sizeof functions / sizeof functions[0]; i++) {
        if (functions[i].code == code && bit(functions[i].revisions, x->config.revision)) {
            return &functions[i];
        }
    }
    return NULL;
}

static bool length_is_valid(const struct function *function, const uint8_t *frame, size_t length)
{
    const size_t dwords = function->code == 0x10 && frame[3] == 0 ? 2 : frame[3];

    return length == 4 + 4 * dwords && dwords >= function->fixed_dwords;
}

static void log_result(struct ref_expander *x, uint8_t code, enum result result)
{
    if (code == 0x86 && result != ACCEPTED) {
        ref_log(x, REF_LOCK_REFUSED)->result = (uint8_t)result;
    } else if (code == 0x89) {
        ref_log(x, result == ACCEPTED ? REF_PASSWORD_CHANGED : REF_PASSWORD_REFUSED)->result =
            (uint8_t)result;
    }
}

static enum result execute(struct ref_expander *x, const struct function *function,
                           const uint8_t *frame, struct exchange *e)
{
    /* Open point: until the values are loaded, BUSY comes before even a bad length. */
    if (x->state.loading) {
        return BUSY;
    }
    if (!length_is_valid(function, frame, e->length)) {
        return BAD_LENGTH;
    }
    memcpy(e->in, frame, e->length);
    x->asker = &e->who;

    const enum result result = function->handle(x, e);

    log_result(x, function->code, result);
    x->asker = NULL;
    return result;
}

/* What the outcome of the holder's own request does to the lock. */
static void update_lock(struct ref_expander *x, const struct function *function, enum result result)
{
    if (function->restarts_timer && (result == ACCEPTED || result == BUSY)) {
        x->state.lock.restarted_ms = x->now_ms;
    } else if (function->code == 0x94) {
        /* So that the unlock which the client now owes originates Broadcast (Change). */
        x->state.lock.configuring = true;
    }
}

static uint8_t wire_code(const struct ref_expander *x, enum result result)
{
    if (x->config.revision == REF_2006 && result == LOCK_VIOLATION) {
        return 0x21;
    }
    if (x->config.revision == REF_2006 && result == NO_RIGHTS) {
        return 0x20;
    }
    return (uint8_t)result;
}

/* Applies ALLOCATED RESPONSE LENGTH, and returns the dwords to send. */
static unsigned cut(uint8_t *response, unsigned allocated)
{
    if (allocated == 0 && response[2] == ACCEPTED && (response[1] == 0x00 || response[1] == 0x10)) {
        response[3] = 0;
        return response[1] == 0x00 ? 6 : 12;
    }
    return least(response[3], allocated);
}

enum ref_answer ref_handle(struct ref_expander *x, const struct ref_requester *who,
                           const uint8_t *frame, size_t length, uint8_t *response,
                           size_t *response_length)
{
    *response_length = 0;
    if (length < 4) {
        return REF_TOO_SHORT;
    }
    if (frame[0] != 0x40) {
        return REF_NOT_A_REQUEST;
    }
    const struct function *function = find(x, frame);
    if (function == NULL) {
        return REF_FOR_FIRMWARE;
    }
    /* The route table is not told the time. */
    if (function->handle != ref_report_routes) {
        ref_run_timer(x);
    }
    struct exchange e = {.who = *who, .length = length};
    const enum result result = execute(x, function, frame, &e);

    if (ref_is_holder(x, &e)) {
        update_lock(x, function, result);
    }
    e.out[0] = 0x41;
    e.out[1] = frame[1];
    e.out[2] = wire_code(x, result);
    e.out[3] = (uint8_t)e.out_dwords;
    *response_length = 4 + 4 * (size_t)(is_sas2(x) ? cut(e.out, frame[2]) : e.out_dwords);
    memcpy(response, e.out, *response_length);
    return REF_ANSWERED;
}

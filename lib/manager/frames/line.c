#include "manager/frames/line.h"

#include <smpzone/manager.h>

#define FEW_TRIES 4U
#define MOST_TRIES 6U
#define LONGEST_POLL_MS UINT32_C(4000)

/* One request's lost frames so far. */
struct outage {
    unsigned losses; /* those of a busy transport aside */
    uint32_t waited_ms;
};

static uint32_t sum(uint32_t a, uint32_t b)
{
    return a < UINT32_MAX - b ? a + b : UINT32_MAX;
}

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static enum smpzone_status pause_for(const struct smpzone_line *line, uint32_t ms)
{
    for (uint32_t paused_ms = 0; paused_ms < ms; paused_ms += PAUSE_MS) {
        enum smpzone_status status = line->ops != NULL ? line->ops->pausing(line) : SMPZONE_OK;

        if (status != SMPZONE_OK) {
            return status;
        }
        line->client->transport->wait(line->client->context, PAUSE_MS);
    }
    return SMPZONE_OK;
}

enum smpzone_status smpzone_wait(const struct smpzone_line *line, uint32_t *waited_ms)
{
    if (*waited_ms >= line->timeout_ms) {
        return SMPZONE_E_BUSY;
    }
    *waited_ms = sum(*waited_ms, PAUSE_MS);
    return pause_for(line, PAUSE_MS);
}

/*
 * How long to pause after a lost frame, or 0 to give up. A busy transport fails at once, so it is
 * polled. Any other loss may block for a minute and reset the HBA, so tries are few and far apart.
 */
static uint32_t back_off(const struct smpzone_line *line, struct outage *outage)
{
    static const uint16_t steps_ms[MOST_TRIES] = {0, PAUSE_MS, 500, 5000, 20000, 35000};
    uint32_t limit_ms = sum(line->timeout_ms, line->timeout_ms);
    uint32_t left_ms = limit_ms - least(outage->waited_ms, limit_ms);

    if (line->silent != NULL && *line->silent) {
        return 0;
    }
    if (line->client->transport_busy) {
        return least(least(sum(outage->waited_ms, PAUSE_MS), LONGEST_POLL_MS), left_ms);
    }
    outage->losses++;
    if (line->ops == NULL || left_ms == 0) {
        return outage->losses < FEW_TRIES ? PAUSE_MS : 0;
    }
    return outage->losses < MOST_TRIES ? least(steps_ms[outage->losses], left_ms) : 0;
}

static enum smpzone_status call_until_answered(const struct smpzone_line *line,
                                               const struct smpzone_request *request,
                                               struct smpzone_response *response,
                                               struct outage *outage)
{
    for (;;) {
        enum smpzone_status status = smpzone_client_call(line->client, request, response);
        bool lost = smpzone_was_lost(status);
        uint32_t ms = lost ? back_off(line, outage) : 0;

        if (line->silent != NULL) {
            *line->silent = lost && ms == 0;
        }
        if (lost && line->ops != NULL) {
            line->ops->lost(line);
        }
        if (ms == 0 || (status = pause_for(line, ms)) != SMPZONE_OK) {
            return status;
        }
        outage->waited_ms = sum(outage->waited_ms, ms);
    }
}

enum smpzone_status smpzone_fetch(const struct smpzone_line *line,
                                  const struct smpzone_request *request,
                                  struct smpzone_response *response)
{
    struct outage outage = {0};
    uint32_t busy_ms = 0;

    for (;;) {
        enum smpzone_status status = call_until_answered(line, request, response, &outage);

        if (!smpzone_was_refused(line->client, status, SMPZONE_RESULT_BUSY) ||
            (status = smpzone_wait(line, &busy_ms)) != SMPZONE_OK) {
            return status;
        }
    }
}

enum smpzone_status smpzone_manager_fetch(struct smpzone_client *client,
                                          const struct smpzone_request *request,
                                          struct smpzone_response *response)
{
    const struct smpzone_line line = smpzone_plain_line(client);

    return smpzone_fetch(&line, request, response);
}

enum smpzone_status smpzone_send_locked(const struct smpzone_line *line,
                                        const struct smpzone_request *request,
                                        struct smpzone_response *response)
{
    struct smpzone_response unread;
    enum smpzone_status status =
        smpzone_fetch(line, request, response != NULL ? response : &unread);

    if (smpzone_was_refused(line->client, status, SMPZONE_RESULT_ZONE_LOCK_VIOLATION)) {
        return SMPZONE_E_LOCK_LOST;
    }
    return smpzone_was_refused(line->client, status, SMPZONE_RESULT_INVALID_CHANGE_COUNT)
               ? SMPZONE_E_CHANGED
               : status;
}

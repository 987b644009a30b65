/* Getting one request answered, in spite of lost frames and BUSY. */
#ifndef SMPZONE_MANAGER_LINE_H
#define SMPZONE_MANAGER_LINE_H

#include <smpzone/client.h>

#define PAUSE_MS 20U
#define USUAL_TIMEOUT_MS UINT32_C(30000)

/* What a transaction does while one of its lines is held up. */
struct smpzone_line;
struct smpzone_line_ops {
    /* A frame was lost, which may have blocked for a minute. */
    void (*lost)(const struct smpzone_line *line);
    /* A pause of PAUSE_MS is next. An error ends the request. */
    enum smpzone_status (*pausing)(const struct smpzone_line *line);
};

struct smpzone_line {
    struct smpzone_client *client;
    uint32_t timeout_ms; /* the most to wait out BUSY; an outage gets twice that */
    /* The rest is 0 outside a transaction, where little is at stake and few tries are made. */
    const struct smpzone_line_ops *ops;
    void *context;
    size_t member;
    uint8_t *silent; /* not 0 while an outage outlasts all tries: each request then gets only one */
};

static inline struct smpzone_line smpzone_plain_line(struct smpzone_client *client)
{
    return (struct smpzone_line){.client = client, .timeout_ms = USUAL_TIMEOUT_MS};
}

static inline bool smpzone_was_lost(enum smpzone_status status)
{
    return status == SMPZONE_E_TRANSPORT || status == SMPZONE_E_RESPONSE;
}

static inline bool smpzone_was_refused(const struct smpzone_client *client,
                                       enum smpzone_status status, enum smpzone_result result)
{
    return status == SMPZONE_E_REFUSED && client->result == result;
}

/* Pauses once, and adds that to `*waited_ms`. SMPZONE_E_BUSY if that is at the timeout already. */
enum smpzone_status smpzone_wait(const struct smpzone_line *line, uint32_t *waited_ms);

/* smpzone_client_call() for a request that can safely be repeated. */
enum smpzone_status smpzone_fetch(const struct smpzone_line *line,
                                  const struct smpzone_request *request,
                                  struct smpzone_response *response);

/*
 * The same for a request that needs the lock or carries a change count, whose refusals become
 * SMPZONE_E_LOCK_LOST and SMPZONE_E_CHANGED. `response` may be NULL.
 */
enum smpzone_status smpzone_send_locked(const struct smpzone_line *line,
                                        const struct smpzone_request *request,
                                        struct smpzone_response *response);

#endif

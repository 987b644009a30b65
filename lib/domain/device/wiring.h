/* What holds for every connection: the caller's settings, callbacks and clients. */
#ifndef DOMAIN_DEVICE_WIRING_H
#define DOMAIN_DEVICE_WIRING_H

#include <smpzone/domain.h>

struct own_client {
    const struct smpzone_client *client;
    struct smpzone_bsg_node node; /* its `number` is its index among these */
};

struct wiring {
    struct smpzone_domain_callbacks callbacks;
    void *context;
    struct own_client *own; /* if there are any, nothing of this machine is looked at */
    size_t own_count;
    uint16_t max_frame;
    enum smpzone_revision revision;
    const char *doing; /* for the progress callback */
    bool is_cancelled; /* that has said so, during this call */
};

/* Tells the caller that a frame or a wait follows. */
void report_activity(struct wiring *wiring, uint64_t expander);
/* Tells it of a transaction's step. */
void report_step(struct wiring *wiring, enum smpzone_step step, uint64_t expander);

#endif

/* The way to one expander, and its errors in words. Only this module knows the transport. */
#ifndef DOMAIN_DEVICE_CONNECTION_H
#define DOMAIN_DEVICE_CONNECTION_H

#include "domain/survey/names.h"
#include "program.h"
#include "via/via.h"

/* What holds for every connection. All zero is the usual way. */
struct wiring {
    struct via *via; /* if not NULL, the one way: nothing of this machine is looked at */
    FILE *trace;
    uint16_t max_frame;
    enum smpzone_revision revision;
    /* Called before each frame and each wait, so that a long run can show where it is. */
    void (*heartbeat)(uint64_t expander);
};

struct connection {
    struct smpzone_bsg_node node;
    struct smpzone_client client;  /* for all to use */
    struct smpzone_client carrier; /* the transport under it */
    struct wiring wiring;
};

/* NULL on an error. */
struct connection *connection_open(const struct smpzone_bsg_node *node, const struct wiring *wiring,
                                   struct problem *problem);
/* Keeps other programs on this host from changing the expander, until it is closed. Under --via
 * that is left to the command. */
bool connection_claim(struct connection *connection, struct problem *problem);
/* Waits, within a bound, until the expander with this address answers by the same way. */
bool connection_await(const struct connection *neighbour, uint64_t address);
void connection_close(struct connection *connection);

/* Whether a request was refused for want of credentials. */
bool lacks_rights(int status, unsigned function, unsigned result);

/* "expander ADDRESS (PATH): CAUSE", for an error of the last call or of a transaction. */
struct sentence explain(const struct connection *connection, enum smpzone_status status);
struct sentence explain_report(const struct connection *connection,
                               const struct smpzone_report *report);

#endif

/* The way to one expander, and its errors in words. Only this module knows the transport. */
#ifndef DOMAIN_DEVICE_CONNECTION_H
#define DOMAIN_DEVICE_CONNECTION_H

#include "common/notation.h"
#include "common/words.h"
#include "domain/device/wiring.h"
#include "domain/failure.h"
#include "domain/survey/names.h"

struct connection {
    struct smpzone_bsg_node node;
    struct smpzone_client client;  /* for all to use */
    struct smpzone_client carrier; /* the transport under it */
    struct wiring *wiring;
    bool has_broken; /* the last frame was not merely lost: the caller's transport failed */
};

/* NULL on an error. */
struct connection *connection_open(struct heap *heap, const struct smpzone_bsg_node *node,
                                   struct wiring *wiring, struct problem *problem);
/* Keeps other programs on this host from changing the expander, until it is closed. For one of
 * the caller's clients that is left to the caller. */
bool connection_claim(struct connection *connection, struct problem *problem);
/* Waits, within a bound, until the expander with this address answers by the same way. */
bool connection_await(struct heap *heap, const struct connection *neighbour, uint64_t address);
/* Gives up the node and its claim. Only what is known of the expander is left. */
void connection_hang_up(struct connection *connection);
void connection_close(struct connection *connection);

/* Whether a request was refused for want of credentials. */
bool lacks_rights(int status, unsigned function, unsigned result);

/* "expander ADDRESS (PATH): CAUSE", for an error of the last call or of a transaction. */
struct sentence explain(const struct connection *connection, enum smpzone_status status);
struct sentence explain_report(const struct connection *connection,
                               const struct smpzone_report *report);

#endif

/* This host's expanders: finding, choosing and opening them. */
#ifndef DOMAIN_DEVICE_FABRIC_H
#define DOMAIN_DEVICE_FABRIC_H

#include "domain/device/connection.h"
#include "domain/policy/policy.h"
#include "domain/survey/address_set.h"
#include "domain/survey/warnings.h"

#define NO_EXPANDERS                                                                             \
    "no SAS expanders found; note that the megaraid_sas, aacraid and hpsa drivers offer no SMP " \
    "through bsg"

/* Start it with fabric_start(). */
struct fabric {
    struct smpzone_bsg_node *nodes; /* one for each expander on this machine */
    size_t node_count;
    struct wiring *wiring;
    struct address_set tried;
    bool misses_one; /* choosing or reading failed for want of a node or an answer */
    struct survey survey;
    struct connection **connections; /* in the survey's order */
};

/* The expanders that a file lists. */
struct roster {
    const char *file;
    const char *advice; /* for one that this host does not have */
    struct listed {
        uint64_t address;
        size_t line;
    } * all;
    size_t count;
};

/* How a call says which expanders it means. */
struct choice {
    struct heap *heap; /* of the call, if there are devices */
    char *const *devices;
    size_t device_count;
    const struct policy *policy; /* or NULL */
    const struct roster *roster; /* or NULL; it counts without devices */
    bool all;                    /* every one that can zone */
    bool allows_absence;         /* of those on the roster */
    bool claim;                  /* they are to be changed */
};

/* One in which nothing has been found yet. */
void fabric_start(struct fabric *fabric, struct heap *heap, struct wiring *wiring);

/* Once it has found any, it does not look again. */
enum smpzone_status fabric_find(struct fabric *fabric, struct problem *problem);
/* Finds, and opens those that the devices or else the policy name, or else the only one. */
enum smpzone_status fabric_choose(struct fabric *fabric, const struct choice *choice,
                                  struct warnings *warnings, struct problem *problem);

/* Whether the choice means this expander by name. */
bool choice_names(const struct choice *choice, uint64_t address);

/* The node of the expander with this address, or NULL. */
const struct smpzone_bsg_node *fabric_node(const struct fabric *fabric, uint64_t address);
/* Opens one more, if it is not open. Of two nodes of one expander, the first one given is used. */
enum smpzone_status fabric_add(struct fabric *fabric, const struct smpzone_bsg_node *node,
                               struct problem *problem);
void fabric_drop_last(struct fabric *fabric);
/* Whether it has been opened, whatever came of that. */
bool fabric_has_tried(const struct fabric *fabric, uint64_t address);
/* Closes and forgets every expander. */
void fabric_reset(struct fabric *fabric);

/* Whether there could be a way to an expander that is hidden now. */
bool fabric_may_reach(const struct fabric *fabric, uint64_t address);
void fabric_wait(const struct fabric *fabric, unsigned seconds);

#endif

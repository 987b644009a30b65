/* A domain, and the frame around each call on it. */
#ifndef DOMAIN_HANDLE_H
#define DOMAIN_HANDLE_H

#include "common/put.h"
#include "domain/device/credentials.h"
#include "domain/device/fabric.h"
#include "domain/heap.h"

struct smpzone_domain {
    jmp_buf *escape; /* of the attempt that is under way */

    /* What the caller has set: */
    struct heap kept;
    struct wiring wiring;
    struct credentials credentials;
    struct address_map map;
    enum smpzone_scope scope;
    bool brief_json;
    bool sets_reserved; /* its options ask for something of a later version */
    char **devices;
    size_t device_count;
    uint64_t *host_addresses;
    size_t host_address_count;

    /* The last call's: */
    struct heap work;
    struct fabric fabric;
    struct warnings warnings;
    struct problem problem;
    json_object *json; /* NULL until it is needed; see results_of() */
    bool stays_open;   /* its connections outlast it */
};

/* What a call does. One that fails leaves its reason in the domain's `problem`. */
typedef enum smpzone_status task(struct smpzone_domain *domain, void *argument);

/* Drops the results of the last call, does the task, and hangs up. */
enum smpzone_status domain_call(struct smpzone_domain *domain, task *work, void *argument);
/* Only does the task. If memory runs out, it is left where it is, and its blocks are not freed. */
enum smpzone_status domain_attempt(struct smpzone_domain *domain, task *work, void *argument);

/* The call's JSON document. */
json_object *results_of(struct smpzone_domain *domain);

#endif

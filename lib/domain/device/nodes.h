/* This host's bsg nodes. */
#ifndef DOMAIN_DEVICE_NODES_H
#define DOMAIN_DEVICE_NODES_H

#include <smpzone/bsg.h>

#include "common/problem.h"

/* As smpzone_bsg_list(), but the list is the heap's. */
bool list_nodes(struct heap *heap, struct smpzone_bsg_node **nodes, size_t *count,
                struct problem *problem);

/*
 * Takes and returns the status of a call to libsmpzone-bsg. An expander that was passed over for
 * want of memory would look absent, so that gives up the call.
 */
enum smpzone_status unless_out_of_memory(struct heap *heap, enum smpzone_status status);

#endif

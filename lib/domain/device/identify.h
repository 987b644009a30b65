/* Asking an expander what sysfs would have said of it. */
#ifndef DOMAIN_DEVICE_IDENTIFY_H
#define DOMAIN_DEVICE_IDENTIFY_H

#include "domain/device/connection.h"

/* Fills in the address and the strings of `node`, which stands for one of the caller's clients. */
bool identify_expander(struct heap *heap, struct wiring *wiring, struct smpzone_bsg_node *node,
                       struct problem *problem);

#endif

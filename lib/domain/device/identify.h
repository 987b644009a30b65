/* Asking an expander what sysfs would have said of it. */
#ifndef DOMAIN_DEVICE_IDENTIFY_H
#define DOMAIN_DEVICE_IDENTIFY_H

#include "domain/device/connection.h"

/* Fills in `node` for the expander behind the wiring's --via. The host's address stays unknown. */
bool identify_expander(const struct wiring *wiring, struct smpzone_bsg_node *node,
                       struct problem *problem);

#endif

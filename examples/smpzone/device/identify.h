/* Asking an expander what sysfs would have said of it. */
#ifndef TOOL_DEVICE_IDENTIFY_H
#define TOOL_DEVICE_IDENTIFY_H

#include "device/connection.h"

/* Fills in `node` for the expander behind the wiring's --via. The host's address stays unknown. */
bool identify_expander(const struct wiring *wiring, struct smpzone_bsg_node *node,
                       struct problem *problem);

#endif

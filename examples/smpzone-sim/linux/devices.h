/* What Linux would show of the domain in /dev and /sys. */
#ifndef SIM_LINUX_DEVICES_H
#define SIM_LINUX_DEVICES_H

#include "smpzone-sim/model/domain.h"

#include <umockdev.h>

/* Creates the device nodes and sysfs entries, and attaches the handler to the nodes. */
bool devices_create(const struct domain *domain, UMockdevTestbed *testbed,
                    UMockdevIoctlBase *handler, struct problem *problem);

#endif

/* The plain driver's /dev and /sys: each host's way to each expander, in /sys/class alone. */
#ifndef SIM_LINUX_FLAT_H
#define SIM_LINUX_FLAT_H

#include "smpzone-sim/linux/testbed.h"
#include "smpzone-sim/model/domain.h"

void flat_create(struct testbed *testbed, const struct domain *domain);

#endif

/* Topology files. */
#ifndef SIM_TOPOLOGY_TOPOLOGY_H
#define SIM_TOPOLOGY_TOPOLOGY_H

#include "smpzone-sim/model/domain.h"

/* Free the domain whether or not this succeeds. */
bool topology_parse(struct domain *domain, const char *name, const char *text,
                    struct problem *problem);

#endif

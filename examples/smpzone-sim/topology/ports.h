/* Topology files: the ports of an expander, and the cables that they make. */
#ifndef SIM_TOPOLOGY_PORTS_H
#define SIM_TOPOLOGY_PORTS_H

#include "smpzone-sim/topology/reader.h"

/* Cables one port. Every host and expander has been read by now. */
bool read_port(struct reader *reader, struct expander *expander, const struct node *node);

#endif

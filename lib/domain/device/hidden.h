/* Which of this host's disks zoning hides from it. The expanders say, to any host. */
#ifndef DOMAIN_DEVICE_HIDDEN_H
#define DOMAIN_DEVICE_HIDDEN_H

#include "domain/device/connection.h"
#include "domain/survey/disks.h"
#include "domain/survey/warnings.h"

/*
 * Sets `hidden[i]` for each disk. It asks through each of `nodes`, of every host, since each port
 * is zoned for itself. False if one did not answer; a warning then says why.
 */
bool find_hidden_disks(const struct local_disks *disks, const struct smpzone_bsg_node *nodes,
                       size_t node_count, struct wiring *wiring, bool *hidden,
                       struct warnings *warnings);

#endif

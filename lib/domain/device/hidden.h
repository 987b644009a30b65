/* Which of this host's disks zoning hides from it, or are gone. The expanders say, to any host. */
#ifndef DOMAIN_DEVICE_HIDDEN_H
#define DOMAIN_DEVICE_HIDDEN_H

#include "domain/device/connection.h"
#include "domain/survey/disks.h"
#include "domain/survey/warnings.h"

enum presence {
    PRESENCE_UNKNOWN, /* an expander on the way to it did not answer */
    PRESENCE_VISIBLE,
    PRESENCE_HIDDEN,
    PRESENCE_GONE /* it was unplugged, which libsas does not notice on a hidden phy */
};

static inline bool is_out_of_reach(enum presence presence)
{
    return presence == PRESENCE_HIDDEN || presence == PRESENCE_GONE;
}

/*
 * Sets `presences[i]` for each disk. It asks through each of `nodes`, of every host, since each
 * port is zoned for itself. False if one did not answer; a warning then says why.
 */
bool find_presences(const struct local_disks *disks, const struct smpzone_bsg_node *nodes,
                    size_t node_count, struct wiring *wiring, enum presence *presences,
                    struct warnings *warnings);

#endif

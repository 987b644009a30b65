/* How Linux drivers differ. */
#ifndef SIM_LINUX_DRIVER_H
#define SIM_LINUX_DRIVER_H

#include <stdbool.h>
#include <stddef.h>

#define DRIVER_NAMES "mpt3sas, mpi3mr, mptsas, libsas, pm80xx or smartpqi"

struct driver {
    const char *name; /* NULL for the plain one, which has a flat sysfs and takes no time */
    int timeout_error;
    unsigned timeout_ms; /* for how long a lost frame blocks */
    unsigned reset_ms;   /* for how long the HBA then resets */
    /* The host is cabled from this phy up, and sysfs has an address that is so much too low. */
    unsigned first_phy;
    size_t frame_max;    /* without the CRC; 0 for no limit */
    bool hides_refusals; /* a failed delivery looks like a success */
    bool knows_bays;     /* end devices have bay_identifier and enclosure_identifier */
    bool
        uses_libsas; /* which numbers an expander's ports by phy, and shows what its phys lead to */
    bool hides_topology; /* each device has a port of the host's to itself, with no phys */
    bool has_rescan; /* it forgets a deleted device until its own `rescan`, whatever `scan` asks */
};

extern const struct driver plain_driver;

/* NULL if there is none of that name. */
const struct driver *driver_find(const char *name);

#endif

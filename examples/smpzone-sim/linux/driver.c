#include "smpzone-sim/linux/driver.h"

#include "common/problem.h"

#include <errno.h>
#include <string.h>

const struct driver plain_driver = {.timeout_error = ETIMEDOUT};

static const struct driver drivers[] = {
    {"mpt3sas", ETIMEDOUT, 10000, .reset_ms = 10000, .hides_refusals = true, .knows_bays = true},
    {"mpi3mr", EPERM, 60000, .knows_bays = true},
    {"mptsas", ETIME, 10000, .knows_bays = true},
    {"libsas", ECOMM, 30000, .uses_libsas = true},
    {"pm80xx", ECOMM, 30000, .uses_libsas = true, .first_phy = 4},
    {"smartpqi", ETIMEDOUT, 60000, .frame_max = 1020, .knows_bays = true, .hides_topology = true,
     .has_rescan = true},
};

const struct driver *driver_find(const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(drivers); i++) {
        if (strcmp(drivers[i].name, name) == 0) {
            return &drivers[i];
        }
    }
    return NULL;
}

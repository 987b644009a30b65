/* One SG_IO on its way through a driver, and into the trace. */
#ifndef SIM_LINUX_HBA_H
#define SIM_LINUX_HBA_H

#include "smpzone-sim/channel/channel.h"
#include "smpzone-sim/linux/driver.h"
#include "smpzone-sim/model/domain.h"

struct hba {
    struct domain *domain;
    const struct driver *driver;
    FILE *trace; /* or NULL */
};

struct transfer {
    size_t host;
    size_t expander;
    const uint8_t *out;
    size_t out_length; /* both lengths include a CRC, which a real HBA adds and checks */
    uint8_t *in;       /* zeroed */
    size_t in_length;
};

/* The time that it takes is in the answer, and has yet to pass. */
struct answer hba_transfer(const struct hba *hba, const struct transfer *transfer);

#endif

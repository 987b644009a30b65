/* Which processes and loop devices have a device open. The kernel records no claim for either. */
#ifndef DOMAIN_DEVICE_OPENERS_H
#define DOMAIN_DEVICE_OPENERS_H

#include "domain/device/disk_nodes.h"

struct opener {
    bool is_block;
    dev_t number;
    char use[112]; /* like "open in process 12 (qemu)" */
};

struct openers {
    struct opener *all;
    size_t count;
    const char *doubt; /* why there may be more; else NULL */
};

/* Release `all`. */
struct openers openers_find(struct heap *heap);
/* The use of the first that has the node open, or NULL. */
const char *openers_use_of(const struct openers *openers, const struct disk_node *node);

#endif

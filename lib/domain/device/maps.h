/* The device mapper's devices. `map` is always the kernel's name for one, like "dm-3". */
#ifndef DOMAIN_DEVICE_MAPS_H
#define DOMAIN_DEVICE_MAPS_H

#include "common/words.h"
#include "domain/device/sysfs.h"

/* Like "mpatha"; escaped. Empty for a block device that is no map. */
struct name map_name(const char *map);
bool map_is_multipath(const char *map);
/* One that kpartx made. */
bool map_is_partition(const char *map);
size_t map_count_paths(struct heap *heap, const char *map);

struct map_status {
    size_t open_count;    /* by anything, in any container: each map above it counts once */
    bool path_has_failed; /* it stays so until multipathd, or an operator, reinstates it */
};

/* `path` is the number of one of its paths, or 0. False, with errno set, if the kernel refuses. */
bool map_ask(const char *map, dev_t path, struct map_status *status);
/* With its partitions. False, with errno set, if the kernel refuses, as for one that is open. */
bool map_remove(struct heap *heap, const char *map);

#endif

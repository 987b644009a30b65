/* Whether this host is using a disk. */
#ifndef DOMAIN_DEVICE_DISK_USE_H
#define DOMAIN_DEVICE_DISK_USE_H

#include "common/heap.h"
#include "domain/survey/disks.h"

/*
 * Sets, for each, the members from `use` to `is_down`. It goes by the mounts, swap areas, holders,
 * loop devices and processes of every node of the disk, and of its multipath map.
 */
void disks_find_uses(struct heap *heap, struct local_disks *disks);

/*
 * For a disk with no known use: finds any other exclusive claim, as of ZFS or of a mount in another
 * namespace. Sets `doubt` if it cannot. It does so by making one itself for a moment, so call it
 * only where that matters.
 */
void disk_find_claim(struct local_disk *disk);

#endif

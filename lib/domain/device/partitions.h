/* Having the kernel read a disk's size and partitions again, which a scan does not do. */
#ifndef DOMAIN_DEVICE_PARTITIONS_H
#define DOMAIN_DEVICE_PARTITIONS_H

#include "common/heap.h"
#include "domain/survey/disks.h"

/*
 * For an idle block device. False, with errno set, if the kernel refuses. The partitions of a
 * multipath map are udev's to make, a little later, so `changed` says nothing of those.
 */
bool partitions_reread(struct heap *heap, const struct local_disk *disk, bool *changed);

#endif

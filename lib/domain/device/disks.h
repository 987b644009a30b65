/* Asking the kernel about this host's disks. */
#ifndef DOMAIN_DEVICE_DISKS_H
#define DOMAIN_DEVICE_DISKS_H

#include "domain/device/sysfs.h"

/* Those behind expanders, with their uses, in the order of their names. Release `all`. */
struct local_disks disks_find(struct heap *heap);

/* The kernel's name for the block device at `path`, which may be a link to one. */
void disk_name_of(const char *path, char name[DISK_NAME_SIZE]);

/* These are false, with errno set, if the kernel refuses. */
bool disk_delete(const struct local_disk *disk);
/* Looks for new disks behind every port of hostH, and returns once it has their SCSI devices. */
bool host_scan(uint32_t host);

struct entries scsi_devices_list(struct heap *heap);
/* The kernel names a new disk a little later. False if one not among `old` has no name in time. */
bool disks_await_names(struct heap *heap, const struct entries *old);

#endif

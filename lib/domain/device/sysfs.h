/* Reading sysfs, and where its tree puts a SAS device. */
#ifndef DOMAIN_DEVICE_SYSFS_H
#define DOMAIN_DEVICE_SYSFS_H

#include <smpzone/bsg.h>

#include "common/problem.h"
#include "domain/survey/disks.h"

/* The attribute, without its trailing blanks and line end. Returns its length: 0 if it is absent.
 */
size_t sysfs_read(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
/* False, with errno set, if it cannot be written. */
bool sysfs_write(const char *text, const char *format, ...) PRINTF_LIKE(2, 3);

struct entries {
    char **names;
    size_t count;
};

/* A directory's entries, shorter names first, so that sdz is before sdaa. None if it is absent. */
struct entries sysfs_list(struct heap *heap, const char *format, ...) PRINTF_LIKE(2, 3);
bool entries_have(const struct entries *entries, const char *name);
void entries_free(struct entries *entries);

/* What lies between a host and a device, by the device's place in the tree. */
struct lineage {
    char expanders[DISK_DEPTH_MAX][DISK_NAME_SIZE]; /* like "expander-0:1", from the host on */
    size_t depth;
    bool is_flat; /* the driver hangs every device on the host, as smartpqi does */
    char end_device[DISK_NAME_SIZE]; /* like "end_device-0:1:4", or "" */
};

/* For the entry `name` of a class, like "block". An expander is the last of its own. */
struct lineage sysfs_lineage(const char *class_name, const char *name);
/* Of an expander or an end device; 0 if it is unknown. */
uint64_t sysfs_sas_address(const char *name);

/* The lineage of a bsg node. */
struct lineage sysfs_lineage_of(const struct smpzone_bsg_node *node);
/* The address of the expander that it is behind; 0 if it is on the host itself. */
uint64_t sysfs_parent_of(const struct smpzone_bsg_node *node);

#endif

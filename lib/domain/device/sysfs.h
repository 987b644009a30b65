/* Reading sysfs, and where its tree puts a SAS device. */
#ifndef DOMAIN_DEVICE_SYSFS_H
#define DOMAIN_DEVICE_SYSFS_H

#include <smpzone/bsg.h>

#include "common/problem.h"
#include "domain/survey/disks.h"

#include <sys/types.h>

/* The start of a format, for a name like "0:0:3:1". */
#define SCSI_DEVICE "/sys/class/scsi_device/%s/device/"

/* The attribute, without its trailing blanks and line end. Returns its length: 0 if it is absent.
 */
size_t sysfs_read(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
/* False, with errno set, if it cannot be written. */
bool sysfs_write(const char *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* The device number in a `dev` attribute; 0 if it is absent. */
dev_t sysfs_number(const char *format, ...) PRINTF_LIKE(1, 2);

bool starts_with(const char *text, const char *start);
/* Shorter names come first, so that sdz is before sdaa. */
int compare_kernel_names(const char *one, const char *other);

struct entries {
    char **names;
    size_t count;
    int error; /* the errno, if the directory could not be opened */
};

/* A directory's entries, in the order of their names. None if it is absent. */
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

/* For the entry `name` of a class, like "scsi_device". An expander is the last of its own. */
struct lineage sysfs_lineage(const char *class_name, const char *name);
/* Of an expander or an end device; 0 if it is unknown. */
uint64_t sysfs_sas_address(const char *name);

/* The lineage of a bsg node. */
struct lineage sysfs_lineage_of(const struct smpzone_bsg_node *node);
/* The address of the expander that it is behind; 0 if it is on the host itself. */
uint64_t sysfs_parent_of(const struct smpzone_bsg_node *node);

#endif

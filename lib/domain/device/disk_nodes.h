/* The nodes in /dev by which a program can open a disk, a tape drive or a changer. */
#ifndef DOMAIN_DEVICE_DISK_NODES_H
#define DOMAIN_DEVICE_DISK_NODES_H

#include "domain/device/sysfs.h"

struct disk_node {
    char name[DISK_NAME_SIZE]; /* below /dev, like "sdb1" or "nst0" */
    bool is_block;
    dev_t number; /* 0 if it is unknown */
};

struct disk_nodes {
    struct disk_node *all;
    size_t count;
};

/* A SCSI device's, with its partitions. The one that it is known by is first. Release `all`. */
struct disk_nodes disk_nodes_list(struct heap *heap, const char *scsi_name);
/* For a name in /sys/class/block. */
struct disk_node block_node(const char *name);

/* A read-only descriptor, or -1 and errno. ENOENT if /dev has the name for some other device. */
int block_node_open(const char *name, int flags);

#endif

/* This host's disks, as its kernel knows them. A disk with two paths is here twice. */
#ifndef DOMAIN_SURVEY_DISKS_H
#define DOMAIN_SURVEY_DISKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DISK_NAME_SIZE 32
#define DISK_DEPTH_MAX 16

struct local_disk {
    char name[DISK_NAME_SIZE];      /* like "sdb" */
    char multipath[DISK_NAME_SIZE]; /* like "dm-3", if it is a path of that device; else "" */
    char serial[64];                /* escaped; "" if it has none */
    char use[160];                  /* like "mounted on /srv"; "" if it is not in use */
    uint64_t sas_address;
    uint64_t way[DISK_DEPTH_MAX]; /* the expanders that lead to it, from the host on */
    size_t depth;
    bool way_unknown;
    uint32_t host;         /* H, in hostH */
    uint64_t host_address; /* of the port that leads to it, as sysfs has it */
    uint8_t bay;
    bool has_bay;
};

struct local_disks {
    struct local_disk *all;
    size_t count;
};

/* The disk at this port, if this host has it; through `host` if it has it that way. */
const struct local_disk *local_disk_at(const struct local_disks *disks, uint64_t sas_address,
                                       uint32_t host);
/* Whether a device that is attached to this expander is the disk, or the next on the way to it. */
bool local_disk_crosses(const struct local_disk *disk, uint64_t expander, uint64_t attached);

#endif

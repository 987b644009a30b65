/*
 * This host's disks, as its kernel knows them. Each is one path to one logical unit, so a disk with
 * two paths or two LUNs is here twice. Tapes and changers count as disks; enclosures do not.
 */
#ifndef DOMAIN_SURVEY_DISKS_H
#define DOMAIN_SURVEY_DISKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DISK_NAME_SIZE 32
#define DISK_DEPTH_MAX 16

#define DISK_USE_SIZE 160

enum unit_kind {
    UNIT_BLOCK,     /* it has a block device, as no other kind does */
    UNIT_BARE_DISK, /* a disk that the sd driver has not taken */
    UNIT_TAPE,
    UNIT_CHANGER,
    UNIT_OTHER
};

struct local_disk {
    char name[DISK_NAME_SIZE];      /* of its node in /dev, like "sdb" or "st0" */
    char scsi_name[DISK_NAME_SIZE]; /* like "0:0:3:1", which ends in the LUN */
    uint64_t lun;
    enum unit_kind kind;
    char serial[64];         /* escaped; "" if it has none */
    char use[DISK_USE_SIZE]; /* like "mounted on /srv"; "" if none is known */
    const char *doubt;       /* why it may have a use that is not known; else NULL */

    char multipath[DISK_NAME_SIZE]; /* like "dm-3", if it is a path of that map; else "" */
    char map_name[64];              /* like "mpatha"; escaped */
    char map_use[DISK_USE_SIZE];    /* the map's own. A map that has none is no use of its paths. */
    bool bypasses_map; /* `use` is of this very path, so no other can stand in for it */
    bool is_down;      /* whatever zoning allows, the kernel is not known to send I/O this way */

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

/* It is known not to be in use. */
bool local_disk_is_idle(const struct local_disk *disk);

/* Like "disk" or "tape drive". */
const char *unit_kind_word(enum unit_kind kind);
/* What to call the device at this port, if this host knows it to be no disk; else NULL. */
const char *local_kind_at(const struct local_disks *disks, uint64_t sas_address);

/* A block device at this port, if this host has it; through `host` if it has it that way. */
const struct local_disk *local_disk_at(const struct local_disks *disks, uint64_t sas_address,
                                       uint32_t host);
/* Whether a device that is attached to this expander is the disk, or the next on the way to it. */
bool local_disk_crosses(const struct local_disk *disk, uint64_t expander, uint64_t attached);

#endif

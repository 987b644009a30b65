#include "domain/device/disks.h"

#include "common/notation.h"
#include "common/words.h"
#include "domain/device/disk_nodes.h"
#include "domain/device/disk_use.h"
#include "domain/device/nodes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <unistd.h>

/* PERIPHERAL DEVICE TYPE */
enum {
    TYPE_DISK = 0x00,
    TYPE_TAPE = 0x01,
    TYPE_CHANGER = 0x08,
    TYPE_ENCLOSURE = 0x0D,
    TYPE_SHINGLED_DISK = 0x14,
    TYPE_UNKNOWN = 0x1F
};

#define SCSI_HOST "/sys/class/scsi_host/host%" PRIu32 "/"
#define VPD_HEADER_SIZE 4U
#define NAMING_PAUSE_MS 50L
#define NAMING_LIMIT_MS 30000L

static void read_serial(struct local_disk *disk)
{
    char page[256];
    size_t end = sysfs_read(page, sizeof page, SCSI_DEVICE "vpd_pg80", disk->scsi_name);

    if (end > VPD_HEADER_SIZE) {
        size_t start = VPD_HEADER_SIZE + strspn(&page[VPD_HEADER_SIZE], " ");

        snprintf(disk->serial, sizeof disk->serial, "%.63s",
                 device_text(&page[start], end - start).text);
    }
}

/* A driver that does not know the bay fails the read, or gives -1. */
static void read_bay(struct local_disk *disk, const char *end_device)
{
    char text[16];
    uint64_t bay = 0;

    sysfs_read(text, sizeof text, "/sys/class/sas_device/%s/bay_identifier", end_device);
    disk->has_bay = parse_number(text, SMPZONE_PHYS_MAX - 1, &bay);
    disk->bay = (uint8_t)bay;
}

static uint64_t read_type(const char *scsi_name)
{
    char text[16];
    uint64_t type = 0;

    sysfs_read(text, sizeof text, SCSI_DEVICE "type", scsi_name);
    return parse_number(text, TYPE_UNKNOWN, &type) ? type : TYPE_UNKNOWN;
}

static enum unit_kind kind_without_block_device(uint64_t type)
{
    switch (type) {
    case TYPE_DISK:
    case TYPE_SHINGLED_DISK:
        return UNIT_BARE_DISK;
    case TYPE_TAPE:
        return UNIT_TAPE;
    case TYPE_CHANGER:
        return UNIT_CHANGER;
    default:
        return UNIT_OTHER;
    }
}

/* By its first node. One that no driver has taken is known by where bsg would put it. */
static void read_name(struct heap *heap, struct local_disk *disk, uint64_t type)
{
    struct disk_nodes nodes = disk_nodes_list(heap, disk->scsi_name);

    if (nodes.count != 0) {
        snprintf(disk->name, sizeof disk->name, "%s", nodes.all[0].name);
    } else {
        snprintf(disk->name, sizeof disk->name, "bsg/%.27s", disk->scsi_name);
    }
    disk->kind =
        nodes.count != 0 && nodes.all[0].is_block ? UNIT_BLOCK : kind_without_block_device(type);
    heap_release(nodes.all);
}

/* False for an enclosure, and for what cannot be behind an expander. */
static bool describe(struct heap *heap, const char *scsi_name, struct local_disk *disk)
{
    struct lineage lineage = sysfs_lineage("scsi_device", scsi_name);
    uint64_t type = read_type(scsi_name);
    const char *last_colon = strrchr(scsi_name, ':');

    if ((lineage.depth == 0 && !lineage.is_flat) || lineage.end_device[0] == '\0' ||
        type == TYPE_ENCLOSURE || last_colon == NULL) {
        return false;
    }
    *disk = (struct local_disk){
        .lun = strtoull(last_colon + 1, NULL, 10),
        .sas_address = sysfs_sas_address(lineage.end_device),
        .depth = lineage.depth,
        .way_unknown = lineage.is_flat,
        .host = (uint32_t)strtoul(&lineage.end_device[strlen("end_device-")], NULL, 10)};
    snprintf(disk->scsi_name, sizeof disk->scsi_name, "%s", scsi_name);
    read_name(heap, disk, type);
    for (size_t i = 0; i < lineage.depth; i++) {
        disk->way[i] = sysfs_sas_address(lineage.expanders[i]);
    }
    read_serial(disk);
    read_bay(disk, lineage.end_device);
    return disk->sas_address != 0;
}

static void find_host_addresses(struct heap *heap, struct local_disks *disks)
{
    struct smpzone_bsg_node *nodes = NULL;
    struct problem ignored;
    size_t count = 0;

    if (disks->count != 0) {
        (void)list_nodes(heap, &nodes, &count, &ignored);
    }
    for (struct local_disk *disk = disks->all; disk < disks->all + disks->count; disk++) {
        for (size_t i = 0; i < count; i++) {
            if (nodes[i].host == disk->host && nodes[i].sas_address == disk->way[0]) {
                disk->host_address = nodes[i].host_address;
            }
        }
    }
    heap_release(nodes);
}

static int compare_disks(const void *a, const void *b)
{
    const struct local_disk *one = a;
    const struct local_disk *other = b;

    return compare_kernel_names(one->name, other->name);
}

struct local_disks disks_find(struct heap *heap)
{
    struct entries entries = scsi_devices_list(heap);
    struct local_disks disks = {0};
    struct local_disk disk;

    for (size_t i = 0; i < entries.count; i++) {
        if (describe(heap, entries.names[i], &disk)) {
            disks.all = heap_grow(heap, disks.all, disks.count, sizeof *disks.all);
            disks.all[disks.count++] = disk;
        }
    }
    entries_free(&entries);
    if (disks.count != 0) {
        qsort(disks.all, disks.count, sizeof *disks.all, compare_disks);
    }
    find_host_addresses(heap, &disks);
    disks_find_uses(heap, &disks);
    return disks;
}

/* A node may have any name, as those in /dev/mapper can, so it is known by its number. */
void disk_name_of(const char *path, char name[DISK_NAME_SIZE])
{
    struct stat status;
    char link[64];
    char target[4096] = "";

    name[0] = '\0';
    if (stat(path, &status) != 0) {
        return;
    }
    snprintf(link, sizeof link, "/sys/dev/block/%u:%u", major(status.st_rdev),
             minor(status.st_rdev));
    if (!S_ISBLK(status.st_mode) || readlink(link, target, sizeof target - 1) <= 0) {
        return;
    }
    snprintf(name, DISK_NAME_SIZE, "%s",
             strrchr(target, '/') != NULL ? strrchr(target, '/') + 1 : "");
}

bool disk_delete(const struct local_disk *disk)
{
    return sysfs_write("1\n", SCSI_DEVICE "delete", disk->scsi_name);
}

/*
 * On smartpqi, `scan` walks only the end devices that the driver has, and would miss a disk that
 * was gained. That driver's own `rescan`, which most others lack, has it ask its firmware again.
 */
bool host_scan(uint32_t host)
{
    bool driver_is_ready = sysfs_write("1\n", SCSI_HOST "rescan", host) || errno == ENOENT;

    return driver_is_ready && sysfs_write("- - -\n", SCSI_HOST "scan", host);
}

struct entries scsi_devices_list(struct heap *heap)
{
    return sysfs_list(heap, "/sys/class/scsi_device");
}

static bool awaits_a_name(struct heap *heap, const char *scsi_name)
{
    struct entries names = sysfs_list(heap, SCSI_DEVICE "block", scsi_name);
    bool is_disk = kind_without_block_device(read_type(scsi_name)) == UNIT_BARE_DISK;
    bool named = names.count != 0 && sysfs_number("/sys/class/block/%s/dev", names.names[0]) != 0;

    entries_free(&names);
    return is_disk && !named;
}

bool disks_await_names(struct heap *heap, const struct entries *old)
{
    const struct timespec pause = {.tv_nsec = NAMING_PAUSE_MS * 1000000L};
    struct entries now = scsi_devices_list(heap);
    long waited_ms = 0;

    for (size_t i = 0; i < now.count; i++) {
        while (waited_ms < NAMING_LIMIT_MS && !entries_have(old, now.names[i]) &&
               awaits_a_name(heap, now.names[i])) {
            nanosleep(&pause, NULL);
            waited_ms += NAMING_PAUSE_MS;
        }
    }
    entries_free(&now);
    return waited_ms < NAMING_LIMIT_MS;
}

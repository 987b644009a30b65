#include "domain/device/disks.h"

#include "common/notation.h"
#include "common/words.h"
#include "domain/device/disk_use.h"
#include "domain/device/nodes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <unistd.h>

#define VPD_HEADER_SIZE 4U
#define NAMING_PAUSE_MS 50L
#define NAMING_LIMIT_MS 30000L

static void read_serial(struct local_disk *disk)
{
    char page[256];
    size_t end = sysfs_read(page, sizeof page, "/sys/class/block/%s/device/vpd_pg80", disk->name);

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

/* False unless it is a whole disk that may be behind an expander. */
static bool describe(const char *name, struct local_disk *disk)
{
    struct lineage lineage = sysfs_lineage("block", name);
    char text[16];

    if ((lineage.depth == 0 && !lineage.is_flat) || lineage.end_device[0] == '\0' ||
        sysfs_read(text, sizeof text, "/sys/class/block/%s/partition", name) != 0) {
        return false;
    }
    *disk = (struct local_disk){
        .sas_address = sysfs_sas_address(lineage.end_device),
        .depth = lineage.depth,
        .way_unknown = lineage.is_flat,
        .host = (uint32_t)strtoul(&lineage.end_device[strlen("end_device-")], NULL, 10)};
    snprintf(disk->name, sizeof disk->name, "%s", name);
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

struct local_disks disks_find(struct heap *heap)
{
    struct entries entries = sysfs_list(heap, "/sys/class/block");
    struct local_disks disks = {0};
    struct local_disk disk;

    for (size_t i = 0; i < entries.count; i++) {
        if (describe(entries.names[i], &disk)) {
            disks.all = heap_grow(heap, disks.all, disks.count, sizeof *disks.all);
            disks.all[disks.count++] = disk;
        }
    }
    entries_free(&entries);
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
    return sysfs_write("1\n", "/sys/class/block/%s/device/delete", disk->name);
}

bool host_scan(uint32_t host)
{
    return sysfs_write("- - -\n", "/sys/class/scsi_host/host%" PRIu32 "/scan", host);
}

struct entries scsi_devices_list(struct heap *heap)
{
    return sysfs_list(heap, "/sys/class/scsi_device");
}

/* The peripheral device types of disks are 0, and 20 for those with shingled recording. */
static bool awaits_a_name(struct heap *heap, const char *device)
{
    struct entries names = sysfs_list(heap, "/sys/class/scsi_device/%s/device/block", device);
    char text[24];

    sysfs_read(text, sizeof text, "/sys/class/scsi_device/%s/device/type", device);
    bool is_disk = strcmp(text, "0") == 0 || strcmp(text, "20") == 0;
    bool named = names.count != 0 &&
                 sysfs_read(text, sizeof text, "/sys/class/block/%s/dev", names.names[0]) != 0;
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

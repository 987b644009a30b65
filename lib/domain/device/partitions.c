#include "domain/device/partitions.h"

#include "common/phrase.h"
#include "domain/device/disk_nodes.h"

#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <unistd.h>

/* Text that differs if the disk's size or any partition does. Release it. */
static char *describe_layout(struct heap *heap, const struct local_disk *disk)
{
    struct disk_nodes nodes = disk_nodes_list(heap, disk->scsi_name);
    struct phrase layout = {.heap = heap};

    phrase_add(&layout, "%s:", disk->name);
    for (size_t i = 0; i < nodes.count && nodes.all[i].is_block; i++) {
        char start[24];
        char size[24];

        sysfs_read(start, sizeof start, "/sys/class/block/%s/start", nodes.all[i].name);
        sysfs_read(size, sizeof size, "/sys/class/block/%s/size", nodes.all[i].name);
        phrase_add(&layout, " %s %s+%s", nodes.all[i].name, start, size);
    }
    heap_release(nodes.all);
    return layout.text;
}

/* Returns 0 or an errno. EINVAL and ENOTTY mean that the device can have no partitions. */
static int ask_kernel(const char *name)
{
    int fd = block_node_open(name, 0);

    if (fd < 0) {
        return errno;
    }
    int error = ioctl(fd, BLKRRPART, 0) == 0 || errno == EINVAL || errno == ENOTTY ? 0 : errno;
    close(fd);
    return error;
}

bool partitions_reread(struct heap *heap, const struct local_disk *disk, bool *changed)
{
    if (disk->multipath[0] != '\0') { /* on this event, udev runs kpartx */
        return sysfs_write("change\n", "/sys/class/block/%s/uevent", disk->multipath);
    }
    char *before = describe_layout(heap, disk);
    int error = ask_kernel(disk->name);
    char *after = describe_layout(heap, disk);

    *changed = strcmp(before, after) != 0;
    heap_release(before);
    heap_release(after);
    errno = error;
    return error == 0;
}

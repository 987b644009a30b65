#include "domain/device/disk_nodes.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

static void add(struct heap *heap, struct disk_nodes *nodes, struct disk_node node)
{
    nodes->all = heap_grow(heap, nodes->all, nodes->count, sizeof node);
    nodes->all[nodes->count++] = node;
}

struct disk_node block_node(const char *name)
{
    struct disk_node node = {.is_block = true,
                             .number = sysfs_number("/sys/class/block/%s/dev", name)};

    snprintf(node.name, sizeof node.name, "%s", name);
    return node;
}

static void add_with_partitions(struct heap *heap, struct disk_nodes *nodes, const char *name)
{
    struct entries entries = sysfs_list(heap, "/sys/class/block/%s", name);

    add(heap, nodes, block_node(name));
    for (size_t i = 0; i < entries.count; i++) {
        if (starts_with(entries.names[i], name)) {
            add(heap, nodes, block_node(entries.names[i]));
        }
    }
    entries_free(&entries);
}

static void add_class(struct heap *heap, struct disk_nodes *nodes, const char *scsi_name,
                      const char *class_name, const char *directory)
{
    struct entries entries = sysfs_list(heap, SCSI_DEVICE "%s", scsi_name, class_name);

    for (size_t i = 0; i < entries.count; i++) {
        struct disk_node node = {.number = sysfs_number(SCSI_DEVICE "%s/%s/dev", scsi_name,
                                                        class_name, entries.names[i])};

        snprintf(node.name, sizeof node.name, "%s%s", directory, entries.names[i]);
        add(heap, nodes, node);
    }
    entries_free(&entries);
}

struct disk_nodes disk_nodes_list(struct heap *heap, const char *scsi_name)
{
    struct entries blocks = sysfs_list(heap, SCSI_DEVICE "block", scsi_name);
    struct disk_nodes nodes = {0};

    for (size_t i = 0; i < blocks.count; i++) {
        add_with_partitions(heap, &nodes, blocks.names[i]);
    }
    entries_free(&blocks);
    add_class(heap, &nodes, scsi_name, "scsi_tape", "");
    add_class(heap, &nodes, scsi_name, "scsi_changer", "");
    add_class(heap, &nodes, scsi_name, "scsi_generic", "");
    add_class(heap, &nodes, scsi_name, "bsg", "bsg/");
    return nodes;
}

/* A container's /dev is a copy, in which a name may outlast the device that it stood for. */
int block_node_open(const char *name, int flags)
{
    char path[sizeof "/dev/" + DISK_NAME_SIZE];
    struct stat status;

    snprintf(path, sizeof path, "/dev/%s", name);
    if (stat(path, &status) != 0) {
        return -1;
    }
    if (!S_ISBLK(status.st_mode) || status.st_rdev != block_node(name).number) {
        errno = ENOENT;
        return -1;
    }
    return open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | flags);
}

#include "domain/device/maps.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/dm-ioctl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* A request, and the answer for a map with one target, as multipath's have. */
struct message {
    struct dm_ioctl header;
    struct dm_target_spec target;
    char status[8192];
};

struct name map_name(const char *map)
{
    char name[DM_NAME_LEN];

    return device_text(name, sysfs_read(name, sizeof name, "/sys/class/block/%s/dm/name", map));
}

bool map_is_multipath(const char *map)
{
    char uuid[DM_UUID_LEN];

    sysfs_read(uuid, sizeof uuid, "/sys/class/block/%s/dm/uuid", map);
    return starts_with(uuid, "mpath-");
}

/* Its UUID is like "part1-mpath-...". */
bool map_is_partition(const char *map)
{
    char uuid[DM_UUID_LEN];

    sysfs_read(uuid, sizeof uuid, "/sys/class/block/%s/dm/uuid", map);
    return starts_with(uuid, "part") && strstr(uuid, "-mpath-") != NULL;
}

size_t map_count_paths(struct heap *heap, const char *map)
{
    struct entries paths = sysfs_list(heap, "/sys/class/block/%s/slaves", map);
    size_t count = paths.count;

    entries_free(&paths);
    return count;
}

static bool command(unsigned long request, const char *map, struct message *message)
{
    *message = (struct message){.header = {.version = {DM_VERSION_MAJOR},
                                           .data_size = sizeof *message - 1,
                                           .data_start = sizeof message->header,
                                           .flags = DM_NOFLUSH_FLAG}};
    sysfs_read(message->header.name, sizeof message->header.name, "/sys/class/block/%s/dm/name",
               map);
    int fd = open("/dev/mapper/control", O_RDWR | O_CLOEXEC);
    if (fd < 0) {
        return false;
    }
    bool done = ioctl(fd, request, message) == 0;
    return close(fd) == 0 && done;
}

/* In multipath's status, each path's number is followed by A if it is active, and else by F. */
bool map_ask(const char *map, dev_t path, struct map_status *status)
{
    struct message message;
    char failed[32];

    if (!command(DM_TABLE_STATUS, map, &message)) {
        return false;
    }
    if ((message.header.flags & DM_BUFFER_FULL_FLAG) != 0) {
        errno = EOVERFLOW;
        return false;
    }
    snprintf(failed, sizeof failed, " %u:%u F ", major(path), minor(path));
    *status = (struct map_status){.open_count = (size_t)message.header.open_count,
                                  .path_has_failed = strstr(message.status, failed) != NULL};
    return true;
}

bool map_remove(struct heap *heap, const char *map)
{
    struct entries holders = sysfs_list(heap, "/sys/class/block/%s/holders", map);
    struct message message;

    /* If one stays, it holds the map, whose removal then fails. */
    for (size_t i = 0; i < holders.count; i++) {
        if (map_is_partition(holders.names[i])) {
            (void)command(DM_DEV_REMOVE, holders.names[i], &message);
        }
    }
    entries_free(&holders);
    return command(DM_DEV_REMOVE, map, &message);
}

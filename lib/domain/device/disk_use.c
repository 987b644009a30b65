#include "domain/device/disk_use.h"

#include "domain/device/maps.h"
#include "domain/device/openers.h"

#include <errno.h>
#include <fcntl.h>
#include <libmount.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define UDEV_PAUSE_MS 50L
#define UDEV_LIMIT_MS 3000L

#define NO_NODE "/dev has no node that this process may open"
#define NO_MAPPER "the device mapper does not answer this process"

/* Whatever may be using a disk. */
struct users {
    struct libmnt_table *mounts;
    struct libmnt_table *swaps;
    struct libmnt_iter *cursor;
    struct heap *heap;
    struct openers openers;
};

static void finish_users(void *block)
{
    struct users *users = block;

    mnt_unref_table(users->mounts);
    mnt_unref_table(users->swaps);
    mnt_free_iter(users->cursor);
}

/* libmount passes over a line for which it has no memory, and only errno tells. */
static struct users *read_users(struct heap *heap)
{
    struct users *users = heap_hold(heap, sizeof *users, finish_users);

    *users = (struct users){.mounts = mnt_new_table(),
                            .swaps = mnt_new_table(),
                            .cursor = mnt_new_iter(MNT_ITER_FORWARD),
                            .heap = heap};
    if (users->mounts == NULL || users->swaps == NULL || users->cursor == NULL) {
        heap_exhausted(heap);
    }
    errno = 0;
    if (mnt_table_parse_file(users->mounts, "/proc/self/mountinfo") == -ENOMEM || errno == ENOMEM ||
        mnt_table_parse_swaps(users->swaps, "/proc/swaps") == -ENOMEM || errno == ENOMEM) {
        heap_exhausted(heap);
    }
    users->openers = openers_find(heap);
    return users;
}

/* The first entry for a block device. btrfs gives a number of its own, so the name counts too. */
static struct libmnt_fs *find_entry(struct libmnt_table *table, struct libmnt_iter *cursor,
                                    const struct disk_node *node)
{
    char path[sizeof "/dev/" + DISK_NAME_SIZE];
    struct libmnt_fs *entry = NULL;

    snprintf(path, sizeof path, "/dev/%s", node->name);
    mnt_reset_iter(cursor, MNT_ITER_FORWARD);
    while (node->is_block && mnt_table_next_fs(table, cursor, &entry) == 0) {
        bool has_its_number = node->number != 0 && mnt_fs_get_devno(entry) == node->number;

        if (has_its_number || mnt_fs_streq_srcpath(entry, path)) {
            return entry;
        }
    }
    return NULL;
}

/* The use of a disk or of a map. The first that is found stands for all. */
struct finding {
    const char *whole; /* its name */
    char *use;         /* of DISK_USE_SIZE */
};

static void note_use(struct finding finding, const char *node_name, const char *use)
{
    if (finding.use[0] == '\0') {
        snprintf(finding.use, DISK_USE_SIZE,
                 strcmp(node_name, finding.whole) == 0 ? "%.120s" : "%.120s (as %.31s)", use,
                 node_name);
    }
}

static void note_holder(struct finding finding, const char *node_name, const char *holder)
{
    const struct name name = map_name(holder);
    char use[128];

    snprintf(use, sizeof use,
             name.text[0] != '\0' ? "held by %s%.31s (%.63s)" : "held by %s%.31s%.63s",
             map_is_multipath(holder) ? "multipath " : "", holder, name.text);
    note_use(finding, node_name, use);
}

/* Any use of a node but by a holder. */
static void find_user(const struct users *users, const struct disk_node *node,
                      struct finding finding)
{
    struct libmnt_fs *mount = find_entry(users->mounts, users->cursor, node);
    const char *opener = openers_use_of(&users->openers, node);
    char use[112];

    if (mount != NULL) {
        snprintf(use, sizeof use, "mounted on %.95s", mnt_fs_get_target(mount));
        note_use(finding, node->name, use);
    }
    if (find_entry(users->swaps, users->cursor, node) != NULL) {
        note_use(finding, node->name, "in use as swap");
    }
    if (opener != NULL) {
        note_use(finding, node->name, opener);
    }
}

/* `map` is the disk's multipath map, or a partition of that. Its partitions are no use of a map. */
static void find_map_use(const struct users *users, const char *map, struct local_disk *disk)
{
    const struct finding finding = {disk->multipath, disk->map_use};
    const struct disk_node node = block_node(map);
    struct entries holders = sysfs_list(users->heap, "/sys/class/block/%s/holders", map);
    struct map_status status;

    find_user(users, &node, finding);
    for (size_t i = 0; i < holders.count; i++) {
        bool is_own_partition =
            strcmp(map, disk->multipath) == 0 && map_is_partition(holders.names[i]);

        if (!is_own_partition) {
            note_holder(finding, map, holders.names[i]);
        }
    }
    if (!map_ask(map, 0, &status)) {
        disk->doubt = NO_MAPPER;
    } else if (status.open_count > holders.count) {
        note_use(finding, map, "open");
    }
    entries_free(&holders);
}

/* A map holds its paths whether or not anything uses it, so only its own use counts. */
static void judge_path(const struct users *users, struct local_disk *disk)
{
    struct entries holders =
        sysfs_list(users->heap, "/sys/class/block/%s/holders", disk->multipath);
    struct map_status status;

    snprintf(disk->map_name, sizeof disk->map_name, "%.63s", map_name(disk->multipath).text);
    for (size_t i = 0; i < holders.count; i++) {
        if (map_is_partition(holders.names[i])) {
            find_map_use(users, holders.names[i], disk);
        }
    }
    entries_free(&holders);
    find_map_use(users, disk->multipath, disk);

    disk->is_down |=
        !map_ask(disk->multipath, block_node(disk->name).number, &status) || status.path_has_failed;
    disk->bypasses_map = disk->use[0] != '\0';
    if (disk->map_use[0] != '\0') {
        note_holder((struct finding){disk->name, disk->use}, disk->name, disk->multipath);
    }
}

static void find_holders(struct heap *heap, const struct disk_node *node, struct local_disk *disk)
{
    struct entries holders = sysfs_list(heap, "/sys/class/block/%s/holders", node->name);

    for (size_t i = 0; i < holders.count; i++) {
        if (map_is_multipath(holders.names[i])) {
            snprintf(disk->multipath, sizeof disk->multipath, "%s", holders.names[i]);
        } else {
            note_holder((struct finding){disk->name, disk->use}, node->name, holders.names[i]);
        }
    }
    entries_free(&holders);
}

static void judge(const struct users *users, struct local_disk *disk)
{
    struct disk_nodes nodes = disk_nodes_list(users->heap, disk->scsi_name);
    char state[24];

    sysfs_read(state, sizeof state, SCSI_DEVICE "state", disk->scsi_name);
    disk->use[0] = disk->multipath[0] = disk->map_use[0] = '\0';
    disk->doubt = users->openers.doubt;
    disk->is_down = strcmp(state, "running") != 0;
    for (size_t i = 0; i < nodes.count; i++) {
        find_user(users, &nodes.all[i], (struct finding){disk->name, disk->use});
        if (nodes.all[i].is_block) {
            find_holders(users->heap, &nodes.all[i], disk);
        }
    }
    heap_release(nodes.all);
    if (disk->multipath[0] != '\0') {
        judge_path(users, disk);
    }
}

/* udev opens each disk that has just changed, which would pass for a use of it. */
static void let_udev_settle(void)
{
    const struct timespec pause = {.tv_nsec = UDEV_PAUSE_MS * 1000000L};

    for (long ms = 0; ms < UDEV_LIMIT_MS && access("/run/udev/queue", F_OK) == 0;
         ms += UDEV_PAUSE_MS) {
        nanosleep(&pause, NULL);
    }
}

void disks_find_uses(struct heap *heap, struct local_disks *disks)
{
    if (disks->count == 0) {
        return;
    }
    let_udev_settle();
    struct users *users = read_users(heap);
    for (size_t i = 0; i < disks->count; i++) {
        judge(users, &disks->all[i]);
    }
    heap_release(users->openers.all);
    finish_users(users);
    heap_release(users);
}

/*
 * A multipath path is always claimed by its map, so it would always seem busy. A tape drive must
 * not be opened, since closing it may rewind it. The kernel checks for a claim before it asks the
 * driver, so the errors of a disk that is offline, empty or failing mean that it has no claim.
 */
void disk_find_claim(struct local_disk *disk)
{
    if (disk->use[0] != '\0' || disk->multipath[0] != '\0' || disk->kind != UNIT_BLOCK) {
        return;
    }
    int fd = block_node_open(disk->name, O_EXCL);
    if (fd >= 0) {
        close(fd);
    } else if (errno == EBUSY) {
        note_use((struct finding){disk->name, disk->use}, disk->name,
                 "claimed by a program or a file system");
    } else if (errno != ENXIO && errno != ENOMEDIUM && errno != EIO) {
        disk->doubt = NO_NODE;
    }
}

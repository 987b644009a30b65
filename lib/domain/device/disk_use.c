#include "domain/device/disk_use.h"

#include "domain/device/sysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <libmount.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* The tables of mounts and of swap areas, as libmount has them. */
struct users {
    struct libmnt_table *mounts;
    struct libmnt_table *swaps;
    struct libmnt_iter *cursor;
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

    *users = (struct users){mnt_new_table(), mnt_new_table(), mnt_new_iter(MNT_ITER_FORWARD)};
    if (users->mounts == NULL || users->swaps == NULL || users->cursor == NULL) {
        heap_exhausted(heap);
    }
    errno = 0;
    if (mnt_table_parse_file(users->mounts, "/proc/self/mountinfo") == -ENOMEM || errno == ENOMEM ||
        mnt_table_parse_swaps(users->swaps, "/proc/swaps") == -ENOMEM || errno == ENOMEM) {
        heap_exhausted(heap);
    }
    return users;
}

/* The first entry for a block device. btrfs gives a number of its own, so the name counts too. */
static struct libmnt_fs *find_user(struct libmnt_table *table, struct libmnt_iter *cursor,
                                   const char *name)
{
    char path[sizeof "/dev/" + DISK_NAME_SIZE];
    char number[24];
    char entry_number[sizeof number];
    struct libmnt_fs *entry = NULL;

    snprintf(path, sizeof path, "/dev/%s", name);
    sysfs_read(number, sizeof number, "/sys/class/block/%s/dev", name);
    mnt_reset_iter(cursor, MNT_ITER_FORWARD);
    while (mnt_table_next_fs(table, cursor, &entry) == 0) {
        snprintf(entry_number, sizeof entry_number, "%u:%u", major(mnt_fs_get_devno(entry)),
                 minor(mnt_fs_get_devno(entry)));
        if (strcmp(entry_number, number) == 0 || mnt_fs_streq_srcpath(entry, path)) {
            return entry;
        }
    }
    return NULL;
}

static void note_use(struct local_disk *disk, const char *name, const char *use)
{
    if (disk->use[0] == '\0') {
        snprintf(disk->use, sizeof disk->use,
                 strcmp(name, disk->name) == 0 ? "%.120s" : "%.120s (as %.31s)", use, name);
    }
}

static void note_holder(struct local_disk *disk, const char *name, const char *holder)
{
    char uuid[16];
    char mapping[64];
    char use[128];

    sysfs_read(uuid, sizeof uuid, "/sys/class/block/%s/dm/uuid", holder);
    sysfs_read(mapping, sizeof mapping, "/sys/class/block/%s/dm/name", holder);
    bool is_multipath = strncmp(uuid, "mpath-", strlen("mpath-")) == 0;
    if (is_multipath && disk->use[0] == '\0') {
        snprintf(disk->multipath, sizeof disk->multipath, "%s", holder);
    }
    snprintf(use, sizeof use, mapping[0] != '\0' ? "held by %s%.31s (%s)" : "held by %s%.31s%s",
             is_multipath ? "multipath " : "", holder, mapping);
    note_use(disk, name, use);
}

/* `name` is the disk's own, or a partition's. */
static void find_use(struct heap *heap, struct local_disk *disk, const char *name,
                     const struct users *users)
{
    struct entries holders = sysfs_list(heap, "/sys/class/block/%s/holders", name);
    struct libmnt_fs *mount = find_user(users->mounts, users->cursor, name);
    char use[112];

    if (mount != NULL) {
        snprintf(use, sizeof use, "mounted on %.95s", mnt_fs_get_target(mount));
        note_use(disk, name, use);
    }
    if (find_user(users->swaps, users->cursor, name) != NULL) {
        note_use(disk, name, "in use as swap");
    }
    for (size_t i = 0; i < holders.count; i++) {
        note_holder(disk, name, holders.names[i]);
    }
    entries_free(&holders);
}

void disks_find_uses(struct heap *heap, struct local_disks *disks)
{
    if (disks->count == 0) {
        return;
    }
    struct users *users = read_users(heap);
    for (size_t i = 0; i < disks->count; i++) {
        struct local_disk *disk = &disks->all[i];
        struct entries parts = sysfs_list(heap, "/sys/class/block/%s", disk->name);

        find_use(heap, disk, disk->name, users);
        for (size_t at = 0; at < parts.count; at++) {
            if (strncmp(parts.names[at], disk->name, strlen(disk->name)) == 0) {
                find_use(heap, disk, parts.names[at], users);
            }
        }
        entries_free(&parts);
    }
    finish_users(users);
    heap_release(users);
}

void disk_find_claim(struct local_disk *disk)
{
    char path[sizeof "/dev/" + DISK_NAME_SIZE];

    if (disk->use[0] != '\0') {
        return;
    }
    snprintf(path, sizeof path, "/dev/%s", disk->name);
    int fd = open(path, O_RDONLY | O_EXCL | O_NONBLOCK | O_CLOEXEC);
    if (fd >= 0) {
        close(fd);
    } else if (errno == EBUSY) {
        note_use(disk, disk->name, "claimed by a program or a file system");
    }
}

#include "domain/device/disk_use.h"

#include "domain/device/sysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NUMBER_SIZE 24

/* A line of the table of mounts, or of swap areas. */
struct user {
    char number[NUMBER_SIZE]; /* like "8:17". btrfs gives one of its own, so the name counts too. */
    char device[64];
    char use[112];
};

struct users {
    struct user *all;
    size_t count;
};

static bool parse_mount(const char *line, struct user *user)
{
    const char *tail = strstr(line, " - ");
    char point[96];

    if (tail == NULL || sscanf(line, "%*s %*s %23s %*s %95s", user->number, point) != 2 ||
        sscanf(tail, " - %*s %63s", user->device) != 1) {
        return false;
    }
    snprintf(user->use, sizeof user->use, "mounted on %s", point);
    return true;
}

static bool parse_swap(const char *line, struct user *user)
{
    snprintf(user->use, sizeof user->use, "in use as swap");
    return sscanf(line, "%63s", user->device) == 1;
}

static void read_users(struct users *users, const char *path,
                       bool (*parse)(const char *, struct user *))
{
    FILE *in = fopen(path, "r");
    char *line = NULL;
    size_t size = 0;

    while (in != NULL && getline(&line, &size, in) > 0) {
        struct user user = {0};

        if (parse(line, &user)) {
            users->all = grow(users->all, users->count, sizeof *users->all);
            users->all[users->count++] = user;
        }
    }
    free(line);
    if (in != NULL) {
        fclose(in);
    }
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
static void find_use(struct local_disk *disk, const char *name, const struct users *users)
{
    struct entries holders = sysfs_list("/sys/class/block/%s/holders", name);
    char number[NUMBER_SIZE];

    sysfs_read(number, sizeof number, "/sys/class/block/%s/dev", name);
    for (size_t i = 0; i < users->count; i++) {
        const struct user *user = &users->all[i];

        if ((number[0] != '\0' && strcmp(user->number, number) == 0) ||
            (strncmp(user->device, "/dev/", strlen("/dev/")) == 0 &&
             strcmp(&user->device[strlen("/dev/")], name) == 0)) {
            note_use(disk, name, user->use);
        }
    }
    for (size_t i = 0; i < holders.count; i++) {
        note_holder(disk, name, holders.names[i]);
    }
    entries_free(&holders);
}

void disks_find_uses(struct local_disks *disks)
{
    struct users users = {0};

    read_users(&users, "/proc/self/mountinfo", parse_mount);
    read_users(&users, "/proc/swaps", parse_swap);
    for (size_t i = 0; i < disks->count; i++) {
        struct local_disk *disk = &disks->all[i];
        struct entries parts = sysfs_list("/sys/class/block/%s", disk->name);

        find_use(disk, disk->name, &users);
        for (size_t at = 0; at < parts.count; at++) {
            if (strncmp(parts.names[at], disk->name, strlen(disk->name)) == 0) {
                find_use(disk, parts.names[at], &users);
            }
        }
        entries_free(&parts);
    }
    free(users.all);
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

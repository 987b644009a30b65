#include "domain/device/openers.h"

#include "common/words.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/loop.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* The kernel gives the host's own this fixed number, PROC_PID_INIT_INO. */
#define HOST_PID_NAMESPACE "pid:[4026531836]"

#define IN_A_CONTAINER "the host's processes are out of sight, as they are from a container"
#define NOT_ALLOWED "this process may not see what others have open"
#define LOOP_UNKNOWN "a loop device does not say what it is on"

static const struct opener *find(const struct openers *openers, bool is_block, dev_t number)
{
    for (size_t i = 0; i < openers->count; i++) {
        if (openers->all[i].is_block == is_block && openers->all[i].number == number) {
            return &openers->all[i];
        }
    }
    return NULL;
}

const char *openers_use_of(const struct openers *openers, const struct disk_node *node)
{
    const struct opener *opener = find(openers, node->is_block, node->number);

    return opener != NULL ? opener->use : NULL;
}

/* Only the first for each device is kept, since nearly every process has /dev/null open. */
static void add(struct heap *heap, struct openers *openers, const struct opener *opener)
{
    if (opener->number != 0 && find(openers, opener->is_block, opener->number) == NULL) {
        openers->all = heap_grow(heap, openers->all, openers->count, sizeof *opener);
        openers->all[openers->count++] = *opener;
    }
}

static void note_doubt(struct openers *openers, const char *doubt)
{
    openers->doubt = openers->doubt != NULL ? openers->doubt : doubt;
}

/*
 * Sets the device that a file is, whatever it is called; number 0 if it is none. stat() would
 * wait for ever on a file whose server is down.
 */
static bool identify(const char *path, struct opener *opener)
{
    struct statx status;

    if (statx(AT_FDCWD, path, AT_STATX_DONT_SYNC, STATX_TYPE, &status) != 0) {
        return false;
    }
    opener->is_block = S_ISBLK(status.stx_mode);
    opener->number = makedev(status.stx_rdev_major, status.stx_rdev_minor);
    return true;
}

/* Processes end and close files while they are looked at. */
static bool is_refusal(int error)
{
    return error != 0 && error != ENOENT && error != ESRCH;
}

/*
 * It is readlink() that tells whether a process may be looked at. A file that then cannot be
 * identified is no device: even root is refused those on another user's FUSE mount.
 */
static void add_files(struct heap *heap, struct openers *openers, const char *process,
                      struct opener *opener)
{
    struct entries files = sysfs_list(heap, "/proc/%s/fd", process);
    bool is_refused = is_refusal(files.error);

    for (size_t i = 0; !is_refused && i < files.count; i++) {
        char link[64];
        char start = '\0';

        snprintf(link, sizeof link, "/proc/%s/fd/%s", process, files.names[i]);
        is_refused =
            readlink(link, &start, sizeof start) < 0 && is_refusal(errno) && errno != ENAMETOOLONG;
        if (start == '/' && identify(link, opener)) {
            add(heap, openers, opener);
        }
    }
    if (is_refused) {
        note_doubt(openers, NOT_ALLOWED);
    }
    entries_free(&files);
}

/* multipathd has every disk open, but only to check that it answers. */
static void add_process(struct heap *heap, struct openers *openers, const char *process)
{
    struct opener opener = {0};
    char command[24];
    size_t length = sysfs_read(command, sizeof command, "/proc/%s/comm", process);

    if (strcmp(command, "multipathd") != 0) {
        snprintf(opener.use, sizeof opener.use, "open in process %.10s (%.64s)", process,
                 device_text(command, length).text);
        add_files(heap, openers, process, &opener);
    }
}

/* A kernel without PID namespaces has the directory, but not the link. */
static bool is_in_host_namespace(void)
{
    char name[sizeof HOST_PID_NAMESPACE + 1] = "";

    if (readlink("/proc/self/ns/pid", name, sizeof name - 1) < 0) {
        return errno == ENOENT && access("/proc/self/ns", F_OK) == 0;
    }
    return strcmp(name, HOST_PID_NAMESPACE) == 0;
}

static void add_processes(struct heap *heap, struct openers *openers)
{
    /* Without the last slash, libumockdev would show a simulated host the real one's. */
    struct entries entries = sysfs_list(heap, "/proc/");

    if (!is_in_host_namespace()) {
        note_doubt(openers, IN_A_CONTAINER);
    }
    if (!entries_have(&entries, "1")) { /* as when /proc is mounted with hidepid */
        note_doubt(openers, NOT_ALLOWED);
    }
    for (size_t i = 0; i < entries.count; i++) {
        if (isdigit((unsigned char)entries.names[i][0])) {
            add_process(heap, openers, entries.names[i]);
        }
    }
    entries_free(&entries);
}

/* Unlike the path in sysfs, this holds for a node that is deleted, or is in another container. */
static bool ask_loop(const char *name, struct opener *opener)
{
    struct loop_info64 info = {0};
    int fd = block_node_open(name, 0);

    if (fd < 0) {
        return false;
    }
    bool answered = ioctl(fd, LOOP_GET_STATUS64, &info) == 0 || errno == ENXIO; /* just detached */
    close(fd);
    opener->is_block = true;
    opener->number = (dev_t)info.lo_rdevice;
    return answered;
}

static void add_loops(struct heap *heap, struct openers *openers)
{
    struct entries entries = sysfs_list(heap, "/sys/class/block");

    for (size_t i = 0; i < entries.count; i++) {
        const char *name = entries.names[i];
        struct opener opener = {0};
        char backing[PATH_MAX];

        if (sysfs_read(backing, sizeof backing, "/sys/class/block/%s/loop/backing_file", name) ==
            0) {
            continue;
        }
        snprintf(opener.use, sizeof opener.use, "held by %.31s", name);
        if (ask_loop(name, &opener) || identify(backing, &opener)) {
            add(heap, openers, &opener);
        } else {
            note_doubt(openers, LOOP_UNKNOWN);
        }
    }
    entries_free(&entries);
}

struct openers openers_find(struct heap *heap)
{
    struct openers openers = {0};

    add_processes(heap, &openers);
    add_loops(heap, &openers);
    return openers;
}

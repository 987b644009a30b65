/* Opening bsg nodes, SG_IO on them, writes to sysfs, and the device mapper's status. All else is
 * libumockdev's. */
#include "smpzone-sim/channel/channel.h"
#include "smpzone-sim/preload/wrap.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/bsg.h>
#include <linux/dm-ioctl.h>
#include <linux/ioctl.h>
#include <poll.h>
#include <scsi/sg.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define NODES "/dev/bsg/"
#define STALL_STEP_MS 50U

int wrap_open(const char *path, int flags, ...) WRAPS(open);
int wrap_open64(const char *path, int flags, ...) WRAPS(open64);
int wrap_open_2(const char *path, int flags) WRAPS(__open_2);
int wrap_open64_2(const char *path, int flags) WRAPS(__open64_2);
int wrap_openat(int directory, const char *path, int flags, ...) WRAPS(openat);
int wrap_openat64(int directory, const char *path, int flags, ...) WRAPS(openat64);
FILE *wrap_fopen(const char *path, const char *mode) WRAPS(fopen);
FILE *wrap_fopen64(const char *path, const char *mode) WRAPS(fopen64);
int wrap_ioctl(int fd, unsigned long request, ...) WRAPS(ioctl);

static bool ask_about(int fd, struct question *question, const void *data, struct answer *answer,
                      void *answer_data)
{
    struct stat status;

    if (fstat(fd, &status) != 0) {
        return false;
    }
    question->device = status.st_dev;
    question->inode = status.st_ino;
    return channel_ask(question, data, answer, answer_data);
}

/* An attribute acts as it is opened, since libc's own writes and closes cannot be wrapped. */
static void report_write(int fd, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    struct question question = {.kind = QUESTION_WRITE};
    struct answer answer;
    int error = errno;

    if (strcmp(name, "delete") == 0 || strcmp(name, "scan") == 0 || strcmp(name, "rescan") == 0) {
        (void)ask_about(fd, &question, NULL, &answer, NULL);
    }
    errno = error;
}

/*
 * Nodes are opened behind libumockdev's back. It aborts a program that has 50 open, and for one
 * that the testbed lacks it would open this machine's own.
 */
static int open_node(const char *testbed, const char *path, int flags)
{
    char mock[PATH_MAX];

    if ((size_t)snprintf(mock, sizeof mock, "%s%s", testbed, path) >= sizeof mock) {
        errno = ENAMETOOLONG;
        return -1;
    }
    return (int)syscall(SYS_openat, AT_FDCWD, mock, flags & ~(O_CREAT | O_TRUNC), 0);
}

/* `name` is a function like open() or, if there is a `directory`, like openat(). */
static int open_by(const char *name, const int *directory, const char *path, int flags, mode_t mode)
{
    const char *testbed = getenv(TESTBED_VARIABLE);
    int (*next_open)(const char *, int, ...) = NULL;
    int (*next_openat)(int, const char *, int, ...) = NULL;
    int fd = -1;

    if (testbed != NULL && path != NULL && strncmp(path, NODES, strlen(NODES)) == 0) {
        return open_node(testbed, path, flags);
    }
    if (directory != NULL) {
        FIND_NEXT(next_openat, name);
        fd = next_openat(*directory, path, flags, mode);
    } else {
        FIND_NEXT(next_open, name);
        fd = next_open(path, flags, mode);
    }
    if (fd >= 0 && path != NULL && (flags & O_ACCMODE) != O_RDONLY) {
        report_write(fd, path);
    }
    return fd;
}

static mode_t mode_argument(int flags, va_list arguments)
{
    return (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t)
                                                                      : 0;
}

int wrap_open(const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    mode_t mode = mode_argument(flags, arguments);
    va_end(arguments);
    return open_by("open", NULL, path, flags, mode);
}

int wrap_open64(const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    mode_t mode = mode_argument(flags, arguments);
    va_end(arguments);
    return open_by("open64", NULL, path, flags, mode);
}

int wrap_openat(int directory, const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    mode_t mode = mode_argument(flags, arguments);
    va_end(arguments);
    return open_by("openat", &directory, path, flags, mode);
}

int wrap_openat64(int directory, const char *path, int flags, ...)
{
    va_list arguments;

    va_start(arguments, flags);
    mode_t mode = mode_argument(flags, arguments);
    va_end(arguments);
    return open_by("openat64", &directory, path, flags, mode);
}

int wrap_open_2(const char *path, int flags)
{
    return open_by("open", NULL, path, flags, 0);
}

int wrap_open64_2(const char *path, int flags)
{
    return open_by("open64", NULL, path, flags, 0);
}

static FILE *fopen_by(const char *name, const char *path, const char *mode)
{
    FILE *(*next)(const char *, const char *) = NULL;

    FIND_NEXT(next, name);
    FILE *file = next(path, mode);
    if (file != NULL && strpbrk(mode, "wa+") != NULL) {
        report_write(fileno(file), path);
    }
    return file;
}

FILE *wrap_fopen(const char *path, const char *mode)
{
    return fopen_by("fopen", path, mode);
}

FILE *wrap_fopen64(const char *path, const char *mode)
{
    return fopen_by("fopen64", path, mode);
}

/* No driver's wait ends for a signal. */
static void stall(uint32_t ms)
{
    for (uint32_t done = 0; done < ms; done += STALL_STEP_MS) {
        (void)poll(NULL, 0, STALL_STEP_MS);
    }
}

static bool is_smp(const struct sg_io_v4 *io)
{
    return io->guard == 'Q' && io->protocol == BSG_PROTOCOL_SCSI &&
           io->subprotocol == BSG_SUB_PROTOCOL_SCSI_TRANSPORT;
}

static void *pointer_from(uint64_t address)
{
    return (void *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr): bsg's interface */
}

/* Returns 0 or an errno. */
static int submit(int fd, struct sg_io_v4 *io)
{
    struct question question = {.kind = QUESTION_SG_IO};
    struct answer answer;
    void *out = NULL;
    void *in = NULL;

    if (is_smp(io) && io->dout_xfer_len <= QUESTION_DATA_MAX &&
        io->din_xfer_len <= QUESTION_DATA_MAX) {
        question.length = io->dout_xfer_len;
        question.room = io->din_xfer_len;
        out = pointer_from(io->dout_xferp);
        in = pointer_from(io->din_xferp);
    }
    if (!ask_about(fd, &question, out, &answer, in)) {
        return errno == ENOENT || errno == ECONNREFUSED ? ENODEV : errno;
    }
    stall(answer.stall_ms);
    if (answer.error == 0) {
        io->din_resid = answer.residue;
        io->dout_resid = 0;
        io->driver_status = io->transport_status = io->device_status = io->response_len = 0;
    }
    return answer.error;
}

/* The mock /dev/mapper/control is a plain file. Its text is the status of every map, and none is
 * open. */
static bool answer_for_mapper(int fd, struct dm_ioctl *io)
{
    size_t start = sizeof *io + sizeof(struct dm_target_spec);
    char *text = (char *)io + start;
    ssize_t length = io->data_size > start ? pread(fd, text, io->data_size - start - 1, 0) : -1;

    if (length < 0) { /* as for the real node, which cannot be read */
        return false;
    }
    text[length] = '\0';
    io->data_start = sizeof *io;
    io->target_count = 1;
    io->open_count = 0;
    return true;
}

int wrap_ioctl(int fd, unsigned long request, ...)
{
    int (*next)(int, unsigned long, ...) = NULL;
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == SG_IO && argument != NULL) {
        int error = submit(fd, argument);

        if (error == 0) {
            return 0;
        }
        if (error != ENOTTY || is_smp(argument)) { /* SMP never goes on to a real device */
            errno = error;
            return -1;
        }
    }
    if (request == DM_TABLE_STATUS && argument != NULL && answer_for_mapper(fd, argument)) {
        return 0;
    }
    FIND_NEXT(next, "ioctl");
    return next(fd, request, argument);
}

/* Exchanging frames by SG_IO. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include <smpzone/bsg.h>
#include <smpzone/crc.h>

#include <errno.h>
#include <fcntl.h>
#include <linux/bsg.h>
#include <scsi/sg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define TIMEOUT_MS 10000U
#define SMALLEST_PAGE 4096U
#define TRANSFER_SIZE (SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE)

/*
 * libumockdev aborts a program that has 50 mock devices open, and a simulated domain may have more.
 * So from this descriptor up, a node is held by a duplicate, which it does not count, and is opened
 * afresh for each frame.
 */
#define FEW_DESCRIPTORS 40

/* Several drivers mishandle a buffer that crosses a page, or that ends within 4 bytes of one. */
struct device {
    uint8_t out[TRANSFER_SIZE + 12];
    uint8_t in[TRANSFER_SIZE + 12];
    uint8_t command[16]; /* bsg insists on one, though SMP has none */
    int fd;              /* keeps the node, and any claim on it */
    bool reopens;        /* see FEW_DESCRIPTORS */
    int last_error;
    char path[sizeof(((struct smpzone_bsg_node *)0)->path)];
};

typedef char device_fits_one_page[sizeof(struct device) <= SMALLEST_PAGE ? 1 : -1];

/* These two return 0 or an errno. */
static int submit(int fd, struct sg_io_v4 *io)
{
    if (ioctl(fd, SG_IO, io) != 0) {
        return errno;
    }
    return (io->driver_status | io->transport_status | io->device_status) != 0 ? EIO : 0;
}

static int reopen_and_submit(const struct device *device, struct sg_io_v4 *io)
{
    struct stat then;
    struct stat now;
    int fd = open(device->path, O_RDWR | O_CLOEXEC);

    if (fd < 0) {
        return errno;
    }
    bool same = fstat(device->fd, &then) == 0 && fstat(fd, &now) == 0 && then.st_ino == now.st_ino;
    int error = same ? submit(fd, io) : ENODEV;
    close(fd);
    return error;
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t request_length,
                                    uint8_t *response, size_t *response_length)
{
    struct device *device = context;
    struct sg_io_v4 io = {
        .guard = 'Q',
        .protocol = BSG_PROTOCOL_SCSI,
        .subprotocol = BSG_SUB_PROTOCOL_SCSI_TRANSPORT,
        .request_len = sizeof device->command,
        .request = (uintptr_t)device->command,
        .dout_xfer_len = (uint32_t)(request_length + SMPZONE_CRC_SIZE), /* sent as zeros */
        .dout_xferp = (uintptr_t)device->out,
        .din_xfer_len = TRANSFER_SIZE,
        .din_xferp = (uintptr_t)device->in,
        .timeout = TIMEOUT_MS,
    };

    if (request_length > SMPZONE_FRAME_MAX) {
        return SMPZONE_E_FRAME_LENGTH;
    }
    memcpy(device->out, request, request_length);
    int error = device->reopens ? reopen_and_submit(device, &io) : submit(device->fd, &io);
    /* din_resid is often 0 or wrong. The codec goes by RESPONSE LENGTH, over a zeroed buffer. */
    memcpy(response, device->in, SMPZONE_FRAME_MAX);
    *response_length = SMPZONE_FRAME_MAX;
    memset(device->out, 0, sizeof device->out);
    memset(device->in, 0, sizeof device->in);
    device->last_error = error != 0 ? error : device->last_error;
    return error == 0 ? SMPZONE_OK : SMPZONE_E_TRANSPORT;
}

/* A signal cuts it short, which lets the caller cancel sooner. */
static void wait_ms(void *context, uint32_t ms)
{
    const struct timespec duration = {(time_t)(ms / 1000U), (long)(ms % 1000U) * 1000000L};

    (void)context;
    nanosleep(&duration, NULL);
}

static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};

/* False, with errno set, if it cannot be opened. */
static bool open_device(struct device *device)
{
    int fd = open(device->path, O_RDWR | O_CLOEXEC);

    device->fd = fd;
    device->reopens = fd >= FEW_DESCRIPTORS;
    if (device->reopens) {
        device->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
        int error = errno;
        close(fd);
        errno = error;
    }
    return device->fd >= 0;
}

enum smpzone_status smpzone_bsg_open(const struct smpzone_bsg_node *node,
                                     struct smpzone_client *client)
{
    struct device opened = {0};
    void *memory = NULL;

    memset(client, 0, sizeof *client);
    memcpy(opened.path, node->path, sizeof opened.path);
    if (!open_device(&opened)) {
        return SMPZONE_E_SYSTEM;
    }
    int error = posix_memalign(&memory, SMALLEST_PAGE, sizeof opened);
    if (error != 0) {
        close(opened.fd);
        errno = error;
        return SMPZONE_E_SYSTEM;
    }
    *(struct device *)memory = opened;
    smpzone_client_init(client, &transport, memory, node->sas_address, node->host_address);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_bsg_claim(struct smpzone_client *client)
{
    if (client->transport != &transport) {
        return SMPZONE_E_ARGUMENT;
    }
    if (flock(((struct device *)client->context)->fd, LOCK_EX | LOCK_NB) != 0) {
        return errno == EWOULDBLOCK ? SMPZONE_E_BUSY : SMPZONE_E_SYSTEM;
    }
    return SMPZONE_OK;
}

void smpzone_bsg_close(struct smpzone_client *client)
{
    if (client->transport == &transport) {
        close(((struct device *)client->context)->fd);
        free(client->context);
        memset(client, 0, sizeof *client);
    }
}

int smpzone_bsg_last_error(const struct smpzone_client *client)
{
    return client->transport == &transport ? ((const struct device *)client->context)->last_error
                                           : 0;
}

/* Exchanging frames by SG_IO. */
#include "bsg/handle.h"

#include <smpzone/crc.h>

#include <errno.h>
#include <linux/bsg.h>
#include <scsi/sg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>

#define TIMEOUT_MS 10000U
#define NODE_WAIT_MS 2000U
#define NODE_POLL_MS 50U
#define SMALLEST_PAGE 4096U
#define TRANSFER_MAX (SMPZONE_FRAME_MAX + SMPZONE_CRC_SIZE)
#define SMARTPQI_FRAME_MAX 1020U

enum {
    AT_FUNCTION = 1,
    AT_ALLOCATED_DWORDS = 2
};

/* Several drivers mishandle a buffer that crosses a page, or that ends within 4 bytes of one. */
struct device {
    uint8_t out[TRANSFER_MAX + 12];
    uint8_t in[TRANSFER_MAX + 12];
    uint8_t command[16]; /* bsg insists on one, though SMP has none */
    struct smpzone_handle handle;
    size_t frame_max; /* the driver's */
    int last_error;
};

typedef char device_fits_one_page[sizeof(struct device) <= SMALLEST_PAGE ? 1 : -1];

/* False if a signal cut it short. */
static bool sleep_ms(uint32_t ms)
{
    const struct timespec duration = {(time_t)(ms / 1000U), (long)(ms % 1000U) * 1000000L};

    return nanosleep(&duration, NULL) == 0;
}

/* A signal cuts it short, which lets the caller cancel sooner. */
static void wait_ms(void *context, uint32_t ms)
{
    (void)context;
    (void)sleep_ms(ms);
}

/* These have short responses even from an expander that ignores ALLOCATED RESPONSE LENGTH. */
static bool has_short_response(unsigned function)
{
    return function == SMPZONE_FN_REPORT_GENERAL || function == SMPZONE_FN_REPORT_MANUFACTURER ||
           function == SMPZONE_FN_DISCOVER ||
           (function >= SMPZONE_FN_ENABLE_DISABLE && function <= SMPZONE_FN_PHY_CONTROL);
}

/* No more than the request asks for, which is how smpzone_client::max_frame gets here. */
static size_t response_room(const struct device *device)
{
    size_t dwords = device->out[AT_ALLOCATED_DWORDS];
    size_t room = SMPZONE_HEADER_SIZE + 4U * dwords;

    if (room > device->frame_max ||
        (dwords == 0 && !has_short_response(device->out[AT_FUNCTION]))) {
        return device->frame_max;
    }
    return room > SMPZONE_CLIENT_FRAME_MIN ? room : SMPZONE_CLIENT_FRAME_MIN;
}

/* This and the next two return 0 or an errno. */
static int submit(struct device *device, size_t request_length)
{
    struct sg_io_v4 io = {
        .guard = 'Q',
        .protocol = BSG_PROTOCOL_SCSI,
        .subprotocol = BSG_SUB_PROTOCOL_SCSI_TRANSPORT,
        .request_len = sizeof device->command,
        .request = (uintptr_t)device->command,
        .dout_xfer_len = (uint32_t)(request_length + SMPZONE_CRC_SIZE), /* sent as zeros */
        .dout_xferp = (uintptr_t)device->out,
        .din_xfer_len = (uint32_t)(response_room(device) + SMPZONE_CRC_SIZE),
        .din_xferp = (uintptr_t)device->in,
        .timeout = TIMEOUT_MS,
    };

    if (ioctl(device->handle.fd, SG_IO, &io) != 0) {
        return errno;
    }
    return (io.driver_status | io.transport_status | io.device_status) != 0 ? EIO : 0;
}

/* Memory to look with may come back, as the node may. */
static int wait_for_node(struct smpzone_handle *handle)
{
    int error = smpzone_handle_find_node(handle);

    for (unsigned waited_ms = 0;
         (error == ENODEV || error == ENOMEM) && waited_ms < NODE_WAIT_MS && sleep_ms(NODE_POLL_MS);
         waited_ms += NODE_POLL_MS) {
        error = smpzone_handle_find_node(handle);
    }
    return error;
}

/* A node that has gone gives ENODEV and sends nothing, so the frame can take its successor. */
static int deliver(struct device *device, size_t request_length)
{
    int error = device->handle.fd >= 0 ? submit(device, request_length) : ENODEV;

    if (error != ENODEV) {
        return error;
    }
    smpzone_handle_drop_node(&device->handle);
    error = wait_for_node(&device->handle);
    return error != 0 ? error : submit(device, request_length);
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t request_length,
                                    uint8_t *response, size_t *response_length)
{
    struct device *device = context;

    if (request_length > device->frame_max) {
        device->last_error = EMSGSIZE;
        return SMPZONE_E_FRAME_LENGTH;
    }
    memcpy(device->out, request, request_length);
    int error = deliver(device, request_length);
    /* din_resid is often 0 or wrong. The codec goes by RESPONSE LENGTH, over a zeroed buffer. */
    *response_length = response_room(device);
    memcpy(response, device->in, *response_length);
    memset(device->out, 0, sizeof device->out);
    memset(device->in, 0, sizeof device->in);
    if (error == 0) {
        return SMPZONE_OK;
    }
    device->last_error = error;
    /* EFAULT is what mpt3sas and mpi3mr give during an HBA reset. */
    return error == ENODEV || error == EFAULT ? SMPZONE_E_BUSY : SMPZONE_E_TRANSPORT;
}

static const struct smpzone_transport transport = {.exchange = exchange, .wait = wait_ms};

/* `error` is from opening the handle. The client takes the handle over, or else it is closed. */
static enum smpzone_status set_up(struct smpzone_handle *handle, int error,
                                  struct smpzone_client *client)
{
    bool is_smartpqi = strncmp(handle->node.driver, "smartpqi", sizeof handle->node.driver) == 0;
    void *memory = NULL;

    memset(client, 0, sizeof *client);
    if (error == 0) {
        error = posix_memalign(&memory, SMALLEST_PAGE, sizeof(struct device));
    }
    if (error != 0) {
        smpzone_handle_close(handle);
        errno = error;
        return SMPZONE_E_SYSTEM;
    }
    *(struct device *)memory = (struct device){
        .handle = *handle, .frame_max = is_smartpqi ? SMARTPQI_FRAME_MAX : SMPZONE_FRAME_MAX};
    smpzone_client_init(client, &transport, memory, handle->node.sas_address,
                        handle->node.host_address);
    client->max_frame = is_smartpqi ? SMARTPQI_FRAME_MAX : 0;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_bsg_open(const struct smpzone_bsg_node *node,
                                     struct smpzone_client *client)
{
    struct smpzone_handle handle;

    smpzone_handle_init(&handle, node);
    return set_up(&handle, smpzone_handle_open_node(&handle, node), client);
}

enum smpzone_status smpzone_bsg_open_address(const struct smpzone_bsg_node *neighbour,
                                             uint64_t sas_address, struct smpzone_client *client)
{
    struct smpzone_bsg_node awaited = {.sas_address = sas_address,
                                       .host_address = neighbour->host_address,
                                       .host = neighbour->host};
    struct smpzone_handle handle;

    if (sas_address == 0) {
        memset(client, 0, sizeof *client);
        return SMPZONE_E_ARGUMENT;
    }
    memcpy(awaited.driver, neighbour->driver, sizeof awaited.driver);
    smpzone_handle_init(&handle, &awaited);
    int error = smpzone_handle_find_node(&handle);
    return set_up(&handle, error == ENODEV ? 0 : error, client);
}

/* NULL for a client that was not opened here. */
static struct device *device_of(const struct smpzone_client *client)
{
    return client->transport == &transport ? client->context : NULL;
}

enum smpzone_status smpzone_bsg_get_node(const struct smpzone_client *client,
                                         struct smpzone_bsg_node *node)
{
    if (device_of(client) == NULL) {
        memset(node, 0, sizeof *node);
        return SMPZONE_E_ARGUMENT;
    }
    *node = device_of(client)->handle.node;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_bsg_claim(struct smpzone_client *client)
{
    if (device_of(client) == NULL) {
        return SMPZONE_E_ARGUMENT;
    }
    int error = smpzone_handle_claim(&device_of(client)->handle);
    if (error == 0) {
        return SMPZONE_OK;
    }
    errno = error;
    return error == EBUSY ? SMPZONE_E_BUSY : SMPZONE_E_SYSTEM;
}

void smpzone_bsg_close(struct smpzone_client *client)
{
    if (device_of(client) != NULL) {
        smpzone_handle_close(&device_of(client)->handle);
        free(client->context);
        memset(client, 0, sizeof *client);
    }
}

int smpzone_bsg_last_error(const struct smpzone_client *client)
{
    return device_of(client) != NULL ? device_of(client)->last_error : 0;
}

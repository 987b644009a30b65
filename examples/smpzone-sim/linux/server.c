/* Answering ioctls: SG_IO on the bsg nodes, and the verbs of `ctl`. */
#include "smpzone-sim/linux/server.h"

#include "smpzone-sim/control/control.h"
#include "smpzone-sim/engine/engine.h"
#include "smpzone-sim/linux/control_message.h"
#include "smpzone-sim/linux/devices.h"

#include "common/secrets.h"

#include <errno.h>
#include <linux/bsg.h>
#include <scsi/sg.h>
#include <stdlib.h>

#define TRANSFER_MAX 65536U

/* A copy of `length` bytes that the pointer at `offset` of `data` leads to in the client. */
static UMockdevIoctlData *resolve(UMockdevIoctlData *data, size_t offset, size_t length)
{
    return umockdev_ioctl_data_resolve(data, offset, length, NULL);
}

static void release(UMockdevIoctlData *data)
{
    if (data != NULL) {
        umockdev_ioctl_data_unref(data);
    }
}

struct route {
    size_t host;
    size_t expander;
};

static void trace(const struct server *server, struct route route, char direction,
                  const uint8_t *frame, size_t length)
{
    static const char digits[] = "0123456789abcdef";

    if (server->trace == NULL) {
        return;
    }
    fprintf(server->trace, "%s %s %c ", server->domain->hosts[route.host].name,
            server->domain->expanders[route.expander].name, direction);
    for (size_t i = 0; i < length; i++) {
        bool secret = is_password_byte(frame, i);

        fputc(secret ? 'x' : digits[frame[i] >> 4], server->trace);
        fputc(secret ? 'x' : digits[frame[i] & 0xF], server->trace);
    }
    fputc('\n', server->trace);
    fflush(server->trace);
}

/* Both transfers include room for a CRC, which the HBA would have added and checked. */
static int transfer(const struct server *server, struct route route, struct sg_io_v4 *io,
                    const uint8_t *request, uint8_t *in)
{
    size_t length = io->dout_xfer_len - SMPZONE_CRC_SIZE;
    struct frame response;

    trace(server, route, '>', request, length);
    int error =
        domain_exchange(server->domain, route.host, route.expander, request, length, &response);
    if (error != 0) {
        return error;
    }
    trace(server, route, '<', response.bytes, response.length);
    size_t moved = MIN(response.length + SMPZONE_CRC_SIZE, io->din_xfer_len);
    memset(in, 0, moved);
    memcpy(in, response.bytes, MIN(response.length, moved));
    bool zero_resid = has_quirk(&server->domain->expanders[route.expander], QUIRK_ZERO_RESID);
    io->din_resid = zero_resid ? 0 : (int32_t)(io->din_xfer_len - moved);
    io->dout_resid = 0;
    io->driver_status = io->transport_status = io->device_status = io->response_len = 0;
    return 0;
}

static int handle_smp(const struct server *server, const char *node, UMockdevIoctlData *header)
{
    struct sg_io_v4 *io = (void *)header->data;
    char *colon = NULL;
    struct route route = {.host = strtoul(strrchr(node, '-') + 1, &colon, 10)};

    route.expander = strtoul(colon + 1, NULL, 10);
    if (io->guard != 'Q' || io->protocol != BSG_PROTOCOL_SCSI ||
        io->subprotocol != BSG_SUB_PROTOCOL_SCSI_TRANSPORT ||
        io->dout_xfer_len < SMPZONE_CRC_SIZE || io->dout_xfer_len > TRANSFER_MAX ||
        io->din_xfer_len == 0 || io->din_xfer_len > TRANSFER_MAX) {
        return EINVAL;
    }
    UMockdevIoctlData *out =
        resolve(header, offsetof(struct sg_io_v4, dout_xferp), io->dout_xfer_len);
    UMockdevIoctlData *in = resolve(header, offsetof(struct sg_io_v4, din_xferp), io->din_xfer_len);
    int error =
        out != NULL && in != NULL ? transfer(server, route, io, out->data, in->data) : EFAULT;
    release(in);
    release(out);
    return error;
}

static int handle_control(const struct server *server, UMockdevIoctlData *data)
{
    struct control_message *message = (void *)data->data;
    const char *words[CONTROL_WORDS_MAX];
    struct problem problem;
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);

    if (out == NULL) {
        return ENOMEM;
    }
    for (size_t i = 0; i < CONTROL_WORDS_MAX; i++) {
        message->words[i][sizeof message->words[i] - 1] = '\0';
        words[i] = message->words[i];
    }
    bool ok = control_run(server->domain, MIN(message->word_count, CONTROL_WORDS_MAX), words, out,
                          &problem);
    fputs(ok ? "" : problem.text, out);
    fclose(out);
    UMockdevIoctlData *output =
        length != 0 ? resolve(data, offsetof(struct control_message, output), length) : NULL;
    message->output_length = output != NULL ? (uint32_t)length : 0;
    if (output != NULL) {
        memcpy(output->data, text, length);
    }
    release(output);
    free(text);
    return ok ? 0 : EINVAL;
}

/* Nothing can be seen between ioctls, so the real clock need only be caught up with at each. */
static void catch_up(struct server *server)
{
    if (!server->domain->manual_clock) {
        uint64_t now_ms = (uint64_t)(g_get_monotonic_time() - server->started_us) / 1000U;

        domain_advance(server->domain, now_ms - server->domain->now_ms);
    }
}

static int serve(struct server *server, UMockdevIoctlClient *client)
{
    const char *node = umockdev_ioctl_client_get_devnode(client);
    bool is_control = strcmp(node, CONTROL_NODE) == 0;

    if (server->stopped) {
        return ENODEV;
    }
    if (umockdev_ioctl_client_get_request(client) != (is_control ? CONTROL_IOCTL : SG_IO)) {
        return ENOTTY;
    }
    UMockdevIoctlData *argument =
        resolve(umockdev_ioctl_client_get_arg(client), 0,
                is_control ? sizeof(struct control_message) : sizeof(struct sg_io_v4));
    if (argument == NULL) {
        return EFAULT;
    }
    catch_up(server);
    int error = is_control ? handle_control(server, argument) : handle_smp(server, node, argument);
    release(argument);
    return error;
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer context)
{
    struct server *server = context;

    (void)handler;
    g_mutex_lock(&server->mutex);
    int error = serve(server, client);
    g_mutex_unlock(&server->mutex);
    umockdev_ioctl_client_complete(client, error != 0 ? -1 : 0, error);
    return TRUE;
}

bool server_start(struct server *server, struct problem *problem)
{
    g_mutex_init(&server->mutex);
    server->testbed = umockdev_testbed_new();
    server->handler = umockdev_ioctl_base_new();
    g_signal_connect(server->handler, "handle-ioctl", G_CALLBACK(on_ioctl), server);
    server->started_us = g_get_monotonic_time();
    return devices_create(server->domain, server->testbed, server->handler, problem);
}

void server_stop(struct server *server)
{
    g_mutex_lock(&server->mutex);
    server->stopped = true;
    g_mutex_unlock(&server->mutex);
    g_object_unref(server->testbed);
    g_object_unref(server->handler);
}

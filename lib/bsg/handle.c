/*
 * A claim is a lock on one byte of the host's own node, whose offset is the expander's address:
 * that node stays while the expander's come and go. It is also a flock() on the expander's node,
 * which is all that version 0.1 takes and heeds.
 */
#include "bsg/handle.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

void smpzone_handle_init(struct smpzone_handle *handle, const struct smpzone_bsg_node *node)
{
    *handle = (struct smpzone_handle){.node = *node, .fd = -1, .host_fd = -1};
}

static void close_if_open(int *fd)
{
    if (*fd >= 0) {
        close(*fd);
        *fd = -1;
    }
}

void smpzone_handle_drop_node(struct smpzone_handle *handle)
{
    close_if_open(&handle->fd);
}

void smpzone_handle_close(struct smpzone_handle *handle)
{
    close_if_open(&handle->fd);
    close_if_open(&handle->host_fd);
}

static int lock_error(void)
{
    return errno == EWOULDBLOCK ? EBUSY : errno;
}

static int lock_node(const struct smpzone_handle *handle)
{
    return flock(handle->fd, LOCK_EX | LOCK_NB) == 0 ? 0 : lock_error();
}

static int lock_address(struct smpzone_handle *handle)
{
    struct flock byte = {.l_type = F_WRLCK,
                         .l_whence = SEEK_SET,
                         .l_start = (off_t)(handle->node.sas_address & INT64_MAX),
                         .l_len = 1};
    char path[sizeof "/dev/bsg/sas_host4294967295"];

    snprintf(path, sizeof path, "/dev/bsg/sas_host%" PRIu32, handle->node.host);
    handle->host_fd = open(path, O_RDWR | O_CLOEXEC);
    if (handle->host_fd < 0) {
        return 0; /* a container may have been given the expander's node alone */
    }
    return fcntl(handle->host_fd, F_OFD_SETLK, &byte) == 0 ? 0 : lock_error();
}

int smpzone_handle_claim(struct smpzone_handle *handle)
{
    if (handle->claimed) {
        return 0;
    }
    int error = lock_address(handle);
    if (error == 0 && handle->fd >= 0) {
        error = lock_node(handle);
    }
    if (error != 0) {
        close_if_open(&handle->host_fd);
    }
    handle->claimed = error == 0;
    return error;
}

int smpzone_handle_open_node(struct smpzone_handle *handle, const struct smpzone_bsg_node *node)
{
    handle->fd = open(node->path, O_RDWR | O_CLOEXEC);
    if (handle->fd < 0) {
        return errno;
    }
    int error = handle->claimed ? lock_node(handle) : 0;
    if (error != 0) {
        smpzone_handle_drop_node(handle);
    } else {
        handle->node = *node;
    }
    return error;
}

/* Through another port, the host has another address and other rights. */
static bool is_same_way(const struct smpzone_handle *handle, const struct smpzone_bsg_node *node)
{
    return node->sas_address == handle->node.sas_address && node->host == handle->node.host &&
           node->host_address == handle->node.host_address;
}

/* sysfs and /dev may each have a node that is only half made, or half removed. */
static bool is_absent(int error)
{
    return error == ENODEV || error == ENOENT || error == ENXIO;
}

int smpzone_handle_find_node(struct smpzone_handle *handle)
{
    struct smpzone_bsg_node *nodes = NULL;
    size_t count = 0;
    int error = smpzone_bsg_list(&nodes, &count) == SMPZONE_OK ? ENODEV : errno;

    for (size_t i = 0; i < count && is_absent(error); i++) {
        if (is_same_way(handle, &nodes[i])) {
            error = smpzone_handle_open_node(handle, &nodes[i]);
        }
    }
    smpzone_bsg_free_list(nodes);
    return is_absent(error) ? ENODEV : error;
}

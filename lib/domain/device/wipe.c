#include "domain/device/wipe.h"

#include <string.h>

#define DEPTH (48U * 1024U) /* the manager's deepest call, with room for a transport's buffers */

__attribute__((noinline)) void wipe_stack(void)
{
    char below[DEPTH];

    explicit_bzero(below, sizeof below);
}

void wipe_frames(struct smpzone_client *client)
{
    explicit_bzero(client->request, sizeof client->request);
    explicit_bzero(client->response, sizeof client->response);
    wipe_stack();
}

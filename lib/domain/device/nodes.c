#include "domain/device/nodes.h"

#include <errno.h>
#include <string.h>

enum smpzone_status unless_out_of_memory(struct heap *heap, enum smpzone_status status)
{
    if (status == SMPZONE_E_SYSTEM && errno == ENOMEM) {
        heap_exhausted(heap);
    }
    return status;
}

static void finish_list(void *block)
{
    smpzone_bsg_free_list(*(struct smpzone_bsg_node **)block);
}

bool list_nodes(struct heap *heap, struct smpzone_bsg_node **nodes, size_t *count,
                struct problem *problem)
{
    struct smpzone_bsg_node **list =
        heap_hold(heap, sizeof(struct smpzone_bsg_node *), finish_list);

    *count = 0;
    bool ok = unless_out_of_memory(heap, smpzone_bsg_list(list, count)) == SMPZONE_OK ||
              fail_with(problem, "cannot list the expanders in sysfs: %s", strerror(errno));
    *nodes = heap_allocate(heap, *count, sizeof **nodes);
    for (size_t i = 0; i < *count; i++) {
        (*nodes)[i] = (*list)[i];
    }
    finish_list(list);
    heap_release(list);
    return ok;
}

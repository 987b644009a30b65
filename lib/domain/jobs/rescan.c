/* Linux keeps a disk that zoning has hidden, and fails its I/O, until it is deleted. */
#include "domain/jobs/shared.h"

#include "domain/device/disk_use.h"
#include "domain/device/disks.h"
#include "domain/device/hidden.h"
#include "domain/device/nodes.h"
#include "domain/json/state.h"

#include <errno.h>
#include <string.h>

struct rescan {
    struct heap *heap;
    struct warnings *warnings;
    json_object *json;
    struct smpzone_bsg_node *nodes; /* of every host */
    size_t node_count;
    struct local_disks before;
    bool *deleted; /* for each of those */
    bool failed;
};

/* `key` is its array in the JSON document. */
static void report(const struct rescan *rescan, const char *key, const struct local_disk *disk)
{
    json_object *object = put_object(json_object_object_get(rescan->json, key), NULL);

    put_address(object, "sas_address", disk->sas_address);
    put_local_disk(object, disk);
}

static void delete_hidden(struct rescan *rescan, struct wiring *wiring)
{
    struct warnings *warnings = rescan->warnings;
    bool *hidden = heap_allocate(rescan->heap, rescan->before.count, sizeof *hidden);

    wiring->doing = "Asking";
    rescan->failed |= !find_hidden_disks(&rescan->before, rescan->nodes, rescan->node_count, wiring,
                                         hidden, warnings);
    disks_find_uses(rescan->heap, &rescan->before); /* asking may have taken long */
    for (size_t i = 0; i < rescan->before.count; i++) {
        struct local_disk *disk = &rescan->before.all[i];

        if (!hidden[i]) {
            continue;
        }
        disk_find_claim(disk);
        if (disk->use[0] != '\0') {
            report(rescan, "kept", disk);
            warn(warnings,
                 "zoning hides %s from this host, but it is %s; release it, and run rescan again",
                 disk_title(disk->name, disk->serial).text, disk->use);
        } else if (disk_delete(disk)) {
            rescan->deleted[i] = true;
            report(rescan, "deleted", disk);
        } else {
            warn(warnings, "cannot delete /dev/%s: %s", disk->name, strerror(errno));
            rescan->failed = true;
        }
    }
    heap_release(hidden);
}

static bool is_new(const struct rescan *rescan, const struct local_disk *disk)
{
    for (size_t i = 0; i < rescan->before.count; i++) {
        const struct local_disk *old = &rescan->before.all[i];

        if (!rescan->deleted[i] && old->sas_address == disk->sas_address &&
            strcmp(old->name, disk->name) == 0) {
            return false;
        }
    }
    return true;
}

static void scan(struct rescan *rescan)
{
    struct entries old = scsi_devices_list(rescan->heap);

    for (size_t i = 0; i < rescan->node_count; i++) {
        uint32_t host = rescan->nodes[i].host;

        if ((i == 0 || host != rescan->nodes[i - 1].host) && !host_scan(host)) {
            warn(rescan->warnings, "cannot scan host%" PRIu32 ": %s", host, strerror(errno));
            rescan->failed = true;
        }
    }
    if (!disks_await_names(rescan->heap, &old)) {
        warn(rescan->warnings, "a new disk has no block device yet; the kernel's log may say why");
        rescan->failed = true;
    }
    entries_free(&old);
    struct local_disks after = disks_find(rescan->heap);
    for (size_t i = 0; i < after.count; i++) {
        if (is_new(rescan, &after.all[i])) {
            report(rescan, "found", &after.all[i]);
        }
    }
    heap_release(after.all);
}

static enum smpzone_status rescan_host(struct smpzone_domain *domain, void *nothing)
{
    struct rescan rescan = {
        .heap = &domain->work, .warnings = &domain->warnings, .json = results_of(domain)};

    (void)nothing;
    if (domain->wiring.own_count != 0) {
        return give_up(&domain->problem, SMPZONE_E_INPUT,
                       "a rescan is of this machine's disks, which %s does not look at",
                       domain->wiring.own[0].node.path);
    }
    if (!list_nodes(rescan.heap, &rescan.nodes, &rescan.node_count, &domain->problem)) {
        return SMPZONE_E_FAILED;
    }
    if (rescan.node_count == 0) {
        return give_up(&domain->problem, SMPZONE_E_FAILED, NO_EXPANDERS);
    }
    put_array(rescan.json, "deleted");
    put_array(rescan.json, "kept");
    put_array(rescan.json, "found");
    rescan.before = disks_find(rescan.heap);
    rescan.deleted = heap_allocate(rescan.heap, rescan.before.count, sizeof *rescan.deleted);
    delete_hidden(&rescan, &domain->wiring);
    scan(&rescan);
    return rescan.failed ? give_up(&domain->problem, SMPZONE_E_FAILED, "the rescan is incomplete")
                         : SMPZONE_OK;
}

enum smpzone_status smpzone_domain_rescan(struct smpzone_domain *domain)
{
    return domain_call(domain, rescan_host, NULL);
}

/*
 * Linux keeps a disk that zoning has hidden, and fails its I/O, until it is deleted. If the disk
 * comes back before that, it has the partitions that it had, whatever another host has written.
 */
#include "domain/jobs/shared.h"

#include "common/phrase.h"
#include "domain/device/disk_use.h"
#include "domain/device/disks.h"
#include "domain/device/hidden.h"
#include "domain/device/maps.h"
#include "domain/device/nodes.h"
#include "domain/device/partitions.h"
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
    enum presence *presences; /* for each of those */
    bool *deleted;            /* likewise */
    bool failed;
};

enum fate {
    DELETED,
    KEPT,
    FOUND
};

/* Programs count on a `block_device` in each member of the first kind of array. */
static const struct {
    const char *of_block_devices;
    const char *of_others;
} arrays[] = {
    [DELETED] = {"deleted", "deleted_others"},
    [KEPT] = {"kept", "kept_others"},
    [FOUND] = {"found", "found_others"},
};

/* `key` is its array in the JSON document. */
static void report_in(const struct rescan *rescan, const char *key, const struct local_disk *disk)
{
    json_object *object = put_object(json_object_object_get(rescan->json, key), NULL);

    put_address(object, "sas_address", disk->sas_address);
    put_local_unit(object, disk);
    if (disk->doubt != NULL && disk->use[0] == '\0') {
        put_text(object, "use_unknown", disk->doubt);
    }
}

static void report(const struct rescan *rescan, enum fate fate, const struct local_disk *disk)
{
    report_in(rescan,
              disk->kind == UNIT_BLOCK ? arrays[fate].of_block_devices : arrays[fate].of_others,
              disk);
}

/* Every disk is judged before any is touched, since udev opens what it sees change. */
static void judge(struct rescan *rescan, struct wiring *wiring)
{
    rescan->presences =
        heap_allocate(rescan->heap, rescan->before.count, sizeof *rescan->presences);
    wiring->doing = "Asking";
    rescan->failed |= !find_presences(&rescan->before, rescan->nodes, rescan->node_count, wiring,
                                      rescan->presences, rescan->warnings);
    disks_find_uses(rescan->heap, &rescan->before); /* asking may have taken long */
    for (size_t i = 0; i < rescan->before.count; i++) {
        if (rescan->presences[i] != PRESENCE_UNKNOWN) {
            disk_find_claim(&rescan->before.all[i]);
        }
    }
}

static bool is_path_of(const struct local_disk *disk, const char *map)
{
    return disk->multipath[0] != '\0' && strcmp(disk->multipath, map) == 0;
}

/* Whether the disk at `index` is a path of a map that is to lose them all, and the first to go. */
static bool ends_its_map(const struct rescan *rescan, size_t index)
{
    const char *map = rescan->before.all[index].multipath;
    size_t lost = 0;

    for (size_t i = 0; i < rescan->before.count; i++) {
        const struct local_disk *path = &rescan->before.all[i];

        if (!is_path_of(path, map)) {
            continue;
        }
        if (rescan->deleted[i] || !is_out_of_reach(rescan->presences[i]) ||
            !local_disk_is_idle(path)) {
            return false;
        }
        lost++;
    }
    /* It may have more, which lead through no expander. */
    return lost != 0 && lost >= map_count_paths(rescan->heap, map);
}

/* A map that is left without paths may queue the I/O of whatever opens it next, for ever. */
static bool remove_map(struct rescan *rescan, const struct local_disk *path)
{
    if (!map_remove(rescan->heap, path->multipath)) {
        warn(rescan->warnings,
             "cannot remove the multipath map %s: %s; run \"multipath -f %s\", and then rescan "
             "again",
             path->map_name, strerror(errno), path->map_name);
        rescan->failed = true;
        return false;
    }
    put_text(put_object(json_object_object_get(rescan->json, "removed_maps"), NULL), "name",
             path->map_name);
    return true;
}

static void warn_of_kept(const struct rescan *rescan, size_t index)
{
    const struct local_disk *disk = &rescan->before.all[index];
    struct phrase message = {.heap = rescan->heap};

    phrase_add(&message,
               rescan->presences[index] == PRESENCE_HIDDEN ? "zoning hides %s from this host"
                                                           : "%s is no longer attached",
               disk_title(disk->name, disk->serial).text);
    if (disk->use[0] == '\0') {
        phrase_add(&message, ", but it may be in use: %s; run rescan as root on the host itself",
                   disk->doubt);
    } else if (disk->multipath[0] == '\0' || disk->bypasses_map) {
        phrase_add(&message, ", but it is %s; release it, and run rescan again", disk->use);
    } else {
        phrase_add(&message,
                   ", but it is %s, which is %s; release that, or run \"multipathd del path %s\" "
                   "if it has another path, and run rescan again",
                   disk->use, disk->map_use, disk->name);
    }
    warn(rescan->warnings, "%s", message.text);
    heap_release(message.text);
}

static void delete_or_keep(struct rescan *rescan, size_t index)
{
    const struct local_disk *disk = &rescan->before.all[index];

    if (!local_disk_is_idle(disk)) {
        report(rescan, KEPT, disk);
        warn_of_kept(rescan, index);
    } else if (ends_its_map(rescan, index) && !remove_map(rescan, disk)) {
        report(rescan, KEPT, disk);
    } else if (disk_delete(disk)) {
        rescan->deleted[index] = true;
        report(rescan, DELETED, disk);
    } else {
        warn(rescan->warnings, "cannot delete /dev/%s: %s", disk->name, strerror(errno));
        rescan->failed = true;
    }
}

/* Nothing records which disks were away, so any that is visible may have been. */
static bool may_be_stale(const struct rescan *rescan, size_t index)
{
    const struct local_disk *disk = &rescan->before.all[index];

    return rescan->presences[index] == PRESENCE_VISIBLE && disk->kind == UNIT_BLOCK &&
           disk->use[0] == '\0';
}

/* A map is read once: by its first path that works or, for the warning, by its first of all. */
static bool defers_to_another_path(const struct rescan *rescan, size_t index)
{
    const struct local_disk *disk = &rescan->before.all[index];

    for (size_t i = 0; i < rescan->before.count; i++) {
        const struct local_disk *path = &rescan->before.all[i];
        bool is_preferred = path->is_down == disk->is_down ? i < index : disk->is_down;

        if (is_preferred && is_path_of(path, disk->multipath) && may_be_stale(rescan, i)) {
            return true;
        }
    }
    return false;
}

/* A disk that has just come back is often still down, and would keep its old partitions unsaid. */
static void warn_of_down(const struct rescan *rescan, const struct local_disk *disk)
{
    if (disk->multipath[0] != '\0') {
        warn(rescan->warnings,
             "partitions were not read again on the multipath map %s, which has no working path; "
             "run rescan again once \"multipath -ll\" shows one as active",
             disk->map_name);
    } else {
        warn(rescan->warnings,
             "partitions were not read again on /dev/%s, whose SCSI device is not running; run "
             "rescan again once /sys/block/%s/device/state says that it is",
             disk->name, disk->name);
    }
}

/* The warning of a doubt names no disk, so that it is given once. */
static void reread_visible(const struct rescan *rescan)
{
    for (size_t i = 0; i < rescan->before.count; i++) {
        const struct local_disk *disk = &rescan->before.all[i];
        bool changed = false;

        if (!may_be_stale(rescan, i) || defers_to_another_path(rescan, i)) {
            continue;
        }
        if (disk->doubt != NULL) {
            warn(rescan->warnings, "partitions were not read again on disks that may be in use: %s",
                 disk->doubt);
        } else if (disk->is_down) {
            warn_of_down(rescan, disk);
        } else if (!partitions_reread(rescan->heap, disk, &changed)) {
            warn(rescan->warnings, "cannot read the partitions of /dev/%s again: %s", disk->name,
                 strerror(errno));
        } else if (changed) {
            report_in(rescan, "repartitioned", disk);
        }
    }
}

static bool is_new(const struct rescan *rescan, const struct local_disk *disk)
{
    for (size_t i = 0; i < rescan->before.count; i++) {
        const struct local_disk *old = &rescan->before.all[i];

        if (!rescan->deleted[i] && old->sas_address == disk->sas_address &&
            strcmp(old->scsi_name, disk->scsi_name) == 0) {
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
            report(rescan, FOUND, &after.all[i]);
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
    for (size_t i = 0; i < LENGTH_OF(arrays); i++) {
        put_array(rescan.json, arrays[i].of_block_devices);
        put_array(rescan.json, arrays[i].of_others);
    }
    put_array(rescan.json, "repartitioned");
    put_array(rescan.json, "removed_maps");
    rescan.before = disks_find(rescan.heap);
    rescan.deleted = heap_allocate(rescan.heap, rescan.before.count, sizeof *rescan.deleted);
    judge(&rescan, &domain->wiring);
    for (size_t i = 0; i < rescan.before.count; i++) {
        if (is_out_of_reach(rescan.presences[i])) {
            delete_or_keep(&rescan, i);
        }
    }
    reread_visible(&rescan);
    scan(&rescan);
    return rescan.failed ? give_up(&domain->problem, SMPZONE_E_FAILED, "the rescan is incomplete")
                         : SMPZONE_OK;
}

enum smpzone_status smpzone_domain_rescan(struct smpzone_domain *domain)
{
    return domain_call(domain, rescan_host, NULL);
}

/* `rescan`. Linux keeps a disk that zoning has hidden, and fails its I/O, until it is deleted. */
#include "commands/commands.h"

#include "cli/progress.h"
#include "domain/device/disk_use.h"
#include "domain/device/disks.h"
#include "domain/device/hidden.h"
#include "domain/json/state.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct rescan {
    struct output *output;
    struct smpzone_bsg_node *nodes; /* of every host */
    size_t node_count;
    struct local_disks before;
    bool *deleted; /* for each of those */
    size_t reported;
    bool failed;
};

/* `key` is its array in the JSON document. */
static void report(struct rescan *rescan, const char *key, const char *verb,
                   const struct local_disk *disk)
{
    const struct page page = output_page(rescan->output, stdout);

    rescan->reported++;
    if (rescan->output->json != NULL) {
        json_object *object = put_object(json_object_object_get(rescan->output->json, key), NULL);

        put_address(object, "sas_address", disk->sas_address);
        put_local_disk(object, disk);
    } else {
        progress_clear();
        page_line(&page, STYLE_PLAIN, "%s %s, " ADDRESS_FORMAT ".", verb,
                  local_disk_title(disk).text, disk->sas_address);
    }
}

static void delete_hidden(struct rescan *rescan, const struct wiring *wiring)
{
    struct warnings *warnings = &rescan->output->warnings;
    bool *hidden = allocate(rescan->before.count, sizeof *hidden);

    progress_say("Asking");
    rescan->failed |= !find_hidden_disks(&rescan->before, rescan->nodes, rescan->node_count, wiring,
                                         hidden, warnings);
    disks_find_uses(&rescan->before); /* asking may have taken long */
    for (size_t i = 0; i < rescan->before.count; i++) {
        struct local_disk *disk = &rescan->before.all[i];

        if (!hidden[i]) {
            continue;
        }
        disk_find_claim(disk);
        if (disk->use[0] != '\0') {
            report(rescan, "kept", "Kept", disk);
            warn(warnings,
                 "zoning hides %s from this host, but it is %s; release it, and run rescan again",
                 local_disk_title(disk).text, disk->use);
        } else if (disk_delete(disk)) {
            rescan->deleted[i] = true;
            report(rescan, "deleted", "Deleted", disk);
        } else {
            warn(warnings, "cannot delete /dev/%s: %s", disk->name, strerror(errno));
            rescan->failed = true;
        }
    }
    free(hidden);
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
    struct entries old = scsi_devices_list();

    for (size_t i = 0; i < rescan->node_count; i++) {
        uint32_t host = rescan->nodes[i].host;

        if ((i == 0 || host != rescan->nodes[i - 1].host) && !host_scan(host)) {
            warn(&rescan->output->warnings, "cannot scan host%" PRIu32 ": %s", host,
                 strerror(errno));
            rescan->failed = true;
        }
    }
    if (!disks_await_names(&old)) {
        warn(&rescan->output->warnings,
             "a new disk has no block device yet; the kernel's log may say why");
        rescan->failed = true;
    }
    entries_free(&old);
    struct local_disks after = disks_find();
    for (size_t i = 0; i < after.count; i++) {
        if (is_new(rescan, &after.all[i])) {
            report(rescan, "found", "Found", &after.all[i]);
        }
    }
    free(after.all);
}

enum exit_status command_rescan(const struct options *options, struct fabric *fabric,
                                struct output *output)
{
    struct rescan rescan = {.output = output};

    (void)options;
    if (smpzone_bsg_list(&rescan.nodes, &rescan.node_count) != SMPZONE_OK) {
        return give_up(&output->problem, EXIT_FAILED, "cannot list the expanders in sysfs: %s",
                       strerror(errno));
    }
    if (rescan.node_count == 0) {
        return give_up(&output->problem, EXIT_FAILED, NO_EXPANDERS);
    }
    array_if_json(output, "deleted");
    array_if_json(output, "kept");
    array_if_json(output, "found");
    rescan.before = disks_find();
    rescan.deleted = allocate(rescan.before.count, sizeof *rescan.deleted);
    delete_hidden(&rescan, &fabric->wiring);
    progress_clear();
    scan(&rescan);
    if (rescan.reported == 0 && !rescan.failed && output->json == NULL) {
        puts("No disk to delete, and none found.");
    }
    free(rescan.deleted);
    free(rescan.before.all);
    smpzone_bsg_free_list(rescan.nodes);
    return rescan.failed ? give_up(&output->problem, EXIT_FAILED, "the rescan is incomplete")
                         : EXIT_DONE;
}

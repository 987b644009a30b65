#include "domain/device/hidden.h"

#include "common/phys.h"
#include "domain/device/sysfs.h"
#include "domain/survey/address_set.h"

#define ATTEMPTS 3U

/* What an expander said. */
struct answer {
    uint64_t expander;
    bool lists_phys; /* one that cannot zone hides nothing, and is not asked what it has */
    struct address_set attached;
};

/* What is known of one HBA. */
struct search {
    struct heap *heap;
    struct address_set asked;  /* expanders */
    struct address_set hidden; /* disks and expanders */
    struct answer *answers;
    size_t answer_count;
};

/* Without IGNORE ZONE GROUP, a phy that this host may not reach is "vacant". */
static enum smpzone_status ask_if_visible(struct smpzone_client *client, uint8_t phy, bool *visible)
{
    const struct smpzone_discover_request request = {.phy_identifier = phy};
    struct smpzone_discover_response response;
    enum smpzone_status status = SMPZONE_E_TRANSPORT;

    for (unsigned attempt = 0; attempt < ATTEMPTS && status != SMPZONE_OK; attempt++) {
        status = smpzone_client_discover(client, &request, &response);
        if (status == SMPZONE_E_REFUSED && client->result == SMPZONE_RESULT_PHY_VACANT) {
            return SMPZONE_OK;
        }
    }
    *visible = true;
    return status;
}

/*
 * A device is hidden if all its phys are. The way back to the host may be "vacant" too, so an
 * expander counts only where the tree says that it is further out.
 */
static enum smpzone_status ask_about_ports(struct search *search, struct smpzone_client *client,
                                           const struct smpzone_snapshot *snapshot, bool is_flat)
{
    enum smpzone_status status = SMPZONE_OK;
    struct phy_list port;

    for (uint8_t phy = 0; status == SMPZONE_OK && phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        bool visible = false;

        find_port(snapshot, phy, &port);
        if (port.phys[0] != phy ||
            !(is_target(link) || (is_expander(link) && !is_flat &&
                                  !address_set_has(&search->asked, link->attached_sas_address)))) {
            continue;
        }
        for (size_t i = 0; !visible && i < port.count; i++) {
            status = ask_if_visible(client, port.phys[i], &visible);
        }
        if (!visible) {
            address_set_add(search->heap, &search->hidden, link->attached_sas_address);
        }
    }
    return status;
}

/* `snapshot` is NULL for an expander that cannot zone. */
static void note_answer(struct search *search, uint64_t expander,
                        const struct smpzone_snapshot *snapshot)
{
    struct answer answer = {.expander = expander, .lists_phys = snapshot != NULL};

    for (uint8_t phy = 0; answer.lists_phys && phy < snapshot->general.number_of_phys; phy++) {
        address_set_add(search->heap, &answer.attached, snapshot->links[phy].attached_sas_address);
    }
    search->answers = heap_grow(search->heap, search->answers, search->answer_count, sizeof answer);
    search->answers[search->answer_count++] = answer;
}

static enum smpzone_status ask_expander(struct search *search, struct connection *connection,
                                        bool is_flat)
{
    struct smpzone_snapshot *snapshot = heap_allocate(search->heap, 1, sizeof *snapshot);
    enum smpzone_status status = smpzone_manager_read(&connection->client, 0, snapshot);

    if (status == SMPZONE_OK && snapshot->current.enabled) {
        status = ask_about_ports(search, &connection->client, snapshot, is_flat);
    }
    if (status == SMPZONE_OK || status == SMPZONE_E_NO_ZONING) {
        note_answer(search, connection->node.sas_address, status == SMPZONE_OK ? snapshot : NULL);
        status = SMPZONE_OK;
    }
    heap_release(snapshot);
    return status;
}

/* Of a device that the kernel has on this expander. */
static enum presence presence_on(const struct search *search, uint64_t expander, uint64_t device)
{
    if (address_set_has(&search->hidden, device)) {
        return PRESENCE_HIDDEN;
    }
    for (size_t i = 0; i < search->answer_count; i++) {
        const struct answer *answer = &search->answers[i];

        if (answer->expander == expander) {
            return answer->lists_phys && !address_set_has(&answer->attached, device)
                       ? PRESENCE_GONE
                       : PRESENCE_VISIBLE;
        }
    }
    return PRESENCE_UNKNOWN;
}

/* Of a device behind `depth` expanders. It is hidden or gone if any of those is. */
static enum presence presence_behind(const struct search *search, const uint64_t *way, size_t depth,
                                     uint64_t device)
{
    enum presence presence = PRESENCE_UNKNOWN;

    for (size_t i = 0; i < depth && !is_out_of_reach(presence); i++) {
        presence = presence_on(search, way[i], i + 1 < depth ? way[i + 1] : device);
    }
    return presence;
}

/* A node is listed after those that it is behind, so one that is out of reach is not waited for. */
static bool visit(struct search *search, const struct smpzone_bsg_node *node, struct wiring *wiring,
                  struct warnings *warnings)
{
    struct lineage lineage = sysfs_lineage_of(node);
    uint64_t way[DISK_DEPTH_MAX] = {0};
    size_t depth = 0;
    struct problem cause;

    for (; depth + 1 < lineage.depth; depth++) {
        way[depth] = sysfs_sas_address(lineage.expanders[depth]);
    }
    if (is_out_of_reach(presence_behind(search, way, depth, node->sas_address))) {
        return true;
    }
    address_set_add(search->heap, &search->asked, node->sas_address);
    struct connection *connection = connection_open(search->heap, node, wiring, &cause);
    enum smpzone_status status = SMPZONE_E_SYSTEM;
    if (connection != NULL) {
        status = ask_expander(search, connection, lineage.is_flat);
        problem_set(&cause, NULL, 0, "%s", explain(connection, status).text);
        connection_close(connection);
    }
    if (status != SMPZONE_OK) {
        warn(warnings, "%s; its disks were left as they are", cause.text);
    }
    return status == SMPZONE_OK;
}

/* A disk whose way is unknown may be cabled to the HBA itself, so it is never taken to be gone. */
static enum presence presence_of(const struct search *search, const struct local_disk *disk)
{
    if (!disk->way_unknown) {
        return presence_behind(search, disk->way, disk->depth, disk->sas_address);
    }
    if (address_set_has(&search->hidden, disk->sas_address)) {
        return PRESENCE_HIDDEN;
    }
    return search->answer_count == search->asked.count ? PRESENCE_VISIBLE : PRESENCE_UNKNOWN;
}

static void search_free(struct search *search)
{
    for (size_t i = 0; i < search->answer_count; i++) {
        heap_release(search->answers[i].attached.all);
    }
    heap_release(search->answers);
    heap_release(search->asked.all);
    heap_release(search->hidden.all);
}

bool find_presences(const struct local_disks *disks, const struct smpzone_bsg_node *nodes,
                    size_t node_count, struct wiring *wiring, enum presence *presences,
                    struct warnings *warnings)
{
    bool ok = true;

    for (size_t at = 0; at < node_count;) {
        uint32_t host = nodes[at].host;
        struct search search = {.heap = warnings->heap};

        for (; at < node_count && nodes[at].host == host; at++) {
            ok = visit(&search, &nodes[at], wiring, warnings) && ok;
        }
        for (size_t i = 0; i < disks->count; i++) {
            if (disks->all[i].host == host) {
                presences[i] = presence_of(&search, &disks->all[i]);
            }
        }
        search_free(&search);
    }
    return ok;
}

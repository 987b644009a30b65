#include "domain/device/hidden.h"

#include "common/phys.h"
#include "domain/device/sysfs.h"
#include "domain/survey/address_set.h"

#define ATTEMPTS 3U

/* What is known of one HBA. */
struct search {
    struct heap *heap;
    struct address_set asked;  /* expanders */
    struct address_set hidden; /* disks and expanders */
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

static enum smpzone_status ask_expander(struct search *search, struct smpzone_client *client,
                                        bool is_flat)
{
    struct smpzone_snapshot *snapshot = heap_allocate(search->heap, 1, sizeof *snapshot);
    enum smpzone_status status = smpzone_manager_read(client, 0, snapshot);

    if (status == SMPZONE_OK && snapshot->current.enabled) {
        status = ask_about_ports(search, client, snapshot, is_flat);
    }
    heap_release(snapshot);
    return status == SMPZONE_E_NO_ZONING ? SMPZONE_OK : status;
}

/* A node is listed after those that it is behind, so one that is itself hidden is not waited for.
 */
static bool visit(struct search *search, const struct smpzone_bsg_node *node, struct wiring *wiring,
                  struct warnings *warnings)
{
    struct lineage lineage = sysfs_lineage_of(node);
    struct problem cause;

    for (size_t i = 0; i < lineage.depth; i++) {
        if (address_set_has(&search->hidden, sysfs_sas_address(lineage.expanders[i]))) {
            return true;
        }
    }
    address_set_add(search->heap, &search->asked, node->sas_address);
    struct connection *connection = connection_open(search->heap, node, wiring, &cause);
    enum smpzone_status status = SMPZONE_E_SYSTEM;
    if (connection != NULL) {
        status = ask_expander(search, &connection->client, lineage.is_flat);
        problem_set(&cause, NULL, 0, "%s", explain(connection, status).text);
        connection_close(connection);
    }
    if (status != SMPZONE_OK) {
        warn(warnings, "%s; its disks were left as they are", cause.text);
    }
    return status == SMPZONE_OK;
}

static bool is_hidden(const struct search *search, const struct local_disk *disk)
{
    bool hidden = address_set_has(&search->hidden, disk->sas_address);

    for (size_t i = 0; i < disk->depth; i++) {
        hidden = hidden || address_set_has(&search->hidden, disk->way[i]);
    }
    return hidden;
}

bool find_hidden_disks(const struct local_disks *disks, const struct smpzone_bsg_node *nodes,
                       size_t node_count, struct wiring *wiring, bool *hidden,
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
            hidden[i] = disks->all[i].host == host ? is_hidden(&search, &disks->all[i]) : hidden[i];
        }
        heap_release(search.asked.all);
        heap_release(search.hidden.all);
    }
    return ok;
}

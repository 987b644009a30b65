#include "domain/device/fabric.h"

#include "domain/device/identify.h"
#include "domain/device/nodes.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

const struct smpzone_bsg_node *fabric_node(const struct fabric *fabric, uint64_t address)
{
    for (size_t i = 0; i < fabric->node_count; i++) {
        if (fabric->nodes[i].sas_address == address) {
            return &fabric->nodes[i];
        }
    }
    return NULL;
}

void fabric_start(struct fabric *fabric, struct heap *heap, struct wiring *wiring)
{
    *fabric = (struct fabric){.wiring = wiring, .survey.heap = heap};
}

static bool list_own(struct fabric *fabric, size_t *listed, struct problem *problem)
{
    struct heap *heap = fabric->survey.heap;
    struct wiring *wiring = fabric->wiring;

    fabric->nodes = heap_allocate(heap, wiring->own_count, sizeof *fabric->nodes);
    for (*listed = 0; *listed < wiring->own_count; ++*listed) {
        struct smpzone_bsg_node *node = &fabric->nodes[*listed];

        *node = wiring->own[*listed].node;
        if (node->sas_address == 0 && !identify_expander(heap, wiring, node, problem)) {
            return false;
        }
    }
    return true;
}

/* An expander is its address. Of its nodes, the list has the lowest host's first. */
enum smpzone_status fabric_find(struct fabric *fabric, struct problem *problem)
{
    size_t listed = 0;

    if (fabric->nodes != NULL) {
        return SMPZONE_OK;
    }
    if (!(fabric->wiring->own_count != 0
              ? list_own(fabric, &listed, problem)
              : list_nodes(fabric->survey.heap, &fabric->nodes, &listed, problem))) {
        return SMPZONE_E_FAILED;
    }
    for (size_t i = 0; i < listed; i++) {
        if (fabric_node(fabric, fabric->nodes[i].sas_address) == NULL) {
            fabric->nodes[fabric->node_count++] = fabric->nodes[i];
        }
    }
    return SMPZONE_OK;
}

static bool is_open(const struct fabric *fabric, uint64_t address)
{
    for (size_t i = 0; i < fabric->survey.count; i++) {
        if (fabric->connections[i]->node.sas_address == address) {
            return true;
        }
    }
    return false;
}

enum smpzone_status fabric_add(struct fabric *fabric, const struct smpzone_bsg_node *node,
                               struct problem *problem)
{
    size_t count = fabric->survey.count;

    if (is_open(fabric, node->sas_address)) {
        return SMPZONE_OK;
    }
    struct connection *connection =
        connection_open(fabric->survey.heap, node, fabric->wiring, problem);
    address_set_add(fabric->survey.heap, &fabric->tried, node->sas_address);
    if (connection == NULL) {
        return SMPZONE_E_FAILED;
    }
    fabric->connections =
        heap_grow(fabric->survey.heap, fabric->connections, count, sizeof(struct connection *));
    fabric->connections[count] = connection;
    survey_add(&fabric->survey)->node = *node;
    return SMPZONE_OK;
}

bool fabric_has_tried(const struct fabric *fabric, uint64_t address)
{
    return address_set_has(&fabric->tried, address);
}

void fabric_drop_last(struct fabric *fabric)
{
    connection_close(fabric->connections[fabric->survey.count - 1]);
    survey_drop_last(&fabric->survey);
}

static enum smpzone_status describe_device(struct heap *heap, const char *device,
                                           struct smpzone_bsg_node *node)
{
    char path[sizeof node->path];
    bool is_bare =
        strncmp(device, "expander-", strlen("expander-")) == 0 && strchr(device, ':') != NULL;

    snprintf(path, sizeof path, "/dev/bsg/%s", device);
    return unless_out_of_memory(heap, smpzone_bsg_describe(is_bare ? path : device, node));
}

/* A DEVICE is a node's path, its bare name, or an expander's SAS address. */
static enum smpzone_status add_device(struct fabric *fabric, const char *device,
                                      struct problem *problem)
{
    struct smpzone_bsg_node node;
    uint64_t address = 0;

    if (parse_address(device, &address)) {
        fabric->misses_one = fabric_node(fabric, address) == NULL;
        return fabric_node(fabric, address) != NULL
                   ? fabric_add(fabric, fabric_node(fabric, address), problem)
                   : give_up(problem, SMPZONE_E_INPUT,
                             "no expander has the address " ADDRESS_FORMAT "; see \"smpzone list\"",
                             address);
    }
    if (fabric->wiring->own_count != 0) {
        return give_up(problem, SMPZONE_E_INPUT, "with %s, a DEVICE can only be a SAS address",
                       fabric->nodes[0].path);
    }
    enum smpzone_status status = describe_device(fabric->survey.heap, device, &node);
    if (status != SMPZONE_OK) {
        return give_up(problem, SMPZONE_E_INPUT, "%.500s: %s", device,
                       status == SMPZONE_E_SYSTEM ? strerror(errno)
                                                  : smpzone_status_string(status));
    }
    return fabric_add(fabric, &node, problem);
}

static enum smpzone_status add_listed(struct fabric *fabric, const char *file, struct listed listed,
                                      const char *advice, struct problem *problem)
{
    const struct smpzone_bsg_node *node = fabric_node(fabric, listed.address);

    if (node == NULL && fabric->wiring->own_count == 1) {
        problem_set(problem, file, listed.line,
                    "%s leads only to expander " ADDRESS_FORMAT ", not to " ADDRESS_FORMAT,
                    fabric->nodes[0].path, fabric->nodes[0].sas_address, listed.address);
        return SMPZONE_E_INPUT;
    }
    if (node == NULL) {
        fabric->misses_one = true;
        problem_set(problem, file, listed.line, "this host has no expander " ADDRESS_FORMAT "; %s",
                    listed.address, advice);
        return SMPZONE_E_INPUT;
    }
    return fabric_add(fabric, node, problem);
}

static enum smpzone_status add_named_by_zone(struct fabric *fabric, const char *file,
                                             const struct zone *zone, struct problem *problem)
{
    enum smpzone_status status = SMPZONE_OK;

    for (size_t i = 0; status == SMPZONE_OK && i < zone->selection_count; i++) {
        const struct selection *selection = &zone->selections[i];
        bool is_absent = fabric_node(fabric, selection->address) == NULL ||
                         fabric_has_tried(fabric, selection->address);

        if (selection->kind == SELECT_PHYS_OF && !(zone->optional && is_absent)) {
            status = add_listed(fabric, file, (struct listed){selection->address, selection->line},
                                "see \"smpzone list\"", problem);
        }
    }
    return status;
}

static bool policy_names(const struct policy *policy, uint64_t address)
{
    for (const struct zone *zone = policy->zones; zone < policy->zones + policy->zone_count;
         zone++) {
        for (size_t i = 0; i < zone->selection_count; i++) {
            if (zone->selections[i].kind == SELECT_PHYS_OF &&
                zone->selections[i].address == address) {
                return true;
            }
        }
    }
    return false;
}

bool choice_names(const struct choice *choice, uint64_t address)
{
    struct smpzone_bsg_node node;

    for (size_t i = 0; i < choice->device_count; i++) {
        if ((parse_address(choice->devices[i], &node.sas_address) ||
             describe_device(choice->heap, choice->devices[i], &node) == SMPZONE_OK) &&
            node.sas_address == address) {
            return true;
        }
    }
    for (size_t i = 0;
         choice->device_count == 0 && choice->roster != NULL && i < choice->roster->count; i++) {
        if (choice->roster->all[i].address == address) {
            return true;
        }
    }
    return choice->device_count == 0 && choice->policy != NULL &&
           policy_names(choice->policy, address);
}

static enum smpzone_status ask_for_a_choice(struct fabric *fabric, struct problem *problem)
{
    char *text = problem->text;

    problem_set(
        problem, NULL, 0,
        "there are %zu expanders; pass --all, or name one or more as DEVICE:", fabric->node_count);
    for (size_t i = 0; i < fabric->node_count; i++) {
        size_t room = sizeof problem->text - strlen(text);

        if (room < 2 * sizeof fabric->nodes[i].path + 32) {
            snprintf(text + strlen(text), room, " and more; see \"smpzone list\"");
            break;
        }
        snprintf(text + strlen(text), room, "%s %s (" ADDRESS_FORMAT ")", i != 0 ? "," : "",
                 fabric->nodes[i].path, fabric->nodes[i].sas_address);
    }
    return SMPZONE_E_INPUT;
}

/* One that does not answer may be a dead IO module. But it may also be alive for other hosts. */
static enum smpzone_status add_all(struct fabric *fabric, struct warnings *warnings,
                                   struct problem *problem)
{
    struct smpzone_report_general_response general;

    for (size_t i = 0; i < fabric->node_count; i++) {
        if (fabric_add(fabric, &fabric->nodes[i], problem) != SMPZONE_OK) {
            return SMPZONE_E_FAILED;
        }
        struct connection *connection = fabric->connections[fabric->survey.count - 1];
        enum smpzone_status status = smpzone_manager_probe(&connection->client, &general);
        if (status == SMPZONE_E_NO_ZONING || status == SMPZONE_E_DRAFT_REVISION) {
            warn(warnings, "skipped %s", explain(connection, status).text);
        } else if (status != SMPZONE_OK) {
            warn_of_hazard(warnings, HAZARD_UNSEEN_MODULE,
                           "skipped %s; if it is alive, its disks stay as open as they are",
                           explain(connection, status).text);
        }
        if (status != SMPZONE_OK) {
            fabric_drop_last(fabric);
        }
    }
    return fabric->survey.count != 0
               ? SMPZONE_OK
               : give_up(problem, SMPZONE_E_FAILED, "no expander of this host can be zoned");
}

enum smpzone_status fabric_choose(struct fabric *fabric, const struct choice *choice,
                                  struct warnings *warnings, struct problem *problem)
{
    struct survey *survey = &fabric->survey;
    const struct policy *policy = choice->device_count == 0 ? choice->policy : NULL;
    const struct roster *roster =
        choice->device_count == 0 && !choice->allows_absence ? choice->roster : NULL;
    enum smpzone_status status = fabric_find(fabric, problem);

    for (size_t i = 0; status == SMPZONE_OK && i < choice->device_count; i++) {
        status = add_device(fabric, choice->devices[i], problem);
    }
    if (status == SMPZONE_OK && survey->count == 0 && fabric->node_count == 0) {
        return give_up(problem, SMPZONE_E_FAILED, NO_EXPANDERS);
    }
    if (status == SMPZONE_OK && choice->all) {
        status = add_all(fabric, warnings, problem);
    }
    for (size_t i = 0; status == SMPZONE_OK && policy != NULL && i < policy->zone_count; i++) {
        status = add_named_by_zone(fabric, policy->file, &policy->zones[i], problem);
    }
    for (size_t i = 0; status == SMPZONE_OK && roster != NULL && i < roster->count; i++) {
        status = add_listed(fabric, roster->file, roster->all[i], roster->advice, problem);
    }
    if (status == SMPZONE_OK && survey->count == 0) {
        status = fabric->node_count == 1 ? fabric_add(fabric, &fabric->nodes[0], problem)
                                         : ask_for_a_choice(fabric, problem);
    }
    survey->chosen = survey->count;
    for (size_t i = 0; status == SMPZONE_OK && choice->claim && i < survey->chosen; i++) {
        status = connection_claim(fabric->connections[i], problem) ? SMPZONE_OK : SMPZONE_E_FAILED;
    }
    return status;
}

void fabric_reset(struct fabric *fabric)
{
    for (size_t i = 0; i < fabric->survey.count; i++) {
        connection_close(fabric->connections[i]);
    }
    heap_release(fabric->connections);
    heap_release(fabric->tried.all);
    heap_release(fabric->nodes);
    survey_free(&fabric->survey);
    fabric_start(fabric, fabric->survey.heap, fabric->wiring);
}

bool fabric_may_reach(const struct fabric *fabric, uint64_t address)
{
    return fabric->wiring->own_count == 0 || fabric_node(fabric, address) != NULL;
}

void fabric_wait(const struct fabric *fabric, unsigned seconds)
{
    if (fabric->wiring->own_count == 0) {
        sleep(seconds);
        return;
    }
    const struct smpzone_client *client = fabric->wiring->own[0].client;
    client->transport->wait(client->context, seconds * 1000U);
}

#include "domain/device/fabric.h"

#include "domain/device/identify.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

const struct smpzone_bsg_node *fabric_node(const struct fabric *fabric, uint64_t address)
{
    for (size_t i = 0; i < fabric->node_count; i++) {
        if (fabric->nodes[i].sas_address == address) {
            return &fabric->nodes[i];
        }
    }
    return NULL;
}

static enum exit_status find_via(struct fabric *fabric, struct problem *problem)
{
    struct smpzone_bsg_node node;

    if (!identify_expander(&fabric->wiring, &node, problem)) {
        return EXIT_FAILED;
    }
    fabric->nodes = allocate(1, sizeof *fabric->nodes);
    fabric->nodes[fabric->node_count++] = node;
    return EXIT_DONE;
}

/* An expander is its address. Of its nodes, the list has the lowest host's first. */
enum exit_status fabric_find(struct fabric *fabric, struct problem *problem)
{
    size_t listed = 0;

    if (fabric->nodes != NULL) {
        return EXIT_DONE;
    }
    if (fabric->wiring.via != NULL) {
        return find_via(fabric, problem);
    }
    if (smpzone_bsg_list(&fabric->nodes, &listed) != SMPZONE_OK) {
        return give_up(problem, EXIT_FAILED, "cannot list the expanders in sysfs: %s",
                       strerror(errno));
    }
    for (size_t i = 0; i < listed; i++) {
        if (fabric_node(fabric, fabric->nodes[i].sas_address) == NULL) {
            fabric->nodes[fabric->node_count++] = fabric->nodes[i];
        }
    }
    return EXIT_DONE;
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

enum exit_status fabric_add(struct fabric *fabric, const struct smpzone_bsg_node *node,
                            struct problem *problem)
{
    size_t count = fabric->survey.count;

    if (is_open(fabric, node->sas_address)) {
        return EXIT_DONE;
    }
    struct connection *connection = connection_open(node, &fabric->wiring, problem);
    fabric->tried = grow(fabric->tried, fabric->tried_count, sizeof *fabric->tried);
    fabric->tried[fabric->tried_count++] = node->sas_address;
    if (connection == NULL) {
        return EXIT_FAILED;
    }
    fabric->connections = grow(fabric->connections, count, sizeof(struct connection *));
    fabric->connections[count] = connection;
    survey_add(&fabric->survey)->node = *node;
    return EXIT_DONE;
}

bool fabric_has_tried(const struct fabric *fabric, uint64_t address)
{
    for (size_t i = 0; i < fabric->tried_count; i++) {
        if (fabric->tried[i] == address) {
            return true;
        }
    }
    return false;
}

void fabric_drop_last(struct fabric *fabric)
{
    connection_close(fabric->connections[fabric->survey.count - 1]);
    survey_drop_last(&fabric->survey);
}

static enum smpzone_status describe_device(const char *device, struct smpzone_bsg_node *node)
{
    char path[sizeof node->path];
    bool is_bare =
        strncmp(device, "expander-", strlen("expander-")) == 0 && strchr(device, ':') != NULL;

    snprintf(path, sizeof path, "/dev/bsg/%s", device);
    return smpzone_bsg_describe(is_bare ? path : device, node);
}

/* A DEVICE is a node's path, its bare name, or an expander's SAS address. */
static enum exit_status add_device(struct fabric *fabric, const char *device,
                                   struct problem *problem)
{
    struct smpzone_bsg_node node;
    uint64_t address = 0;

    if (parse_address(device, &address)) {
        fabric->misses_one = fabric_node(fabric, address) == NULL;
        return fabric_node(fabric, address) != NULL
                   ? fabric_add(fabric, fabric_node(fabric, address), problem)
                   : give_up(problem, EXIT_USAGE,
                             "no expander has the address " ADDRESS_FORMAT "; see \"" PROGRAM
                             " list\"",
                             address);
    }
    enum smpzone_status status = describe_device(device, &node);
    if (status != SMPZONE_OK) {
        return give_up(problem, EXIT_USAGE, "%.500s: %s", device,
                       status == SMPZONE_E_SYSTEM ? strerror(errno)
                                                  : smpzone_status_string(status));
    }
    return fabric_add(fabric, &node, problem);
}

static enum exit_status add_listed(struct fabric *fabric, const char *file, struct listed listed,
                                   const char *advice, struct problem *problem)
{
    const struct smpzone_bsg_node *node = fabric_node(fabric, listed.address);

    if (node == NULL && fabric->wiring.via != NULL) {
        problem_set(problem, file, listed.line,
                    "--via leads only to expander " ADDRESS_FORMAT ", not to " ADDRESS_FORMAT,
                    fabric->nodes[0].sas_address, listed.address);
        return EXIT_USAGE;
    }
    if (node == NULL) {
        fabric->misses_one = true;
        problem_set(problem, file, listed.line, "this host has no expander " ADDRESS_FORMAT "; %s",
                    listed.address, advice);
        return EXIT_USAGE;
    }
    return fabric_add(fabric, node, problem);
}

static enum exit_status add_named_by_zone(struct fabric *fabric, const char *file,
                                          const struct zone *zone, struct problem *problem)
{
    enum exit_status status = EXIT_DONE;

    for (size_t i = 0; status == EXIT_DONE && i < zone->selection_count; i++) {
        const struct selection *selection = &zone->selections[i];

        if (selection->kind == SELECT_PHYS_OF) {
            status = add_listed(fabric, file, (struct listed){selection->address, selection->line},
                                "see \"" PROGRAM " list\"", problem);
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
             describe_device(choice->devices[i], &node) == SMPZONE_OK) &&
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

static enum exit_status ask_for_a_choice(struct fabric *fabric, struct problem *problem)
{
    char *text = problem->text;

    problem_set(problem, NULL, 0,
                "there are %zu expanders; name one or more as DEVICE:", fabric->node_count);
    for (size_t i = 0; i < fabric->node_count; i++) {
        size_t room = sizeof problem->text - strlen(text);

        if (room < 2 * sizeof fabric->nodes[i].path + 32) {
            snprintf(text + strlen(text), room, " and more; see \"" PROGRAM " list\"");
            break;
        }
        snprintf(text + strlen(text), room, "%s %s (" ADDRESS_FORMAT ")", i != 0 ? "," : "",
                 fabric->nodes[i].path, fabric->nodes[i].sas_address);
    }
    return EXIT_USAGE;
}

/* One that does not answer may be a dead IO module. But it may also be alive for other hosts. */
static enum exit_status add_all(struct fabric *fabric, struct warnings *warnings,
                                struct problem *problem)
{
    struct smpzone_report_general_response general;

    for (size_t i = 0; i < fabric->node_count; i++) {
        if (fabric_add(fabric, &fabric->nodes[i], problem) != EXIT_DONE) {
            return EXIT_FAILED;
        }
        struct connection *connection = fabric->connections[fabric->survey.count - 1];
        enum smpzone_status status = smpzone_manager_probe(&connection->client, &general);
        if (status == SMPZONE_E_NO_ZONING || status == SMPZONE_E_DRAFT_REVISION) {
            warn(warnings, "skipped %s", explain(connection, status).text);
        } else if (status != SMPZONE_OK) {
            warn_of_hazard(warnings,
                           "skipped %s; if it is alive, its disks stay as open as they are",
                           explain(connection, status).text);
        }
        if (status != SMPZONE_OK) {
            fabric_drop_last(fabric);
        }
    }
    return fabric->survey.count != 0
               ? EXIT_DONE
               : give_up(problem, EXIT_FAILED, "no expander of this host can be zoned");
}

enum exit_status fabric_choose(struct fabric *fabric, const struct choice *choice,
                               struct warnings *warnings, struct problem *problem)
{
    struct survey *survey = &fabric->survey;
    const struct policy *policy = choice->device_count == 0 ? choice->policy : NULL;
    const struct roster *roster = choice->device_count == 0 && !choice->all ? choice->roster : NULL;
    enum exit_status status = fabric_find(fabric, problem);

    for (size_t i = 0; status == EXIT_DONE && i < choice->device_count; i++) {
        status = add_device(fabric, choice->devices[i], problem);
    }
    if (status == EXIT_DONE && survey->count == 0 && fabric->node_count == 0) {
        return give_up(problem, EXIT_FAILED, NO_EXPANDERS);
    }
    if (status == EXIT_DONE && choice->all) {
        status = add_all(fabric, warnings, problem);
    }
    for (size_t i = 0; status == EXIT_DONE && policy != NULL && i < policy->zone_count; i++) {
        status = add_named_by_zone(fabric, policy->file, &policy->zones[i], problem);
    }
    for (size_t i = 0; status == EXIT_DONE && roster != NULL && i < roster->count; i++) {
        status = add_listed(fabric, roster->file, roster->all[i], roster->advice, problem);
    }
    if (status == EXIT_DONE && survey->count == 0) {
        status = fabric->node_count == 1 ? fabric_add(fabric, &fabric->nodes[0], problem)
                                         : ask_for_a_choice(fabric, problem);
    }
    survey->chosen = survey->count;
    for (size_t i = 0; status == EXIT_DONE && choice->claim && i < survey->chosen; i++) {
        status = connection_claim(fabric->connections[i], problem) ? EXIT_DONE : EXIT_FAILED;
    }
    return status;
}

void fabric_close(struct fabric *fabric)
{
    for (size_t i = 0; i < fabric->survey.count; i++) {
        connection_close(fabric->connections[i]);
    }
    free(fabric->connections);
    free(fabric->tried);
    survey_free(&fabric->survey);
    if (fabric->wiring.via != NULL) {
        free(fabric->nodes);
    } else {
        smpzone_bsg_free_list(fabric->nodes);
    }
    *fabric = (struct fabric){0};
}

void fabric_reset(struct fabric *fabric)
{
    const struct wiring wiring = fabric->wiring;

    fabric_close(fabric);
    fabric->wiring = wiring;
}

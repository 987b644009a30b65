#include "device/fabric.h"

#include "device/disks.h"
#include "survey/bays.h"
#include "survey/phys.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const struct smpzone_bsg_node *find_node(const struct fabric *fabric, uint64_t address)
{
    for (size_t i = 0; i < fabric->node_count; i++) {
        if (fabric->nodes[i].sas_address == address) {
            return &fabric->nodes[i];
        }
    }
    return NULL;
}

/* An expander is its address. Of its nodes, the list has the lowest host's first. */
enum exit_status fabric_find(struct fabric *fabric, struct problem *problem)
{
    size_t listed = 0;

    if (smpzone_bsg_list(&fabric->nodes, &listed) != SMPZONE_OK) {
        return give_up(problem, EXIT_FAILED, "cannot list the expanders in sysfs: %s",
                       strerror(errno));
    }
    for (size_t i = 0; i < listed; i++) {
        if (find_node(fabric, fabric->nodes[i].sas_address) == NULL) {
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

/* Of two nodes of one expander, the first one given is used. */
static enum exit_status add(struct fabric *fabric, const struct smpzone_bsg_node *node,
                            struct problem *problem)
{
    size_t count = fabric->survey.count;

    if (is_open(fabric, node->sas_address)) {
        return EXIT_DONE;
    }
    struct connection *connection = connection_open(node, problem);
    if (connection == NULL) {
        return EXIT_FAILED;
    }
    fabric->connections = grow(fabric->connections, count, sizeof(struct connection *));
    fabric->connections[count] = connection;
    survey_add(&fabric->survey)->node = *node;
    return EXIT_DONE;
}

static void drop_last(struct fabric *fabric)
{
    connection_close(fabric->connections[fabric->survey.count - 1]);
    survey_drop_last(&fabric->survey);
}

/* A DEVICE is a node's path, its bare name, or an expander's SAS address. */
static enum exit_status add_device(struct fabric *fabric, const char *device,
                                   struct problem *problem)
{
    struct smpzone_bsg_node node;
    char path[sizeof node.path];
    uint64_t address = 0;

    if (parse_address(device, &address)) {
        return find_node(fabric, address) != NULL
                   ? add(fabric, find_node(fabric, address), problem)
                   : give_up(problem, EXIT_USAGE,
                             "no expander has the address " ADDRESS_FORMAT "; see \"" PROGRAM
                             " list\"",
                             address);
    }
    snprintf(path, sizeof path, "/dev/bsg/%s", device);
    bool is_bare =
        strncmp(device, "expander-", strlen("expander-")) == 0 && strchr(device, ':') != NULL;
    enum smpzone_status status = smpzone_bsg_describe(is_bare ? path : device, &node);
    if (status != SMPZONE_OK) {
        return give_up(problem, EXIT_USAGE, "%.500s: %s", device,
                       status == SMPZONE_E_SYSTEM ? strerror(errno)
                                                  : smpzone_status_string(status));
    }
    return add(fabric, &node, problem);
}

static enum exit_status add_named_by_zone(struct fabric *fabric, const char *file,
                                          const struct zone *zone, struct problem *problem)
{
    enum exit_status status = EXIT_DONE;

    for (size_t i = 0; status == EXIT_DONE && i < zone->selection_count; i++) {
        const struct selection *selection = &zone->selections[i];

        if (selection->kind != SELECT_PHYS_OF) {
            continue;
        }
        if (find_node(fabric, selection->address) == NULL) {
            problem_set(problem, file, selection->line,
                        "this host has no expander " ADDRESS_FORMAT "; see \"" PROGRAM " list\"",
                        selection->address);
            return EXIT_USAGE;
        }
        status = add(fabric, find_node(fabric, selection->address), problem);
    }
    return status;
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
        if (add(fabric, &fabric->nodes[i], problem) != EXIT_DONE) {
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
            drop_last(fabric);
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
    if (status == EXIT_DONE && survey->count == 0) {
        status = fabric->node_count == 1 ? add(fabric, &fabric->nodes[0], problem)
                                         : ask_for_a_choice(fabric, problem);
    }
    survey->chosen = survey->count;
    for (size_t i = 0; status == EXIT_DONE && choice->claim && i < survey->chosen; i++) {
        status = connection_claim(fabric->connections[i], problem) ? EXIT_DONE : EXIT_FAILED;
    }
    return status;
}

/* Bays come with the saved phys. Without those they cost frames, which a lone expander is spared.
 */
static enum smpzone_status read_one(struct fabric *fabric, size_t index, unsigned saved)
{
    struct smpzone_client *client = &fabric->connections[index]->client;
    struct expander_info *expander = fabric->survey.expanders[index];
    enum smpzone_status status =
        saved != 0 || fabric->node_count > 1
            ? smpzone_manager_read_bays(client, saved, &expander->snapshot, expander->bays)
            : smpzone_manager_read(client, saved, &expander->snapshot);

    settle_bays(expander, &fabric->survey.disks);
    return status;
}

/* They tell who is behind a link. One that cannot be read is just a device on a phy. */
static void read_neighbours(struct fabric *fabric, const struct smpzone_snapshot *snapshot)
{
    struct problem ignored;

    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        const struct smpzone_bsg_node *node =
            is_expander(link) ? find_node(fabric, link->attached_sas_address) : NULL;

        if (node != NULL && !is_open(fabric, node->sas_address) &&
            first_of_port(snapshot, phy) == phy && add(fabric, node, &ignored) == EXIT_DONE &&
            read_one(fabric, fabric->survey.count - 1, 0) != SMPZONE_OK) {
            drop_last(fabric);
        }
    }
}

enum exit_status fabric_read(struct fabric *fabric, unsigned saved, struct problem *problem)
{
    struct survey *survey = &fabric->survey;

    survey->disks = disks_find();
    for (size_t i = 0; i < survey->chosen; i++) {
        enum smpzone_status status = read_one(fabric, i, saved);

        if (status != SMPZONE_OK) {
            return give_up(problem, EXIT_FAILED, "%s",
                           explain(fabric->connections[i], status).text);
        }
    }
    for (size_t i = 0; i < survey->count; i++) {
        read_neighbours(fabric, &survey->expanders[i]->snapshot);
    }
    survey_seal(survey);
    for (size_t i = 0; i < survey->count; i++) {
        survey->members[i].client = &fabric->connections[i]->client;
    }
    return EXIT_DONE;
}

enum exit_status fabric_probe(struct fabric *fabric, struct problem *problem)
{
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        enum smpzone_status status = smpzone_manager_probe(
            &fabric->connections[i]->client, &fabric->survey.expanders[i]->snapshot.general);

        if (status != SMPZONE_OK) {
            return give_up(problem, EXIT_FAILED, "%s",
                           explain(fabric->connections[i], status).text);
        }
    }
    return EXIT_DONE;
}

static enum password_state
read_password_state(struct smpzone_client *client,
                    const struct smpzone_report_general_response *general)
{
    const struct smpzone_report_password_request request = {.report_type = SMPZONE_REPORT_CURRENT};
    struct smpzone_report_password_response response;

    if ((!general->zoning_enabled && !general->physical_presence_asserted) ||
        smpzone_client_report_password(client, &request, &response) != SMPZONE_OK ||
        !SMPZONE_HAS(&response, zone_manager_password)) {
        return PASSWORD_UNKNOWN;
    }
    if (smpzone_password_is_disabled(&response.zone_manager_password)) {
        return PASSWORD_DISABLED;
    }
    return smpzone_password_is_zero(&response.zone_manager_password) ? PASSWORD_ZERO : PASSWORD_SET;
}

void fabric_read_passwords(struct fabric *fabric)
{
    for (size_t i = 0; i < fabric->survey.chosen; i++) {
        struct expander_info *expander = fabric->survey.expanders[i];

        expander->password =
            read_password_state(&fabric->connections[i]->client, &expander->snapshot.general);
    }
}

void fabric_close(struct fabric *fabric)
{
    for (size_t i = 0; i < fabric->survey.count; i++) {
        connection_close(fabric->connections[i]);
    }
    free(fabric->connections);
    survey_free(&fabric->survey);
    smpzone_bsg_free_list(fabric->nodes);
    *fabric = (struct fabric){0};
}

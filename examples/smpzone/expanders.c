/* Choosing, opening and reading expanders, and putting their errors into words. */
#include "tool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const struct smpzone_bsg_node *find_node(const struct tool *tool, uint64_t address)
{
    for (size_t i = 0; i < tool->node_count; i++) {
        if (tool->nodes[i].sas_address == address) {
            return &tool->nodes[i];
        }
    }
    return NULL;
}

/* An expander is its address. Of its nodes, the list has the lowest host's first. */
enum exit_status expanders_find(struct tool *tool)
{
    size_t listed = 0;

    if (smpzone_bsg_list(&tool->nodes, &listed) != SMPZONE_OK) {
        return give_up(tool, EXIT_FAILED, "cannot list the expanders in sysfs: %s",
                       strerror(errno));
    }
    for (size_t i = 0; i < listed; i++) {
        if (find_node(tool, tool->nodes[i].sas_address) == NULL) {
            tool->nodes[tool->node_count++] = tool->nodes[i];
        }
    }
    return EXIT_DONE;
}

static bool is_open(const struct tool *tool, uint64_t address)
{
    for (size_t i = 0; i < tool->count; i++) {
        if (tool->expanders[i]->node.sas_address == address) {
            return true;
        }
    }
    return false;
}

static enum exit_status append(struct tool *tool, const struct smpzone_bsg_node *node)
{
    struct expander *expander = allocate(1, sizeof *expander);
    expander->node = *node;
    if (smpzone_bsg_open(node, &expander->client) != SMPZONE_OK) {
        int error = errno;

        free(expander);
        return give_up(tool, EXIT_FAILED, "%s: %s%s", node->path, strerror(error),
                       error == EACCES || error == EPERM ? "; SMP needs root (CAP_SYS_RAWIO)" : "");
    }
    tool->expanders = grow(tool->expanders, tool->count, sizeof(struct expander *));
    tool->expanders[tool->count++] = expander;
    return EXIT_DONE;
}

/* Of two nodes of one expander, the first one given is used. */
static enum exit_status add(struct tool *tool, const struct smpzone_bsg_node *node)
{
    return is_open(tool, node->sas_address) ? EXIT_DONE : append(tool, node);
}

/* A DEVICE is a node's path, its bare name, or an expander's SAS address. */
static enum exit_status add_device(struct tool *tool, const char *device)
{
    struct smpzone_bsg_node node;
    char path[sizeof node.path];
    uint64_t address = 0;

    if (parse_address(device, &address)) {
        return find_node(tool, address) != NULL
                   ? add(tool, find_node(tool, address))
                   : give_up(tool, EXIT_USAGE,
                             "no expander has the address " ADDRESS_FORMAT "; see \"" PROGRAM
                             " list\"",
                             address);
    }
    snprintf(path, sizeof path, "/dev/bsg/%s", device);
    bool is_bare =
        strncmp(device, "expander-", strlen("expander-")) == 0 && strchr(device, ':') != NULL;
    enum smpzone_status status = smpzone_bsg_describe(is_bare ? path : device, &node);
    if (status != SMPZONE_OK) {
        return give_up(tool, EXIT_USAGE, "%.500s: %s", device,
                       status == SMPZONE_E_SYSTEM ? strerror(errno)
                                                  : smpzone_status_string(status));
    }
    return add(tool, &node);
}

static enum exit_status add_named_by_zone(struct tool *tool, const struct zone *zone)
{
    enum exit_status status = EXIT_DONE;

    for (size_t i = 0; status == EXIT_DONE && i < zone->selection_count; i++) {
        const struct selection *selection = &zone->selections[i];

        if (selection->kind != SELECT_PHYS_OF) {
            continue;
        }
        if (find_node(tool, selection->address) == NULL) {
            problem_set(&tool->problem, tool->policy->file, selection->line,
                        "this host has no expander " ADDRESS_FORMAT "; see \"" PROGRAM " list\"",
                        selection->address);
            return EXIT_USAGE;
        }
        status = add(tool, find_node(tool, selection->address));
    }
    return status;
}

static enum exit_status ask_for_a_choice(struct tool *tool)
{
    char *text = tool->problem.text;

    problem_set(&tool->problem, NULL, 0,
                "there are %zu expanders; name one or more as DEVICE:", tool->node_count);
    for (size_t i = 0; i < tool->node_count; i++) {
        size_t room = sizeof tool->problem.text - strlen(text);

        if (room < 2 * sizeof tool->nodes[i].path + 32) {
            snprintf(text + strlen(text), room, " and more; see \"" PROGRAM " list\"");
            break;
        }
        snprintf(text + strlen(text), room, "%s %s (" ADDRESS_FORMAT ")", i != 0 ? "," : "",
                 tool->nodes[i].path, tool->nodes[i].sas_address);
    }
    return EXIT_USAGE;
}

enum exit_status expanders_choose(struct tool *tool)
{
    const struct options *options = &tool->options;
    enum exit_status status = expanders_find(tool);
    size_t zones =
        tool->policy != NULL && options->operand_count == 0 ? tool->policy->zone_count : 0;

    for (size_t i = 0; status == EXIT_DONE && i < options->operand_count; i++) {
        status = add_device(tool, options->operands[i]);
    }
    if (status == EXIT_DONE && tool->count == 0 && tool->node_count == 0) {
        return give_up(tool, EXIT_FAILED, NO_EXPANDERS);
    }
    for (size_t i = 0; status == EXIT_DONE && i < zones; i++) {
        status = add_named_by_zone(tool, &tool->policy->zones[i]);
    }
    if (status == EXIT_DONE && tool->count == 0) {
        status = tool->node_count == 1 ? add(tool, &tool->nodes[0]) : ask_for_a_choice(tool);
    }
    tool->chosen = tool->count;
    for (size_t i = 0; status == EXIT_DONE && options->changes && i < tool->chosen; i++) {
        enum smpzone_status claimed = smpzone_bsg_claim(&tool->expanders[i]->client);

        if (claimed != SMPZONE_OK) {
            return give_up(tool, EXIT_FAILED, "%s: %s", tool->expanders[i]->node.path,
                           claimed == SMPZONE_E_BUSY
                               ? "another program on this host is changing this expander"
                               : strerror(errno));
        }
    }
    return status;
}

static void drop_last(struct tool *tool)
{
    struct expander *last = tool->expanders[--tool->count];

    smpzone_bsg_close(&last->client);
    free(last);
}

/* They tell who is behind a link. One that cannot be read is just a device on a phy. */
static void read_neighbours(struct tool *tool, const struct smpzone_snapshot *snapshot)
{
    for (uint8_t phy = 0; phy < snapshot->general.number_of_phys; phy++) {
        const struct smpzone_phy_link *link = &snapshot->links[phy];
        const struct smpzone_bsg_node *node = link->attached_device_type >= SMPZONE_DEVICE_EXPANDER
                                                  ? find_node(tool, link->attached_sas_address)
                                                  : NULL;

        if (node == NULL || is_open(tool, node->sas_address)) {
            continue;
        }
        if (first_of_port(snapshot, phy) == phy && append(tool, node) == EXIT_DONE) {
            struct expander *neighbour = tool->expanders[tool->count - 1];

            if (smpzone_manager_read(&neighbour->client, 0, &neighbour->snapshot) != SMPZONE_OK) {
                drop_last(tool);
            }
        }
    }
}

enum exit_status expanders_read(struct tool *tool, unsigned saved)
{
    for (size_t i = 0; i < tool->chosen; i++) {
        struct expander *expander = tool->expanders[i];
        enum smpzone_status status =
            smpzone_manager_read(&expander->client, saved, &expander->snapshot);

        if (status != SMPZONE_OK) {
            return give_up(tool, EXIT_FAILED, "%s", explain(expander, status).text);
        }
    }
    for (size_t i = 0; i < tool->count; i++) {
        read_neighbours(tool, &tool->expanders[i]->snapshot);
    }
    tool->members = allocate(tool->count, sizeof *tool->members);
    tool->wanted = allocate(tool->count, sizeof *tool->wanted);
    for (size_t i = 0; i < tool->count; i++) {
        tool->wanted[i] = tool->expanders[i]->snapshot.current;
        tool->members[i] =
            (struct smpzone_member){.client = &tool->expanders[i]->client,
                                    .before = &tool->expanders[i]->snapshot,
                                    .wanted = i < tool->chosen ? &tool->wanted[i] : NULL,
                                    .password = &tool->password};
    }
    return EXIT_DONE;
}

void expanders_close(struct tool *tool)
{
    while (tool->count != 0) {
        drop_last(tool);
    }
    free(tool->expanders);
    free(tool->members);
    free(tool->wanted);
    free(tool->wanted_saved);
    smpzone_bsg_free_list(tool->nodes);
}

static void describe_refusal(char *text, size_t size, const struct smpzone_report *report)
{
    const char *result = smpzone_result_name(report->result);

    snprintf(text, size, "%s was refused: %s (%02Xh)%s",
             smpzone_function_name(SMPZONE_REVISION_SAS2, report->function),
             result != NULL ? result : "unknown result", report->result,
             report->result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS
                 ? "; give the right password with --password-file"
                 : "");
}

struct sentence explain_report(const struct expander *expander, const struct smpzone_report *report)
{
    enum smpzone_status status = (enum smpzone_status)report->status;
    int error = smpzone_bsg_last_error(&expander->client);
    const char *cause = smpzone_status_string(status);
    struct sentence sentence;
    size_t used = (size_t)snprintf(sentence.text, sizeof sentence.text,
                                   "expander " ADDRESS_FORMAT " (%s): ", expander->node.sas_address,
                                   expander->node.path);
    char *text = &sentence.text[used];
    size_t size = sizeof sentence.text - used;

    if (status == SMPZONE_E_REFUSED) {
        describe_refusal(text, size, report);
    } else if (status == SMPZONE_E_LOCKED) {
        snprintf(text, size, "%s, " ADDRESS_FORMAT, cause, report->lock_holder);
    } else if (status == SMPZONE_E_ALREADY_HELD) {
        snprintf(text, size,
                 "%s (" ADDRESS_FORMAT
                 "), perhaps by a script that died with changes staged; \"" PROGRAM
                 " unlock\" drops them",
                 cause, report->lock_holder);
    } else if (status == SMPZONE_E_TRANSPORT && error != 0) {
        snprintf(text, size, "%s: %s%s", cause, strerror(error),
                 error == EPERM ? " (a timeout, or no CAP_SYS_RAWIO)" : "");
    } else if (status == SMPZONE_E_NO_ZONING) {
        snprintf(text, size, "%s: it is SAS-1.1, or not a zoning expander", cause);
    } else {
        snprintf(text, size, "%s", cause);
    }
    return sentence;
}

struct sentence explain(const struct expander *expander, enum smpzone_status status)
{
    const struct smpzone_report report = {.status = (int16_t)status,
                                          .result = expander->client.result,
                                          .function = expander->client.function};

    return explain_report(expander, &report);
}

enum password_state read_password_state(struct expander *expander)
{
    const struct smpzone_report_general_response *general = &expander->snapshot.general;
    const struct smpzone_report_password_request request = {.report_type = SMPZONE_REPORT_CURRENT};
    struct smpzone_report_password_response response;

    if ((!general->zoning_enabled && !general->physical_presence_asserted) ||
        smpzone_client_report_password(&expander->client, &request, &response) != SMPZONE_OK ||
        !SMPZONE_HAS(&response, zone_manager_password)) {
        return PASSWORD_UNKNOWN;
    }
    if (smpzone_password_is_disabled(&response.zone_manager_password)) {
        return PASSWORD_DISABLED;
    }
    return smpzone_password_is_zero(&response.zone_manager_password) ? PASSWORD_ZERO : PASSWORD_SET;
}

void warn_of_zero_password(struct tool *tool, const struct expander *expander)
{
    warn(tool,
         "the password of expander " ADDRESS_FORMAT
         " is still ZERO, so any host can rezone it; set one with \"" PROGRAM " password --save\"",
         expander->node.sas_address);
}

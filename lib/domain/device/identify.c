#include "domain/device/identify.h"

#include <string.h>

/* Only DISCOVER has it, and only for a phy that is neither vacant nor hidden. */
static enum smpzone_status read_address(struct smpzone_client *client, uint8_t phys,
                                        uint64_t *address)
{
    struct smpzone_request request = {.allocated_response_length = SMPZONE_WHOLE_RESPONSE,
                                      .function = SMPZONE_FN_DISCOVER,
                                      .body.discover.ignore_zone_group = true};
    struct smpzone_response response;

    for (uint8_t phy = 0; phy < phys && *address == 0; phy++) {
        request.body.discover.phy_identifier = phy;
        enum smpzone_status status = smpzone_manager_fetch(client, &request, &response);
        if (status == SMPZONE_OK) {
            *address = response.body.discover.sas_address;
        } else if (status != SMPZONE_E_REFUSED || client->result != SMPZONE_RESULT_PHY_VACANT) {
            return status;
        }
    }
    return SMPZONE_OK;
}

/* `text` comes zeroed, and is longer than the field. */
static void copy_unpadded(char *text, const char *field, size_t size)
{
    while (size != 0 && (field[size - 1] == ' ' || field[size - 1] == '\0')) {
        size--;
    }
    memcpy(text, field, size);
}

/* The function is optional, so they may stay empty. */
static void read_strings(struct smpzone_client *client, struct smpzone_bsg_node *node)
{
    const struct smpzone_request request = {.allocated_response_length = SMPZONE_WHOLE_RESPONSE,
                                            .function = SMPZONE_FN_REPORT_MANUFACTURER};
    struct smpzone_response response;
    const struct smpzone_report_manufacturer_response *made = &response.body.report_manufacturer;

    if (smpzone_manager_fetch(client, &request, &response) == SMPZONE_OK) {
        copy_unpadded(node->vendor, made->vendor_identification,
                      sizeof made->vendor_identification);
        copy_unpadded(node->product, made->product_identification,
                      sizeof made->product_identification);
        copy_unpadded(node->revision, made->product_revision_level,
                      sizeof made->product_revision_level);
    }
}

bool identify_expander(struct heap *heap, struct wiring *wiring, struct smpzone_bsg_node *node,
                       struct problem *problem)
{
    const struct smpzone_request general = {.allocated_response_length = SMPZONE_WHOLE_RESPONSE,
                                            .function = SMPZONE_FN_REPORT_GENERAL};
    struct smpzone_response response;

    struct connection *connection = connection_open(heap, node, wiring, problem);
    if (connection == NULL) {
        return false;
    }
    struct smpzone_client *client = &connection->client;
    enum smpzone_status status = smpzone_manager_fetch(client, &general, &response);
    if (status == SMPZONE_OK) {
        status =
            read_address(client, response.body.report_general.number_of_phys, &node->sas_address);
    }
    if (status != SMPZONE_OK) {
        problem_set(problem, NULL, 0, "%s", explain(connection, status).text);
    } else if (node->sas_address == 0) {
        problem_set(problem, node->path, 0, "the expander gives no SAS address in DISCOVER");
    } else {
        read_strings(client, node);
    }
    connection_close(connection);
    return node->sas_address != 0;
}

/* REPORT EXPANDER ROUTE TABLE LIST. */
#include "codec/frame.h"
#include "expander/handlers.h"
#include "expander/route_table.h"

#include <string.h>

#define MOST_DESCRIPTORS 62U /* that a frame holds */

/* Writes the descriptors where the response will have them. */
static struct smpzone_list list_entries(const struct smpzone_routes *routes,
                                        const struct smpzone_report_routes_request *request,
                                        struct smpzone_writer writer)
{
    struct smpzone_route_descriptor entry;

    memset(writer.data, 0, SMPZONE_FRAME_MAX);
    writer.data = smpzone_response_list(&smpzone_layout_routes_response, writer.data);
    struct smpzone_list list = {.data = writer.data};
    while (list.count < request->maximum_descriptors && list.count < MOST_DESCRIPTORS &&
           smpzone_routes_describe(routes, (size_t)request->starting_index + list.count,
                                   request->starting_phy_identifier, &entry)) {
        (void)smpzone_wire_add(&writer, &smpzone_layout_route_descriptor, &entry); /* all fits */
        writer.data += smpzone_layout_route_descriptor.size;
        list.count++;
    }
    return list;
}

static enum smpzone_result judge(const struct smpzone_expander *expander,
                                 const struct smpzone_request *request, enum smpzone_status decoded)
{
    if (expander->saving.loading) {
        return SMPZONE_RESULT_BUSY;
    }
    if (decoded != SMPZONE_OK) {
        return SMPZONE_RESULT_INVALID_FRAME_LENGTH;
    }
    return smpzone_is_phy(expander, request->body.report_routes.starting_phy_identifier)
               ? SMPZONE_RESULT_ACCEPTED
               : SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
}

static void describe(const struct smpzone_routes *routes,
                     const struct smpzone_report_routes_request *request,
                     const struct smpzone_writer *writer,
                     struct smpzone_report_routes_response *response)
{
    struct smpzone_report_general_response general;

    response->descriptors = list_entries(routes, request, *writer);
    if (response->descriptors.count != 0) {
        response->first_index = request->starting_index;
        response->last_index =
            (uint16_t)(request->starting_index + response->descriptors.count - 1U);
    }
    smpzone_describe(routes->expander, &general);
    response->expander_change_count = general.expander_change_count;
    response->route_table_change_count = routes->change_count;
    response->self_configuring = general.self_configuring;
    response->zone_configuring = general.zone_configuring;
    response->configuring = general.configuring;
    response->zoning_enabled = general.zoning_enabled;
    response->starting_phy_identifier = request->starting_phy_identifier;
}

enum smpzone_status smpzone_routes_handle(const struct smpzone_routes *routes,
                                          const uint8_t *request, size_t request_length,
                                          uint8_t *response, size_t response_size,
                                          size_t *response_length)
{
    static const struct smpzone_function_layouts functions[] = {
        {&smpzone_layout_routes_request, &smpzone_layout_routes_response, SMPZONE_FN_REPORT_ROUTES},
        {0},
    };
    enum smpzone_revision revision = (enum smpzone_revision)routes->expander->revision;
    struct smpzone_writer writer = {response, SMPZONE_FRAME_MAX, 0, revision, true};
    struct smpzone_report_routes_response body = {0};
    struct smpzone_request asked;

    *response_length = 0;
    if (response_size < SMPZONE_FRAME_MAX) {
        return SMPZONE_E_SPACE;
    }
    enum smpzone_status decoded =
        smpzone_request_read(revision, request, request_length, functions, &asked);
    if (decoded != SMPZONE_OK && decoded != SMPZONE_E_FRAME_LENGTH) {
        return decoded == SMPZONE_E_FUNCTION ? SMPZONE_NOT_MINE : decoded;
    }
    enum smpzone_result result = judge(routes->expander, &asked, decoded);
    if (result == SMPZONE_RESULT_ACCEPTED) {
        describe(routes, &asked.body.report_routes, &writer, &body);
    }
    enum smpzone_status status =
        smpzone_response_write(&writer, functions, result, &body, asked.allocated_response_length);
    return smpzone_finish_write(status, &writer, response_length);
}

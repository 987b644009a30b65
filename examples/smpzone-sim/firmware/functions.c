#include "smpzone-sim/firmware/functions.h"

#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"

#include <string.h>

#define ROUTE_DESCRIPTOR_SIZE 16U
#define ROUTES_PER_FRAME 62U
#define ROUTE_MAP_PHYS 48U

/* SMP text is padded with spaces. */
static void set_text(char *field, size_t size, const char *text)
{
    for (size_t i = 0; i < size; i++) {
        field[i] = (char)(*text != '\0' ? *text++ : ' ');
    }
}

static void report_manufacturer(const struct smpzone_expander_state *state,
                                struct smpzone_report_manufacturer_response *response)
{
    response->expander_change_count = state->change_count;
    set_text(response->vendor_identification, sizeof response->vendor_identification, VENDOR);
    set_text(response->product_identification, sizeof response->product_identification, PRODUCT);
    set_text(response->product_revision_level, sizeof response->product_revision_level,
             PRODUCT_REVISION);
}

struct route_page {
    const struct smpzone_report_routes_request *request;
    struct smpzone_report_routes_response *response;
    struct smpzone_route_descriptor route; /* with the bit map of the port being listed */
    unsigned index;
    uint8_t bytes[ROUTES_PER_FRAME * ROUTE_DESCRIPTOR_SIZE];
};

static void add_route(void *context, uint64_t address, uint8_t group)
{
    struct route_page *page = context;
    struct smpzone_list *list = &page->response->descriptors;
    unsigned index = page->index++;
    size_t length = 0;

    if (index < page->request->starting_index || list->count == ROUTES_PER_FRAME ||
        list->count == page->request->maximum_descriptors) {
        return;
    }
    page->route.routed_sas_address = address;
    page->route.zone_group = group;
    (void)smpzone_route_descriptor_encode(SMPZONE_REVISION_SAS2, &page->route,
                                          &page->bytes[(size_t)list->count * ROUTE_DESCRIPTOR_SIZE],
                                          ROUTE_DESCRIPTOR_SIZE, &length);
    page->response->first_index =
        list->count++ == 0 ? (uint16_t)index : page->response->first_index;
    page->response->last_index = (uint16_t)index;
}

static void map_port(const struct expander *expander, uint64_t address, unsigned start,
                     uint8_t *map)
{
    memset(map, 0, ROUTE_MAP_PHYS / 8);
    for (unsigned bit = 0; bit < ROUTE_MAP_PHYS && start + bit < expander->phy_count; bit++) {
        if (expander->phys[start + bit].up && expander->phys[start + bit].peer.address == address) {
            map[(ROUTE_MAP_PHYS - 1 - bit) / 8] |= (uint8_t)(1U << (bit % 8));
        }
    }
}

static unsigned report_routes(const struct expander *expander,
                              const struct smpzone_expander_state *state, struct route_page *page)
{
    struct smpzone_report_routes_response *response = page->response;

    if (page->request->starting_phy_identifier >= expander->phy_count) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    response->descriptors.data = page->bytes;
    response->expander_change_count = response->route_table_change_count = state->change_count;
    response->zone_configuring = response->configuring = state->zone_configuring;
    response->zoning_enabled = state->zoning_enabled;
    response->starting_phy_identifier = page->request->starting_phy_identifier;
    for (uint8_t number = 0; number < expander->phy_count; number++) {
        const struct phy *phy = &expander->phys[number];

        if (phy->routing == SMPZONE_ROUTING_TABLE && phy->peer.kind == PEER_EXPANDER &&
            route_is_first_of_port(expander, phy)) {
            map_port(expander, phy->peer.address, response->starting_phy_identifier,
                     page->route.phy_bit_map);
            route_list(expander, number, add_route, page);
        }
    }
    return SMPZONE_RESULT_ACCEPTED;
}

static unsigned control_phy(struct expander *expander, const struct smpzone_expander_state *state,
                            const struct smpzone_requester *requester,
                            const struct smpzone_phy_control_request *request)
{
    uint8_t phy = request->phy_identifier;

    if (phy >= expander->phy_count) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    if (expander->phys[phy].vacant) {
        return SMPZONE_RESULT_PHY_VACANT;
    }
    if (!smpzone_expander_may_control_phy(expander->zoning, requester, phy)) {
        return SMPZONE_RESULT_ZONE_VIOLATION;
    }
    if (request->phy_operation > SMPZONE_PHY_DISABLE) {
        return SMPZONE_RESULT_UNKNOWN_PHY_OPERATION;
    }
    if (request->expected_expander_change_count != 0 &&
        request->expected_expander_change_count != state->change_count) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    if (request->phy_operation == SMPZONE_PHY_DISABLE) {
        link_disable(expander, phy);
    } else if (request->phy_operation != SMPZONE_PHY_NOP) {
        link_reset(expander, phy);
    }
    return SMPZONE_RESULT_ACCEPTED;
}

void functions_refuse(const struct expander *expander, const uint8_t *request, unsigned result,
                      struct frame *response)
{
    (void)smpzone_response_encode_header((enum smpzone_revision)expander->config.revision, request,
                                         result, response->bytes);
    response->length = SMPZONE_HEADER_SIZE;
}

void functions_answer(struct expander *expander, const struct smpzone_requester *requester,
                      const uint8_t *frame, size_t length, struct frame *out)
{
    enum smpzone_revision revision = (enum smpzone_revision)expander->config.revision;
    struct smpzone_request request;
    enum smpzone_status status = smpzone_request_decode(revision, frame, length, &request);
    struct smpzone_response response = {.function = request.function};
    struct route_page page = {.request = &request.body.report_routes,
                              .response = &response.body.report_routes};
    struct smpzone_expander_state state;

    if (status != SMPZONE_OK) {
        functions_refuse(expander, frame,
                         status == SMPZONE_E_FUNCTION ? SMPZONE_RESULT_UNKNOWN_FUNCTION
                                                      : SMPZONE_RESULT_INVALID_FRAME_LENGTH,
                         out);
        return;
    }
    memset(&response.body, 0, sizeof response.body);
    smpzone_expander_get_state(expander->zoning, &state);
    if (request.function == SMPZONE_FN_REPORT_MANUFACTURER) {
        report_manufacturer(&state, &response.body.report_manufacturer);
    } else if (request.function == SMPZONE_FN_REPORT_ROUTES) {
        response.result = (uint16_t)report_routes(expander, &state, &page);
    } else {
        response.result =
            (uint16_t)control_phy(expander, &state, requester, &request.body.phy_control);
    }
    (void)smpzone_response_encode(revision, &response, request.allocated_response_length,
                                  out->bytes, sizeof out->bytes, &out->length);
}

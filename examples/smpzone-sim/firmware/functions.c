#include "smpzone-sim/firmware/functions.h"

#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route_table.h"

#include <string.h>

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
    struct smpzone_expander_state state;

    if (status == SMPZONE_OK && request.function == SMPZONE_FN_REPORT_ROUTES) {
        route_table_complete(expander);
        (void)smpzone_routes_handle(expander->routes, frame, length, out->bytes, sizeof out->bytes,
                                    &out->length);
        return;
    }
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
    } else {
        response.result =
            (uint16_t)control_phy(expander, &state, requester, &request.body.phy_control);
    }
    (void)smpzone_response_encode(revision, &response, request.allocated_response_length,
                                  out->bytes, sizeof out->bytes, &out->length);
}

/* The codec alone: builds a DISCOVER request, and reads a response that came from somewhere. */
#include <smpzone/codec.h>

#include <stdio.h>

static enum smpzone_status print_zone_group(const uint8_t *frame, size_t length)
{
    struct smpzone_response response;
    enum smpzone_status status =
        smpzone_response_decode(SMPZONE_REVISION_SAS2, frame, length, &response);
    const struct smpzone_discover_response *phy = &response.body.discover;

    if (status != SMPZONE_OK || response.function != SMPZONE_FN_DISCOVER) {
        return status != SMPZONE_OK ? status : SMPZONE_E_RESPONSE;
    }
    if (response.result != SMPZONE_RESULT_ACCEPTED) {
        printf("refused with %02Xh\n", response.result);
    } else if (SMPZONE_HAS(phy, current.zone_group)) {
        printf("phy %u is in group %u\n", phy->phy_identifier, phy->current.zone_group);
    } else {
        printf("the response ends before the zone group\n");
    }
    return SMPZONE_OK;
}

int main(void)
{
    static const uint8_t received[64] = {0x41, 0x10, 0x00, 0x1D, [9] = 5, [63] = 16};
    const struct smpzone_request request = {
        .function = SMPZONE_FN_DISCOVER,
        .allocated_response_length = SMPZONE_WHOLE_RESPONSE,
        .body.discover.phy_identifier = 5,
    };
    uint8_t frame[SMPZONE_FRAME_MAX];
    size_t length = 0;
    enum smpzone_status status =
        smpzone_request_encode(SMPZONE_REVISION_SAS2, &request, frame, sizeof frame, &length);

    if (status == SMPZONE_OK) {
        printf("the request is %zu bytes\n", length);
        status = print_zone_group(received, sizeof received);
    }
    if (status != SMPZONE_OK) {
        fprintf(stderr, "%s\n", smpzone_status_string(status));
    }
    return status != SMPZONE_OK;
}

#include "smpzone-sim/quirks/quirks.h"

#include "common/memory.h"
#include "smpzone-sim/firmware/firmware.h"
#include "smpzone-sim/firmware/functions.h"
#include "smpzone-sim/quirks/no_transpose.h"
#include "smpzone-sim/quirks/saves_shadow.h"

#include <stdlib.h>
#include <string.h>

enum {
    AT_TYPE,
    AT_FUNCTION,
    AT_ALLOCATED,
    AT_RESULT = 2,
    AT_SHADOW_FLAGS = 104,   /* of DISCOVER */
    AT_DESCRIPTOR_TYPE = 11, /* of DISCOVER LIST, like the next two */
    AT_DESCRIPTOR_DWORDS = 12,
    AT_DESCRIPTORS = 48
};
#define REQUEST_FRAME 0x40U
#define ZONING_ENABLED_BIT 0x01U
#define SMALL_FRAME_MAX 512U

static bool is_unknown(const struct expander *expander, unsigned function)
{
    if (has_quirk(expander, QUIRK_SAS1)) {
        return function != SMPZONE_FN_REPORT_GENERAL &&
               function != SMPZONE_FN_REPORT_MANUFACTURER && function != SMPZONE_FN_DISCOVER &&
               function != SMPZONE_FN_PHY_CONTROL;
    }
    return has_quirk(expander, QUIRK_NO_DISCOVER_LIST) && function == SMPZONE_FN_DISCOVER_LIST;
}

/* Answers in the short form, and takes out what SAS-1.1 did not have. */
static void answer_as_sas1(struct expander *expander, const struct smpzone_requester *requester,
                           const uint8_t *request, size_t length, struct frame *out)
{
    uint8_t *plain = allocate(length, 1);
    struct smpzone_response response;

    memcpy(plain, request, length);
    plain[AT_ALLOCATED] = 0;
    firmware_answer(expander, requester, plain, length, out);
    free(plain);
    if (smpzone_response_decode(SMPZONE_REVISION_SAS2, out->bytes, out->length, &response) !=
        SMPZONE_OK) {
        return;
    }
    if (response.function == SMPZONE_FN_REPORT_GENERAL) {
        struct smpzone_report_general_response *general = &response.body.report_general;

        *general = (struct smpzone_report_general_response){
            .number_of_phys = general->number_of_phys,
            .enclosure_logical_identifier = general->enclosure_logical_identifier};
    } else if (response.function == SMPZONE_FN_DISCOVER) {
        response.body.discover.expander_change_count = 0;
    } else if (response.function == SMPZONE_FN_REPORT_MANUFACTURER) {
        response.body.report_manufacturer.expander_change_count = 0;
    }
    (void)smpzone_response_encode(SMPZONE_REVISION_SAS2, &response, 0, out->bytes,
                                  sizeof out->bytes, &out->length);
}

/* Gives a failed DISCOVER the body of a phy with a disk on it. */
static void add_stale_body(const struct expander *expander, struct frame *out)
{
    struct smpzone_response stale = {.function = SMPZONE_FN_DISCOVER};
    uint8_t result = out->bytes[AT_RESULT];

    stale.body.discover = (struct smpzone_discover_response){
        .sas_address = expander->address,
        .attached_sas_address = firmware_stale_address(expander),
        .attached_device_type = SMPZONE_DEVICE_END,
        .attached_target = SMPZONE_PROTOCOL_SSP,
    };
    (void)smpzone_response_encode((enum smpzone_revision)expander->config.revision, &stale,
                                  SMPZONE_WHOLE_RESPONSE, out->bytes, sizeof out->bytes,
                                  &out->length);
    out->bytes[AT_RESULT] = result;
}

/* SAS-2 and SAS-2.1 reserve SHADOW ZONING ENABLED. A long descriptor is a DISCOVER response. */
static void hide_shadow_enabled(struct frame *response)
{
    uint8_t *bytes = response->bytes;
    size_t first = 0;
    size_t stride = response->length;

    if (bytes[AT_FUNCTION] == SMPZONE_FN_DISCOVER_LIST && response->length > AT_DESCRIPTORS &&
        bytes[AT_DESCRIPTOR_TYPE] == SMPZONE_DESCRIPTOR_LONG) {
        first = AT_DESCRIPTORS;
        stride = (size_t)bytes[AT_DESCRIPTOR_DWORDS] * 4U;
    } else if (bytes[AT_FUNCTION] != SMPZONE_FN_DISCOVER) {
        return;
    }
    for (size_t at = first + AT_SHADOW_FLAGS; stride > AT_SHADOW_FLAGS && at < response->length;
         at += stride) {
        bytes[at] &= (uint8_t)~ZONING_ENABLED_BIT;
    }
}

static bool is_too_long(const struct expander *expander, size_t length)
{
    return has_quirk(expander, QUIRK_SMALL_FRAMES) && length > SMALL_FRAME_MAX;
}

static void answer(struct expander *expander, const struct smpzone_requester *requester,
                   const uint8_t *request, size_t length, struct frame *response)
{
    if (is_unknown(expander, request[AT_FUNCTION])) {
        functions_refuse(expander, request, SMPZONE_RESULT_UNKNOWN_FUNCTION, response);
    } else if (has_quirk(expander, QUIRK_SAS1)) {
        answer_as_sas1(expander, requester, request, length, response);
    } else if (has_quirk(expander, QUIRK_NO_TRANSPOSE)) {
        no_transpose_answer(expander, requester, request, length, response);
    } else {
        firmware_answer(expander, requester, request, length, response);
    }
}

void quirks_answer(struct expander *expander, const struct smpzone_requester *requester,
                   const uint8_t *request, size_t length, struct frame *response)
{
    if (length < SMPZONE_HEADER_SIZE || request[AT_TYPE] != REQUEST_FRAME ||
        is_too_long(expander, length)) {
        response->length = 0;
        return;
    }
    if (has_quirk(expander, QUIRK_SAVES_SHADOW)) {
        saves_shadow_prepare(expander, requester, request, length);
    }
    answer(expander, requester, request, length, response);
    if (has_quirk(expander, QUIRK_SAVES_SHADOW)) {
        saves_shadow_observe(expander, request, length, response);
    }
    if (has_quirk(expander, QUIRK_SAS2_0)) {
        hide_shadow_enabled(response);
    }
    if (has_quirk(expander, QUIRK_STALE_ADDRESS) && request[AT_FUNCTION] == SMPZONE_FN_DISCOVER &&
        response->bytes[AT_RESULT] != SMPZONE_RESULT_ACCEPTED) {
        add_stale_body(expander, response);
    }
    if (is_too_long(expander, response->length)) {
        response->length = 0;
    }
}

/* Request decoding. Input: a revision, then a frame. What decodes must survive a round trip. */
#include "fuzz.h"

static struct smpzone_list *list_of(struct smpzone_request *request)
{
    switch (request->function) {
    case SMPZONE_FN_ZONED_BROADCAST:
        return &request->body.zoned_broadcast.source_zone_groups;
    case SMPZONE_FN_CONFIGURE_PHYS:
        return &request->body.configure_phys.descriptors;
    case SMPZONE_FN_CONFIGURE_TABLE:
        return &request->body.configure_table.rows;
    default:
        return NULL;
    }
}

static void round_trip_descriptors(enum smpzone_revision revision, const struct smpzone_list *list)
{
    struct smpzone_phy_descriptor first;
    struct smpzone_phy_descriptor second;
    uint8_t bytes[4];
    const struct smpzone_list one = {.data = bytes, .count = 1};
    size_t length = 0;

    for (size_t i = 0; i < list->count; i++) {
        REQUIRE(smpzone_phy_descriptor_decode(revision, list, i, &first) == SMPZONE_OK);
        REQUIRE(smpzone_phy_descriptor_encode(revision, &first, bytes, sizeof bytes, &length) ==
                SMPZONE_OK);
        REQUIRE(smpzone_phy_descriptor_decode(revision, &one, 0, &second) == SMPZONE_OK);
        REQUIRE(same_bytes(&first, &second, sizeof first));
    }
}

/* Another revision either refuses a request or carries all of it. */
static void round_trip(enum smpzone_revision revision, const struct smpzone_request *decoded,
                       bool is_own)
{
    struct smpzone_request first;
    struct smpzone_request second;
    uint8_t roomy[SMPZONE_FRAME_MAX];
    size_t length = 0;
    size_t again = 0;

    memcpy(&first, decoded, sizeof first);
    enum smpzone_status status =
        smpzone_request_encode(revision, &first, roomy, sizeof roomy, &length);
    if (status != SMPZONE_OK) {
        REQUIRE(!is_own && length == 0 &&
                (status == SMPZONE_E_NOT_CARRIED || status == SMPZONE_E_FUNCTION));
        return;
    }
    uint8_t *frame = exactly(length);
    REQUIRE(smpzone_request_encode(revision, &first, frame + 1, length - 1, &again) ==
            SMPZONE_E_SPACE);
    REQUIRE(smpzone_request_encode(revision, &first, frame, length, &again) == SMPZONE_OK);
    REQUIRE(again == length && memcmp(frame, roomy, length) == 0);
    REQUIRE(smpzone_request_decode(revision, frame, length, &second) == SMPZONE_OK);
    if (list_of(&first) != NULL) {
        match_lists(list_of(&first), list_of(&second));
    }
    if (revision != SMPZONE_REVISION_SAS2) {
        first.allocated_response_length = SMPZONE_WHOLE_RESPONSE;
    }
    REQUIRE(same_bytes(&first, &second, sizeof first));
    free(frame);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, size};
    uint8_t choice = take(&input);
    enum smpzone_revision revision = revision_from(choice);
    struct smpzone_request request;
    enum smpzone_status status = smpzone_request_decode(revision, input.data, input.size, &request);

    if (status != SMPZONE_OK && status != SMPZONE_E_LIST_INCOMPLETE) {
        REQUIRE(status <= SMPZONE_E_FRAME_SHORT && status >= SMPZONE_E_DESCRIPTOR_SIZE);
        return 0;
    }
    REQUIRE(smpzone_function_name(revision, request.function) != NULL);
    if (request.function == SMPZONE_FN_CONFIGURE_PHYS) {
        round_trip_descriptors(revision, list_of(&request));
    }
    round_trip(revision, &request, true);
    round_trip(revision_from(choice / 4U), &request, false);
    return 0;
}

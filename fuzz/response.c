/* Response decoding. Input: a revision, then a frame. What decodes must survive a round trip. */
#include "fuzz.h"

static struct smpzone_list *list_of(struct smpzone_response *response)
{
    switch (response->function) {
    case SMPZONE_FN_REPORT_TABLE:
        return &response->body.report_table.rows;
    case SMPZONE_FN_DISCOVER_LIST:
        return &response->body.discover_list.descriptors;
    case SMPZONE_FN_REPORT_ROUTES:
        return &response->body.report_routes.descriptors;
    default:
        return NULL;
    }
}

/* The second of two bodies was encoded whole, so it has all that the first had, and the same. */
static void match_bodies(const void *first, const void *second, size_t size)
{
    const uint8_t *a = first;
    const uint8_t *b = second;

    for (size_t i = 0; i < size; i++) {
        REQUIRE(i < sizeof(struct smpzone_presence) ? (a[i] & ~b[i]) == 0 : a[i] == b[i]);
    }
}

static void round_trip_phy(enum smpzone_revision revision,
                           const struct smpzone_discover_list_response *list, size_t index)
{
    struct smpzone_discover_response phys[2];
    uint16_t results[2];
    uint8_t bytes[SMPZONE_FRAME_MAX];
    struct smpzone_discover_list_response one = {.descriptors = {.data = bytes, .count = 1},
                                                 .descriptor_type = list->descriptor_type};
    size_t length = 0;

    REQUIRE(smpzone_discover_descriptor_decode(revision, list, index, &results[0], &phys[0]) ==
            SMPZONE_OK);
    REQUIRE(results[0] == SMPZONE_RESULT_ACCEPTED || !SMPZONE_HAS(&phys[0], attached_sas_address));
    REQUIRE(smpzone_discover_descriptor_encode(
                revision, (enum smpzone_descriptor_type)list->descriptor_type, results[0], &phys[0],
                bytes, sizeof bytes, &length) == SMPZONE_OK);
    REQUIRE(smpzone_discover_descriptor_decode(revision, &one, 0, &results[1], &phys[1]) ==
            SMPZONE_OK);
    REQUIRE(results[0] == results[1]);
    match_bodies(&phys[0], &phys[1], sizeof phys[0]);
}

static void round_trip_route(enum smpzone_revision revision, const struct smpzone_list *list,
                             size_t index)
{
    struct smpzone_route_descriptor route;
    uint8_t bytes[16];
    size_t length = 0;

    REQUIRE(smpzone_route_descriptor_decode(revision, list, index, &route) == SMPZONE_OK);
    REQUIRE(smpzone_route_descriptor_encode(revision, &route, bytes, sizeof bytes, &length) ==
            SMPZONE_OK);
    REQUIRE(memcmp(bytes, &list->data[index * list->stride], 14) == 0);
}

/* The same code reads them all, so the two at the ends show as much as a whole list of 244. */
static void round_trip_descriptors(enum smpzone_revision revision,
                                   struct smpzone_response *response)
{
    const struct smpzone_list *list = list_of(response);

    if (list == NULL || list->count == 0) {
        return;
    }
    if (response->function == SMPZONE_FN_DISCOVER_LIST) {
        round_trip_phy(revision, &response->body.discover_list, 0);
        round_trip_phy(revision, &response->body.discover_list, list->count - 1U);
    } else if (response->function == SMPZONE_FN_REPORT_ROUTES) {
        round_trip_route(revision, list, 0);
        round_trip_route(revision, list, list->count - 1U);
    }
}

static void round_trip(enum smpzone_revision revision, struct smpzone_response *first)
{
    struct smpzone_response second;
    uint8_t roomy[SMPZONE_FRAME_MAX];
    size_t length = 0;
    size_t again = 0;

    REQUIRE(smpzone_response_encode(revision, first, SMPZONE_WHOLE_RESPONSE, roomy, sizeof roomy,
                                    &length) == SMPZONE_OK);
    uint8_t *frame = exactly(length);
    REQUIRE(smpzone_response_encode(revision, first, SMPZONE_WHOLE_RESPONSE, frame + 1, length - 1,
                                    &again) == SMPZONE_E_SPACE);
    REQUIRE(smpzone_response_encode(revision, first, SMPZONE_WHOLE_RESPONSE, frame, length,
                                    &again) == SMPZONE_OK);
    REQUIRE(smpzone_response_decode(revision, frame, length, &second) == SMPZONE_OK);
    REQUIRE(first->function == second.function && first->result == second.result);
    if (list_of(first) != NULL) {
        match_lists(list_of(first), list_of(&second));
    }
    match_bodies(&first->body, &second.body, sizeof first->body);
    free(frame);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t nothing[sizeof(union smpzone_response_body)];
    struct input input = {data, size};
    enum smpzone_revision revision = revision_from(take(&input));
    struct smpzone_response response;

    if (smpzone_response_decode(revision, input.data, input.size, &response) != SMPZONE_OK) {
        return 0;
    }
    if (response.result != SMPZONE_RESULT_ACCEPTED && response.function != SMPZONE_FN_ZONE_LOCK) {
        REQUIRE(same_bytes(&response.body, nothing, sizeof nothing));
    }
    round_trip_descriptors(revision, &response);
    round_trip(revision, &response);
    return 0;
}

/* The stateful fuzzer's requests. */
#include "expander_world.h"

struct smpzone_password take_password(struct input *input)
{
    static const uint8_t fills[] = {0x00, 0xFF, 'a', 'b'};
    struct smpzone_password password;

    memset(&password, fills[take(input) % sizeof fills], sizeof password);
    return password;
}

static struct smpzone_list take_list(struct input *input, uint8_t *bytes, unsigned most,
                                     size_t stride)
{
    struct smpzone_list list = {.data = bytes, .count = (uint8_t)(take(input) % (most + 1))};

    if (stride <= 4) {
        take_bytes(input, bytes, list.count * stride);
        return list;
    }
    memset(bytes, take(input), list.count * stride);
    for (size_t i = 1; i <= list.count && i <= 4; i++) { /* the low groups, where the rights are */
        take_bytes(input, &bytes[i * stride - 2], 2);
    }
    return list;
}

static void fill_change(struct input *input, struct smpzone_request *request, uint8_t *bytes)
{
    union smpzone_request_body *body = &request->body;
    uint8_t choice = take(input);
    uint8_t save = world.config.revision <= SMPZONE_REVISION_07_305R2 ? choice & 3 : 0;
    uint8_t option = choice >> 2 & 3;

    if (request->function == SMPZONE_FN_ENABLE_DISABLE) {
        body->enable_disable =
            (struct smpzone_enable_disable_request){.save = save, .enable_disable_zoning = option};
    } else if (request->function == SMPZONE_FN_ZONED_BROADCAST) {
        body->zoned_broadcast.broadcast_type = choice & 15;
        body->zoned_broadcast.source_zone_groups = take_list(input, bytes, 3, 1);
    } else if (request->function == SMPZONE_FN_ZONE_LOCK) {
        body->zone_lock.zone_lock_inactivity_time_limit = option;
        body->zone_lock.zone_manager_password = take_password(input);
    } else if (request->function == SMPZONE_FN_ZONE_UNLOCK) {
        body->zone_unlock.activate_required = option != 0;
    } else if (request->function == SMPZONE_FN_CONFIGURE_PASSWORD) {
        body->configure_password.save = save;
        body->configure_password.zone_manager_password = take_password(input);
        body->configure_password.new_zone_manager_password = take_password(input);
    } else if (request->function == SMPZONE_FN_CONFIGURE_PHYS) {
        body->configure_phys.save = save;
        body->configure_phys.descriptors = take_list(input, bytes, 4, 4);
    } else if (request->function == SMPZONE_FN_CONFIGURE_TABLE) {
        body->configure_table.save = save;
        body->configure_table.number_of_zone_groups = option & 1;
        body->configure_table.starting_source_zone_group = take(input);
        body->configure_table.rows =
            take_list(input, bytes, 63U >> (option & 1), 16U << (option & 1));
    }
}

size_t take_frame(struct input *input, uint8_t *frame)
{
    static const uint8_t functions[] = {0x86, 0x87, 0x88, 0x81, 0x8A, 0x8B, 0x89, 0x85,
                                        0x00, 0x04, 0x05, 0x10, 0x20, 0x91, 0x01, 0x22};
    uint8_t choice = take(input);
    struct smpzone_request request;
    uint8_t bytes[SMPZONE_FRAME_MAX];
    size_t length = 0;

    memset(&request, 0, sizeof request);
    request.function = functions[choice & 15];
    request.allocated_response_length = SMPZONE_WHOLE_RESPONSE;
    if (request.function >= 0x80) {
        fill_change(input, &request, bytes);
    }
    (void)smpzone_request_encode((enum smpzone_revision)world.config.revision, &request, frame,
                                 SMPZONE_FRAME_MAX, &length);
    for (unsigned edits = choice >> 4 & 7; edits != 0; edits--) {
        uint8_t offset = take(input);

        frame[offset] = take(input);
    }
    if ((choice & 0x80) != 0) {
        length = (size_t)take(input) * 4;
        length += take(input) % 16U;
    }
    return length;
}

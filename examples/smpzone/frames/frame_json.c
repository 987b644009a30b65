#include "frames/frame_json.h"

#include "common/frames.h"
#include "common/notation.h"
#include "common/words.h"
#include "frames/fields.h"
#include "frames/words.h"

#include <smpzone/crc.h>

#include <stdlib.h>
#include <string.h>

static uint64_t read_unsigned(const void *member, size_t size)
{
    return size == 1   ? *(const uint8_t *)member
           : size == 2 ? *(const uint16_t *)member
           : size == 4 ? *(const uint32_t *)member
                       : *(const uint64_t *)member;
}

static void put_bytes(json_object *parent, const char *key, const uint8_t *bytes, size_t size)
{
    char text[2 * SMPZONE_ROW_SIZE(SMPZONE_GROUPS_MAX) + 1] = "";

    for (size_t i = 0; i < size && i < sizeof text / 2; i++) {
        sprintf(&text[2 * i], "%02x", bytes[i]);
    }
    put_text(parent, key, text);
}

static void put_field(json_object *object, const struct field *field, const void *message)
{
    const void *member = (const char *)message + field->offset;

    switch (field->kind) {
    case FIELD_NUMBER:
        put_number(object, field->name, read_unsigned(member, field->size));
        break;
    case FIELD_FLAG:
        put_flag(object, field->name, *(const bool *)member);
        break;
    case FIELD_ADDRESS:
        put_address(object, field->name, read_unsigned(member, field->size));
        break;
    case FIELD_BYTES:
        put_bytes(object, field->name, member, field->size);
        break;
    case FIELD_TEXT:
        put_text(object, field->name, device_text(member, field->size).text);
        break;
    case FIELD_SECRET:
        put_text(object, field->name, "(hidden)");
        break;
    }
}

/* A response body starts with its presence. */
static void put_present(json_object *object, const struct field *fields, const void *body)
{
    for (const struct field *field = fields; field != NULL && field->name != NULL; field++) {
        if (smpzone_is_present(body, (const char *)body + field->offset)) {
            put_field(object, field, body);
        }
    }
}

/* A revision has a request's field if a value in it can be encoded. */
static bool is_carried(enum smpzone_revision revision, uint8_t function, const struct field *field)
{
    struct smpzone_request probe;
    uint8_t frame[SMPZONE_FRAME_MAX];
    size_t length = 0;

    memset(&probe, 0, sizeof probe);
    probe.function = function;
    ((uint8_t *)&probe.body)[field->offset] = 1;
    return smpzone_request_encode(revision, &probe, frame, sizeof frame, &length) !=
           SMPZONE_E_NOT_CARRIED;
}

/* ZP[s,0] is bit 0 of the row's last byte. */
static bool row_has(const uint8_t *row, unsigned groups, unsigned group)
{
    return group < groups && (row[(groups - 1 - group) / 8] & 1U << group % 8) != 0;
}

static void put_groups(json_object *object, const uint8_t *row, unsigned groups)
{
    struct phrase ranges = {0};

    for (unsigned first = 0, last = 0; first < groups; first = ++last) {
        if (!row_has(row, groups, first)) {
            continue;
        }
        while (row_has(row, groups, last + 1)) {
            last++;
        }
        phrase_part(&ranges, ",");
        phrase_add(&ranges, last != first ? "%u-%u" : "%u", first, last);
    }
    put_text(object, "reaches_groups", ranges.length != 0 ? ranges.text : "none");
    free(ranges.text);
}

static void put_rows(json_object *object, const struct smpzone_list *rows, unsigned first,
                     unsigned code)
{
    json_object *array = put_array(object, "rows");
    unsigned groups = smpzone_groups_from_code(code);

    for (size_t i = 0; i < rows->count; i++) {
        json_object *row = put_object(array, NULL);

        put_number(row, "source_zone_group", first + i);
        put_bytes(row, "entries", &rows->data[i * rows->stride], SMPZONE_ROW_SIZE(groups));
        put_groups(row, &rows->data[i * rows->stride], groups);
    }
}

static void put_phy_descriptors(json_object *array, enum smpzone_revision revision,
                                const struct smpzone_list *list)
{
    struct smpzone_phy_descriptor descriptor;

    for (size_t i = 0; smpzone_phy_descriptor_decode(revision, list, i, &descriptor) == SMPZONE_OK;
         i++) {
        json_object *object = put_object(array, NULL);

        put_number(object, "phy_identifier", descriptor.phy_identifier);
        put_info(object, &descriptor.info);
        if (revision == SMPZONE_REVISION_2006) {
            put_flag(object, "zone_address_resolved", descriptor.info.zone_address_resolved);
        }
    }
}

static void put_request(json_object *object, enum smpzone_revision revision,
                        const struct smpzone_request *request)
{
    const union smpzone_request_body *body = &request->body;

    if (revision == SMPZONE_REVISION_SAS2) {
        put_number(object, "allocated_response_length", request->allocated_response_length);
    }
    for (const struct field *field = request_fields[request->function];
         field != NULL && field->name != NULL; field++) {
        if (is_carried(revision, request->function, field)) {
            put_field(object, field, body);
        }
    }
    if (request->function == SMPZONE_FN_CONFIGURE_TABLE) {
        put_rows(object, &body->configure_table.rows,
                 body->configure_table.starting_source_zone_group,
                 body->configure_table.number_of_zone_groups);
    } else if (request->function == SMPZONE_FN_CONFIGURE_PHYS) {
        put_phy_descriptors(put_array(object, "descriptors"), revision,
                            &body->configure_phys.descriptors);
    } else if (request->function == SMPZONE_FN_ZONED_BROADCAST) {
        json_object *array = put_array(object, "source_zone_groups");

        for (size_t i = 0; i < body->zoned_broadcast.source_zone_groups.count; i++) {
            put_number(array, NULL, body->zoned_broadcast.source_zone_groups.data[i]);
        }
    }
}

static void put_result(json_object *object, unsigned result)
{
    const char *name = smpzone_result_name(result);
    char reserved[sizeof "reserved (FFh)"];

    snprintf(reserved, sizeof reserved, "reserved (%02Xh)", result & 0xFFU);
    put_text(object, "result", name != NULL ? name : reserved);
}

static void put_discover_descriptors(json_object *array, enum smpzone_revision revision,
                                     const struct smpzone_discover_list_response *list)
{
    struct smpzone_discover_response phy;
    uint16_t result = 0;

    for (size_t i = 0;
         smpzone_discover_descriptor_decode(revision, list, i, &result, &phy) == SMPZONE_OK; i++) {
        json_object *object = put_object(array, NULL);

        put_result(object, result);
        put_present(object, discover_response_fields, &phy);
    }
}

static void put_route_descriptors(json_object *array, enum smpzone_revision revision,
                                  const struct smpzone_list *list)
{
    struct smpzone_route_descriptor route;

    for (size_t i = 0; smpzone_route_descriptor_decode(revision, list, i, &route) == SMPZONE_OK;
         i++) {
        json_object *object = put_object(array, NULL);

        for (const struct field *field = route_descriptor_fields; field->name != NULL; field++) {
            put_field(object, field, &route);
        }
    }
}

static void put_response(json_object *object, enum smpzone_revision revision,
                         const struct smpzone_response *response)
{
    const union smpzone_response_body *body = &response->body;

    put_present(object, response_fields[response->function], body);
    if (response->function == SMPZONE_FN_REPORT_TABLE && SMPZONE_HAS(&body->report_table, rows)) {
        put_rows(object, &body->report_table.rows, body->report_table.starting_source_zone_group,
                 body->report_table.number_of_zone_groups);
    } else if (response->function == SMPZONE_FN_DISCOVER_LIST &&
               SMPZONE_HAS(&body->discover_list, descriptors)) {
        put_discover_descriptors(put_array(object, "descriptors"), revision, &body->discover_list);
    } else if (response->function == SMPZONE_FN_REPORT_ROUTES &&
               SMPZONE_HAS(&body->report_routes, descriptors)) {
        put_route_descriptors(put_array(object, "descriptors"), revision,
                              &body->report_routes.descriptors);
    }
}

enum smpzone_status put_frame(json_object *object, enum smpzone_revision revision,
                              const uint8_t *frame, size_t length)
{
    struct smpzone_request request;
    struct smpzone_response response;
    bool is_request = frame[0] == REQUEST_FRAME;
    enum smpzone_status status = is_request
                                     ? smpzone_request_decode(revision, frame, length, &request)
                                     : smpzone_response_decode(revision, frame, length, &response);

    if (is_request && status == SMPZONE_E_FRAME_LENGTH &&
        (smpzone_crc_check(frame, length) == SMPZONE_OK ||
         memcmp(&frame[length - SMPZONE_CRC_SIZE], "\0\0\0", SMPZONE_CRC_SIZE) == 0)) {
        status = smpzone_request_decode(revision, frame, length - SMPZONE_CRC_SIZE, &request);
    }
    if (status == SMPZONE_E_FRAME_SHORT || status == SMPZONE_E_FRAME_TYPE) {
        return status;
    }
    put_text(object, "type", is_request ? "request" : "response");
    put_text(
        object, "function",
        status == SMPZONE_E_FUNCTION
            ? other_function_name(frame[1])
            : smpzone_function_name(revision, is_request ? request.function : response.function));
    put_number(object, "function_code", frame[1]);
    if (length < declared_length(frame) && (is_request || frame[2] == SMPZONE_RESULT_ACCEPTED)) {
        json_object *cut = put_object(object, "cut_short");

        put_number(cut, "length", length);
        put_number(cut, "declared", declared_length(frame));
    }
    if (!is_request) {
        put_result(object, response.result);
    }
    if (status == SMPZONE_OK && is_request) {
        put_request(put_object(object, "fields"), revision, &request);
    } else if (status == SMPZONE_OK) {
        put_response(put_object(object, "fields"), revision, &response);
    }
    return status == SMPZONE_E_FUNCTION ? SMPZONE_OK : status;
}

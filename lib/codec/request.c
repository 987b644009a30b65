/* Request frames. */
#include "codec/frame.h"
#include "codec/layouts.h"
#include "codec/revision.h"

#include <string.h>

/* From this code up a function changes something, and no field may be left to default. */
#define FIRST_OUTPUT_FUNCTION 0x80U

static enum smpzone_status write_request(struct smpzone_writer *writer,
                                         const struct smpzone_request *request)
{
    const struct smpzone_function_layouts *layouts = smpzone_function_layouts(request->function);
    uint8_t allocated = request->allocated_response_length;

    if (!smpzone_revision_known(writer->revision)) {
        return SMPZONE_E_REVISION;
    }
    unsigned code = smpzone_revision_function_code(writer->revision, request->function);
    if (layouts == NULL || code == NO_CODE) {
        return SMPZONE_E_FUNCTION;
    }
    bool cuts = smpzone_revision_cuts_responses(writer->revision);
    if ((!cuts && allocated != 0 && allocated != SMPZONE_WHOLE_RESPONSE) ||
        (request->sas11_length && layouts->request->sas11_size == 0)) {
        return SMPZONE_E_NOT_CARRIED;
    }
    enum smpzone_status status = smpzone_message_write(writer, layouts->request, &request->body);
    if (status != SMPZONE_OK) {
        return status;
    }
    writer->data[HEADER_TYPE] = FRAME_TYPE_REQUEST;
    writer->data[HEADER_FUNCTION] = (uint8_t)code;
    writer->data[HEADER_ALLOCATED] = cuts ? allocated : 0;
    writer->data[HEADER_LENGTH] = request->sas11_length ? 0 : smpzone_length_field(writer->length);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_request_encode(enum smpzone_revision revision,
                                           const struct smpzone_request *request, uint8_t *frame,
                                           size_t size, size_t *length)
{
    struct smpzone_writer writer = {.data = frame, .size = size, .revision = revision};

    return smpzone_finish_write(write_request(&writer, request), &writer, length);
}

static bool has_valid_length(const struct smpzone_reader *reader,
                             const struct smpzone_layout *layout)
{
    return reader->length == smpzone_declared_length(reader->data, layout) &&
           (reader->data[HEADER_FUNCTION] < FIRST_OUTPUT_FUNCTION ||
            reader->length >= smpzone_revision_size(reader->revision, layout));
}

static bool list_is_incomplete(const struct smpzone_layout *layout, const void *body)
{
    if (layout->list == NULL) {
        return false;
    }
    const struct smpzone_list *list = (const void *)((const uint8_t *)body + layout->list->member);
    return list->stride != 0 && list->count < list->declared;
}

/* In 2006, 85h is an activate only with no dwords. With any, it is a later ZONED BROADCAST. */
static bool is_later_broadcast(unsigned function, const uint8_t *frame)
{
    return function == SMPZONE_FN_ZONE_ACTIVATE &&
           frame[HEADER_FUNCTION] == SMPZONE_FN_ZONED_BROADCAST && frame[HEADER_LENGTH] != 0;
}

enum smpzone_status smpzone_request_read(enum smpzone_revision revision, const uint8_t *frame,
                                         size_t length,
                                         const struct smpzone_function_layouts *table,
                                         struct smpzone_request *request)
{
    const struct smpzone_reader reader = {frame, length, revision};
    enum smpzone_status status = smpzone_check_header(frame, length, FRAME_TYPE_REQUEST);

    memset(request, 0, sizeof *request);
    if (status != SMPZONE_OK) {
        return status;
    }
    unsigned function = smpzone_revision_function(revision, frame[HEADER_FUNCTION]);
    const struct smpzone_function_layouts *layouts = smpzone_find_function(table, function);
    if (layouts == NULL || is_later_broadcast(function, frame)) {
        return SMPZONE_E_FUNCTION;
    }
    request->function = layouts->function;
    request->allocated_response_length = smpzone_revision_cuts_responses(revision)
                                             ? frame[HEADER_ALLOCATED]
                                             : SMPZONE_WHOLE_RESPONSE;
    if (!has_valid_length(&reader, layouts->request)) {
        return SMPZONE_E_FRAME_LENGTH;
    }
    request->sas11_length = frame[HEADER_LENGTH] == 0 && layouts->request->sas11_size != 0;
    status = smpzone_message_read(&reader, layouts->request, &request->body, NULL);
    return list_is_incomplete(layouts->request, &request->body) ? SMPZONE_E_LIST_INCOMPLETE
                                                                : status;
}

enum smpzone_status smpzone_request_decode(enum smpzone_revision revision, const uint8_t *frame,
                                           size_t length, struct smpzone_request *request)
{
    if (!smpzone_revision_known(revision)) {
        memset(request, 0, sizeof *request);
        return SMPZONE_E_REVISION;
    }
    enum smpzone_status status =
        smpzone_request_read(revision, frame, length, smpzone_zoning_functions, request);
    return status == SMPZONE_E_FUNCTION
               ? smpzone_request_read(revision, frame, length, smpzone_other_functions, request)
               : status;
}

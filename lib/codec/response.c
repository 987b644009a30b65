/* Response frames. */
#include "codec/frame.h"
#include "codec/layouts.h"
#include "codec/revision.h"

#include <string.h>

/* The body of a failed response is never written, and never read: expanders leave junk in it. */
static bool has_body(unsigned function, unsigned result)
{
    return result == SMPZONE_RESULT_ACCEPTED ||
           (function == SMPZONE_FN_ZONE_LOCK && result == SMPZONE_RESULT_ZONE_LOCK_VIOLATION);
}

enum smpzone_status smpzone_result_write(enum smpzone_revision revision, unsigned result,
                                         uint8_t *code)
{
    unsigned sent = smpzone_revision_result_code(revision, result);

    if (sent > UINT8_MAX) {
        return result > UINT8_MAX ? SMPZONE_E_FIELD_RANGE : SMPZONE_E_NOT_CARRIED;
    }
    *code = (uint8_t)sent;
    return SMPZONE_OK;
}

/* RESPONSE LENGTH keeps its uncut value, except in the SAS-1.1 form. */
static void cut(struct smpzone_writer *writer, const struct smpzone_layout *layout,
                uint8_t allocated)
{
    size_t most = DWORDS((size_t)allocated);

    if (allocated == 0 && layout->sas11_size != 0) {
        writer->length = layout->sas11_size;
        writer->data[HEADER_LENGTH] = 0;
    } else if (writer->length > most) {
        writer->length = most;
    }
}

enum smpzone_status smpzone_response_write(struct smpzone_writer *writer,
                                           const struct smpzone_function_layouts *layouts,
                                           unsigned result, const void *body, uint8_t allocated)
{
    const struct smpzone_layout *layout =
        has_body(layouts->function, result) ? layouts->response : &smpzone_layout_header_only;
    enum smpzone_status status = smpzone_message_write(writer, layout, body);
    if (status != SMPZONE_OK) {
        return status;
    }
    writer->data[HEADER_TYPE] = FRAME_TYPE_RESPONSE;
    writer->data[HEADER_FUNCTION] =
        (uint8_t)smpzone_revision_function_code(writer->revision, layouts->function);
    writer->data[HEADER_LENGTH] = smpzone_length_field(writer->length);
    if (smpzone_revision_cuts_responses(writer->revision)) {
        cut(writer, layout, allocated);
    }
    return smpzone_result_write(writer->revision, result, &writer->data[HEADER_RESULT]);
}

enum smpzone_status smpzone_response_encode(enum smpzone_revision revision,
                                            const struct smpzone_response *response,
                                            uint8_t allocated, uint8_t *frame, size_t size,
                                            size_t *length)
{
    struct smpzone_writer writer = {.data = frame, .size = size, .revision = revision};
    const struct smpzone_function_layouts *layouts = smpzone_function_layouts(response->function);
    enum smpzone_status status = SMPZONE_E_FUNCTION;

    if (!smpzone_revision_known(revision)) {
        status = SMPZONE_E_REVISION;
    } else if (layouts != NULL &&
               smpzone_revision_function_code(revision, response->function) != NO_CODE) {
        status =
            smpzone_response_write(&writer, layouts, response->result, &response->body, allocated);
    }
    return smpzone_finish_write(status, &writer, length);
}

enum smpzone_status smpzone_response_encode_header(enum smpzone_revision revision,
                                                   const uint8_t request[SMPZONE_HEADER_SIZE],
                                                   unsigned result,
                                                   uint8_t response[SMPZONE_HEADER_SIZE])
{
    if (!smpzone_revision_known(revision)) {
        return SMPZONE_E_REVISION;
    }
    response[HEADER_TYPE] = FRAME_TYPE_RESPONSE;
    response[HEADER_FUNCTION] = request[HEADER_FUNCTION];
    response[HEADER_LENGTH] = 0;
    return smpzone_result_write(revision, result, &response[HEADER_RESULT]);
}

enum smpzone_status smpzone_response_decode(enum smpzone_revision revision, const uint8_t *frame,
                                            size_t length, struct smpzone_response *response)
{
    memset(response, 0, sizeof *response);
    if (!smpzone_revision_known(revision)) {
        return SMPZONE_E_REVISION;
    }
    enum smpzone_status status = smpzone_check_header(frame, length, FRAME_TYPE_RESPONSE);
    if (status != SMPZONE_OK) {
        return status;
    }
    response->result = (uint16_t)smpzone_revision_result(revision, frame[HEADER_RESULT]);
    unsigned function = smpzone_revision_function(revision, frame[HEADER_FUNCTION]);
    const struct smpzone_function_layouts *layouts = smpzone_function_layouts(function);
    if (layouts == NULL) {
        return SMPZONE_E_FUNCTION;
    }
    response->function = (uint8_t)function;
    if (!has_body(function, response->result)) {
        return SMPZONE_OK;
    }
    size_t declared = smpzone_declared_length(frame, layouts->response);
    const struct smpzone_reader reader = {frame, declared < length ? declared : length, revision};
    void *body = &response->body; /* every body starts with its struct smpzone_presence */
    return smpzone_message_read(&reader, layouts->response, body, body);
}

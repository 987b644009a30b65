/* The machinery of vectors.h, and a check of the layout tables themselves. */
#include "vectors.h"

#include "codec/layouts.h"
#include "codec/revision.h"

/* At the very end of an array, where a sanitizer sees a read past it. */
static const uint8_t *keep(struct bytes frame)
{
    static uint8_t place[sizeof frame.data];

    return memcpy(&place[sizeof place - frame.size], frame.data, frame.size);
}

enum smpzone_status decode_request(enum smpzone_revision revision, struct bytes frame,
                                   struct smpzone_request *request)
{
    return smpzone_request_decode(revision, keep(frame), frame.size, request);
}

enum smpzone_status decode_response(enum smpzone_revision revision, struct bytes frame,
                                    struct smpzone_response *response)
{
    return smpzone_response_decode(revision, keep(frame), frame.size, response);
}

enum smpzone_status encode_request(enum smpzone_revision revision,
                                   const struct smpzone_request *request, struct bytes *frame)
{
    memset(frame, 0xEE, sizeof *frame);
    return smpzone_request_encode(revision, request, frame->data, sizeof frame->data, &frame->size);
}

enum smpzone_status encode_response(enum smpzone_revision revision,
                                    const struct smpzone_response *response, struct bytes *frame)
{
    memset(frame, 0xEE, sizeof *frame);
    return smpzone_response_encode(revision, response, SMPZONE_WHOLE_RESPONSE, frame->data,
                                   sizeof frame->data, &frame->size);
}

static void set_member(void *body, const struct vector *vector)
{
    uint8_t *member = (uint8_t *)body + vector->member;
    uint16_t two = (uint16_t)vector->value;
    uint32_t four = (uint32_t)vector->value;

    if (vector->value == 0) {
        memcpy(member, hex("%s", vector->bytes).data, vector->size);
    } else if (vector->size == 2 || vector->size == 4 || vector->size == 8) {
        memcpy(member,
               vector->size == 2   ? (const void *)&two
               : vector->size == 4 ? (const void *)&four
                                   : &vector->value,
               vector->size);
    } else {
        *member = (uint8_t)vector->value;
    }
}

/* One message of either direction. */
struct message {
    struct smpzone_request request;
    struct smpzone_response response;
    bool is_request;
};

static void *body_of(struct message *message)
{
    return message->is_request ? (void *)&message->request.body : &message->response.body;
}

static void decode(enum smpzone_revision revision, struct bytes frame, struct message *message)
{
    message->is_request = frame.data[0] == 0x40;
    assert_ok(message->is_request ? decode_request(revision, frame, &message->request)
                                  : decode_response(revision, frame, &message->response));
}

static enum smpzone_status encode(enum smpzone_revision revision, const struct message *message,
                                  struct bytes *frame)
{
    return message->is_request ? encode_request(revision, &message->request, frame)
                               : encode_response(revision, &message->response, frame);
}

static void check_vector(enum smpzone_revision revision, struct bytes blank,
                         const struct vector *vector)
{
    struct message expected;
    struct message decoded;
    struct bytes encoded;

    decode(revision, blank, &expected);
    uint8_t *body = body_of(&expected);
    if (!expected.is_request &&
        smpzone_is_present(body_of(&expected), body + vector->member) != (vector->bytes != NULL)) {
        fail_msg("%s is wrongly present or absent", vector->name);
    }
    set_member(body, vector);
    if (vector->bytes == NULL) {
        assert_int_equal(encode(revision, &expected, &encoded), SMPZONE_E_NOT_CARRIED);
        assert_int_equal(encoded.size, 0);
        return;
    }
    struct bytes field = hex("%s", vector->bytes);
    for (size_t i = 0; i < field.size; i++) {
        blank.data[vector->byte + i] |= field.data[i];
    }
    assert_ok(encode(revision, &expected, &encoded));
    decode(revision, blank, &decoded);
    if (encoded.size != blank.size || memcmp(encoded.data, blank.data, blank.size) != 0 ||
        memcmp(body_of(&decoded), body,
               expected.is_request ? sizeof expected.request.body
                                   : sizeof expected.response.body) != 0) {
        fail_msg("%s is not where the table has it", vector->name);
    }
}

void check_vectors(enum smpzone_revision revision, enum smpzone_function function,
                   const char *blank, const struct vector *vectors, size_t count)
{
    struct message message;

    decode(revision, hex("%s", blank), &message);
    assert_int_equal(message.is_request ? message.request.function : message.response.function,
                     function);
    for (size_t i = 0; i < count; i++) {
        check_vector(revision, hex("%s", blank), &vectors[i]);
    }
}

static void claim_bits(enum smpzone_revision revision, const struct smpzone_layout *layout,
                       size_t size, uint8_t *used)
{
    for (size_t i = 0; i < layout->count; i++) {
        struct smpzone_field field = smpzone_revision_field(revision, layout, &layout->fields[i]);
        unsigned bits = field.shape < SHAPE_NUMBER ? (unsigned)field.extent << field.shape : 0xFF;

        for (size_t at = field.byte;
             field.shape != SHAPE_NOWHERE && at < field.byte + smpzone_field_size(field); at++) {
            assert_true(at < size && bits <= 0xFF && (used[at] & bits) == 0);
            used[at] |= (uint8_t)bits;
        }
    }
}

static void check_layout(enum smpzone_revision revision, const struct smpzone_layout *layout,
                         size_t header)
{
    uint8_t used[256] = {0};

    memset(used, 0xFF, header);
    claim_bits(revision, layout, smpzone_revision_size(revision, layout), used);
    if (layout->list != NULL) {
        claim_bits(revision, &layout->list->shape, layout->size, used);
    }
}

/* The writer checks a layout's size against the buffer once, and relies on this. */
TEST(every_field_lies_within_its_layout_and_overlaps_no_other)
{
    for (enum smpzone_revision revision = SAS2; smpzone_revision_is_supported(revision);
         revision++) {
        for (unsigned function = 0; function < 256; function++) {
            if (smpzone_function_layouts(function) != NULL) {
                check_layout(revision, smpzone_function_layouts(function)->request, 4);
                check_layout(revision, smpzone_function_layouts(function)->response, 4);
            }
        }
        check_layout(revision, &smpzone_layout_short_descriptor, 0);
        check_layout(revision, &smpzone_layout_phy_descriptor, 0);
        check_layout(revision, &smpzone_layout_route_descriptor, 0);
    }
}

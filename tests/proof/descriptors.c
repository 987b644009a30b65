/* The three decoders of descriptors, on lists such as the frames' decoders give. */
#include "codec/descriptors.c" /* NOLINT(bugprone-suspicious-include): for locate() */
#include "proof.h"

#include <stdlib.h>

#define LONGEST_STRIDE (SMPZONE_FRAME_MAX - SMPZONE_HEADER_SIZE)

/* Each decoder reads a list only through locate(), which must keep any index inside it. */
static void locate_any(size_t stride, size_t count, bool is_usual)
{
    size_t usual = is_usual ? stride : 0;
    static const uint8_t frame[SMPZONE_FRAME_MAX];
    const struct smpzone_list list = {TAIL(frame, count * stride), (uint16_t)(stride - usual),
                                      (uint8_t)count, any_byte()};
    struct smpzone_reader reader = {0};

    enum smpzone_status past_the_end =
        locate(&reader, &list, any_between(count, SIZE_MAX), usual, 0);
    /*@ assert refused: past_the_end != SMPZONE_OK; */
    (void)past_the_end;
    if (count != 0) {
        (void)locate(&reader, &list, any_between(0, count - 1U), usual, 0);
        /*@ assert in_list: \valid_read(reader.data + (0 .. reader.length - 1)); */
    }
}

typedef void decoder(enum smpzone_revision revision, const struct smpzone_list *list, size_t index);

static void decode_phy(enum smpzone_revision revision, const struct smpzone_list *list,
                       size_t index)
{
    struct smpzone_phy_descriptor phy;

    (void)smpzone_phy_descriptor_decode(revision, list, index, &phy);
}

static void decode_route(enum smpzone_revision revision, const struct smpzone_list *list,
                         size_t index)
{
    struct smpzone_route_descriptor route;

    (void)smpzone_route_descriptor_decode(revision, list, index, &route);
}

static void decode_discover(enum smpzone_revision revision, const struct smpzone_list *list,
                            size_t index, size_t type)
{
    const struct smpzone_discover_list_response response = {.descriptors = *list,
                                                            .descriptor_type = (uint8_t)type};
    struct smpzone_discover_response discover;
    uint16_t result;

    (void)smpzone_discover_descriptor_decode(revision, &response, index, &result, &discover);
    /*@ assert all_is_set: \initialized(&discover) && \initialized(&result); */
}

static void decode_long(enum smpzone_revision revision, const struct smpzone_list *list,
                        size_t index)
{
    decode_discover(revision, list, index, SMPZONE_DESCRIPTOR_LONG);
}

static void decode_short(enum smpzone_revision revision, const struct smpzone_list *list,
                         size_t index)
{
    decode_discover(revision, list, index, SMPZONE_DESCRIPTOR_SHORT);
}

static void decode_reserved(enum smpzone_revision revision, const struct smpzone_list *list,
                            size_t index)
{
    decode_discover(revision, list, index, any_between(SMPZONE_DESCRIPTOR_SHORT + 1U, UINT8_MAX));
}

/* A list of one descriptor, in an object of `size` bytes. */
static void decode_one(decoder *use, enum smpzone_revision revision, size_t size,
                       struct range strides, size_t index)
{
    uint8_t *data = any_bytes(size);
    const struct smpzone_list list = {data, (uint16_t)any_between(strides.least, strides.most), 1,
                                      any_byte()};

    use(revision, &list, index);
    free(data);
}

/* A stride of 0 stands for the usual one. Nothing past that is read, so longer ones share a case.
 */
static void decode_with_every_stride(decoder *use, const struct smpzone_layout *layout)
{
    const struct range any_stride = {0, UINT16_MAX};

    for (unsigned known = 0; known < REVISIONS; known++) {
        enum smpzone_revision revision = (enum smpzone_revision)known;
        size_t usual = smpzone_revision_size(revision, layout);

        decode_one(use, revision, usual, (struct range){0, 0}, 0);
        for (size_t stride = 4; stride < usual; stride += 4U) {
            decode_one(use, revision, stride, (struct range){stride, stride}, 0);
        }
        decode_one(use, revision, usual, (struct range){usual, UINT16_MAX}, 0);
        decode_one(use, revision, 0, any_stride, any_between(1, SIZE_MAX));
    }
    decode_one(use, any_unknown_revision(), 0, any_stride, any_between(0, SIZE_MAX));
}

int main(void)
{
    for (size_t stride = 4; stride <= LONGEST_STRIDE; stride += 4U) {
        for (size_t count = 0; count <= UINT8_MAX && count * stride <= SMPZONE_FRAME_MAX; count++) {
            locate_any(stride, count, false);
            locate_any(stride, count, true); /* the list then gives a stride of 0 */
        }
    }
    decode_with_every_stride(decode_phy, &smpzone_layout_phy_descriptor);
    decode_with_every_stride(decode_route, &smpzone_layout_route_descriptor);
    decode_with_every_stride(decode_long, &smpzone_layout_discover_response);
    decode_with_every_stride(decode_short, &smpzone_layout_short_descriptor);
    decode_with_every_stride(decode_reserved, &smpzone_layout_header_only);
    /*@ assert reached: \true; */
    return 0;
}

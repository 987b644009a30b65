/* The three decoders of descriptors, on lists such as the frames' decoders give. */
#include "codec/descriptors.c" /* NOLINT(bugprone-suspicious-include): for locate() */
#include "proof.h"

#include <stdlib.h>

#define LONGEST_DESCRIPTOR 120U
#define LONGEST_STRIDE (SMPZONE_FRAME_MAX - SMPZONE_HEADER_SIZE)

/* Each decoder reads a list only through locate(), which must keep any index inside it. */
static void locate_any(size_t stride, size_t count)
{
    static const uint8_t frame[SMPZONE_FRAME_MAX];
    const struct smpzone_list list = {TAIL(frame, count * stride), (uint16_t)stride, (uint8_t)count,
                                      any_byte()};
    struct smpzone_reader reader = {0};

    enum smpzone_status past_the_end = locate(&reader, &list, any_between(count, SIZE_MAX), 0, 0);
    /*@ assert refused: past_the_end != SMPZONE_OK; */
    (void)past_the_end;
    if (count != 0) {
        (void)locate(&reader, &list, any_between(0, count - 1U), 0, 0);
        /*@ assert in_list: \valid_read(reader.data + (0 .. reader.length - 1)); */
    }
}

/* One descriptor, in an object of the least size that the strides allow. 0 is the usual stride. */
static void decode_any(enum smpzone_revision revision, struct range strides, size_t index)
{
    uint8_t *data = any_bytes(strides.least != 0 ? strides.least : LONGEST_DESCRIPTOR);
    struct smpzone_discover_list_response response = {
        .descriptors = {data, (uint16_t)any_between(strides.least, strides.most), 1, any_byte()}};
    struct smpzone_phy_descriptor phy;
    struct smpzone_route_descriptor route;
    struct smpzone_discover_response discover;
    uint16_t result;

    (void)smpzone_phy_descriptor_decode(revision, &response.descriptors, index, &phy);
    (void)smpzone_route_descriptor_decode(revision, &response.descriptors, index, &route);
    for (unsigned type = 0; type <= SMPZONE_DESCRIPTOR_SHORT + 1U; type++) {
        response.descriptor_type =
            (uint8_t)any_between(type, type <= SMPZONE_DESCRIPTOR_SHORT ? type : UINT8_MAX);
        (void)smpzone_discover_descriptor_decode(revision, &response, index, &result, &discover);
        /*@ assert all_is_set: \initialized(&discover) && \initialized(&result); */
    }
    free(data);
}

static void decode_with_every_stride(enum smpzone_revision revision)
{
    for (size_t stride = 0; stride < LONGEST_DESCRIPTOR; stride += 4U) {
        decode_any(revision, (struct range){stride, stride}, 0);
    }
    decode_any(revision, (struct range){LONGEST_DESCRIPTOR, UINT16_MAX}, 0);
    decode_any(revision, (struct range){0, UINT16_MAX}, any_between(1, SIZE_MAX));
}

int main(void)
{
    for (size_t stride = 4; stride <= LONGEST_STRIDE; stride += 4U) {
        for (size_t count = 0; count <= UINT8_MAX && count * stride <= SMPZONE_FRAME_MAX; count++) {
            locate_any(stride, count);
        }
    }
    for (unsigned revision = 0; revision < REVISIONS; revision++) {
        decode_with_every_stride((enum smpzone_revision)revision);
    }
    decode_any(any_unknown_revision(), (struct range){0, UINT16_MAX}, any_between(0, SIZE_MAX));
    /*@ assert reached: \true; */
    return 0;
}

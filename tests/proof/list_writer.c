/*
 * That a list is written within its buffer, for every stride, count and size of buffer. All lists
 * are written by the same code, and this proves it with one layout that lets every stride through.
 */
#include "any_list.h"

static uint8_t descriptors[SMPZONE_FRAME_MAX];

/* The buffer, and the list's data, end at the least size that the case allows. */
static void write_list(size_t stride, struct range counts, struct range sizes, size_t data_size)
{
    uint8_t buffer[LIST_OFFSET + SMPZONE_FRAME_MAX];
    const struct smpzone_list list = {TAIL(descriptors, data_size), (uint16_t)stride,
                                      (uint8_t)any_between(counts.least, counts.most), 0};
    struct smpzone_writer writer = {.data = TAIL(buffer, sizes.least),
                                    .size = any_between(sizes.least, sizes.most)};

    if (smpzone_message_write(&writer, &any_list, &list) == SMPZONE_OK) {
        /*@ assert fits: writer.length <= sizes.least; */
        /*@ assert all_is_set: \initialized(writer.data + (0 .. writer.length - 1)); */
    }
}

static void write_every_count(size_t stride)
{
    size_t count = 0;

    for (; count <= UINT8_MAX && count * stride <= SMPZONE_FRAME_MAX; count++) {
        const struct range counts = {count, count};
        size_t needed = (LIST_OFFSET + count * stride + 3U) / 4U * 4U;

        write_list(stride, counts, (struct range){0, needed - 1U}, 0);
        write_list(stride, counts, (struct range){needed, SIZE_MAX}, count * stride);
    }
    if (count <= UINT8_MAX) {
        write_list(stride, (struct range){count, UINT8_MAX}, (struct range){0, SIZE_MAX}, 0);
    }
}

static void write_with_bad_stride(size_t stride)
{
    write_list(stride, (struct range){0, UINT8_MAX}, (struct range){0, SIZE_MAX}, 0);
}

/* A stride of 0 stands for the usual one, which the `encoders` proof has. */
int main(void)
{
    fill_with_any(descriptors, sizeof descriptors);
    write_every_count(1);
    for (size_t dwords = 1; dwords <= UINT8_MAX; dwords++) {
        write_every_count(4U * dwords);
    }
    write_with_bad_stride(4U * any_between(0, UINT8_MAX) + 2U);
    write_with_bad_stride(4U * any_between(0, UINT8_MAX) + 3U);
    write_with_bad_stride(4U * any_between(1, UINT8_MAX) + 1U);
    write_with_bad_stride(any_between(SMPZONE_FRAME_MAX, UINT16_MAX));
    /*@ assert reached: \true; */
    return 0;
}

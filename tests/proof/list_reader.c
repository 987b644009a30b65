/*
 * That a decoded list lies within its frame, for every stride, count and length. All lists are read
 * by the same code, and this proves it with one layout that lets every stride through.
 */
#include "any_list.h"

/* The fixed part alone: the descriptors are found, not read. */
static uint8_t frame[LIST_OFFSET];

static void read_any_list(size_t dwords, size_t stride, struct range lengths)
{
    const struct smpzone_reader reader = {frame, any_between(lengths.least, lengths.most),
                                          SMPZONE_REVISION_SAS2};
    struct smpzone_list list = {0};

    frame[AT_DWORDS] = (uint8_t)dwords;
    (void)smpzone_message_read(&reader, &any_list, &list, NULL);
    /*@ assert starts_in_frame: list.data == \null || list.data == &frame[0] + any_list.size; */
    /*@ assert has_its_stride: list.stride == stride; */
    /*@ assert ends_in_frame: any_list.size + list.count * stride <= lengths.least; */
    (void)stride;
}

/* Neither decoder reads further than a header can declare, which is SMPZONE_FRAME_MAX. */
int main(void)
{
    fill_with_any(frame, sizeof frame);
    for (size_t dwords = 0; dwords <= UINT8_MAX; dwords++) {
        size_t stride = dwords != 0 ? 4U * dwords : 1U;

        for (size_t least = LIST_OFFSET; least <= SMPZONE_FRAME_MAX; least += stride) {
            if (least == LIST_OFFSET + UINT8_MAX * stride) {
                read_any_list(dwords, stride, (struct range){least, SMPZONE_FRAME_MAX});
                break;
            }
            read_any_list(dwords, stride, (struct range){least, least + stride - 1U});
        }
    }
    /*@ assert reached: \true; */
    return 0;
}

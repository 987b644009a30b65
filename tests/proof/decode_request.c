/* smpzone_request_decode(), for any frame in any revision. */
#include "frames.h"

static void decode(const struct frame *frame)
{
    struct smpzone_request request;

    (void)smpzone_request_decode(frame->revision, frame->bytes, frame->length, &request);
    /*@ assert all_is_set: \initialized(&request); */
}

static const struct usual_list lists[] = {
    {SMPZONE_FN_ZONED_BROADCAST, .offset = 8, .stride = 1},
    {SMPZONE_FN_CONFIGURE_PHYS, .offset = 8, .stride = 4, .at_dwords = 6},
    {SMPZONE_FN_CONFIGURE_TABLE, .offset = 16, .stride = 16, .at_dwords = 9, .at_kind = 8},
    {SMPZONE_FN_CONFIGURE_TABLE, .offset = 16, .stride = 32, .at_dwords = 9, .at_kind = 8,
     .kind = 0x40},
};

static struct smpzone_list decode_list(const struct frame *frame)
{
    struct smpzone_request request;

    (void)smpzone_request_decode(frame->revision, frame->bytes, frame->length, &request);
    switch (frame->bytes[HEADER_FUNCTION]) {
    case SMPZONE_FN_ZONED_BROADCAST:
        return request.body.zoned_broadcast.source_zone_groups;
    case SMPZONE_FN_CONFIGURE_PHYS:
        return request.body.configure_phys.descriptors;
    default:
        return request.body.configure_table.rows;
    }
}

int main(void)
{
    for (unsigned revision = 0; revision < REVISIONS; revision++) {
        for_every_frame((enum smpzone_revision)revision, REQUESTS, decode);
    }
    decode(&(struct frame){any_unknown_revision(), NULL, any_between(0, SIZE_MAX)});
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        check_list_is_within_frame(&lists[i], decode_list);
    }
    /*@ assert reached: \true; */
    return 0;
}

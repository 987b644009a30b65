/* smpzone_response_decode(), for any frame in any revision. */
#include "frames.h"

static void decode(const struct frame *frame)
{
    struct smpzone_response response;

    (void)smpzone_response_decode(frame->revision, frame->bytes, frame->length, &response);
    /*@ assert all_is_set: \initialized(&response); */
}

static const struct usual_list lists[] = {
    {SMPZONE_FN_REPORT_TABLE, .offset = 16, .stride = 16, .at_dwords = 13, .at_kind = 7},
    {SMPZONE_FN_REPORT_TABLE, .offset = 16, .stride = 32, .at_dwords = 13, .at_kind = 7,
     .kind = 0x40},
    {SMPZONE_FN_DISCOVER_LIST, .offset = 48, .stride = 120, .at_dwords = 12, .at_kind = 11},
    {SMPZONE_FN_DISCOVER_LIST, .offset = 48, .stride = 24, .at_dwords = 12, .at_kind = 11,
     .kind = 1},
    {SMPZONE_FN_REPORT_ROUTES, .offset = 32, .stride = 16, .at_dwords = 10},
};

static struct smpzone_list decode_list(const struct frame *frame)
{
    struct smpzone_response response;

    (void)smpzone_response_decode(frame->revision, frame->bytes, frame->length, &response);
    switch (frame->bytes[HEADER_FUNCTION]) {
    case SMPZONE_FN_REPORT_TABLE:
        return response.body.report_table.rows;
    case SMPZONE_FN_DISCOVER_LIST:
        return response.body.discover_list.descriptors;
    default:
        return response.body.report_routes.descriptors;
    }
}

int main(void)
{
    for (unsigned revision = 0; revision < REVISIONS; revision++) {
        for_every_frame((enum smpzone_revision)revision, RESPONSES, decode);
    }
    decode(&(struct frame){any_unknown_revision(), NULL, any_between(0, SIZE_MAX)});
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        check_list_is_within_frame(&lists[i], decode_list);
    }
    /*@ assert reached: \true; */
    return 0;
}

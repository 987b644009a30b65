/*
 * smpzone_expander_handle(), in any state of any_expander.h's geometry, for any requester and any
 * frame, but for three limits where Eva would need too many cases:
 *
 * - REPORT ZONE PERMISSION TABLE starts past the table, or asks for one of `some_rows`.
 * - CONFIGURE ZONE PERMISSION TABLE has no rows, or one of `some_rows` at the usual stride.
 * - CONFIGURE ZONE PHY INFORMATION has its descriptors at their usual stride.
 *
 * The frame lies in a whole buffer, whatever its length. decode_request.c minds its true end.
 */
#include "any_expander.h"
#include "codec/revision.h"
#include "frames.h"

struct build {
    enum smpzone_revision revision;
    uint8_t savable;
};

static const struct build builds[] = {
    {SMPZONE_REVISION_SAS2, SMPZONE_SETTING_ALL},
    {SMPZONE_REVISION_SAS2, 0},
    {SMPZONE_REVISION_07_305R2, SMPZONE_SETTING_ALL},
    {SMPZONE_REVISION_07_305R0, SMPZONE_SETTING_ALL},
    {SMPZONE_REVISION_2006, SMPZONE_SETTING_ALL},
};

static uint8_t frame[SMPZONE_FRAME_MAX];

static const struct range real_phys = {0, PHYS - 1U};
static const struct range missing_phys = {PHYS, UINT8_MAX};

/* No row, one alone, two across a band's edge, and as many as fit at either end of the table. */
static const struct {
    uint8_t start;
    uint8_t count;
} some_rows[] = {{0, 0}, {127, 1}, {31, 2}, {0, 63}, {65, 63}};

static void set(size_t at, struct range values)
{
    frame[at] = (uint8_t)any_between(values.least, values.most);
}

/* The bits of the byte above the lowest `bits` may be anything. */
static void set_low_bits(size_t at, unsigned bits, size_t value)
{
    frame[at] = (uint8_t)(any_between(0, UINT8_MAX >> bits) * (1U << bits) + value);
}

static void handle_from(struct build build, struct range phys, struct range lengths)
{
    struct smpzone_requester requester;
    uint8_t response[SMPZONE_FRAME_MAX];
    size_t response_length;

    fill_with_any(&requester, sizeof requester);
    requester.phy = (uint8_t)any_between(phys.least, phys.most);
    fill_with_any(response, sizeof response);
    (void)smpzone_expander_handle(any_expander(build.revision, build.savable),
                                  (uint32_t)any_between(0, UINT32_MAX), &requester, frame,
                                  any_between(lengths.least, lengths.most), response,
                                  any_between(0, SIZE_MAX), &response_length);
    /*@ assert fits: response_length <= SMPZONE_FRAME_MAX; */
}

static void handle(struct build build, struct range lengths)
{
    handle_from(build, real_phys, lengths);
    handle_from(build, (struct range){SMPZONE_PHY_SELF, SMPZONE_PHY_SELF}, lengths);
}

/* Deals with each length under `least`, at which a field may be missing. Gives the other lengths.
 */
static struct range handle_shorter(struct build build, size_t least)
{
    handle(build, (struct range){0, SMPZONE_HEADER_SIZE - 1U});
    for (size_t length = SMPZONE_HEADER_SIZE; length < least; length += 4U) {
        handle(build, (struct range){length, length});
        handle(build, (struct range){length + 1U, length + 3U});
    }
    return (struct range){least, SIZE_MAX};
}

static void discover(struct build build)
{
    const struct range lengths = handle_shorter(build, 12);

    set(9, real_phys);
    handle(build, lengths);
    set(9, missing_phys);
    handle(build, lengths);
}

static void discover_list(struct build build)
{
    const struct range lengths = handle_shorter(build, 12);

    set(8, missing_phys);
    handle(build, lengths);
    for (size_t type = 0; type < 16U; type++) {
        set_low_bits(11, 4, type);
        for (uint8_t phy = 0; phy < PHYS; phy++) {
            frame[8] = phy;
            handle(build, lengths);
        }
    }
}

static void configure_phys(struct build build)
{
    const struct range lengths = handle_shorter(build, 8);
    const struct range phys[] = {real_phys, missing_phys};

    set(7, (struct range){PHYS + 1U, UINT8_MAX});
    handle(build, lengths);
    set(6, (struct range){0, 7}); /* any SAVE, and descriptors of one dword, said or unsaid */
    for (uint8_t count = 0; count <= PHYS; count++) {
        frame[7] = count;
        for (size_t i = 0; i < 1U << count; i++) {
            set(8, count >= 1 ? phys[i % 2U] : (struct range){0, UINT8_MAX});
            set(12, count >= 2 ? phys[i / 2U] : (struct range){0, UINT8_MAX});
            handle(build, lengths);
        }
    }
}

static void use_some_rows(struct build build, struct range lengths)
{
    for (size_t i = 0; i < COUNT_OF(some_rows); i++) {
        frame[6] = some_rows[i].start;
        frame[7] = some_rows[i].count;
        handle(build, lengths);
    }
}

static void report_table(struct build build)
{
    const struct range lengths = handle_shorter(build, 8);

    set(6, (struct range){GROUPS, UINT8_MAX});
    handle(build, lengths);
    use_some_rows(build, lengths);
}

static void configure_table(struct build build)
{
    const struct range lengths = handle_shorter(build, 16);

    frame[7] = 0;
    handle(build, lengths);
    set(8, (struct range){0, 0x3F}); /* any SAVE, and rows of 128 groups */
    frame[9] = 0;
    use_some_rows(build, lengths);
}

static void handle_codes(struct build build, struct range codes)
{
    fill_with_any(frame, sizeof frame);
    set(HEADER_FUNCTION, codes);
    handle_from(build, (struct range){PHYS, SMPZONE_PHY_SELF - 1U}, (struct range){0, SIZE_MAX});
    switch (smpzone_revision_function(build.revision, (unsigned)codes.least)) {
    case SMPZONE_FN_DISCOVER:
        discover(build);
        break;
    case SMPZONE_FN_DISCOVER_LIST:
        discover_list(build);
        break;
    case SMPZONE_FN_CONFIGURE_PHYS:
        configure_phys(build);
        break;
    case SMPZONE_FN_REPORT_TABLE:
        report_table(build);
        break;
    case SMPZONE_FN_CONFIGURE_TABLE:
        configure_table(build);
        break;
    default:
        handle(build, (struct range){0, SIZE_MAX});
    }
}

int main(void)
{
    struct range codes[CODES];
    size_t count = cut_codes(codes);

    for (size_t build = 0; build < COUNT_OF(builds); build++) {
        for (size_t i = 0; i < count; i++) {
            handle_codes(builds[build], codes[i]);
        }
    }
    /*@ assert reached: \true; */
    return 0;
}

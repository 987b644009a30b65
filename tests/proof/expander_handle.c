/*
 * smpzone_expander_handle(), in any state of any_expander.h's geometry, for any requester and any
 * frame, but for the lists that docs/security.md names, where Eva would need too many cases.
 */
#include "any_expander.h"
#include "codec/revision.h"
#include "frames.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_OUTPUT_CODE 0x80U
#define FEW_SOURCES 4U
#define ROW_SIZE ((size_t)SMPZONE_ROW_SIZE(GROUPS))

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

/* The bytes of the case in hand. The expander is given a copy of as many as it may read. */
static uint8_t frame[SMPZONE_FRAME_MAX];

static const struct range any_value = {0, UINT8_MAX};
static const struct range real_phys = {0, PHYS - 1U};
static const struct range missing_phys = {PHYS, UINT8_MAX};

static const struct {
    uint8_t start;
    uint8_t count;
} some_rows[] = {
    {127, 1}, /* one alone */
    {127, 2}, /* and one too many for the table */
    {31, 2},  /* across a band's edge */
    {0, 63},  /* as many as fit a frame, at the table's start */
    {65, 63}, /* at its end */
    {66, 63}, /* and one past it */
};

static void set(size_t at, struct range values)
{
    frame[at] = (uint8_t)any_between(values.least, values.most);
}

/* The bits of the byte above the lowest `bits` may be anything. */
static void set_low_bits(size_t at, unsigned bits, size_t value)
{
    frame[at] = (uint8_t)(any_between(0, UINT8_MAX >> bits) * (1U << bits) + value);
}

static void handle_from(struct build build, struct range phys, const uint8_t *request,
                        struct range lengths)
{
    struct smpzone_requester requester;
    uint8_t response[SMPZONE_FRAME_MAX];
    size_t response_length;

    fill_with_any(&requester, sizeof requester);
    requester.phy = (uint8_t)any_between(phys.least, phys.most);
    (void)smpzone_expander_handle(any_expander(build.revision, build.savable),
                                  (uint32_t)any_between(0, UINT32_MAX), &requester, request,
                                  any_between(lengths.least, lengths.most), response,
                                  any_between(SMPZONE_FRAME_MAX, SIZE_MAX), &response_length);
    /*@ assert fits: response_length <= SMPZONE_FRAME_MAX; */
}

static void handle_in(struct build build, size_t object_size, struct range lengths)
{
    uint8_t *request = uninitialised(object_size);

    memcpy(request, frame, object_size);
    handle_from(build, real_phys, request, lengths);
    handle_from(build, (struct range){SMPZONE_PHY_SELF, SMPZONE_PHY_SELF}, request, lengths);
    free(request);
}

/* The request's object has the least of the lengths, so a read past its true end is an alarm. */
static void handle(struct build build, struct range lengths)
{
    handle_in(build, lengths.least, lengths);
}

/* Deals with the frames that have a header but fewer than `least` bytes. Gives longer lengths. */
static struct range handle_shorter(struct build build, size_t least)
{
    if (frame[HEADER_FUNCTION] < FIRST_OUTPUT_CODE) { /* these are answered with fields missing */
        for (size_t length = SMPZONE_HEADER_SIZE; length < least; length += 4U) {
            handle(build, (struct range){length, length});
            handle(build, (struct range){length + 1U, length + 3U});
        }
    } else if (least > SMPZONE_HEADER_SIZE) {
        handle(build, (struct range){SMPZONE_HEADER_SIZE, least - 1U});
    }
    return (struct range){least, SIZE_MAX};
}

/* Deals with the frames that cut short a list of `size` bytes, and then those that hold it. */
static void handle_list(struct build build, size_t offset, size_t size)
{
    if (size != 0) {
        handle(build, (struct range){offset, offset + size - 1U});
    }
    handle(build, (struct range){offset + size, SIZE_MAX});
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

static void zoned_broadcast(struct build build)
{
    const struct range lengths = handle_shorter(build, 8);

    for (uint8_t count = 0; count <= FEW_SOURCES; count++) {
        frame[7] = count;
        handle_list(build, lengths.least, count);
    }
    frame[7] = UINT8_MAX;
    handle_list(build, lengths.least, UINT8_MAX);
    /* A case for each other count would take minutes. They share an object that fits the most. */
    set(7, (struct range){FEW_SOURCES + 1U, UINT8_MAX - 1U});
    handle_in(build, lengths.least + UINT8_MAX - 1U, lengths);
}

static void configure_phys(struct build build)
{
    const struct range lengths = handle_shorter(build, 8);
    const struct range phys[] = {real_phys, missing_phys};

    frame[7] = 0;
    handle(build, lengths);
    set(7, (struct range){PHYS + 1U, UINT8_MAX});
    handle(build, lengths);
    if (build.revision == SMPZONE_REVISION_SAS2) { /* the drafts have no descriptor length */
        set(6, (struct range){0, 7}); /* any SAVE, and descriptors of one dword, said or unsaid */
    }
    for (size_t count = 1; count <= PHYS; count++) {
        frame[7] = (uint8_t)count;
        set(8, any_value);
        set(12, any_value);
        handle(build, (struct range){8, 8U + 4U * count - 1U});
        for (size_t i = 0; i < 1U << count; i++) {
            set(8, phys[i % 2U]);
            set(12, count >= 2 ? phys[i / 2U] : any_value);
            handle(build, (struct range){8U + 4U * count, SIZE_MAX});
        }
    }
}

static void report_table(struct build build)
{
    const struct range lengths = handle_shorter(build, 8);

    set(6, (struct range){GROUPS, UINT8_MAX});
    handle(build, lengths);
    frame[6] = 0;
    frame[7] = 0;
    handle(build, lengths);
    frame[7] = UINT8_MAX; /* more than fit a frame */
    handle(build, lengths);
    for (size_t i = 0; i < COUNT_OF(some_rows); i++) {
        frame[6] = some_rows[i].start;
        frame[7] = some_rows[i].count;
        handle(build, lengths);
    }
}

static void configure_table(struct build build)
{
    const struct range lengths = handle_shorter(build, 16);

    set(8, (struct range){0x40, UINT8_MAX}); /* rows of 256 groups, or a reserved code */
    handle(build, lengths);
    set(8, (struct range){0, 0x3F}); /* any SAVE, and rows of 128 groups */
    frame[7] = 0;
    handle(build, lengths);
    set(6, (struct range){GROUPS, UINT8_MAX});
    set(7, (struct range){1, UINT8_MAX});
    handle(build, lengths);
    if (build.revision == SMPZONE_REVISION_SAS2) { /* the drafts have no descriptor length */
        set(6, any_value);
        set(9, (struct range){1, ROW_SIZE / 4U - 1U}); /* too short for a row */
        handle(build, lengths);
        frame[9] = any_bool() ? ROW_SIZE / 4U : 0; /* the usual length, said or unsaid */
    }
    for (size_t i = 0; i < COUNT_OF(some_rows); i++) {
        frame[6] = some_rows[i].start;
        frame[7] = some_rows[i].count;
        handle_list(build, lengths.least, some_rows[i].count * ROW_SIZE);
    }
}

/* Where this cuts the lengths decides only whether Eva is precise enough. None is left out. */
static void handle_fixed(struct build build, unsigned function)
{
    const struct smpzone_function_layouts *layouts =
        smpzone_find_function(smpzone_zoning_functions, function);
    size_t size = layouts != NULL ? smpzone_revision_size(build.revision, layouts->request)
                                  : SMPZONE_HEADER_SIZE;

    handle(build, handle_shorter(build, size));
}

static void handle_codes(struct build build, struct range codes)
{
    unsigned function = smpzone_revision_function(build.revision, (unsigned)codes.least);

    fill_with_any(frame, sizeof frame);
    set(HEADER_FUNCTION, codes);
    switch (function) {
    case SMPZONE_FN_DISCOVER:
        discover(build);
        break;
    case SMPZONE_FN_DISCOVER_LIST:
        discover_list(build);
        break;
    case SMPZONE_FN_ZONED_BROADCAST:
        zoned_broadcast(build);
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
        handle_fixed(build, function);
    }
}

/* No byte of the request is read if it has no header, or comes from no port. */
static void handle_unread(struct build build)
{
    handle(build, (struct range){0, SMPZONE_HEADER_SIZE - 1U});
    handle_from(build, (struct range){PHYS, SMPZONE_PHY_SELF - 1U}, NULL,
                (struct range){0, SIZE_MAX});
}

/* No byte is read or written if the response might not fit. */
static void handle_without_room(struct build build)
{
    struct smpzone_requester requester;
    size_t response_length;

    fill_with_any(&requester, sizeof requester);
    (void)smpzone_expander_handle(any_expander(build.revision, build.savable),
                                  (uint32_t)any_between(0, UINT32_MAX), &requester, NULL,
                                  any_between(0, SIZE_MAX), NULL,
                                  any_between(0, SMPZONE_FRAME_MAX - 1U), &response_length);
}

int main(void)
{
    struct range codes[CODES];
    size_t count = cut_codes(codes);

#ifdef FIRST_CODE /* a seeded fault need not wait for the other functions */
    handle_codes(builds[0], (struct range){FIRST_CODE, FIRST_CODE});
#endif
    for (size_t build = 0; build < COUNT_OF(builds); build++) {
        handle_without_room(builds[build]);
        handle_unread(builds[build]);
        for (size_t i = 0; i < count; i++) {
            handle_codes(builds[build], codes[i]);
        }
    }
    /*@ assert reached: \true; */
    return 0;
}

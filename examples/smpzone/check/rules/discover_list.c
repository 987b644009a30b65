/* DISCOVER LIST, which an expander may lack, against DISCOVER. */
#include "check/rules/rule.h"

#include <string.h>

enum {
    LIST_START = 8,
    LIST_COUNT = 9,
    LIST_FILTER = 10,
    LIST_TYPE = 11,
    LIST_DWORDS = 12,
    LIST_ZONING = 16,
    LIST_DESCRIPTORS = 48,

    LIST_IGNORE_ZONE_GROUP = 0x80,
    LIST_ZONING_SUPPORTED = 0x80,
    LIST_ZONING_ENABLED = 0x40,

    FILTER_ALL = 0,
    FILTER_EXPANDERS = 1,
    FILTER_ATTACHED = 2,
    RESERVED_CODE = 0xF,

    SHORT_PHY = 0,
    SHORT_RESULT = 1,
    SHORT_GROUP = 8,
    SHORT_FLAGS = 9,
    SHORT_ATTACHED = 12,
    SHORT_SIZE = 24,
    LONG_SIZE_MAX = 128
};

static struct request request_list(const struct probe *probe, unsigned start, unsigned most,
                                   unsigned filter, unsigned type)
{
    struct request request = request_blank(probe, SMPZONE_FN_DISCOVER_LIST, 6);

    request.bytes[LIST_START] = (uint8_t)start;
    request.bytes[LIST_COUNT] = (uint8_t)most;
    request.bytes[LIST_FILTER] = (uint8_t)(LIST_IGNORE_ZONE_GROUP | filter);
    request.bytes[LIST_TYPE] = (uint8_t)type;
    return request;
}

static struct request first_phy(const struct probe *probe)
{
    return request_list(probe, 0, 1, FILTER_ALL, SMPZONE_DESCRIPTOR_SHORT);
}

static struct reply ask(struct probe *probe, struct request request)
{
    const struct reply reply = probe_send(probe, &request);

    need_that(probe, reply.result != SMPZONE_RESULT_UNKNOWN_FUNCTION, "it has no DISCOVER LIST");
    need_that(probe, probe->found->has_phys, "the phys could not be read");
    return reply;
}

static void list_supported(struct probe *probe)
{
    expect_answer(probe, first_phy(probe), ACCEPTED);
}

static void list_zoning_bits(struct probe *probe)
{
    const struct reply reply = ask(probe, first_phy(probe));
    unsigned bits = reply.bytes[LIST_ZONING] & (LIST_ZONING_SUPPORTED | LIST_ZONING_ENABLED);
    unsigned enabled = probe->found->general.enabled ? LIST_ZONING_ENABLED : 0;

    need_accepted(probe, &reply);
    expect_that(probe, bits == (LIST_ZONING_SUPPORTED | enabled), "byte 16 is %02Xh",
                reply.bytes[LIST_ZONING]);
}

static void expect_short_descriptor(struct probe *probe, const uint8_t *descriptor)
{
    unsigned number = descriptor[SHORT_PHY];
    const struct phy_report *phy = &probe->found->phys[number];
    struct phy_values values = found_values(probe, number);
    unsigned flags = (values.flags & ZONE_FLAGS) | (phy->inside ? INSIDE : 0);

    expect_that(probe, (descriptor[SHORT_RESULT] == ACCEPTED) == phy->present,
                "phy %u has the result %02Xh", number, descriptor[SHORT_RESULT]);
    expect_that(probe,
                !phy->present ||
                    (descriptor[SHORT_GROUP] == values.group &&
                     (descriptor[SHORT_FLAGS] & (ZONE_FLAGS | INSIDE)) == flags &&
                     (phy->attached == 0 || get64(&descriptor[SHORT_ATTACHED]) == phy->attached)),
                "phy %u is not as DISCOVER has it", number);
}

/* Pages through the short descriptors, and marks the phys that are listed. */
static void list_all(struct probe *probe, unsigned filter, bool *listed)
{
    unsigned most = (unsigned)(probe_frame_usual(probe) - LIST_DESCRIPTORS) / SHORT_SIZE;
    unsigned phys = probe->found->general.phy_count;

    for (unsigned next = 0, count = 1; next < phys && count != 0 && !probe->ended;) {
        const struct reply reply =
            ask(probe, request_list(probe, next, most, filter, SMPZONE_DESCRIPTOR_SHORT));
        size_t size = DWORD * reply.bytes[LIST_DWORDS];

        count = reply.bytes[LIST_COUNT];
        expect_result(probe, &reply, ACCEPTED);
        expect_that(probe,
                    count == 0 || (count <= most && size >= SHORT_SIZE &&
                                   LIST_DESCRIPTORS + count * size <= reply.length),
                    "from phy %u it lists %u descriptors of %zu bytes", next, count, size);
        for (size_t i = 0; i < count && !probe->ended; i++) {
            const uint8_t *descriptor = &reply.bytes[LIST_DESCRIPTORS + i * size];
            unsigned phy = descriptor[SHORT_PHY];

            if (expect_that(probe, phy >= next && phy < phys, "phy %u is out of order", phy)) {
                expect_short_descriptor(probe, descriptor);
                listed[phy] = true;
                next = phy + 1;
            }
        }
    }
}

static void expect_listed(struct probe *probe, unsigned filter, unsigned least_device)
{
    bool listed[NO_PHY] = {false};

    list_all(probe, filter, listed);
    for (unsigned number = 0; number < probe->found->general.phy_count; number++) {
        const struct phy_report *phy = &probe->found->phys[number];

        expect_that(probe, !phy->present || listed[number] == (phy->device >= least_device),
                    "filter %u %s phy %u", filter, listed[number] ? "lists" : "leaves out", number);
    }
}

static void list_short(struct probe *probe)
{
    expect_listed(probe, FILTER_ALL, SMPZONE_DEVICE_NONE);
}

static void list_filters(struct probe *probe)
{
    expect_listed(probe, FILTER_EXPANDERS, SMPZONE_DEVICE_EXPANDER);
    expect_listed(probe, FILTER_ATTACHED, SMPZONE_DEVICE_END);
}

static void list_long(struct probe *probe)
{
    need_that(probe, probe_frame_usual(probe) >= LIST_DESCRIPTORS + LONG_SIZE_MAX,
              "a long descriptor might not fit the frame limit");
    for (unsigned phy = 0; phy < probe->found->general.phy_count; phy++) {
        if (probe->found->phys[phy].present) {
            const struct request request = request_discover(probe, phy);
            const struct reply alone = probe_send(probe, &request);
            const struct reply list =
                ask(probe, request_list(probe, phy, 1, FILTER_ALL, SMPZONE_DESCRIPTOR_LONG));
            const uint8_t *descriptor = &list.bytes[LIST_DESCRIPTORS];

            expect_result(probe, &list, ACCEPTED);
            expect_that(probe,
                        list.bytes[LIST_COUNT] == 1 && descriptor[DISCOVER_PHY] == phy &&
                            memcmp(&descriptor[DISCOVER_CURRENT], &alone.bytes[DISCOVER_CURRENT],
                                   DWORD) == 0,
                        "phy %u is not as DISCOVER has it", phy);
        }
    }
}

static void expect_refusal(struct probe *probe, unsigned start, unsigned filter, unsigned type,
                           unsigned result)
{
    const struct reply reply = ask(probe, request_list(probe, start, 1, filter, type));

    expect_result(probe, &reply, result);
}

static void list_refusals(struct probe *probe)
{
    expect_refusal(probe, probe->found->general.phy_count, RESERVED_CODE, RESERVED_CODE,
                   SMPZONE_RESULT_PHY_DOES_NOT_EXIST);
    expect_refusal(probe, 0, RESERVED_CODE, RESERVED_CODE, SMPZONE_RESULT_UNKNOWN_DESCRIPTOR_TYPE);
    expect_refusal(probe, 0, RESERVED_CODE, SMPZONE_DESCRIPTOR_SHORT,
                   SMPZONE_RESULT_UNKNOWN_PHY_FILTER);
}

const struct rule rules_of_discover_list[] = {
    {"list-supported", list_supported, CHECK_OPTIONAL, OF_FRAMES, IN_ALL,
     "DISCOVER LIST is supported"},
    {"list-zoning-bits", list_zoning_bits, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "DISCOVER LIST says whether zoning is supported and enabled"},
    {"list-short", list_short, CHECK_REQUIRED, OF_PHY_INFORMATION, IN_ALL,
     "Short descriptors list every phy in order, with DISCOVER's zone phy information"},
    {"list-long", list_long, CHECK_REQUIRED, OF_PHY_INFORMATION, IN_ALL,
     "A long descriptor has DISCOVER's zone phy information"},
    {"list-filters", list_filters, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "The filters list just the phys with an expander, or with anything, attached"},
    {"list-refusals", list_refusals, CHECK_UNCONFIRMED, OF_SAS2, IN_ALL,
     "DISCOVER LIST refuses a bad phy, then a bad descriptor type, then a bad filter"},
    {0}};

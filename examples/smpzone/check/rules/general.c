/* REPORT GENERAL and REPORT MANUFACTURER INFORMATION. */
#include "check/rules/rule.h"

enum {
    MANUFACTURER_TEXT = 12,
    MANUFACTURER_TEXT_END = 40
};

static struct reply ask(struct probe *probe)
{
    const struct request request = request_general(probe);
    const struct reply reply = probe_send(probe, &request);

    need_accepted(probe, &reply);
    return reply;
}

static void general_length(struct probe *probe)
{
    unsigned dwords = ask(probe).bytes[AT_LENGTH];

    expect_that(probe, dwords >= 0x10, "RESPONSE LENGTH is %02Xh", dwords);
    prefer_that(probe, dwords == (is_sas2(probe) ? 0x11U : 0x10U), "RESPONSE LENGTH is %02Xh",
                dwords);
}

static void group_count(struct probe *probe)
{
    unsigned code = ask(probe).bytes[GENERAL_ZONING] >> GROUPS_SHIFT;

    expect_that(probe, code <= (is_2006(probe) ? 0U : 1U), "NUMBER OF ZONE GROUPS is %u", code);
}

static void presence(struct probe *probe)
{
    unsigned bits = ask(probe).bytes[GENERAL_ZONING] & (PRESENCE_SUPPORTED | PRESENCE_ASSERTED);

    expect_that(probe, bits != PRESENCE_ASSERTED, "it is asserted, and not supported");
}

static void self_configuring(struct probe *probe)
{
    expect_that(probe, (ask(probe).bytes[GENERAL_ROUTING] & EXTERNALLY_CONFIGURABLE) == 0,
                "its route table is externally configurable");
}

static void configuring_bit(struct probe *probe)
{
    unsigned byte = ask(probe).bytes[GENERAL_ROUTING];

    expect_that(
        probe, ((byte & CONFIGURING) != 0) == ((byte & (ZONE_CONFIGURING | SELF_CONFIGURING)) != 0),
        "byte 10 is %02Xh", byte);
}

static void no_holder(struct probe *probe)
{
    const struct general general = state_general(probe);

    need_that(probe, !general.locked, "it is locked");
    expect_that(probe, general.holder == 0 && general.limit == 0,
                "it still shows a manager, or a time limit");
}

static void saving_needs_support(struct probe *probe)
{
    const struct general general = state_general(probe);

    expect_that(probe, !general.saving || general.savable != 0,
                "it is saving, and can save nothing");
}

static void no_saving_byte(struct probe *probe)
{
    unsigned byte = ask(probe).bytes[GENERAL_SAVING];

    expect_that(probe, byte == 0, "it is %02Xh, as in 07-305r2", byte);
}

static void change_count_set(struct probe *probe)
{
    expect_that(probe, state_general(probe).change_count != 0, "it is 0");
}

static void change_count_shared(struct probe *probe)
{
    const struct request requests[] = {request_discover(probe, some_phy(probe)),
                                       request_table(probe, SMPZONE_REPORT_CURRENT, 0, 1)};

    for (size_t i = 0; i < sizeof requests / sizeof requests[0]; i++) {
        unsigned count = state_general(probe).change_count;
        const struct reply reply = probe_send(probe, &requests[i]);

        need_accepted(probe, &reply);
        need_that(probe, state_general(probe).change_count == count, "the count is moving");
        expect_that(probe, get16(&reply.bytes[AT_CHANGE_COUNT]) == count,
                    "function %02Xh gives %u, and REPORT GENERAL %u", reply.bytes[AT_FUNCTION],
                    get16(&reply.bytes[AT_CHANGE_COUNT]), count);
    }
}

static void manufacturer(struct probe *probe)
{
    const struct request request = request_blank(probe, SMPZONE_FN_REPORT_MANUFACTURER, 0);
    const struct reply reply = probe_send(probe, &request);

    expect_result(probe, &reply, ACCEPTED);
    for (size_t at = MANUFACTURER_TEXT; at < MANUFACTURER_TEXT_END; at++) {
        expect_that(probe, reply.bytes[at] >= ' ' && reply.bytes[at] <= '~', "byte %zu is %02Xh",
                    at, reply.bytes[at]);
    }
}

const struct rule rules_of_general[] = {
    {"general-length", general_length, CHECK_REQUIRED, OF_GENERAL, IN_ALL,
     "REPORT GENERAL has at least 10h dwords"},
    {"group-count", group_count, CHECK_REQUIRED, OF_REQUIREMENTS, IN_ALL,
     "There are 128 zone groups or, since 07-305r0, 256"},
    {"presence", presence, CHECK_REQUIRED, OF_REQUIREMENTS, IN_ALL,
     "Physical presence is asserted only where it is supported"},
    {"self-configuring", self_configuring, CHECK_REQUIRED, OF_REQUIREMENTS, IN_ALL,
     "A zoning expander configures its own route table"},
    {"configuring-bit", configuring_bit, CHECK_REQUIRED, OF_SAS2, IN_SAS2,
     "CONFIGURING is ZONE CONFIGURING or SELF CONFIGURING"},
    {"no-holder", no_holder, CHECK_RULING, OF_GENERAL, IN_ALL,
     "Unlocked, the active zone manager and the time limit read as 0"},
    {"saving-needs-support", saving_needs_support, CHECK_REQUIRED, OF_GENERAL, SINCE_R2,
     "SAVING is set only by an expander that can save"},
    {"no-saving-byte", no_saving_byte, CHECK_REQUIRED, OF_GENERAL, IN_R0 | IN_2006,
     "Byte 37 of REPORT GENERAL is still reserved"},
    {"change-count-set", change_count_set, CHECK_UNCONFIRMED, OF_GENERAL, IN_ALL,
     "EXPANDER CHANGE COUNT is never 0"},
    {"change-count-shared", change_count_shared, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "DISCOVER and the table's report give REPORT GENERAL's change count"},
    {"manufacturer", manufacturer, CHECK_OPTIONAL, OF_FRAMES, IN_ALL,
     "REPORT MANUFACTURER INFORMATION names the product in printable ASCII"},
    {0}};

/* The frames of REPORT ZONE PERMISSION TABLE. */
#include "check/rules/rule.h"

#include <string.h>

#define CURRENT SMPZONE_REPORT_CURRENT

static struct reply ask(struct probe *probe, unsigned type, unsigned start, unsigned most)
{
    const struct request request = request_table(probe, type, start, most);
    const struct reply reply = probe_send(probe, &request);

    expect_result(probe, &reply, ACCEPTED);
    return reply;
}

static size_t row_size(const struct probe *probe)
{
    return probe->found->general.groups / 8;
}

static void table_length(struct probe *probe)
{
    const struct reply reply = ask(probe, CURRENT, 0, 2);
    unsigned count = state_rows_in(probe, &reply);

    expect_that(probe, count != 0 && reply.length == TABLE_ROWS + count * row_size(probe),
                "%u rows came in %zu bytes", count, reply.length);
}

static void table_width(struct probe *probe)
{
    unsigned code = ask(probe, CURRENT, 0, 1).bytes[TABLE_GROUPS] >> GROUPS_SHIFT;

    expect_that(probe, code == probe->found->general.groups / 256, "it is %u", code);
}

static void table_row_dwords(struct probe *probe)
{
    unsigned dwords = ask(probe, CURRENT, 0, 1).bytes[TABLE_ROW_DWORDS];

    expect_that(probe, DWORD * dwords == row_size(probe), "byte 13 is %u", dwords);
}

static void expect_type(struct probe *probe, unsigned type)
{
    unsigned echo = ask(probe, type, 0, 1).bytes[TABLE_TYPE] & (has_save_field(probe) ? 3U : 1U);

    expect_that(probe, echo == type, "asked for type %u, it says %u", type, echo);
}

static void table_shadow(struct probe *probe)
{
    expect_type(probe, CURRENT);
    expect_type(probe, SMPZONE_REPORT_SHADOW);
}

static void table_default(struct probe *probe)
{
    expect_type(probe, SMPZONE_REPORT_DEFAULT);
}

static void table_saved(struct probe *probe)
{
    need_that(probe, (probe->found->general.savable & SAVES_TABLE) != 0, "it cannot save a table");
    expect_type(probe, SMPZONE_REPORT_SAVED);
}

static void table_start(struct probe *probe)
{
    const struct reply both = ask(probe, CURRENT, 0, 2);
    const struct reply second = ask(probe, CURRENT, 1, 1);
    size_t size = row_size(probe);

    expect_that(probe, second.bytes[TABLE_START] == 1, "asked for row 1, it says %u",
                second.bytes[TABLE_START]);
    need_that(probe, state_rows_in(probe, &both) == 2, "it gives one row at a time");
    expect_that(probe, memcmp(&both.bytes[TABLE_ROWS + size], &second.bytes[TABLE_ROWS], size) == 0,
                "row 1 depends on where the list starts");
}

static void table_maximum(struct probe *probe)
{
    for (unsigned most = 0; most <= 3; most++) {
        const struct reply reply = ask(probe, CURRENT, 0, most);

        expect_that(probe, state_rows_in(probe, &reply) <= most, "asked for %u rows, it gave %u",
                    most, state_rows_in(probe, &reply));
    }
}

static void table_end(struct probe *probe)
{
    const struct reply reply = ask(probe, CURRENT, probe->found->general.groups - 1, 3);

    expect_that(probe, state_rows_in(probe, &reply) == 1, "from the last row it gave %u",
                state_rows_in(probe, &reply));
}

/* The proposals name this result and give it no code. */
static void table_past_end(struct probe *probe)
{
    const struct request request = request_table(probe, CURRENT, 128, 1);

    need_that(probe, probe->found->general.groups == 128, "with 256 groups, every start is one");
    const struct reply reply = probe_send(probe, &request);
    expect_that(probe, !accepted(&reply), "it was accepted");
    probe->binding &= is_sas2(probe);
    expect_result(probe, &reply, SMPZONE_RESULT_SOURCE_GROUP_DOES_NOT_EXIST);
}

static void table_locked_bit(struct probe *probe)
{
    bool locked = state_general(probe).locked;
    bool says = (ask(probe, CURRENT, 0, 1).bytes[TABLE_TYPE] & TABLE_LOCKED) != 0;

    need_that(probe, state_general(probe).locked == locked, "a zone manager is at work");
    expect_that(probe, says == locked, "it is %d, and in REPORT GENERAL %d", says, locked);
}

/* The one frame over 512 bytes, and the last rule that reads, since losing it may reset an HBA. */
static void full_frame(struct probe *probe)
{
    size_t size = probe_frame_max(probe);
    unsigned most = (unsigned)((size - TABLE_ROWS) / row_size(probe));
    struct request request = request_table(probe, CURRENT, 0, most);

    need_that(probe, size > probe_frame_usual(probe), "frames are limited to %zu bytes", size);
    request.bytes[AT_ALLOCATED] = (uint8_t)(is_sas2(probe) ? size / DWORD - 1 : 0);
    const struct reply reply = probe_send(probe, &request);
    expect_result(probe, &reply, ACCEPTED);
    expect_that(probe, reply.received >= reply.length, "%zu bytes came, of %zu", reply.received,
                reply.length);
    prefer_that(probe, state_rows_in(probe, &reply) == most, "it gives %u rows where %u would fit",
                state_rows_in(probe, &reply), most);
}

const struct rule rules_of_report_table[] = {
    {"table-length", table_length, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "The table is reported, in a frame as long as its rows"},
    {"table-width", table_width, CHECK_REQUIRED, OF_REPORT_TABLE, SINCE_R0,
     "The table's NUMBER OF ZONE GROUPS is REPORT GENERAL's"},
    {"table-row-dwords", table_row_dwords, CHECK_REQUIRED, OF_SAS2, IN_SAS2,
     "The table's report gives the length of a row"},
    {"table-shadow", table_shadow, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "The current and the shadow table are reported, and say which they are"},
    {"table-default", table_default, CHECK_REQUIRED, OF_REPORT_TABLE, SINCE_R2,
     "The default table is reported, and says so"},
    {"table-saved", table_saved, CHECK_REQUIRED, OF_REPORT_TABLE, SINCE_R2,
     "The saved table is reported, and says so"},
    {"table-start", table_start, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "Rows ascend from the STARTING SOURCE ZONE GROUP, which is echoed"},
    {"table-maximum", table_maximum, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "No more rows come than were asked for"},
    {"table-end", table_end, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "The rows stop at the table's last"},
    {"table-past-end", table_past_end, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "A start past the table is refused; in sas2, with SOURCE ZONE GROUP DOES NOT EXIST"},
    {"table-locked-bit", table_locked_bit, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "The table's report and REPORT GENERAL agree on ZONE LOCKED"},
    {"full-frame", full_frame, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "A response of the greatest size arrives; if not, use --max-frame 512"},
    {0}};

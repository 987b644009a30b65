/* CONFIGURE ZONE PERMISSION TABLE, into shadow. Only the bits of the spare groups are changed. */
#include "check/rules/rule.h"

#define SHADOW SMPZONE_REPORT_SHADOW

static struct request pair(struct probe *probe)
{
    return load_of_pair(probe, SMPZONE_SAVE_SHADOW);
}

static struct request rows_from(const struct probe *probe, unsigned start)
{
    return request_rows(probe, probe->found->general.groups, start, SMPZONE_SAVE_SHADOW);
}

static struct row found_row(const struct probe *probe, unsigned group)
{
    return probe->found->current.rows[group];
}

static void expect_refusal(struct probe *probe, struct request request, unsigned result)
{
    step_lock(probe);
    expect_answer(probe, request, result);
    expect_that(probe, !pair_is_allowed(probe, SHADOW), "it refused, and loaded the row");
}

static void rows_reach_shadow(struct probe *probe)
{
    step_lock(probe);
    expect_answer(probe, pair(probe), ACCEPTED);
    expect_that(probe, pair_is_allowed(probe, SHADOW), "the shadow table lacks the row");
}

static void rows_wait(struct probe *probe)
{
    step_lock(probe);
    need_done(probe, pair(probe));
    expect_that(probe, !pair_is_allowed(probe, SMPZONE_REPORT_CURRENT), "it came into force");
}

static void rows_transposed(struct probe *probe)
{
    unsigned group = spare_group(probe);

    step_lock(probe);
    need_done(probe, pair(probe));
    expect_that(probe, state_allows(probe, SHADOW, group + 1, group),
                "row %u was written, and not column %u", group, group);
}

static void rows_in_order(struct probe *probe)
{
    unsigned group = spare_group(probe);
    struct request request = rows_from(probe, group);

    step_lock(probe);
    need_done(probe, pair(probe));
    need_that(probe, state_allows(probe, SHADOW, group + 1, group), "it does not write columns");
    request_add_row(&request, row_with(found_row(probe, group), group + 1, true));
    request_add_row(&request, found_row(probe, group + 1));
    need_done(probe, request);
    expect_that(probe, !pair_is_allowed(probe, SHADOW), "the earlier row won");
}

static void rows_touch_no_others(struct probe *probe)
{
    unsigned group = spare_group(probe);
    struct table before;
    struct table after;

    step_lock(probe);
    state_table(probe, SHADOW, &before);
    need_done(probe, pair(probe));
    state_table(probe, SHADOW, &after);
    before.rows[group] = after.rows[group];
    before.rows[group + 1] = after.rows[group + 1];
    unsigned row = state_first_difference(&before, &after);
    expect_that(probe, row == SMPZONE_GROUPS_MAX, "row %u changed too", row);
}

static void rows_diagonal(struct probe *probe)
{
    unsigned group = spare_group(probe);

    step_lock(probe);
    for (int value = 1; value >= 0; value--) {
        struct request request = rows_from(probe, group);

        request_add_row(&request, row_with(found_row(probe, group), group, value));
        need_done(probe, request);
        expect_that(probe, state_allows(probe, SHADOW, group, group) == value,
                    "ZP[%u,%u] cannot be set to %d", group, group, value);
    }
}

/* Whether it refuses such a row or ignores the bit, the bit must stand. */
static void expect_bit_fixed(struct probe *probe, unsigned source, unsigned destination)
{
    bool fixed = source == SMPZONE_GROUP_OPEN || destination == SMPZONE_GROUP_OPEN;
    struct request request = rows_from(probe, source);

    request_add_row(&request, row_with(found_row(probe, source), destination, !fixed));
    const struct reply reply = probe_send(probe, &request);
    expect_that(probe, state_allows(probe, SHADOW, source, destination) == fixed,
                "ZP[%u,%u] became %d", source, destination, !fixed);
    prefer_that(probe, accepted(&reply), "it refuses a row that differs there, with %02Xh",
                reply.result);
}

static void rows_fixed_columns(struct probe *probe)
{
    step_lock(probe);
    expect_bit_fixed(probe, spare_group(probe), 0);
    expect_bit_fixed(probe, spare_group(probe), SMPZONE_GROUP_OPEN);
    expect_bit_fixed(probe, spare_group(probe), FIRST_RESERVED_GROUP);
}

static void rows_fixed_rows(struct probe *probe)
{
    step_lock(probe);
    expect_bit_fixed(probe, 0, spare_group(probe));
    expect_bit_fixed(probe, SMPZONE_GROUP_OPEN, spare_group(probe));
    expect_bit_fixed(probe, FIRST_FREE_GROUP - 1, spare_group(probe));
}

static void rows_narrow(struct probe *probe)
{
    unsigned group = spare_group(probe);
    struct request wide = rows_from(probe, group);
    struct request narrow = request_rows(probe, 128, group, SMPZONE_SAVE_SHADOW);
    unsigned high = SMPZONE_GROUPS_MAX - 1; /* whoever is in it gains only an empty group */

    need_that(probe, probe->found->general.groups == SMPZONE_GROUPS_MAX, "it has 128 groups");
    request_add_row(&wide, row_with(found_row(probe, group), high, true));
    request_add_row(&narrow, row_with(found_row(probe, group), group + 1, true));
    step_lock(probe);
    need_done(probe, wide);
    expect_answer(probe, narrow, ACCEPTED);
    expect_that(probe, pair_is_allowed(probe, SHADOW), "the row was not loaded");
    expect_that(probe, !state_allows(probe, SHADOW, group, high), "it keeps columns 128 to 255");
}

static void rows_too_wide(struct probe *probe)
{
    unsigned group = spare_group(probe);
    struct request request = request_rows(probe, SMPZONE_GROUPS_MAX, group, SMPZONE_SAVE_SHADOW);

    need_that(probe, probe->found->general.groups == 128, "it has 256 groups");
    request_add_row(&request, row_with(found_row(probe, group), group + 1, true));
    expect_refusal(probe, request, SMPZONE_RESULT_ZONE_GROUP_OUT_OF_RANGE);
}

/* With no rows, so that their length cannot be what is wrong. */
static struct request reserved_width(struct probe *probe)
{
    struct request request = rows_from(probe, spare_group(probe));

    request.bytes[ROWS_GROUPS_AND_SAVE] = 3U << GROUPS_SHIFT;
    return request;
}

static void rows_reserved_width(struct probe *probe)
{
    expect_refusal(probe, reserved_width(probe), SMPZONE_RESULT_ZONE_GROUP_OUT_OF_RANGE);
}

static void rows_past_end(struct probe *probe)
{
    unsigned last = probe->found->general.groups - 1;
    struct request request = rows_from(probe, last);

    request_add_row(&request, found_row(probe, last));
    request_add_row(&request, found_row(probe, 0)); /* harmless, should the count wrap round */
    expect_refusal(probe, request, SMPZONE_RESULT_ZONE_GROUP_OUT_OF_RANGE);
}

static struct request incomplete(struct probe *probe)
{
    struct request request = pair(probe);

    request.bytes[ROWS_COUNT]++;
    return request;
}

static void rows_incomplete(struct probe *probe)
{
    expect_refusal(probe, incomplete(probe), SMPZONE_RESULT_INCOMPLETE_DESCRIPTOR_LIST);
}

static void rows_stale_count(struct probe *probe)
{
    expect_refusal(probe, request_expecting(pair(probe), stale_change_count(probe)),
                   SMPZONE_RESULT_INVALID_CHANGE_COUNT);
}

static void rows_need_lock(struct probe *probe)
{
    const struct request request = load_of_same_row(probe, SMPZONE_SAVE_SHADOW);

    expect_lock_violation(probe, request_expecting(request, stale_change_count(probe)));
}

static void rows_priority(struct probe *probe)
{
    step_be_unlocked(probe);
    expect_answer(probe, incomplete(probe), SMPZONE_RESULT_INCOMPLETE_DESCRIPTOR_LIST);
    expect_refusal(probe, request_expecting(reserved_width(probe), stale_change_count(probe)),
                   SMPZONE_RESULT_INVALID_CHANGE_COUNT);
}

const struct rule rules_of_load_table[] = {
    {"rows-reach-shadow", rows_reach_shadow, CHECK_REQUIRED, OF_LOAD_TABLE, IN_ALL,
     "A row that is loaded reads back from the shadow table"},
    {"rows-wait", rows_wait, CHECK_REQUIRED, OF_ACTIVATE_STEP, IN_ALL,
     "A row that is loaded leaves the current table alone"},
    {"rows-transposed", rows_transposed, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "A row is written to its column too"},
    {"rows-in-order", rows_in_order, CHECK_REQUIRED, OF_LOAD_TABLE, IN_ALL,
     "Of two rows that disagree, the later wins"},
    {"rows-touch-no-others", rows_touch_no_others, CHECK_REQUIRED, OF_LOAD_TABLE, IN_ALL,
     "A row that is loaded leaves the rest of the shadow table alone"},
    {"rows-diagonal", rows_diagonal, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "A group's access to itself can be given and taken"},
    {"rows-fixed-columns", rows_fixed_columns, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "No row changes the access to groups 0, 1 and 4 to 7"},
    {"rows-fixed-rows", rows_fixed_rows, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "The rows of groups 0, 1 and 4 to 7 cannot be changed"},
    {"rows-narrow", rows_narrow, CHECK_RULING, OF_LOAD_TABLE, SINCE_R0,
     "A 256-group expander takes a 128-wide row, and clears the rest of it"},
    {"rows-too-wide", rows_too_wide, CHECK_REQUIRED, OF_RESULTS, SINCE_R0,
     "On a 128-group expander, a 256-wide row gives ZONE GROUP OUT OF RANGE"},
    {"rows-reserved-width", rows_reserved_width, CHECK_REQUIRED, OF_RESULTS, SINCE_R0,
     "A reserved NUMBER OF ZONE GROUPS gives ZONE GROUP OUT OF RANGE"},
    {"rows-past-end", rows_past_end, CHECK_RULING, OF_LOAD_TABLE, IN_ALL,
     "Rows past the table's end give ZONE GROUP OUT OF RANGE"},
    {"rows-incomplete", rows_incomplete, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "Fewer rows than declared give INCOMPLETE DESCRIPTOR LIST, and none is loaded"},
    {"rows-stale-count", rows_stale_count, CHECK_REQUIRED, OF_LOAD_TABLE, IN_ALL,
     "Rows with a stale change count are refused, and none is loaded"},
    {"rows-need-lock", rows_need_lock, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "Unlocked, rows give ZONE LOCK VIOLATION, before a stale change count"},
    {"rows-priority", rows_priority, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "For rows, a short list comes before the lock, and a stale count before the width"},
    {0}};

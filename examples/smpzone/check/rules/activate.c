/* The activate step. */
#include "check/rules/rule.h"

#define CURRENT SMPZONE_REPORT_CURRENT
#define ACTIVATION_PATIENCE_MS 5000U

enum {
    BROADCAST_TYPE = 6,
    BROADCAST_COUNT = 7,
    BROADCAST_GROUPS = 8,
    ACTIVATE_BY_TABLE_2006 = 0x85
};

static void load_pair(struct probe *probe)
{
    step_prepare_to_activate(probe);
    need_done(probe, load_of_pair(probe, SMPZONE_SAVE_SHADOW));
}

/* The activate step may outlast its response. This rule comes first, and learns by how much. */
static void activate_table(struct probe *probe)
{
    load_pair(probe);
    expect_answer(probe, request_activate(probe), ACCEPTED);
    for (uint32_t waited_ms = 0; !pair_is_allowed(probe, CURRENT) && !probe->ended;) {
        expect_that(probe, waited_ms < ACTIVATION_PATIENCE_MS,
                    "5 s later, the row is not in force");
        probe_wait(probe, POLL_MS);
        waited_ms += POLL_MS;
        probe->activation_ms = probe->ended ? 0 : 2 * waited_ms;
    }
}

static void activate_phys(struct probe *probe)
{
    const struct request request = load_of_spare_phy(probe, GROUP_PERSISTENT, SMPZONE_SAVE_SHADOW);

    step_prepare_to_activate(probe);
    step_load_phys(probe, request);
    step_activate(probe);
    struct phy_values values = state_values(probe, spare_phy(probe), CURRENT);
    expect_that(probe, values.group == spare_group(probe) && values.flags == GROUP_PERSISTENT,
                "the phy has group %u and flags %02Xh", values.group, values.flags);
}

static void activate_keeps_lock(struct probe *probe)
{
    load_pair(probe);
    step_activate(probe);
    expect_that(probe, state_general(probe).locked, "it unlocked");
}

static void activate_then_unlock(struct probe *probe)
{
    const struct request request = request_unlock(probe, true);

    load_pair(probe);
    step_activate(probe);
    unsigned result = probe_send(probe, &request).result;
    expect_that(probe, !state_general(probe).locked, "it stayed locked, with %02Xh", result);
    expect_that(probe, pair_is_allowed(probe, CURRENT), "the unlock undid the activate");
}

static void load_after_activate(struct probe *probe)
{
    step_prepare_to_activate(probe);
    step_activate(probe);
    need_done(probe, load_of_pair(probe, SMPZONE_SAVE_SHADOW));
    expect_answer(probe, request_unlock(probe, true), SMPZONE_RESULT_NOT_ACTIVATED);
}

static void activate_stale_count(struct probe *probe)
{
    load_pair(probe);
    expect_answer(probe, request_expecting(request_activate(probe), stale_change_count(probe)),
                  SMPZONE_RESULT_INVALID_CHANGE_COUNT);
    expect_that(probe, !pair_is_allowed(probe, CURRENT), "it refused, and activated");
}

static void activate_frame_length(struct probe *probe)
{
    struct request request = request_activate(probe);

    request.length += DWORD;
    load_pair(probe);
    expect_answer(probe, request, SMPZONE_RESULT_INVALID_FRAME_LENGTH);
    expect_that(probe, !pair_is_allowed(probe, CURRENT), "it refused, and activated");
}

/* In 2006 a host with no access to group 2 is told that first. */
static void activate_needs_lock(struct probe *probe)
{
    const struct request request = request_activate(probe);

    step_prepare_to_activate(probe);
    step_unlock(probe);
    if (!is_2006(probe)) {
        expect_lock_violation(probe, request_expecting(request, stale_change_count(probe)));
        return;
    }
    const struct reply reply = probe_send(probe, &request);
    if (reply.result != SMPZONE_RESULT_ZONE_VIOLATION || !probe->found->general.enabled) {
        expect_result(probe, &reply, SMPZONE_RESULT_ZONE_LOCK_VIOLATION);
    }
}

static void activate_by_broadcast(struct probe *probe)
{
    struct request request = request_blank(probe, SMPZONE_FN_ZONED_BROADCAST, 2);
    unsigned group = spare_group(probe) + 1; /* the first may hold every phy */
    struct request row =
        request_rows(probe, probe->found->general.groups, group, SMPZONE_SAVE_SHADOW);

    request.bytes[BROADCAST_TYPE] = SMPZONE_BROADCAST_ZONE_ACTIVATE;
    request.bytes[BROADCAST_COUNT] = 1;
    request.bytes[BROADCAST_GROUPS] = SMPZONE_GROUP_OPEN;
    for (unsigned phy = 0; phy < probe->found->general.phy_count; phy++) {
        need_that(probe, !probe->found->phys[phy].inside, "it would reach other expanders");
    }
    step_prepare_zoned(probe);
    request_add_row(&row, row_with(probe->found->current.rows[group], group, true));
    need_done(probe, row);
    need_done(probe, request);
    step_await_activation(probe);
    expect_that(probe, state_allows(probe, CURRENT, group, group), "it did not activate");
}

static void activate_as_85h(struct probe *probe)
{
    load_pair(probe);
    expect_answer(probe, request_blank(probe, ACTIVATE_BY_TABLE_2006, 0), ACCEPTED);
    step_await_activation(probe);
    expect_that(probe, pair_is_allowed(probe, CURRENT), "it did not activate");
}

static void phy_zone_unlocked(struct probe *probe)
{
    const struct request request = load_of_spare_phy(probe, 0, SMPZONE_SAVE_SHADOW);
    bool enabled = probe->found->general.enabled;

    step_prepare_to_activate(probe);
    step_unlock(probe);
    bool may = !enabled || host_may_have_rights(probe);
    const struct reply reply = probe_send(probe, &request);
    bool moved = state_values(probe, spare_phy(probe), CURRENT).group == spare_group(probe);
    if (may && (accepted(&reply) || !enabled)) {
        probe->binding &= enabled; /* the proposal does not say who has access without zoning */
        expect_result(probe, &reply, ACCEPTED);
        prefer_that(probe, moved, "it accepted, and the phy's current group stayed");
    } else {
        expect_result(probe, &reply, SMPZONE_RESULT_ZONE_VIOLATION);
        expect_that(probe, !moved, "it refused, and changed the phy");
    }
}

const struct rule rules_of_activate[] = {
    {"activate-table", activate_table, CHECK_REQUIRED, OF_ACTIVATE_STEP, IN_ALL,
     "An activate puts the shadow table in force"},
    {"activate-phys", activate_phys, CHECK_REQUIRED, OF_ACTIVATE_STEP, IN_ALL,
     "An activate puts the shadow zone phy information in force"},
    {"activate-keeps-lock", activate_keeps_lock, CHECK_REQUIRED, OF_UNLOCK, IN_ALL,
     "An activate keeps the lock"},
    {"activate-then-unlock", activate_then_unlock, CHECK_REQUIRED, OF_UNLOCK, IN_ALL,
     "After an activate, ACTIVATE REQUIRED is met and the values stay"},
    {"load-after-activate", load_after_activate, CHECK_RULING, OF_UNLOCK, IN_ALL,
     "After a further load, ACTIVATE REQUIRED wants a further activate"},
    {"activate-stale-count", activate_stale_count, CHECK_REQUIRED, OF_ACTIVATE, SINCE_R0,
     "An activate with a stale change count is refused, and does nothing"},
    {"activate-frame-length", activate_frame_length, CHECK_REQUIRED, OF_ACTIVATE, IN_ALL,
     "An activate with a wrong frame length is refused, and does nothing"},
    {"activate-needs-lock", activate_needs_lock, CHECK_REQUIRED, OF_ACTIVATE, IN_ALL,
     "Unlocked, an activate gives ZONE LOCK VIOLATION"},
    {"activate-by-broadcast", activate_by_broadcast, CHECK_RULING, OF_ACTIVATE_STEP, SINCE_R0,
     "The holder's ZONED BROADCAST of Zone Activate is an activate"},
    {"activate-as-85h", activate_as_85h, CHECK_RULING, OF_ACTIVATE, IN_2006,
     "Function 85h with no dwords is an activate too"},
    {"phy-zone-unlocked", phy_zone_unlocked, CHECK_REQUIRED, OF_LOAD_PHYS, IN_2006,
     "Unlocked, CONFIGURE PHY ZONE needs access to group 2, and with it acts at once"},
    {0}};

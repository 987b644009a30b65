/* ENABLE DISABLE ZONING. No request here asks for what the expander does not have already. */
#include "check/rules/rule.h"

#define RESERVED_VALUE 3U

static struct request stale(struct probe *probe, unsigned value)
{
    return request_expecting(request_enable(probe, value, SMPZONE_SAVE_SHADOW),
                             stale_change_count(probe));
}

static void enable_accepted(struct probe *probe)
{
    step_lock(probe);
    expect_answer(probe, load_of_same_enabled(probe, SMPZONE_SAVE_SHADOW), ACCEPTED);
}

static void enable_no_change(struct probe *probe)
{
    step_lock(probe);
    expect_answer(probe, request_enable(probe, SMPZONE_ZONING_NO_CHANGE, SMPZONE_SAVE_SHADOW),
                  ACCEPTED);
    expect_that(probe, state_general(probe).enabled == probe->found->general.enabled,
                "ZONING ENABLED changed");
}

static void enable_reserved(struct probe *probe)
{
    step_lock(probe);
    expect_answer(probe, stale(probe, RESERVED_VALUE), SMPZONE_RESULT_UNKNOWN_ENABLE_VALUE);
}

static void enable_stale_count(struct probe *probe)
{
    step_lock(probe);
    expect_answer(probe, stale(probe, SMPZONE_ZONING_NO_CHANGE),
                  SMPZONE_RESULT_INVALID_CHANGE_COUNT);
}

static void enable_needs_lock(struct probe *probe)
{
    expect_lock_violation(probe, stale(probe, RESERVED_VALUE));
}

const struct rule rules_of_load_enabled[] = {
    {"enable-accepted", enable_accepted, CHECK_REQUIRED, OF_ENABLE, IN_ALL,
     "The holder may load whether zoning is enabled"},
    {"enable-no-change", enable_no_change, CHECK_REQUIRED, OF_ENABLE, IN_ALL,
     "ENABLE DISABLE ZONING 0 is accepted, and changes nothing"},
    {"enable-reserved", enable_reserved, CHECK_REQUIRED, OF_ENABLE, IN_ALL,
     "ENABLE DISABLE ZONING 3 is an unknown value, before a stale change count"},
    {"enable-stale-count", enable_stale_count, CHECK_REQUIRED, OF_ENABLE, IN_ALL,
     "ENABLE DISABLE ZONING with a stale change count is refused"},
    {"enable-needs-lock", enable_needs_lock, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "Unlocked, ENABLE DISABLE ZONING gives ZONE LOCK VIOLATION, before an unknown value"},
    {0}};

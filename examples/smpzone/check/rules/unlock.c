/* ZONE UNLOCK. */
#include "check/rules/rule.h"

static void lock_and_load(struct probe *probe)
{
    step_lock(probe);
    need_done(probe, load_of_pair(probe, SMPZONE_SAVE_SHADOW));
}

static void unlock_accepted(struct probe *probe)
{
    const struct request request = request_unlock(probe, false);

    step_lock(probe);
    const struct reply reply = probe_send(probe, &request);
    expect_that(probe, !state_general(probe).locked, "ZONE LOCKED is still 1");
    expect_that(probe, accepted(&reply),
                "it unlocked, and gave %02Xh, as if the request had been sent twice", reply.result);
}

static void unlock_needs_lock(struct probe *probe)
{
    expect_lock_violation(probe, request_unlock(probe, true));
}

static void unlock_not_activated(struct probe *probe)
{
    lock_and_load(probe);
    expect_answer(probe, request_unlock(probe, true), SMPZONE_RESULT_NOT_ACTIVATED);
    expect_that(probe, state_general(probe).locked, "it refused, and unlocked");
}

static void unlock_frame_length(struct probe *probe)
{
    struct request request = request_unlock(probe, true);

    request.length += DWORD;
    step_lock(probe);
    expect_answer(probe, request, SMPZONE_RESULT_INVALID_FRAME_LENGTH);
}

static void unlock_ignores_count(struct probe *probe)
{
    step_lock(probe);
    const struct request request =
        request_expecting(request_unlock(probe, false), stale_change_count(probe));
    probe_send(probe, &request);
    expect_that(probe, !state_general(probe).locked, "it stayed locked");
}

static void load_sets_configuring(struct probe *probe)
{
    lock_and_load(probe);
    expect_that(probe, state_general(probe).configuring, "it stays 0");
}

/* In a draft the bit also stands for self-configuration, which the unlock itself may set off. */
static void unlock_clears_configuring(struct probe *probe)
{
    lock_and_load(probe);
    step_unlock(probe);
    expect_that(probe, !state_general(probe).configuring, "it stays 1");
}

static void unlock_broadcasts(struct probe *probe)
{
    lock_and_load(probe);
    const struct general before = state_general(probe);
    need_that(probe, before.configuring, "a load does not set CONFIGURING");
    step_unlock(probe);
    expect_that(probe, state_general(probe).change_count != before.change_count,
                "the change count stays %u", before.change_count);
}

static void idle_unlock_is_quiet(struct probe *probe)
{
    step_lock(probe);
    unsigned count = state_general(probe).change_count;
    step_unlock(probe);
    expect_that(probe, state_general(probe).change_count == count, "the change count moved");
}

static void unlock_does_not_activate(struct probe *probe)
{
    lock_and_load(probe);
    step_unlock(probe);
    expect_that(probe, !pair_is_allowed(probe, SMPZONE_REPORT_CURRENT), "the load came into force");
}

static void unlock_drops_shadow(struct probe *probe)
{
    lock_and_load(probe);
    step_unlock(probe);
    step_lock(probe);
    expect_that(probe, !pair_is_allowed(probe, SMPZONE_REPORT_SHADOW),
                "the next manager inherits it");
}

const struct rule rules_of_unlock[] = {
    {"unlock-accepted", unlock_accepted, CHECK_REQUIRED, OF_UNLOCK, IN_ALL,
     "The holder's ZONE UNLOCK is accepted, and clears ZONE LOCKED"},
    {"unlock-needs-lock", unlock_needs_lock, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "Unlocked, ZONE UNLOCK gives ZONE LOCK VIOLATION, before NOT ACTIVATED"},
    {"unlock-not-activated", unlock_not_activated, CHECK_REQUIRED, OF_UNLOCK, IN_ALL,
     "ACTIVATE REQUIRED with no activate gives NOT ACTIVATED, and keeps the lock"},
    {"unlock-frame-length", unlock_frame_length, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "In ZONE UNLOCK, a wrong frame length comes before NOT ACTIVATED"},
    {"unlock-ignores-count", unlock_ignores_count, CHECK_REQUIRED, OF_UNLOCK, IN_ALL,
     "ZONE UNLOCK has no expected change count"},
    {"load-sets-configuring", load_sets_configuring, CHECK_UNCONFIRMED, OF_UNLOCK, IN_ALL,
     "The first load sets CONFIGURING"},
    {"unlock-ends-configuring", unlock_clears_configuring, CHECK_REQUIRED, OF_UNLOCK, IN_SAS2,
     "ZONE UNLOCK clears ZONE CONFIGURING"},
    {"unlock-ends-configuring", unlock_clears_configuring, CHECK_RULING, OF_UNLOCK, IN_DRAFTS,
     "After ZONE UNLOCK, CONFIGURING is 0 at once"},
    {"unlock-broadcasts", unlock_broadcasts, CHECK_UNCONFIRMED, OF_UNLOCK, IN_ALL,
     "An unlock after a load originates Broadcast (Change), which moves the change count"},
    {"idle-unlock-is-quiet", idle_unlock_is_quiet, CHECK_UNCONFIRMED, OF_UNLOCK, IN_ALL,
     "An unlock after no load leaves the change count alone"},
    {"unlock-is-no-activate", unlock_does_not_activate, CHECK_REQUIRED, OF_ACTIVATE_STEP, IN_ALL,
     "An unlock puts no shadow value in force"},
    {"unlock-drops-shadow", unlock_drops_shadow, CHECK_RULING, OF_ACTIVATE_STEP, IN_ALL,
     "An unlock drops what was loaded and not activated"},
    {0}};

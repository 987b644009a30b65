/* CONFIGURE ZONE PHY INFORMATION, or 2006's CONFIGURE PHY ZONE, into shadow. */
#include "check/rules/rule.h"

static struct request spare(struct probe *probe, unsigned flags)
{
    return load_of_spare_phy(probe, flags, SMPZONE_SAVE_SHADOW);
}

static struct request same(struct probe *probe)
{
    return load_of_same_phy(probe, SMPZONE_SAVE_SHADOW);
}

static struct request with_missing_phy(const struct probe *probe, struct request request)
{
    request_add_phy(&request, probe->found->general.phy_count, (struct phy_values){0});
    return request;
}

static struct request missing_phy(const struct probe *probe)
{
    return with_missing_phy(probe, request_phys(probe, SMPZONE_SAVE_SHADOW));
}

/* Whether the spare phy is in the spare group. */
static bool has_moved(struct probe *probe, unsigned type)
{
    return state_values(probe, spare_phy(probe), type).group == probe->spares->group;
}

static void expect_locked_answer(struct probe *probe, struct request request, unsigned result)
{
    step_lock(probe);
    const struct reply reply = step_send_phys(probe, request);
    expect_result(probe, &reply, result);
}

static void phys_accepted(struct probe *probe)
{
    expect_locked_answer(probe, same(probe), ACCEPTED);
}

static void phys_reach_shadow(struct probe *probe)
{
    static const uint8_t flags[] = {GROUP_PERSISTENT, INSIDE_PERSISTENT, REQUESTED_INSIDE, 0};

    step_lock(probe);
    for (size_t i = 0; i < sizeof flags; i++) {
        step_load_phys(probe, spare(probe, flags[i]));
        struct phy_values shadow = state_values(probe, spare_phy(probe), SMPZONE_REPORT_SHADOW);
        expect_that(probe, shadow.flags == flags[i] && shadow.group == spare_group(probe),
                    "group %u and flags %02Xh read back as %u and %02Xh", probe->spares->group,
                    flags[i], shadow.group, shadow.flags);
    }
}

static void phys_wait(struct probe *probe)
{
    step_lock(probe);
    step_load_phys(probe, spare(probe, 0));
    expect_that(probe, !has_moved(probe, SMPZONE_REPORT_CURRENT), "it came into force");
}

static void phys_not_saved(struct probe *probe)
{
    step_lock(probe);
    step_load_phys(probe, spare(probe, 0));
    expect_that(probe, !has_moved(probe, SMPZONE_REPORT_SAVED), "the saved group changed");
    expect_that(probe, !has_moved(probe, SMPZONE_REPORT_DEFAULT), "the default group changed");
}

static void phys_missing(struct probe *probe)
{
    expect_locked_answer(probe, missing_phy(probe), SMPZONE_RESULT_PHY_DOES_NOT_EXIST);
}

static void phys_judged_whole(struct probe *probe)
{
    step_lock(probe);
    const struct reply reply = step_send_phys(probe, with_missing_phy(probe, spare(probe, 0)));
    need_that(probe, !accepted(&reply), "it accepts a phy that does not exist");
    expect_that(probe, !has_moved(probe, SMPZONE_REPORT_SHADOW), "it loads those before that one");
}

static void phys_vacant(struct probe *probe)
{
    struct request request = request_phys(probe, SMPZONE_SAVE_SHADOW);
    unsigned phy = 0;

    while (phy < probe->found->general.phy_count && probe->found->phys[phy].present) {
        phy++;
    }
    need_that(probe, phy < probe->found->general.phy_count, "no phy is vacant");
    /* A phy that zoning hides even from IGNORE ZONE GROUP could not be put back. */
    need_that(probe, !probe->found->general.enabled, "zoning is enabled, and may be hiding it");
    request_add_phy(&request, phy, (struct phy_values){0});
    expect_locked_answer(probe, request, SMPZONE_RESULT_PHY_VACANT);
}

static void phys_too_many(struct probe *probe)
{
    struct request request = same(probe);
    unsigned phy = request.bytes[PHYS_LIST];
    unsigned count = probe->found->general.phy_count + 1;

    need_that(probe, PHYS_LIST + DWORD * count <= probe_frame_usual(probe),
              "so many would take too long a frame");
    while (!probe->ended && request.bytes[PHYS_COUNT] < count) {
        request_add_phy(&request, phy, found_values(probe, phy));
    }
    expect_locked_answer(probe, request, SMPZONE_RESULT_INVALID_FRAME_LENGTH);
}

static struct request with_one_short(struct request request)
{
    request.bytes[PHYS_COUNT]++;
    return request;
}

static void phys_incomplete(struct probe *probe)
{
    need_that(probe, probe->found->general.phy_count > 1, "it has one phy");
    expect_locked_answer(probe, with_one_short(same(probe)),
                         SMPZONE_RESULT_INCOMPLETE_DESCRIPTOR_LIST);
}

static void phy_zone_incomplete(struct probe *probe)
{
    expect_locked_answer(probe, with_one_short(same(probe)), SMPZONE_RESULT_INVALID_FRAME_LENGTH);
}

static struct request group_128(struct probe *probe)
{
    struct request request = request_phys(probe, SMPZONE_SAVE_SHADOW);

    need_that(probe, probe->found->general.groups == 128, "with 256 groups, every number is one");
    request_add_phy(&request, spare_phy(probe), (struct phy_values){.group = 128});
    return request;
}

static void phys_group_range(struct probe *probe)
{
    expect_locked_answer(probe, group_128(probe), SMPZONE_RESULT_ZONE_GROUP_OUT_OF_RANGE);
}

static void phy_zone_group_range(struct probe *probe)
{
    expect_locked_answer(probe, group_128(probe), SMPZONE_RESULT_FAILED);
}

static void phys_stale_count(struct probe *probe)
{
    expect_locked_answer(probe, request_expecting(same(probe), stale_change_count(probe)),
                         SMPZONE_RESULT_INVALID_CHANGE_COUNT);
}

static void phys_need_lock(struct probe *probe)
{
    expect_lock_violation(probe, request_expecting(same(probe), stale_change_count(probe)));
}

static void phys_priority(struct probe *probe)
{
    need_that(probe, probe->found->general.phy_count > 1, "it has one phy");
    step_be_unlocked(probe);
    expect_answer(probe, with_one_short(missing_phy(probe)),
                  SMPZONE_RESULT_INCOMPLETE_DESCRIPTOR_LIST);
    expect_answer(probe, missing_phy(probe), SMPZONE_RESULT_PHY_DOES_NOT_EXIST);
}

/* The proposal makes the unlock the client's duty, and does not forbid the expander to do it. */
static void phy_zone_error_keeps_lock(struct probe *probe)
{
    step_lock(probe);
    const struct reply reply = step_send_phys(probe, missing_phy(probe));
    need_that(probe, !accepted(&reply), "it accepts a phy that does not exist");
    expect_that(probe, state_general(probe).locked, "it unlocks by itself");
}

const struct rule rules_of_load_phys[] = {
    {"phys-accepted", phys_accepted, CHECK_REQUIRED, OF_LOAD_PHYS, IN_ALL,
     "The holder may load zone phy information"},
    {"phys-reach-shadow", phys_reach_shadow, CHECK_REQUIRED, OF_LOAD_PHYS, SINCE_R2,
     "A group and each flag that are loaded read back as shadow values"},
    {"phys-wait", phys_wait, CHECK_REQUIRED, OF_ACTIVATE_STEP, IN_ALL,
     "A phy that is loaded keeps its current values"},
    {"phys-not-saved", phys_not_saved, CHECK_REQUIRED, OF_SAVE, SINCE_R2,
     "A phy that is loaded with SAVE 0 keeps its saved and default values"},
    {"phys-missing", phys_missing, CHECK_REQUIRED, OF_LOAD_PHYS, IN_ALL,
     "Loading the phy after the last gives PHY DOES NOT EXIST"},
    {"phys-judged-whole", phys_judged_whole, CHECK_RULING, OF_LOAD_PHYS, SINCE_R2,
     "If one descriptor is refused, none is loaded"},
    {"phys-vacant", phys_vacant, CHECK_REQUIRED, OF_PRIORITIES, SINCE_R0,
     "Loading a vacant phy gives PHY VACANT"},
    {"phys-too-many", phys_too_many, CHECK_REQUIRED, OF_LOAD_PHYS, IN_ALL,
     "More descriptors than phys give INVALID REQUEST FRAME LENGTH"},
    {"phys-incomplete", phys_incomplete, CHECK_REQUIRED, OF_PRIORITIES, SINCE_R0,
     "Fewer descriptors than declared give INCOMPLETE DESCRIPTOR LIST"},
    {"phy-zone-incomplete", phy_zone_incomplete, CHECK_RULING, OF_LOAD_PHYS, IN_2006,
     "Fewer descriptors than declared give INVALID REQUEST FRAME LENGTH"},
    {"phys-group-range", phys_group_range, CHECK_REQUIRED, OF_RESULTS, SINCE_R0,
     "A group past the table gives ZONE GROUP OUT OF RANGE"},
    {"phy-zone-group-range", phy_zone_group_range, CHECK_RULING, OF_LOAD_PHYS, IN_2006,
     "A group over 127 gives SMP FUNCTION FAILED"},
    {"phy-zone-stale-count", phys_stale_count, CHECK_RULING, OF_LOAD_PHYS, IN_2006,
     "Phys with a stale change count give INVALID EXPANDER CHANGE COUNT"},
    {"phys-stale-count", phys_stale_count, CHECK_REQUIRED, OF_LOAD_PHYS, SINCE_R0,
     "Phys with a stale change count give INVALID EXPANDER CHANGE COUNT"},
    {"phys-need-lock", phys_need_lock, CHECK_REQUIRED, OF_PRIORITIES, SINCE_R0,
     "Unlocked, phys give ZONE LOCK VIOLATION, before a stale change count"},
    {"phys-priority", phys_priority, CHECK_REQUIRED, OF_PRIORITIES, SINCE_R0,
     "For phys, a short list comes before a missing phy, and that before the lock"},
    {"phy-zone-error-keeps-lock", phy_zone_error_keeps_lock, CHECK_RULING, OF_LOAD_PHYS, IN_2006,
     "An error in the holder's CONFIGURE PHY ZONE leaves the unlock to the client"},
    {0}};

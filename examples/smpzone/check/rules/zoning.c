/* Zoning in force: enabling it, what it hides, and link resets. */
#include "check/rules/rule.h"

#define CURRENT SMPZONE_REPORT_CURRENT
#define LINK_PATIENCE_MS 10000U
#define SETTLING_MS 1000U

static void load_enable(struct probe *probe)
{
    need_that(probe, !probe->found->general.enabled,
              "zoning is enabled, and to disable it would give every host every disk");
    step_prepare_to_enable(probe);
    need_done(probe, request_enable(probe, SMPZONE_ZONING_ENABLE, SMPZONE_SAVE_SHADOW));
}

static void enable_waits(struct probe *probe)
{
    load_enable(probe);
    expect_that(probe, !state_general(probe).enabled, "it was enabled before the activate");
    step_activate(probe);
    expect_that(probe, state_general(probe).enabled, "REPORT GENERAL says that it is disabled");
    expect_that(probe, state_phy(probe, some_phy(probe)).enabled[CURRENT],
                "DISCOVER says that it is disabled");
}

static void enable_shows_in_shadow(struct probe *probe)
{
    load_enable(probe);
    expect_that(probe, state_phy(probe, some_phy(probe)).enabled[SMPZONE_REPORT_SHADOW],
                "it has 0 there, as before SPL-2");
}

static void disable_keeps_phys(struct probe *probe)
{
    load_enable(probe);
    step_activate(probe);
    need_that(probe, state_general(probe).enabled, "zoning could not be enabled");
    need_done(probe, request_enable(probe, SMPZONE_ZONING_DISABLE, SMPZONE_SAVE_SHADOW));
    step_activate(probe);
    expect_that(probe, !state_general(probe).enabled, "it stayed enabled");
    unsigned group = state_values(probe, some_phy(probe), CURRENT).group;
    expect_that(probe, group == spare_group(probe), "a phy went to group %u", group);
}

/* The second spare group is one that no group but 1 reaches. */
static void activate_hides_phy(struct probe *probe)
{
    const struct row groups = host_groups(probe);
    unsigned phy = spare_phy(probe);
    struct request load = request_phys(probe, SMPZONE_SAVE_SHADOW);
    struct request look = request_discover(probe, phy);

    need_that(probe, probe->found->phys[phy].is_empty, "no phy is empty");
    need_that(probe, !probe->found->general.enabled || !row_has(&groups, SMPZONE_GROUP_OPEN),
              "this host may be in group 1, which sees all");
    request_add_phy(&load, phy, (struct phy_values){.group = (uint8_t)(spare_group(probe) + 1)});
    step_prepare_zoned(probe);
    step_load_phys(probe, load);
    step_activate(probe);
    expect_answer(probe, look, ACCEPTED);
    look.bytes[DISCOVER_IGNORE] = 0;
    expect_answer(probe, look, SMPZONE_RESULT_PHY_VACANT);
}

/* A phy that counts its changes says when the reset is over. For another, allow it a second. */
static struct phy_report reset_link(struct probe *probe, unsigned number)
{
    struct request request = request_blank(probe, SMPZONE_FN_PHY_CONTROL, 9);
    const struct phy_report before = state_phy(probe, number);

    request.bytes[CONTROL_PHY] = (uint8_t)number;
    request.bytes[CONTROL_OPERATION] = SMPZONE_PHY_LINK_RESET;
    need_done(probe, request);
    for (uint32_t waited_ms = POLL_MS;; waited_ms += POLL_MS) {
        probe_wait(probe, POLL_MS);
        const struct phy_report phy = state_phy(probe, number);
        bool is_back = phy.attached == before.attached &&
                       (phy.changes != before.changes || waited_ms >= SETTLING_MS);

        if (is_back || !need_that(probe, waited_ms < LINK_PATIENCE_MS,
                                  "the disk on phy %u was not back after 10 s", number)) {
            return phy;
        }
    }
}

/* Gives the spare disk's phy these flags, in the group that it has, and resets its link. */
static void expect_reset_to_change_nothing(struct probe *probe, unsigned flags)
{
    unsigned number = spare_disk(probe);
    struct request request = request_phys(probe, SMPZONE_SAVE_SHADOW);

    step_prepare_zoned(probe);
    const struct phy_report before = state_phy(probe, number);
    const struct phy_values values = {(uint8_t)flags, before.values[CURRENT].group};
    request_add_phy(&request, number, values);
    step_load_phys(probe, request);
    step_activate(probe);
    const struct phy_report after = reset_link(probe, number);
    expect_that(probe, !after.inside, "phy %u is now inside the ZPSDS", number);
    expect_that(probe, values_equal(after.values[CURRENT], values),
                "phy %u went from group %u and flags %02Xh to %u and %02Xh", number, values.group,
                values.flags, after.values[CURRENT].group, after.values[CURRENT].flags);
}

static void reset_same_device(struct probe *probe)
{
    expect_reset_to_change_nothing(probe, 0);
}

static void reset_persistent(struct probe *probe)
{
    expect_reset_to_change_nothing(probe, GROUP_PERSISTENT);
}

static void reset_one_sided(struct probe *probe)
{
    expect_reset_to_change_nothing(probe, REQUESTED_INSIDE | GROUP_PERSISTENT);
}

const struct rule rules_of_zoning[] = {
    {"enable-waits", enable_waits, CHECK_REQUIRED, OF_ENABLE, IN_ALL,
     "Zoning is enabled by the activate, and not before"},
    {"enable-shows-in-shadow", enable_shows_in_shadow, CHECK_OPTIONAL, OF_DISCOVER_ZONING, SINCE_R2,
     "An enable that is loaded shows in bit 0 of DISCOVER's byte 104"},
    {"disable-keeps-phys", disable_keeps_phys, CHECK_REQUIRED, OF_PHY_INFORMATION, IN_ALL,
     "Zoning can be disabled, and that keeps the zone phy information"},
    {"activate-hides-phy", activate_hides_phy, CHECK_REQUIRED, OF_DISCOVER_ZONING, IN_ALL,
     "A phy moved out of this host's reach is PHY VACANT, but for IGNORE ZONE GROUP"},
    {"reset-same-device", reset_same_device, CHECK_REQUIRED, OF_LINK_RESETS, IN_ALL,
     "A link reset that finds the same SAS device keeps the phy's group"},
    {"reset-persistent", reset_persistent, CHECK_REQUIRED, OF_LINK_RESETS, IN_ALL,
     "A link reset keeps a group that is persistent"},
    {"reset-one-sided", reset_one_sided, CHECK_REQUIRED, OF_LINK_RESETS, IN_ALL,
     "A phy that alone requests to be inside the ZPSDS stays outside, in its group"},
    {0}};

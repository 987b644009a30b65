/* The zone phy information that DISCOVER shows. */
#include "check/rules/rule.h"

#define CURRENT SMPZONE_REPORT_CURRENT

/* Returns whether the rule has anything to say of this phy. */
typedef bool phy_test(struct probe *probe, unsigned number, const struct phy_report *phy);

static void test_each_phy(struct probe *probe, phy_test *test, const char *if_none)
{
    bool any = false;

    for (unsigned number = 0; number < probe->found->general.phy_count; number++) {
        const struct phy_report phy = state_phy(probe, number);

        any |= phy.present && test(probe, number, &phy);
    }
    need_that(probe, any, "%s", if_none);
}

#define NO_PHYS "every phy is vacant"
#define CURRENT_ONLY "DISCOVER shows current values only"

static bool agrees_on_enabled(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    return expect_that(probe, phy->enabled[CURRENT] == probe->found->general.enabled,
                       "phy %u says %d", number, phy->enabled[CURRENT]);
}

static void enabled_bit(struct probe *probe)
{
    test_each_phy(probe, agrees_on_enabled, NO_PHYS);
}

static bool is_in_table(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    need_that(probe, probe->found->general.groups < SMPZONE_GROUPS_MAX,
              "with 256 groups, every number is one");
    for (unsigned type = 0; type <= SMPZONE_REPORT_DEFAULT; type++) {
        expect_that(probe, phy->values[type].group < probe->found->general.groups,
                    "phy %u has group %u", number, phy->values[type].group);
    }
    return true;
}

static void group_in_table(struct probe *probe)
{
    test_each_phy(probe, is_in_table, NO_PHYS);
}

static bool matches_its_port(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    for (unsigned lower = 0; phy->attached != 0 && lower < number; lower++) {
        if (probe->found->phys[lower].attached == phy->attached) {
            return expect_that(probe,
                               values_equal(found_values(probe, lower), phy->values[CURRENT]),
                               "phys %u and %u differ", lower, number);
        }
    }
    return false;
}

static void wide_ports_agree(struct probe *probe)
{
    test_each_phy(probe, matches_its_port, "there is no wide port");
}

static bool is_outside(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    return phy->device == SMPZONE_DEVICE_END &&
           expect_that(probe, !phy->inside, "phy %u is inside", number);
}

static void end_devices_outside(struct probe *probe)
{
    test_each_phy(probe, is_outside, "no end device is attached");
}

static bool is_outside_if_empty(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    return phy->device == SMPZONE_DEVICE_NONE &&
           expect_that(probe, !phy->inside, "phy %u is inside", number);
}

static void empty_phys_outside(struct probe *probe)
{
    test_each_phy(probe, is_outside_if_empty, "no phy is empty");
}

static bool is_open_if_inside(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    return phy->inside && expect_that(probe, phy->values[CURRENT].group == SMPZONE_GROUP_OPEN,
                                      "phy %u shows group %u", number, phy->values[CURRENT].group);
}

static void inside_is_group_1(struct probe *probe)
{
    test_each_phy(probe, is_open_if_inside, "no phy is inside a ZPSDS");
}

static bool is_closed_if_fallen(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    struct phy_values values = phy->values[CURRENT];

    return phy->enabled[CURRENT] && phy->attached != 0 &&
           (values.flags & (REQUESTED_INSIDE | GROUP_PERSISTENT)) == REQUESTED_INSIDE &&
           !phy->inside &&
           expect_that(probe, values.group != SMPZONE_GROUP_OPEN,
                       "phy %u keeps group 1, so all behind it reach every disk here", number);
}

static void fallen_link_closes(struct probe *probe)
{
    test_each_phy(probe, is_closed_if_fallen, "no link has fallen out of a ZPSDS");
}

static bool shadow_is_current(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    return phy->has_all_values &&
           expect_that(probe,
                       values_equal(phy->values[SMPZONE_REPORT_SHADOW], phy->values[CURRENT]),
                       "those of phy %u differ", number);
}

static void idle_shadow_phys(struct probe *probe)
{
    need_that(probe, !state_general(probe).locked, "it is locked");
    test_each_phy(probe, shadow_is_current, CURRENT_ONLY);
}

static bool shows_shadow_enabled(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    return phy->has_all_values && expect_that(probe, phy->enabled[SMPZONE_REPORT_SHADOW],
                                              "phy %u has 0 there, as before SPL-2", number);
}

static void shadow_enabled_bit(struct probe *probe)
{
    const struct general general = state_general(probe);

    need_that(probe, general.enabled && !general.locked, "it is not both zoned and unlocked");
    test_each_phy(probe, shows_shadow_enabled, CURRENT_ONLY);
}

static bool agrees_with_first(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    const struct phy_report *first = &probe->found->phys[some_phy(probe)];

    for (unsigned type = SMPZONE_REPORT_SAVED; type <= SMPZONE_REPORT_DEFAULT; type++) {
        expect_that(probe, phy->enabled[type] == first->enabled[type], "phy %u differs", number);
    }
    return phy->has_all_values;
}

static void one_saved_enabled(struct probe *probe)
{
    test_each_phy(probe, agrees_with_first, CURRENT_ONLY);
}

static bool saved_is_default(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    return phy->has_all_values && expect_that(probe,
                                              values_equal(phy->values[SMPZONE_REPORT_SAVED],
                                                           phy->values[SMPZONE_REPORT_DEFAULT]),
                                              "those of phy %u differ", number);
}

static void unsaved_is_default(struct probe *probe)
{
    need_that(probe, (probe->found->general.savable & SAVES_PHYS) == 0, "it can save them");
    test_each_phy(probe, saved_is_default, CURRENT_ONLY);
}

static bool has_zero_defaults(struct probe *probe, unsigned number, const struct phy_report *phy)
{
    struct phy_values values = phy->values[SMPZONE_REPORT_DEFAULT];

    return phy->has_all_values &&
           expect_that(probe, values.flags == 0 && values.group == 0,
                       "phy %u has group %u and flags %02Xh", number, values.group, values.flags);
}

static void recommended_defaults(struct probe *probe)
{
    test_each_phy(probe, has_zero_defaults, CURRENT_ONLY);
}

const struct rule rules_of_phy_values[] = {
    {"enabled-bit", enabled_bit, CHECK_REQUIRED, OF_DISCOVER_ZONING, IN_ALL,
     "DISCOVER and REPORT GENERAL agree on ZONING ENABLED"},
    {"group-in-table", group_in_table, CHECK_REQUIRED, OF_PHY_INFORMATION, IN_ALL,
     "Every phy's zone group is one that the table has"},
    {"wide-ports-agree", wide_ports_agree, CHECK_RULING, OF_PHY_INFORMATION, IN_ALL,
     "The phys of a port have the same zone phy information, which its manager sees to"},
    {"end-devices-outside", end_devices_outside, CHECK_REQUIRED, OF_PHY_INFORMATION, IN_ALL,
     "A phy with an end device is not INSIDE ZPSDS"},
    {"empty-phys-outside", empty_phys_outside, CHECK_RULING, OF_PHY_INFORMATION, IN_ALL,
     "A phy with no link is not INSIDE ZPSDS"},
    {"inside-is-group-1", inside_is_group_1, CHECK_RULING, OF_LINK_RESETS, IN_ALL,
     "A phy inside the ZPSDS shows group 1, unless a manager has since loaded another"},
    {"fallen-link-closes", fallen_link_closes, CHECK_RULING, OF_LINK_RESETS, IN_SAS2,
     "A link that falls out of the ZPSDS loses group 1"},
    {"idle-shadow-phys", idle_shadow_phys, CHECK_RULING, OF_VALUES, SINCE_R2,
     "Unlocked, each phy's shadow values are its current ones"},
    {"shadow-enabled-bit", shadow_enabled_bit, CHECK_OPTIONAL, OF_DISCOVER_ZONING, SINCE_R2,
     "DISCOVER has SHADOW ZONING ENABLED in bit 0 of byte 104"},
    {"one-saved-enabled", one_saved_enabled, CHECK_REQUIRED, OF_DISCOVER_ZONING, SINCE_R2,
     "All phys give the same SAVED and DEFAULT ZONING ENABLED"},
    {"unsaved-is-default", unsaved_is_default, CHECK_RULING, OF_VALUES, SINCE_R2,
     "Where phys cannot be saved, their saved values read as the defaults"},
    {"recommended-defaults", recommended_defaults, CHECK_OPTIONAL, OF_PHY_INFORMATION, SINCE_R2,
     "Every phy's default is group 0 with no flags"},
    {0}};

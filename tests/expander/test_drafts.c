/* Where the draft expanders behave differently. */
#include "support/rig.h"

#define R2 SMPZONE_REVISION_07_305R2
#define R0 SMPZONE_REVISION_07_305R0
#define Y2006 ((uint8_t)SMPZONE_REVISION_2006)
#define PHY_ZONE "94 0000 00 01 %02x %02x 00 %02x" /* phy, flags, group */

TEST(a_draft_sends_whole_responses_without_the_later_fields)
{
    static const char *const general[] = {NULL, "1a 0f", "1a 00", "1a 00"};
    static const char *const discover[] = {NULL, "1a 0001 @108", "17 0001 @96", "17 0001 @96"};

    for (uint8_t revision = R2; revision <= Y2006; revision++) {
        boot(.revision = revision, .savable = SMPZONE_SETTING_ALL);
        rig.general.open_reject_retry_supported = true;
        accept(A, LOCK);
        accept(A, DISABLE, 0);
        assert_int_equal(ask_frame(from(A), hex("40 00 01 00")), 0);
        assert_response("41 00 00 10 0001 0000 00 08 02 @36 %s 0000 5000000000000a00 @68",
                        general[revision]);
        assert_int_equal(ask_frame(from(A), hex("40 10 00 00 @12")), 0);
        assert_response("41 10 00 %s", discover[revision]);
        accept(A, "20 @6 08 @25");
        assert_int_equal(rig.response.size, revision == R2 ? 48 + 8 * 108 : 48 + 8 * 96);
    }
}

static unsigned save_alone(unsigned setting)
{
    switch (setting) {
    case SMPZONE_SETTING_ENABLED:
        return ask(A, ENABLE, 1);
    case SMPZONE_SETTING_TABLE:
        return ask(A, SET_ROW, 8, 1, 1U << 10);
    case SMPZONE_SETTING_PHYS:
        return ask(A, SET_PHY, 1, B, 0, 9);
    default:
        return ask(A, SET_PASSWORD, 1, 0, 'x');
    }
}

/* The mask of settings whose current values are those that save_alone() sends. */
static unsigned changed_settings(void)
{
    return (expander_state().zoning_enabled ? 1U : 0) | (entry(CURRENT, 8, 10) ? 2U : 0) |
           (group_of(CURRENT, B) == 9 ? 4U : 0) |
           (password_of(SMPZONE_REPORT_CURRENT) == 'x' ? 8U : 0);
}

TEST(r2_starts_a_save_when_the_request_is_accepted)
{
    for (unsigned setting = 1; setting <= SMPZONE_SETTING_PASSWORD; setting <<= 1) {
        boot(.revision = R2, .savable = SMPZONE_SETTING_ALL);
        accept(A, LOCK);
        assert_int_equal(save_alone(setting), 0);
        assert_true(expander_state().saving && changed_settings() == 0);
        for (unsigned other = 1; other <= SMPZONE_SETTING_PASSWORD; other <<= 1) {
            assert_int_equal(save_alone(other), 0x05);
        }
        accept(A, UNLOCK); /* with no activate */
        settle();
        assert_false(expander_state().saving);
        power_cycle();
        assert_int_equal(changed_settings(), setting);
    }
}

TEST(r0_powers_on_with_zeros_for_phys_that_are_not_preserved)
{
    boot(.revision = R0, .savable = SMPZONE_SETTING_ENABLED);
    zone_two_hosts();
    join_zpsds(SPARE);
    program_phy(DISK_B, PERSISTENT | REQUESTED | INSIDE_PERSISTENT, 11);
    settle();
    power_cycle();
    for (unsigned phy = 0; phy < PHYS; phy++) {
        accept(A, DISCOVER, phy);
        assert_bytes(&rig.response.data[60], 4, "01 00 00 00"); /* ZONING ENABLED alone */
    }
}

TEST(r0_saves_the_group_and_the_flag_that_a_link_reset_changed_at_the_next_activate)
{
    boot(.revision = R0, .savable = SMPZONE_SETTING_ALL);
    zone_two_hosts();
    join_zpsds(SPARE);
    program_phy(B, REQUESTED, 9);
    attach_sas(B, 1, REQUESTED);
    assert_true(phy_state(SMPZONE_REPORT_SAVED, B).info.requested_inside_zpsds);
    accept(A, LOCK);
    accept(A, ACTIVATE);
    settle();
    power_cycle();
    assert_false(phy_state(SMPZONE_REPORT_CURRENT, B).info.requested_inside_zpsds);
    assert_true(group_of(CURRENT, B) == 0 && group_of(CURRENT, SPARE) == 1);
}

TEST(r0_and_2006_save_whatever_can_be_saved_at_activate)
{
    for (uint8_t revision = R0; revision <= Y2006; revision++) {
        for (uint8_t savable = 0; savable <= (uint8_t)SMPZONE_SETTING_ALL; savable++) {
            boot(.revision = revision, .savable = savable);
            zone_two_hosts();
            assert_int_equal(expander_state().saving, (savable & 7) != 0);
            settle();
            accept(A, SET_PASSWORD, 1, 0, 'x'); /* the SAVE bits are reserved */
            assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 'x');
            settle();
            power_cycle();
            assert_int_equal(changed_settings(), savable);
        }
    }
}

TEST(r0_keeps_the_record_being_written_whole_when_another_activate_comes)
{
    for (int second_fails = 0; second_fails < 2; second_fails++) {
        boot(.revision = R0, .savable = SMPZONE_SETTING_ALL);
        zone_two_hosts();
        (void)smpzone_expander_poll(rig.expander, 0);
        accept(A, LOCK);
        accept(A, SET_ROW, 127, 0, 1U << 8);
        program_phy(B, 0, 20);
        assert_true(entry(SAVED, 127, 8) && group_of(SAVED, B) == 20);
        while (rig.saves == 0) {
            (void)smpzone_expander_poll(rig.expander, 0);
        }
        rig.nor.calls_until_failure = second_fails ? 3 : NOR_NEVER;
        settle();
        assert_true(entry(CURRENT, 127, 8));
        assert_int_equal(entry(SAVED, 127, 8), !second_fails);
        power_cycle();
        assert_true(entry(CURRENT, 8, 10) && entry(CURRENT, 127, 8) == !second_fails);
        assert_int_equal(group_of(CURRENT, B), second_fails ? 9 : 20);
    }
}

TEST(table_34_resets_to_the_saved_group_in_r2_and_the_default_before)
{
    static const struct smpzone_phy_info defaults[PHYS] = {[DISK_A] = {.zone_group = 40}};

    for (uint8_t revision = R2; revision <= Y2006; revision++) {
        boot(.revision = revision, .savable = SMPZONE_SETTING_ALL, .default_phys = defaults);
        if (revision == R2) {
            accept(A, LOCK);
            accept(A, SET_PHY, 1, DISK_A, 0, 10);
        }
        zone_two_hosts();
        program_phy(B, REQUESTED, 9);
        attach_sas(DISK_A, 1, 0);
        attach_sas(B, 1, REQUESTED);
        settle();
        assert_int_equal(group_of(CURRENT, DISK_A), revision == R2 ? 10 : 40);
        assert_int_equal(group_of(SAVED, DISK_A), 10);
        if (revision == R0) {
            accept(A, DISCOVER, B);
            assert_bytes(&rig.response.data[60], 4, "49 09 00 00");
        }

        attach_sas(DISK_A, 1, 0);
        power_on_only(); /* no reset value is used before the load ends */
        attach_sas(DISK_A, 1, 0);
        attach_sas(DISK_A, 2, 0);
        assert_int_equal(group_of(CURRENT, DISK_A), 0);
    }
}

static void boot_2006(void)
{
    boot(.revision = Y2006);
    zone_two_hosts();
    rig.broadcasts = rig.phy_changes = 0;
}

TEST(revision_2006_has_128_groups_and_its_own_three_functions)
{
    static const uint8_t replaced[] = {0x04, 0x87, 0x8A};
    struct smpzone_expander *expander = NULL;

    assert_int_equal(smpzone_expander_init(
                         &expander, rig.memory, sizeof rig.memory, 1,
                         &(struct smpzone_expander_config){.revision = Y2006, .zone_groups = 256}),
                     SMPZONE_E_ARGUMENT);
    boot(.revision = R0, .zone_groups = 256);
    boot_2006();
    for (size_t i = 0; i < COUNT(replaced); i++) {
        struct bytes frame = hex("40 %02x 00 01 @8", replaced[i]);

        assert_int_equal(smpzone_expander_handle(rig.expander, 0, &from(A), frame.data, 8,
                                                 frame.data, 1024, &frame.size),
                         SMPZONE_NOT_MINE);
    }
    accept(A, LOCK);
    accept(A, SET_ROW, 9, 0, 1U << 12);
    accept(B, "03 00 00 09 01");
    assert_response("41 03 00 07 0006 80 @14 09 01 @30 0802");
    accept(B, "03 01 00 09 01");
    assert_response("41 03 00 07 0006 81 @14 09 01 @30 1002");
    assert_int_equal(ask(B, "03 00 00 80 01"), 0x28);
}

TEST(revision_2006_sends_lock_violation_as_21h_and_missing_rights_as_20h)
{
    boot_2006();
    assert_int_equal(ask(B, LOCK_WITH, 'x'), 0x20);
    accept(A, LOCK);
    assert_int_equal(ask(B, LOCK), 0x21);
    assert_response("41 86 21 03 @8 5000000000000a00");
}

TEST(activate_zone_update_wants_access_and_then_the_lock)
{
    boot_2006();
    assert_int_equal(ask_frame(from(B), hex("40 84 00 01")), 0x03);
    assert_int_equal(ask(B, "84"), 0x20);
    assert_int_equal(ask(A, "84"), 0x21);
    accept(B, LOCK);
    assert_int_equal(ask(A, "84"), 0x21);
    accept(B, PHY_ZONE, DISK_A, 0x08, 11);
    assert_true(group_of(CURRENT, DISK_A) == 10 && rig.broadcasts == 0);
    rig.activations = 0;
    accept(B, "85");
    assert_int_equal(rig.activations, 1);
    accept(B, DISCOVER, DISK_A);
    assert_bytes(&rig.response.data[60], 4, "09 0000 0b");
}

TEST(configure_phy_zone_has_its_own_order_of_results)
{
    boot_2006();
    unsigned long before = fingerprint();
    assert_int_equal(ask(B, "94 7777 00 02 08 00 00 80"), 0x03);
    assert_int_equal(ask(B, "94 7777 00 09 @41"), 0x03);
    assert_int_equal(ask(B, "94 7777 00 01 08 00 00 80"), 0x10);
    assert_int_equal(ask(B, "94 7777 00 01 07 00 00 80"), 0x20);
    assert_int_equal(ask(A, "94 7777 00 01 07 00 00 80"), 0x04);
    assert_int_equal(ask(A, "94 0000 00 02 06 00 00 09 07 00 00 80"), 0x02);
    assert_int_equal(fingerprint(), before);
    accept(A, LOCK);
    assert_int_equal(ask(B, "94 7777 00 01 07 00 00 80"), 0x21);
    assert_true(expander_state().zone_locked);
}

TEST(unlocked_configure_phy_zone_acts_at_once_and_broadcasts_by_the_group_3_rule)
{
    boot_2006();
    accept(A, PHY_ZONE, DISK_B, 0, 11);
    assert_true(rig.broadcasts == 0 && rig.phy_changes == 0);
    accept(A, PHY_ZONE, DISK_B, 0x04, 11); /* group 11 has no access to group 3 */
    assert_true(rig.broadcasts == 1 && rig.phy_changes == 1 &&
                rig.broadcast.source_groups[0] == 1U << 1);
    assert_memory_equal(rig.routed, ((enum smpzone_delivery[]){1, 1, 1, 1, 0}),
                        5 * sizeof rig.routed[0]);
    accept(A, "94 0000 00 02 %02x 00 00 08 %02x 00 00 08", A, B);
    assert_true(rig.broadcasts == 2 && group_of(CURRENT, B) == 8 &&
                rig.broadcast.source_groups[0] == (1U << 8 | 1U << 9));
    assert_memory_equal(rig.routed, ((enum smpzone_delivery[]){0, 1, 1, 1, 0}),
                        5 * sizeof rig.routed[0]);
}

TEST(with_zoning_disabled_configure_phy_zone_needs_no_credentials)
{
    boot(.revision = Y2006);
    accept(A, SET_PASSWORD, 0, 0, 'x');
    accept(B, PHY_ZONE, B, 0, 1);
    assert_int_equal(group_of(CURRENT, B), 1);
}

TEST(locked_configure_phy_zone_is_announced_by_the_unlock_to_every_port)
{
    boot_2006();
    accept(A, LOCK);
    accept(A, PHY_ZONE, B, 0, 8); /* group 8 has access to group 3 */
    accept(A, "84");
    assert_true(group_of(CURRENT, B) == 8 && rig.broadcasts == 0);
    accept(A, UNLOCK);
    assert_true(rig.broadcasts == 1 && rig.broadcast.source_groups[0] == 1U << 1);
    assert_memory_equal(rig.routed, ((enum smpzone_delivery[]){1, 1, 1, 1, 0}),
                        5 * sizeof rig.routed[0]);
}

TEST(after_an_error_in_configure_phy_zone_the_holders_unlock_drops_shadow_and_broadcasts)
{
    static const char *const errors[] = {"94 0000 00 02 @9", "94 0000 00 01 08 000000",
                                         "94 7777 00 00", "94 0000 00 01 00 00 00 80"};

    for (size_t i = 0; i < COUNT(errors) * 2; i++) {
        bool loads = i % 2 != 0;

        boot_2006();
        accept(A, LOCK);
        if (loads) {
            accept(A, PHY_ZONE, B, 0, 20);
        }
        assert_int_not_equal(ask(B, "%s", errors[i / 2]), 0);
        assert_int_equal(expander_state().zone_configuring, loads);
        assert_int_not_equal(ask(A, "%s", errors[i / 2]), 0);
        assert_true(expander_state().zone_locked && rig.broadcasts == 0);
        assert_int_equal(group_of(SHADOW, B), loads ? 20 : 9);
        accept(A, UNLOCK);
        assert_true(!expander_state().zone_locked && group_of(SHADOW, B) == 9);
        assert_true(rig.broadcasts == 1 && rig.broadcast.source_groups[0] == 1U << 1);
    }
}

TEST(in_2006_a_later_hosts_zoned_broadcast_is_unknown_and_activates_nothing)
{
    static const char *const frames[] = {"40 85 00 02 0000 00 01 01 000000",
                                         "40 85 00 01 0000 08 00", "40 85 00 01"};

    boot_2006();
    accept(A, LOCK);
    accept(A, PHY_ZONE, B, 0, 20);
    unsigned long before = fingerprint();
    for (size_t i = 0; i < COUNT(frames); i++) {
        struct bytes frame = hex("%s", frames[i]);
        struct smpzone_request request;

        /* Firmware decodes what the library leaves to it. */
        assert_int_equal(
            smpzone_request_decode(SMPZONE_REVISION_2006, frame.data, frame.size, &request),
            SMPZONE_E_FUNCTION);
        assert_int_equal(smpzone_expander_handle(rig.expander, 0, &from(A), frame.data, frame.size,
                                                 frame.data, SMPZONE_FRAME_MAX, &frame.size),
                         SMPZONE_NOT_MINE);
    }
    assert_int_equal(ask_frame(from(A), hex("40 85 00 00 @8")), 0x03);
    assert_int_equal(fingerprint(), before);
    accept(A, "84 00000000");
    assert_int_equal(group_of(CURRENT, B), 20);
}

TEST(revision_2006_sends_the_primitive_inside_the_zpsds_too)
{
    for (uint8_t revision = R2; revision <= Y2006; revision++) {
        boot(.revision = revision);
        zone_two_hosts();
        join_zpsds(SPARE);
        attach_sas(DISK_A, ADDRESS_OF(DISK_A), 0);
        assert_int_equal(rig.routed[SPARE],
                         revision == Y2006 ? SMPZONE_DELIVER_PRIMITIVE : SMPZONE_DELIVER_ZONED);
    }
}

TEST(revision_2006_logs_its_unlocked_changes)
{
    const struct smpzone_event *changed = &rig.events[0];

    boot(.revision = SMPZONE_REVISION_2006);
    accept(B, "94 0000 00 01 03 00 00 09");
    assert_true(changed->type == SMPZONE_EVENT_GROUP_CHANGED && changed->requester.phy == B);
    assert_true(changed->phy == 3 && changed->old_group == 0 && changed->new_group == 9);
}

TEST(a_group_that_configure_phy_zone_sets_during_a_fault_outlasts_the_next_load)
{
    const struct smpzone_requester self = {.phy = SMPZONE_PHY_SELF};

    boot(.savable = SMPZONE_SETTING_ALL, .revision = Y2006);
    power_on_only();
    rig.nor.calls_until_failure = 0;
    settle();
    attach_sas(DISK_A, 1, 0);
    attach_sas(DISK_A, 2, 0); /* a reset is now due */
    assert_int_equal(ask_as(self, PHY_ZONE, DISK_A, 0, 10), 0);
    warm_restart();
    assert_true(expander_state().imported && group_of(CURRENT, DISK_A) == 10);
}

/* Who gets the lock, what it guards, and how it ends. */
#include "support/rig.h"

/* Powers on with these values saved. Where the table is saved, A's group has access to group 2. */
static void power_on_with(bool enabled, bool table_saved, unsigned password)
{
    boot(.savable =
             table_saved ? SMPZONE_SETTING_ALL : SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_TABLE);
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    accept(A, LOCK);
    accept(A, SET_PHY, 3, A, 0, 8);
    settle(); /* in 07-305r2 each request starts a save */
    accept(A, SET_ROW, 8, 2, 1U << 2);
    settle();
    accept(A, "81 0000 03 00 %02x 000000", enabled ? 1 : 2);
    settle();
    accept(A, SET_PASSWORD, 3, 0, password);
    accept(A, ACTIVATE);
    settle();
    power_cycle();
}

TEST_SINCE(07_305R2, table_1_the_reasons_for_which_the_lock_is_granted_after_power_on)
{
    static const struct {
        bool enabled, table_saved;
        uint8_t password;
        bool by_group_2, by_password;
    } rows[] = {
        {false, false, 0x00, false, true}, {false, false, 0xFF, false, false},
        {false, false, 'x', false, true},  {false, true, 0x00, false, true},
        {false, true, 0xFF, false, false}, {false, true, 'x', false, true},
        {true, false, 0x00, false, true},  {true, false, 0xFF, false, false},
        {true, false, 'x', false, true},   {true, true, 0x00, true, true},
        {true, true, 0xFF, true, false},   {true, true, 'x', true, true},
    };

    for (size_t i = 0; i < COUNT(rows); i++) {
        power_on_with(rows[i].enabled, rows[i].table_saved, rows[i].password);
        assert_int_equal(ask(B, LOCK_WITH, 'w'), 0x21);
        assert_int_equal(ask(A, LOCK_WITH, 'w'), rows[i].by_group_2 ? 0 : 0x21);
        power_cycle();
        assert_int_equal(ask(B, LOCK_WITH, rows[i].password), rows[i].by_password ? 0 : 0x21);
        power_cycle();
        assert_ok(smpzone_expander_set_presence(rig.expander, true));
        accept(B, LOCK_WITH, 'w');
    }
}

TEST(a_rival_learns_the_holder_and_never_pre_empts_it)
{
    boot_usual();
    accept(A, LOCK_FOR, 0x1234);
    assert_response("41 86 00 03 @8 5000000000000a00");
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    assert_int_equal(ask(B, LOCK), 0x23);
    assert_response("41 86 23 03 @8 5000000000000a00");
    accept(B, GENERAL);
    assert_bytes(&rig.response.data[36], 14, "1e 0f 0000 5000000000000a00 1234");
    assert_int_equal(expander_state().lock_holder, ADDRESS_OF(A));
    accept(A, UNLOCK);
    accept(B, GENERAL);
    assert_bytes(&rig.response.data[36], 14, "0e 0f @14");
}

TEST(address_0_can_hold_the_lock_but_does_not_hold_a_free_one)
{
    const struct smpzone_requester nobody = {0};

    boot_usual();
    assert_int_equal(ask_as(nobody, ACTIVATE), 0x23);
    assert_int_equal(ask_as(nobody, LOCK), 0);
    assert_int_equal(ask(A, LOCK), 0x23);
    assert_int_equal(ask_as(nobody, UNLOCK), 0);
}

TEST(loads_need_the_lock_even_with_zoning_disabled)
{
    boot_usual();
    assert_int_equal(ask(A, ENABLE, 0), 0x23);
    assert_int_equal(ask(A, SET_PHY, 0, 0, 0, 8), 0x23);
    assert_int_equal(ask(A, SET_ROW, 8, 0, 0), 0x23);
    assert_int_equal(ask(A, UNLOCK), 0x23);
}

TEST(the_holder_may_lock_again_without_credentials_and_keeps_its_shadow)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, SET_PHY, 0, B, 0, 9);
    accept(A, "86 0000 0002 77*32");
    assert_int_equal(group_of(SHADOW, B), 9);
    assert_int_equal(smpzone_expander_poll(rig.expander, 0), 200);
}

TEST_SINCE(07_305R0, loads_go_to_shadow_and_activate_makes_them_current)
{
    boot_usual();
    accept(A, LOCK);
    if (test_revision == SMPZONE_REVISION_SAS2) { /* whose descriptors may be longer */
        accept(A, "8a 0000 08 03 01 00 00 07 ff*4 02 ff ff 0a ff*4 01 04 00 09 ff*4");
        accept(A, "8b 0000 09 02 00 05 @13 00*14 0c00 ff*4 00*14 0000 ff*4");
    } else {
        accept(A, "8a 0000 00 03 01 00 00 07 02 ff ff 0a 01 04 00 09");
        accept(A, "8b 0000 09 02 @13 00*14 0c00 00*14 0000");
    }
    accept(A, ENABLE, 0);
    assert_true(group_of(SHADOW, 1) == 9 && entry(SHADOW, 11, 9) && !entry(SHADOW, 9, 10));
    assert_true(group_of(CURRENT, 1) == 0 && !entry(CURRENT, 11, 9) &&
                !expander_state().zoning_enabled);
    rig.activations = 0;
    accept(A, ACTIVATE);
    assert_true(group_of(CURRENT, 1) == 9 && entry(CURRENT, 11, 9) &&
                expander_state().zoning_enabled);
    assert_true(expander_state().zone_locked && rig.activations == 1);
    accept(A, DISCOVER, 2);
    assert_bytes(&rig.response.data[60], 4, "%s 00 0a",
                 test_revision == SMPZONE_REVISION_07_305R0 ? "3d 0a" : "35 00");
}

TEST(unlock_drops_what_was_not_activated)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, SET_PHY, 3, B, 0, 9);
    accept(A, SET_ROW, 8, 3, 1U << 9);
    accept(A, ENABLE, 3);
    accept(A, UNLOCK);
    assert_true(group_of(SHADOW, B) == 0 && !entry(SHADOW, 8, 9));
    accept(B, LOCK);
    accept(B, SET_PHY, 3, A, 0, 10);
    accept(B, SET_ROW, 10, 3, 0);
    accept(B, ACTIVATE);
    settle();
    assert_true(group_of(CURRENT, B) == 0 && !entry(CURRENT, 8, 9) &&
                !expander_state().zoning_enabled);
    power_cycle();
    assert_true(group_of(CURRENT, B) == 0 && !entry(CURRENT, 8, 9) &&
                !expander_state().zoning_enabled);
    assert_int_equal(group_of(CURRENT, A), 10);
}

TEST_SINCE(07_305R0, activate_required_wants_an_activate_after_the_lock_and_the_last_load)
{
    boot_usual();
    accept(A, LOCK);
    assert_int_equal(ask(A, UNLOCK_IF_ACTIVATED), 0x24);
    accept(A, ACTIVATE);
    accept(A, ENABLE, 0);
    assert_int_equal(ask(A, UNLOCK_IF_ACTIVATED), 0x24);
    accept(A, ACTIVATE);
    accept(A, UNLOCK_IF_ACTIVATED);
    accept(A, LOCK);
    assert_int_equal(ask(A, UNLOCK_IF_ACTIVATED), 0x24);
}

TEST_SINCE(07_305R0, unlock_broadcasts_from_group_1_only_after_a_load)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, ACTIVATE);
    accept(A, UNLOCK);
    assert_true(rig.broadcasts == 0 && expander_state().change_count == 1);
    accept(A, LOCK);
    accept(A, "81 0000 00 00 00 000000");
    assert_true(expander_state().zone_configuring);
    accept(A, GENERAL);
    assert_int_equal(rig.response.data[10], test_revision == SMPZONE_REVISION_SAS2 ? 0x42 : 0x02);
    accept(A, UNLOCK);
    assert_true(rig.broadcasts == 1 && expander_state().change_count == 2 &&
                !expander_state().zone_configuring);
    assert_true(rig.broadcast.type == SMPZONE_BROADCAST_CHANGE &&
                rig.broadcast.source_groups[0] == 2 && rig.broadcast.phy == SMPZONE_PHY_SELF);
}

TEST_SINCE(07_305R2, the_lock_expires_when_its_limit_has_fully_elapsed_even_across_a_wrap)
{
    boot_usual();
    rig.now_ms = UINT32_MAX - 100;
    accept(A, LOCK_FOR, 3);
    accept(A, SET_PHY, 0, B, 0, 9);
    assert_int_equal(smpzone_expander_poll(rig.expander, rig.now_ms + 299), 1);
    assert_true(expander_state().zone_locked);
    assert_int_equal(smpzone_expander_poll(rig.expander, rig.now_ms + 300), SMPZONE_POLL_IDLE);
    assert_true(!expander_state().zone_locked && group_of(SHADOW, B) == 0 && rig.broadcasts == 1);
}

TEST(a_late_poll_does_not_prolong_the_lock_and_no_limit_never_ends_it)
{
    boot_usual();
    accept(A, LOCK_FOR, 0xFFFF);
    rig.now_ms = 6553500;
    assert_int_equal(ask(A, ACTIVATE), 0x23);
    accept(A, LOCK);
    assert_int_equal(smpzone_expander_poll(rig.expander, UINT32_MAX), SMPZONE_POLL_IDLE);
    assert_true(expander_state().zone_locked);
}

TEST(only_the_holders_accepted_or_busy_zoning_requests_restart_the_timer)
{
    static const struct {
        const char *request;
        uint8_t host;
        uint8_t result;
        bool restarts;
    } cases[] = {
        {"86 0000 000a 00*32", A, 0, true},
        {ACTIVATE, A, 0, true},
        {"81 0000 00 00 01 000000", A, 0, true},
        {"8a 0000 00 00", A, 0, true},
        {"8b @13", A, 0, true},
        {"81 0000 01 00 01 000000", A, 0x05, true},
        {UNLOCK, A, 0x05, true},
        {UNLOCK_IF_ACTIVATED, A, 0x24, false},
        {"87 7777 0000", A, 0x04, false},
        {LOCK, B, 0x23, false},
        {GENERAL, A, 0, false},
        {"04 @5", A, 0, false},
        {"05 @5", A, 0, false},
        {"10 @5 01 @9", A, 0, false},
        {"20 @25", A, 0, false},
        {"85 0000 08 00", A, 0, false},
        {"89 @69", A, 0, false},
        {"89 0000 01 @69", A, 0x05, false},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        boot_usual();
        zone_two_hosts();
        accept(A, LOCK_FOR, 10);
        rig.slow_activation = true;
        accept(A, ACTIVATE);
        accept(A, ENABLE, 0);
        accept(A, SET_PASSWORD, 1, 0, 'x');
        rig.now_ms = 400;
        assert_int_equal(ask(cases[i].host, "%s", cases[i].request), cases[i].result);
        settle();
        assert_int_equal(smpzone_expander_poll(rig.expander, 400), cases[i].restarts ? 1000 : 600);
    }
}

TEST(while_firmware_applies_an_activation_unlock_is_busy_and_expiry_waits)
{
    boot_usual();
    accept(A, LOCK_FOR, 1);
    rig.slow_activation = true;
    accept(A, ACTIVATE);
    assert_int_equal(ask(A, UNLOCK), 0x05);
    assert_int_equal(smpzone_expander_poll(rig.expander, 5000), SMPZONE_POLL_IDLE);
    assert_true(expander_state().zone_locked);
    smpzone_expander_activation_done(rig.expander);
    (void)smpzone_expander_poll(rig.expander, 5000);
    assert_false(expander_state().zone_locked);
}

TEST_SINCE(07_305R2, the_password_changes_with_the_old_one_or_presence_but_not_with_group_2)
{
    boot_usual();
    zone_two_hosts();
    accept(A, LOCK);
    accept(B, SET_PASSWORD, 0, 0, 'x');
    accept(A, ACTIVATE); /* the password has no shadow to come back from */
    assert_int_equal(ask(A, SET_PASSWORD, 0, 0, 'y'), 0x21);
    assert_int_equal(ask(B, SET_PASSWORD, 0, 'x', 0xFF), 0x26);
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    accept(B, SET_PASSWORD, 0, 'w', 0xFF);
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 0xFF);
    assert_int_equal(ask(B, SET_PASSWORD, 0, 0xFF, 0), 0x21);
}

TEST(the_password_is_reported_with_presence_or_with_zoning_enabled_and_group_2)
{
    boot_usual();
    program_phy(A, 0, 1);
    assert_int_equal(ask(A, "05 00 000000"), 0x21);
    zone_two_hosts();
    accept(A, SET_PASSWORD, 1, 0, 'x');
    assert_int_equal(ask(B, "05 02 000000"), 0x21);
    accept(A, "05 02 000000");
    assert_response("41 05 00 09 0007 02 00 78*32");
}

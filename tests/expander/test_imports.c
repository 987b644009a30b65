/* A live state beside storage that fails or has moved on, and beside links that have. */
#include "support/rig.h"

static struct live_state live;

/* Saved: A has DISK_A and B has DISK_B, and a device that is swapped gets its phy's group again. */
static void start(void)
{
    boot_usual();
    zone_two_hosts();
    accept(A, LOCK);
    for (uint8_t phy = A; phy <= (uint8_t)DISK_B; phy++) {
        accept(A, SET_PHY, 3, phy, 0, 8U + phy);
    }
    accept(A, SET_ROW, 8, 3, 1U << 10 | 1U << 2);
    accept(A, SET_ROW, 9, 3, 1U << 11);
    accept(A, ENABLE, 3);
    accept(A, ACTIVATE);
    accept(A, UNLOCK);
    settle();
}

static void give_the_disk_to_b(unsigned save)
{
    accept(A, LOCK);
    accept(A, SET_PHY, save, DISK_A, 0, 11);
    accept(A, ACTIVATE);
    accept(A, UNLOCK);
    settle();
}

static bool reaches(uint8_t host, uint8_t disk)
{
    return smpzone_expander_connect(rig.expander, host, 0, disk) == SMPZONE_OPEN_ACCEPT;
}

static void fail_read(long number)
{
    rig.nor.calls_until_failure = number;
    settle();
    assert_int_equal(rig.load_status, SMPZONE_E_STORAGE);
}

static void reload(void)
{
    rig.event_count = 0;
    assert_ok(smpzone_expander_reload(rig.expander));
    settle();
    assert_true(rig.load_status == SMPZONE_OK && !expander_state().failed_closed);
}

/* The types of the events since the count was cleared, a byte each. */
static unsigned long events(void)
{
    unsigned long types = 0;

    assert_true(rig.event_count <= COUNT(rig.events));
    for (size_t i = 0; i < rig.event_count; i++) {
        types = types << 8 | rig.events[i].type;
    }
    return types;
}

TEST(a_live_state_is_not_believed_beside_another_record)
{
    for (int fails = 0; fails < 3; fails++) {
        start();
        join_zpsds(SPARE);
        export_to(&live);
        power_cycle();
        give_the_disk_to_b(3);
        accept(A, SET_PASSWORD, 3, 0, 'x');
        settle();
        import_from(&live);
        if (fails != 0) {
            fail_read(fails == 1 ? 0 : 6); /* a header, or the body */
            assert_int_equal(expander_state().imported, fails == 1);
            reload();
        }
        settle();
        assert_true(!reaches(A, DISK_A) && reaches(B, DISK_A) && !expander_state().imported);
        assert_true(password_of(SMPZONE_REPORT_CURRENT) == 'x' && rig.broadcasts == 1);
        assert_false(phy_state(SMPZONE_REPORT_CURRENT, SPARE).inside_zpsds);
    }
}

TEST(a_stale_state_is_dropped_as_soon_as_the_headers_are_read)
{
    start();
    accept(B, LOCK);
    export_to(&live);
    power_cycle();
    give_the_disk_to_b(3);
    import_from(&live);
    while (rig.nor.calls < 7) {
        assert_int_equal(smpzone_expander_poll(rig.expander, 0), 0);
    }
    assert_true(expander_state().loading && !reaches(A, DISK_A) && rig.activations == 2);
    assert_int_equal(events(), 0x0C040D); /* imported, lock broken, dropped */
}

TEST(blank_storage_and_a_record_are_told_apart_both_ways)
{
    boot_usual();
    zone_two_hosts();
    export_to(&live);
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    import_from(&live);
    settle();
    assert_true(!expander_state().imported && password_of(SMPZONE_REPORT_CURRENT) == 'x');
    export_to(&live);
    memset(rig.nor.slots, 0xFF, sizeof rig.nor.slots);
    import_from(&live);
    settle();
    assert_true(!expander_state().imported && password_of(SMPZONE_REPORT_CURRENT) == 0);
}

TEST(a_state_is_believed_after_its_own_save_or_reset_wherever_that_failed)
{
    for (long i = 0; i < 24L * 20; i++) { /* neither takes 20 calls */
        bool resets = i % 2 != 0;

        boot(.savable = SMPZONE_SETTING_PASSWORD);
        if (i / 12 % 2 != 0) {
            accept(A, SET_PASSWORD, 1, 0, 'w');
            settle();
        }
        rig.nor.calls_until_failure = i / 24;
        rig.nor.failures_in_a_row = i / 4 % 3;
        rig.nor.failure_lands = i / 2 % 2 != 0;
        if (resets) {
            assert_ok(smpzone_expander_restore_defaults(rig.expander));
        } else {
            accept(A, SET_PASSWORD, 1, 0, 'x');
        }
        settle();
        zone_two_hosts();
        warm_restart();
        assert_true(expander_state().imported || rig.load_status == SMPZONE_E_RECORD_DAMAGED);
    }
}

TEST(a_state_that_was_exported_after_a_failed_first_save_can_be_stale_too)
{
    for (long call = 0; call < 12; call++) {
        boot(.savable = SMPZONE_SETTING_PASSWORD);
        rig.nor.calls_until_failure = call;
        accept(A, SET_PASSWORD, 1, 0, 'w');
        settle();
        export_to(&live);
        accept(A, SET_PASSWORD, 1, 0, 'x');
        rig.nor.calls_until_failure = NOR_NEVER;
        settle();
        import_from(&live);
        settle();
        assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 'x');
    }
}

TEST(imported_zoning_outlasts_a_failed_read_and_the_reload)
{
    for (long read = 0; read < 8; read++) {
        start();
        give_the_disk_to_b(0);
        export_to(&live);
        import_from(&live);
        fail_read(read);
        assert_true(events() == 0x0C0E && rig.events[1].status == SMPZONE_E_STORAGE);
        assert_true(expander_state().failed_closed && expander_state().imported);
        assert_true(reaches(B, DISK_A) && !reaches(A, DISK_A));
        export_to(&live); /* and another restart meanwhile */
        import_from(&live);
        fail_read(read);
        assert_ok(smpzone_expander_reload(rig.expander));
        do {
            assert_true(reaches(B, DISK_A) && !reaches(A, DISK_A));
        } while (smpzone_expander_poll(rig.expander, 0) == 0);
        assert_true(reaches(B, DISK_A) && !reaches(A, DISK_A) && group_of(SAVED, DISK_A) == 10);
        assert_true(events() == 0x0C0E0F10 && rig.activations == 1 && rig.broadcasts == 0);
    }
}

TEST(imported_zoning_outlasts_damage_to_its_own_record_but_not_the_loss_of_its_headers)
{
    start();
    export_to(&live);
    rig.nor.slots[0][96] ^= 2;
    import_from(&live);
    settle();
    assert_true(rig.load_status == SMPZONE_E_RECORD_DAMAGED && reaches(A, DISK_A));
    for (int was_blank = 0; was_blank < 2; was_blank++) {
        if (was_blank) {
            boot_usual();
            export_to(&live);
        }
        memset(rig.nor.slots, 0, sizeof rig.nor.slots);
        import_from(&live);
        settle();
        assert_true(expander_state().failed_closed && !reaches(A, DISK_A) && rig.broadcasts == 1);
    }
}

TEST(a_reload_judges_an_import_by_the_name_that_was_last_found)
{
    start();
    give_the_disk_to_b(3);
    export_to(&live);
    rig.nor.slots[1][96] ^= 2;
    import_from(&live);
    settle();
    memset(rig.nor.slots[1], 0xFF, rig.nor.slot_size); /* the record goes, and its witness */
    memset(&rig.nor.slots[0][64], 0xFF, 32);
    rig.nor.calls_until_failure = 6; /* a save finds the one before, and then cannot erase */
    accept(A, SET_PASSWORD, 1, 0, 'x');
    settle();
    reload();
    assert_true(expander_state().imported && reaches(B, DISK_A) && !reaches(A, DISK_A));
}

TEST(reduced_functionality_ends_an_import_so_that_a_reload_gives_the_saved_zoning)
{
    start();
    export_to(&live);
    import_from(&live);
    fail_read(0);
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    assert_true(!reaches(A, DISK_A) && !expander_state().imported);
    warm_restart();
    assert_true(reaches(A, DISK_A));
}

TEST(what_was_staged_on_a_faults_values_is_never_saved_over_the_record)
{
    for (int restarts = 0; restarts < 2; restarts++) {
        start();
        export_to(&live);
        import_from(&live);
        fail_read(0);
        accept(A, LOCK);
        accept(A, SET_PHY, 3, SPARE, 0, 10);
        if (restarts) {
            warm_restart();
        } else {
            reload();
        }
        assert_int_equal(ask(A, ACTIVATE), 0x23);
        assert_true(reaches(A, DISK_A) && group_of(SAVED, DISK_A) == 10);
    }
}

TEST(a_load_breaks_a_lock_that_staged_during_a_fault_even_if_it_staged_more_afterwards)
{
    start();
    rig.nor.slots[0][96] ^= 2;
    warm_restart();
    accept(A, LOCK);
    accept(A, SET_PHY, 3, SPARE, 0, 10);
    accept(A, SET_PASSWORD, 1, 0, 'x');
    settle();
    assert_false(expander_state().failed_closed);
    accept(A, SET_PHY, 3, SPARE, 0, 11);
    warm_restart();
    assert_true(expander_state().imported && !expander_state().zone_locked);
}

TEST(the_saved_zoning_is_back_after_a_warm_restart_out_of_a_fault)
{
    static const struct smpzone_phy_info open[PHYS] = {[PHYS - 1] = {.zone_group = 1}};

    for (int rolled_back = 0; rolled_back < 2; rolled_back++) {
        start();
        rig.phys = rolled_back ? PHYS - 1 : PHYS;
        power_on_only();
        rig.nor.calls_until_failure = rolled_back ? NOR_NEVER : 0;
        settle();
        export_to(&live);
        rig.phys = PHYS;
        rig.config.accept_smaller_record = true;
        rig.config.default_phys = open;
        import_from(&live);
        assert_true(expander_state().failed_closed && !reaches(PHYS - 1, DISK_A));
        settle();
        assert_true(reaches(A, DISK_A) && !reaches(B, DISK_A) && !expander_state().failed_closed);
        assert_true(events() == 0x0C10 && rig.broadcasts == 1 && rig.activations == 2);
        assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 0);
    }
}

TEST(what_was_set_anew_during_a_fault_outlasts_a_warm_restart_and_the_rest_is_loaded)
{
    const struct smpzone_profile nobody = {.settings = SMPZONE_SETTING_PHYS};
    struct smpzone_password password;

    memset(&password, 'x', sizeof password);
    for (int rezones = 0; rezones < 2; rezones++) {
        start();
        power_on_only();
        fail_read(0);
        assert_ok(rezones ? smpzone_expander_set_profile(rig.expander, &nobody)
                          : smpzone_expander_set_password(rig.expander, &password, false));
        warm_restart();
        assert_int_equal(reaches(A, DISK_A), !rezones);
        assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), rezones ? 0 : 'x');
    }
}

TEST(a_link_event_rules_out_an_import_that_would_undo_it)
{
    start();
    join_zpsds(SPARE);
    export_to(&live);
    for (int way = 0; way < 3; way++) {
        power_on_only();
        if (way == 0) {
            attach_sas(SPARE, ADDRESS_OF(B), 0);
        } else {
            assert_ok((way == 1 ? smpzone_expander_link_lost
                                : smpzone_expander_phy_disabled)(rig.expander, SPARE));
        }
        assert_int_equal(smpzone_expander_import(rig.expander, 0, live.bytes, live.length),
                         SMPZONE_E_BUSY);
        assert_false(phy_state(SMPZONE_REPORT_CURRENT, SPARE).inside_zpsds);
    }
    power_on_only();
    assert_ok(smpzone_expander_set_vacant(rig.expander, PHYS - 1, true));
    assert_ok(smpzone_expander_import(rig.expander, 0, live.bytes, live.length));
    settle();
    assert_int_equal(ask(A, DISCOVER, PHYS - 1), 0x16);
}

TEST(a_disk_that_is_swapped_before_the_saved_group_is_known_gets_it_afterwards)
{
    for (int way = 0; way < 3; way++) {
        start();
        give_the_disk_to_b(0);
        accept(A, LOCK);
        export_to(&live);
        import_from(&live);
        if (way == 2) {
            fail_read(0);
        }
        attach_sas(DISK_A, 1, 0);
        assert_true(!reaches(A, DISK_A) && !reaches(B, DISK_A));
        rig.broadcasts = rig.phy_changes = 0;
        if (way == 1) {
            fail_read(0);
            warm_restart();
        } else if (way == 2) {
            reload();
        }
        settle();
        assert_true(reaches(A, DISK_A) && group_of(SHADOW, DISK_A) == 10);
        assert_true(rig.phy_changes == 1 && rig.changed_phy == DISK_A && rig.broadcasts == 1);
        assert_int_equal(rig.broadcast.source_groups[0], 1U << SMPZONE_GROUP_OPEN);
        accept(A, SET_PHY, 1, DISK_A, 0, 12); /* it is due no longer */
        accept(A, ACTIVATE);
        assert_int_equal(group_of(CURRENT, DISK_A), 10);
    }
}

TEST(one_broadcast_tells_of_all_the_resets_that_a_load_makes)
{
    start();
    export_to(&live);
    import_from(&live);
    attach_sas(DISK_A, 1, 0);
    attach_sas(DISK_B, 2, 0);
    rig.broadcasts = rig.phy_changes = 0;
    settle();
    assert_true(rig.phy_changes == 2 && rig.broadcasts == 1);
    assert_true(rig.routed[A] == SMPZONE_DELIVER_PRIMITIVE &&
                rig.routed[B] == SMPZONE_DELIVER_PRIMITIVE);
}

TEST(a_swapped_disk_gets_no_group_from_a_save_that_fails_and_keeps_one_that_is_loaded)
{
    start();
    export_to(&live);
    import_from(&live);
    fail_read(0);
    attach_sas(DISK_A, 1, 0);
    attach_sas(DISK_B, 2, 0);
    accept(A, LOCK);
    accept(A, SET_PHY, 1, DISK_A, 0, 11);
    accept(A, SET_PHY, 0, DISK_B, 0, 12);
    accept(A, ACTIVATE);
    assert_int_equal(group_of(CURRENT, DISK_A), 0);
    settle();
    reload();
    assert_true(group_of(CURRENT, DISK_A) == 10 && group_of(CURRENT, DISK_B) == 12);
}

TEST(a_swapped_host_keeps_the_group_that_a_manager_or_a_profile_gives_it_during_a_fault)
{
    static const struct smpzone_phy_info phys[PHYS] = {
        [A] = {.zone_group = 9}, [DISK_A] = {.zone_group = 10}, [DISK_B] = {.zone_group = 11}};
    const struct smpzone_profile profile = {.settings = SMPZONE_SETTING_PHYS, .phys = phys};

    for (int by_profile = 0; by_profile < 2; by_profile++) {
        start();
        export_to(&live);
        import_from(&live);
        fail_read(0);
        attach_sas(A, 1, 0);
        if (by_profile) {
            assert_ok(smpzone_expander_set_profile(rig.expander, &profile));
        } else {
            program_phy(A, 0, 9);
        }
        reload();
        assert_true(reaches(A, DISK_B) && !reaches(A, DISK_A));
    }
}

TEST(a_swapped_disk_gets_its_group_from_the_save_that_ends_a_fault)
{
    start();
    export_to(&live);
    rig.nor.slots[0][96] ^= 2;
    import_from(&live);
    settle();
    attach_sas(DISK_A, 1, 0);
    accept(A, LOCK);
    accept(A, SET_PHY, 1, DISK_A, 0, 12);
    accept(A, ACTIVATE);
    rig.broadcasts = rig.phy_changes = 0;
    settle();
    assert_int_equal(group_of(CURRENT, DISK_A), 12);
    assert_true(rig.phy_changes == 1 && rig.changed_phy == DISK_A && rig.broadcasts == 1);
}

TEST(a_load_fault_and_a_reload_are_logged_after_a_cold_start_too)
{
    start();
    power_cycle();
    assert_int_equal(events(), 0);
    power_on_only();
    fail_read(0);
    assert_int_equal(events(), 0x0E);
    reload();
    assert_int_equal(events(), 0x0F10);
}

TEST(a_reload_without_an_import_shuts_at_once_and_replaces_unsaved_zoning)
{
    const struct smpzone_profile unzoned = {.settings = SMPZONE_SETTING_ENABLED};

    start();
    power_on_only();
    fail_read(0);
    assert_ok(smpzone_expander_set_profile(rig.expander, &unzoned));
    assert_ok(smpzone_expander_reload(rig.expander));
    assert_false(reaches(B, DISK_A));
    settle();
    assert_true(reaches(A, DISK_A) && !reaches(B, DISK_A));
}

/* Taken for shut, a state would cost every host its disks until the load had ended. */
static void assert_state_is_not_shut(void)
{
    export_to(&live);
    import_from(&live);
    assert_true(expander_state().imported && !expander_state().failed_closed);
}

TEST(a_state_is_not_shut_after_reduced_functionality_with_no_fault)
{
    start();
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    assert_state_is_not_shut();
}

TEST(a_state_is_not_shut_after_a_factory_reset_even_if_its_save_failed)
{
    start();
    power_on_only();
    fail_read(0);
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    rig.nor.calls_until_failure = 0;
    rig.nor.failures_in_a_row = 1;
    settle();
    assert_int_equal(rig.save_status, SMPZONE_E_STORAGE);
    assert_state_is_not_shut();
}

TEST(a_state_is_not_shut_after_the_save_that_ends_a_fault)
{
    const struct smpzone_password password = {{'x'}};

    start();
    rig.nor.slots[0][96] ^= 2;
    power_cycle();
    assert_ok(smpzone_expander_set_password(rig.expander, &password, true));
    settle();
    assert_state_is_not_shut();
}

/* Its first read fails, so it erases both slots and reads the headers. One of those calls fails. */
static void reset_by_wiping(long failing_call)
{
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    rig.nor.calls_until_failure = 0;
    while (rig.nor.calls_until_failure == 0) {
        assert_int_equal(smpzone_expander_poll(rig.expander, 0), 0);
    }
    rig.nor.calls_until_failure = failing_call;
    settle();
}

TEST(a_state_is_believed_beside_an_earlier_record_that_half_a_wipe_has_uncovered)
{
    start();
    give_the_disk_to_b(3);
    accept(A, SET_PASSWORD, 1, 0, 'x');
    settle();
    memset(&rig.nor.slots[1][64], 0xFF, 32); /* as after a cut before the witness */
    reset_by_wiping(1);
    warm_restart();
    assert_true(expander_state().imported && group_of(SAVED, DISK_A) == 11);
}

static void assert_a_later_save_outdates_the_state(void)
{
    export_to(&live);
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    import_from(&live);
    settle();
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 'x');
}

TEST(a_state_that_was_exported_after_a_wipe_that_could_not_be_checked_can_be_stale_too)
{
    start();
    reset_by_wiping(2);
    assert_ok(rig.save_status);
    assert_a_later_save_outdates_the_state();
}

TEST(a_state_that_was_exported_after_a_wipe_that_failed_can_be_stale_too)
{
    for (int leaves_blank = 0; leaves_blank < 2; leaves_blank++) {
        start();
        rig.nor.torn[1][0] = true; /* a place that will not read until it is erased */
        power_cycle();
        rig.nor.failure_lands = leaves_blank != 0;
        reset_by_wiping(leaves_blank ? 1 : 0);
        assert_int_equal(rig.save_status, SMPZONE_E_STORAGE);
        assert_a_later_save_outdates_the_state();
    }
}

TEST(a_wipe_whose_last_erase_fails_but_lands_reports_the_defaults_as_saved)
{
    start();
    rig.nor.failure_lands = true;
    reset_by_wiping(1);
    assert_true(rig.save_status == SMPZONE_E_STORAGE && group_of(SAVED, DISK_A) == 0);
}

TEST(a_state_is_believed_beside_the_record_that_a_dead_chip_would_not_wipe)
{
    start();
    rig.nor.calls_until_failure = 0;
    rig.nor.failures_in_a_row = 7; /* the first erase, and each read after it */
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    settle();
    assert_int_equal(rig.save_status, SMPZONE_E_STORAGE);
    warm_restart();
    assert_true(expander_state().imported);
}

TEST(reduced_functionality_takes_nothing_from_a_save_that_a_fault_will_stop)
{
    start();
    export_to(&live);
    import_from(&live);
    fail_read(0);
    accept(A, LOCK);
    accept(A, SET_PHY, 1, B, 0, 1);
    accept(A, ACTIVATE);
    assert_int_equal(smpzone_expander_reduced_functionality(rig.expander), SMPZONE_E_BUSY);
    settle();
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    assert_false(reaches(B, DISK_A));
}

TEST(a_stale_name_that_was_never_checked_does_not_discredit_later_zoning)
{
    start();
    export_to(&live);
    give_the_disk_to_b(3);
    import_from(&live);
    fail_read(0);
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    accept(A, LOCK);
    accept(A, ACTIVATE);
    accept(A, UNLOCK);
    warm_restart();
    assert_true(expander_state().imported && !reaches(B, DISK_A));
}

TEST(a_link_that_falls_out_and_rejoins_during_the_load_has_no_reset_due)
{
    start();
    join_zpsds(SPARE);
    export_to(&live);
    import_from(&live);
    attach_sas(SPARE, ADDRESS_OF(SPARE), 0);
    attach_sas(SPARE, ADDRESS_OF(SPARE), REQUESTED | INSIDE_PERSISTENT);
    settle();
    assert_int_equal(group_of(CURRENT, SPARE), 1);
}

TEST(an_unlocked_state_carries_a_due_reset_for_the_current_group_alone)
{
    const size_t link_flags = 83 + 11 * A + 9;

    start();
    export_to(&live);
    import_from(&live);
    fail_read(0);
    attach_sas(A, 1, 0);
    export_to(&live);
    assert_int_equal(live.bytes[link_flags] & 0xC0, 0x40);
    import_from(&live);
    assert_false(reaches(A, DISK_A));
    settle();
    assert_true(reaches(A, DISK_A));
}

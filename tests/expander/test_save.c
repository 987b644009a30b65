/* The SAVE field, SAVING and BUSY. */
#include "support/rig.h"

static unsigned change(unsigned setting, unsigned save)
{
    switch (setting) {
    case SMPZONE_SETTING_ENABLED:
        return ask(A, ENABLE, save);
    case SMPZONE_SETTING_TABLE:
        return ask(A, SET_ROW, 127, save, 1U << 9);
    case SMPZONE_SETTING_PHYS:
        return ask(A, SET_PHY, save, PHYS - 1, 0, 9);
    default:
        return ask(A, SET_PASSWORD, save, 0, 'x');
    }
}

/* The mask of settings whose value of this type is the changed one. */
static unsigned changed(enum smpzone_report_type type)
{
    static const size_t enabled_at[] = {60, 104, 100, 96};
    bool password = type != SMPZONE_REPORT_SHADOW && password_of(type) == 'x';

    accept(A, DISCOVER, 0);
    return (rig.response.data[enabled_at[type]] & 1U) | (table_entry(type, 9, 127) ? 2U : 0) |
           (phy_state(type, PHYS - 1).info.zone_group == 9 ? 4U : 0) | (password ? 8U : 0);
}

static void check_save_code(unsigned setting, unsigned save, bool savable)
{
    bool refused = !savable && save % 2 == 1;
    unsigned live = !refused && save != 1 ? setting : 0;
    unsigned saved = savable && save != 0 ? setting : 0;
    unsigned at_once = SMPZONE_SETTING_PASSWORD;
    unsigned saved_at_once = test_revision == SMPZONE_REVISION_SAS2 ? saved & at_once : saved;

    boot(.savable = (uint8_t)(savable ? setting : SMPZONE_SETTING_ALL & ~setting));
    accept(A, LOCK);
    assert_int_equal(change(setting, save), refused ? 0x27 : 0);
    assert_int_equal(changed(SMPZONE_REPORT_SHADOW), live & ~at_once);
    assert_int_equal(changed(SMPZONE_REPORT_CURRENT), live & at_once);
    assert_int_equal(changed(SMPZONE_REPORT_SAVED), saved_at_once);
    assert_int_equal(expander_state().saving, saved_at_once != 0);
    accept(A, ACTIVATE);
    assert_int_equal(changed(SMPZONE_REPORT_CURRENT), live);
    assert_int_equal(changed(SMPZONE_REPORT_SAVED), saved);
    assert_int_equal(expander_state().saving, saved != 0);
    settle();
    assert_true(!expander_state().saving && rig.saves == (saved != 0) &&
                rig.save_status == SMPZONE_OK);
    assert_int_equal(changed(SMPZONE_REPORT_SAVED), saved);
    assert_int_equal(changed(SMPZONE_REPORT_DEFAULT), 0);
    power_cycle();
    assert_int_equal(changed(SMPZONE_REPORT_CURRENT), saved);
}

TEST_SINCE(07_305R2, every_save_code_for_every_setting_savable_or_not)
{
    for (unsigned setting = 1; setting <= SMPZONE_SETTING_PASSWORD; setting <<= 1) {
        for (unsigned save = 0; save < 4; save++) {
            check_save_code(setting, save, true);
            check_save_code(setting, save, false);
        }
    }
}

TEST(changes_are_staged_on_top_of_the_saved_values_not_the_current)
{
    boot_usual();
    zone_two_hosts();
    accept(A, LOCK);
    accept(A, SET_PHY, 3, 5, 0, 20);
    accept(A, SET_ROW, 20, 3, 1U << 21);
    accept(A, ACTIVATE);
    settle();
    accept(A, SET_PHY, 1, 6, 0, 22);
    accept(A, SET_PHY, 1, 7, 0, 23);
    accept(A, SET_ROW, 22, 1, 1U << 23);
    accept(A, ACTIVATE);
    settle();
    power_cycle();
    assert_true(group_of(CURRENT, 5) == 20 && group_of(CURRENT, 6) == 22 &&
                group_of(CURRENT, 7) == 23);
    assert_true(entry(CURRENT, 21, 20) && entry(CURRENT, 23, 22));
    assert_true(group_of(CURRENT, A) == 0 && !entry(CURRENT, 8, 10) &&
                !expander_state().zoning_enabled);
    accept(A, LOCK);
    accept(A, SET_PHY, 1, A, 0, 8);
    accept(A, SET_ROW, 8, 1, 0);
    accept(A, ACTIVATE);
    assert_true(group_of(SAVED, 5) == 20 && entry(SAVED, 21, 20));
}

/* Leaves the store waiting for its first operation. */
static void begin_slow_save(void)
{
    rig.nor.slow = true;
    assert_int_equal(smpzone_expander_poll(rig.expander, 0), 0);
    assert_int_equal(smpzone_expander_poll(rig.expander, 0), SMPZONE_POLL_IDLE);
    assert_true(rig.nor.busy);
}

TEST(during_a_save_reports_show_the_new_values_and_saving_requests_are_busy)
{
    boot(.savable = SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_ENABLED);
    accept(A, LOCK);
    assert_int_equal(change(SMPZONE_SETTING_TABLE, 1) | change(SMPZONE_SETTING_PHYS, 1), 0);
    accept(A, ACTIVATE);
    begin_slow_save();
    assert_int_equal(changed(SMPZONE_REPORT_SAVED), SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS);
    accept(B, GENERAL);
    assert_int_equal(rig.response.data[37], 0x1E);
    for (unsigned save = 1; save < 4; save++) {
        assert_int_equal(change(SMPZONE_SETTING_TABLE, save), 0x05);
        assert_int_equal(change(SMPZONE_SETTING_PHYS, save), 0x05);
        assert_int_equal(change(SMPZONE_SETTING_PASSWORD, save), 0x05);
    }
    assert_int_equal(change(SMPZONE_SETTING_TABLE, 0) | change(SMPZONE_SETTING_ENABLED, 2), 0);
}

TEST(an_empty_load_stages_nothing_and_is_never_busy)
{
    boot_usual();
    zone_two_hosts();
    accept(A, LOCK);
    accept(A, SET_PASSWORD, 1, 0, 'x');
    accept(A, "81 0000 03 00 00 000000");
    accept(A, "8a 0000 03 00");
    accept(A, "8b 0000 08 00 03 @13");
    settle();
    accept(A, ACTIVATE);
    assert_true(!expander_state().saving && expander_state().zoning_enabled);
}

TEST(an_activate_during_a_save_is_accepted_and_its_save_follows)
{
    boot_usual();
    accept(A, LOCK);
    assert_int_equal(change(SMPZONE_SETTING_TABLE, 3) | change(SMPZONE_SETTING_PASSWORD, 3), 0);
    begin_slow_save();
    assert_int_equal(changed(SMPZONE_REPORT_SAVED), SMPZONE_SETTING_PASSWORD);
    accept(A, ACTIVATE);
    accept(A, UNLOCK);
    accept(B, LOCK_WITH, 'x'); /* which must leave the queued table alone */
    assert_int_equal(changed(SMPZONE_REPORT_SAVED),
                     SMPZONE_SETTING_PASSWORD | SMPZONE_SETTING_TABLE);
    settle();
    assert_int_equal(rig.saves, 2);
    power_cycle();
    assert_int_equal(changed(SMPZONE_REPORT_CURRENT),
                     SMPZONE_SETTING_PASSWORD | SMPZONE_SETTING_TABLE);
}

TEST(a_new_lock_leaves_a_table_that_is_being_written_alone)
{
    boot_usual();
    accept(A, LOCK);
    assert_int_equal(change(SMPZONE_SETTING_TABLE, 3), 0);
    accept(A, ACTIVATE);
    accept(A, UNLOCK);
    begin_slow_save();
    accept(B, LOCK);
    settle();
    power_cycle();
    assert_int_equal(changed(SMPZONE_REPORT_CURRENT), SMPZONE_SETTING_TABLE);
}

TEST(a_password_save_neither_takes_nor_loses_what_is_staged)
{
    for (int fails = 0; fails < 2; fails++) {
        boot_usual();
        accept(A, LOCK);
        for (unsigned setting = 1; setting <= SMPZONE_SETTING_PASSWORD; setting <<= 1) {
            assert_int_equal(change(setting, 1), 0);
        }
        rig.nor.calls_until_failure = fails ? 3 : NOR_NEVER;
        settle();
        assert_int_equal(changed(SMPZONE_REPORT_SAVED), fails ? 0 : SMPZONE_SETTING_PASSWORD);
        accept(A, ACTIVATE);
        settle();
        power_cycle();
        assert_int_equal(changed(SMPZONE_REPORT_CURRENT), fails ? 7 : SMPZONE_SETTING_ALL);
    }
}

TEST(after_a_failed_save_firmware_is_told_and_the_saved_values_are_those_in_storage)
{
    boot_usual();
    accept(A, LOCK);
    assert_int_equal(change(SMPZONE_SETTING_TABLE, 3) | change(SMPZONE_SETTING_PHYS, 3), 0);
    accept(A, ACTIVATE);
    rig.nor.calls_until_failure = 5;
    settle();
    assert_true(rig.saves == 1 && rig.save_status == SMPZONE_E_STORAGE && !expander_state().saving);
    assert_int_equal(changed(SMPZONE_REPORT_SAVED), 0);
    assert_int_equal(changed(SMPZONE_REPORT_CURRENT), SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS);
    accept(A, SET_ROW, 20, 3, 1U << 21); /* the lost changes must not ride along */
    accept(A, SET_PHY, 3, A, 0, 20);
    accept(A, ACTIVATE);
    settle();
    power_cycle();
    assert_true(changed(SMPZONE_REPORT_CURRENT) == 0 && entry(CURRENT, 20, 21));
}

TEST(unchanged_values_cost_no_erase)
{
    boot_usual();
    for (unsigned long round = 0; round < 3; round++) {
        accept(A, LOCK);
        for (unsigned setting = 1; setting < SMPZONE_SETTING_PASSWORD; setting <<= 1) {
            assert_int_equal(change(setting, 3), 0);
        }
        accept(A, ACTIVATE);
        settle();
        accept(A, SET_PASSWORD, 3, 0, 0);
        settle();
        assert_true(rig.nor.erases == 2 && rig.save_status == SMPZONE_OK &&
                    !expander_state().saving);
        assert_int_equal(rig.saves, round == 1 ? 4 : 2);
        if (round == 1) {
            power_cycle();
        }
    }
}

TEST(an_activate_leaves_nothing_staged_for_the_next)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, ACTIVATE);
    accept(A, ACTIVATE);
    assert_false(expander_state().saving);
}

TEST(a_save_of_unchanged_values_ends_at_the_first_poll)
{
    boot_usual();
    accept(A, SET_PASSWORD, 3, 0, 0);
    settle();
    accept(A, SET_PASSWORD, 3, 0, 0);
    assert_int_equal(smpzone_expander_poll(rig.expander, 0), SMPZONE_POLL_IDLE);
    assert_true(rig.saves == 2 && rig.save_status == SMPZONE_OK);
}

TEST(no_change_leaves_an_enable_that_is_staged_alone)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, ENABLE, 3);
    accept(A, "81 0000 03 00 00 000000");
    accept(A, ACTIVATE);
    assert_int_equal(changed(SMPZONE_REPORT_SAVED), SMPZONE_SETTING_ENABLED);
}

TEST_SINCE(07_305R2, saving_the_table_or_the_phys_also_stores_that_zoning_is_enabled)
{
    for (int way = 0; way < 4; way++) {
        boot(.savable = way == 3 ? SMPZONE_SETTING_PHYS : SMPZONE_SETTING_ALL,
             .default_zoning_enabled = true);
        accept(A, LOCK);
        assert_int_equal(way == 0   ? ask(A, SET_ROW, 8, 3, 1U << 10)
                         : way == 2 ? ask(A, SET_PASSWORD, 3, 0, 'x')
                                    : ask(A, SET_PHY, 3, B, 0, 9),
                         0);
        accept(A, ACTIVATE);
        settle();
        rig.config.default_zoning_enabled = false;
        power_cycle();
        assert_true(rig.load_status == SMPZONE_OK && expander_state().zoning_enabled == (way < 2));
    }
}

TEST(any_save_beside_stored_phys_stores_zoning_enabled_but_never_a_default_of_disabled)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, SET_PHY, 3, B, 0, 9);
    accept(A, ACTIVATE);
    settle();
    rig.config.default_zoning_enabled = true;
    power_cycle();
    assert_true(expander_state().zoning_enabled);
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    rig.config.default_zoning_enabled = false;
    power_cycle();
    assert_true(expander_state().zoning_enabled);
}

static void start_with_fixed_password(uint8_t fill, uint8_t savable)
{
    static struct smpzone_password fixed;

    memset(&fixed, fill, sizeof fixed);
    boot(.savable = savable, .default_password = &fixed);
    accept(A, LOCK_WITH, fill);
    accept(A, SET_PHY, 3, B, 0, 9);
    accept(A, ACTIVATE);
    settle();
}

TEST(a_fixed_password_outlasts_a_load_fault_unless_it_is_zero_or_savable)
{
    for (int way = 0; way < 4; way++) {
        uint8_t fill = way == 2 ? 0 : 'f';

        start_with_fixed_password(fill, way == 3 ? SMPZONE_SETTING_ALL : 7);
        rig.nor.slots[0][100] ^= 1;
        power_on_only();
        rig.nor.calls_until_failure = way == 1 ? 0 : NOR_NEVER;
        settle();
        assert_true(expander_state().failed_closed && group_of(CURRENT, B) == 0);
        assert_int_equal(ask(A, LOCK_WITH, fill), way < 2 ? 0 : 0x21);
    }
}

TEST(a_fixed_password_does_not_work_beside_a_record_that_is_known_to_hold_another)
{
    start_with_fixed_password('f', SMPZONE_SETTING_ALL);
    accept(A, SET_PASSWORD, 3, 'f', 'x');
    settle();
    rig.config.savable = 7;
    power_cycle();
    assert_int_equal(ask(A, LOCK_WITH, 'f'), 0x21);
    assert_ok(smpzone_expander_reload(rig.expander));
    rig.nor.calls_until_failure = 0;
    settle();
    assert_int_equal(ask(A, LOCK_WITH, 'f'), 0x21);
}

TEST(a_save_is_not_skipped_while_damage_could_bring_back_the_record_before)
{
    boot_usual();
    for (int fill = 'w'; fill <= 'x'; fill++) {
        accept(A, SET_PASSWORD, 1, 0, fill);
        settle();
    }
    memset(&rig.nor.slots[0][64], 0xFF, 32); /* as after a cut before the witness */
    power_cycle();
    accept(A, SET_PASSWORD, 1, 'x', 'x');
    settle();
    memset(rig.nor.slots[1], 0, 64);
    power_cycle();
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 'x');
}

static enum smpzone_status pretend_to_write(void *context, unsigned slot, size_t offset,
                                            const uint8_t *data, size_t length)
{
    (void)context, (void)slot, (void)offset, (void)data, (void)length;
    return SMPZONE_OK;
}

static enum smpzone_status pretend_to_erase(void *context, unsigned slot)
{
    (void)context, (void)slot;
    return SMPZONE_OK;
}

static enum smpzone_status lose_the_witness(void *context, unsigned slot, size_t offset,
                                            const uint8_t *data, size_t length)
{
    return offset == 64 ? SMPZONE_OK : nor_storage.write(context, slot, offset, data, length);
}

TEST(a_save_whose_witness_is_silently_lost_is_reported)
{
    struct smpzone_storage careless_chip = nor_storage;

    boot_usual();
    careless_chip.write = lose_the_witness;
    rig.config.storage = &careless_chip;
    power_cycle();
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    assert_true(rig.save_status == SMPZONE_E_STORAGE && password_of(SMPZONE_REPORT_SAVED) == 'x');
}

TEST(a_factory_reset_fails_on_a_chip_that_only_pretends_to_erase)
{
    struct smpzone_storage protected_chip = nor_storage;

    boot_usual();
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    protected_chip.write = pretend_to_write;
    protected_chip.erase = pretend_to_erase;
    rig.config.storage = &protected_chip;
    power_cycle();
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    settle();
    assert_true(rig.save_status == SMPZONE_E_STORAGE && password_of(SMPZONE_REPORT_SAVED) == 'x');

    /* It wipes at once, and the first read of its check fails too. */
    rig.nor.calls_until_failure = 0;
    rig.nor.failures_in_a_row = 1;
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    settle();
    assert_int_equal(rig.save_status, SMPZONE_E_STORAGE);
}

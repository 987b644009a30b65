/* What `approve` can see of a save, and what becomes of a save that it refuses. */
#include "support/rig.h"

static void start(void)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, SET_PHY, 3, B, 0, 9);
    accept(A, SET_PHY, 3, DISK_A, 0, 10);
    accept(A, ENABLE, 3);
    accept(A, ACTIVATE);
    settle();
}

static void have_it_refused(void)
{
    rig.refuses_activates = true;
    assert_int_equal(ask(A, ACTIVATE), 0x02);
    rig.refuses_activates = false;
}

static void activate_and_power_cycle(void)
{
    accept(A, ACTIVATE);
    settle();
    power_cycle();
}

static unsigned staged_group(uint8_t phy)
{
    struct smpzone_phy_info info;

    assert_ok(smpzone_expander_get_staged_phy(rig.expander, phy, &info));
    return info.zone_group;
}

/* Its columns 15 to 8. */
static unsigned staged_row(unsigned source)
{
    uint8_t row[16];

    assert_ok(smpzone_expander_get_staged_rows(rig.expander, source, 1, row, sizeof row));
    return row[14];
}

static void assert_saved_changes(unsigned settings, uint32_t rows, uint32_t phys)
{
    const struct smpzone_changes expected = {
        .rows = {rows}, .phys = {phys}, .settings = (uint8_t)settings};
    struct smpzone_changes changes;

    smpzone_expander_get_saved_changes(rig.expander, &changes);
    assert_memory_equal(&changes, &expected, sizeof expected);
}

TEST(firmware_can_read_what_an_activate_would_save_apart_from_shadow)
{
    start();
    accept(A, SET_PHY, 0, DISK_A, 0, 11);
    accept(A, SET_ROW, 8, 0, 1U << 11);
    assert_saved_changes(0, 0, 0);
    assert_true(staged_group(DISK_A) == 10 && staged_row(8) == 0);
    assert_true(smpzone_expander_get_staged_enabled(rig.expander));
    accept(A, SET_PHY, 1, B, 0, 1);
    accept(A, SET_ROW, 9, 1, 1U << 10);
    accept(A, DISABLE, 1);
    assert_saved_changes(7, 3U << 9, 1U << B);
    assert_true(staged_group(B) == 1 && staged_group(DISK_A) == 10 && staged_row(10) == 0x02);
    assert_false(smpzone_expander_get_staged_enabled(rig.expander));
    rig.event_count = 0;
    have_it_refused();
    accept(A, ACTIVATE);
    assert_true(rig.events[0].saves == 7 && rig.events[1].saves == 7);
    assert_saved_changes(0, 0, 0);
    assert_true(staged_group(B) == 1 && staged_row(10) == 0x02); /* on its way to storage */
}

TEST(where_an_activate_saves_everything_the_staged_values_are_the_shadow_ones)
{
    for (uint8_t revision = 0;
         smpzone_revision_is_supported(revision) && revision < SMPZONE_REVISION_2006; revision++) {
        bool saves_all = revision == SMPZONE_REVISION_07_305R0;

        boot(.savable = SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_ENABLED, .revision = revision);
        accept(A, LOCK);
        accept(A, SET_PHY, 0, B, 0, 9);
        accept(A, SET_ROW, 9, 0, 1U << 10);
        accept(A, ENABLE, 0);
        assert_saved_changes(saves_all ? 6 : 0, saves_all ? 3U << 9 : 0, saves_all ? 1U << B : 0);
        assert_int_equal(staged_row(9), saves_all ? 0x04 : 0);
        accept(A, UNLOCK);
        assert_true(staged_group(B) == 0 && staged_row(9) == 0);
    }
}

TEST(staged_values_that_do_not_exist_are_refused)
{
    static const struct smpzone_phy_info zeros;
    struct smpzone_phy_info info = {.zone_group = 1};
    uint8_t rows[32];

    start();
    assert_int_equal(smpzone_expander_get_staged_phy(rig.expander, PHYS, &info),
                     SMPZONE_E_ARGUMENT);
    assert_memory_equal(&info, &zeros, sizeof zeros);
    assert_int_equal(smpzone_expander_get_staged_rows(rig.expander, 127, 2, rows, 32),
                     SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_get_staged_rows(rig.expander, 126, 2, rows, 31),
                     SMPZONE_E_SPACE);
}

TEST(what_was_refused_is_not_saved_once_shadow_alone_is_corrected)
{
    for (int way = 0; way < 4; way++) {
        start();
        attach_sas(B, ADDRESS_OF(B), 0);
        accept(A, SET_PHY, 3, B, 0, 1);
        have_it_refused();
        if (way == 3) {
            warm_restart();
        }
        if (way == 1) {
            accept(A, SET_ROW, 20, 0, 0U);
        } else if (way == 2) {
            attach_sas(B, 1, 0);
        } else {
            accept(A, SET_PHY, 0, B, 0, 9);
        }
        activate_and_power_cycle();
        assert_int_equal(group_of(CURRENT, B), 9);
    }
}

TEST(a_correction_that_is_saved_too_keeps_the_rest_of_the_save)
{
    start();
    accept(A, SET_PHY, 3, B, 0, 1);
    accept(A, SET_ROW, 8, 3, 1U << 10);
    have_it_refused();
    attach_sas(SPARE, 1, 0);
    accept(A, "81 0000 00 00 00 000000"); /* no change */
    accept(A, SET_PHY, 3, B, 0, 12);
    activate_and_power_cycle();
    assert_true(group_of(CURRENT, B) == 12 && entry(CURRENT, 8, 10));
}

TEST(what_is_staged_after_a_refusal_has_been_settled_is_saved)
{
    for (int way = 0; way < 3; way++) {
        start();
        if (way != 0) {
            accept(A, SET_PHY, 3, B, 0, 12);
        }
        have_it_refused();
        if (way == 1) {
            accept(A, SET_PHY, 0, B, 0, 9);
        } else if (way == 2) {
            accept(A, ACTIVATE);
            settle();
        }
        accept(A, SET_ROW, 8, 3, 1U << 10);
        accept(A, SET_PHY, 0, SPARE, 0, 9);
        activate_and_power_cycle();
        assert_true(entry(CURRENT, 8, 10));
    }
}

TEST(a_load_that_asks_to_save_what_cannot_be_saved_drops_nothing)
{
    boot(.savable = SMPZONE_SETTING_TABLE);
    accept(A, LOCK);
    accept(A, SET_ROW, 8, 2, 1U << 10);
    have_it_refused();
    accept(A, SET_PHY, 2, B, 0, 9);
    activate_and_power_cycle();
    assert_true(entry(CURRENT, 8, 10));
}

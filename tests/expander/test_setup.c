/* Configuration, power on, and which frames the library answers. */
#include "support/rig.h"

static enum smpzone_status init(unsigned phys, struct smpzone_expander_config config, size_t size)
{
    struct smpzone_expander *expander = (void *)&rig;
    enum smpzone_status status = smpzone_expander_init(&expander, rig.memory, size, phys, &config);

    assert_int_equal(expander == NULL, status != SMPZONE_OK);
    return status;
}
#define try_config(phys, ...) \
    init(phys, (struct smpzone_expander_config){__VA_ARGS__}, sizeof rig.memory)

TEST(a_bad_configuration_is_refused)
{
    static const struct smpzone_phy_info phys[] = {{.zone_group = 128}, {.zone_group = 127}};
    struct smpzone_storage partial[] = {nor_storage, nor_storage, nor_storage};

    assert_int_equal(try_config(0, 0), SMPZONE_E_ARGUMENT);
    assert_int_equal(try_config(256, 0), SMPZONE_E_ARGUMENT);
    assert_int_equal(try_config(1, .zone_groups = 64), SMPZONE_E_ARGUMENT);
    assert_int_equal(try_config(1, .revision = 4), SMPZONE_E_REVISION);
    assert_int_equal(try_config(1, .savable = 16, .storage = &nor_storage), SMPZONE_E_ARGUMENT);
    assert_int_equal(try_config(1, .savable = 1), SMPZONE_E_ARGUMENT);
    assert_int_equal(try_config(2, .default_phys = phys), SMPZONE_E_ARGUMENT);
    assert_ok(try_config(1, .default_phys = &phys[1]));
    partial[0].read = NULL;
    partial[1].write = NULL;
    partial[2].erase = NULL;
    for (size_t i = 0; i < COUNT(partial); i++) {
        assert_int_equal(try_config(1, .savable = 1, .storage = &partial[i]), SMPZONE_E_ARGUMENT);
    }
    assert_int_equal(
        init(1, (struct smpzone_expander_config){0}, SMPZONE_EXPANDER_SIZE(128, 1, 0) - 1),
        SMPZONE_E_SPACE);
}

TEST(an_all_zero_configuration_works_at_any_alignment_within_its_size)
{
    const size_t size = SMPZONE_EXPANDER_SIZE(128, 255, 0);

    for (size_t offset = 1; offset <= 8; offset++) {
        boot_usual();
        memset(rig.memory, 0xA5, sizeof rig.memory);
        assert_ok(smpzone_expander_init(&rig.expander, &rig.memory[offset], size, 255,
                                        &(struct smpzone_expander_config){0}));
        assert_int_equal((uintptr_t)rig.expander % 8, 0);
        assert_int_equal(smpzone_expander_poll(rig.expander, 0), SMPZONE_POLL_IDLE);
        zone_two_hosts();
        accept(A, DISCOVER, 254);
        accept(A, GENERAL);
        assert_response("41 00 00 11 0006 0000 80 ff @36 03 @72");
        assert_int_equal(smpzone_expander_set_presence(rig.expander, true), SMPZONE_E_ARGUMENT);
        assert_ok(smpzone_expander_set_presence(rig.expander, false));
        assert_true(rig.memory[offset - 1] == 0xA5 && rig.memory[offset + size] == 0xA5);
    }
}

TEST(saving_needs_no_callbacks_but_those_of_storage)
{
    boot_usual();
    rig.config.ops = NULL;
    power_on_only();
    settle();
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    power_on_only();
    settle();
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 'x');
}

static uint8_t default_rows[128][16];

static void make_default_table(void)
{
    struct smpzone_table table;

    assert_ok(smpzone_table_init(&table, 128));
    assert_ok(smpzone_table_set_pair(&table, 8, 127, true));
    for (unsigned source = 0; source < 128; source++) {
        assert_ok(smpzone_table_get_row(&table, source, default_rows[source], 16));
    }
}

TEST(firmware_defaults_are_current_saved_and_default_at_first)
{
    static const struct smpzone_phy_info phys[PHYS] = {
        [7] = {.zone_group = 127, .zone_group_persistent = true}};
    struct smpzone_password password;

    memset(&password, 'p', sizeof password);
    make_default_table();
    for (uint8_t savable = 0; savable <= (uint8_t)SMPZONE_SETTING_ALL; savable++) {
        boot(.savable = savable, .default_table = default_rows[0], .default_phys = phys,
             .default_password = &password, .default_zoning_enabled = true);
        for (enum smpzone_report_type type = SMPZONE_REPORT_CURRENT; type <= SMPZONE_REPORT_DEFAULT;
             type++) {
            assert_true(table_entry(type, 127, 8) && table_entry(type, 8, 127) &&
                        !table_entry(type, 8, 8));
            assert_true(type == SMPZONE_REPORT_SHADOW || password_of(type) == 'p');
        }
        accept(A, DISCOVER, 7);
        assert_bytes(&rig.response.data[96], 12, "05 00 00 7f 05 00 00 7f 05 00 00 7f");
    }
}

TEST(a_default_table_must_be_valid_from_its_first_row_to_its_last)
{
    make_default_table();
    default_rows[127][0] |= 0x40;
    assert_int_equal(try_config(1, .default_table = default_rows[0]), SMPZONE_E_ARGUMENT);
    make_default_table();
    default_rows[0][15] |= 1;
    assert_int_equal(try_config(1, .default_table = default_rows[0]), SMPZONE_E_ARGUMENT);
}

TEST(until_the_load_ends_all_is_closed_and_requests_are_busy)
{
    static const struct smpzone_phy_info phys[PHYS] = {{.zone_group = 1}, {.zone_group = 1}};

    boot(.savable = SMPZONE_SETTING_ALL, .default_phys = phys);
    rig.nor.slow = true;
    power_on_only();
    assert_int_equal(smpzone_expander_poll(rig.expander, 0), SMPZONE_POLL_IDLE);
    assert_true(expander_state().loading && rig.loads == 0 && rig.activations == 0);
    attach_sas(A, 1, 0);
    attach_sas(A, 2, 0);
    assert_int_equal(smpzone_expander_connect(rig.expander, A, 0, B), SMPZONE_OPEN_ZONE_VIOLATION);
    assert_int_equal(group_of(SAVED, A), 0);
    assert_int_equal(ask(A, LOCK), 0x05);
    assert_int_equal(smpzone_expander_reduced_functionality(rig.expander), SMPZONE_E_BUSY);
    assert_int_equal(smpzone_expander_restore_defaults(rig.expander), SMPZONE_E_BUSY);
    settle();
    assert_true(!expander_state().loading && !expander_state().zoning_enabled && rig.loads == 1 &&
                rig.activations == 1);
}

TEST_SINCE(07_305R2, reduced_functionality_reloads_unlocks_and_leaves_the_zpsds)
{
    boot(.savable = SMPZONE_SETTING_PHYS);
    zone_two_hosts();
    join_zpsds(0);
    join_zpsds(PHYS - 1);
    accept(A, SET_PASSWORD, 0, 0, 'x');
    accept(A, LOCK_WITH, 'x');
    accept(A, SET_PHY, 1, B, 0, 20);
    accept(A, ACTIVATE);
    accept(A, SET_PHY, 0, B, 0, 21);
    rig.activations = rig.broadcasts = 0;
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    assert_true(!expander_state().zone_locked && !expander_state().zoning_enabled &&
                expander_state().saving);
    assert_true(group_of(CURRENT, B) == 20 && group_of(CURRENT, DISK_A) == 0 &&
                !entry(CURRENT, 8, 10));
    assert_false(phy_state(SMPZONE_REPORT_CURRENT, 0).inside_zpsds ||
                 phy_state(SMPZONE_REPORT_CURRENT, PHYS - 1).inside_zpsds);
    assert_true(rig.activations == 1 && rig.broadcasts == 0);
    accept(B, LOCK);
    accept(B, ACTIVATE);
    settle();
    assert_int_equal(group_of(SAVED, B), 20);
}

TEST(restoring_the_defaults_saves_them_too)
{
    boot_usual();
    accept(A, LOCK);
    accept(A, ENABLE, 3);
    accept(A, SET_ROW, 8, 3, 1U << 9);
    accept(A, ACTIVATE);
    assert_int_equal(smpzone_expander_restore_defaults(rig.expander), SMPZONE_E_BUSY);
    settle();
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    assert_true(!expander_state().zoning_enabled && !expander_state().zone_locked &&
                !entry(CURRENT, 8, 9));
    settle();
    power_cycle();
    assert_true(!expander_state().zoning_enabled && !entry(CURRENT, 8, 9));
}

static enum smpzone_status handle(uint8_t phy, struct bytes frame, size_t size)
{
    rig.response.size = 99;
    enum smpzone_status status =
        smpzone_expander_handle(rig.expander, 0, &from(phy), frame.data, frame.size,
                                rig.response.data, size, &rig.response.size);
    assert_int_equal(rig.response.size == 0, status != SMPZONE_OK);
    return status;
}

TEST_SINCE(07_305R2, the_library_answers_its_thirteen_functions_and_leaves_the_rest_to_firmware)
{
    static const uint8_t own[] = {0x00, 0x04, 0x05, 0x10, 0x20, 0x81, 0x85,
                                  0x86, 0x87, 0x88, 0x89, 0x8A, 0x8B};

    boot_usual();
    for (unsigned function = 0; function < 256; function++) { /* whatever their length */
        assert_int_equal(handle(A, hex("40 %02x 00 01", function), 1024),
                         memchr(own, (int)function, sizeof own) != NULL ? SMPZONE_OK
                                                                        : SMPZONE_NOT_MINE);
    }
    assert_int_equal(handle(A, hex("40 00 00"), 1024), SMPZONE_E_FRAME_SHORT);
    assert_int_equal(handle(A, hex("41 00 00 00"), 1024), SMPZONE_E_FRAME_TYPE);
    assert_int_equal(handle(A, hex("40 00 00 00"), 1023), SMPZONE_E_SPACE);
    assert_int_equal(handle(PHYS, hex("40 00 00 00"), 1024), SMPZONE_E_ARGUMENT);
    assert_ok(handle(SMPZONE_PHY_SELF, hex("40 00 00 00"), 1024));
}

TEST(a_request_can_be_answered_in_its_own_buffer)
{
    static const char *const requests[] = {"40 20 ff 06 @9 28 80 01 @28", "40 04 ff 01 00 00 00 3f",
                                           "40 8a 00 02 0000 04 01 01 00 00 09"};

    boot_usual();
    accept(A, LOCK);
    for (size_t i = 0; i < COUNT(requests); i++) {
        struct bytes frame = hex("%s", requests[i]);

        assert_ok(smpzone_expander_handle(rig.expander, 0, &from(A), frame.data, frame.size,
                                          frame.data, 1024, &frame.size));
        assert_int_equal(group_of(SHADOW, 1), i == 2 ? 9 : 0);
        assert_int_equal(ask_frame(from(A), hex("%s", requests[i])), 0);
        assert_int_equal(frame.size, rig.response.size);
        assert_memory_equal(frame.data, rig.response.data, frame.size);
    }
}

TEST(calls_about_what_does_not_exist_are_refused)
{
    const enum smpzone_report_type unknown = (enum smpzone_report_type)4;
    struct smpzone_phy_state phy;
    struct smpzone_identify bits;
    uint8_t row[16];

    boot_usual();
    zone_two_hosts();
    unsigned long before = fingerprint();
    memset(&phy, 0xFF, sizeof phy);
    assert_int_equal(smpzone_expander_get_phy(rig.expander, SMPZONE_REPORT_CURRENT, PHYS, &phy),
                     SMPZONE_E_ARGUMENT);
    assert_bytes(&phy, sizeof phy, "@%zu", sizeof phy);
    assert_int_equal(smpzone_expander_get_phy(rig.expander, unknown, 0, &phy), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_get_row(rig.expander, SMPZONE_REPORT_CURRENT, 128, row, 16),
                     SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_get_row(rig.expander, unknown, 0, row, 16),
                     SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_get_row(rig.expander, SMPZONE_REPORT_CURRENT, 0, row, 15),
                     SMPZONE_E_SPACE);
    assert_int_equal(smpzone_expander_get_identify(rig.expander, PHYS, &bits), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_link_reset(rig.expander, PHYS, &(struct smpzone_attached){0}),
                     SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_link_lost(rig.expander, PHYS), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_phy_disabled(rig.expander, SMPZONE_PHY_SELF),
                     SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_expander_set_vacant(rig.expander, PHYS, true), SMPZONE_E_ARGUMENT);
    smpzone_expander_storage_done(rig.expander, SMPZONE_E_STORAGE); /* with nothing pending */
    assert_int_equal(fingerprint(), before);
}

/* REPORT GENERAL, REPORT ZONE PERMISSION TABLE, DISCOVER and DISCOVER LIST. */
#include "support/rig.h"

TEST_SINCE(07_305R2, report_general_keeps_firmwares_fields_and_overrides_its_zoning_ones)
{
    boot(.zone_groups = 256, .savable = SMPZONE_SETTING_PHYS);
    rig.general =
        (struct smpzone_report_general_response){.enclosure_logical_identifier = 7,
                                                 .self_configuring = true,
                                                 .externally_configurable_route_table = true,
                                                 .zone_configuring = true,
                                                 .zone_locked = true,
                                                 .zoning_enabled = true,
                                                 .saving = true,
                                                 .active_zone_manager_sas_address = 9,
                                                 .physical_presence_asserted = true};
    accept(A, GENERAL);
    if (test_revision != SMPZONE_REVISION_SAS2) {
        assert_response("41 00 00 10 0001 0000 00 08 03 @19 07 @36 4a 04 @68");
        return;
    }
    assert_response("41 00 00 11 0001 0000 80 08 23 @19 07 @36 4a 04 @72");
    assert_int_equal(ask_frame(from(A), hex("40 00 00 00")), 0);
    assert_response("41 00 00 00 0001 0000 80 08 23 @19 07 @28");
    accept(A, "20 @25");
    assert_response("41 20 00 0b 0001 @12 1e @16 8b @48");
}

TEST(the_table_comes_in_pages_of_at_most_63_or_31_rows)
{
    static const struct {
        uint16_t groups;
        uint8_t start, most, count;
    } cases[] = {{128, 0, 255, 63}, {128, 0, 2, 2},    {128, 0, 0, 0},   {128, 126, 63, 2},
                 {256, 0, 63, 31},  {256, 248, 31, 8}, {256, 255, 31, 1}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        unsigned size = cases[i].groups / 8U;

        boot(.zone_groups = cases[i].groups);
        accept(A, "04 00 00 %02x %02x", cases[i].start, cases[i].most);
        assert_bytes(rig.response.data, 16, "41 04 00 %02x 0001 00 %02x @13 %02x %02x %02x",
                     3 + cases[i].count * size / 4, size == 32 ? 0x40 : 0, size / 4, cases[i].start,
                     cases[i].count);
        assert_int_equal(rig.response.size, 16 + cases[i].count * size);
    }
}

TEST_SINCE(07_305R2, each_report_type_gives_its_own_table)
{
    static const unsigned expected[] = {0x0202, 0x0402, 0x0802, 0x0002};

    boot_usual();
    accept(A, LOCK);
    accept(A, SET_ROW, 8, 0, 1U << 9);
    accept(A, SET_ROW, 8, 1, 1U << 11);
    accept(A, ACTIVATE);
    accept(A, SET_ROW, 8, 0, 1U << 10);
    for (unsigned type = 0; type < 4; type++) {
        accept(B, "04 %02x 00 08 01", type);
        assert_response("41 04 00 07 0001 %02x @13 %02x 08 01 @30 %04x", 0x80 | type,
                        test_revision == SMPZONE_REVISION_SAS2 ? 4 : 0, expected[type]);
        accept(B, "04 %02x 00 00 03", type);
        assert_bytes(&rig.response.data[16], 48, "@15 02 ff*16 @47 02");
    }
}

TEST_SINCE(07_305R2, discover_reports_current_default_saved_and_shadow_values)
{
    static const struct smpzone_phy_info defaults[PHYS] = {
        [5] = {.zone_group = 20, .inside_zpsds_persistent = true}};

    boot(.savable = SMPZONE_SETTING_ALL, .default_phys = defaults);
    rig.device_types[5] = SMPZONE_DEVICE_END;
    attach_sas(5, 1, REQUESTED);
    accept(A, LOCK);
    accept(A, SET_PHY, 0, 5, PERSISTENT, 21);
    accept(A, SET_PHY, 1, 5, REQUESTED, 22);
    settle();
    accept(A, ENABLE, 1);
    accept(A, ACTIVATE);
    accept(A, SET_PHY, 0, 5, PERSISTENT | REQUESTED, 23);
    accept(A, DISCOVER, 5);
    assert_response("41 10 00 %s 0002 @9 05 0000 10 @24 5000000000000a05 00 02 @60 04 0000 15 "
                    "@96 20 0000 14 11 0000 16 14 0000 17 %s",
                    test_revision == SMPZONE_REVISION_SAS2 ? "1d" : "1a",
                    test_revision == SMPZONE_REVISION_SAS2 ? "ffff @120" : "");
    attach_sas(5, 1, INSIDE_PERSISTENT);
    accept(A, DISCOVER, 5);
    assert_int_equal(rig.response.data[33], 0x04);
    attach_sas(5, 1, REQUESTED | INSIDE_PERSISTENT);
    assert_ok(smpzone_expander_link_lost(rig.expander, 5));
    accept(A, DISCOVER, 5);
    assert_int_equal(rig.response.data[33], 0);
    attach_sata(5, false);
    accept(A, DISCOVER, 5);
    assert_int_equal(rig.response.data[33], 0);
}

TEST_SINCE(07_305R0, a_phy_that_the_requester_cannot_reach_seems_vacant_unless_the_group_is_ignored)
{
    boot_usual();
    accept(B, "10 00000000 00 %02x 0000", DISK_A);
    zone_two_hosts();
    accept(A, "10 00000000 00 %02x 0000", DISK_A);
    assert_int_equal(ask(B, "10 00000000 00 %02x 0000", DISK_A), 0x16);
    accept(B, DISCOVER, DISK_A);
    assert_ok(smpzone_expander_set_vacant(rig.expander, DISK_A, true));
    assert_int_equal(ask(A, DISCOVER, DISK_A), 0x16);
    assert_ok(smpzone_expander_set_vacant(rig.expander, DISK_A, false));
    accept(A, DISCOVER, DISK_A);
}

TEST(a_list_shows_a_hidden_phy_by_its_identifier_alone)
{
    boot_usual();
    zone_two_hosts();
    memset(rig.device_types, SMPZONE_DEVICE_END, PHYS);
    accept(B, LOCK);
    accept(B, ENABLE, 0);
    accept(B, "20 @5 02 02 00 01 @25");
    assert_response("41 20 00 17 0006 0000 02 02 00 01 06 @16 c6 @48 02 16 @72 03 00 10 @80 0b @84 "
                    "5000000000000a03 @96");
    accept(B, "20 @5 02 01 00 00 @25");
    assert_bytes(&rig.response.data[48], rig.response.size - 48, "41 10 16 00 @9 02 @120");
    accept(B, "20 @5 00 08 03 01 @25");
    assert_bytes(&rig.response.data[8], 4, "03 01 03 01");
}

TEST(each_filter_lists_its_own_phys)
{
    static const char *const expected[] = {"0001020304050607", "0305", "02030507", "02"};

    boot_usual();
    memcpy(rig.device_types, (uint8_t[]){0, 0, 1, 2, 0, 3, 0, 4}, PHYS);
    for (unsigned filter = 0; filter < 4; filter++) {
        struct bytes phys = hex("%s", expected[filter]);

        accept(A, "20 @6 28 %02x 01 @25", filter);
        assert_bytes(&rig.response.data[8], 3, "%02x %02zx %02x", phys.data[0], phys.size, filter);
        for (size_t i = 0; i < phys.size; i++) {
            assert_int_equal(rig.response.data[48 + 24 * i], phys.data[i]);
        }
    }
    accept(A, "20 @5 06 28 01 01 @25");
    assert_bytes(&rig.response.data[8], 2, "06 00");
}

TEST(a_list_holds_8_long_or_40_short_descriptors_from_any_start)
{
    static const struct {
        uint8_t type, start, most, count;
    } cases[] = {{0, 3, 255, 8},  {0, 250, 8, 5}, {0, 0, 0, 0},
                 {1, 3, 255, 40}, {1, 3, 39, 39}, {1, 254, 40, 1}};

    boot_with_phys(255, (struct smpzone_expander_config){0});
    for (size_t i = 0; i < COUNT(cases); i++) {
        size_t size = cases[i].type == 0 ? 120 : 24;

        accept(A, "20 @5 %02x %02x 00 %02x @25", cases[i].start, cases[i].most, cases[i].type);
        assert_int_equal(rig.response.size, 48 + size * cases[i].count);
        assert_int_equal(rig.response.data[9], cases[i].count);
        for (size_t at = 0; at < cases[i].count; at++) {
            assert_int_equal(rig.response.data[48 + at * size + (cases[i].type == 0 ? 9 : 0)],
                             cases[i].start + at);
        }
    }
}

TEST(a_long_descriptor_is_the_discover_response)
{
    boot_usual();
    zone_two_hosts();
    accept(A, DISCOVER, DISK_B);
    const struct bytes alone = rig.response;
    accept(A, "20 @5 %02x 01 80 00 @25", DISK_B);
    assert_memory_equal(&rig.response.data[48], alone.data, 120);
}

TEST(a_cut_response_keeps_its_counts)
{
    boot_usual();
    assert_int_equal(ask_frame(from(A), hex("40 04 04 01 00 00 00 3f")), 0);
    assert_response("41 04 00 ff 0001 @13 04 00 3f @20");
    assert_int_equal(ask_frame(from(A), hex("40 86 00 09 @40")), 0);
    assert_response("41 86 00 03");
}

TEST(firmware_reads_any_run_of_rows_of_any_table)
{
    static uint8_t rows[128][16];

    boot_usual();
    zone_two_hosts();
    assert_ok(smpzone_expander_get_rows(rig.expander, SMPZONE_REPORT_CURRENT, 9, 119, rows[0],
                                        119 * sizeof rows[0]));
    assert_bytes(rows, 48, "@14 0802 @30 0102 @46 0202");
    assert_ok(smpzone_expander_get_rows(rig.expander, SMPZONE_REPORT_DEFAULT, 1, 2, rows[0], 32));
    assert_bytes(rows, 48, "ff*16 @31 02 @46 0202");
    assert_ok(smpzone_expander_get_rows(rig.expander, SMPZONE_REPORT_SAVED, 128, 0, rows[0], 0));
    assert_int_equal(
        smpzone_expander_get_rows(rig.expander, SMPZONE_REPORT_SAVED, 1, 2, rows[0], 31),
        SMPZONE_E_SPACE);
    assert_int_equal(
        smpzone_expander_get_rows(rig.expander, SMPZONE_REPORT_SAVED, 1, 128, rows[0], sizeof rows),
        SMPZONE_E_ARGUMENT);
    assert_int_equal(
        smpzone_expander_get_rows(rig.expander, SMPZONE_REPORT_SAVED, 129, 0, rows[0], sizeof rows),
        SMPZONE_E_ARGUMENT);
}

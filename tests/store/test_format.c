/* The stored format, and records that are damaged or not this expander's. */
#include "generations.h"

#include <stdio.h>

#define BODY 96U

static void put_crc(uint8_t *at, const uint8_t *bytes, size_t length)
{
    memcpy(at, hex("%08lx", smpzone_crc32(0, bytes, (unsigned)length)).data, 4);
}

/* After an edit to the slot's first header or its body, makes the record intact again. */
static void reseal(unsigned slot)
{
    uint8_t *bytes = rig.nor.slots[slot];

    put_crc(&bytes[16], &bytes[BODY], rig.nor.slot_size - BODY);
    put_crc(&bytes[28], bytes, 28);
    memcpy(&bytes[32], bytes, 32);
    memcpy(&rig.nor.slots[1 - slot][64], bytes, 32);
}

static void start_with_one_record(void)
{
    boot_usual();
    save_generation(1);
}

TEST(a_record_is_laid_out_as_specified)
{
    boot_with_phys(17, (struct smpzone_expander_config){.savable = SMPZONE_SETTING_ALL});
    save_generation(1);
    const uint8_t *slot = rig.nor.slots[0];
    assert_int_equal(rig.nor.slot_size, 96 + 32 + 32 + 64 + 2048);
    assert_bytes(slot, 28, "534d505a 00000001 00000000 0080 11 0f %08lx @28",
                 smpzone_crc32(0, &slot[BODY], 2176));
    assert_bytes(&slot[28], 4, "%08lx", smpzone_crc32(0, slot, 28));
    assert_memory_equal(&slot[32], slot, 32);
    assert_memory_equal(&rig.nor.slots[1][64], slot, 32);
    assert_bytes(&slot[64], 192, "ff*32 01 @64 01*32 04 09 @128 04 09 @175 02 ff*16");
    assert_bytes(&slot[rig.nor.slot_size - 16], 16, "@14 02 02");
}

TEST(phys_that_fill_their_last_block_are_followed_at_once_by_the_table)
{
    boot_with_phys(16, (struct smpzone_expander_config){.savable = SMPZONE_SETTING_ALL});
    save_generation(1);
    assert_int_equal(rig.nor.slot_size, 96 + 32 + 32 + 32 + 2048);
    assert_bytes(&rig.nor.slots[0][192], 32, "@15 02 ff*16");
}

TEST(a_setting_that_cannot_be_saved_is_stored_as_zeros)
{
    static const struct smpzone_phy_info phys[PHYS] = {{.zone_group = 9}};

    boot(.savable = SMPZONE_SETTING_PASSWORD, .default_zoning_enabled = true, .default_phys = phys);
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    assert_bytes(&rig.nor.slots[0][BODY], rig.nor.slot_size - BODY, "@32 78*32 @96");
    power_cycle();
    assert_true(expander_state().zoning_enabled && group_of(CURRENT, 0) == 9);
}

/* The same three saves on any CPU, and in any release that writes format 1. */
static void make_fixture(void)
{
    boot_with_phys(
        37, (struct smpzone_expander_config){.zone_groups = 256, .savable = SMPZONE_SETTING_ALL});
    for (int generation = 1; generation <= 3; generation++) {
        save_generation(generation);
    }
}

/* Released firmware has stored this. The file must never be changed: add another instead. */
static void read_fixture(struct image *image)
{
    FILE *file = fopen("format-1.bin", "rb");

    assert_non_null(file);
    for (size_t slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) {
        assert_int_equal(fread(image->slots[slot], 1, rig.nor.slot_size, file), rig.nor.slot_size);
    }
    assert_true(fgetc(file) == EOF && fclose(file) == 0);
}

TEST(an_image_in_format_1_opens_whole)
{
    static struct image image;

    boot_with_phys(
        37, (struct smpzone_expander_config){.zone_groups = 256, .savable = SMPZONE_SETTING_ALL});
    read_fixture(&image);
    put_image(&image);
    assert_int_equal(loaded_generation(), 3);
    save_generation(4);
    assert_int_equal(loaded_generation(), 4);
}

/* With the test above, on two CPUs, this shows that an image saved on either loads on the other. */
TEST(this_cpu_writes_that_very_image)
{
    static struct image image;

    make_fixture();
    read_fixture(&image);
    assert_memory_equal(rig.nor.slots[0], image.slots[0], rig.nor.slot_size);
    assert_memory_equal(rig.nor.slots[1], image.slots[1], rig.nor.slot_size);
}

static void assert_fault(enum smpzone_status status)
{
    static struct image before;

    take_image(&before);
    assert_int_equal(loaded_generation(), FAULT);
    assert_int_equal(rig.load_status, status);
    assert_int_equal(ask(A, LOCK), 0x21);
    assert_memory_equal(rig.nor.slots[0], before.slots[0], rig.nor.slot_size);
}

TEST(a_newer_format_is_reported)
{
    start_with_one_record();
    rig.nor.slots[0][7] = 2;
    reseal(0);
    assert_fault(SMPZONE_E_RECORD_VERSION);
}

TEST(a_record_of_another_geometry_is_reported)
{
    for (int way = 0; way < 4; way++) {
        start_with_one_record();
        rig.phys = way == 0 ? PHYS - 1 : way == 1 ? PHYS + 1 : PHYS;
        rig.config.zone_groups = way == 2 ? 256 : 128;
        rig.config.savable =
            way == 3 ? SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_TABLE : SMPZONE_SETTING_ALL;
        assert_fault(SMPZONE_E_RECORD_GEOMETRY);
    }
}

TEST(firmware_that_can_save_more_than_the_record_holds_takes_the_defaults_for_the_rest)
{
    boot(.savable = SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_TABLE);
    save_generation(1);
    rig.config.savable = SMPZONE_SETTING_ALL;
    rig.nor.slot_size = SMPZONE_STORE_SLOT_SIZE(128, PHYS, SMPZONE_SETTING_ALL);
    power_cycle();
    assert_true(rig.load_status == SMPZONE_OK && group_of(CURRENT, 0) == 9 &&
                !entry(CURRENT, 127, 9) && entry(CURRENT, 127, 1));
    save_generation(2);
    assert_int_equal(loaded_generation(), 2);
}

TEST(impossible_values_under_a_good_crc_are_damage)
{
    static const struct {
        size_t offset;
        uint8_t value;
    } edits[] = {{0, 2},         {64, 0x01},      {64, 0x40},           {65, 128},
                 {64 + 15, 128}, {96 + 15, 0x03}, {96 + 126 * 16, 0x80}};

    for (size_t i = 0; i < COUNT(edits); i++) {
        start_with_one_record();
        rig.nor.slots[0][BODY + edits[i].offset] = edits[i].value;
        reseal(0);
        assert_fault(SMPZONE_E_RECORD_DAMAGED);
    }
}

TEST(every_flag_and_the_highest_group_are_stored)
{
    start_with_one_record();
    memcpy(&rig.nor.slots[0][BODY + 64 + 2], "\x3C\x7F", 2);
    reseal(0);
    power_cycle();
    const struct smpzone_phy_info expected = {127, true, true, true, true, {0}};
    const struct smpzone_phy_state loaded = phy_state(SMPZONE_REPORT_CURRENT, 1);
    assert_true(smpzone_phy_info_equal(&loaded.info, &expected));
}

TEST(a_wiped_slot_or_foreign_data_is_damage_and_not_blank)
{
    for (int records = 1; records <= 2; records++) {
        boot_usual();
        for (int generation = 1; generation <= records; generation++) {
            save_generation(generation);
        }
        memset(rig.nor.slots[records - 1], 0xFF, rig.nor.slot_size);
        assert_fault(SMPZONE_E_RECORD_DAMAGED);
    }
    for (size_t at = 0; at < BODY; at++) {
        boot_usual();
        rig.nor.slots[1][at] = 0xFE;
        assert_fault(SMPZONE_E_RECORD_DAMAGED);
    }
    start_with_one_record();
    rig.nor.slots[0][0] = 'X'; /* another program's magic, under a good CRC */
    reseal(0);
    assert_fault(SMPZONE_E_RECORD_DAMAGED);
}

TEST(a_save_or_a_factory_reset_ends_the_fault)
{
    for (int way = 0; way < 3; way++) {
        start_with_one_record();
        rig.nor.slots[0][BODY + 32] ^= 1;
        assert_fault(SMPZONE_E_RECORD_DAMAGED);
        if (way == 0) {
            save_generation(2);
        } else if (way == 1) {
            assert_ok(smpzone_expander_restore_defaults(rig.expander));
        } else { /* even one that changes nothing */
            assert_ok(smpzone_expander_set_presence(rig.expander, true));
            accept(A, SET_PASSWORD, 3, 0, 0xFF);
        }
        settle();
        assert_false(expander_state().failed_closed);
        power_cycle();
        assert_true(rig.load_status == SMPZONE_OK &&
                    (way == 2 || saved_generation() == 2 - 2 * way));
    }
}

TEST(sequence_numbers_wrap)
{
    start_with_one_record();
    memcpy(&rig.nor.slots[0][8], "\xFF\xFF\xFF\xFE", 4);
    reseal(0);
    for (int generation = 2; generation <= 5; generation++) {
        save_generation(generation);
        assert_int_equal(loaded_generation(), generation);
    }
}

TEST(a_header_is_newer_only_if_it_is_ahead_by_at_most_half_the_range)
{
    uint8_t *other = rig.nor.slots[1];

    start_with_one_record();
    memcpy(other, rig.nor.slots[0], 32);
    memcpy(&other[8], hex("80000001").data, 4);
    put_crc(&other[28], other, 28);
    assert_int_equal(loaded_generation(), 1);
    memcpy(&other[8], hex("7fffffff").data, 4);
    put_crc(&other[28], other, 28);
    assert_fault(SMPZONE_E_RECORD_DAMAGED); /* it is chosen, and has no body */
}

TEST(a_record_written_over_a_slot_without_headers_is_newer_than_the_witness)
{
    start_with_one_record();
    memset(rig.nor.slots[0], 0, 64);
    save_generation(2);
    assert_bytes(&rig.nor.slots[0][8], 4, "00000002");
}

TEST(a_save_goes_by_what_storage_holds_now_and_not_by_what_was_loaded)
{
    start_with_one_record();
    save_generation(2);
    memset(rig.nor.slots, 0xFF, sizeof rig.nor.slots);
    rig.nor.slots[1][64] = 0; /* where the witness goes */
    save_generation(3);
    assert_bytes(rig.nor.slots[0], 12, "534d505a 00000001 00000000");
    assert_int_equal(rig.nor.rewrites, 0);
}

TEST(bytes_in_a_body_are_never_taken_for_a_header)
{
    uint8_t *forged = &rig.nor.slots[0][BODY + 96];

    start_with_one_record();
    memcpy(forged, rig.nor.slots[0], 32);
    forged[10] = 1;
    put_crc(&forged[28], forged, 28);
    assert_fault(SMPZONE_E_RECORD_DAMAGED);
    save_generation(2);
    assert_bytes(&rig.nor.slots[1][8], 4, "00000001");
}

TEST(a_headers_reserved_bytes_are_zero_whatever_the_body_holds)
{
    boot_with_phys(48, (struct smpzone_expander_config){.savable = SMPZONE_SETTING_PHYS});
    accept(A, LOCK);
    accept(A, SET_PHY, 3, 43, 0, 9);
    accept(A, ACTIVATE);
    settle();
    assert_bytes(&rig.nor.slots[0][20], 8, "00*8");
}

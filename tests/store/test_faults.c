/*
 * Life after a load fault: failing closed, keeping good records, reloading and the factory reset.
 */
#include "generations.h"

#define BODY 96U

static uint8_t open_rows[128][16];
static const struct smpzone_phy_info open_phys[PHYS] = {[DISK_A] = {.zone_group = 1},
                                                        [PHYS - 1] = {.zone_group = 9}};

static void start_with(int records)
{
    boot_usual();
    for (int generation = 1; generation <= records; generation++) {
        save_generation(generation);
    }
}

static void fail_one_read_at_boot(void)
{
    power_on_only();
    rig.nor.calls_until_failure = 6;
    settle();
    assert_int_equal(rig.load_status, SMPZONE_E_STORAGE);
}

/* Firmware whose every default is laxer than the strictest value. */
static void update_to_lax_firmware(uint8_t savable)
{
    struct smpzone_table table;

    assert_ok(smpzone_table_init(&table, 128));
    assert_ok(smpzone_table_set_pair(&table, 9, 9, true));
    for (unsigned source = 0; source < 128; source++) {
        assert_ok(smpzone_table_get_row(&table, source, open_rows[source], 16));
    }
    rig.config.savable = savable;
    rig.config.default_table = open_rows[0];
    rig.config.default_phys = open_phys;
    power_cycle();
}

/* The mask of settings whose value of this type is the strictest. */
static unsigned strict(enum smpzone_report_type type)
{
    accept(A, DISCOVER, PHYS - 1);
    const uint8_t *values = &rig.response.data[type == SMPZONE_REPORT_SAVED ? 100 : 60];
    unsigned mask = (values[0] & 1U) | (values[3] == 0 ? 4U : 0);

    return mask | (table_entry(type, 9, 9) ? 0 : 2U) | (password_of(type) == 0xFF ? 8U : 0);
}

TEST(a_load_fault_hardens_all_four_settings_whatever_can_be_saved)
{
    for (uint8_t savable = 1; savable < (uint8_t)SMPZONE_SETTING_ALL; savable++) {
        start_with(1);
        update_to_lax_firmware(savable);
        assert_int_equal(rig.load_status, SMPZONE_E_RECORD_GEOMETRY);
        assert_int_equal(strict(SMPZONE_REPORT_CURRENT), SMPZONE_SETTING_ALL);
        assert_int_equal(strict(SMPZONE_REPORT_SAVED), SMPZONE_SETTING_ALL);
        assert_int_equal(ask(A, LOCK), 0x21);
        assert_ok(smpzone_expander_reduced_functionality(rig.expander));
        assert_int_equal(strict(SMPZONE_REPORT_CURRENT), SMPZONE_SETTING_ALL);
    }
}

TEST(after_a_load_fault_a_swapped_device_gets_group_0_in_every_revision)
{
    for (uint8_t revision = 0; smpzone_revision_is_supported(revision); revision++) {
        start_with(1);
        rig.config.revision = revision;
        update_to_lax_firmware(SMPZONE_SETTING_PASSWORD);
        attach_sas(DISK_A, 1, 0);
        attach_sas(DISK_A, 2, 0);
        assert_int_equal(group_of(CURRENT, DISK_A), 0);
    }
}

TEST(a_save_over_damage_keeps_the_other_savable_settings_closed)
{
    for (uint8_t savable = 8; savable <= (uint8_t)SMPZONE_SETTING_ALL; savable++) {
        boot_usual();
        memset(rig.nor.slots, 0, sizeof rig.nor.slots);
        update_to_lax_firmware(savable);
        assert_ok(smpzone_expander_set_presence(rig.expander, true));
        accept(A, SET_PASSWORD, 3, 0, 'x');
        settle();
        assert_int_equal(strict(SMPZONE_REPORT_SAVED), savable & 7);
        power_cycle();
        assert_int_equal(strict(SMPZONE_REPORT_CURRENT), savable & 7);
        assert_int_equal(rig.nor.rewrites, 0);
    }
}

TEST(firmware_that_saves_nothing_ignores_saved_zoning_and_leaves_it_there)
{
    start_with(1);
    rig.nor.calls = 0;
    rig.config.savable = 0;
    power_cycle();
    assert_true(rig.load_status == SMPZONE_OK && !expander_state().zoning_enabled);
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    settle();
    assert_true(rig.nor.calls == 0 && rig.saves == 0);
    rig.config.savable = SMPZONE_SETTING_ALL;
    assert_int_equal(loaded_generation(), 1);
}

TEST(after_a_failed_read_no_save_touches_the_record_and_a_reload_finds_it)
{
    start_with(3);
    fail_one_read_at_boot();
    rig.nor.calls = 0;
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    accept(A, SET_PASSWORD, 3, 0, 'x');
    assert_int_equal(smpzone_expander_reload(rig.expander), SMPZONE_E_BUSY);
    settle();
    save_generation(4);
    assert_true(rig.saves == 2 && rig.save_status == SMPZONE_E_STORAGE && rig.nor.calls == 0);
    assert_true(expander_state().failed_closed && password_of(SMPZONE_REPORT_SAVED) == 0xFF);
    assert_ok(smpzone_expander_reload(rig.expander));
    settle();
    assert_true(rig.loads == 2 && rig.load_status == SMPZONE_OK && saved_generation() == 3);
    assert_true(!expander_state().failed_closed && group_of(CURRENT, 0) == 11);
    assert_int_equal(smpzone_expander_reload(rig.expander), SMPZONE_E_ARGUMENT);
    save_generation(5);
    assert_int_equal(loaded_generation(), 5);
}

TEST(a_reload_is_closed_until_it_ends_and_gives_what_storage_lacks_its_default)
{
    boot_usual();
    accept(A, SET_PASSWORD, 3, 0, 'x');
    settle();
    update_to_lax_firmware(SMPZONE_SETTING_ALL);
    fail_one_read_at_boot();
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    zone_two_hosts();
    join_zpsds(SPARE);
    accept(A, LOCK);
    accept(A, DISABLE, 0);
    accept(A, ACTIVATE);
    rig.activations = 0;
    assert_ok(smpzone_expander_reload(rig.expander));
    assert_true(rig.activations == 1 && expander_state().loading && !expander_state().zone_locked);
    assert_int_equal(smpzone_expander_connect(rig.expander, A, 0, SPARE),
                     SMPZONE_OPEN_ZONE_VIOLATION);
    assert_int_equal(ask(A, GENERAL), 0x05);
    assert_int_equal(smpzone_expander_reload(rig.expander), SMPZONE_E_BUSY);
    settle();
    assert_true(rig.activations == 2 && strict(SMPZONE_REPORT_CURRENT) == 0);
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 'x');
}

static void save_one(unsigned setting)
{
    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    accept(A, LOCK);
    assert_int_equal(setting == SMPZONE_SETTING_ENABLED ? ask(A, DISABLE, 3)
                     : setting == SMPZONE_SETTING_TABLE ? ask(A, SET_ROW, 20, 3, 1U << 21)
                     : setting == SMPZONE_SETTING_PHYS  ? ask(A, SET_PHY, 3, B, 0, 20)
                                                        : ask(A, SET_PASSWORD, 3, 0, 'x'),
                     0);
    accept(A, ACTIVATE);
    settle();
}

TEST(only_new_zoning_displaces_another_firmwares_record)
{
    for (unsigned setting = 1; setting <= SMPZONE_SETTING_PASSWORD; setting <<= 1) {
        bool rezones = setting == SMPZONE_SETTING_TABLE || setting == SMPZONE_SETTING_PHYS;

        start_with(1);
        rig.phys = PHYS - 1;
        assert_int_equal(loaded_generation(), FAULT);
        save_one(setting);
        assert_int_equal(rig.save_status, rezones ? SMPZONE_OK : SMPZONE_E_STORAGE);
        rig.phys = PHYS;
        assert_int_equal(loaded_generation(), rezones ? FAULT : 1);
    }
}

TEST(an_unreadable_block_counts_as_damage_to_that_block_alone)
{
    for (int records = 0; records <= 2; records++) {
        start_with(records);
        for (size_t i = 0; i < 2 * rig.nor.slot_size / 32; i++) {
            size_t slot = i % 2;
            size_t block = i / 2;
            bool matters =
                records == 0 ? slot == 1 && block < 3 : (int)slot == records - 1 && block >= 3;

            rig.nor.torn[slot][block] = true;
            assert_int_equal(loaded_generation(), matters ? FAULT : records);
            assert_int_equal(rig.load_status, matters ? SMPZONE_E_RECORD_DAMAGED : SMPZONE_OK);
            rig.nor.torn[slot][block] = false;
        }
    }
}

TEST(no_block_is_programmed_twice_whichever_one_is_spoilt)
{
    for (int i = 0; i < 3 * 2 * 5; i++) {
        uint8_t *slot = rig.nor.slots[i / 3 % 2];
        int how = i / 6;

        start_with(i % 3);
        if (how == 0) {
            memset(slot, 0xFF, rig.nor.slot_size);
        } else if (how == 1) {
            rig.nor.torn[i / 3 % 2][2] = true;
        } else {
            memset(&slot[how == 2 ? 64 : 0], 0, how == 4 ? BODY : how == 3 ? 64 : 1);
        }
        power_cycle();
        save_generation(4);
        assert_true(rig.save_status == SMPZONE_OK && rig.nor.rewrites == 0);
        assert_int_equal(loaded_generation(), 4);
        size_t own = rig.nor.slots[0][BODY + 32] == 4 ? 0 : 1;
        assert_memory_equal(&rig.nor.slots[1 - own][64], rig.nor.slots[own], 32); /* the witness */
    }
}

static struct {
    long after; /* this many good reads */
    enum smpzone_status status;
    uint8_t fill;
} bad_reads;

static enum smpzone_status read_badly(void *context, unsigned slot, size_t offset, uint8_t *data,
                                      size_t length)
{
    if (bad_reads.after-- > 0) {
        return nor_storage.read(context, slot, offset, data, length);
    }
    memset(data, bad_reads.fill, length);
    return bad_reads.status;
}

static void check_factory_reset(int records, long after, enum smpzone_status status, uint8_t fill)
{
    struct smpzone_storage storage = nor_storage;

    start_with(records);
    storage.read = read_badly;
    rig.config.storage = &storage;
    bad_reads.after = 0;
    bad_reads.status = status;
    bad_reads.fill = fill;
    power_cycle();
    bad_reads.after = after;
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    settle();
    assert_true(rig.saves == 1 && rig.save_status == SMPZONE_OK && !expander_state().failed_closed);
    assert_true(saved_generation() == 0 && rig.nor.rewrites == 0);
    for (size_t slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) { /* no old password is left */
        assert_true(rig.nor.slots[slot][BODY + 32] == 0 || rig.nor.slots[slot][BODY + 32] == 0xFF);
    }
    rig.config.storage = &nor_storage;
    assert_int_equal(loaded_generation(), 0);
}

TEST(a_factory_reset_works_whatever_reads_return)
{
    static const enum smpzone_status statuses[] = {SMPZONE_OK, SMPZONE_E_STORAGE,
                                                   SMPZONE_E_UNREADABLE, SMPZONE_E_ARGUMENT};

    for (int records = 1; records <= 3; records++) {
        for (long after = 0; after < 10; after++) {
            for (size_t i = 0; i < 2 * COUNT(statuses); i++) {
                check_factory_reset(records, after, statuses[i / 2], i % 2 == 0 ? 0x5A : 0xFF);
            }
        }
    }
}

TEST(a_factory_reset_that_cannot_erase_says_so)
{
    start_with(1);
    assert_ok(smpzone_expander_restore_defaults(rig.expander));
    rig.nor.dead = true;
    settle();
    assert_true(rig.save_status == SMPZONE_E_STORAGE && saved_generation() == 1);
}

TEST(a_cut_at_any_byte_of_a_factory_reset_leaves_the_old_values_or_the_defaults)
{
    for (int records = 1; records <= 2; records++) {
        bool finished = false;

        for (long byte = 0; !finished; byte++) {
            boot_with_phys(2, (struct smpzone_expander_config){.savable = 0xD});
            for (int generation = 1; generation <= records; generation++) {
                save_generation(generation);
            }
            rig.nor.has_ecc = byte % 2 != 0;
            rig.nor.tear = (enum nor_tear)(byte % TEARS);
            rig.nor.bytes_until_cut = byte;
            assert_ok(smpzone_expander_restore_defaults(rig.expander));
            settle();
            finished = !rig.nor.dead;
            int loaded = loaded_generation();
            assert_true(loaded == 0 || (loaded == records && !finished));
        }
    }
}

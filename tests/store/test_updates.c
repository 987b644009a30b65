/* Firmware updates and rollbacks: larger expanders, and corrected defaults. */
#include "generations.h"

#define MORE_PHYS 20U

static uint8_t rows[256 * 32];
static struct smpzone_phy_info phys[MORE_PHYS];
static struct smpzone_password password;

/* Its defaults: enabled, the password 'd', every phy in group 30, and the last group reaches 30. */
static void update(unsigned groups, unsigned phy_count)
{
    static struct smpzone_table table;

    assert_ok(smpzone_table_init(&table, groups));
    assert_ok(smpzone_table_set_pair(&table, 30, groups - 1, true));
    assert_ok(smpzone_table_set_pair(&table, 30, 31, true));
    for (size_t source = 0; source < groups; source++) {
        assert_ok(smpzone_table_get_row(&table, (unsigned)source, &rows[source * groups / 8], 32));
    }
    for (size_t phy = 0; phy < MORE_PHYS; phy++) {
        phys[phy].zone_group = 30;
    }
    memset(&password, 'd', sizeof password);
    rig.config.default_table = rows;
    rig.config.default_phys = phys;
    rig.config.default_password = &password;
    rig.config.default_zoning_enabled = true;
    rig.config.accept_smaller_record = true;
    rig.config.zone_groups = (uint16_t)groups;
    rig.phys = phy_count;
    rig.nor.slot_size = SMPZONE_STORE_SLOT_SIZE(256, MORE_PHYS, SMPZONE_SETTING_ALL);
    power_cycle();
}

static void roll_back(void)
{
    rig.config = (struct smpzone_expander_config){.ops = rig.config.ops,
                                                  .storage = &nor_storage,
                                                  .context = &rig,
                                                  .savable = SMPZONE_SETTING_ALL,
                                                  .physical_presence_supported = true,
                                                  .accept_smaller_record = true};
    rig.phys = PHYS;
}

static void assert_kept_and_extended(unsigned groups, unsigned phy_count)
{
    assert_true(rig.load_status == SMPZONE_OK && password_of(SMPZONE_REPORT_CURRENT) == 2);
    assert_true(!expander_state().zoning_enabled && group_of(CURRENT, PHYS - 1) == 10 &&
                group_of(CURRENT, 1) == 0);
    assert_true(entry(CURRENT, 127, 10) && entry(CURRENT, 10, 127) && !entry(CURRENT, 30, 31));
    for (uint8_t phy = PHYS; phy < (uint8_t)phy_count; phy++) {
        assert_int_equal(group_of(CURRENT, phy), 30);
    }
    assert_true(groups == 128 ||
                (entry(CURRENT, 255, 30) && entry(CURRENT, 1, 200) && !entry(CURRENT, 255, 10)));
}

TEST(a_smaller_record_loads_with_defaults_for_the_rest_and_rolls_back_until_a_save)
{
    for (unsigned way = 1; way < 4; way++) {
        unsigned groups = (way & 1) != 0 ? 256 : 128;
        unsigned phy_count = (way & 2) != 0 ? MORE_PHYS : PHYS;

        boot_usual();
        save_generation(2);
        update(groups, phy_count);
        assert_kept_and_extended(groups, phy_count);
        roll_back();
        assert_int_equal(loaded_generation(), 2);

        update(groups, phy_count);
        accept(A, SET_PASSWORD, 3, 2, 2); /* unchanged, but storage lacks the new phys or groups */
        settle();
        roll_back();
        assert_int_equal(loaded_generation(), FAULT);
        assert_int_equal(rig.load_status, SMPZONE_E_RECORD_GEOMETRY);
        update(groups, phy_count);
        assert_kept_and_extended(groups, phy_count);

        assert_ok(smpzone_expander_restore_defaults(rig.expander));
        settle();
        roll_back();
        assert_int_equal(loaded_generation(), 0);
    }
}

/* The mask of settings whose current value is the updated firmware's default. */
static unsigned at_new_default(void)
{
    return expander_state().zoning_enabled + 2U * entry(CURRENT, 30, 31) +
           4U * (group_of(CURRENT, A) == 30) + 8U * (password_of(SMPZONE_REPORT_CURRENT) == 'd');
}

/* Each value that is saved equals the old firmware's default. */
static void save_unchanged(unsigned setting)
{
    accept(A, LOCK);
    assert_int_equal(setting == SMPZONE_SETTING_ENABLED ? ask(A, DISABLE, 3)
                     : setting == SMPZONE_SETTING_TABLE ? ask(A, SET_ROW, 20, 3, 0U)
                     : setting == SMPZONE_SETTING_PHYS  ? ask(A, SET_PHY, 3, B, 0, 0)
                                                        : ask(A, SET_PASSWORD, 3, 0, 0),
                     0);
    accept(A, ACTIVATE);
    settle();
}

TEST(corrected_defaults_take_effect_for_just_those_settings_that_were_never_saved)
{
    for (unsigned i = 0; i < 32; i++) {
        unsigned saved = i / 2;

        boot_usual();
        for (unsigned setting = 1; setting <= SMPZONE_SETTING_PASSWORD; setting <<= 1) {
            if ((saved & setting) != 0) {
                save_unchanged(setting);
            }
            if (i % 2 != 0) {
                power_cycle();
            }
        }
        update(128, PHYS);
        assert_int_equal(at_new_default(), SMPZONE_SETTING_ALL & ~saved);
    }
}

TEST(a_factory_reset_freezes_no_default_and_nor_does_the_save_after_it)
{
    for (int wipes = 0; wipes < 2; wipes++) {
        boot_usual();
        save_generation(2);
        rig.nor.calls_until_failure = wipes ? 0 : NOR_NEVER; /* after a failed read, it wipes */
        assert_ok(smpzone_expander_restore_defaults(rig.expander));
        assert_int_equal(saved_generation(), 0);
        settle();
        save_unchanged(SMPZONE_SETTING_PASSWORD);
        update(128, PHYS);
        assert_int_equal(at_new_default(), 7);
    }
}

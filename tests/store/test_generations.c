/* The machinery of generations.h, and saves that nothing disturbs. */
#include "generations.h"

static unsigned last_phy(void)
{
    return rig.phys - 1;
}

void save_generation(int generation)
{
    unsigned number = (unsigned)generation;

    assert_ok(smpzone_expander_set_presence(rig.expander, true));
    accept(A, LOCK);
    accept(A, "81 0000 02 00 %02x 000000", 2 - number % 2);
    accept(A, SET_PHY, 2, 0, PERSISTENT, 8 + number);
    accept(A, SET_PHY, 2, last_phy(), PERSISTENT, 8 + number);
    accept(A, SET_ROW, 127, 2, 1U << (8 + number));
    accept(A, SET_PASSWORD, 2, 0, number);
    accept(A, ACTIVATE); /* before any poll, so that all go in one record */
    accept(A, UNLOCK);
    settle();
}

int saved_generation(void)
{
    unsigned number = password_of(SMPZONE_REPORT_SAVED);
    bool has_table = (rig.config.savable & SMPZONE_SETTING_TABLE) != 0;

    accept(A, DISCOVER, last_phy());
    assert_bytes(&rig.response.data[100], 4, "%02x 0000 %02x",
                 number == 0 ? 0 : PERSISTENT + number % 2, number == 0 ? 0 : 8 + number);
    assert_int_equal(group_of(SAVED, 0), rig.response.data[103]);
    for (unsigned other = 1; has_table && other < 16; other++) {
        assert_true(entry(SAVED, 127, 8 + other) == (other == number) &&
                    entry(SAVED, 8 + other, 127) == (other == number));
    }
    return (int)number;
}

int loaded_generation(void)
{
    power_cycle();
    assert_int_equal(expander_state().failed_closed, rig.load_status != SMPZONE_OK);
    if (rig.load_status == SMPZONE_OK) {
        assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), password_of(SMPZONE_REPORT_SAVED));
        return saved_generation();
    }
    assert_true(expander_state().zoning_enabled && group_of(CURRENT, 0) == 0 &&
                group_of(CURRENT, (uint8_t)last_phy()) == 0);
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 0xFF);
    return FAULT;
}

void take_image(struct image *image)
{
    memcpy(image->torn, rig.nor.torn, sizeof image->torn);
    for (size_t slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) {
        memcpy(image->slots[slot], rig.nor.slots[slot], rig.nor.slot_size);
    }
}

void put_image(const struct image *image)
{
    memcpy(rig.nor.torn, image->torn, sizeof image->torn);
    for (size_t slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) {
        memcpy(rig.nor.slots[slot], image->slots[slot], rig.nor.slot_size);
    }
}

TEST(blank_storage_means_the_defaults_and_each_save_costs_one_erase)
{
    static const unsigned phys[] = {2, 15, 16, 17, 255};

    for (size_t i = 0; i < COUNT(phys) * 4; i++) {
        boot_with_phys(phys[i / 4],
                       (struct smpzone_expander_config){.zone_groups = (i & 1) != 0 ? 256 : 128,
                                                        .savable = SMPZONE_SETTING_ALL});
        rig.nor.slow = (i & 2) != 0;
        assert_int_equal(loaded_generation(), 0);
        for (int generation = 1; generation <= 4; generation++) {
            save_generation(generation);
            assert_true(rig.saves == 1 && rig.save_status == SMPZONE_OK);
            assert_int_equal(loaded_generation(), generation);
        }
        assert_true(rig.nor.erases == 4 && rig.nor.rewrites == 0);
    }
}

TEST(a_poll_starts_at_most_one_operation_and_none_while_one_is_pending)
{
    boot_usual();
    accept(A, SET_PASSWORD, 3, 0, 'x');
    for (unsigned steps = 0; expander_state().saving; steps++) {
        rig.nor.calls = 0;
        (void)smpzone_expander_poll(rig.expander, 0);
        assert_true(rig.nor.calls <= 1 && steps < 2000);
    }
    rig.nor.slow = true;
    power_on_only();
    for (int i = 0; i < 3; i++) {
        assert_int_equal(smpzone_expander_poll(rig.expander, 0), SMPZONE_POLL_IDLE);
    }
    assert_int_equal(rig.nor.calls, 1);
}

static enum smpzone_status read_and_complete_at_once(void *context, unsigned slot, size_t offset,
                                                     uint8_t *data, size_t length)
{
    smpzone_expander_storage_done(rig.expander,
                                  nor_storage.read(context, slot, offset, data, length));
    smpzone_expander_storage_done(rig.expander,
                                  SMPZONE_E_STORAGE); /* a stray second one is ignored */
    return SMPZONE_PENDING;
}

TEST(a_callback_may_complete_before_it_returns)
{
    struct smpzone_storage storage = nor_storage;

    boot_usual();
    save_generation(1);
    storage.read = read_and_complete_at_once;
    rig.config.storage = &storage;
    assert_int_equal(loaded_generation(), 1);
}

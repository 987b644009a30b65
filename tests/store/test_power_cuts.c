/* Power cuts at every byte, bit flips, and failing callbacks. */
#include "generations.h"

#include <stdlib.h>

#define WITHOUT_TABLE (SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_TABLE)

/* A record of 192 bytes without the table, and of 2,240 with it. */
static void start_with(unsigned savable, int records)
{
    boot_with_phys(2, (struct smpzone_expander_config){.savable = (uint8_t)savable});
    for (int generation = 1; generation <= records; generation++) {
        save_generation(generation);
    }
}

/* Returns what loads after the cut, and sets `finished` if the save ended before it came. */
static int cut_during_save(int old, int new, long byte, enum nor_tear tear, bool *finished)
{
    rig.nor.bytes_until_cut = byte;
    rig.nor.tear = tear;
    save_generation(new);
    *finished = !rig.nor.dead;
    int loaded = loaded_generation();
    if ((loaded != old || *finished) && loaded != new) {
        fail_msg("a cut at byte %ld of the save of %d over %d, tear %d, left %d", byte, new, old,
                 tear, loaded);
    }
    return loaded;
}

/* Cuts the following save too, at every `step`th byte, and then lets one finish. */
static void cut_again(int old, long step, enum nor_tear tear)
{
    static struct image image;
    bool finished = false;

    take_image(&image);
    for (long byte = (long)random_below((unsigned)step); !finished; byte += step) {
        put_image(&image);
        power_cycle();
        (void)cut_during_save(old, 5, byte, tear, &finished);
    }
}

static void cut_at_every_byte(unsigned savable, int records, long second_step, enum nor_tear tear,
                              bool has_ecc)
{
    static struct image image;
    bool finished = false;
    long byte = 0;

    start_with(savable, records);
    rig.nor.has_ecc = has_ecc;
    take_image(&image);
    for (; !finished; byte++) {
        put_image(&image);
        power_cycle();
        cut_again(cut_during_save(records, 4, byte, tear, &finished), second_step, tear);
    }
    assert_int_equal(byte, 2 * rig.nor.slot_size + 1); /* one erase, and every byte written once */
    assert_int_equal(rig.nor.rewrites, 0);
}

/* Every pair of bytes with EVERY_CUT set in the environment, as CI does; else one in 32. */
TEST(a_cut_at_any_byte_and_again_during_the_next_save_leaves_the_old_or_the_new)
{
    for (int records = 0; records <= 2; records++) {
        for (enum nor_tear tear = TEAR_CLEAN; tear < TEARS; tear++) {
            cut_at_every_byte(WITHOUT_TABLE, records, getenv("EVERY_CUT") != NULL ? 1 : 32, tear,
                              false);
        }
    }
}

/* Such a device tears whole blocks, so two second cuts in each are as good as every byte. */
TEST(a_cut_at_any_byte_that_leaves_blocks_unreadable_leaves_the_old_or_the_new)
{
    for (int records = 0; records <= 2; records++) {
        for (enum nor_tear tear = TEAR_CLEAN; tear < TEARS; tear++) {
            cut_at_every_byte(WITHOUT_TABLE, records, 16, tear, true);
        }
    }
}

TEST(a_cut_at_any_byte_of_a_record_with_a_table_leaves_the_old_or_the_new)
{
    for (int records = 0; records <= 2; records++) {
        cut_at_every_byte(SMPZONE_SETTING_ALL, records, 4480, (enum nor_tear)(TEAR_NOISE - records),
                          records == 1);
    }
}

TEST(a_flipped_bit_in_any_byte_is_harmless_or_reported_and_never_brings_back_older_values)
{
    for (int records = 1; records <= 2; records++) {
        size_t live = (size_t)records - 1;

        start_with(SMPZONE_SETTING_ALL, records);
        for (size_t bit = 0; bit < rig.nor.slot_size * 16; bit++) {
            size_t slot = bit % 2;
            size_t at = bit / 16;

            rig.nor.slots[slot][at] ^= (uint8_t)(1U << (bit / 2 % 8));
            assert_int_equal(loaded_generation(), slot == live && at >= 96 ? FAULT : records);
            assert_true(rig.load_status == SMPZONE_OK ||
                        rig.load_status == SMPZONE_E_RECORD_DAMAGED);
            rig.nor.slots[slot][at] ^= (uint8_t)(1U << (bit / 2 % 8));
        }
    }
}

TEST(a_flipped_bit_after_an_interrupted_erase_is_not_taken_for_blank)
{
    start_with(WITHOUT_TABLE, 1);
    memset(rig.nor.slots[1], 0xFF, rig.nor.slot_size);
    for (size_t bit = 0; bit < rig.nor.slot_size * 8; bit++) {
        rig.nor.slots[0][bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_int_not_equal(loaded_generation(), 0);
        rig.nor.slots[0][bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
}

TEST(a_cut_while_the_only_header_is_a_witness_is_never_taken_for_blank)
{
    for (long byte = 0; byte < 2L * 3 * 192; byte++) {
        int records = 1 + (int)(byte % 2);

        start_with(WITHOUT_TABLE, records);
        memset(rig.nor.slots[records - 1], 0, 64);
        assert_int_equal(loaded_generation(), records);
        rig.nor.bytes_until_cut = byte / 2;
        save_generation(4);
        int loaded = loaded_generation();
        assert_true(loaded == records || loaded == 4 || loaded == FAULT);
        assert_int_equal(rig.nor.rewrites, 0);
    }
    assert_int_equal(loaded_generation(), 4);
}

enum failure {
    FAILS,
    FAILS_BUT_LANDS,
    IS_SILENTLY_LOST,
    FAILURES
};

static void fail_call(long call, enum failure failure)
{
    rig.nor.calls_until_failure = call;
    rig.nor.failure_lands = failure == FAILS_BUT_LANDS;
    rig.nor.failure_is_silent = failure == IS_SILENTLY_LOST;
}

/* False once `call` is past the save's last. */
static bool check_failure_in_save(int records, long call, enum failure failure, bool slow)
{
    start_with(SMPZONE_SETTING_ALL, records);
    rig.nor.slow = slow;
    fail_call(call, failure);
    save_generation(4);
    if (rig.nor.calls_until_failure != NOR_NEVER) {
        return false;
    }
    int reported = saved_generation();
    assert_true(reported == records || reported == 4);
    assert_true(rig.save_status == SMPZONE_E_STORAGE ||
                (failure == IS_SILENTLY_LOST && reported == 4));
    assert_int_equal(loaded_generation(), reported);
    save_generation(5);
    assert_int_equal(loaded_generation(), 5);
    return true;
}

TEST(any_one_callback_failing_in_a_save_is_reported_and_the_saved_values_stay_true)
{
    for (int i = 0; i < 3 * FAILURES * 2; i++) {
        long call = 0;

        while (check_failure_in_save(i % 3, call, (enum failure)(i / 3 % FAILURES),
                                     i >= 3 * FAILURES)) {
            call++;
        }
        assert_int_equal(call, 6 + 1 + 17 + 17 + 2 + 1 + 1 + 1);
    }
}

TEST(a_save_none_of_whose_headers_stick_has_failed)
{
    start_with(WITHOUT_TABLE, 1);
    fail_call(9, IS_SILENTLY_LOST);
    rig.nor.failures_in_a_row = 1;
    save_generation(2);
    assert_true(rig.save_status == SMPZONE_E_STORAGE && saved_generation() == 1);
    assert_int_equal(loaded_generation(), 1);
}

TEST(when_storage_cannot_say_what_it_holds_even_unchanged_values_are_written)
{
    start_with(WITHOUT_TABLE, 1);
    fail_call(9, FAILS_BUT_LANDS); /* the first header, and then the read that would confirm it */
    rig.nor.failures_in_a_row = 1;
    save_generation(2);
    assert_true(rig.save_status == SMPZONE_E_STORAGE && saved_generation() == 1);
    save_generation(1);
    assert_int_equal(loaded_generation(), 1);
}

TEST(any_one_read_failing_in_a_load_fails_closed_and_harms_nothing)
{
    start_with(SMPZONE_SETTING_ALL, 2);
    for (long call = 0; call < 6 + 17; call++) {
        power_on_only();
        fail_call(call, FAILS_BUT_LANDS);
        settle();
        assert_true(rig.load_status == SMPZONE_E_STORAGE && expander_state().zoning_enabled &&
                    !entry(CURRENT, 10, 127));
        assert_int_equal(loaded_generation(), 2);
    }
}

TEST(a_save_that_follows_a_failed_one_reports_its_own_outcome)
{
    start_with(WITHOUT_TABLE, 1);
    fail_call(0, FAILS);
    save_generation(2);
    assert_int_equal(rig.save_status, SMPZONE_E_STORAGE);
    save_generation(3);
    assert_int_equal(rig.save_status, SMPZONE_OK);
}

/* Stops just before the first header of the second record, which goes to slot 1. */
static void save_as_far_as_the_headers(void)
{
    start_with(WITHOUT_TABLE, 1);
    accept(A, SET_PASSWORD, 3, 1, 2);
    for (rig.nor.calls = 0; rig.nor.calls < 9;) {
        (void)smpzone_expander_poll(rig.expander, 0);
    }
}

TEST(a_save_is_confirmed_by_either_copy_of_its_own_header_and_by_no_other)
{
    save_as_far_as_the_headers();
    rig.nor.torn[1][1] = true;
    rig.nor.torn[0][3] = true; /* nor does the block after the witness matter */
    settle();
    assert_int_equal(rig.save_status, SMPZONE_OK);
    save_as_far_as_the_headers();
    memcpy(rig.nor.slots[1], rig.nor.slots[0], 32);
    fail_call(0, IS_SILENTLY_LOST);
    rig.nor.failures_in_a_row = 1;
    settle();
    assert_int_equal(rig.save_status, SMPZONE_E_STORAGE);
}

enum loss {
    HEADERS_UNREADABLE,
    WITNESS_UNREADABLE_TOO,
    HEADERS_ZEROED,
    ZEROED_AND_WITNESS_UNREADABLE,
    LOSSES
};

static void lose_headers(size_t slot, enum loss loss)
{
    if (loss == HEADERS_ZEROED || loss == ZEROED_AND_WITNESS_UNREADABLE) {
        memset(rig.nor.slots[slot], 0, 64);
    } else {
        memset(rig.nor.torn[slot], true, 2);
    }
    if (loss == WITNESS_UNREADABLE_TOO || loss == ZEROED_AND_WITNESS_UNREADABLE) {
        rig.nor.torn[slot][2] = true;
    }
}

/* The next save is cut once it has erased the witness, and then the record loses its headers. */
static void lose_record(int records, long bytes_written, enum loss loss)
{
    start_with(WITHOUT_TABLE, records);
    rig.nor.bytes_until_cut = (long)rig.nor.slot_size + bytes_written;
    save_generation(4);
    assert_int_equal(loaded_generation(), records);
    lose_headers((size_t)(records - 1) % 2, loss);
}

TEST(a_record_that_loses_its_headers_after_a_cut_save_is_damage_in_either_slot)
{
    for (int records = 1; records <= 3; records++) {
        for (enum loss loss = HEADERS_UNREADABLE; loss < LOSSES; loss++) {
            for (long written = 0; written < 96 + 32; written++) {
                lose_record(records, written, loss);
                assert_int_equal(loaded_generation(), FAULT);
                assert_int_equal(rig.load_status, SMPZONE_E_RECORD_DAMAGED);
            }
        }
    }
}

TEST(a_lost_record_that_has_zoning_off_is_damage_too)
{
    for (enum loss loss = HEADERS_UNREADABLE; loss < LOSSES; loss++) {
        start_with(WITHOUT_TABLE, 0);
        save_generation(2);
        memset(rig.nor.slots[1], 0xFF, rig.nor.slot_size);
        lose_headers(0, loss);
        assert_int_equal(loaded_generation(), FAULT);
        rig.nor.torn[0][4] = true; /* the body's first block is sign enough */
        assert_int_equal(loaded_generation(), FAULT);
    }
}

TEST(a_body_in_slot_1_shows_that_an_unreadable_slot_0_held_a_record)
{
    lose_record(1, 32, HEADERS_UNREADABLE);
    memset(rig.nor.torn[0], true, sizeof rig.nor.torn[0]);
    assert_int_equal(loaded_generation(), FAULT);
}

TEST(a_cut_in_the_save_that_follows_a_lost_record_leaves_the_fault_or_the_new_values)
{
    for (int in_slot_1 = 0; in_slot_1 <= 1; in_slot_1++) {
        bool finished = false;

        for (long byte = 0; !finished; byte++) {
            lose_record(1, in_slot_1 ? 32 : 0, (enum loss)(byte % LOSSES));
            rig.nor.torn[0][3] = in_slot_1; /* so that only one slot shows the loss */
            power_cycle();
            (void)cut_during_save(FAULT, 5, byte, (enum nor_tear)(byte / LOSSES % TEARS),
                                  &finished);
            assert_int_equal(rig.nor.rewrites, 0);
        }
    }
}

TEST(a_save_takes_the_other_slot_from_a_record_that_was_lost_since_the_load)
{
    for (unsigned lost = 0; lost < SMPZONE_STORE_SLOTS; lost++) {
        unsigned other = 1 - lost;

        lose_record(1, lost == 1 ? 32 : 0, HEADERS_UNREADABLE);
        rig.nor.torn[0][3] = lost == 1; /* so that only one slot shows the loss */
        save_generation(5);
        assert_bytes(rig.nor.slots[other], 12, "534d505a 00000001 %08x", other);
        assert_int_equal(loaded_generation(), 5);
    }
}

/* Much NOR flash clears every bit of a sector before it sets them. */
TEST(a_first_erase_that_is_cut_while_it_clears_bits_leaves_storage_blank)
{
    start_with(WITHOUT_TABLE, 0);
    for (size_t cleared = 0; cleared <= rig.nor.slot_size; cleared++) {
        memset(rig.nor.slots[0], 0, cleared);
        assert_int_equal(loaded_generation(), 0);
    }
    rig.nor.slots[0][64] = 0x10; /* and as the first bits come back */
    assert_int_equal(loaded_generation(), 0);
    for (size_t at = 96; at < 96 + 32; at++) {
        rig.nor.slots[0][at] = 0x02;
        assert_int_equal(loaded_generation(), 0);
        rig.nor.slots[0][at] = 0;
    }
}

TEST(a_record_with_zoning_on_is_damage_even_if_all_before_its_body_is_zeroed)
{
    lose_record(1, 0, HEADERS_ZEROED);
    memset(rig.nor.slots[0], 0, 96);
    assert_int_equal(loaded_generation(), FAULT);
}

TEST(a_read_that_fails_in_the_search_for_a_lost_record_fails_closed)
{
    lose_record(1, 0, HEADERS_UNREADABLE);
    power_on_only();
    fail_call(6, FAILS);
    settle();
    assert_int_equal(rig.load_status, SMPZONE_E_STORAGE);
}

/* A warm restart. */
#include "support/rig.h"

#include <stdio.h>

#define TABLE 1248U  /* the bytes of one, of 128 groups */
#define SHORTEST 66U /* the header of format 1 */
#define LINKS 83U
#define VALUES (LINKS + 11U * PHYS)
#define SET (1U + 2U * PHYS + TABLE)

enum {
    SATA = SPARE + 1,
    CLEARED,
    VACANT
};

static uint8_t blob[SMPZONE_LIVE_STATE_SIZE(256, 20, SMPZONE_SETTING_ALL)];
static size_t length;

static void export(void)
{
    memset(blob, 0xEE, sizeof blob);
    assert_ok(smpzone_expander_export(rig.expander, rig.now_ms, blob, sizeof blob, &length));
    assert_int_equal(blob[length], 0xEE);
}

static enum smpzone_status import(void)
{
    rig.now_ms += 77777;
    power_on_only();
    return smpzone_expander_import(rig.expander, rig.now_ms, blob, length);
}

static void restart(void)
{
    static uint8_t first[sizeof blob];

    export();
    memcpy(first, blob, sizeof blob);
    assert_ok(import());
    settle();
    export();
    assert_memory_equal(blob, first, sizeof blob);
}

static void reseal(void)
{
    memcpy(&blob[length - 4], hex("%08lx", smpzone_crc32(0, blob, (unsigned)length - 4)).data, 4);
}

/* Nothing is saved. There is a link of each kind, and B has held the lock for 300 ms of 1000. */
static void be_busy(void)
{
    boot_usual();
    zone_two_hosts();
    join_zpsds(SPARE);
    attach_sata(SATA, false);
    program_phy(CLEARED, REQUESTED, 12);
    attach_sas(CLEARED, 1, REQUESTED);
    assert_ok(smpzone_expander_link_lost(rig.expander, CLEARED));
    assert_ok(smpzone_expander_set_vacant(rig.expander, VACANT, true));
    accept(A, SET_PASSWORD, 0, 0, 'x');
    rig.now_ms = 5;
    accept(B, "86 0000 000a 78*32");
    accept(B, DISABLE, 1);
    accept(B, SET_PHY, 3, DISK_A, PERSISTENT, 11);
    accept(B, SET_ROW, 127, 3, 1U << 9);
    rig.now_ms = 305;
}

/* All that hosts can read. */
static unsigned long as_hosts_see_it(void)
{
    rig.activations = rig.broadcasts = rig.phy_changes = 0;
    unsigned long crc = fingerprint() + password_of(SMPZONE_REPORT_CURRENT);

    accept(A, GENERAL);
    crc = smpzone_crc32(crc & 0xFFFFFFFFU, rig.response.data, (unsigned)rig.response.size);
    accept(A, "20 00000000 00 08 80 00 @25");
    return smpzone_crc32(crc, rig.response.data, (unsigned)rig.response.size);
}

/* The holder goes on where it was. */
static void finish_the_job(void)
{
    assert_int_equal(smpzone_expander_poll(rig.expander, rig.now_ms), 700);
    assert_int_equal(ask(B, UNLOCK_IF_ACTIVATED), 0x24);
    accept(B, ACTIVATE);
    settle();
    assert_true(group_of(CURRENT, DISK_A) == 11 && entry(CURRENT, 9, 127) && entry(CURRENT, 8, 10));
    assert_true(group_of(SAVED, DISK_A) == 11 && entry(SAVED, 9, 127) && !entry(SAVED, 8, 10));
    assert_true(rig.nor.slots[0][15] == 7 && expander_state().zoning_enabled);
}

TEST(hosts_cannot_tell_that_a_warm_restart_has_happened)
{
    be_busy();
    unsigned long before = as_hosts_see_it();
    restart();
    assert_true(length <= SMPZONE_LIVE_STATE_SIZE(128, PHYS, SMPZONE_SETTING_ALL));
    assert_true(rig.activations == 1 && rig.loads == 1 && rig.broadcasts == 0);
    assert_true(rig.event_count == 1 && rig.events[0].type == SMPZONE_EVENT_IMPORTED);
    assert_int_equal(as_hosts_see_it(), before);
    finish_the_job();
    restart();
    accept(B, UNLOCK_IF_ACTIVATED);
    before = as_hosts_see_it();
    restart();
    assert_true(as_hosts_see_it() == before && length == VALUES + SET + 4);
}

TEST(links_remember_their_past_through_a_warm_restart)
{
    be_busy();
    restart();
    attach_sas(DISK_B, ADDRESS_OF(DISK_B), 0);
    attach_sas(CLEARED, 2, 0);
    attach_sas(SPARE, ADDRESS_OF(SPARE), 0);
    assert_true(group_of(CURRENT, DISK_B) == 11 && group_of(CURRENT, CLEARED) == 0 &&
                group_of(CURRENT, SPARE) == 0);
}

static void assert_zoned(void)
{
    assert_int_equal(smpzone_expander_connect(rig.expander, A, 0, DISK_A), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(smpzone_expander_connect(rig.expander, SPARE, 8, DISK_A), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(smpzone_expander_connect(rig.expander, SPARE, 9, DISK_A), SMPZONE_OPEN_RETRY);
}

TEST(the_zoning_holds_at_every_step_of_the_load_that_follows)
{
    be_busy();
    export();
    assert_ok(import());
    rig.now_ms += 100;
    assert_int_equal(ask(A, LOCK), 0x05); /* which must not restart B's timer */
    attach_sas(DISK_B, 1, 0);
    assert_int_equal(group_of(CURRENT, DISK_B), 0);
    do {
        assert_zoned();
    } while (smpzone_expander_poll(rig.expander, rig.now_ms) == 0);
    assert_zoned();
    assert_int_equal(smpzone_expander_poll(rig.expander, rig.now_ms), 600);
}

TEST(a_lock_and_what_it_has_staged_outlast_a_failed_read_and_the_reload)
{
    be_busy();
    unsigned long before = as_hosts_see_it();
    export();
    assert_ok(import());
    rig.nor.calls_until_failure = 0;
    settle();
    assert_zoned();
    assert_ok(smpzone_expander_reload(rig.expander));
    settle();
    assert_int_equal(as_hosts_see_it(), before);
    finish_the_job();
}

TEST(the_live_state_is_laid_out_as_specified)
{
    be_busy();
    export();
    assert_bytes(
        blob, LINKS,
        "534d5057 00000002 %08zx 0080 08 00 000c 03 07 5000000000000a01 0000012c 000a 78*32 "
        "00 0000000000000001 0000000000000001",
        length);
    assert_bytes(&blob[LINKS + 11 * DISK_B], 55,
                 "5000000000000a03 01 01 00 5000000000000a04 01 27 30 "
                 "5000000000000a05 02 01 00 0000000000000001 01 28 00 00*8 00 10 00");
    assert_bytes(&blob[VALUES], 17 + 32,
                 "01 0008 0009 000a 000b 3001 0000 000c 0000 @31 01 02 @47 01 02");
    assert_bytes(&blob[VALUES + 17 + 29 * 16], 16 + 12, "@15 02 @28");
    assert_bytes(&blob[VALUES + SET], 7, "01 0008 0009 040b");
    assert_bytes(&blob[VALUES + 2 * SET], 7, "00 0000 0000 040b");
    assert_bytes(&blob[length - 4], 4, "%08lx", smpzone_crc32(0, blob, (unsigned)length - 4));
}

/* Released firmware may export these. A file must never be changed: add another instead. */
static void read_fixture(const char *name)
{
    FILE *file = fopen(name, "rb");

    assert_non_null(file);
    length = fread(blob, 1, sizeof blob, file);
    assert_int_equal(fclose(file), 0);
}

TEST(a_live_state_in_format_1_opens_whole)
{
    be_busy();
    unsigned long before = as_hosts_see_it();
    read_fixture("live-state-1.bin");
    assert_ok(import());
    settle();
    assert_int_equal(as_hosts_see_it(), before);
    finish_the_job();
}

TEST(format_1_names_no_record_and_so_outlasts_no_fault_but_a_failed_read)
{
    boot_usual();
    accept(A, SET_PASSWORD, 3, 0, 'y');
    settle();
    read_fixture("live-state-1.bin");
    assert_ok(import());
    rig.nor.calls_until_failure = 0;
    settle();
    assert_ok(smpzone_expander_reload(rig.expander));
    settle();
    assert_zoned();
    rig.nor.slots[0][96] ^= 1;
    assert_ok(import());
    settle();
    assert_true(rig.load_status == SMPZONE_E_RECORD_DAMAGED && group_of(CURRENT, A) == 0);
}

/* As be_busy(), beside a record, with an activate refused and a reset due. */
static void be_busier(void)
{
    be_busy();
    accept(B, SET_PASSWORD, 1, 'x', 'y');
    settle();
    accept(B, SET_PASSWORD, 1, 'x', 'z');
    settle();
    export();
    assert_ok(import());
    attach_sas(DISK_B, 1, 0);
    rig.nor.calls_until_failure = 0;
    settle();
    rig.refuses_activates = true;
    assert_int_equal(ask(B, ACTIVATE), 0x02);
    rig.refuses_activates = false;
}

TEST(a_live_state_in_format_2_opens_whole_and_this_cpu_writes_it)
{
    static uint8_t written[sizeof blob];

    be_busier();
    export();
    assert_true(blob[18] == 0x0B && blob[LINKS + 11 * DISK_B + 9] == 0xC1);
    assert_memory_equal(&blob[67], &rig.nor.slots[1][8], 4);
    assert_memory_equal(&blob[71], &rig.nor.slots[1][16], 4);
    size_t size = length;
    memcpy(written, blob, size);
    read_fixture("live-state-2.bin");
    assert_int_equal(length, size);
    assert_memory_equal(blob, written, size);
    assert_ok(import());
    rig.nor.calls_until_failure = 0;
    settle();
    export();
    assert_memory_equal(blob, written, size);
    assert_ok(smpzone_expander_reload(rig.expander));
    settle();
    accept(B, ACTIVATE);
    assert_true(group_of(SAVED, DISK_A) == 11 && password_of(SMPZONE_REPORT_SAVED) == 'z');
}

TEST(flags_that_format_1_lacks_are_damage_in_it)
{
    for (size_t at = 18; at <= SHORTEST + 9; at += SHORTEST + 9 - 18) {
        boot_usual();
        read_fixture("live-state-1.bin");
        blob[at] |= at == 18 ? 0x08 : 0x20;
        reseal();
        assert_int_equal(import(), SMPZONE_E_RECORD_DAMAGED);
    }
}

static void assert_refused(enum smpzone_status status)
{
    power_on_only();
    unsigned long before = fingerprint();
    assert_int_equal(import(), status);
    assert_int_equal(fingerprint(), before);
}

TEST(a_damaged_or_short_live_state_is_refused)
{
    be_busy();
    export();
    for (size_t at = 0; at < length; at += at < VALUES ? 1 : 61) {
        blob[at] ^= (uint8_t)(1U << at % 8);
        assert_int_equal(import(), SMPZONE_E_RECORD_DAMAGED);
        blob[at] ^= (uint8_t)(1U << at % 8);
    }
    length--;
    assert_refused(SMPZONE_E_RECORD_DAMAGED);
    for (length = 0; length < VALUES;
         length++) { /* at the end, where a sanitizer sees an overrun */
        uint8_t *copy = &blob[sizeof blob - length];

        memcpy(&blob[8], hex("%08zx", length).data, 4);
        memcpy(copy, blob, length);
        assert_int_equal(smpzone_expander_import(rig.expander, 0, copy, length),
                         SMPZONE_E_RECORD_DAMAGED);
    }
}

TEST(impossible_values_in_a_live_state_with_a_good_crc_are_refused_whole)
{
    static const struct {
        size_t offset;
        uint8_t value;
        enum smpzone_status status;
    } edits[] = {
        {0, 'X', SMPZONE_E_RECORD_DAMAGED},
        {7, 0, SMPZONE_E_RECORD_VERSION},
        {7, 1, SMPZONE_E_RECORD_DAMAGED},
        {7, 3, SMPZONE_E_RECORD_VERSION},
        {12, 1, SMPZONE_E_RECORD_GEOMETRY},
        {14, PHYS - 1, SMPZONE_E_RECORD_GEOMETRY},
        {15, 1, SMPZONE_E_RECORD_GEOMETRY},
        {17, 0, SMPZONE_E_RECORD_DAMAGED},
        {18, 0x21, SMPZONE_E_RECORD_DAMAGED},
        {19, 0x0F, SMPZONE_E_RECORD_DAMAGED},
        {19, 0x06, SMPZONE_E_RECORD_DAMAGED},
        {66, 0x02, SMPZONE_E_RECORD_DAMAGED},
        {66, 0x17, SMPZONE_E_RECORD_DAMAGED},
        {LINKS + 8, 3, SMPZONE_E_RECORD_DAMAGED},
        {LINKS + 9, 0x02, SMPZONE_E_RECORD_DAMAGED},
        {LINKS + 11 * SATA + 9, 0x03, SMPZONE_E_RECORD_DAMAGED},
        {VALUES, 2, SMPZONE_E_RECORD_DAMAGED},
        {VALUES + 1, 0x01, SMPZONE_E_RECORD_DAMAGED},
        {VALUES + 16, 128, SMPZONE_E_RECORD_DAMAGED},
        {VALUES + 17 + 15, 0x03, SMPZONE_E_RECORD_DAMAGED},
        {VALUES + 2 * SET - 4, 0x40, SMPZONE_E_RECORD_DAMAGED},
        {VALUES + 3 * SET - 4, 0x40, SMPZONE_E_RECORD_DAMAGED},
    };

    for (size_t i = 0; i < COUNT(edits); i++) {
        be_busy();
        export();
        blob[edits[i].offset] = edits[i].value;
        reseal();
        assert_refused(edits[i].status);
        settle();
        accept(A, LOCK);
        accept(A, ACTIVATE);
        accept(A, DISCOVER, VACANT);
        assert_false(expander_state().saving);
    }
    for (size_t at = 18; at < 34; at++) { /* a lock's remains, without the lock */
        boot_usual();
        export();
        blob[at] = at == 19 ? 8 : 2;
        reseal();
        assert_refused(SMPZONE_E_RECORD_DAMAGED);
    }
}

TEST(every_flag_may_be_set_and_a_newer_format_may_be_as_short_as_the_first_header)
{
    be_busy();
    export();
    blob[18] = 0x1F;
    blob[LINKS + 9] = 0xFF;
    reseal();
    assert_ok(import());
    length = SHORTEST;
    memcpy(&blob[4], hex("00000003 %08zx", length).data, 8);
    reseal();
    assert_refused(SMPZONE_E_RECORD_VERSION);
}

TEST(a_refused_live_state_leaves_nothing_behind_for_the_next)
{
    static uint8_t unlocked[sizeof blob];

    boot_usual();
    export();
    size_t size = length;
    memcpy(unlocked, blob, size);
    be_busy();
    export();
    blob[VALUES + 2 * SET] = 2;
    reseal();
    assert_int_equal(import(), SMPZONE_E_RECORD_DAMAGED);
    assert_ok(smpzone_expander_import(rig.expander, 0, unlocked, size));
    settle();
    export();
    assert_memory_equal(blob, unlocked, size);
}

TEST(a_live_state_goes_through_an_update_to_more_phys_and_groups)
{
    static struct smpzone_phy_info defaults[20] = {
        [DISK_B] = {.zone_group = 1}, [19] = {.zone_group = 200}};

    be_busy();
    export();
    rig.phys = 20;
    rig.config.zone_groups = 256;
    rig.config.default_phys = defaults;
    rig.nor.slot_size = SMPZONE_STORE_SLOT_SIZE(256, 20, SMPZONE_SETTING_ALL);
    assert_refused(SMPZONE_E_RECORD_GEOMETRY);
    rig.config.accept_smaller_record = true;
    rig.config.savable = SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_TABLE;
    assert_refused(SMPZONE_E_RECORD_GEOMETRY); /* the table is staged */
    rig.config.savable = SMPZONE_SETTING_ALL;
    assert_ok(import());
    settle();
    assert_zoned();
    assert_true(group_of(CURRENT, 19) == 200 && group_of(CURRENT, DISK_B) == 11);
    finish_the_job();
    assert_true(group_of(CURRENT, 19) == 200 && group_of(SAVED, 19) == 200);
    assert_true(entry(CURRENT, 200, 1) && entry(SAVED, 200, 1) && !entry(CURRENT, 200, 8));
    restart();
    assert_true(entry(CURRENT, 200, 1) && entry(CURRENT, 127, 9));
}

static void assert_export_is_busy(void)
{
    assert_int_equal(smpzone_expander_export(rig.expander, 0, blob, sizeof blob, &length),
                     SMPZONE_E_BUSY);
}

TEST(exporting_and_importing_have_their_moments)
{
    boot(.savable = SMPZONE_SETTING_PASSWORD);
    accept(A, LOCK);
    restart();
    assert_int_equal(smpzone_expander_import(rig.expander, 0, blob, length), SMPZONE_E_BUSY);
    size_t needed = length;
    assert_int_equal(smpzone_expander_export(rig.expander, 0, blob, needed - 1, &length),
                     SMPZONE_E_SPACE);
    assert_int_equal(length, 0);
    assert_ok(smpzone_expander_export(rig.expander, 0, blob, needed, &length));
    rig.slow_activation = true;
    assert_ok(import());
    assert_int_equal(smpzone_expander_import(rig.expander, 0, blob, length), SMPZONE_E_BUSY);
    settle();
    assert_export_is_busy(); /* with the hardware */
    smpzone_expander_activation_done(rig.expander);
    accept(A, SET_PASSWORD, 3, 0, 'x');
    assert_export_is_busy(); /* with a save */
    power_on_only();
    assert_export_is_busy(); /* with the load */
}

/* The storage self-test, against drivers that each break one rule. */
#include "support/rig.h"

#define SLOT SMPZONE_STORE_SLOT_SIZE(128, 16, SMPZONE_SETTING_ALL)
#define SECTOR 512U

/* One chip and its driver. All zero is a sound one. */
struct quirks {
    size_t stride;     /* from slot 0 to slot 1 */
    size_t erase_size; /* that the driver asks for; the chip erases whole sectors */
    size_t page;       /* at whose end a write wraps */
    size_t unit;       /* the rest of which a write clears */
    size_t span;       /* at which a slot's addresses wrap */
    size_t stuck_at;   /* a byte that cannot be programmed */
    bool reads_wrap;
    unsigned unread_slots; /* a bit for each whose reads do nothing */
    uint8_t erase_flips;   /* from FFh */
};

static struct quirks chip;
static uint8_t cells[4 * SLOT];

static size_t base_of(unsigned slot)
{
    return slot * (chip.stride != 0 ? chip.stride : 5 * (size_t)SECTOR);
}

static size_t cell_of(unsigned slot, size_t offset, size_t i, bool wraps)
{
    size_t start = base_of(slot) + (chip.span != 0 ? offset % chip.span : offset);

    return wraps && chip.page != 0 ? start - start % chip.page + (start + i) % chip.page
                                   : start + i;
}

static enum smpzone_status chip_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                     size_t length)
{
    assert_ptr_equal(context, cells);
    for (size_t i = 0; i < length && (chip.unread_slots >> slot & 1U) == 0; i++) {
        data[i] = cells[cell_of(slot, offset, i, chip.reads_wrap)];
    }
    return SMPZONE_OK;
}

static enum smpzone_status chip_write(void *context, unsigned slot, size_t offset,
                                      const uint8_t *data, size_t length)
{
    (void)context;
    if (chip.unit != 0) {
        memset(&cells[cell_of(slot, offset, 0, false) / chip.unit * chip.unit], 0xFF, chip.unit);
    }
    for (size_t i = 0; i < length; i++) {
        size_t at = cell_of(slot, offset, i, true);

        cells[at] = chip.stuck_at != 0 && at == chip.stuck_at ? 0xFF : data[i];
    }
    return SMPZONE_OK;
}

static enum smpzone_status chip_erase(void *context, unsigned slot)
{
    size_t end = base_of(slot) + (chip.erase_size != 0 ? chip.erase_size : SLOT);

    (void)context;
    for (size_t at = base_of(slot) / SECTOR * SECTOR; at < end; at += SECTOR) {
        memset(&cells[at], 0xFF ^ chip.erase_flips, SECTOR);
    }
    return SMPZONE_OK;
}

static const struct smpzone_storage driver = {
    .read = chip_read, .write = chip_write, .erase = chip_erase};

TEST(the_self_test_names_the_rule_that_a_driver_breaks_and_where)
{
    static const struct {
        struct quirks quirks;
        enum smpzone_storage_fault fault;
        unsigned slot;
        size_t offset;
    } rows[] = {
        {{0}, SMPZONE_STORAGE_SOUND, 0, 0},
        {{.erase_flips = 0xFF}, SMPZONE_STORAGE_ERASE_VALUE, 0, 0},
        {{.unread_slots = 3}, SMPZONE_STORAGE_ERASE_VALUE, 0, 0},
        {{.unread_slots = 2}, SMPZONE_STORAGE_ERASE_VALUE, 1, 0},
        {{.erase_size = 2048}, SMPZONE_STORAGE_ERASE_EXTENT, 0, 2048},
        {{.stuck_at = 2560 + 70}, SMPZONE_STORAGE_READ_BACK, 1, 70},
        {{.stuck_at = 64}, SMPZONE_STORAGE_READ_BACK, 0, 64},
        {{.stuck_at = 94}, SMPZONE_STORAGE_READ_BACK, 0, 94},
        {{.page = 1}, SMPZONE_STORAGE_PAGE_WRAP, 0, SLOT - 32},
        {{.page = 16}, SMPZONE_STORAGE_PAGE_WRAP, 0, SLOT - 32},
        {{.page = 256}, SMPZONE_STORAGE_PAGE_WRAP, 0, 256},
        {{.page = 256, .reads_wrap = true}, SMPZONE_STORAGE_PAGE_WRAP, 0, 0},
        {{.page = 288}, SMPZONE_STORAGE_PAGE_WRAP, 0, 576},
        {{.page = 1312, .stride = 2624}, SMPZONE_STORAGE_PAGE_WRAP, 0, 1312},
        {{.unit = 64}, SMPZONE_STORAGE_BLOCKS_JOINED, 0, 32},
        {{.span = 2048}, SMPZONE_STORAGE_BLOCKS_JOINED, 0, 160},
        {{.stride = 2048}, SMPZONE_STORAGE_SLOTS_OVERLAP, 1, 0},
        {{.stride = SLOT}, SMPZONE_STORAGE_SLOTS_OVERLAP, 0, 2048},
        {{.erase_size = 3072}, SMPZONE_STORAGE_SLOTS_OVERLAP, 1, 0},
    };
    struct smpzone_storage_finding finding;

    for (size_t i = 0; i < COUNT(rows); i++) {
        chip = rows[i].quirks;
        memset(cells, 0xFF, sizeof cells);
        memset(&finding, 0xFF, sizeof finding);
        assert_int_equal(smpzone_storage_self_test(&driver, cells, SLOT, NULL, &finding),
                         rows[i].fault == SMPZONE_STORAGE_SOUND ? SMPZONE_OK : SMPZONE_E_STORAGE);
        if (finding.fault != rows[i].fault || finding.slot != rows[i].slot ||
            finding.offset != rows[i].offset) {
            fail_msg("row %zu: fault %u in slot %u at %zu", i, finding.fault, finding.slot,
                     finding.offset);
        }
    }
}

/* What flash does whose ECC word is larger than a block. */
enum ecc_habit {
    REFUSES_PART_OF_A_WORD,
    REFUSES_A_SECOND_WRITE,
    IGNORES_A_SECOND_WRITE,
    THEN_WILL_NOT_READ,
    THEN_MISCORRECTS,
    ECC_HABITS
};

static struct {
    size_t word;
    enum ecc_habit habit;
    uint8_t writes[SMPZONE_STORE_SLOTS][SLOT / 32]; /* to each word since its erase */
} ecc;

static enum smpzone_status ecc_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                    size_t length)
{
    enum smpzone_status status = chip_read(context, slot, offset, data, length);

    for (size_t at = 0; at < length; at += 32) {
        if (ecc.writes[slot][(offset + at) / ecc.word] > 1) {
            data[at + 5] ^= ecc.habit == THEN_MISCORRECTS;
            status = ecc.habit == THEN_WILL_NOT_READ ? SMPZONE_E_UNREADABLE : status;
        }
    }
    return status;
}

static enum smpzone_status ecc_write(void *context, unsigned slot, size_t offset,
                                     const uint8_t *data, size_t length)
{
    bool is_second = false;

    for (size_t word = offset / ecc.word; word * ecc.word < offset + length; word++) {
        is_second |= ++ecc.writes[slot][word] > 1;
    }
    if ((ecc.habit == REFUSES_PART_OF_A_WORD && (offset | length) % ecc.word != 0) ||
        (ecc.habit == REFUSES_A_SECOND_WRITE && is_second)) {
        return SMPZONE_E_STORAGE;
    }
    return ecc.habit == IGNORES_A_SECOND_WRITE && is_second
               ? SMPZONE_OK
               : chip_write(context, slot, offset, data, length);
}

static enum smpzone_status ecc_erase(void *context, unsigned slot)
{
    memset(ecc.writes[slot], 0, sizeof ecc.writes[slot]);
    return chip_erase(context, slot);
}

TEST(the_self_test_names_an_ecc_word_of_several_blocks_as_joined_blocks)
{
    static const struct smpzone_storage flash = {
        .read = ecc_read, .write = ecc_write, .erase = ecc_erase};
    struct smpzone_storage_finding finding;

    chip = (struct quirks){0};
    for (ecc.word = 32; ecc.word <= 128; ecc.word *= 2) {
        for (ecc.habit = REFUSES_PART_OF_A_WORD; ecc.habit < ECC_HABITS; ecc.habit++) {
            for (size_t size = SLOT - 32; size <= SLOT; size += 32) {
                assert_int_equal(smpzone_storage_self_test(&flash, cells, size, NULL, &finding),
                                 ecc.word == 32 ? SMPZONE_OK : SMPZONE_E_STORAGE);
                assert_int_equal(finding.fault, ecc.word == 32 ? SMPZONE_STORAGE_SOUND
                                                               : SMPZONE_STORAGE_BLOCKS_JOINED);
            }
        }
    }
}

static enum smpzone_status wait_for_nor(void *context)
{
    assert_true(context == &rig.nor && rig.nor.busy);
    rig.nor.busy = false;
    return rig.nor.pending;
}

static enum smpzone_status test_nor(struct smpzone_storage_finding *finding)
{
    return smpzone_storage_self_test(&nor_storage, &rig.nor, rig.nor.slot_size, wait_for_nor,
                                     finding);
}

TEST(the_self_test_keeps_the_contract_itself_and_leaves_a_sound_device_blank)
{
    struct smpzone_storage_finding finding;

    for (int slow = 0; slow < 2; slow++) {
        boot_usual();
        memset(rig.nor.slots, 0, sizeof rig.nor.slots);
        rig.nor.slow = slow != 0;
        assert_ok(test_nor(&finding));
        assert_true(rig.nor.erases == 10 && rig.nor.rewrites == 0);
        for (size_t at = 0; at < rig.nor.slot_size; at++) {
            assert_int_equal(rig.nor.slots[0][at] & rig.nor.slots[1][at], 0xFF);
        }
    }
}

TEST(the_self_test_reports_whichever_call_fails_once_as_just_that)
{
    struct smpzone_storage_finding finding;
    unsigned long call = 0;

    for (;; call++) {
        nor_init(&rig.nor, 192);
        rig.nor.slow = call % 2 != 0;
        rig.nor.calls_until_failure = (long)call;
        rig.nor.failure_lands = true;
        if (test_nor(&finding) == SMPZONE_OK) {
            break;
        }
        assert_true(finding.fault == SMPZONE_STORAGE_CALL_FAILED && rig.nor.rewrites == 0);
        assert_true(rig.nor.calls == call + 1 || rig.nor.calls == call + 1 + 3 + 6);
        assert_int_equal(finding.offset % SMPZONE_STORE_BLOCK, 0);
    }
    assert_int_equal(rig.nor.calls, call);
}

TEST(the_self_test_refuses_what_it_cannot_test)
{
    struct smpzone_storage_finding finding;
    struct smpzone_storage partial = driver;

    assert_int_equal(smpzone_storage_self_test(&driver, cells, 0, NULL, &finding),
                     SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_storage_self_test(&driver, cells, 33, NULL, &finding),
                     SMPZONE_E_ARGUMENT);
    partial.erase = NULL;
    assert_int_equal(smpzone_storage_self_test(&partial, cells, 32, NULL, &finding),
                     SMPZONE_E_STORAGE);
    assert_int_equal(finding.fault, SMPZONE_STORAGE_CALL_FAILED);
    nor_init(&rig.nor, 32);
    rig.nor.slow = true; /* with nothing to wait for it */
    assert_int_equal(smpzone_storage_self_test(&nor_storage, &rig.nor, 32, NULL, &finding),
                     SMPZONE_E_STORAGE);
    for (unsigned fault = 0; fault <= SMPZONE_STORAGE_SLOTS_OVERLAP; fault++) {
        for (unsigned other = fault + 1; other <= SMPZONE_STORAGE_SLOTS_OVERLAP + 1; other++) {
            assert_int_not_equal(
                strcmp(smpzone_storage_fault_string(fault), smpzone_storage_fault_string(other)),
                0);
        }
    }
}

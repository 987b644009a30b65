/*
 * The storage self-test. Each step rests only on what those before it have shown to work, so the
 * first wrong byte names the rule. Every function returns false once there is a finding.
 */
#include <smpzone/self_test.h>

#include "store/store.h"

#include <string.h>

#define BLOCK ((size_t)SMPZONE_STORE_BLOCK)
#define CHUNK (STORE_CHUNK_BLOCKS * BLOCK)

struct test {
    const struct smpzone_storage *storage;
    void *context;
    enum smpzone_status (*wait)(void *context);
    struct smpzone_storage_finding *finding;
    size_t slot_size;
    union {
        uint32_t alignment;
        uint8_t bytes[CHUNK];
    } buffer;
};

enum contents {
    BLANK,
    PATTERN
};

/* Never FFh, and with a prime period, so that bytes that land a power of two away show. */
static uint8_t expected(enum contents contents, size_t offset)
{
    return contents == BLANK ? 0xFF : (uint8_t)(offset % 251U);
}

static bool find(const struct test *test, enum smpzone_storage_fault fault, unsigned slot,
                 size_t offset)
{
    test->finding->fault = (uint8_t)fault;
    test->finding->slot = (uint8_t)slot;
    test->finding->offset = offset;
    return false;
}

static bool finish(const struct test *test, enum smpzone_status status, unsigned slot,
                   size_t offset)
{
    if (status == SMPZONE_PENDING && test->wait != NULL) {
        status = test->wait(test->context);
    }
    return status == SMPZONE_OK || find(test, SMPZONE_STORAGE_CALL_FAILED, slot, offset);
}

static bool erase(const struct test *test, unsigned slot)
{
    return finish(test, test->storage->erase(test->context, slot), slot, 0);
}

static bool write_pattern(struct test *test, unsigned slot, size_t offset, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        test->buffer.bytes[i] = expected(PATTERN, offset + i);
    }
    return finish(test,
                  test->storage->write(test->context, slot, offset, test->buffer.bytes, length),
                  slot, offset);
}

static bool holds(struct test *test, unsigned slot, size_t offset, size_t length,
                  enum contents contents, enum smpzone_storage_fault otherwise)
{
    uint8_t *bytes = test->buffer.bytes;

    memset(bytes, 0xFE, length); /* which is never expected, in case the read does nothing */
    if (!finish(test, test->storage->read(test->context, slot, offset, bytes, length), slot,
                offset)) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] != expected(contents, offset + i)) {
            return find(test, otherwise, slot, offset + i);
        }
    }
    return true;
}

static bool slot_holds(struct test *test, unsigned slot, enum contents contents,
                       enum smpzone_storage_fault otherwise)
{
    for (size_t offset = 0; offset < test->slot_size; offset += BLOCK) {
        if (!holds(test, slot, offset, BLOCK, contents, otherwise)) {
            return false;
        }
    }
    return true;
}

static bool erases_to_blank(struct test *test, unsigned slot)
{
    return erase(test, slot) && holds(test, slot, 0, BLOCK, BLANK, SMPZONE_STORAGE_ERASE_VALUE) &&
           slot_holds(test, slot, BLANK, SMPZONE_STORAGE_ERASE_EXTENT);
}

static bool keeps_a_block(struct test *test, unsigned slot, size_t offset)
{
    const uint8_t *got = test->buffer.bytes;

    if (!holds(test, slot, offset, BLOCK, BLANK, SMPZONE_STORAGE_BLOCKS_JOINED) ||
        !write_pattern(test, slot, offset, BLOCK)) {
        return false;
    }
    if (holds(test, slot, offset, BLOCK, PATTERN, SMPZONE_STORAGE_READ_BACK)) {
        return true;
    }
    /* A page that ends within the block leaves its start written and its end blank. */
    if (test->finding->fault == SMPZONE_STORAGE_READ_BACK && got[0] != 0xFF &&
        got[BLOCK - 1] == 0xFF) {
        test->finding->fault = SMPZONE_STORAGE_PAGE_WRAP;
    }
    return false;
}

/* Erases the slot, and writes its start in transfers of `length`. */
static bool keeps_start(struct test *test, unsigned slot, size_t size, size_t length)
{
    bool written = erase(test, slot);

    for (size_t offset = size; written && offset != 0; offset -= length) {
        written = write_pattern(test, slot, offset - length, length);
    }
    return written && holds(test, slot, 0, size, PATTERN, SMPZONE_STORAGE_READ_BACK);
}

/*
 * Where one ECC word covers several blocks, writing them singly may fail, or spoil what is read, in
 * any way. What tells that from other faults is that the same blocks can be written together.
 */
static bool look_for_joined_blocks(struct test *test, unsigned slot)
{
    const struct smpzone_storage_finding first = *test->finding;
    size_t size = test->slot_size < CHUNK ? test->slot_size : CHUNK;
    bool joined = keeps_start(test, slot, size, size) && !keeps_start(test, slot, size, BLOCK);

    *test->finding = first;
    if (joined) {
        test->finding->fault = SMPZONE_STORAGE_BLOCKS_JOINED;
    }
    return false;
}

/* From the last to the first, since a record's blocks are not written in order either. */
static bool keeps_single_blocks(struct test *test, unsigned slot)
{
    for (size_t offset = test->slot_size; offset != 0; offset -= BLOCK) {
        if (!keeps_a_block(test, slot, offset - BLOCK)) {
            return look_for_joined_blocks(test, slot);
        }
    }
    return slot_holds(test, slot, PATTERN, SMPZONE_STORAGE_BLOCKS_JOINED);
}

/* The slot holds the pattern, and the other was blank before that was written. */
static bool lies_apart(struct test *test, unsigned slot)
{
    return slot_holds(test, 1U - slot, BLANK, SMPZONE_STORAGE_SLOTS_OVERLAP) &&
           erase(test, 1U - slot) && slot_holds(test, slot, PATTERN, SMPZONE_STORAGE_SLOTS_OVERLAP);
}

/*
 * Fills the slot with the longest transfers that the library makes, after a first one of `length`.
 */
static bool keeps_long_transfers(struct test *test, unsigned slot, size_t length)
{
    for (size_t offset = 0; offset < test->slot_size; offset += length, length = CHUNK) {
        if (length > test->slot_size - offset) {
            length = test->slot_size - offset;
        }
        if (!write_pattern(test, slot, offset, length) ||
            !holds(test, slot, offset, length, PATTERN, SMPZONE_STORAGE_PAGE_WRAP)) {
            return false;
        }
    }
    /* A read that wraps as the write did would have seen nothing wrong. */
    return slot_holds(test, slot, PATTERN, SMPZONE_STORAGE_PAGE_WRAP);
}

/* Between them, the two runs of long transfers cross every boundary between blocks. */
static bool slot_is_sound(struct test *test, unsigned slot)
{
    return keeps_single_blocks(test, slot) && lies_apart(test, slot) &&
           erases_to_blank(test, slot) && keeps_long_transfers(test, slot, BLOCK) &&
           erases_to_blank(test, slot) && keeps_long_transfers(test, slot, RECORD_BODY_OFFSET) &&
           erases_to_blank(test, slot);
}

enum smpzone_status smpzone_storage_self_test(const struct smpzone_storage *storage, void *context,
                                              size_t slot_size,
                                              enum smpzone_status (*wait)(void *context),
                                              struct smpzone_storage_finding *finding)
{
    struct test test = {storage, context, wait, finding, slot_size, {0}};

    memset(finding, 0, sizeof *finding);
    if (slot_size == 0 || slot_size % BLOCK != 0) {
        return SMPZONE_E_ARGUMENT;
    }
    if (!smpzone_has_every_callback(storage)) {
        finding->fault = SMPZONE_STORAGE_CALL_FAILED;
        return SMPZONE_E_STORAGE;
    }
    bool sound = erases_to_blank(&test, 0) && erases_to_blank(&test, 1) &&
                 slot_is_sound(&test, 0) && slot_is_sound(&test, 1);
    return sound ? SMPZONE_OK : SMPZONE_E_STORAGE;
}

const char *smpzone_storage_fault_string(enum smpzone_storage_fault fault)
{
    switch (fault) {
    case SMPZONE_STORAGE_SOUND:
        return "no rule is broken";
    case SMPZONE_STORAGE_CALL_FAILED:
        return "a callback is missing or failed";
    case SMPZONE_STORAGE_ERASE_VALUE:
        return "erase value: erased bytes must read as FFh";
    case SMPZONE_STORAGE_ERASE_EXTENT:
        return "erase extent: an erase must cover the whole slot";
    case SMPZONE_STORAGE_READ_BACK:
        return "read back: a block must read as it was written";
    case SMPZONE_STORAGE_PAGE_WRAP:
        return "page wrap: a transfer must be split where it crosses a page";
    case SMPZONE_STORAGE_BLOCKS_JOINED:
        return "joined blocks: each must be writable by itself, and leave the others alone";
    case SMPZONE_STORAGE_SLOTS_OVERLAP:
        return "overlapping slots: they must share no byte and no erase sector";
    }
    return "unknown fault";
}

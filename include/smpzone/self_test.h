/** @file
 * A test of a port's storage driver against the contract of store.h, to run once on a new board.
 * Optional: it costs nothing unless it is called.
 */
#ifndef SMPZONE_SELF_TEST_H
#define SMPZONE_SELF_TEST_H

#include <smpzone/store.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The rule that a driver broke. */
enum smpzone_storage_fault {
    SMPZONE_STORAGE_SOUND = 0,         /**< None. */
    SMPZONE_STORAGE_CALL_FAILED = 1,   /**< A callback is missing, or gave an error. */
    SMPZONE_STORAGE_ERASE_VALUE = 2,   /**< Erased bytes do not read as FFh. */
    SMPZONE_STORAGE_ERASE_EXTENT = 3,  /**< An erase stops short of the slot's end. */
    SMPZONE_STORAGE_READ_BACK = 4,     /**< A block does not read back as it was written. */
    SMPZONE_STORAGE_PAGE_WRAP = 5,     /**< A transfer goes wrong where it crosses a page. */
    SMPZONE_STORAGE_BLOCKS_JOINED = 6, /**< Blocks of a slot cannot be written singly. */
    SMPZONE_STORAGE_SLOTS_OVERLAP = 7  /**< Writing or erasing one slot changes the other. */
};

/** What the test found. */
struct smpzone_storage_finding {
    size_t offset;       /**< Of the first wrong byte, or of the call that failed. */
    uint8_t slot;        /**< The slot that #offset is in. */
    uint8_t fault;       /**< An #smpzone_storage_fault. */
    uint8_t reserved[6]; /**< Zero. */
};

/**
 * Tests @p storage, and **destroys what both slots hold**. It blocks, erases each slot five times,
 * and leaves a sound device blank. No expander may be using the device. It cannot test power cuts.
 *
 * When a single block fails to be written or read back, it erases that slot up to twice more. If
 * the first 128 bytes can then be written together but not singly, the blocks are joined, as they
 * are by an ECC word of 64 bytes. The offset is still that of the first failure.
 *
 * @param storage   The driver.
 * @param context   Passed to its callbacks and to @p wait.
 * @param slot_size The bytes of each slot to test: SMPZONE_STORE_SLOT_SIZE(), or more.
 * @param wait      Called when a callback has returned #SMPZONE_PENDING. It returns once that
 *                  operation has ended, with what smpzone_expander_storage_done() would be given.
 *                  NULL if the driver always finishes at once.
 * @param finding   Set to the first broken rule and where it showed, or to zeros.
 * @return #SMPZONE_OK; #SMPZONE_E_STORAGE if a rule is broken; or #SMPZONE_E_ARGUMENT unless
 *         @p slot_size is a multiple of #SMPZONE_STORE_BLOCK other than 0.
 */
enum smpzone_status smpzone_storage_self_test(const struct smpzone_storage *storage, void *context,
                                              size_t slot_size,
                                              enum smpzone_status (*wait)(void *context),
                                              struct smpzone_storage_finding *finding);

/** Says in a line which rule @p fault breaks. Never NULL. */
const char *smpzone_storage_fault_string(enum smpzone_storage_fault fault);

#ifdef __cplusplus
}
#endif
#endif

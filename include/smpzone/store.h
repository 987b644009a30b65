/** @file
 * What the expander needs of non-volatile storage.
 *
 * Saved values live in two *slots*, which take turns, so that a power cut at any byte leaves all
 * the old values or all the new. The record format is versioned apart from the API.
 */
#ifndef SMPZONE_STORE_H
#define SMPZONE_STORE_H

#include <smpzone/model.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SMPZONE_STORE_SLOTS 2U  /**< The number of slots. */
#define SMPZONE_STORE_BLOCK 32U /**< Every offset and length is a multiple of this. */

/**
 * The bytes that each slot must hold, for an expander with @p groups zone groups and @p phys phys
 * that can save @p savable, a mask of #smpzone_setting. A constant expression.
 */
#define SMPZONE_STORE_SLOT_SIZE(groups, phys, savable)           \
    ((size_t)SMPZONE_STORE_BLOCK * (5U + ((phys) + 15U) / 16U) + \
     (((savable)&SMPZONE_SETTING_TABLE) ? (size_t)(groups)*SMPZONE_ROW_SIZE(groups) : 0U))

/**
 * Storage callbacks, for NOR flash, EEPROM or a file.
 *
 * **When.** Only from smpzone_expander_poll(), and one operation at a time.
 *
 * **Return** #SMPZONE_OK once the operation is complete and durable, or any error. Or return
 * #SMPZONE_PENDING and later call smpzone_expander_storage_done(); until then `data` stays valid.
 * A callback may call that function and no other on the expander.
 *
 * **Buffers.** `data` is at most 128 bytes, aligned to 4, and lies in the expander's memory (for
 * the self-test, on the stack). It **shares cache lines with state that the CPU goes on writing**
 * while an operation is pending. So for DMA that the cache does not see, clean the lines before a
 * write, and read into a buffer of your own and copy from that: invalidating `data` would discard
 * state, and an eviction would overwrite what was read. DMA that cannot reach that memory, or needs
 * more alignment, needs such a buffer both ways. A read must come from the device: after a write or
 * an erase, invalidate whatever caches mapped flash, or the library verifies stale bytes.
 *
 * **Failure** ends the load or save, and is reported through smpzone_expander_ops. The library does
 * not retry, but a factory reset that cannot read, or whose record does not stick, erases instead.
 *
 * **The device.** Erased and never-used bytes read as FFh. An operation that power interrupts may
 * leave anything in the bytes it was changing, but must harm no others: so the two slots cannot
 * share an erase sector, nor two blocks an ECC word. Keep the slots where they are across firmware
 * updates.
 */
struct smpzone_storage {
    /**
     * Reads `length` bytes at `offset` of `slot`, which is 0 or 1, into `data`.
     *
     * Give #SMPZONE_E_UNREADABLE if the device works but some of these bytes will not read until
     * they are erased, as a torn ECC word will not. That is not a failure: it counts as damage to
     * those bytes, as a wrong CRC would. Any other error says that a later try may succeed.
     */
    enum smpzone_status (*read)(void *context, unsigned slot, size_t offset, uint8_t *data,
                                size_t length);
    /**
     * Writes `length` bytes of `data` at `offset` of `slot`. No block is written twice between
     * erases. Blocks are not written in order.
     */
    enum smpzone_status (*write)(void *context, unsigned slot, size_t offset, const uint8_t *data,
                                 size_t length);
    /** Sets the whole of `slot` to FFh. EEPROMs and files must do so too. */
    enum smpzone_status (*erase)(void *context, unsigned slot);
    /** NULL. */
    void (*reserved[3])(void);
};

#ifdef __cplusplus
}
#endif
#endif

#include "nor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void nor_power_on(struct nor *nor)
{
    nor->bytes_until_cut = nor->calls_until_failure = NOR_NEVER;
    nor->failures_in_a_row = 0;
    nor->dead = nor->busy = nor->failure_lands = nor->failure_is_silent = false;
}

void nor_init(struct nor *nor, size_t slot_size)
{
    memset(nor, 0, offsetof(struct nor, slots));
    memset(nor->slots, 0xFF, sizeof nor->slots);
    nor->slot_size = slot_size;
    nor_power_on(nor);
}

static uint8_t noise(struct nor *nor)
{
    nor->noise = nor->noise * 1664525U + 1013904223U;
    return (uint8_t)(nor->noise >> 24);
}

/* Programs `data`, or erases if it is NULL, as far as the power lasts. */
static void change(struct nor *nor, uint8_t *bytes, bool *torn, const uint8_t *data, size_t length)
{
    size_t done = length;

    if (nor->bytes_until_cut != NOR_NEVER) {
        nor->dead = (size_t)nor->bytes_until_cut < length;
        done = nor->dead ? (size_t)nor->bytes_until_cut : length;
        nor->bytes_until_cut -= (long)done;
    }
    if (data == NULL && done == length) { /* the same as below, but a fuzzer erases a great deal */
        memset(bytes, 0xFF, length);
        memset(torn, false, length / SMPZONE_STORE_BLOCK);
        return;
    }
    for (size_t i = 0; i < done; i++) {
        size_t at = nor->tear == TEAR_BACKWARDS ? length - 1 - i : i;
        bool *block_is_torn = &torn[at / SMPZONE_STORE_BLOCK];

        nor->rewrites += data != NULL && (bytes[at] != 0xFF || *block_is_torn);
        bytes[at] = data != NULL ? bytes[at] & data[at] : 0xFF;
        *block_is_torn = *block_is_torn && data != NULL;
    }
    if (nor->has_ecc && done != length) {
        torn[(nor->tear == TEAR_BACKWARDS ? length - 1 - done : done) / SMPZONE_STORE_BLOCK] = true;
    }
    for (size_t at = done; nor->tear == TEAR_NOISE && at < length; at++) {
        bytes[at] = data != NULL ? bytes[at] & (data[at] | noise(nor)) : noise(nor);
        torn[at / SMPZONE_STORE_BLOCK] = nor->has_ecc;
    }
}

struct operation {
    unsigned slot;
    size_t offset;
    size_t length;
    uint8_t *read_into;
    const uint8_t *write_from;
};

static bool keeps_contract(const struct nor *nor, const struct operation *operation)
{
    return !nor->busy && operation->slot < SMPZONE_STORE_SLOTS && operation->length != 0 &&
           (operation->offset | operation->length) % SMPZONE_STORE_BLOCK == 0 &&
           operation->offset + operation->length <= nor->slot_size &&
           ((uintptr_t)operation->read_into | (uintptr_t)operation->write_from) % 4 == 0;
}

static enum smpzone_status perform(struct nor *nor, struct operation operation)
{
    bool fails = nor->calls_until_failure == 0;

    if (!keeps_contract(nor, &operation)) {
        fprintf(stderr, "storage contract broken: slot %u, offset %zu, length %zu\n",
                operation.slot, operation.offset, operation.length);
        abort();
    }
    nor->calls++;
    if (fails && nor->failures_in_a_row != 0) {
        nor->failures_in_a_row--;
    } else if (nor->calls_until_failure != NOR_NEVER) {
        nor->calls_until_failure--;
    }
    uint8_t *bytes = &nor->slots[operation.slot][operation.offset];
    bool *torn = &nor->torn[operation.slot][operation.offset / SMPZONE_STORE_BLOCK];
    enum smpzone_status status = SMPZONE_OK;
    if (!nor->dead && (!fails || nor->failure_lands)) {
        if (operation.read_into != NULL) {
            memcpy(operation.read_into, bytes, operation.length);
            if (memchr(torn, true, operation.length / SMPZONE_STORE_BLOCK) != NULL) {
                status = SMPZONE_E_UNREADABLE; /* with the bytes, which may well look right */
            }
        } else {
            change(nor, bytes, torn, operation.write_from, operation.length);
        }
    }
    bool hidden = nor->failure_is_silent && operation.read_into == NULL;
    nor->pending = nor->dead || (fails && !hidden) ? SMPZONE_E_STORAGE : status;
    nor->busy = nor->slow;
    return nor->slow ? SMPZONE_PENDING : nor->pending;
}

static enum smpzone_status nor_read(void *context, unsigned slot, size_t offset, uint8_t *data,
                                    size_t length)
{
    return perform(context, (struct operation){slot, offset, length, data, NULL});
}

static enum smpzone_status nor_write(void *context, unsigned slot, size_t offset,
                                     const uint8_t *data, size_t length)
{
    return perform(context, (struct operation){slot, offset, length, NULL, data});
}

static enum smpzone_status nor_erase(void *context, unsigned slot)
{
    struct nor *nor = context;

    nor->erases++;
    return perform(nor, (struct operation){slot, 0, nor->slot_size, NULL, NULL});
}

const struct smpzone_storage nor_storage = {
    .read = nor_read, .write = nor_write, .erase = nor_erase};

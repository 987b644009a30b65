#include "device.h"

#include <string.h>

void device_init(struct device *device)
{
    memset(device, 0, sizeof *device);
    for (unsigned slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) {
        memset(device->slots[slot].bytes, 0xFF, sizeof device->slots[slot].bytes);
    }
}

static bool is_erased(const struct device *device, unsigned slot, size_t block)
{
    const uint8_t *cells = &device->slots[slot].bytes[block * REF_BLOCK];

    return !device->programmed[slot][block] && !device->slots[slot].unreadable[block] &&
           cells[0] == 0xFF && memcmp(cells, &cells[1], REF_BLOCK - 1) == 0;
}

/* Keeps track of the blocks that the operation covers. False if it reads an unreadable one. */
static bool note_blocks(struct device *device, enum damage damage)
{
    const struct operation *operation = &device->pending;
    bool *unreadable = device->slots[operation->slot].unreadable;

    for (size_t at = 0; at < operation->length; at += REF_BLOCK) {
        const size_t block = (operation->offset + at) / REF_BLOCK;

        if (operation->kind == OPERATION_READ && unreadable[block]) {
            return false;
        }
        if (operation->kind == OPERATION_WRITE && !is_erased(device, operation->slot, block)) {
            device->misused = true;
        }
        if (operation->kind != OPERATION_READ) {
            device->programmed[operation->slot][block] = operation->kind == OPERATION_WRITE;
            unreadable[block] = damage == DAMAGE_TORN_ECC && at + REF_BLOCK > operation->length / 2;
        }
    }
    return true;
}

/* A torn operation gets through half of its bytes, and garbles the rest. An unreadable block gives
 * its bytes all the same, so that only the status tells.
 */
static enum smpzone_status carry_out(struct device *device, enum damage damage)
{
    const struct operation *operation = &device->pending;
    const bool torn = damage == DAMAGE_TORN || damage == DAMAGE_TORN_ECC;
    const bool readable = damage == DAMAGE_NOT_BEGUN || note_blocks(device, damage);
    uint8_t *cells = &device->slots[operation->slot].bytes[operation->offset];

    for (size_t i = 0; i < operation->length && damage != DAMAGE_NOT_BEGUN; i++) {
        const uint8_t noise = torn && i >= operation->length / 2 ? 0x5A : 0;

        if (operation->kind == OPERATION_READ) {
            operation->to[i] = cells[i] ^ noise;
        } else if (operation->kind == OPERATION_WRITE) {
            cells[i] &= operation->from[i] ^ noise;
        } else {
            cells[i] = 0xFF ^ noise;
        }
    }
    memset(&device->pending, 0, sizeof device->pending);
    device->met_unreadable = device->met_unreadable || !readable;
    return readable ? SMPZONE_OK : SMPZONE_E_UNREADABLE;
}

enum smpzone_status device_start(struct device *device, const struct operation *operation)
{
    if (device->pending.kind != OPERATION_NONE || operation->slot >= SMPZONE_STORE_SLOTS ||
        operation->offset + operation->length > device->slot_size ||
        (operation->offset | operation->length) % SMPZONE_STORE_BLOCK != 0) {
        device->misused = true;
        return SMPZONE_E_STORAGE;
    }
    device->pending = *operation;
    device->used = true;
    return device->hold ? SMPZONE_PENDING : device_finish(device);
}

/* The place for a header that `operation` reads, as a mask. */
static unsigned place_read(const struct operation *operation)
{
    const size_t block = operation->offset / REF_BLOCK;

    return operation->kind == OPERATION_READ && block < 3 ? 1U << (3 * operation->slot) << block
                                                          : 0;
}

static bool loses(enum loss loss, const struct operation *operation)
{
    const size_t block = operation->offset / REF_BLOCK;

    return operation->kind == OPERATION_WRITE &&
           ((loss == LOSS_HEADERS && block < 2) || (loss == LOSS_WITNESS && block == 2));
}

/* A fault waits for the loss, or it would seldom strike a factory reset's wipe. It also spares the
 * reading back of lost headers: without that, no expander could know what storage holds.
 */
static bool fault_waits(const struct device *device)
{
    return device->loss != LOSS_NONE || (device->lost == LOSS_HEADERS && !device->wiping);
}

enum smpzone_status device_finish(struct device *device)
{
    const struct operation *operation = &device->pending;
    const bool is_second_header = operation->offset == REF_BLOCK; /* Too late to lose both. */

    if (operation->kind == OPERATION_ERASE && device->lost == LOSS_HEADERS) {
        device->wiping = true;
    }
    device->places_tried =
        operation->kind == OPERATION_ERASE ? 0 : device->places_tried | place_read(operation);
    if (loses(device->loss, operation) && !is_second_header) {
        device->lost = device->loss;
        device->loss = LOSS_NONE;
    }
    if (loses(device->lost, operation)) {
        return carry_out(device, DAMAGE_NOT_BEGUN);
    }
    if (device->fault != DAMAGE_NONE && device->fault_after == 0 && !fault_waits(device) &&
        device->faulted == OPERATION_NONE) {
        device->faulted = operation->kind;
        device->faulted_slot = operation->slot;
        carry_out(device, device->fault);
        device->fault = DAMAGE_NONE;
        return SMPZONE_E_STORAGE;
    }
    device->places_read |= place_read(operation);
    if (device->fault_after > 0 && !fault_waits(device)) {
        device->fault_after--;
    }
    return carry_out(device, DAMAGE_NONE);
}

void device_power_cut(struct device *device, enum damage damage)
{
    carry_out(device, damage);
}

void device_forget(struct device *device)
{
    device->faulted = OPERATION_NONE;
    device->faulted_slot = 0;
    device->places_read = 0;
    device->places_tried = 0;
    device->lost = LOSS_NONE;
    device->wiping = false;
    device->used = false;
    device->met_unreadable = false;
}

static void seal(uint8_t *bytes, size_t length)
{
    const uint32_t crc = ref_crc32(bytes, length - 4);

    for (size_t i = 0; i < 4; i++) {
        bytes[length - 1 - i] = (uint8_t)(crc >> 8 * i);
    }
}

void make_newer(uint8_t *bytes, size_t length)
{
    bytes[7]++;
    seal(bytes, length);
}

/* Adds to one byte of each intact header. */
static void rewrite_headers(struct device *device, size_t at, uint8_t increase)
{
    for (size_t i = 0; i < (size_t)3 * SMPZONE_STORE_SLOTS; i++) {
        uint8_t *header = &device->slots[i / 3].bytes[i % 3 * REF_BLOCK];

        if (ref_header_at(&device->slots[i / 3], i % 3) != NULL) {
            header[at] += increase;
            seal(header, REF_BLOCK);
        }
    }
}

static void wipe(struct device *device, unsigned slot, size_t length)
{
    device->pending = (struct operation){OPERATION_ERASE, slot, 0, length, NULL, NULL};
    carry_out(device, DAMAGE_NONE);
}

static void lose_headers(struct device *device, bool keep_body_1)
{
    for (size_t place = 0; place < 3; place++) {
        if (ref_header_at(&device->slots[0], place) != NULL) {
            device->slots[0].bytes[place * REF_BLOCK] = 0;
        }
    }
    wipe(device, 1, keep_body_1 ? (size_t)3 * REF_BLOCK : device->slot_size);
}

void device_age(struct device *device, enum decay decay, unsigned place)
{
    struct ref_slot *slot = &device->slots[place % 2];
    /* Half of it goes to the headers and the start of the body. */
    const size_t at = place / 4 % (place & 2U ? device->slot_size : (size_t)5 * REF_BLOCK);

    if (decay == DECAY_BIT) {
        slot->bytes[at] ^= 0x10U;
    } else if (decay == DECAY_UNREADABLE) {
        slot->unreadable[at / REF_BLOCK] = true;
    } else if (decay == DECAY_WIPED) {
        wipe(device, place % 2, device->slot_size);
    } else if (decay == DECAY_NEWER) {
        rewrite_headers(device, 7, 1);
    } else if (decay == DECAY_RESAVED) {
        rewrite_headers(device, 11, 2);
    } else if (decay == DECAY_ERASED) {
        wipe(device, 0, device->slot_size);
        wipe(device, 1, device->slot_size);
    } else if (decay == DECAY_HEADLESS) {
        lose_headers(device, place % 2 == 0);
    }
}

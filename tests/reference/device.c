#include "device.h"

#include <string.h>

void device_init(struct device *device, size_t slot_size)
{
    memset(device, 0, sizeof *device);
    for (unsigned slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) {
        memset(device->slots[slot].bytes, 0xFF, sizeof device->slots[slot].bytes);
    }
    device->slot_size = slot_size;
}

/* A torn operation gets through half of its bytes, and garbles the rest. */
static void carry_out(struct device *device, enum damage damage)
{
    const struct operation *operation = &device->pending;
    uint8_t *cells = &device->slots[operation->slot].bytes[operation->offset];

    for (size_t i = 0; i < operation->length && damage != DAMAGE_NOT_BEGUN; i++) {
        const uint8_t noise = damage == DAMAGE_TORN && i >= operation->length / 2 ? 0x5A : 0;

        if (operation->kind == OPERATION_READ) {
            operation->to[i] = cells[i] ^ noise;
        } else if (operation->kind == OPERATION_WRITE) {
            cells[i] &= operation->from[i] ^ noise;
        } else {
            cells[i] = 0xFF ^ noise;
        }
    }
    memset(&device->pending, 0, sizeof device->pending);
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

enum smpzone_status device_finish(struct device *device)
{
    if (device->fault != DAMAGE_NONE && device->fault_after == 0 &&
        device->faulted == OPERATION_NONE) {
        device->faulted = device->pending.kind;
        carry_out(device, device->fault);
        device->fault = DAMAGE_NONE;
        return SMPZONE_E_STORAGE;
    }
    if (device->fault_after > 0) {
        device->fault_after--;
    }
    carry_out(device, DAMAGE_NONE);
    return SMPZONE_OK;
}

void device_power_cut(struct device *device, enum damage damage)
{
    carry_out(device, damage);
}

void device_forget(struct device *device)
{
    device->faulted = OPERATION_NONE;
    device->used = false;
}

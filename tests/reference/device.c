#include "device.h"

#include <string.h>

void device_init(struct device *device, size_t slot_size)
{
    memset(device, 0, sizeof *device);
    memset(device->slots, 0xFF, sizeof device->slots);
    device->slot_size = slot_size;
}

/* A torn operation gets through half of its bytes, and garbles the rest. */
static void carry_out(struct device *device, enum damage damage)
{
    const struct operation *operation = &device->pending;
    uint8_t *cells = &device->slots[operation->slot][operation->offset];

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
    return device->hold ? SMPZONE_PENDING : device_finish(device);
}

enum smpzone_status device_finish(struct device *device)
{
    if (device->fault != DAMAGE_NONE && device->fault_after == 0 && !device->faulted) {
        carry_out(device, device->fault);
        device->fault = DAMAGE_NONE;
        device->faulted = true;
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
    device->faulted = false;
}

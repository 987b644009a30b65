/* NOR flash in RAM, whose operations can be held pending, failed and cut short. */
#ifndef REFERENCE_DEVICE_H
#define REFERENCE_DEVICE_H

#include "model/reference.h"

#include <smpzone/store.h>

/* How an operation goes wrong: what a fault or a power cut leaves of it. */
enum damage {
    DAMAGE_NONE,
    DAMAGE_NOT_BEGUN,
    DAMAGE_TORN,
    DAMAGE_COMPLETE,
    DAMAGES
};

enum operation_kind {
    OPERATION_NONE,
    OPERATION_READ,
    OPERATION_WRITE,
    OPERATION_ERASE
};

struct operation {
    enum operation_kind kind;
    unsigned slot;
    size_t offset;
    size_t length;
    const uint8_t *from;
    uint8_t *to;
};

struct device {
    struct ref_slot slots[SMPZONE_STORE_SLOTS];
    size_t slot_size;
    struct operation pending;
    enum damage fault;           /* How the next fault goes. */
    unsigned fault_after;        /* The operations that succeed before it. */
    enum operation_kind faulted; /* What has failed. Nothing else does until device_forget(). */
    bool used;                   /* An operation has started since then. */
    bool hold;                   /* Operations stay pending until device_finish(). */
    bool misused;                /* An operation broke the rules of store.h. */
};

void device_init(struct device *device, size_t slot_size);
enum smpzone_status device_start(struct device *device, const struct operation *operation);
enum smpzone_status device_finish(struct device *device);
void device_power_cut(struct device *device, enum damage damage);
void device_forget(struct device *device);

#endif

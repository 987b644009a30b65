/* NOR flash in RAM, whose operations can be held pending, failed, lost and cut short. */
#ifndef REFERENCE_DEVICE_H
#define REFERENCE_DEVICE_H

#include "model/reference.h"

#include <smpzone/store.h>

/* How an operation goes wrong: what a fault or a power cut leaves of it. */
enum damage {
    DAMAGE_NONE,
    DAMAGE_NOT_BEGUN,
    DAMAGE_TORN,
    DAMAGE_TORN_ECC, /* Torn, and the garbled blocks will not read. */
    DAMAGE_COMPLETE,
    DAMAGES
};

/* Writes that report success and do nothing. */
enum loss {
    LOSS_NONE,
    LOSS_HEADERS, /* Those of a record's own two. */
    LOSS_WITNESS,
    LOSSES
};

/* What can befall bytes at rest. */
enum decay {
    DECAY_NONE,
    DECAY_BIT,
    DECAY_UNREADABLE,
    DECAY_WIPED,
    DECAY_NEWER,    /* Later firmware has rewritten them in its own format. */
    DECAY_RESAVED,  /* Other firmware has saved twice since. */
    DECAY_ERASED,   /* Both slots are. */
    DECAY_HEADLESS, /* Slot 0's headers are spoilt, and slot 1's are blank. */
    DECAYS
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
    bool programmed[SMPZONE_STORE_SLOTS][REF_SLOT_BLOCKS];
    size_t slot_size;
    struct operation pending;
    enum damage fault;           /* How the next fault goes. */
    unsigned fault_after;        /* The operations that succeed before it, after any `loss`. */
    enum loss loss;              /* What the next save that gets so far loses. */
    enum operation_kind faulted; /* What has failed. Nothing else does until device_forget(). */
    unsigned faulted_slot;       /* And where. */
    unsigned places_read;        /* The places for headers that have been read since then. */
    unsigned places_tried;       /* Those whose read has ended, well or not, since an erase. */
    enum loss lost;              /* What has been lost since device_forget(). */
    bool used;                   /* An operation has started since then. */
    bool met_unreadable;         /* And one has met an unreadable block. */
    bool wiping;                 /* An erase has followed lost headers. */
    bool hold;                   /* Operations stay pending until device_finish(). */
    bool misused;                /* An operation broke the rules of store.h. */
};

void device_init(struct device *device);
enum smpzone_status device_start(struct device *device, const struct operation *operation);
enum smpzone_status device_finish(struct device *device);
void device_power_cut(struct device *device, enum damage damage);
void device_forget(struct device *device);

/* `place` is any number, which picks the slot and the byte. */
void device_age(struct device *device, enum decay decay, unsigned place);

/* Makes the next format of a record's header or a live state. */
void make_newer(uint8_t *bytes, size_t length);

#endif

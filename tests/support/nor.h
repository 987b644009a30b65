/* A NOR-like device behind the storage callbacks. It can lose power, fail and take its time. */
#ifndef TESTS_NOR_H
#define TESTS_NOR_H

#include <smpzone/store.h>

#define NOR_SLOT_MAX \
    SMPZONE_STORE_SLOT_SIZE(SMPZONE_GROUPS_MAX, SMPZONE_PHYS_MAX, SMPZONE_SETTING_ALL)
#define NOR_NEVER (-1L)

/* What a power cut leaves of the operation that it interrupts. */
enum nor_tear {
    TEAR_CLEAN,     /* the bytes before the cut are done, and the rest untouched */
    TEAR_BACKWARDS, /* the same, from the operation's last byte down */
    TEAR_NOISE, /* the bytes from the cut on are partly programmed, or after an erase, anything */
    TEARS
};

struct nor {
    size_t slot_size;
    long bytes_until_cut; /* written or erased; NOR_NEVER if the power stays on */
    enum nor_tear tear;
    bool has_ecc; /* a block that a cut tears is unreadable until it is erased */
    bool dead;    /* the cut has come: every operation fails */
    long calls_until_failure;
    long failures_in_a_row; /* after the first */
    bool failure_lands;     /* a failing operation does its work all the same */
    bool failure_is_silent; /* it reports success */
    bool slow;              /* operations return SMPZONE_PENDING, with their status in `pending` */
    bool busy;
    enum smpzone_status pending;
    uint32_t noise;
    unsigned long calls;
    unsigned long erases;
    unsigned long rewrites; /* of bytes that were not erased */
    bool torn[SMPZONE_STORE_SLOTS][NOR_SLOT_MAX / SMPZONE_STORE_BLOCK];
    uint8_t slots[SMPZONE_STORE_SLOTS][NOR_SLOT_MAX];
};

/* Blank, and well behaved. */
void nor_init(struct nor *nor, size_t slot_size);
/* Well behaved again, with its contents kept. */
void nor_power_on(struct nor *nor);

/* The context must point to a struct nor, or to a struct that starts with one. An operation that
 * breaks the storage contract aborts. */
extern const struct smpzone_storage nor_storage;

#endif

/*
 * Loading a record, whatever storage holds and whichever reads fail. The proof is by induction: one
 * step from each place that a load can be in is safe, and ends the load or leads to such a place.
 */
#include "model/matrix.h"
#include "proof.h"
#include "store/store.c" /* NOLINT(bugprone-suspicious-include): for the phases */

#include <stdlib.h>

#define PHYS_PER_BLOCK (SMPZONE_STORE_BLOCK / 2U)

/* The expander that loads. Its phys and its table are objects of their own. */
struct owner {
    struct smpzone_geometry geometry;
    struct smpzone_values values;
    uint32_t *table;
    size_t slot_size;
};

static enum smpzone_status read_any(void *context, unsigned slot, size_t offset, uint8_t *data,
                                    size_t length)
{
    const struct owner *owner = context;

    /*@ assert in_slot: slot < SMPZONE_STORE_SLOTS && offset + length <= owner->slot_size; */
    (void)owner;
    (void)slot;
    (void)offset;
    fill_with_any(data, length);
    return any_status();
}

/* A load that wrote or erased would call NULL. */
static const struct smpzone_storage storage = {.read = read_any};

/* What smpzone_store_complete() can leave. */
static int8_t any_io(void)
{
    static const int8_t outcomes[] = {SMPZONE_OK, SMPZONE_E_UNREADABLE, SMPZONE_E_STORAGE};

    return outcomes[any_between(0, COUNT_OF(outcomes) - 1U)];
}

static void make_any_store(struct smpzone_store *store, struct owner *owner)
{
    fill_with_any(store, sizeof *store);
    store->storage = &storage;
    store->context = owner;
    store->geometry = owner->geometry;
    store->accepts_smaller = any_bool();
    store->committed = any_bool();
    store->found = any_bool();
    store->witness_only = any_bool();
    store->job = LOAD;
    store->io = any_io();
    store->started = true;
}

static void step(struct smpzone_store *store, struct owner *owner)
{
    (void)smpzone_store_step(store, &owner->values, owner->table);
    smpzone_store_complete(store, any_status());
    /*@ assert same_owner: store->storage == &storage && store->context == owner &&
                           store->geometry.groups == owner->geometry.groups &&
                           store->geometry.phys == owner->geometry.phys &&
                           store->geometry.settings == owner->geometry.settings; */
    /*@ assert still_loads: store->job == LOAD && (store->started || store->phase == IDLE); */
    /*@ assert io_is_known: store->io == SMPZONE_OK || store->io == SMPZONE_E_UNREADABLE ||
                            store->io == SMPZONE_E_STORAGE; */
}

static void check_place(const struct smpzone_store *store, const struct owner *owner)
{
    /*@ assert store->phase == IDLE || (store->phase == FIND && store->position < PLACES) ||
               (store->phase == PROBE && store->position < SMPZONE_STORE_SLOTS) ||
               (store->phase == READ && store->position == 0); */
    if (store->phase == READ) {
        /*@ assert record_fits: store->record.phys <= owner->geometry.phys &&
                                (store->record.groups == 128 ||
                                 store->record.groups == owner->geometry.groups) &&
                                store->record.settings <= SMPZONE_SETTING_ALL &&
                                (owner->table != \null ||
                                 (store->record.settings & SMPZONE_SETTING_TABLE) == 0); */
        (void)owner;
    }
}

static void begin_load(struct owner *owner)
{
    struct smpzone_store store;

    make_any_store(&store, owner);
    store.started = false;
    smpzone_store_begin_load(&store);
    step(&store, owner);
    check_place(&store, owner);
}

static void step_before_body(struct owner *owner, enum phase phase, unsigned position)
{
    struct smpzone_store store;

    make_any_store(&store, owner);
    store.phase = (uint8_t)phase;
    store.position = (uint16_t)position;
    step(&store, owner);
    check_place(&store, owner);
}

/* All the records whose bodies have the same blocks. */
struct records {
    uint16_t groups;
    struct range phys;
    unsigned table; /* SMPZONE_SETTING_TABLE or 0 */
};

static struct smpzone_geometry any_of(const struct records *records)
{
    size_t others = any_between(0, SMPZONE_SETTING_ALL) & ~(unsigned)SMPZONE_SETTING_TABLE;

    return (struct smpzone_geometry){records->groups,
                                     (uint8_t)any_between(records->phys.least, records->phys.most),
                                     (uint8_t)(others | records->table)};
}

static void step_in_body(struct owner *owner, const struct records *records, size_t position,
                         size_t blocks)
{
    struct smpzone_store store;

    make_any_store(&store, owner);
    store.phase = READ;
    store.position = (uint16_t)position;
    store.record = any_of(records);
    step(&store, owner);
    /*@ assert goes_on: store.phase == IDLE ||
                        (store.phase == READ && store.position == position + STORE_CHUNK_BLOCKS &&
                         store.position < blocks); */
    /*@ assert same_blocks: store.record.groups == records->groups &&
                            records->phys.least <= store.record.phys <= records->phys.most &&
                            store.record.settings <= SMPZONE_SETTING_ALL &&
                            (store.record.settings & SMPZONE_SETTING_TABLE) == records->table; */
    (void)blocks;
}

static void read_body(struct owner *owner, const struct records *records)
{
    const struct smpzone_geometry record = any_of(records);
    size_t blocks = smpzone_record_blocks(&record);

    for (size_t position = 0; position < blocks; position += STORE_CHUNK_BLOCKS) {
        step_in_body(owner, records, position, blocks);
    }
}

static void read_every_body(struct owner *owner, uint16_t groups)
{
    for (unsigned most = 0; most < owner->geometry.phys + PHYS_PER_BLOCK; most += PHYS_PER_BLOCK) {
        size_t least = most != 0 ? most - PHYS_PER_BLOCK + 1U : 0;
        struct records records = {groups, {least, smaller(most, owner->geometry.phys)}, 0};

        read_body(owner, &records);
        if (owner->table != NULL) {
            records.table = SMPZONE_SETTING_TABLE;
            read_body(owner, &records);
        }
    }
}

static void load(uint16_t groups, uint8_t phys, uint8_t savable)
{
    struct owner owner = {.geometry = {groups, phys, savable},
                          .values.phys = (void *)any_bytes(phys * sizeof *owner.values.phys),
                          .slot_size = SMPZONE_STORE_SLOT_SIZE(groups, phys, savable)};

    if ((savable & SMPZONE_SETTING_TABLE) != 0) {
        owner.table = (void *)any_bytes(MATRIX_WORDS(groups) * sizeof *owner.table);
    }
    begin_load(&owner);
    for (unsigned place = 0; place < PLACES; place++) {
        step_before_body(&owner, FIND, place);
    }
    for (unsigned slot = 0; slot < SMPZONE_STORE_SLOTS; slot++) {
        step_before_body(&owner, PROBE, slot);
    }
    for (uint16_t kept = 128; kept <= groups; kept += 128U) {
        read_every_body(&owner, kept);
    }
    free(owner.table);
    free(owner.values.phys);
}

int main(void)
{
    load(128, SMPZONE_PHYS_MAX, SMPZONE_SETTING_ALL & ~SMPZONE_SETTING_TABLE);
    load(128, 1, SMPZONE_SETTING_ALL);
    load(256, 20, SMPZONE_SETTING_ALL);
    /*@ assert reached: \true; */
    return 0;
}

/*
 * The order of storage operations, which is what makes a save safe against power cuts.
 *
 *     load:  FIND -> READ
 *     save:  FIND -> ERASE -> WRITE -> VERIFY -> COMMIT -> CONFIRM
 *
 * A save leaves an undamaged newest record alone, and writes no header until its own body
 * has been read back. So an intact header, wherever it lies, proves that its body was once whole:
 * the newest header names the record to load, and a bad body under it is damage, not a power cut.
 */
#include "store/store.h"

#include <smpzone/crc.h>

enum phase {
    IDLE,
    FIND,    /* read each slot's headers */
    READ,    /* read the newest record's body */
    ERASE,   /* erase the other slot */
    WRITE,   /* write the new body there */
    VERIFY,  /* read it back */
    COMMIT,  /* write its header twice, then as the witness in the old slot */
    CONFIRM, /* read each slot's headers again, to learn what storage now holds */
};

static void enter(struct smpzone_store *store, enum phase phase)
{
    store->phase = (uint8_t)phase;
    store->position = 0;
    store->crc = 0;
}

static void end(struct smpzone_store *store, enum smpzone_status outcome)
{
    store->outcome = (int8_t)outcome;
    store->phase = IDLE;
}

static void begin(struct smpzone_store *store, bool saving)
{
    store->saving = saving;
    store->outcome = SMPZONE_OK;
    store->found = false;
    store->slot_1_in_use = false;
    store->committed = false;
    enter(store, FIND);
}

void smpzone_store_begin_load(struct smpzone_store *store)
{
    begin(store, false);
}

void smpzone_store_begin_save(struct smpzone_store *store)
{
    begin(store, true);
}

void smpzone_store_complete(struct smpzone_store *store, enum smpzone_status status)
{
    if (smpzone_store_is_waiting(store)) {
        store->io = status == SMPZONE_OK ? SMPZONE_OK : SMPZONE_E_STORAGE;
    }
}

/* Starting operations */

/* The blocks of the body that the operation at this position moves. */
static size_t chunk_blocks(const struct smpzone_store *store)
{
    size_t left = smpzone_record_blocks(&store->newest.geometry) - store->position;

    return left < STORE_CHUNK_BLOCKS ? left : STORE_CHUNK_BLOCKS;
}

static enum smpzone_status start_operation(struct smpzone_store *store,
                                           const struct smpzone_values *values)
{
    const struct smpzone_storage *storage = store->storage;
    uint8_t *buffer = store->buffer.bytes;
    unsigned slot = store->newest.sequence & 1U;
    size_t offset = (size_t)store->position * SMPZONE_STORE_BLOCK;

    switch (store->phase) {
    case ERASE:
        return storage->erase(store->context, slot);
    case WRITE:
        for (size_t i = 0; i < chunk_blocks(store); i++) {
            smpzone_record_encode_block(&store->geometry, values, store->position + i,
                                        &buffer[i * SMPZONE_STORE_BLOCK]);
        }
        return storage->write(store->context, slot, RECORD_BODY_OFFSET + offset, buffer,
                              chunk_blocks(store) * SMPZONE_STORE_BLOCK);
    case READ:
    case VERIFY:
        return storage->read(store->context, slot, RECORD_BODY_OFFSET + offset, buffer,
                             chunk_blocks(store) * SMPZONE_STORE_BLOCK);
    case COMMIT:
        smpzone_record_encode_header(&store->newest, buffer);
        return storage->write(store->context,
                              store->position == RECORD_HEADERS - 1U ? slot ^ 1U : slot, offset,
                              buffer, SMPZONE_STORE_BLOCK);
    default: /* FIND and CONFIRM */
        return storage->read(store->context, store->position, 0, buffer, RECORD_BODY_OFFSET);
    }
}

/* Looking at what they did */

/* Sequence numbers may wrap. */
static bool is_newer(uint32_t a, uint32_t b)
{
    return (uint32_t)(b - a) > UINT32_MAX / 2U;
}

static void note_header(struct smpzone_store *store, const struct smpzone_record_header *header,
                        bool is_witness)
{
    bool same = header->sequence == store->newest.sequence;

    if (store->phase == CONFIRM) {
        store->found = store->found || same;
    } else if (!store->found ||
               (same ? !is_witness : is_newer(header->sequence, store->newest.sequence))) {
        store->newest = *header;
        store->found = true;
        store->witness_only = is_witness;
    }
}

static void survey_headers(struct smpzone_store *store)
{
    struct smpzone_record_header header;

    for (size_t at = 0; at < RECORD_BODY_OFFSET; at += SMPZONE_STORE_BLOCK) {
        if (smpzone_record_decode_header(&store->buffer.bytes[at], &header)) {
            note_header(store, &header, at == RECORD_BODY_OFFSET - SMPZONE_STORE_BLOCK);
        }
    }
    for (size_t at = 0; store->position == 1 && at < RECORD_BODY_OFFSET; at++) {
        store->slot_1_in_use = store->slot_1_in_use || store->buffer.bytes[at] != 0xFF;
    }
}

static void choose_record_to_load(struct smpzone_store *store)
{
    const struct smpzone_geometry *theirs = &store->newest.geometry;
    const struct smpzone_geometry *ours = &store->geometry;

    if (!store->found) {
        /* The first save goes to slot 0, and marks slot 1 only once it is complete. */
        end(store, store->slot_1_in_use ? SMPZONE_E_RECORD_DAMAGED : SMPZONE_OK);
    } else if (store->newest.version != RECORD_VERSION) {
        end(store, SMPZONE_E_RECORD_VERSION);
    } else if (theirs->groups != ours->groups || theirs->phys != ours->phys ||
               (theirs->savable & ~ours->savable) != 0) {
        end(store, SMPZONE_E_RECORD_GEOMETRY);
    } else {
        enter(store, READ);
    }
}

/*
 * The next number takes the other slot. But if that holds the newest record's last header, erasing
 * it could leave storage looking blank, so the damaged slot is written again instead.
 */
static void plan_new_record(struct smpzone_store *store)
{
    store->newest.sequence = store->found ? store->newest.sequence + 1U + store->witness_only : 0;
    store->newest.geometry = store->geometry;
    store->newest.version = RECORD_VERSION;
    store->found = false;
    enter(store, ERASE);
}

static void after_headers(struct smpzone_store *store)
{
    survey_headers(store);
    if (++store->position < SMPZONE_STORE_SLOTS) {
        return;
    }
    if (store->phase == CONFIRM) {
        store->committed = store->found;
        end(store, store->found ? (enum smpzone_status)store->outcome : SMPZONE_E_STORAGE);
    } else if (store->saving) {
        plan_new_record(store);
    } else {
        choose_record_to_load(store);
    }
}

static bool decode_chunk(const struct smpzone_store *store, struct smpzone_values *values)
{
    for (size_t i = 0; i < chunk_blocks(store); i++) {
        if (!smpzone_record_decode_block(&store->newest.geometry, values, store->position + i,
                                         &store->buffer.bytes[i * SMPZONE_STORE_BLOCK])) {
            return false;
        }
    }
    return true;
}

static void after_body(struct smpzone_store *store)
{
    bool intact = store->crc == store->newest.body_crc;

    if (store->phase == READ) {
        end(store, intact ? SMPZONE_OK : SMPZONE_E_RECORD_DAMAGED);
    } else if (store->phase == WRITE) {
        store->newest.body_crc = store->crc;
        enter(store, VERIFY);
    } else if (intact) {
        enter(store, COMMIT);
    } else {
        end(store, SMPZONE_E_STORAGE);
    }
}

static void after_chunk(struct smpzone_store *store, struct smpzone_values *values)
{
    size_t blocks = chunk_blocks(store);

    if (store->phase == READ && !decode_chunk(store, values)) {
        end(store, SMPZONE_E_RECORD_DAMAGED);
        return;
    }
    store->crc = (uint32_t)smpzone_crc32(store->crc, store->buffer.bytes,
                                         (unsigned)blocks * SMPZONE_STORE_BLOCK);
    store->position = (uint16_t)(store->position + blocks);
    if (chunk_blocks(store) == 0) {
        after_body(store);
    }
}

static void after_operation(struct smpzone_store *store, struct smpzone_values *values)
{
    if (store->io != SMPZONE_OK) {
        if (store->phase == COMMIT) { /* the header may have landed all the same */
            store->outcome = SMPZONE_E_STORAGE;
            enter(store, CONFIRM);
        } else {
            end(store, SMPZONE_E_STORAGE);
        }
    } else if (store->phase == FIND || store->phase == CONFIRM) {
        after_headers(store);
    } else if (store->phase == ERASE) {
        enter(store, WRITE);
    } else if (store->phase == COMMIT) {
        store->committed = true; /* unless CONFIRM finds otherwise */
        if (++store->position == RECORD_HEADERS) {
            enter(store, CONFIRM);
        }
    } else {
        after_chunk(store, values);
    }
}

enum smpzone_status smpzone_store_step(struct smpzone_store *store, struct smpzone_values *values)
{
    if (smpzone_store_is_waiting(store)) {
        return SMPZONE_PENDING;
    }
    if (store->started) {
        after_operation(store, values);
    }
    store->started = store->phase != IDLE;
    if (!store->started) {
        return (enum smpzone_status)store->outcome;
    }
    store->io = SMPZONE_PENDING; /* first, since the callback may complete it before returning */
    enum smpzone_status status = start_operation(store, values);
    if (status != SMPZONE_PENDING) {
        smpzone_store_complete(store, status);
    }
    return SMPZONE_PENDING;
}

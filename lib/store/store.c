/*
 * The order of storage operations, which is what makes a save safe against power cuts.
 *
 *     load:  FIND -> READ
 *     save:  FIND -> ERASE -> WRITE -> VERIFY -> COMMIT -> CONFIRM -> (RETIRE) -> WITNESS
 *            -> CHECK_WITNESS
 *     clear: a save of no settings that always retires and ends at WITNESS, or else WIPE -> FIND
 *            if reads let it down
 *
 * PROBE follows FIND if the headers leave it open whether anything was ever saved.
 *
 * A save leaves an undamaged newest record alone, and writes no header until its own body
 * has been read back. So an intact header, wherever it lies, proves that its body was once whole:
 * the newest header names the record to load, and a bad body under it is damage, not a power cut.
 */
#include "store/store.h"

#include <smpzone/crc.h>

#include "model/bytes.h"

enum job {
    LOAD,
    SAVE,
    CLEAR,
    CHECK_WIPE /* the end of a clear: a FIND that must find nothing */
};

enum phase {
    IDLE,
    FIND,    /* read the six places for a header, singly: a torn one must not hide the others */
    PROBE,   /* read the first block of each slot's body, for a sign of a lost record */
    READ,    /* read the newest record's body */
    ERASE,   /* erase the other slot */
    WRITE,   /* write the new body there */
    VERIFY,  /* read it back */
    COMMIT,  /* write its header twice */
    CONFIRM, /* read those back, to learn what storage now holds */
    RETIRE,  /* erase the old slot, if its witness is not blank: no block is written twice */
    WITNESS, /* write the header there too */
    CHECK_WITNESS, /* read it back: with none, damage could bring the old record back */
    WIPE,          /* erase both slots */
};

#define PLACES (SMPZONE_STORE_SLOTS * RECORD_HEADERS)

/* Sets of places, as bits of `blank`. */
#define SLOT_0_HEADERS 0x03U
#define SLOT_1_PLACES 0x38U
#define ALL_PLACES 0x3FU

static void enter(struct smpzone_store *store, enum phase phase)
{
    store->phase = (uint8_t)phase;
    store->position = 0;
    store->crc = 0;
}

static uint64_t name_of(const struct smpzone_record_header *header)
{
    return (uint64_t)header->sequence << 32 | header->body_crc;
}

/* Notes what storage now holds, and whether that is what it was thought to hold. */
static void recognize(struct smpzone_store *store, uint64_t name)
{
    if (store->names[0] != NAME_UNKNOWN) {
        bool is_expected = name == store->names[0] || name == store->names[1];

        store->recognition = is_expected ? RECORD_SAME : RECORD_OTHER;
    }
    store->names[0] = store->names[1] = name;
    store->names_are_hearsay = false;
}

static void end(struct smpzone_store *store, enum smpzone_status outcome)
{
    store->outcome = (int8_t)outcome;
    store->phase = IDLE;
}

static void begin(struct smpzone_store *store, enum job job, unsigned settings)
{
    store->job = (uint8_t)job;
    store->recognition = RECORD_UNTOLD;
    store->record = store->geometry;
    store->record.settings = (uint8_t)settings;
    store->outcome = SMPZONE_OK;
    store->found = false;
    store->blank = 0;
    store->unreadable = 0;
    store->committed = false;
    enter(store, FIND);
}

void smpzone_store_begin_load(struct smpzone_store *store)
{
    begin(store, LOAD, 0);
}

void smpzone_store_begin_save(struct smpzone_store *store, unsigned settings)
{
    begin(store, SAVE, settings);
}

void smpzone_store_begin_clear(struct smpzone_store *store)
{
    begin(store, CLEAR, 0);
}

void smpzone_store_complete(struct smpzone_store *store, enum smpzone_status status)
{
    bool understood = status == SMPZONE_OK || status == SMPZONE_E_UNREADABLE;

    if (smpzone_store_is_waiting(store)) {
        store->io = (int8_t)(understood ? status : SMPZONE_E_STORAGE);
    }
}

/* Starting operations */

static unsigned own_slot(const struct smpzone_store *store)
{
    return (unsigned)(store->newest.sequence % SMPZONE_STORE_SLOTS);
}

static unsigned other_slot(const struct smpzone_store *store)
{
    return 1U - own_slot(store);
}

/* The blocks of the body that the operation at this position moves. */
static size_t chunk_blocks(const struct smpzone_store *store)
{
    return smaller((unsigned)smpzone_record_blocks(&store->record) - store->position,
                   STORE_CHUNK_BLOCKS);
}

static enum smpzone_status read_blocks(struct smpzone_store *store, unsigned slot, size_t first,
                                       size_t count)
{
    return store->storage->read(store->context, slot, first * SMPZONE_STORE_BLOCK,
                                store->buffer.bytes, count * SMPZONE_STORE_BLOCK);
}

static enum smpzone_status write_blocks(const struct smpzone_store *store, unsigned slot,
                                        size_t first, size_t count)
{
    return store->storage->write(store->context, slot, first * SMPZONE_STORE_BLOCK,
                                 store->buffer.bytes, count * SMPZONE_STORE_BLOCK);
}

static enum smpzone_status write_header(struct smpzone_store *store, unsigned slot, size_t place)
{
    smpzone_record_encode_header(&store->newest, store->buffer.bytes);
    return write_blocks(store, slot, place, 1);
}

static enum smpzone_status start_operation(struct smpzone_store *store,
                                           const struct smpzone_values *values,
                                           const uint32_t *table)
{
    unsigned position = store->position;

    switch (store->phase) {
    case FIND:
        return read_blocks(store, position / RECORD_HEADERS, position % RECORD_HEADERS, 1);
    case PROBE:
        return read_blocks(store, position, RECORD_HEADERS, 1);
    case ERASE:
        return store->storage->erase(store->context, own_slot(store));
    case WRITE:
        for (size_t i = 0; i < chunk_blocks(store); i++) {
            smpzone_record_encode_block(&store->record, values, table, position + i,
                                        &store->buffer.bytes[i * SMPZONE_STORE_BLOCK]);
        }
        return write_blocks(store, own_slot(store), RECORD_HEADERS + position, chunk_blocks(store));
    case COMMIT:
        return write_header(store, own_slot(store), position);
    case CONFIRM:
        return read_blocks(store, own_slot(store), position, 1);
    case RETIRE:
        return store->storage->erase(store->context, other_slot(store));
    case WITNESS:
        return write_header(store, other_slot(store), RECORD_WITNESS);
    case CHECK_WITNESS:
        return read_blocks(store, other_slot(store), RECORD_WITNESS, 1);
    case WIPE:
        return store->storage->erase(store->context, position);
    default: /* READ and VERIFY */
        return read_blocks(store, own_slot(store), RECORD_HEADERS + position, chunk_blocks(store));
    }
}

/* Looking at what they did */

/*
 * A write-protected chip may report an erase that it never made. Only an intact header proves that,
 * so a wipe whose check cannot be read has succeeded.
 */
static void end_wipe(struct smpzone_store *store)
{
    bool succeeded = !store->found && store->outcome == SMPZONE_OK;

    store->committed = succeeded || store->blank == ALL_PLACES; /* a failed erase may have landed */
    end(store, succeeded ? SMPZONE_OK : SMPZONE_E_STORAGE);
}

/* A read has failed, or has not given what was written. Blank storage holds no setting either. */
static void give_up_reading(struct smpzone_store *store)
{
    if (store->job == CLEAR) {
        enter(store, WIPE);
    } else {
        end(store, SMPZONE_E_STORAGE);
    }
}

static bool got_header(const struct smpzone_store *store, struct smpzone_record_header *header)
{
    return store->io == SMPZONE_OK && smpzone_record_decode_header(store->buffer.bytes, header);
}

/* Sequence numbers may wrap. */
static bool is_newer(uint32_t a, uint32_t b)
{
    return (uint32_t)(b - a) > UINT32_MAX / 2U;
}

static bool has_witness_place(unsigned places, unsigned slot)
{
    return (places >> (slot * RECORD_HEADERS + RECORD_WITNESS) & 1U) != 0;
}

static void survey_place(struct smpzone_store *store)
{
    struct smpzone_record_header header;
    bool is_witness = store->position % RECORD_HEADERS == RECORD_WITNESS;

    if (store->io != SMPZONE_OK) {
        store->unreadable |= (uint8_t)(1U << store->position);
    } else if (is_all(store->buffer.bytes, SMPZONE_STORE_BLOCK, 0xFF)) {
        store->blank |= (uint8_t)(1U << store->position);
    }
    if (!got_header(store, &header)) {
        return;
    }
    bool is_new = !store->found || is_newer(header.sequence, store->newest.sequence);
    bool is_copy = !is_new && header.sequence == store->newest.sequence;

    if (is_new || is_copy) {
        store->copies = is_new ? 1 : (uint8_t)(store->copies + 1U);
    }
    if (is_new || (is_copy && !is_witness)) {
        store->newest = header;
        store->found = true;
        store->witness_only = is_witness;
    }
}

/* The first save goes to slot 0, and marks slot 1 only once it is complete. */
static bool slot_1_is_unmarked(const struct smpzone_store *store)
{
    return (store->blank & SLOT_1_PLACES) == SLOT_1_PLACES;
}

static void choose_record_to_load(struct smpzone_store *store)
{
    const struct smpzone_geometry *kept = &store->newest.geometry;

    if (!store->found) {
        end(store, slot_1_is_unmarked(store) ? SMPZONE_OK : SMPZONE_E_RECORD_DAMAGED);
    } else if (store->newest.version != RECORD_VERSION) {
        end(store, SMPZONE_E_RECORD_VERSION);
    } else if (kept->settings == 0) { /* a clear left it, and it suits any expander */
        end(store, SMPZONE_OK);
    } else if (!smpzone_geometry_fits(kept, &store->geometry, store->accepts_smaller)) {
        end(store, SMPZONE_E_RECORD_GEOMETRY);
    } else {
        store->record = *kept;
        enter(store, READ);
    }
}

static uint32_t next_sequence(const struct smpzone_store *store)
{
    if (!store->found) {
        return 0;
    }
    /* The next number takes the other slot. But if that holds the newest record's last header,
     * erasing it could leave storage looking blank, so the damaged slot is written again. */
    return store->newest.sequence + (store->witness_only ? 2U : 1U);
}

static void plan_new_record(struct smpzone_store *store, uint32_t sequence)
{
    store->newest.sequence = sequence;
    store->newest.geometry = store->record;
    store->newest.version = RECORD_VERSION;
    enter(store, ERASE);
}

static void go_by_headers(struct smpzone_store *store)
{
    if (store->job == LOAD) {
        choose_record_to_load(store);
    } else {
        plan_new_record(store, next_sequence(store));
    }
}

static bool slot_0_had_headers(const struct smpzone_store *store)
{
    return (store->blank & SLOT_0_HEADERS) == 0;
}

/*
 * A later save erases slot 1's mark. If it is cut, and the record in slot 0 then loses its headers,
 * the six places look as they do after a cut in the first save's erase. A save need only know
 * whether it must spare slot 0.
 */
static bool must_probe(const struct smpzone_store *store)
{
    bool looks_blank = !store->found && slot_1_is_unmarked(store);

    return looks_blank && (store->job == LOAD || slot_0_had_headers(store));
}

/* A wipe that failed may have left any record in a place that would not read. */
static uint64_t name_of_what_was_found(const struct smpzone_store *store)
{
    if (store->found) {
        return name_of(&store->newest);
    }
    return store->outcome != SMPZONE_OK && store->unreadable != 0 ? NAME_UNKNOWN : NAME_NONE;
}

static void after_find(struct smpzone_store *store)
{
    survey_place(store);
    if (++store->position < PLACES) {
        return;
    }
    recognize(store, name_of_what_was_found(store));
    if (store->job == CHECK_WIPE) {
        end_wipe(store);
    } else if (must_probe(store)) {
        enter(store, PROBE);
    } else {
        go_by_headers(store);
    }
}

/* Much flash starts an erase by clearing every bit. That can pass for a body with zoning off, but
 * it fills the witness's place as well. */
static bool got_start_of_body(const struct smpzone_store *store, unsigned slot)
{
    const uint8_t *block = store->buffer.bytes;
    bool witness_is_filled = !has_witness_place(store->blank | store->unreadable, slot);
    bool may_be_cut_erase = witness_is_filled && is_all(block, SMPZONE_STORE_BLOCK, 0);

    return store->io == SMPZONE_OK && smpzone_record_starts_body(block) && !may_be_cut_erase;
}

static void after_probe(struct smpzone_store *store)
{
    unsigned slot = store->position;
    bool may_be_first_save = slot == 0 && !slot_0_had_headers(store);

    if (may_be_first_save || !got_start_of_body(store, slot)) {
        if (++store->position == SMPZONE_STORE_SLOTS) {
            go_by_headers(store);
        }
    } else if (store->job == LOAD) {
        end(store, SMPZONE_E_RECORD_DAMAGED);
    } else {
        /* Take the other slot: a cut after erasing this one would leave storage looking blank. */
        plan_new_record(store, 1U - slot);
    }
}

/* Moves past the chunk in the buffer. True if it was the body's last. */
static bool advance(struct smpzone_store *store)
{
    size_t blocks = chunk_blocks(store);

    store->crc = (uint32_t)smpzone_crc32(store->crc, store->buffer.bytes,
                                         (unsigned)blocks * SMPZONE_STORE_BLOCK);
    store->position = (uint16_t)(store->position + blocks);
    return chunk_blocks(store) == 0;
}

static void after_read(struct smpzone_store *store, struct smpzone_values *values, uint32_t *table)
{
    bool valid = store->io == SMPZONE_OK;

    for (size_t i = 0; valid && i < chunk_blocks(store); i++) {
        valid = smpzone_record_decode_block(&store->record, values, table, store->position + i,
                                            &store->buffer.bytes[i * SMPZONE_STORE_BLOCK]);
    }
    if (!valid) {
        end(store, SMPZONE_E_RECORD_DAMAGED);
    } else if (advance(store)) {
        end(store, store->crc == store->newest.body_crc ? SMPZONE_OK : SMPZONE_E_RECORD_DAMAGED);
    }
}

static void after_verify(struct smpzone_store *store)
{
    bool last = advance(store);

    if (store->io != SMPZONE_OK || (last && store->crc != store->newest.body_crc)) {
        give_up_reading(store);
    } else if (last) {
        store->names[1] = name_of(&store->newest);
        enter(store, COMMIT);
    }
}

static bool got_own_header(const struct smpzone_store *store)
{
    struct smpzone_record_header header;

    return got_header(store, &header) && header.sequence == store->newest.sequence;
}

/* One intact copy of the header is enough. */
static void after_confirm(struct smpzone_store *store)
{
    if (got_own_header(store)) {
        bool is_blank = has_witness_place(store->blank, other_slot(store));

        store->committed = true;
        store->names[0] = store->names[1];
        enter(store, is_blank && store->job == SAVE ? WITNESS : RETIRE);
    } else if (++store->position == RECORD_WITNESS) {
        store->committed = false;
        give_up_reading(store);
    }
}

static void after_reading(struct smpzone_store *store, struct smpzone_values *values,
                          uint32_t *table)
{
    if (store->phase == CHECK_WITNESS) {
        end(store, got_own_header(store) ? (enum smpzone_status)store->outcome : SMPZONE_E_STORAGE);
    } else if (store->io == SMPZONE_E_STORAGE && store->job != CHECK_WIPE) {
        give_up_reading(store);
    } else if (store->phase == FIND) {
        after_find(store);
    } else if (store->phase == PROBE) {
        after_probe(store);
    } else if (store->phase == READ) {
        after_read(store, values, table);
    } else if (store->phase == VERIFY) {
        after_verify(store);
    } else {
        after_confirm(store);
    }
}

static void after_commit(struct smpzone_store *store)
{
    if (store->io == SMPZONE_OK) {
        store->committed = true; /* unless CONFIRM finds otherwise */
    } else {
        store->outcome = SMPZONE_E_STORAGE; /* but the header may have landed all the same */
    }
    if (store->io != SMPZONE_OK || ++store->position == RECORD_WITNESS) {
        enter(store, CONFIRM);
    }
}

/* Even after a failure the headers are read, so that an export can name what is left. */
static void after_wipe(struct smpzone_store *store)
{
    int8_t status = store->io;

    if (status != SMPZONE_OK || ++store->position == SMPZONE_STORE_SLOTS) {
        begin(store, CHECK_WIPE, 0);
        store->outcome = status;
    }
}

static void after_changing(struct smpzone_store *store)
{
    if (store->phase == COMMIT) {
        after_commit(store);
    } else if (store->phase == WIPE) {
        after_wipe(store);
    } else if (store->io != SMPZONE_OK) {
        end(store, SMPZONE_E_STORAGE);
    } else if (store->phase == ERASE) {
        enter(store, WRITE);
    } else if (store->phase == WRITE) {
        if (advance(store)) {
            store->newest.body_crc = store->crc;
            enter(store, VERIFY);
        }
    } else if (store->phase == RETIRE) {
        enter(store, WITNESS);
    } else if (store->job == SAVE) { /* WITNESS */
        enter(store, CHECK_WITNESS);
    } else { /* a clear has erased the old record, so there is none to fall back to */
        end(store, (enum smpzone_status)store->outcome);
    }
}

static bool is_reading(const struct smpzone_store *store)
{
    return store->phase == FIND || store->phase == PROBE || store->phase == READ ||
           store->phase == VERIFY || store->phase == CONFIRM || store->phase == CHECK_WITNESS;
}

enum smpzone_status smpzone_store_step(struct smpzone_store *store, struct smpzone_values *values,
                                       uint32_t *table)
{
    if (smpzone_store_is_waiting(store)) {
        return SMPZONE_PENDING;
    }
    if (store->started && is_reading(store)) {
        after_reading(store, values, table);
    } else if (store->started) {
        after_changing(store);
    }
    store->started = store->phase != IDLE;
    if (!store->started) {
        return (enum smpzone_status)store->outcome;
    }
    store->io = SMPZONE_PENDING; /* first, since the callback may complete it before returning */
    enum smpzone_status status = start_operation(store, values, table);
    if (status != SMPZONE_PENDING) {
        smpzone_store_complete(store, status);
    }
    return SMPZONE_PENDING;
}

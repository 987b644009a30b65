/*
 * Loading and saving records, one storage operation at a time.
 *
 * Begin a job, then call smpzone_store_step() until it gives something other than SMPZONE_PENDING.
 */
#ifndef SMPZONE_STORE_STORE_H
#define SMPZONE_STORE_STORE_H

#include "store/record.h"

#define STORE_CHUNK_BLOCKS 4U /* the most that one operation moves */

/*
 * A name tells what storage holds from anything else that it has held. A record's is its sequence
 * number and then its body's CRC. Names are in exported states, so they never change.
 */
#define NAME_UNKNOWN 0U
#define NAME_NONE 1U /* no intact header */

enum recognition {
    RECORD_UNTOLD, /* the headers have not been read, or there was no name to compare them with */
    RECORD_SAME,
    RECORD_OTHER
};

struct smpzone_store {
    /*
     * What storage holds. The two are equal, unless a failed save leaves it open which is right.
     * If the first is NAME_UNKNOWN, the second means nothing.
     * The owner may set them before a load, to learn from `recognition` whether they still hold.
     */
    uint64_t names[2];

    /* Set once, by the owner. */
    const struct smpzone_storage *storage;
    void *context;
    struct smpzone_geometry geometry;
    bool accepts_smaller;

    uint8_t recognition;    /* an enum recognition, set as soon as a job has read the headers */
    bool names_are_hearsay; /* the owner set them, and the headers have not been read since */
    uint8_t copies;         /* of the newest header, if one was found */

    /* For the owner to read when a job has ended. */
    struct smpzone_geometry record; /* of the record loaded or written; blank holds no setting */
    bool committed;                 /* storage now loads as that record, whatever the outcome */

    uint8_t job;        /* an enum job of store.c */
    uint8_t phase;      /* an enum phase of store.c; 0 is idle */
    uint16_t position;  /* within the phase: a slot, a block or a header's place */
    int8_t io;          /* the status of the operation last started */
    int8_t outcome;     /* the job's status so far */
    bool started;       /* an operation has been started, and its end not yet looked at */
    bool found;         /* `newest` has been read from storage */
    bool witness_only;  /* and its own slot has lost both of its headers */
    uint8_t blank;      /* bit n is set if the nth of the six places for a header is erased */
    uint8_t unreadable; /* or if it would not read */
    struct smpzone_record_header newest; /* of those found; in a save, then the one being made */
    uint32_t crc;                        /* of the body so far */
    union {
        uint32_t alignment;
        uint8_t bytes[STORE_CHUNK_BLOCKS * SMPZONE_STORE_BLOCK];
    } buffer;
};

/* A load overwrites the values that the record holds. After an error they are meaningless. */
void smpzone_store_begin_load(struct smpzone_store *store);

/* Writes a record of these settings. Their values must not change until the save ends. */
void smpzone_store_begin_save(struct smpzone_store *store, unsigned settings);

/* Leaves storage holding no setting and no older record, even if it cannot be read. */
void smpzone_store_begin_clear(struct smpzone_store *store);

/* `table` is a matrix, or NULL if the table cannot be saved. */
enum smpzone_status smpzone_store_step(struct smpzone_store *store, struct smpzone_values *values,
                                       uint32_t *table);

/* Ends an operation whose callback returned, or is about to return, SMPZONE_PENDING. */
void smpzone_store_complete(struct smpzone_store *store, enum smpzone_status status);

/* Whether the last job read a header that says that its record holds this setting. */
static inline bool smpzone_store_saw_setting(const struct smpzone_store *store, unsigned setting)
{
    return store->found && store->newest.version == RECORD_VERSION &&
           (store->newest.geometry.settings & setting) != 0;
}

/* Whether the last job found a record short of a header. Damage could bring back the one before. */
static inline bool smpzone_store_lacks_header(const struct smpzone_store *store)
{
    return store->found && store->copies < RECORD_HEADERS;
}

static inline bool smpzone_has_every_callback(const struct smpzone_storage *storage)
{
    return storage != NULL && storage->read != NULL && storage->write != NULL &&
           storage->erase != NULL;
}

static inline bool smpzone_store_is_waiting(const struct smpzone_store *store)
{
    return store->io == SMPZONE_PENDING;
}

#endif

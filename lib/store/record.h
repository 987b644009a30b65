/* The stored format, which docs/storage-format.md specifies. No I/O happens here. */
#ifndef SMPZONE_STORE_RECORD_H
#define SMPZONE_STORE_RECORD_H

#include <smpzone/store.h>

#include "model/values.h"

#define RECORD_VERSION 1U

/* A slot starts with two copies of its record's header and then the witness: a copy of the header
 * of the record that superseded it, which lies in the other slot. The body follows. */
#define RECORD_HEADERS 3U
#define RECORD_WITNESS 2U
#define RECORD_BODY_OFFSET ((size_t)RECORD_HEADERS * SMPZONE_STORE_BLOCK)

struct smpzone_record_header {
    uint32_t sequence; /* its lowest bit is the slot that holds the body */
    uint32_t body_crc;
    struct smpzone_geometry geometry;
    uint32_t version;
};

void smpzone_record_encode_header(const struct smpzone_record_header *header, uint8_t *block);

/* False unless the block is an intact header, of whatever version. */
bool smpzone_record_decode_header(const uint8_t *block, struct smpzone_record_header *header);

/* The number of blocks in a body. */
size_t smpzone_record_blocks(const struct smpzone_geometry *geometry);

void smpzone_record_encode_block(const struct smpzone_geometry *geometry,
                                 const struct smpzone_values *values, const uint32_t *table,
                                 size_t index, uint8_t *block);

/* Whether this could be the first block of a body, of whatever geometry. */
bool smpzone_record_starts_body(const uint8_t *block);

/* Blocks must come in order. False if this one holds values that no expander could have saved. */
bool smpzone_record_decode_block(const struct smpzone_geometry *geometry,
                                 struct smpzone_values *values, uint32_t *table, size_t index,
                                 const uint8_t *block);

#endif

/*
 * What a layout is: a table that pairs each field's place in a frame with its member in a struct,
 * as the standard's tables do. One table serves both directions.
 */
#ifndef SMPZONE_CODEC_FIELD_H
#define SMPZONE_CODEC_FIELD_H

#include <smpzone/codec.h>

#include "model/bytes.h"

/* A field's shape. 0 to 7 are bits within one byte, and give the lowest of them. */
enum {
    SHAPE_NUMBER = 8, /* big-endian, of 2, 4 or 8 bytes */
    SHAPE_BYTES,
    SHAPE_NOWHERE /* the member has no place in the frame, so it must be zero */
};

struct smpzone_field {
    uint8_t byte;   /* offset in the frame */
    uint8_t member; /* offset in the struct */
    uint8_t shape;
    uint8_t extent; /* for bits, the largest value; else the size in bytes */
};

/* With these a row reads like the standard's, and the compiler works out offsets and sizes. They
 * take members of the struct that the table's file has defined as MESSAGE. */
#define MEMBER(name) (uint8_t) offsetof(MESSAGE, name)
#define MEMBER_SIZE(name) (uint8_t)sizeof(((MESSAGE *)0)->name)
/* clang-format off */
#define BITS(byte, high, low, name) {byte, MEMBER(name), low, (2U << ((high) - (low))) - 1U}
#define BIT(byte, bit, name)        BITS(byte, bit, bit, name)
#define BYTE(byte, name)            BITS(byte, 7, 0, name)
#define NUMBER(byte, name)          {byte, MEMBER(name), SHAPE_NUMBER, MEMBER_SIZE(name)}
#define BYTES(byte, name)           {byte, MEMBER(name), SHAPE_BYTES, MEMBER_SIZE(name)}
#define NOWHERE(name)               {0, MEMBER(name), SHAPE_NOWHERE, MEMBER_SIZE(name)}
/* clang-format on */

#define FIELDS(table) .fields = (table), .count = COUNT_OF(table)
/* The size of a frame with this REQUEST LENGTH or RESPONSE LENGTH. */
#define DWORDS(length) (SMPZONE_HEADER_SIZE + 4U * (length))

struct smpzone_layout {
    const struct smpzone_field *fields;
    const struct smpzone_list_layout *list; /* what follows the fixed part, if anything */
    uint8_t count;
    uint8_t size;       /* of the fixed part, with any header */
    uint8_t sas11_size; /* what a length of 0 stands for, if anything */
};

/* The two fields that describe a list. */
struct smpzone_list_shape {
    uint8_t count;
    uint8_t dwords;
};

struct smpzone_list_layout {
    struct smpzone_layout shape;                /* of a struct smpzone_list_shape */
    const struct smpzone_layout *descriptor[2]; /* the second only where `selector` chooses */
    uint8_t member;                             /* the message's struct smpzone_list */
    uint8_t selector;                           /* the message's member that chooses a descriptor */
    bool may_be_shorter; /* descriptors say which fields they hold, so any size will do */
};

static inline size_t smpzone_field_size(struct smpzone_field field)
{
    return field.shape < SHAPE_NUMBER ? 1U : field.extent;
}

#endif

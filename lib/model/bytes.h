/* Big-endian words at any alignment, and the library's compile-time assertion. */
#ifndef SMPZONE_MODEL_BYTES_H
#define SMPZONE_MODEL_BYTES_H

#include <stdint.h>

#define STATIC_ASSERT(name, condition) typedef char name[(condition) ? 1 : -1]
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A macro, since -Os would make a call of what is two instructions in the table's inner loops. */
#define GET_BE32(bytes)                                                                    \
    ((uint32_t)(bytes)[0] << 24 | (uint32_t)(bytes)[1] << 16 | (uint32_t)(bytes)[2] << 8 | \
     (uint32_t)(bytes)[3])

static inline void put_be32(uint8_t *bytes, uint32_t value)
{
    bytes[0] = (uint8_t)(value >> 24);
    bytes[1] = (uint8_t)(value >> 16);
    bytes[2] = (uint8_t)(value >> 8);
    bytes[3] = (uint8_t)value;
}

#endif

/* Big-endian words at any alignment, and a few other small tools. */
#ifndef SMPZONE_MODEL_BYTES_H
#define SMPZONE_MODEL_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a name */
#define STATIC_ASSERT(name, condition) typedef char name[(condition) ? 1 : -1]
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* For the inner loops, where -Os would spend more on calling a tiny function than on its work. */
#ifdef __GNUC__
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif

static inline uint16_t get_be16(const uint8_t *bytes)
{
    return (uint16_t)((unsigned)bytes[0] << 8 | bytes[1]);
}

static inline void put_be16(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

ALWAYS_INLINE uint32_t get_be32(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static inline void put_be32(uint8_t *bytes, uint32_t value)
{
    bytes[0] = (uint8_t)(value >> 24);
    bytes[1] = (uint8_t)(value >> 16);
    bytes[2] = (uint8_t)(value >> 8);
    bytes[3] = (uint8_t)value;
}

static inline uint64_t get_be64(const uint8_t *bytes)
{
    return (uint64_t)get_be32(bytes) << 32 | get_be32(&bytes[4]);
}

static inline void put_be64(uint8_t *bytes, uint64_t value)
{
    put_be32(bytes, (uint32_t)(value >> 32));
    put_be32(&bytes[4], (uint32_t)value);
}

static inline unsigned smaller(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static inline bool is_all(const uint8_t *bytes, size_t size, uint8_t value)
{
    while (size != 0 && bytes[size - 1] == value) {
        size--;
    }
    return size == 0;
}

#endif

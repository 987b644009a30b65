/* SplitMix64, so that a seed means the same on every CPU. */
#ifndef REFERENCE_RNG_H
#define REFERENCE_RNG_H

#include <stdbool.h>
#include <stdint.h>

#define COUNT(array) ((unsigned)(sizeof(array) / sizeof((array)[0])))
#define PICK(rng, array) ((array)[below(rng, COUNT(array))])

static inline uint64_t mix(uint64_t z)
{
    z = (z ^ z >> 30U) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27U) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31U;
}

static inline unsigned below(uint64_t *rng, unsigned limit)
{
    *rng += UINT64_C(0x9E3779B97F4A7C15);
    return (unsigned)((mix(*rng) >> 32U) * limit >> 32U);
}

static inline bool one_in(uint64_t *rng, unsigned n)
{
    return below(rng, n) == 0;
}

static inline uint8_t any_byte(uint64_t *rng)
{
    return (uint8_t)below(rng, 256);
}

#endif

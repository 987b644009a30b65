/* The fuzzers' CRC seam: eight bytes at a time. The sanitizers cannot see into zlib's, and the
 * firmware example's takes a fifth of a run. */
#include <smpzone/crc.h>

#include <string.h>

#define POLYNOMIAL 0xEDB88320U
#define STRIDE 8U

/* tables[n][byte] is what that byte leaves in the state after n more bytes. */
static uint32_t tables[STRIDE][256];

__attribute__((constructor)) static void fill_tables(void)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t state = byte;

        for (size_t n = 0; n < STRIDE; n++) {
            for (unsigned bit = 0; bit < 8; bit++) {
                state = state >> 1 ^ ((state & 1U) != 0 ? POLYNOMIAL : 0U);
            }
            tables[n][byte] = state;
        }
    }
}

/* It reads only the tables and a copy, so checking each look-up would find nothing. */
__attribute__((no_sanitize("address", "undefined"))) static uint32_t
advance(uint32_t state, const uint8_t *bytes, size_t count)
{
    for (; count >= STRIDE; count -= STRIDE, bytes += STRIDE) {
        state = tables[7][bytes[0] ^ (state & 0xFFU)] ^ tables[6][bytes[1] ^ (state >> 8 & 0xFFU)] ^
                tables[5][bytes[2] ^ (state >> 16 & 0xFFU)] ^ tables[4][bytes[3] ^ state >> 24] ^
                tables[3][bytes[4]] ^ tables[2][bytes[5]] ^ tables[1][bytes[6]] ^
                tables[0][bytes[7]];
    }
    for (size_t i = 0; i < count; i++) {
        state = state >> 8 ^ tables[0][bytes[i] ^ (state & 0xFFU)];
    }
    return state;
}

unsigned long smpzone_crc32(unsigned long crc, const unsigned char *data, unsigned int length)
{
    static uint8_t copy[1024];
    uint32_t state = ~(uint32_t)crc;

    for (size_t done = 0; done < length; done += sizeof copy) {
        size_t count = length - done < sizeof copy ? length - done : sizeof copy;

        memcpy(copy, &data[done], count); /* where a sanitizer sees a read past the caller's end */
        state = advance(state, copy, count);
    }
    return ~state;
}

/* The CRC seam without zlib: four bits at a time, from a 64-byte table. */
#include <smpzone/crc.h>

#define POLYNOMIAL 0xEDB88320U
#define BIT(crc) ((crc) >> 1 ^ ((crc)&1U ? POLYNOMIAL : 0U))
#define NIBBLE(value) BIT(BIT(BIT(BIT(value##U))))

unsigned long smpzone_crc32(unsigned long crc, const unsigned char *data, unsigned int length)
{
    static const uint32_t table[16] = {
        NIBBLE(0),  NIBBLE(1),  NIBBLE(2),  NIBBLE(3),  NIBBLE(4),  NIBBLE(5),
        NIBBLE(6),  NIBBLE(7),  NIBBLE(8),  NIBBLE(9),  NIBBLE(10), NIBBLE(11),
        NIBBLE(12), NIBBLE(13), NIBBLE(14), NIBBLE(15),
    };
    uint32_t state = ~(uint32_t)crc;

    for (unsigned int i = 0; i < length; i++) {
        state ^= data[i];
        state = state >> 4 ^ table[state & 0xFU];
        state = state >> 4 ^ table[state & 0xFU];
    }
    return ~state;
}

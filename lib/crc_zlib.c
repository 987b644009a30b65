/* The CRC seam, filled by zlib. Firmware without zlib leaves this file out and defines its own. */
#include <smpzone/crc.h>

#include <zlib.h>

unsigned long smpzone_crc32(unsigned long crc, const unsigned char *data, unsigned int length)
{
    return crc32(crc, data, length);
}

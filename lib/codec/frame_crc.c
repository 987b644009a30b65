/* The frame CRC: CRC-32, least significant byte first. */
#include <smpzone/codec.h>
#include <smpzone/crc.h>

#include <string.h>

static void compute(const uint8_t *frame, size_t length, uint8_t bytes[SMPZONE_CRC_SIZE])
{
    unsigned long crc = smpzone_crc32(0, frame, (unsigned)length);

    for (unsigned i = 0; i < SMPZONE_CRC_SIZE; i++) {
        bytes[i] = (uint8_t)(crc >> (8U * i));
    }
}

enum smpzone_status smpzone_crc_append(uint8_t *frame, size_t length, size_t size)
{
    if (length > SMPZONE_FRAME_MAX) {
        return SMPZONE_E_FRAME_LENGTH;
    }
    if (size < length + SMPZONE_CRC_SIZE) {
        return SMPZONE_E_SPACE;
    }
    compute(frame, length, &frame[length]);
    return SMPZONE_OK;
}

enum smpzone_status smpzone_crc_check(const uint8_t *frame, size_t length)
{
    uint8_t expected[SMPZONE_CRC_SIZE];

    if (length < SMPZONE_CRC_SIZE) {
        return SMPZONE_E_FRAME_SHORT;
    }
    length -= SMPZONE_CRC_SIZE;
    if (length > SMPZONE_FRAME_MAX) {
        return SMPZONE_E_FRAME_LENGTH;
    }
    compute(frame, length, expected);
    return memcmp(expected, &frame[length], sizeof expected) == 0 ? SMPZONE_OK : SMPZONE_E_CRC;
}

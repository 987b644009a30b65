/** @file
 * The frame CRC, and the seam through which the library computes every CRC-32.
 *
 * Every other call takes and gives frames *without* their CRC, since hardware usually adds and
 * checks it.
 */
#ifndef SMPZONE_CRC_H
#define SMPZONE_CRC_H

#include <smpzone/status.h>

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SMPZONE_CRC_SIZE 4U /**< Bytes of CRC that follow a frame. */

/**
 * zlib's `crc32`: continues @p crc, which starts at 0, over @p length bytes of @p data.
 *
 * A build without zlib leaves this function undefined, for firmware to supply. The CRC of the
 * nine characters "123456789" is CBF43926h.
 */
unsigned long smpzone_crc32(unsigned long crc, const unsigned char *data, unsigned int length);

/**
 * Writes the CRC after the @p length bytes of @p frame, in a buffer of @p size bytes.
 * @return #SMPZONE_OK, #SMPZONE_E_FRAME_LENGTH or #SMPZONE_E_SPACE.
 */
enum smpzone_status smpzone_crc_append(uint8_t *frame, size_t length, size_t size);

/**
 * Checks a @p frame whose @p length includes its CRC.
 * @return #SMPZONE_OK, #SMPZONE_E_CRC, #SMPZONE_E_FRAME_SHORT or #SMPZONE_E_FRAME_LENGTH.
 */
enum smpzone_status smpzone_crc_check(const uint8_t *frame, size_t length);

#ifdef __cplusplus
}
#endif
#endif

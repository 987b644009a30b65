/* What traces and dumps must know of a frame that may be malformed. */
#ifndef COMMON_FRAMES_H
#define COMMON_FRAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define REQUEST_FRAME 0x40U
#define RESPONSE_FRAME 0x41U

/* Whether byte `offset`, which the frame has, belongs to a password. */
bool is_password_byte(const uint8_t *frame, size_t offset);

/* The bytes that a frame's header says it has, without the CRC. `header` has four. */
size_t declared_length(const uint8_t *header);

#endif

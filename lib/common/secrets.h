/* Where passwords lie in frames, so that traces and dumps can leave them out. */
#ifndef COMMON_SECRETS_H
#define COMMON_SECRETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether byte `offset`, which the frame has, belongs to a password. The frame may be malformed. */
bool is_password_byte(const uint8_t *frame, size_t offset);

#endif

#include "common/secrets.h"

#include <smpzone/codec.h>

#define FIRST_PASSWORD_BYTE 8U
#define RESPONSE_FRAME 0x41U

bool is_password_byte(const uint8_t *frame, size_t offset)
{
    if (offset < FIRST_PASSWORD_BYTE) {
        return false;
    }
    size_t password = (offset - FIRST_PASSWORD_BYTE) / SMPZONE_PASSWORD_SIZE;
    if (frame[0] == RESPONSE_FRAME) {
        return frame[1] == SMPZONE_FN_REPORT_PASSWORD && password == 0;
    }
    return (frame[1] == SMPZONE_FN_ZONE_LOCK && password == 0) ||
           (frame[1] == SMPZONE_FN_CONFIGURE_PASSWORD && password <= 1);
}

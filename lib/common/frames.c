#include "common/frames.h"

#include <smpzone/codec.h>

#define FIRST_PASSWORD_BYTE 8U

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

/* What a length of 0 stands for in SAS-1.1. */
static size_t sas11_dwords(bool is_request, uint8_t function)
{
    switch (function) {
    case SMPZONE_FN_REPORT_GENERAL:
        return is_request ? 0 : 6;
    case SMPZONE_FN_REPORT_MANUFACTURER:
        return is_request ? 0 : 14;
    case SMPZONE_FN_DISCOVER:
        return is_request ? 2 : 12;
    case SMPZONE_FN_PHY_CONTROL:
        return is_request ? 9 : 0;
    default:
        return 0;
    }
}

size_t declared_length(const uint8_t *header)
{
    bool is_request = header[0] == REQUEST_FRAME;
    bool failed = !is_request && header[2] != SMPZONE_RESULT_ACCEPTED;

    return SMPZONE_HEADER_SIZE +
           4 * (header[3] != 0 || failed ? header[3] : sas11_dwords(is_request, header[1]));
}

#include "device/trace.h"

#include "common/notation.h"
#include "common/secrets.h"

#define RESPONSE_FRAME 0x41U
#define DWORD 4U

/* Each line is flushed, since the frame that matters may be the last before a hang. */
static void write_frame(FILE *out, const struct smpzone_bsg_node *node, char arrow,
                        const uint8_t *frame, size_t length)
{
    fprintf(out, "host%" PRIu32 " " ADDRESS_FORMAT " %c ", node->host, node->sas_address, arrow);
    for (size_t i = 0; i < length; i++) {
        fprintf(out, is_password_byte(frame, i) ? "xx" : "%02x", frame[i]);
    }
    fputc('\n', out);
    fflush(out);
}

void trace_request(FILE *out, const struct smpzone_bsg_node *node, const uint8_t *request,
                   size_t length)
{
    write_frame(out, node, '>', request, length);
}

/* What a RESPONSE LENGTH of 0 stands for in SAS-1.1. */
static size_t sas11_dwords(uint8_t function)
{
    switch (function) {
    case SMPZONE_FN_REPORT_GENERAL:
        return 6;
    case SMPZONE_FN_REPORT_MANUFACTURER:
        return 14;
    case SMPZONE_FN_DISCOVER:
        return 12;
    default:
        return 0;
    }
}

/* Of what is no answer to the request, only the header is kept: the rest could be a password. */
void trace_response(FILE *out, const struct smpzone_bsg_node *node, const uint8_t *request,
                    const uint8_t *response, size_t length)
{
    size_t dwords = response[3];

    if (response[0] != RESPONSE_FRAME || response[1] != request[1]) {
        dwords = 0;
    } else if (dwords == 0 && response[2] == SMPZONE_RESULT_ACCEPTED) {
        dwords = sas11_dwords(response[1]);
    } else if (request[2] != 0 && request[2] < dwords) {
        dwords = request[2];
    }
    size_t declared = SMPZONE_HEADER_SIZE + DWORD * dwords;
    write_frame(out, node, '<', response, declared < length ? declared : length);
}

void trace_loss(FILE *out, const char *cause)
{
    fprintf(out, "# no response: %s\n", cause);
    fflush(out);
}

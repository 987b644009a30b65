#include "domain/device/trace.h"

#include "common/notation.h"
#include "common/secrets.h"
#include "frames/frame_file.h"

#define RESPONSE_FRAME 0x41U
#define DWORD ((size_t)4)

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

/* Of what is no answer to the request, only the header is kept: the rest could be a password. */
void trace_response(FILE *out, const struct smpzone_bsg_node *node, const uint8_t *request,
                    const uint8_t *response, size_t length)
{
    bool is_answer = response[0] == RESPONSE_FRAME && response[1] == request[1];
    size_t declared = is_answer ? declared_length(response) : SMPZONE_HEADER_SIZE;
    size_t allocated =
        request[2] != 0 ? SMPZONE_HEADER_SIZE + DWORD * request[2] : SMPZONE_FRAME_MAX;

    length = declared < length ? declared : length;
    write_frame(out, node, '<', response, allocated < length ? allocated : length);
}

void trace_loss(FILE *out, const char *cause)
{
    fprintf(out, "# no response: %s\n", cause);
    fflush(out);
}

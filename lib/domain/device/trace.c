#include "domain/device/trace.h"

#include "common/frames.h"
#include "common/notation.h"

#define DWORD ((size_t)4)

static void write_frame(const struct wiring *wiring, const struct smpzone_bsg_node *node,
                        char arrow, const uint8_t *frame, size_t length)
{
    char line[sizeof "host4294967295 0x0123456789abcdef > " + 2 * (size_t)SMPZONE_FRAME_MAX];

    if (wiring->callbacks.trace == NULL) {
        return;
    }
    char *digits = &line[sprintf(line, "host%" PRIu32 " " ADDRESS_FORMAT " %c ", node->host,
                                 node->sas_address, arrow)];
    for (size_t i = 0; i < length && i < SMPZONE_FRAME_MAX; i++) {
        snprintf(&digits[2 * i], sizeof "00", is_password_byte(frame, i) ? "xx" : "%02x", frame[i]);
    }
    wiring->callbacks.trace(wiring->context, line);
}

void trace_request(const struct wiring *wiring, const struct smpzone_bsg_node *node,
                   const uint8_t *request, size_t length)
{
    write_frame(wiring, node, '>', request, length);
}

/* Of what is no answer to the request, only the header is kept: the rest could be a password. */
void trace_response(const struct wiring *wiring, const struct smpzone_bsg_node *node,
                    const uint8_t *request, const uint8_t *response, size_t length)
{
    bool is_answer = response[0] == RESPONSE_FRAME && response[1] == request[1];
    size_t declared = is_answer ? declared_length(response) : SMPZONE_HEADER_SIZE;
    size_t allocated =
        request[2] != 0 ? SMPZONE_HEADER_SIZE + DWORD * request[2] : SMPZONE_FRAME_MAX;

    length = declared < length ? declared : length;
    write_frame(wiring, node, '<', response, allocated < length ? allocated : length);
}

void trace_loss(const struct wiring *wiring, const char *cause)
{
    struct problem line;

    if (wiring->callbacks.trace != NULL) {
        snprintf(line.text, sizeof line.text, "# no response: %s", cause);
        wiring->callbacks.trace(wiring->context, line.text);
    }
}

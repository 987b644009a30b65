#include "via/via.h"

#include "common/frames.h"
#include "common/memory.h"
#include "via/child.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

struct via {
    const char *command;
    unsigned timeout_s;
    struct child *child;  /* NULL before the first frame, and after a fault */
    struct problem fault; /* empty until there is one */
};

struct via *via_new(const char *command, unsigned timeout_s)
{
    struct via *via = allocate(1, sizeof *via);

    via->command = command;
    via->timeout_s = timeout_s;
    return via;
}

static void end_command(struct via *via)
{
    if (via->child != NULL) {
        child_end(via->child);
        via->child = NULL;
    }
}

void via_free(struct via *via)
{
    if (via != NULL) {
        end_command(via);
        free(via);
    }
}

const char *via_fault(const struct via *via)
{
    return via != NULL && via->fault.text[0] != '\0' ? via->fault.text : NULL;
}

/* No message quotes the line, which may hold a password in any notation. */
static bool parse_line(const char *line, size_t line_length, uint8_t *frame, size_t *length,
                       struct problem *fault)
{
    *length = 0;
    for (size_t at = 0; at < line_length; at++) {
        if (line[at] == ' ' || line[at] == '\t' || line[at] == '\r') {
            continue;
        }
        if (at + 1 == line_length || !isxdigit((unsigned char)line[at]) ||
            !isxdigit((unsigned char)line[at + 1])) {
            return fail_with(fault, "printed a line that is not pairs of hex digits, at column %zu",
                             at + 1);
        }
        if (*length == SMPZONE_FRAME_MAX) {
            return fail_with(fault, "printed a frame of over %u bytes", SMPZONE_FRAME_MAX);
        }
        const char digits[] = {line[at], line[at + 1], '\0'};
        frame[(*length)++] = (uint8_t)strtoul(digits, NULL, 16);
        at++;
    }
    return true;
}

/* Anything else may mean that the real answer is still to come, in the place of the next. */
static bool answers(const uint8_t *request, size_t request_length, const uint8_t *response,
                    size_t length, struct problem *fault)
{
    if (length == request_length && memcmp(request, response, length) == 0) {
        return fail_with(fault, "echoed the request; turn its echo off");
    }
    if (length < SMPZONE_HEADER_SIZE || response[0] != RESPONSE_FRAME) {
        return fail_with(fault, "printed hex that is not an SMP response");
    }
    return request_length < 2 || response[1] == request[1] ||
           fail_with(fault, "answered function %02Xh with a response to another", request[1]);
}

static bool converse(struct via *via, const uint8_t *request, size_t request_length,
                     uint8_t *response, size_t *length, struct problem *fault)
{
    char question[CHILD_LINE_SIZE];
    char answer[CHILD_LINE_SIZE];

    if (via->child == NULL && (via->child = child_start(via->command)) == NULL) {
        return fail_with(fault, "could not be started: %s", strerror(errno));
    }
    for (size_t i = 0; i < request_length; i++) {
        snprintf(&question[2 * i], sizeof "00", "%02x", request[i]);
    }
    memcpy(&question[2 * request_length], "\n", sizeof "\n");
    long line_length = child_ask(via->child, question, answer, via->timeout_s, fault);
    return line_length >= 0 && parse_line(answer, (size_t)line_length, response, length, fault) &&
           (*length == 0 || answers(request, request_length, response, *length, fault));
}

static enum smpzone_status exchange(void *context, const uint8_t *request, size_t request_length,
                                    uint8_t *response, size_t *response_length)
{
    struct via *via = context;
    struct problem fault;

    if (via_fault(via) != NULL) {
        return SMPZONE_E_SYSTEM;
    }
    if (!converse(via, request, request_length, response, response_length, &fault)) {
        problem_set(&via->fault, NULL, 0, "the --via command %s", fault.text);
        end_command(via);
        return SMPZONE_E_SYSTEM;
    }
    return *response_length != 0 ? SMPZONE_OK : SMPZONE_E_TRANSPORT;
}

/* A signal cuts it short, which lets the caller cancel sooner. */
static void wait_ms(void *context, uint32_t ms)
{
    if (via_fault(context) == NULL) {
        poll(NULL, 0, (int)ms);
    }
}

const struct smpzone_transport via_transport = {.exchange = exchange, .wait = wait_ms};

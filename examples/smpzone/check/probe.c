#include "check/probe.h"

#include "check/gate.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define USUAL_FRAME_MAX 512U
#define LOSSES_MAX 3U /* each can take a minute */

void probe_begin(struct probe *probe, bool binding)
{
    probe->binding = binding;
    probe->ended = false;
    probe->verdict = binding ? CHECK_PASS : CHECK_AGREES;
    probe->detail[0] = '\0';
}

__attribute__((format(printf, 4, 0))) static bool go_on_if(struct probe *probe, bool holds,
                                                           enum check_verdict otherwise,
                                                           const char *format, va_list arguments)
{
    if (!holds && !probe->ended) {
        probe->ended = true;
        probe->verdict = otherwise;
        vsnprintf(probe->detail, sizeof probe->detail, format, arguments);
    }
    return !probe->ended;
}

bool expect_that(struct probe *probe, bool holds, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    go_on_if(probe, holds, probe->binding ? CHECK_FAIL : CHECK_DIFFERS, format, arguments);
    va_end(arguments);
    return !probe->ended;
}

bool prefer_that(struct probe *probe, bool holds, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    go_on_if(probe, holds, CHECK_DIFFERS, format, arguments);
    va_end(arguments);
    return !probe->ended;
}

bool need_that(struct probe *probe, bool holds, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    go_on_if(probe, holds, CHECK_SKIPPED, format, arguments);
    va_end(arguments);
    return !probe->ended;
}

/* What no expander may do, whatever the rule. */
FORMAT_AT(3) static bool insist_that(struct probe *probe, bool holds, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    go_on_if(probe, holds, CHECK_FAIL, format, arguments);
    va_end(arguments);
    return !probe->ended;
}

void probe_halt(struct probe *probe, const char *format, ...)
{
    va_list arguments;

    if (probe->halted[0] == '\0') {
        va_start(arguments, format);
        vsnprintf(probe->halted, sizeof probe->halted, format, arguments);
        va_end(arguments);
    }
    need_that(probe, false, "%s", probe->halted);
}

static bool may_go_on(struct probe *probe)
{
    const struct check_options *options = probe->options;

    if (!probe->restoring && options->should_stop != NULL &&
        options->should_stop(options->context)) {
        probe_halt(probe, "interrupted");
    }
    return !probe->ended;
}

void probe_wait(struct probe *probe, uint32_t ms)
{
    if (may_go_on(probe)) {
        probe->client->transport->wait(probe->client->context, ms);
    }
}

size_t probe_frame_max(const struct probe *probe)
{
    size_t most = probe->client->max_frame;

    return most != 0 && most < SMPZONE_FRAME_MAX ? most : SMPZONE_FRAME_MAX;
}

size_t probe_frame_usual(const struct probe *probe)
{
    return probe_frame_max(probe) < USUAL_FRAME_MAX ? probe_frame_max(probe) : USUAL_FRAME_MAX;
}

unsigned probe_code(const struct probe *probe, unsigned result)
{
    if (is_2006(probe) && result == SMPZONE_RESULT_ZONE_LOCK_VIOLATION) {
        return 0x21U;
    }
    return is_2006(probe) && result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS ? 0x20U : result;
}

static const char *result_name(const struct probe *probe, unsigned code)
{
    bool is_lock_violation = code == probe_code(probe, SMPZONE_RESULT_ZONE_LOCK_VIOLATION);
    const char *name =
        smpzone_result_name(is_lock_violation ? SMPZONE_RESULT_ZONE_LOCK_VIOLATION : code);

    return name != NULL ? name : "a reserved result";
}

static enum smpzone_status exchange(struct probe *probe, const struct request *request,
                                    struct reply *reply)
{
    const struct smpzone_client *client = probe->client;

    memset(reply, 0, sizeof *reply);
    return client->transport->exchange(client->context, request->bytes, request->length,
                                       reply->bytes, &reply->received);
}

/* A driver may report success for a frame that was never delivered, and leave the buffer zero. */
static bool is_answer(struct probe *probe, const struct request *request, const struct reply *reply,
                      enum smpzone_status status)
{
    unsigned function = request->bytes[AT_FUNCTION];
    bool came = status == SMPZONE_OK && reply->received >= SMPZONE_HEADER_SIZE &&
                reply->bytes[AT_TYPE] != 0;

    probe->losses = came ? 0 : probe->losses + 1;
    insist_that(probe, came, "no response to function %02Xh", function);
    if (probe->losses >= LOSSES_MAX && !probe->restoring) {
        probe_halt(probe, "the expander has stopped answering");
    }
    return insist_that(
        probe, reply->bytes[AT_TYPE] == RESPONSE_FRAME && reply->bytes[AT_FUNCTION] == function,
        "the response to function %02Xh begins %02Xh %02Xh", function, reply->bytes[AT_TYPE],
        reply->bytes[AT_FUNCTION]);
}

struct reply probe_send(struct probe *probe, const struct request *request)
{
    const struct reply none = {.result = NO_REPLY};
    struct reply reply;
    enum smpzone_status status = SMPZONE_OK;

    need_that(probe, request->length <= probe_frame_max(probe),
              "it takes a frame of %zu bytes, and the limit is %zu", request->length,
              probe_frame_max(probe));
    for (uint32_t waited_ms = 0;; waited_ms += POLL_MS) {
        if (!may_go_on(probe) || !gate_admit(probe, request)) {
            return none;
        }
        probe->seen_locked = false;
        status = exchange(probe, request, &reply);
        if (waited_ms >= PATIENCE_MS ||
            (status != SMPZONE_E_BUSY && reply.bytes[AT_RESULT] != SMPZONE_RESULT_BUSY)) {
            break;
        }
        probe_wait(probe, POLL_MS);
    }
    if (!is_answer(probe, request, &reply, status)) {
        return none;
    }
    reply.result = reply.bytes[AT_RESULT];
    reply.length = SMPZONE_HEADER_SIZE + DWORD * reply.bytes[AT_LENGTH];
    probe->seen_locked = reply.bytes[AT_FUNCTION] == SMPZONE_FN_REPORT_GENERAL &&
                         accepted(&reply) && (reply.bytes[GENERAL_ZONING] & ZONE_LOCKED) != 0;
    return reply;
}

bool expect_result(struct probe *probe, const struct reply *reply, unsigned result)
{
    unsigned code = probe_code(probe, result);

    return expect_that(probe, reply->result == code, "function %02Xh gave %s (%02Xh), not %02Xh",
                       reply->bytes[AT_FUNCTION], result_name(probe, reply->result), reply->result,
                       code);
}

bool expect_answer(struct probe *probe, struct request request, unsigned result)
{
    const struct reply reply = probe_send(probe, &request);

    return expect_result(probe, &reply, result);
}

bool need_accepted(struct probe *probe, const struct reply *reply)
{
    return need_that(probe, accepted(reply), "function %02Xh gave %s (%02Xh)",
                     reply->bytes[AT_FUNCTION], result_name(probe, reply->result), reply->result);
}

bool need_done(struct probe *probe, struct request request)
{
    const struct reply reply = probe_send(probe, &request);

    return need_accepted(probe, &reply);
}

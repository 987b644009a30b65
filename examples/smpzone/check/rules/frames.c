/* Frames as such: their lengths, and functions that do not exist. */
#include "check/rules/rule.h"

/* A SAS-1.1 expander may refuse anything but zeros in bytes 2 and 3. */
static struct reply ask_plainly(struct probe *probe, struct request request)
{
    request.bytes[AT_ALLOCATED] = 0;
    request.bytes[AT_LENGTH] = 0;
    return probe_send(probe, &request);
}

static void general_answers(struct probe *probe)
{
    const struct reply reply = ask_plainly(probe, request_general(probe));

    expect_result(probe, &reply, ACCEPTED);
    expect_that(probe, reply.bytes[GENERAL_PHYS] != 0, "NUMBER OF PHYS is 0");
}

static void long_response(struct probe *probe)
{
    const struct reply reply = ask_plainly(probe, request_general(probe));

    need_accepted(probe, &reply);
    expect_that(probe, (reply.bytes[GENERAL_LONG] & LONG_RESPONSE) != 0,
                "it is 0, as in SAS-1.1 and the drafts");
}

static void zoning_supported(struct probe *probe)
{
    const struct general general = state_general(probe);

    need_that(probe, is_sas2(probe) || !general.long_response, "it speaks sas2");
    expect_that(probe, general.zoning_supported, "it is 0, or is not sent");
}

const struct rule rules_of_identity[] = {
    {"general-answers", general_answers, CHECK_REQUIRED, OF_FRAMES, IN_ALL,
     "REPORT GENERAL with zeros in bytes 2 and 3 is accepted, and counts the phys"},
    {"long-response", long_response, CHECK_REQUIRED, OF_SAS2, IN_SAS2,
     "REPORT GENERAL sets LONG RESPONSE"},
    {"zoning-supported", zoning_supported, CHECK_REQUIRED, OF_REQUIREMENTS, IN_ALL,
     "REPORT GENERAL sets ZONING SUPPORTED"},
    {0}};

static void unknown_function(struct probe *probe)
{
    expect_answer(probe, request_blank(probe, FN_RESERVED_INPUT, 0),
                  SMPZONE_RESULT_UNKNOWN_FUNCTION);
}

static struct request one_row(const struct probe *probe)
{
    return request_table(probe, SMPZONE_REPORT_CURRENT, 0, 1);
}

static void frame_too_long(struct probe *probe)
{
    struct request request = one_row(probe);

    request.length += DWORD;
    expect_answer(probe, request, SMPZONE_RESULT_INVALID_FRAME_LENGTH);
}

static void frame_too_short(struct probe *probe)
{
    struct request request = one_row(probe);

    request.length -= DWORD;
    expect_answer(probe, request, SMPZONE_RESULT_INVALID_FRAME_LENGTH);
}

static void surplus_dwords(struct probe *probe)
{
    expect_answer(probe, request_resized(one_row(probe), 2), ACCEPTED);
}

static void missing_dwords(struct probe *probe)
{
    expect_answer(probe, request_resized(one_row(probe), 0), ACCEPTED);
}

static void reserved_bits(struct probe *probe)
{
    struct request request = one_row(probe);

    request.bytes[5] = UINT8_MAX;
    expect_answer(probe, request, ACCEPTED);
}

static void failure_is_bare(struct probe *probe)
{
    const struct request request = request_discover(probe, probe->found->general.phy_count);
    const struct reply reply = probe_send(probe, &request);

    need_that(probe, !accepted(&reply), "DISCOVER of a phy past the last was accepted");
    expect_that(probe, reply.length == SMPZONE_HEADER_SIZE, "a failed DISCOVER has %zu bytes",
                reply.length);
}

static void length_is_true(struct probe *probe)
{
    const struct request request = request_general(probe);
    const struct reply reply = probe_send(probe, &request);

    need_accepted(probe, &reply);
    expect_that(probe, reply.received >= reply.length, "REPORT GENERAL declares %zu bytes of %zu",
                reply.length, reply.received);
}

static void old_forms(struct probe *probe)
{
    const struct request requests[] = {request_general(probe),
                                       request_discover(probe, some_phy(probe))};

    for (size_t i = 0; i < sizeof requests / sizeof requests[0]; i++) {
        const struct reply reply = ask_plainly(probe, requests[i]);

        expect_result(probe, &reply, ACCEPTED);
        expect_that(probe, reply.bytes[AT_LENGTH] == 0, "function %02Xh gave RESPONSE LENGTH %02Xh",
                    reply.bytes[AT_FUNCTION], reply.bytes[AT_LENGTH]);
    }
}

static struct reply ask_for_two_dwords(struct probe *probe)
{
    struct request request = request_general(probe);

    request.bytes[AT_ALLOCATED] = 2;
    return probe_send(probe, &request);
}

/* A transport may not know how much came, so look for ZONING SUPPORTED, which lies beyond. */
static void allocated_length(struct probe *probe)
{
    const struct reply reply = ask_for_two_dwords(probe);

    expect_result(probe, &reply, ACCEPTED);
    expect_that(probe, reply.bytes[GENERAL_ZONING] == 0, "it sent more than the 2 dwords allowed");
}

static void uncut_length(struct probe *probe)
{
    const struct reply reply = ask_for_two_dwords(probe);

    need_accepted(probe, &reply);
    expect_that(probe, reply.length > GENERAL_LIMIT, "RESPONSE LENGTH is %02Xh",
                reply.bytes[AT_LENGTH]);
}

static void byte_2_reserved(struct probe *probe)
{
    const struct reply reply = ask_for_two_dwords(probe);

    expect_result(probe, &reply, ACCEPTED);
    expect_that(probe, reply.bytes[GENERAL_ZONING] != 0, "it cut the response short");
}

const struct rule rules_of_frames[] = {
    {"unknown-function", unknown_function, CHECK_REQUIRED, OF_FRAMES, IN_ALL,
     "A reserved function gives UNKNOWN SMP FUNCTION"},
    {"frame-too-long", frame_too_long, CHECK_REQUIRED, OF_FRAMES, IN_ALL,
     "A frame longer than its REQUEST LENGTH gives INVALID REQUEST FRAME LENGTH"},
    {"frame-too-short", frame_too_short, CHECK_REQUIRED, OF_FRAMES, IN_ALL,
     "A frame shorter than its REQUEST LENGTH gives INVALID REQUEST FRAME LENGTH"},
    {"surplus-dwords", surplus_dwords, CHECK_UNCONFIRMED, OF_FRAMES, IN_ALL,
     "Dwords beyond those that a function defines are ignored"},
    {"missing-dwords", missing_dwords, CHECK_RULING, OF_FRAMES, IN_ALL,
     "Dwords missing from a request that only reads count as zero"},
    {"reserved-bits", reserved_bits, CHECK_OPTIONAL, OF_FRAMES, IN_ALL,
     "Reserved bits of a request are ignored"},
    {"failure-is-bare", failure_is_bare, CHECK_OPTIONAL, OF_RESULTS, IN_ALL,
     "A failed response is a header alone"},
    {"length-is-true", length_is_true, CHECK_REQUIRED, OF_FRAMES, IN_ALL,
     "A response holds as many dwords as its RESPONSE LENGTH says"},
    {"old-forms", old_forms, CHECK_REQUIRED, OF_SAS2, IN_SAS2,
     "ALLOCATED RESPONSE LENGTH 0 gets SAS-1.1's REPORT GENERAL and DISCOVER"},
    {"allocated-length", allocated_length, CHECK_UNCONFIRMED, OF_SAS2, IN_SAS2,
     "A response is cut to its ALLOCATED RESPONSE LENGTH"},
    {"uncut-length", uncut_length, CHECK_UNCONFIRMED, OF_SAS2, IN_SAS2,
     "A response that is cut keeps its whole RESPONSE LENGTH"},
    {"byte-2-reserved", byte_2_reserved, CHECK_RULING, OF_FRAMES, IN_DRAFTS,
     "Byte 2 of a request is ignored, and the whole response is sent"},
    {0}};

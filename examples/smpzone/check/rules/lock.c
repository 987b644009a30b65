/* ZONE LOCK and its timer. */
#include "check/rules/rule.h"

#define SHORT_LIMIT 10U /* 1 s */
#define LIMIT_UNIT_MS 100U

void expect_lock_violation(struct probe *probe, struct request request)
{
    step_be_unlocked(probe);
    probe->binding &= probe->found->general.enabled;
    expect_answer(probe, request, SMPZONE_RESULT_ZONE_LOCK_VIOLATION);
}

/* The last byte is the one that a comparison cut short would miss. */
struct request with_wrong_password(struct request request)
{
    request.bytes[AT_PASSWORD + PASSWORD_SIZE - 1] ^= 1U;
    return request;
}

void expect_no_rights(struct probe *probe, struct request request)
{
    probe->binding &= !smpzone_password_is_zero(&probe->options->password);
    expect_answer(probe, with_wrong_password(request), SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS);
}

bool host_may_have_rights(struct probe *probe)
{
    const struct general general = state_general(probe);
    const struct row groups = host_groups(probe);
    bool may = general.presence || (general.enabled && !probe->found->has_tables);

    for (unsigned group = 0; general.enabled && group < general.groups; group++) {
        may |= row_has(&groups, group) &&
               row_has(&probe->found->current.rows[group], MANAGEMENT_GROUP);
    }
    return may;
}

static struct request usual_lock(struct probe *probe)
{
    step_be_unlocked(probe);
    return request_lock(probe, LOCK_LIMIT_USUAL);
}

static void lock_shows(struct probe *probe)
{
    step_lock(probe);
    expect_that(probe, state_general(probe).locked, "ZONE LOCKED is 0");
}

static void lock_shows_in_table(struct probe *probe)
{
    const struct request request = request_table(probe, SMPZONE_REPORT_CURRENT, 0, 1);

    step_lock(probe);
    const struct reply reply = probe_send(probe, &request);
    need_accepted(probe, &reply);
    expect_that(probe, (reply.bytes[TABLE_TYPE] & TABLE_LOCKED) != 0, "ZONE LOCKED is 0");
}

static void lock_names_holder(struct probe *probe)
{
    const struct request request = usual_lock(probe);
    const struct reply reply = probe_send(probe, &request);

    need_accepted(probe, &reply);
    expect_that(probe, reply.length >= LOCK_HOLDER + sizeof(uint64_t), "RESPONSE LENGTH is %02Xh",
                reply.bytes[AT_LENGTH]);
    expect_that(probe, state_general(probe).holder == get64(&reply.bytes[LOCK_HOLDER]),
                "REPORT GENERAL names another");
}

static void lock_shows_limit(struct probe *probe)
{
    step_lock(probe);
    unsigned limit = state_general(probe).limit;
    expect_that(probe, limit == LOCK_LIMIT_USUAL, "it shows %u for %u", limit, LOCK_LIMIT_USUAL);
}

static void lock_wrong_password(struct probe *probe)
{
    need_that(probe, !host_may_have_rights(probe), "this host may need no password");
    expect_no_rights(probe, usual_lock(probe));
    expect_that(probe, !state_general(probe).locked, "it refused, and locked");
}

static void lock_stale_count(struct probe *probe)
{
    const struct request request = usual_lock(probe);

    expect_answer(probe, request_expecting(request, stale_change_count(probe)),
                  SMPZONE_RESULT_INVALID_CHANGE_COUNT);
    expect_that(probe, !state_general(probe).locked, "it refused, and locked");
}

static void lock_right_count(struct probe *probe)
{
    unsigned count = state_general(probe).change_count;
    const struct request request = request_expecting(usual_lock(probe), count);
    const struct reply reply = probe_send(probe, &request);

    need_that(probe, accepted(&reply) || state_general(probe).change_count == count,
              "the count is moving");
    expect_result(probe, &reply, ACCEPTED);
}

static void lock_priority(struct probe *probe)
{
    const struct request request = usual_lock(probe);

    need_that(probe, !host_may_have_rights(probe), "this host may need no password");
    expect_no_rights(probe, request_expecting(request, stale_change_count(probe)));
}

static void lock_frame_length(struct probe *probe)
{
    struct request request = with_wrong_password(usual_lock(probe));

    request.length += DWORD;
    expect_answer(probe, request, SMPZONE_RESULT_INVALID_FRAME_LENGTH);
}

static void lock_short_request(struct probe *probe)
{
    expect_answer(probe, request_resized(usual_lock(probe), 8),
                  SMPZONE_RESULT_INVALID_FRAME_LENGTH);
}

static void lock_again(struct probe *probe)
{
    step_lock(probe);
    need_done(probe, load_of_pair(probe, SMPZONE_SAVE_SHADOW));
    expect_answer(probe, with_wrong_password(request_lock(probe, LOCK_LIMIT_USUAL + 1)), ACCEPTED);
    expect_that(probe, state_general(probe).limit == LOCK_LIMIT_USUAL + 1, "it kept the old limit");
    expect_that(probe, pair_is_allowed(probe, SMPZONE_REPORT_SHADOW), "it dropped what was loaded");
}

static void lock_briefly(struct probe *probe, unsigned limit)
{
    step_be_unlocked(probe);
    need_done(probe, request_lock(probe, limit));
}

/* No frame is sent while waiting, since any might restart another expander's timer. */
static void lock_expires(struct probe *probe)
{
    lock_briefly(probe, SHORT_LIMIT);
    probe_wait(probe, SHORT_LIMIT * LIMIT_UNIT_MS * 3 / 2);
    if (state_general(probe).locked) {
        probe_wait(probe, SHORT_LIMIT * LIMIT_UNIT_MS * 5);
    }
    expect_that(probe, !state_general(probe).locked, "a lock of 1 s still held after 5 s");
}

static void load_restarts_timer(struct probe *probe)
{
    lock_briefly(probe, 2 * SHORT_LIMIT);
    probe_wait(probe, SHORT_LIMIT * LIMIT_UNIT_MS * 11 / 10);
    need_done(probe, load_of_same_enabled(probe, SMPZONE_SAVE_SHADOW));
    probe_wait(probe, SHORT_LIMIT * LIMIT_UNIT_MS * 11 / 10);
    expect_that(probe, state_general(probe).locked, "a lock of 2 s was gone 1.1 s after a load");
}

const struct rule rules_of_lock[] = {
    {"lock-shows", lock_shows, CHECK_REQUIRED, OF_GENERAL, IN_ALL,
     "ZONE LOCK sets ZONE LOCKED in REPORT GENERAL"},
    {"lock-shows-in-table", lock_shows_in_table, CHECK_REQUIRED, OF_REPORT_TABLE, IN_ALL,
     "ZONE LOCK sets ZONE LOCKED in the table's report"},
    {"lock-names-holder", lock_names_holder, CHECK_REQUIRED, OF_GENERAL, IN_ALL,
     "ZONE LOCK and REPORT GENERAL name the same active zone manager"},
    {"lock-shows-limit", lock_shows_limit, CHECK_REQUIRED, OF_GENERAL, IN_ALL,
     "REPORT GENERAL shows the lock's inactivity time limit"},
    {"lock-wrong-password", lock_wrong_password, CHECK_REQUIRED, OF_RESULTS, IN_ALL,
     "A wrong password gets no lock, but NO MANAGEMENT ACCESS RIGHTS"},
    {"lock-stale-count", lock_stale_count, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "A stale change count gets no lock, but INVALID EXPANDER CHANGE COUNT"},
    {"lock-right-count", lock_right_count, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "The present change count gets the lock"},
    {"lock-priority", lock_priority, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "In ZONE LOCK, a wrong password comes before a stale change count"},
    {"lock-frame-length", lock_frame_length, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "In ZONE LOCK, a wrong frame length comes before a wrong password"},
    {"lock-short-request", lock_short_request, CHECK_RULING, OF_PRIORITIES, IN_ALL,
     "A ZONE LOCK that lacks a dword gives INVALID REQUEST FRAME LENGTH"},
    {"lock-again", lock_again, CHECK_UNCONFIRMED, OF_RESULTS, IN_ALL,
     "The holder may lock again with no password, for a new limit, and keeps its shadow values"},
    {"lock-expires", lock_expires, CHECK_REQUIRED, OF_REQUIREMENTS, IN_ALL,
     "The lock ends when its inactivity time limit has passed"},
    {"load-restarts-timer", load_restarts_timer, CHECK_RULING, OF_REQUIREMENTS, IN_ALL,
     "A load restarts the inactivity timer"},
    {0}};

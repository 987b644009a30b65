/* The password. No rule changes it: a check that was then killed would lock its user out. */
#include "check/rules/rule.h"

#include <string.h>

#define NO_RIGHTS SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS

static struct reply ask(struct probe *probe, unsigned type)
{
    const struct request request = request_password(probe, type);

    return probe_send(probe, &request);
}

static void password_guarded(struct probe *probe)
{
    bool may_have_rights = host_may_have_rights(probe);
    const struct reply reply = ask(probe, SMPZONE_REPORT_CURRENT);

    if (!may_have_rights || !accepted(&reply)) {
        expect_result(probe, &reply, NO_RIGHTS);
    }
}

static void password_report(struct probe *probe)
{
    const struct reply reply = ask(probe, SMPZONE_REPORT_CURRENT);

    need_accepted(probe, &reply);
    expect_that(probe, reply.length >= AT_PASSWORD + PASSWORD_SIZE, "RESPONSE LENGTH is %02Xh",
                reply.bytes[AT_LENGTH]);
}

static void password_no_shadow(struct probe *probe)
{
    need_done(probe, request_password(probe, SMPZONE_REPORT_CURRENT));
    expect_answer(probe, request_password(probe, SMPZONE_REPORT_SHADOW),
                  SMPZONE_RESULT_INVALID_FIELD);
}

const struct rule rules_of_report_password[] = {
    {"password-guarded", password_guarded, CHECK_UNCONFIRMED, OF_RESULTS, IN_ALL,
     "The password is reported only for physical presence, or access to group 2"},
    {"password-report", password_report, CHECK_REQUIRED, OF_SAS2, IN_ALL,
     "The password's report holds all 32 bytes"},
    {"password-no-shadow", password_no_shadow, CHECK_RULING, OF_VALUES, IN_SAS2,
     "A report of the shadow password gives INVALID FIELD IN REQUEST"},
    {0}};

/*
 * The new password in every request is the one that was given. An expander that takes it when it
 * should not is then none the worse, provided that it is the present one. So prove that first.
 */
static void need_proof_of_password(struct probe *probe)
{
    const struct reply report = ask(probe, SMPZONE_REPORT_CURRENT);
    const struct request wrong = with_wrong_password(request_lock(probe, LOCK_LIMIT_USUAL));

    need_that(probe, !state_general(probe).presence, "physical presence is asserted");
    if (accepted(&report)) {
        need_that(probe,
                  memcmp(&report.bytes[AT_PASSWORD], &probe->options->password, PASSWORD_SIZE) == 0,
                  "the password given is not the expander's");
        return;
    }
    step_be_unlocked(probe);
    need_that(probe, probe_send(probe, &wrong).result == probe_code(probe, NO_RIGHTS),
              "nothing proves that the password given is the expander's");
    step_lock(probe);
    step_unlock(probe);
}

static struct request same_password(struct probe *probe)
{
    struct request request = request_blank(probe, SMPZONE_FN_CONFIGURE_PASSWORD, 0x11);

    need_proof_of_password(probe);
    memcpy(&request.bytes[AT_PASSWORD], &probe->options->password, PASSWORD_SIZE);
    memcpy(&request.bytes[AT_NEW_PASSWORD], &probe->options->password, PASSWORD_SIZE);
    return request;
}

static void password_set(struct probe *probe)
{
    expect_answer(probe, same_password(probe), ACCEPTED);
}

static void password_wrong(struct probe *probe)
{
    expect_no_rights(probe, same_password(probe));
}

static void password_priority(struct probe *probe)
{
    const struct request request = with_wrong_password(same_password(probe));

    expect_answer(probe, request_expecting(request, stale_change_count(probe)),
                  SMPZONE_RESULT_INVALID_CHANGE_COUNT);
}

static void password_unsavable(struct probe *probe)
{
    need_that(probe, (probe->found->general.savable & SAVES_PASSWORD) == 0, "it can save one");
    struct request request = same_password(probe);
    request.bytes[AT_SAVE] = SMPZONE_SAVE_BOTH;
    expect_answer(probe, request, SMPZONE_RESULT_SAVING_NOT_SUPPORTED);
}

const struct rule rules_of_password[] = {
    {"password-set", password_set, CHECK_REQUIRED, OF_PASSWORD, IN_ALL,
     "The right password may set the password, with no lock"},
    {"password-wrong", password_wrong, CHECK_REQUIRED, OF_PASSWORD, IN_ALL,
     "A wrong password may not set the password"},
    {"password-priority", password_priority, CHECK_REQUIRED, OF_PRIORITIES, IN_ALL,
     "In setting the password, a stale change count comes before a wrong password"},
    {"password-unsavable", password_unsavable, CHECK_REQUIRED, OF_PASSWORD, SINCE_R2,
     "Saving a password that cannot be saved gives SAVING NOT SUPPORTED"},
    {0}};

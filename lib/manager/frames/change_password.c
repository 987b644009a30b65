/* Changing the password, which unlike the other changes cannot simply be repeated. */
#include "manager/frames/fetch.h"

#include <string.h>

static enum smpzone_status send_change(const struct smpzone_line *line,
                                       const struct smpzone_password *old,
                                       const struct smpzone_password *replacement, bool save)
{
    struct smpzone_request request = {.function = SMPZONE_FN_CONFIGURE_PASSWORD};
    struct smpzone_response response;

    request.body.configure_password = (struct smpzone_configure_password_request){
        .save = save && !smpzone_saves_at_activate(line->client->revision) ? SMPZONE_SAVE_BOTH
                                                                           : SMPZONE_SAVE_SHADOW,
        .zone_manager_password = *old,
        .new_zone_manager_password = *replacement,
    };
    return smpzone_fetch(line, &request, &response);
}

static enum smpzone_status verify_saved(const struct smpzone_line *line,
                                        const struct smpzone_password *expected,
                                        enum smpzone_outcome *saved)
{
    struct smpzone_request request = {.function = SMPZONE_FN_REPORT_PASSWORD,
                                      .allocated_response_length = SMPZONE_WHOLE_RESPONSE};
    struct smpzone_response response;
    const struct smpzone_report_password_response *report = &response.body.report_password;

    request.body.report_password.report_type = SMPZONE_REPORT_SAVED;
    enum smpzone_status status = smpzone_fetch(line, &request, &response);
    memset(line->client->response, 0, sizeof line->client->response);
    if (status != SMPZONE_OK) {
        return status == SMPZONE_E_REFUSED ? SMPZONE_OK : status; /* this host may not look */
    }
    if (!SMPZONE_HAS(report, zone_manager_password)) {
        return SMPZONE_E_RESPONSE;
    }
    if (memcmp(&report->zone_manager_password, expected, sizeof *expected) != 0) {
        return SMPZONE_E_SAVE_FAILED;
    }
    *saved = SMPZONE_OUTCOME_APPLIED;
    return SMPZONE_OK;
}

enum smpzone_status smpzone_manager_change_password(struct smpzone_client *client,
                                                    const struct smpzone_password *old,
                                                    const struct smpzone_password *replacement,
                                                    enum smpzone_outcome *saved)
{
    const struct smpzone_line line = smpzone_plain_line(client);
    bool save = saved != NULL;
    enum smpzone_status status = send_change(&line, old, replacement, save);

    if (save) {
        *saved = SMPZONE_OUTCOME_UNKNOWN;
    }
    /* A repeat of a request that worked is refused, since the old password is gone. 2006 has
     * another code for that. */
    if (smpzone_was_refused(client, status, SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS) ||
        smpzone_was_refused(client, status, SMPZONE_RESULT_ZONE_VIOLATION)) {
        status = send_change(&line, replacement, replacement, save);
    }
    if (status != SMPZONE_OK || !save || smpzone_saves_at_activate(client->revision)) {
        return status;
    }
    status = smpzone_await_durable(&line);
    return status == SMPZONE_OK ? verify_saved(&line, replacement, saved) : status;
}

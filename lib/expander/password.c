/* REPORT and CONFIGURE ZONE MANAGER PASSWORD. Neither needs the lock. */
#include "expander/access.h"
#include "expander/handlers.h"
#include "expander/notify.h"
#include "expander/rules.h"
#include "expander/save.h"
#include "expander/values.h"

enum smpzone_result smpzone_handle_report_password(struct smpzone_expander *expander,
                                                   struct smpzone_exchange *exchange)
{
    uint8_t type = exchange->request.body.report_password.report_type;

    if (!expander->presence && !smpzone_is_manager(expander, exchange->requester)) {
        return SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS;
    }
    if (type == SMPZONE_REPORT_SHADOW) {
        return SMPZONE_RESULT_INVALID_FIELD;
    }
    const struct smpzone_report_password_response response = {
        .expander_change_count = expander->change_count,
        .report_type = type,
        .zone_manager_password =
            smpzone_values_of(expander, type, SMPZONE_SETTING_PASSWORD)->password,
    };
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &response);
}

void smpzone_change_password(struct smpzone_expander *expander,
                             const struct smpzone_requester *requester,
                             const struct smpzone_password *password, unsigned save)
{
    struct smpzone_targets targets = smpzone_open_targets(expander, save, SMPZONE_SETTING_PASSWORD);

    if (targets.live) {
        expander->current.password = *password;
        smpzone_stop_awaiting(expander, SMPZONE_SETTING_PASSWORD);
    }
    if (targets.staged) {
        expander->staged.password = *password;
    }
    smpzone_log(expander, SMPZONE_EVENT_PASSWORD_CHANGED, requester, SMPZONE_RESULT_ACCEPTED);
}

static enum smpzone_result try_change(struct smpzone_expander *expander,
                                      const struct smpzone_requester *requester,
                                      const struct smpzone_configure_password_request *request)
{
    unsigned save =
        smpzone_saves_all(expander->revision) ? SMPZONE_SAVE_IF_SUPPORTED : request->save;

    if (smpzone_count_is_stale(expander, request->expected_expander_change_count)) {
        return SMPZONE_RESULT_INVALID_CHANGE_COUNT;
    }
    if (!expander->presence &&
        !smpzone_password_matches(&expander->current.password, &request->zone_manager_password)) {
        return SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS;
    }
    if (!expander->presence && smpzone_password_is_disabled(&request->new_zone_manager_password)) {
        return SMPZONE_RESULT_NO_PHYSICAL_PRESENCE;
    }
    if (smpzone_save_is_unsupported(expander, save, SMPZONE_SETTING_PASSWORD)) {
        return SMPZONE_RESULT_SAVING_NOT_SUPPORTED;
    }
    if (smpzone_save_is_busy(expander, save, SMPZONE_SETTING_PASSWORD)) {
        return SMPZONE_RESULT_BUSY;
    }
    smpzone_change_password(expander, requester, &request->new_zone_manager_password, save);
    return SMPZONE_RESULT_ACCEPTED;
}

enum smpzone_result smpzone_handle_configure_password(struct smpzone_expander *expander,
                                                      struct smpzone_exchange *exchange)
{
    enum smpzone_result result =
        try_change(expander, exchange->requester, &exchange->request.body.configure_password);

    if (result != SMPZONE_RESULT_ACCEPTED) {
        smpzone_log(expander, SMPZONE_EVENT_PASSWORD_REFUSED, exchange->requester, result);
    }
    return result;
}

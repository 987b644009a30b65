/* REPORT and CONFIGURE ZONE MANAGER PASSWORD. Neither needs the lock. */
#include "expander/rules.h"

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

enum smpzone_result smpzone_handle_configure_password(struct smpzone_expander *expander,
                                                      struct smpzone_exchange *exchange)
{
    const struct smpzone_configure_password_request *request =
        &exchange->request.body.configure_password;
    unsigned save = smpzone_rules(expander->revision)->save_moment == SAVE_ALL_AT_ACTIVATE
                        ? SMPZONE_SAVE_IF_SUPPORTED
                        : request->save;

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
    struct smpzone_targets targets = smpzone_open_targets(expander, save, SMPZONE_SETTING_PASSWORD);
    targets.first->password = request->new_zone_manager_password;
    targets.second->password = request->new_zone_manager_password;
    return SMPZONE_RESULT_ACCEPTED;
}

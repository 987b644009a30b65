/* REPORT GENERAL and REPORT ZONE PERMISSION TABLE. */
#include "codec/frame.h"
#include "expander/handlers.h"
#include "expander/values.h"

#include <string.h>

static uint8_t groups_code(const struct smpzone_expander *expander)
{
    return expander->geometry.groups == 256 ? SMPZONE_GROUPS_CODE_256 : SMPZONE_GROUPS_CODE_128;
}

void smpzone_describe(const struct smpzone_expander *expander,
                      struct smpzone_report_general_response *general)
{
    memset(general, 0, sizeof *general);
    if (expander->ops->report_general != NULL) {
        expander->ops->report_general(expander->context, general);
    }
    general->expander_change_count = expander->change_count;
    general->long_response = true;
    general->number_of_phys = expander->geometry.phys;
    general->zone_configuring = expander->lock.configuring;
    general->configuring = general->zone_configuring || general->self_configuring;
    general->number_of_zone_groups = groups_code(expander);
    general->zone_locked = expander->lock.held;
    general->physical_presence_supported = expander->presence_supported;
    general->physical_presence_asserted = expander->presence;
    general->zoning_supported = true;
    general->zoning_enabled = expander->current.enabled;
    general->saving = smpzone_is_saving(expander);
    general->saving_supported = expander->geometry.settings;
    general->active_zone_manager_sas_address = expander->lock.holder;
    general->zone_lock_inactivity_time_limit = expander->lock.limit;
}

enum smpzone_result smpzone_handle_report_general(struct smpzone_expander *expander,
                                                  struct smpzone_exchange *exchange)
{
    struct smpzone_report_general_response general;

    smpzone_describe(expander, &general);
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &general);
}

enum smpzone_result smpzone_handle_report_table(struct smpzone_expander *expander,
                                                struct smpzone_exchange *exchange)
{
    const struct smpzone_report_table_request *request = &exchange->request.body.report_table;
    const struct smpzone_layout *layout = &smpzone_layout_report_table_response;
    unsigned groups = expander->geometry.groups;
    unsigned start = request->starting_source_zone_group;

    if (start >= groups) {
        return SMPZONE_RESULT_SOURCE_GROUP_DOES_NOT_EXIST;
    }
    unsigned room = (SMPZONE_FRAME_MAX - layout->size) / SMPZONE_ROW_SIZE(groups);
    unsigned count = smaller(request->maximum_descriptors, smaller(room, groups - start));
    uint8_t *rows = smpzone_response_list(layout, exchange->response.data);
    const struct smpzone_report_table_response response = {
        .rows = {.data = rows, .count = (uint8_t)count},
        .expander_change_count = expander->change_count,
        .zone_locked = expander->lock.held,
        .report_type = request->report_type,
        .number_of_zone_groups = groups_code(expander),
        .starting_source_zone_group = request->starting_source_zone_group,
    };

    smpzone_values_rows(expander, request->report_type, start, count, rows);
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &response);
}

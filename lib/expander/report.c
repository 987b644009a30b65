/* REPORT GENERAL, the header of DISCOVER LIST that repeats it, and REPORT ZONE PERMISSION TABLE. */
#include "codec/frame.h"
#include "expander/handlers.h"

#include <string.h>

static uint8_t groups_code(const struct smpzone_expander *expander)
{
    return expander->geometry.groups == 256 ? SMPZONE_GROUPS_CODE_256 : SMPZONE_GROUPS_CODE_128;
}

static void describe(const struct smpzone_expander *expander,
                     struct smpzone_report_general_response *general)
{
    memset(general, 0, sizeof *general);
    if (expander->ops->report_general != NULL) {
        expander->ops->report_general(expander->store.context, general);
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
    general->saving_supported = expander->geometry.savable;
    general->active_zone_manager_sas_address = expander->lock.holder;
    general->zone_lock_inactivity_time_limit = expander->lock.limit;
}

enum smpzone_result smpzone_handle_report_general(struct smpzone_expander *expander,
                                                  struct smpzone_exchange *exchange)
{
    struct smpzone_report_general_response general;

    describe(expander, &general);
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &general);
}

enum smpzone_result smpzone_reply_with_listing(const struct smpzone_expander *expander,
                                               struct smpzone_exchange *exchange,
                                               const struct smpzone_listing *listing)
{
    const struct smpzone_discover_list_request *request = &exchange->request.body.discover_list;
    union {
        struct smpzone_report_general_response general;
        struct smpzone_discover_list_response list;
    } one_at_a_time;

    describe(expander, &one_at_a_time.general);
    bool self_configuring = one_at_a_time.general.self_configuring;
    bool externally_configurable = one_at_a_time.general.externally_configurable_route_table;
    one_at_a_time.list = (struct smpzone_discover_list_response){
        .descriptors = {.data = listing->data, .count = listing->count},
        .expander_change_count = expander->change_count,
        .starting_phy_identifier = listing->first_phy,
        .phy_filter = request->phy_filter,
        .descriptor_type = request->descriptor_type,
        .zoning_supported = true,
        .zoning_enabled = expander->current.enabled,
        .self_configuring = self_configuring,
        .zone_configuring = expander->lock.configuring,
        .configuring = self_configuring || expander->lock.configuring,
        .externally_configurable_route_table = externally_configurable,
    };
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &one_at_a_time.list);
}

enum smpzone_result smpzone_handle_report_table(struct smpzone_expander *expander,
                                                struct smpzone_exchange *exchange)
{
    const struct smpzone_report_table_request *request = &exchange->request.body.report_table;
    unsigned groups = expander->geometry.groups;
    unsigned source = request->starting_source_zone_group;
    uint8_t *row =
        smpzone_response_list(&smpzone_layout_report_table_response, exchange->response.data);
    const uint8_t *last_row =
        exchange->response.data + SMPZONE_FRAME_MAX - SMPZONE_ROW_SIZE(groups);
    struct smpzone_report_table_response response = {
        .rows.data = row,
        .expander_change_count = expander->change_count,
        .zone_locked = expander->lock.held,
        .report_type = request->report_type,
        .number_of_zone_groups = groups_code(expander),
        .starting_source_zone_group = request->starting_source_zone_group,
    };

    if (source >= groups) {
        return SMPZONE_RESULT_SOURCE_GROUP_DOES_NOT_EXIST;
    }
    while (response.rows.count < request->maximum_descriptors && source < groups &&
           row <= last_row) {
        smpzone_values_row(expander, request->report_type, source++, row);
        row += SMPZONE_ROW_SIZE(groups);
        response.rows.count++;
    }
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &response);
}

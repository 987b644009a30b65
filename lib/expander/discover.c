/* DISCOVER and DISCOVER LIST. Firmware describes each link, and the library adds its zoning. */
#include "codec/frame.h"
#include "expander/handlers.h"
#include "expander/values.h"

#include <string.h>

#define NO_SLOT 0xFFU
#define MOST_LONG_DESCRIPTORS 8U
#define MOST_SHORT_DESCRIPTORS 40U

/* A phy that the requester may not see looks just like a vacant one. */
static bool seems_vacant(const struct smpzone_expander *expander,
                         const struct smpzone_exchange *exchange, uint8_t phy, bool ignore_group)
{
    const struct smpzone_requester *requester = exchange->requester;

    return expander->links[phy].vacant ||
           (!ignore_group &&
            smpzone_expander_connect(expander, requester->phy, requester->source_zone_group, phy) !=
                SMPZONE_OPEN_ACCEPT);
}

/* All that a short descriptor holds. */
static void describe_briefly(const struct smpzone_expander *expander, uint8_t phy,
                             struct smpzone_discover_response *discover)
{
    memset(discover, 0, sizeof *discover);
    discover->device_slot_number = NO_SLOT;
    discover->device_slot_group_number = NO_SLOT;
    if (expander->ops->discover != NULL) {
        expander->ops->discover(expander->context, phy, discover);
    }
    discover->phy_identifier = phy;
    discover->inside_zpsds = expander->links[phy].inside;
    smpzone_phy_unpack(expander->current.phys[phy], &discover->current);
}

/* Returns the value of zoning enabled of the same type. */
static bool describe_values(const struct smpzone_expander *expander, unsigned type, unsigned phy,
                            struct smpzone_phy_info *info)
{
    smpzone_phy_unpack(smpzone_values_of(expander, type, SMPZONE_SETTING_PHYS)->phys[phy], info);
    return smpzone_values_of(expander, type, SMPZONE_SETTING_ENABLED)->enabled;
}

static void describe_the_rest(const struct smpzone_expander *expander,
                              struct smpzone_discover_response *discover)
{
    unsigned phy = discover->phy_identifier;
    const struct smpzone_link *link = &expander->links[phy];

    discover->expander_change_count = expander->change_count;
    discover->attached_requested_inside_zpsds = (link->received & PHY_REQUESTED_INSIDE_ZPSDS) != 0;
    discover->attached_inside_zpsds_persistent =
        (link->received & PHY_INSIDE_ZPSDS_PERSISTENT) != 0;
    discover->requested_inside_zpsds_changed = link->request_cleared;
    discover->zoning_enabled = expander->current.enabled;
    discover->shadow_zoning_enabled =
        describe_values(expander, SMPZONE_REPORT_SHADOW, phy, &discover->shadow);
    discover->saved_zoning_enabled =
        describe_values(expander, SMPZONE_REPORT_SAVED, phy, &discover->saved);
    discover->default_zoning_enabled =
        describe_values(expander, SMPZONE_REPORT_DEFAULT, phy, &discover->defaults);
}

enum smpzone_result smpzone_handle_discover(struct smpzone_expander *expander,
                                            struct smpzone_exchange *exchange)
{
    const struct smpzone_discover_request *request = &exchange->request.body.discover;
    struct smpzone_discover_response discover;

    if (!smpzone_is_phy(expander, request->phy_identifier)) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    if (seems_vacant(expander, exchange, request->phy_identifier, request->ignore_zone_group)) {
        return SMPZONE_RESULT_PHY_VACANT;
    }
    describe_briefly(expander, request->phy_identifier, &discover);
    describe_the_rest(expander, &discover);
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &discover);
}

static bool passes(unsigned filter, unsigned device_type)
{
    switch (filter) {
    case SMPZONE_FILTER_EXPANDER:
        return device_type == SMPZONE_DEVICE_EXPANDER ||
               device_type == SMPZONE_DEVICE_FANOUT_EXPANDER;
    case SMPZONE_FILTER_ATTACHED:
        return device_type != SMPZONE_DEVICE_NONE;
    case SMPZONE_FILTER_END_DEVICE:
        return device_type == SMPZONE_DEVICE_END;
    default:
        return true;
    }
}

/* Writes one phy's descriptor, or leaves the writer's length 0 if the filter drops it. */
static enum smpzone_status write_descriptor(const struct smpzone_expander *expander,
                                            const struct smpzone_exchange *exchange, uint8_t phy,
                                            struct smpzone_writer *writer)
{
    const struct smpzone_discover_list_request *request = &exchange->request.body.discover_list;
    enum smpzone_result result = SMPZONE_RESULT_ACCEPTED;
    struct smpzone_discover_response discover;

    writer->length = 0;
    if (seems_vacant(expander, exchange, phy, request->ignore_zone_group)) {
        result = SMPZONE_RESULT_PHY_VACANT;
        memset(&discover, 0, sizeof discover);
        discover.phy_identifier = phy;
    } else {
        describe_briefly(expander, phy, &discover);
    }
    if (!passes(request->phy_filter, discover.attached_device_type)) {
        return SMPZONE_OK;
    }
    if (result == SMPZONE_RESULT_ACCEPTED && request->descriptor_type == SMPZONE_DESCRIPTOR_LONG) {
        describe_the_rest(expander, &discover);
    }
    return smpzone_discover_descriptor_write(writer, request->descriptor_type, result, &discover);
}

/* Writes the descriptors where the response will have them. False if a field does not fit. */
static bool list_phys(const struct smpzone_expander *expander,
                      const struct smpzone_exchange *exchange,
                      struct smpzone_discover_list_response *response)
{
    const struct smpzone_discover_list_request *request = &exchange->request.body.discover_list;
    struct smpzone_list *list = &response->descriptors;
    struct smpzone_writer writer = exchange->response;
    unsigned most = request->descriptor_type == SMPZONE_DESCRIPTOR_LONG ? MOST_LONG_DESCRIPTORS
                                                                        : MOST_SHORT_DESCRIPTORS;

    most = smaller(most, request->maximum_descriptors);
    memset(writer.data, 0, SMPZONE_FRAME_MAX); /* which `most` descriptors fit */
    writer.data = smpzone_response_list(&smpzone_layout_discover_list_response, writer.data);
    list->data = writer.data;
    for (uint8_t phy = request->starting_phy_identifier;
         smpzone_is_phy(expander, phy) && list->count < most; phy++) {
        if (write_descriptor(expander, exchange, phy, &writer) != SMPZONE_OK) {
            return false;
        }
        if (writer.length != 0 && list->count++ == 0) {
            response->starting_phy_identifier = phy;
        }
        writer.data += writer.length;
    }
    return true;
}

static void repeat_general(const struct smpzone_expander *expander,
                           struct smpzone_discover_list_response *response)
{
    struct smpzone_report_general_response general;

    smpzone_describe(expander, &general);
    response->expander_change_count = general.expander_change_count;
    response->zoning_supported = general.zoning_supported;
    response->zoning_enabled = general.zoning_enabled;
    response->self_configuring = general.self_configuring;
    response->zone_configuring = general.zone_configuring;
    response->configuring = general.configuring;
    response->externally_configurable_route_table = general.externally_configurable_route_table;
}

enum smpzone_result smpzone_handle_discover_list(struct smpzone_expander *expander,
                                                 struct smpzone_exchange *exchange)
{
    const struct smpzone_discover_list_request *request = &exchange->request.body.discover_list;
    struct smpzone_discover_list_response response = {
        .starting_phy_identifier = request->starting_phy_identifier,
        .phy_filter = request->phy_filter,
        .descriptor_type = request->descriptor_type,
    };

    if (!smpzone_is_phy(expander, request->starting_phy_identifier)) {
        return SMPZONE_RESULT_PHY_DOES_NOT_EXIST;
    }
    if (request->descriptor_type > SMPZONE_DESCRIPTOR_SHORT) {
        return SMPZONE_RESULT_UNKNOWN_DESCRIPTOR_TYPE;
    }
    if (request->phy_filter > SMPZONE_FILTER_END_DEVICE) {
        return SMPZONE_RESULT_UNKNOWN_PHY_FILTER;
    }
    if (!list_phys(expander, exchange, &response)) {
        return SMPZONE_RESULT_FAILED;
    }
    repeat_general(expander, &response);
    return smpzone_reply(exchange, SMPZONE_RESULT_ACCEPTED, &response);
}

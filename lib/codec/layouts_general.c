/* The functions that describe a whole expander. */
#include "codec/layouts.h"

/* clang-format off */

/* 00h REPORT GENERAL response */

#define MESSAGE struct smpzone_report_general_response
static const struct smpzone_field general_response[] = {
    NUMBER(4, expander_change_count),
    NUMBER(6, expander_route_indexes),
    BIT(8, 7, long_response),
    BYTE(9, number_of_phys),
    BIT(10, 7, table_to_table_supported),
    BIT(10, 6, zone_configuring),
    BIT(10, 5, self_configuring),
    BIT(10, 4, stp_continue_awt),
    BIT(10, 3, open_reject_retry_supported),
    BIT(10, 2, configures_others),
    BIT(10, 1, configuring),
    BIT(10, 0, externally_configurable_route_table),
    NUMBER(12, enclosure_logical_identifier),
    NUMBER(30, stp_bus_inactivity_time_limit),
    NUMBER(32, stp_maximum_connect_time_limit),
    NUMBER(34, stp_smp_i_t_nexus_loss_time),
    BITS(36, 7, 6, number_of_zone_groups),
    BIT(36, 4, zone_locked),
    BIT(36, 3, physical_presence_supported),
    BIT(36, 2, physical_presence_asserted),
    BIT(36, 1, zoning_supported),
    BIT(36, 0, zoning_enabled),
    BIT(37, 4, saving),
    BITS(37, 3, 0, saving_supported),
    NUMBER(38, maximum_routed_sas_addresses),
    NUMBER(40, active_zone_manager_sas_address),
    NUMBER(48, zone_lock_inactivity_time_limit),
    BYTE(53, first_enclosure_connector_index),
    BYTE(54, number_of_enclosure_connectors),
    BIT(56, 7, reduced_functionality),
    BYTE(57, time_to_reduced_functionality),
    BYTE(58, initial_time_to_reduced_functionality),
    BYTE(59, maximum_reduced_functionality_time),
    NUMBER(60, last_self_configuration_index),
    NUMBER(62, maximum_self_configuration_entries),
    NUMBER(64, last_phy_event_index),
    NUMBER(66, maximum_phy_event_entries),
    NUMBER(68, stp_reject_to_open_limit),
};
const struct smpzone_layout smpzone_layout_general_response = {
    FIELDS(general_response), .size = DWORDS(0x11), .sas11_size = DWORDS(6)};
#undef MESSAGE

/* 01h REPORT MANUFACTURER INFORMATION response */

#define MESSAGE struct smpzone_report_manufacturer_response
static const struct smpzone_field manufacturer_response[] = {
    NUMBER(4, expander_change_count),
    BIT(8, 0, sas11_format),
    BYTES(12, vendor_identification),
    BYTES(20, product_identification),
    BYTES(36, product_revision_level),
    BYTES(40, component_vendor_identification),
    NUMBER(48, component_id),
    BYTE(50, component_revision_level),
    BYTES(52, vendor_specific),
};
const struct smpzone_layout smpzone_layout_manufacturer_response = {
    FIELDS(manufacturer_response), .size = DWORDS(14), .sas11_size = DWORDS(14)};
#undef MESSAGE

/* 22h REPORT EXPANDER ROUTE TABLE LIST request */

#define MESSAGE struct smpzone_report_routes_request
static const struct smpzone_field routes_request[] = {
    NUMBER(8, maximum_descriptors),
    NUMBER(10, starting_index),
    BYTE(19, starting_phy_identifier),
};
const struct smpzone_layout smpzone_layout_routes_request = {
    FIELDS(routes_request), .size = DWORDS(6)};
#undef MESSAGE

/* Expander route table descriptor */

#define MESSAGE struct smpzone_route_descriptor
static const struct smpzone_field route_descriptor[] = {
    NUMBER(0, routed_sas_address),
    BYTES(8, phy_bit_map),
    BYTE(15, zone_group),
};
const struct smpzone_layout smpzone_layout_route_descriptor = {
    FIELDS(route_descriptor), .size = 16};
#undef MESSAGE

/* 22h REPORT EXPANDER ROUTE TABLE LIST response */

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field routes_response_shape[] = {
    BYTE(11, count),
    BYTE(10, dwords),
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_routes_response
static const struct smpzone_field routes_response[] = {
    NUMBER(4, expander_change_count),
    NUMBER(6, route_table_change_count),
    BIT(8, 3, self_configuring),
    BIT(8, 2, zone_configuring),
    BIT(8, 1, configuring),
    BIT(8, 0, zoning_enabled),
    NUMBER(12, first_index),
    NUMBER(14, last_index),
    BYTE(19, starting_phy_identifier),
};
static const struct smpzone_list_layout routes_list = {
    .shape = {FIELDS(routes_response_shape)},
    .descriptor = {&smpzone_layout_route_descriptor},
    .member = MEMBER(descriptors),
};
const struct smpzone_layout smpzone_layout_routes_response = {
    FIELDS(routes_response), .size = 32, .list = &routes_list};
#undef MESSAGE

/* clang-format on */

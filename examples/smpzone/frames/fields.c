/* The members of each message, for `decode` to print. */
#include "frames/fields.h"

/* clang-format off */
#define FIELD(name, kind) {#name, offsetof(MESSAGE, name), sizeof(((MESSAGE *)0)->name), kind}
#define NUMBER(name) FIELD(name, FIELD_NUMBER)
#define FLAG(name) FIELD(name, FIELD_FLAG)
#define ADDRESS(name) FIELD(name, FIELD_ADDRESS)
#define BYTES(name) FIELD(name, FIELD_BYTES)
#define TEXT(name) FIELD(name, FIELD_TEXT)
#define SECRET(name) FIELD(name, FIELD_SECRET)

#define MESSAGE struct smpzone_report_table_request
static const struct field report_table_request_fields[] = {
    NUMBER(report_type), NUMBER(starting_source_zone_group), NUMBER(maximum_descriptors), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_password_request
static const struct field report_password_request_fields[] = {
    NUMBER(report_type), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_discover_request
static const struct field discover_request_fields[] = {
    FLAG(ignore_zone_group), NUMBER(phy_identifier), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_discover_list_request
static const struct field discover_list_request_fields[] = {
    NUMBER(starting_phy_identifier), NUMBER(maximum_descriptors), FLAG(ignore_zone_group),
    NUMBER(phy_filter), NUMBER(descriptor_type), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_routes_request
static const struct field report_routes_request_fields[] = {
    NUMBER(maximum_descriptors), NUMBER(starting_index), NUMBER(starting_phy_identifier), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_enable_disable_request
static const struct field enable_disable_request_fields[] = {
    NUMBER(expected_expander_change_count), NUMBER(save), NUMBER(enable_disable_zoning), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_zoned_broadcast_request
static const struct field zoned_broadcast_request_fields[] = {
    NUMBER(broadcast_type), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_zone_lock_request
static const struct field zone_lock_request_fields[] = {
    NUMBER(expected_expander_change_count), NUMBER(zone_lock_inactivity_time_limit),
    SECRET(zone_manager_password), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_zone_activate_request
static const struct field zone_activate_request_fields[] = {
    NUMBER(expected_expander_change_count), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_zone_unlock_request
static const struct field zone_unlock_request_fields[] = {
    FLAG(activate_required), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_password_request
static const struct field configure_password_request_fields[] = {
    NUMBER(expected_expander_change_count), NUMBER(save), SECRET(zone_manager_password),
    SECRET(new_zone_manager_password), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_phys_request
static const struct field configure_phys_request_fields[] = {
    NUMBER(expected_expander_change_count), NUMBER(save), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_table_request
static const struct field configure_table_request_fields[] = {
    NUMBER(expected_expander_change_count), NUMBER(save), NUMBER(number_of_zone_groups),
    NUMBER(starting_source_zone_group), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_phy_control_request
static const struct field phy_control_request_fields[] = {
    ADDRESS(attached_device_name), NUMBER(expected_expander_change_count), NUMBER(phy_identifier),
    NUMBER(phy_operation), FLAG(update_partial_pathway_timeout),
    NUMBER(programmed_minimum_link_rate), NUMBER(programmed_maximum_link_rate),
    NUMBER(partial_pathway_timeout_value), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_general_response
static const struct field report_general_response_fields[] = {
    ADDRESS(enclosure_logical_identifier), ADDRESS(active_zone_manager_sas_address),
    NUMBER(expander_change_count), NUMBER(expander_route_indexes),
    NUMBER(stp_bus_inactivity_time_limit), NUMBER(stp_maximum_connect_time_limit),
    NUMBER(stp_smp_i_t_nexus_loss_time), NUMBER(maximum_routed_sas_addresses),
    NUMBER(zone_lock_inactivity_time_limit), NUMBER(last_self_configuration_index),
    NUMBER(maximum_self_configuration_entries), NUMBER(last_phy_event_index),
    NUMBER(maximum_phy_event_entries), NUMBER(stp_reject_to_open_limit), FLAG(long_response),
    NUMBER(number_of_phys), FLAG(table_to_table_supported), FLAG(zone_configuring),
    FLAG(self_configuring), FLAG(stp_continue_awt), FLAG(open_reject_retry_supported),
    FLAG(configures_others), FLAG(configuring), FLAG(externally_configurable_route_table),
    NUMBER(number_of_zone_groups), FLAG(zone_locked), FLAG(physical_presence_supported),
    FLAG(physical_presence_asserted), FLAG(zoning_supported), FLAG(zoning_enabled), FLAG(saving),
    NUMBER(saving_supported), NUMBER(first_enclosure_connector_index),
    NUMBER(number_of_enclosure_connectors), FLAG(reduced_functionality),
    NUMBER(time_to_reduced_functionality), NUMBER(initial_time_to_reduced_functionality),
    NUMBER(maximum_reduced_functionality_time), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_manufacturer_response
static const struct field report_manufacturer_response_fields[] = {
    NUMBER(expander_change_count), NUMBER(component_id), FLAG(sas11_format),
    NUMBER(component_revision_level), TEXT(vendor_identification), TEXT(product_identification),
    TEXT(product_revision_level), TEXT(component_vendor_identification), BYTES(vendor_specific),
    {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_table_response
static const struct field report_table_response_fields[] = {
    NUMBER(expander_change_count), FLAG(zone_locked), NUMBER(report_type),
    NUMBER(number_of_zone_groups), NUMBER(starting_source_zone_group), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_password_response
static const struct field report_password_response_fields[] = {
    NUMBER(expander_change_count), NUMBER(report_type), SECRET(zone_manager_password), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_discover_response
const struct field discover_response_fields[] = {
    ADDRESS(sas_address), ADDRESS(attached_sas_address), ADDRESS(attached_device_name),
    ADDRESS(self_configuration_sas_address), NUMBER(programmed_phy_capabilities),
    NUMBER(current_phy_capabilities), NUMBER(attached_phy_capabilities),
    NUMBER(expander_change_count), NUMBER(stp_buffer_size), NUMBER(phy_identifier),
    NUMBER(attached_device_type), NUMBER(attached_reason), NUMBER(negotiated_logical_link_rate),
    NUMBER(attached_initiator), NUMBER(attached_target), FLAG(attached_sata_port_selector),
    NUMBER(attached_phy_identifier), FLAG(attached_inside_zpsds_persistent),
    FLAG(attached_requested_inside_zpsds), FLAG(attached_break_reply_capable),
    NUMBER(programmed_minimum_link_rate), NUMBER(hardware_minimum_link_rate),
    NUMBER(programmed_maximum_link_rate), NUMBER(hardware_maximum_link_rate),
    NUMBER(phy_change_count), FLAG(virtual_phy), NUMBER(partial_pathway_timeout_value),
    NUMBER(routing_attribute), NUMBER(connector_type), NUMBER(connector_element_index),
    NUMBER(connector_physical_link), BYTES(vendor_specific), NUMBER(self_configuration_status),
    NUMBER(self_configuration_levels), NUMBER(reason), NUMBER(negotiated_physical_link_rate),
    FLAG(negotiated_ssc), FLAG(hardware_muxing_supported), NUMBER(device_slot_number),
    NUMBER(device_slot_group_number), TEXT(device_slot_group_output_connector),
    NUMBER(buffered_phy_burst_size), FLAG(inside_zpsds), FLAG(requested_inside_zpsds_changed),
    FLAG(zoning_enabled), FLAG(shadow_zoning_enabled), FLAG(saved_zoning_enabled),
    FLAG(default_zoning_enabled), NUMBER(current.zone_group), FLAG(current.zone_group_persistent),
    FLAG(current.requested_inside_zpsds), FLAG(current.inside_zpsds_persistent),
    FLAG(current.zone_address_resolved), NUMBER(shadow.zone_group),
    FLAG(shadow.zone_group_persistent), FLAG(shadow.requested_inside_zpsds),
    FLAG(shadow.inside_zpsds_persistent), FLAG(shadow.zone_address_resolved),
    NUMBER(saved.zone_group), FLAG(saved.zone_group_persistent), FLAG(saved.requested_inside_zpsds),
    FLAG(saved.inside_zpsds_persistent), FLAG(saved.zone_address_resolved),
    NUMBER(defaults.zone_group), FLAG(defaults.zone_group_persistent),
    FLAG(defaults.requested_inside_zpsds), FLAG(defaults.inside_zpsds_persistent),
    FLAG(defaults.zone_address_resolved), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_discover_list_response
static const struct field discover_list_response_fields[] = {
    NUMBER(expander_change_count), NUMBER(starting_phy_identifier), NUMBER(phy_filter),
    NUMBER(descriptor_type), FLAG(zoning_supported), FLAG(zoning_enabled), FLAG(self_configuring),
    FLAG(zone_configuring), FLAG(configuring), FLAG(externally_configurable_route_table), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_routes_response
static const struct field report_routes_response_fields[] = {
    NUMBER(expander_change_count), NUMBER(route_table_change_count), NUMBER(first_index),
    NUMBER(last_index), FLAG(self_configuring), FLAG(zone_configuring), FLAG(configuring),
    FLAG(zoning_enabled), NUMBER(starting_phy_identifier), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_zone_lock_response
static const struct field zone_lock_response_fields[] = {
    ADDRESS(active_zone_manager_sas_address), {0},
};
#undef MESSAGE

#define MESSAGE struct smpzone_route_descriptor
const struct field route_descriptor_fields[] = {
    ADDRESS(routed_sas_address), BYTES(phy_bit_map), NUMBER(zone_group), {0},
};
#undef MESSAGE
/* clang-format on */

const struct field *const request_fields[UINT8_MAX + 1] = {
    [SMPZONE_FN_REPORT_TABLE] = report_table_request_fields,
    [SMPZONE_FN_REPORT_PASSWORD] = report_password_request_fields,
    [SMPZONE_FN_DISCOVER] = discover_request_fields,
    [SMPZONE_FN_DISCOVER_LIST] = discover_list_request_fields,
    [SMPZONE_FN_REPORT_ROUTES] = report_routes_request_fields,
    [SMPZONE_FN_ENABLE_DISABLE] = enable_disable_request_fields,
    [SMPZONE_FN_ZONED_BROADCAST] = zoned_broadcast_request_fields,
    [SMPZONE_FN_ZONE_LOCK] = zone_lock_request_fields,
    [SMPZONE_FN_ZONE_ACTIVATE] = zone_activate_request_fields,
    [SMPZONE_FN_ZONE_UNLOCK] = zone_unlock_request_fields,
    [SMPZONE_FN_CONFIGURE_PASSWORD] = configure_password_request_fields,
    [SMPZONE_FN_CONFIGURE_PHYS] = configure_phys_request_fields,
    [SMPZONE_FN_CONFIGURE_TABLE] = configure_table_request_fields,
    [SMPZONE_FN_PHY_CONTROL] = phy_control_request_fields,
};

const struct field *const response_fields[UINT8_MAX + 1] = {
    [SMPZONE_FN_REPORT_GENERAL] = report_general_response_fields,
    [SMPZONE_FN_REPORT_MANUFACTURER] = report_manufacturer_response_fields,
    [SMPZONE_FN_REPORT_TABLE] = report_table_response_fields,
    [SMPZONE_FN_REPORT_PASSWORD] = report_password_response_fields,
    [SMPZONE_FN_DISCOVER] = discover_response_fields,
    [SMPZONE_FN_DISCOVER_LIST] = discover_list_response_fields,
    [SMPZONE_FN_REPORT_ROUTES] = report_routes_response_fields,
    [SMPZONE_FN_ZONE_LOCK] = zone_lock_response_fields,
};

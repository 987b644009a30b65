/* Every field of every `sas2` message. */
#include "vectors.h"

/* clang-format off */
#define ECC U16(4, expander_change_count)
#define EXPECTED U16(4, expected_expander_change_count)

#define MESSAGE struct smpzone_report_general_response
TEST(report_general_response_is_table_318_as_published)
{
    CHECK(SAS2, REPORT_GENERAL, "41 00 00 11 @72", ECC, U16(6, expander_route_indexes),
          FLAG(8, "80", long_response), U8(9, number_of_phys),
          FLAG(10, "80", table_to_table_supported), FLAG(10, "40", zone_configuring),
          FLAG(10, "20", self_configuring), FLAG(10, "10", stp_continue_awt),
          FLAG(10, "08", open_reject_retry_supported), FLAG(10, "04", configures_others),
          FLAG(10, "02", configuring), FLAG(10, "01", externally_configurable_route_table),
          U64(12, enclosure_logical_identifier), U16(30, stp_bus_inactivity_time_limit),
          U16(32, stp_maximum_connect_time_limit), U16(34, stp_smp_i_t_nexus_loss_time),
          AT(36, "c0", number_of_zone_groups, 3), FLAG(36, "10", zone_locked),
          FLAG(36, "08", physical_presence_supported), FLAG(36, "04", physical_presence_asserted),
          FLAG(36, "02", zoning_supported), FLAG(36, "01", zoning_enabled), FLAG(37, "10", saving),
          AT(37, "08", saving_supported, SMPZONE_SETTING_PASSWORD),
          AT(37, "04", saving_supported, SMPZONE_SETTING_PHYS),
          AT(37, "02", saving_supported, SMPZONE_SETTING_TABLE),
          AT(37, "01", saving_supported, SMPZONE_SETTING_ENABLED),
          U16(38, maximum_routed_sas_addresses), U64(40, active_zone_manager_sas_address),
          U16(48, zone_lock_inactivity_time_limit), U8(53, first_enclosure_connector_index),
          U8(54, number_of_enclosure_connectors), FLAG(56, "80", reduced_functionality),
          U8(57, time_to_reduced_functionality), U8(58, initial_time_to_reduced_functionality),
          U8(59, maximum_reduced_functionality_time), U16(60, last_self_configuration_index),
          U16(62, maximum_self_configuration_entries), U16(64, last_phy_event_index),
          U16(66, maximum_phy_event_entries), U16(68, stp_reject_to_open_limit));
}
#undef MESSAGE

#define MESSAGE struct smpzone_report_manufacturer_response
TEST(report_manufacturer_response)
{
    CHECK(SAS2, REPORT_MANUFACTURER, "41 01 00 0e @60", ECC, FLAG(8, "01", sas11_format),
          ARRAY(12, "41 42*7", vendor_identification), ARRAY(20, "41 42*15", product_identification),
          ARRAY(36, "41 42*3", product_revision_level),
          ARRAY(40, "41 42*7", component_vendor_identification), U16(48, component_id),
          U8(50, component_revision_level), ARRAY(52, "41 42*7", vendor_specific));
}
#undef MESSAGE

TEST(report_zone_permission_table_is_tables_319_and_321_as_published)
{
#define MESSAGE struct smpzone_report_table_request
    CHECK(SAS2, REPORT_TABLE, "40 04 ff 01 @8", AT(4, "03", report_type, 3),
          U8(6, starting_source_zone_group), U8(7, maximum_descriptors));
#undef MESSAGE
#define MESSAGE struct smpzone_report_table_response
    CHECK(SAS2, REPORT_TABLE, "41 04 00 03 @13 08 @16", ECC, FLAG(6, "80", zone_locked),
          AT(6, "03", report_type, 3), AT(7, "40", number_of_zone_groups, 1),
          U8(14, starting_source_zone_group));
#undef MESSAGE
}

TEST(report_zone_manager_password)
{
#define MESSAGE struct smpzone_report_password_request
    CHECK(SAS2, REPORT_PASSWORD, "40 05 09 01 @8", AT(4, "03", report_type, 3));
#undef MESSAGE
#define MESSAGE struct smpzone_report_password_response
    CHECK(SAS2, REPORT_PASSWORD, "41 05 00 09 @40", ECC, AT(6, "03", report_type, 3),
          ARRAY(8, "61 62*31", zone_manager_password));
#undef MESSAGE
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the name is a member */
#define VALUES(byte, name, enabled) \
    FLAG(byte, "20", name.inside_zpsds_persistent), FLAG(byte, "10", name.requested_inside_zpsds), \
    FLAG(byte, "04", name.zone_group_persistent), FLAG(byte, "01", enabled),                       \
    U8((byte) + 3, name.zone_group), LACKS(name.zone_address_resolved)
/* NOLINTEND(bugprone-macro-parentheses) */

TEST(discover_is_tables_337_and_338_as_published)
{
#define MESSAGE struct smpzone_discover_request
    CHECK(SAS2, DISCOVER, "40 10 1d 02 @12", FLAG(8, "01", ignore_zone_group), U8(9, phy_identifier));
#undef MESSAGE
#define MESSAGE struct smpzone_discover_response
    CHECK(SAS2, DISCOVER, "41 10 00 1d @120", ECC, U8(9, phy_identifier),
          AT(12, "70", attached_device_type, 7), AT(12, "0f", attached_reason, 15),
          AT(13, "0f", negotiated_logical_link_rate, 15),
          AT(14, "09", attached_initiator, SMPZONE_PROTOCOL_SSP | SMPZONE_PROTOCOL_SATA),
          AT(15, "0c", attached_target, SMPZONE_PROTOCOL_SSP | SMPZONE_PROTOCOL_STP),
          AT(15, "02", attached_target, SMPZONE_PROTOCOL_SMP),
          FLAG(15, "80", attached_sata_port_selector), U64(16, sas_address),
          U64(24, attached_sas_address), U8(32, attached_phy_identifier),
          FLAG(33, "04", attached_inside_zpsds_persistent),
          FLAG(33, "02", attached_requested_inside_zpsds), FLAG(33, "01", attached_break_reply_capable),
          AT(40, "f0", programmed_minimum_link_rate, 15), AT(40, "0f", hardware_minimum_link_rate, 15),
          AT(41, "f0", programmed_maximum_link_rate, 15), AT(41, "0f", hardware_maximum_link_rate, 15),
          U8(42, phy_change_count), FLAG(43, "80", virtual_phy),
          AT(43, "0f", partial_pathway_timeout_value, 15), AT(44, "0f", routing_attribute, 15),
          AT(45, "7f", connector_type, 127), U8(46, connector_element_index),
          U8(47, connector_physical_link), ARRAY(50, "0102", vendor_specific),
          U64(52, attached_device_name), FLAG(60, "40", requested_inside_zpsds_changed),
          FLAG(60, "02", inside_zpsds), VALUES(60, current, zoning_enabled),
          U8(64, self_configuration_status), U8(65, self_configuration_levels),
          U64(68, self_configuration_sas_address), U32(76, programmed_phy_capabilities),
          U32(80, current_phy_capabilities), U32(84, attached_phy_capabilities),
          AT(94, "f0", reason, 15), AT(94, "0f", negotiated_physical_link_rate, 15),
          FLAG(95, "02", negotiated_ssc), FLAG(95, "01", hardware_muxing_supported),
          VALUES(96, defaults, default_zoning_enabled), VALUES(100, saved, saved_zoning_enabled),
          VALUES(104, shadow, shadow_zoning_enabled), U8(108, device_slot_number),
          U8(109, device_slot_group_number), ARRAY(110, "41 42*5", device_slot_group_output_connector),
          U16(116, stp_buffer_size), U8(118, buffered_phy_burst_size));
#undef MESSAGE
}

TEST(discover_list)
{
#define MESSAGE struct smpzone_discover_list_request
    CHECK(SAS2, DISCOVER_LIST, "40 20 ff 06 @28", U8(8, starting_phy_identifier),
          U8(9, maximum_descriptors), FLAG(10, "80", ignore_zone_group),
          AT(10, "0f", phy_filter, 15), AT(11, "0f", descriptor_type, 15));
#undef MESSAGE
#define MESSAGE struct smpzone_discover_list_response
    CHECK(SAS2, DISCOVER_LIST, "41 20 00 0b @12 1e @48", ECC, U8(8, starting_phy_identifier),
          AT(10, "0f", phy_filter, 15), FLAG(11, "01", descriptor_type),
          FLAG(16, "80", zoning_supported), FLAG(16, "40", zoning_enabled),
          FLAG(16, "08", self_configuring), FLAG(16, "04", zone_configuring),
          FLAG(16, "02", configuring), FLAG(16, "01", externally_configurable_route_table));
#undef MESSAGE
}

TEST(report_expander_route_table_list)
{
#define MESSAGE struct smpzone_report_routes_request
    CHECK(SAS2, REPORT_ROUTES, "40 22 ff 06 @28", U16(8, maximum_descriptors),
          U16(10, starting_index), U8(19, starting_phy_identifier));
#undef MESSAGE
#define MESSAGE struct smpzone_report_routes_response
    CHECK(SAS2, REPORT_ROUTES, "41 22 00 07 @10 04 @32", ECC, U16(6, route_table_change_count),
          FLAG(8, "08", self_configuring), FLAG(8, "04", zone_configuring), FLAG(8, "02", configuring),
          FLAG(8, "01", zoning_enabled), U16(12, first_index), U16(14, last_index),
          U8(19, starting_phy_identifier));
#undef MESSAGE
}

TEST(lock_activate_and_unlock)
{
#define MESSAGE struct smpzone_zone_lock_request
    CHECK(SAS2, ZONE_LOCK, "40 86 03 09 @40", EXPECTED, U16(6, zone_lock_inactivity_time_limit),
          ARRAY(8, "61 62*31", zone_manager_password));
#undef MESSAGE
#define MESSAGE struct smpzone_zone_lock_response
    CHECK(SAS2, ZONE_LOCK, "41 86 00 03 @16", U64(8, active_zone_manager_sas_address));
    CHECK(SAS2, ZONE_LOCK, "41 86 23 03 @16", U64(8, active_zone_manager_sas_address));
#undef MESSAGE
#define MESSAGE struct smpzone_zone_activate_request
    CHECK(SAS2, ZONE_ACTIVATE, "40 87 00 01 @8", EXPECTED);
#undef MESSAGE
#define MESSAGE struct smpzone_zone_unlock_request
    CHECK(SAS2, ZONE_UNLOCK, "40 88 00 01 @8", FLAG(6, "01", activate_required));
#undef MESSAGE
}

TEST(the_configuring_requests_are_tables_339_346_348_and_352_as_published)
{
#define MESSAGE struct smpzone_enable_disable_request
    CHECK(SAS2, ENABLE_DISABLE, "40 81 00 02 @12", EXPECTED, AT(6, "03", save, 3),
          AT(8, "03", enable_disable_zoning, 3));
#undef MESSAGE
#define MESSAGE struct smpzone_configure_password_request
    CHECK(SAS2, CONFIGURE_PASSWORD, "40 89 00 11 @72", EXPECTED, AT(6, "03", save, 3),
          ARRAY(8, "61 62*31", zone_manager_password), ARRAY(40, "61 62*31", new_zone_manager_password));
#undef MESSAGE
#define MESSAGE struct smpzone_configure_phys_request
    CHECK(SAS2, CONFIGURE_PHYS, "40 8a 00 01 0000 04 00", EXPECTED, AT(6, "03", save, 3));
#undef MESSAGE
#define MESSAGE struct smpzone_configure_table_request
    CHECK(SAS2, CONFIGURE_TABLE, "40 8b 00 03 @9 08 @16", EXPECTED, U8(6, starting_source_zone_group),
          AT(8, "40", number_of_zone_groups, 1), AT(8, "03", save, 3));
#undef MESSAGE
}

TEST(zoned_broadcast_and_phy_control)
{
#define MESSAGE struct smpzone_zoned_broadcast_request
    CHECK(SAS2, ZONED_BROADCAST, "40 85 00 01 @8", AT(6, "0f", broadcast_type, 15));
#undef MESSAGE
#define MESSAGE struct smpzone_phy_control_request
    CHECK(SAS2, PHY_CONTROL, "40 91 00 09 @40", EXPECTED, U8(9, phy_identifier), U8(10, phy_operation),
          FLAG(11, "01", update_partial_pathway_timeout), U64(24, attached_device_name),
          AT(32, "f0", programmed_minimum_link_rate, 15), AT(33, "f0", programmed_maximum_link_rate, 15),
          AT(36, "0f", partial_pathway_timeout_value, 15));
#undef MESSAGE
}
/* clang-format on */

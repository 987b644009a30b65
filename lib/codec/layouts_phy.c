/* The functions that describe or control phys. */
#include "codec/layouts.h"

/* clang-format off */

/* 10h DISCOVER request */

#define MESSAGE struct smpzone_discover_request
static const struct smpzone_field discover_request[] = {
    BIT(8, 0, ignore_zone_group),
    BYTE(9, phy_identifier),
};
const struct smpzone_layout smpzone_layout_discover_request = {
    FIELDS(discover_request), .size = DWORDS(2), .sas11_size = DWORDS(2)};
#undef MESSAGE

/* 10h DISCOVER response, which is also the long descriptor of DISCOVER LIST.
 * In both descriptors the phy identifier is listed first: it is all that a failed one holds. */

#define MESSAGE struct smpzone_discover_response
static const struct smpzone_field discover_response[] = {
    BYTE(9, phy_identifier),
    NUMBER(4, expander_change_count),
    BITS(12, 6, 4, attached_device_type),
    BITS(12, 3, 0, attached_reason),
    BITS(13, 3, 0, negotiated_logical_link_rate),
    BITS(14, 3, 0, attached_initiator),
    BIT(15, 7, attached_sata_port_selector),
    BITS(15, 3, 0, attached_target),
    NUMBER(16, sas_address),
    NUMBER(24, attached_sas_address),
    BYTE(32, attached_phy_identifier),
    BIT(33, 2, attached_inside_zpsds_persistent),
    BIT(33, 1, attached_requested_inside_zpsds),
    BIT(33, 0, attached_break_reply_capable),
    BITS(40, 7, 4, programmed_minimum_link_rate),
    BITS(40, 3, 0, hardware_minimum_link_rate),
    BITS(41, 7, 4, programmed_maximum_link_rate),
    BITS(41, 3, 0, hardware_maximum_link_rate),
    BYTE(42, phy_change_count),
    BIT(43, 7, virtual_phy),
    BITS(43, 3, 0, partial_pathway_timeout_value),
    BITS(44, 3, 0, routing_attribute),
    BITS(45, 6, 0, connector_type),
    BYTE(46, connector_element_index),
    BYTE(47, connector_physical_link),
    BYTES(50, vendor_specific),
    NUMBER(52, attached_device_name),
    BIT(60, 6, requested_inside_zpsds_changed),
    BIT(60, 5, current.inside_zpsds_persistent),
    BIT(60, 4, current.requested_inside_zpsds),
    BIT(60, 2, current.zone_group_persistent),
    BIT(60, 1, inside_zpsds),
    BIT(60, 0, zoning_enabled),
    BYTE(63, current.zone_group),
    BYTE(64, self_configuration_status),
    BYTE(65, self_configuration_levels),
    NUMBER(68, self_configuration_sas_address),
    NUMBER(76, programmed_phy_capabilities),
    NUMBER(80, current_phy_capabilities),
    NUMBER(84, attached_phy_capabilities),
    BITS(94, 7, 4, reason),
    BITS(94, 3, 0, negotiated_physical_link_rate),
    BIT(95, 1, negotiated_ssc),
    BIT(95, 0, hardware_muxing_supported),
    BIT(96, 5, defaults.inside_zpsds_persistent),
    BIT(96, 4, defaults.requested_inside_zpsds),
    BIT(96, 2, defaults.zone_group_persistent),
    BIT(96, 0, default_zoning_enabled),
    BYTE(99, defaults.zone_group),
    BIT(100, 5, saved.inside_zpsds_persistent),
    BIT(100, 4, saved.requested_inside_zpsds),
    BIT(100, 2, saved.zone_group_persistent),
    BIT(100, 0, saved_zoning_enabled),
    BYTE(103, saved.zone_group),
    BIT(104, 5, shadow.inside_zpsds_persistent),
    BIT(104, 4, shadow.requested_inside_zpsds),
    BIT(104, 2, shadow.zone_group_persistent),
    BIT(104, 0, shadow_zoning_enabled),
    BYTE(107, shadow.zone_group),
    BYTE(108, device_slot_number),
    BYTE(109, device_slot_group_number),
    BYTES(110, device_slot_group_output_connector),
    NUMBER(116, stp_buffer_size),
    BYTE(118, buffered_phy_burst_size),
    NOWHERE(current.zone_address_resolved),
    NOWHERE(shadow.zone_address_resolved),
    NOWHERE(saved.zone_address_resolved),
    NOWHERE(defaults.zone_address_resolved),
};
const struct smpzone_layout smpzone_layout_discover_response = {
    FIELDS(discover_response), .size = DWORDS(0x1D), .sas11_size = DWORDS(12)};
#undef MESSAGE

/* The short descriptor of DISCOVER LIST. Byte 1 is its result. */

#define MESSAGE struct smpzone_discover_response
static const struct smpzone_field short_descriptor[] = {
    BYTE(0, phy_identifier),
    BITS(2, 6, 4, attached_device_type),
    BITS(2, 3, 0, attached_reason),
    BITS(3, 3, 0, negotiated_logical_link_rate),
    BITS(4, 3, 0, attached_initiator),
    BIT(5, 7, attached_sata_port_selector),
    BITS(5, 3, 0, attached_target),
    BIT(6, 7, virtual_phy),
    BITS(6, 3, 0, routing_attribute),
    BITS(7, 7, 4, reason),
    BITS(7, 3, 0, negotiated_physical_link_rate),
    BYTE(8, current.zone_group),
    BIT(9, 5, current.inside_zpsds_persistent),
    BIT(9, 4, current.requested_inside_zpsds),
    BIT(9, 2, current.zone_group_persistent),
    BIT(9, 1, inside_zpsds),
    BYTE(10, attached_phy_identifier),
    BYTE(11, phy_change_count),
    NUMBER(12, attached_sas_address),
};
const struct smpzone_layout smpzone_layout_short_descriptor = {
    FIELDS(short_descriptor), .size = 24};
#undef MESSAGE

/* 20h DISCOVER LIST request */

#define MESSAGE struct smpzone_discover_list_request
static const struct smpzone_field discover_list_request[] = {
    BYTE(8, starting_phy_identifier),
    BYTE(9, maximum_descriptors),
    BIT(10, 7, ignore_zone_group),
    BITS(10, 3, 0, phy_filter),
    BITS(11, 3, 0, descriptor_type),
};
const struct smpzone_layout smpzone_layout_discover_list_request = {
    FIELDS(discover_list_request), .size = DWORDS(6)};
#undef MESSAGE

/* 20h DISCOVER LIST response */

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field discover_list_response_shape[] = {
    BYTE(9, count),
    BYTE(12, dwords),
};
#undef MESSAGE

#define MESSAGE struct smpzone_discover_list_response
static const struct smpzone_field discover_list_response[] = {
    NUMBER(4, expander_change_count),
    BYTE(8, starting_phy_identifier),
    BITS(10, 3, 0, phy_filter),
    BITS(11, 3, 0, descriptor_type),
    BIT(16, 7, zoning_supported),
    BIT(16, 6, zoning_enabled),
    BIT(16, 3, self_configuring),
    BIT(16, 2, zone_configuring),
    BIT(16, 1, configuring),
    BIT(16, 0, externally_configurable_route_table),
};
static const struct smpzone_list_layout discover_list = {
    .shape = {FIELDS(discover_list_response_shape)},
    .descriptor = {&smpzone_layout_discover_response, &smpzone_layout_short_descriptor},
    .member = MEMBER(descriptors),
    .selector = MEMBER(descriptor_type),
    .may_be_shorter = true,
};
const struct smpzone_layout smpzone_layout_discover_list_response = {
    FIELDS(discover_list_response), .size = 48, .list = &discover_list};
#undef MESSAGE

/* 91h PHY CONTROL request */

#define MESSAGE struct smpzone_phy_control_request
static const struct smpzone_field phy_control_request[] = {
    NUMBER(4, expected_expander_change_count),
    BYTE(9, phy_identifier),
    BYTE(10, phy_operation),
    BIT(11, 0, update_partial_pathway_timeout),
    NUMBER(24, attached_device_name),
    BITS(32, 7, 4, programmed_minimum_link_rate),
    BITS(33, 7, 4, programmed_maximum_link_rate),
    BITS(36, 3, 0, partial_pathway_timeout_value),
};
const struct smpzone_layout smpzone_layout_phy_control_request = {
    FIELDS(phy_control_request), .size = DWORDS(9), .sas11_size = DWORDS(9)};
#undef MESSAGE

/* clang-format on */

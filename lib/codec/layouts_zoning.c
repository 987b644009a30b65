/* The zoning functions proper. */
#include "codec/layouts.h"

/* clang-format off */

/* Descriptors that callers read for themselves */

static const struct smpzone_layout narrow_row = {.size = SMPZONE_ROW_SIZE(128)};
static const struct smpzone_layout wide_row = {.size = SMPZONE_ROW_SIZE(256)};
static const struct smpzone_layout source_group = {.size = 1};

/* 04h REPORT ZONE PERMISSION TABLE request */

#define MESSAGE struct smpzone_report_table_request
static const struct smpzone_field report_table_request[] = {
    BITS(4, 1, 0, report_type),
    BYTE(6, starting_source_zone_group),
    BYTE(7, maximum_descriptors),
};
const struct smpzone_layout smpzone_layout_report_table_request = {
    FIELDS(report_table_request), .size = DWORDS(1)};
#undef MESSAGE

/* 04h REPORT ZONE PERMISSION TABLE response */

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field report_table_response_shape[] = {
    BYTE(15, count),
    BYTE(13, dwords),
};
#undef MESSAGE

#define MESSAGE struct smpzone_report_table_response
static const struct smpzone_field report_table_response[] = {
    NUMBER(4, expander_change_count),
    BIT(6, 7, zone_locked),
    BITS(6, 1, 0, report_type),
    BITS(7, 7, 6, number_of_zone_groups),
    BYTE(14, starting_source_zone_group),
};
const struct smpzone_list_layout smpzone_layout_report_table_list = {
    .shape = {FIELDS(report_table_response_shape)},
    .descriptor = {&narrow_row, &wide_row},
    .member = MEMBER(rows),
    .selector = MEMBER(number_of_zone_groups),
};
const struct smpzone_layout smpzone_layout_report_table_response = {
    FIELDS(report_table_response), .size = 16, .list = &smpzone_layout_report_table_list};
#undef MESSAGE

/* 05h REPORT ZONE MANAGER PASSWORD request */

#define MESSAGE struct smpzone_report_password_request
static const struct smpzone_field report_password_request[] = {
    BITS(4, 1, 0, report_type),
};
const struct smpzone_layout smpzone_layout_report_password_request = {
    FIELDS(report_password_request), .size = DWORDS(1)};
#undef MESSAGE

/* 05h REPORT ZONE MANAGER PASSWORD response */

#define MESSAGE struct smpzone_report_password_response
static const struct smpzone_field report_password_response[] = {
    NUMBER(4, expander_change_count),
    BITS(6, 1, 0, report_type),
    BYTES(8, zone_manager_password),
};
const struct smpzone_layout smpzone_layout_report_password_response = {
    FIELDS(report_password_response), .size = DWORDS(9)};
#undef MESSAGE

/* 81h ENABLE DISABLE ZONING request */

#define MESSAGE struct smpzone_enable_disable_request
static const struct smpzone_field enable_request[] = {
    NUMBER(4, expected_expander_change_count),
    BITS(6, 1, 0, save),
    BITS(8, 1, 0, enable_disable_zoning),
};
const struct smpzone_layout smpzone_layout_enable_request = {
    FIELDS(enable_request), .size = DWORDS(2)};
#undef MESSAGE

/* 85h ZONED BROADCAST request */

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field broadcast_request_shape[] = {
    BYTE(7, count),
    NOWHERE(dwords),
};
#undef MESSAGE

#define MESSAGE struct smpzone_zoned_broadcast_request
static const struct smpzone_field broadcast_request[] = {
    BITS(6, 3, 0, broadcast_type),
};
static const struct smpzone_list_layout broadcast_list = {
    .shape = {FIELDS(broadcast_request_shape)},
    .descriptor = {&source_group},
    .member = MEMBER(source_zone_groups),
};
const struct smpzone_layout smpzone_layout_broadcast_request = {
    FIELDS(broadcast_request), .size = 8, .list = &broadcast_list};
#undef MESSAGE

/* 86h ZONE LOCK request */

#define MESSAGE struct smpzone_zone_lock_request
static const struct smpzone_field lock_request[] = {
    NUMBER(4, expected_expander_change_count),
    NUMBER(6, zone_lock_inactivity_time_limit),
    BYTES(8, zone_manager_password),
};
const struct smpzone_layout smpzone_layout_lock_request = {
    FIELDS(lock_request), .size = DWORDS(9)};
#undef MESSAGE

/* 86h ZONE LOCK response */

#define MESSAGE struct smpzone_zone_lock_response
static const struct smpzone_field lock_response[] = {
    NUMBER(8, active_zone_manager_sas_address),
};
const struct smpzone_layout smpzone_layout_lock_response = {
    FIELDS(lock_response), .size = DWORDS(3)};
#undef MESSAGE

/* 87h ZONE ACTIVATE request */

#define MESSAGE struct smpzone_zone_activate_request
static const struct smpzone_field activate_request[] = {
    NUMBER(4, expected_expander_change_count),
};
const struct smpzone_layout smpzone_layout_activate_request = {
    FIELDS(activate_request), .size = DWORDS(1)};
#undef MESSAGE

/* 88h ZONE UNLOCK request */

#define MESSAGE struct smpzone_zone_unlock_request
static const struct smpzone_field unlock_request[] = {
    BIT(6, 0, activate_required),
};
const struct smpzone_layout smpzone_layout_unlock_request = {
    FIELDS(unlock_request), .size = DWORDS(1)};
#undef MESSAGE

/* 89h CONFIGURE ZONE MANAGER PASSWORD request */

#define MESSAGE struct smpzone_configure_password_request
static const struct smpzone_field configure_password_request[] = {
    NUMBER(4, expected_expander_change_count),
    BITS(6, 1, 0, save),
    BYTES(8, zone_manager_password),
    BYTES(40, new_zone_manager_password),
};
const struct smpzone_layout smpzone_layout_configure_password_request = {
    FIELDS(configure_password_request), .size = DWORDS(0x11)};
#undef MESSAGE

/* Zone phy configuration descriptor */

#define MESSAGE struct smpzone_phy_descriptor
static const struct smpzone_field phy_descriptor[] = {
    BYTE(0, phy_identifier),
    BIT(1, 5, info.inside_zpsds_persistent),
    BIT(1, 4, info.requested_inside_zpsds),
    BIT(1, 2, info.zone_group_persistent),
    BYTE(3, info.zone_group),
    NOWHERE(info.zone_address_resolved),
};
const struct smpzone_layout smpzone_layout_phy_descriptor = {
    FIELDS(phy_descriptor), .size = 4};
#undef MESSAGE

/* 8Ah CONFIGURE ZONE PHY INFORMATION request */

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field configure_phys_request_shape[] = {
    BYTE(7, count),
    BITS(6, 7, 2, dwords),
};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_phys_request
static const struct smpzone_field configure_phys_request[] = {
    NUMBER(4, expected_expander_change_count),
    BITS(6, 1, 0, save),
};
const struct smpzone_list_layout smpzone_layout_configure_phys_list = {
    .shape = {FIELDS(configure_phys_request_shape)},
    .descriptor = {&smpzone_layout_phy_descriptor},
    .member = MEMBER(descriptors),
};
const struct smpzone_layout smpzone_layout_configure_phys_request = {
    FIELDS(configure_phys_request), .size = 8, .list = &smpzone_layout_configure_phys_list};
#undef MESSAGE

/* 8Bh CONFIGURE ZONE PERMISSION TABLE request */

#define MESSAGE struct smpzone_list_shape
static const struct smpzone_field configure_table_request_shape[] = {
    BYTE(7, count),
    BYTE(9, dwords),
};
#undef MESSAGE

#define MESSAGE struct smpzone_configure_table_request
static const struct smpzone_field configure_table_request[] = {
    NUMBER(4, expected_expander_change_count),
    BYTE(6, starting_source_zone_group),
    BITS(8, 7, 6, number_of_zone_groups),
    BITS(8, 1, 0, save),
};
const struct smpzone_list_layout smpzone_layout_configure_table_list = {
    .shape = {FIELDS(configure_table_request_shape)},
    .descriptor = {&narrow_row, &wide_row},
    .member = MEMBER(rows),
    .selector = MEMBER(number_of_zone_groups),
};
const struct smpzone_layout smpzone_layout_configure_table_request = {
    FIELDS(configure_table_request), .size = 16, .list = &smpzone_layout_configure_table_list};
#undef MESSAGE

/* clang-format on */

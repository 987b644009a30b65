/* The drafts' messages, from the tables of each proposal. */
#include "vectors.h"

#define R2 SMPZONE_REVISION_07_305R2
#define R0 SMPZONE_REVISION_07_305R0
#define Y2006 SMPZONE_REVISION_2006

static struct smpzone_request request;
static struct smpzone_response response;
static struct bytes frame;

/* clang-format off */
#define EXPECTED U16(4, expected_expander_change_count)

#define MESSAGE struct smpzone_report_general_response
#define GENERAL_OF_ALL_DRAFTS \
    LACKS(long_response), LACKS(zone_configuring), LACKS(self_configuring), LACKS(stp_continue_awt), \
    LACKS(open_reject_retry_supported), LACKS(stp_reject_to_open_limit), U8(9, number_of_phys),      \
    FLAG(10, "80", table_to_table_supported), FLAG(10, "02", configuring),                           \
    FLAG(36, "10", zone_locked), U64(40, active_zone_manager_sas_address),                           \
    U16(66, maximum_phy_event_entries)
TEST(r2_table_318_report_general_has_saving_and_the_earlier_drafts_do_not)
{
    CHECK(07_305R2, REPORT_GENERAL, "41 00 00 10 @68", GENERAL_OF_ALL_DRAFTS, FLAG(37, "10", saving),
          AT(37, "0f", saving_supported, 15));
    CHECK(07_305R0, REPORT_GENERAL, "41 00 00 10 @68", GENERAL_OF_ALL_DRAFTS, LACKS(saving), LACKS(saving_supported));
    CHECK(2006, REPORT_GENERAL, "41 00 00 10 @68", GENERAL_OF_ALL_DRAFTS, LACKS(saving), LACKS(saving_supported));
}
#undef MESSAGE

#define MESSAGE struct smpzone_discover_response
#define DISCOVER_OF_ALL_DRAFTS \
    U8(9, phy_identifier), U64(24, attached_sas_address), FLAG(33, "04", attached_inside_zpsds_persistent), \
    FLAG(60, "40", requested_inside_zpsds_changed), FLAG(60, "20", current.inside_zpsds_persistent),        \
    FLAG(60, "10", current.requested_inside_zpsds), FLAG(60, "04", current.zone_group_persistent),          \
    FLAG(60, "02", inside_zpsds), FLAG(60, "01", zoning_enabled), U8(63, current.zone_group),               \
    FLAG(95, "01", hardware_muxing_supported), LACKS(programmed_phy_capabilities),                          \
    LACKS(current_phy_capabilities), LACKS(attached_phy_capabilities), LACKS(negotiated_ssc),               \
    LACKS(device_slot_number), LACKS(device_slot_group_output_connector), LACKS(stp_buffer_size)
#define NO_OTHER_VALUES \
    LACKS(saved.zone_group_persistent), LACKS(saved_zoning_enabled), LACKS(defaults.zone_group), \
    LACKS(shadow.zone_group), LACKS(shadow_zoning_enabled)
TEST(r2_table_338_discover_ends_at_byte_107)
{
    CHECK(07_305R2, DISCOVER, "41 10 00 1a @108", DISCOVER_OF_ALL_DRAFTS, LACKS(current.zone_address_resolved),
          FLAG(96, "01", default_zoning_enabled), U8(99, defaults.zone_group),
          FLAG(100, "10", saved.requested_inside_zpsds), U8(103, saved.zone_group),
          FLAG(104, "04", shadow.zone_group_persistent), FLAG(104, "01", shadow_zoning_enabled),
          U8(107, shadow.zone_group));
}

TEST(r0_table_36_discover_has_two_saved_fields_in_bytes_60_and_61)
{
    CHECK(07_305R0, DISCOVER, "41 10 00 17 @96", DISCOVER_OF_ALL_DRAFTS, NO_OTHER_VALUES,
          FLAG(60, "08", saved.requested_inside_zpsds), U8(61, saved.zone_group),
          LACKS(current.zone_address_resolved));
}

TEST(discover_of_2006_has_zone_address_resolved_and_no_saved_fields)
{
    CHECK(2006, DISCOVER, "41 10 00 17 @96", DISCOVER_OF_ALL_DRAFTS, NO_OTHER_VALUES,
          FLAG(60, "08", current.zone_address_resolved), LACKS(saved.requested_inside_zpsds),
          LACKS(saved.zone_group));
}
#undef MESSAGE

TEST(the_table_is_reported_by_type_in_r2_and_by_one_shadow_bit_before)
{
#define MESSAGE struct smpzone_report_table_request
    CHECK(07_305R2, REPORT_TABLE, "40 04 00 01 @8", AT(4, "03", report_type, 3));
    CHECK(07_305R0, REPORT_TABLE, "40 04 00 01 @8", FLAG(4, "01", report_type), AT(0, NULL, report_type, 2));
    CHECK(2006, REPORT_TABLE, "40 03 00 01 @8", FLAG(4, "01", report_type), AT(0, NULL, report_type, 3),
          U8(6, starting_source_zone_group), U8(7, maximum_descriptors));
#undef MESSAGE
#define MESSAGE struct smpzone_report_table_response
    CHECK(07_305R2, REPORT_TABLE, "41 04 00 03 @16", AT(6, "03", report_type, 3));
    CHECK(07_305R0, REPORT_TABLE, "41 04 00 03 @16", FLAG(6, "01", report_type));
    CHECK(2006, REPORT_TABLE, "41 03 00 03 @16", U16(4, expander_change_count), FLAG(6, "80", zone_locked),
          FLAG(6, "01", report_type), U8(14, starting_source_zone_group));
#undef MESSAGE
}

TEST(r2_has_the_save_field_and_the_earlier_drafts_do_not)
{
#define MESSAGE struct smpzone_enable_disable_request
    CHECK(07_305R2, ENABLE_DISABLE, "40 81 00 02 @12", EXPECTED, AT(6, "03", save, 3));
    CHECK(07_305R0, ENABLE_DISABLE, "40 81 00 02 @12", AT(8, "02", enable_disable_zoning, 2), LACKS(save));
    CHECK(2006, ENABLE_DISABLE, "40 81 00 02 @12", LACKS(save));
#undef MESSAGE
#define MESSAGE struct smpzone_configure_password_request
    CHECK(07_305R2, CONFIGURE_PASSWORD, "40 89 00 11 @72", AT(6, "03", save, 3));
    CHECK(07_305R0, CONFIGURE_PASSWORD, "40 89 00 11 @72", LACKS(save));
    CHECK(2006, CONFIGURE_PASSWORD, "40 89 00 11 @72", LACKS(save));
#undef MESSAGE
#define MESSAGE struct smpzone_configure_phys_request
    CHECK(07_305R2, CONFIGURE_PHYS, "40 8a 00 01 @8", EXPECTED, AT(6, "03", save, 3));
    CHECK(07_305R0, CONFIGURE_PHYS, "40 8a 00 01 @8", EXPECTED, LACKS(save));
    CHECK(2006, CONFIGURE_PHYS, "40 94 00 01 @8", EXPECTED, LACKS(save));
#undef MESSAGE
#define MESSAGE struct smpzone_configure_table_request
    CHECK(07_305R2, CONFIGURE_TABLE, "40 8b 00 03 @16", AT(8, "03", save, 3));
    CHECK(07_305R0, CONFIGURE_TABLE, "40 8b 00 03 @16", LACKS(save));
    CHECK(2006, CONFIGURE_TABLE, "40 8b 00 03 @16", LACKS(save));
#undef MESSAGE
}

TEST(activate_zone_update_has_no_fields_and_is_sent_as_84h_and_taken_as_85h_too)
{
#define MESSAGE struct smpzone_zone_activate_request
    CHECK(07_305R2, ZONE_ACTIVATE, "40 87 00 01 @8", EXPECTED);
    CHECK(07_305R0, ZONE_ACTIVATE, "40 87 00 01 @8", EXPECTED);
    CHECK(2006, ZONE_ACTIVATE, "40 84 00 00", LACKS(expected_expander_change_count));
#undef MESSAGE
    assert_ok(decode_request(Y2006, hex("40 85 00 00"), &request));
    assert_ok(encode_request(Y2006, &request, &frame));
    assert_frame(frame, "40 84 00 00");
    assert_ok(decode_response(Y2006, hex("41 85 00 00"), &response));
    assert_ok(encode_response(Y2006, &response, &frame));
    assert_frame(frame, "41 84 00 00");
}
/* clang-format on */

TEST(the_phy_zone_descriptor_of_2006_has_its_own_bits)
{
    static const struct {
        const char *bytes;
        struct smpzone_phy_descriptor descriptor;
    } cases[] = {
        {"05 00 00 7f", {.phy_identifier = 5, .info.zone_group = 127}},
        {"00 40 00 00", {.info.inside_zpsds_persistent = true}},
        {"00 08 00 00", {.info.zone_address_resolved = true}},
        {"00 04 00 00", {.info.zone_group_persistent = true}},
        {"00 02 00 00", {.info.requested_inside_zpsds = true}},
    };
    const struct smpzone_list list = {.data = frame.data, .count = 1};
    struct smpzone_phy_descriptor decoded;

    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_ok(
            smpzone_phy_descriptor_encode(Y2006, &cases[i].descriptor, frame.data, 4, &frame.size));
        assert_frame(frame, "%s", cases[i].bytes);
        frame.data[1] |= 0xB1; /* the ignored bits */
        assert_ok(smpzone_phy_descriptor_decode(Y2006, &list, 0, &decoded));
        assert_memory_equal(&decoded, &cases[i].descriptor, sizeof decoded);
    }
}

TEST(report_zone_permission_has_a_six_bit_count_and_rows_from_byte_16)
{
    assert_ok(decode_response(Y2006, hex("41 03 00 07 @7 ff @13 ff 09 c1 80 @31 02"), &response));
    assert_true(response.body.report_table.rows.count == 1 &&
                response.body.report_table.rows.stride == 16);
    assert_ok(encode_response(Y2006, &response, &frame));
    assert_frame(frame, "41 03 00 07 @14 09 01 80 @31 02");
    response.body.report_table.rows = (struct smpzone_list){0};
    response.body.report_table.number_of_zone_groups = SMPZONE_GROUPS_CODE_256;
    assert_int_equal(encode_response(Y2006, &response, &frame), SMPZONE_E_NOT_CARRIED);
}

TEST(the_drafts_reserve_request_byte_2_and_the_descriptor_lengths)
{
    for (enum smpzone_revision revision = R2; revision <= Y2006; revision++) {
        assert_ok(
            decode_request(revision, hex("40 8b 07 07 0000 08 01 00 01 @16 11*16"), &request));
        assert_int_equal(request.allocated_response_length, SMPZONE_WHOLE_RESPONSE);
        assert_ok(encode_request(revision, &request, &frame));
        assert_frame(frame, "40 8b 00 07 0000 08 01 @16 11*16");
        request.allocated_response_length = 7;
        assert_int_equal(encode_request(revision, &request, &frame), SMPZONE_E_NOT_CARRIED);
        request.allocated_response_length = 0;
        request.body.configure_table.rows = (struct smpzone_list){.stride = 20};
        assert_int_equal(encode_request(revision, &request, &frame), SMPZONE_E_NOT_CARRIED);

        memset(&response, 0, sizeof response);
        assert_ok(smpzone_response_encode(revision, &response, 0, frame.data, 68, &frame.size));
        assert_frame(frame, "41 00 00 10 @68");
    }
}

static unsigned result_of(enum smpzone_revision revision, unsigned code)
{
    assert_ok(decode_response(revision, hex("41 88 %02x 00", code), &response));
    assert_ok(encode_response(revision, &response, &frame));
    assert_frame(frame, "41 88 %02x 00", code);
    return response.result;
}

TEST(code_21h_is_zone_lock_violation_in_2006_and_no_management_rights_later)
{
    for (unsigned code = 0; code < 256; code++) {
        assert_int_equal(result_of(R2, code), code);
        assert_int_equal(result_of(R0, code), code == 0x27 ? 0x127 : code);
        assert_int_equal(result_of(Y2006, code), code == 0x21                   ? 0x23
                                                 : code == 0x23 || code == 0x27 ? 0x100 + code
                                                                                : code);
    }
    response.result = SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS;
    assert_ok(encode_response(Y2006, &response, &frame));
    assert_frame(frame, "41 88 20 00");
    response.result = SMPZONE_RESULT_SAVING_NOT_SUPPORTED;
    assert_int_equal(encode_response(R0, &response, &frame), SMPZONE_E_NOT_CARRIED);
    assert_ok(decode_response(Y2006, hex("41 86 21 03 @15 07"), &response));
    assert_int_equal(response.body.zone_lock.active_zone_manager_sas_address, 7);
}

TEST(function_03h_is_a_zoning_function_only_in_2006)
{
    static const uint8_t replaced[] = {0x04, 0x87, 0x8A};
    static const uint8_t own[] = {0x03, 0x84, 0x94};

    for (size_t i = 0; i < COUNT(own); i++) {
        assert_int_equal(decode_request(Y2006, hex("40 %02x 00 01 @8", replaced[i]), &request),
                         SMPZONE_E_FUNCTION);
        for (enum smpzone_revision revision = SAS2; revision < Y2006; revision++) {
            assert_int_equal(decode_request(revision, hex("40 %02x 00 01 @8", own[i]), &request),
                             SMPZONE_E_FUNCTION);
        }
    }
    request = (struct smpzone_request){.function = SMPZONE_FN_ZONED_BROADCAST};
    response = (struct smpzone_response){.function = SMPZONE_FN_ZONED_BROADCAST};
    assert_int_equal(encode_request(Y2006, &request, &frame), SMPZONE_E_FUNCTION);
    assert_int_equal(encode_response(Y2006, &response, &frame), SMPZONE_E_FUNCTION);
    assert_null(smpzone_function_name(Y2006, SMPZONE_FN_ZONED_BROADCAST));
    assert_string_equal(smpzone_function_name(Y2006, SMPZONE_FN_CONFIGURE_PHYS),
                        "CONFIGURE PHY ZONE");
}

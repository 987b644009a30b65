/* Headers and lengths: short, long, cut, SAS-1.1 and failed frames, and the encoders' errors. */
#include "vectors.h"

static struct smpzone_request request;
static struct smpzone_response response;
static struct bytes frame;

#define request_status(...) decode_request(SAS2, hex(__VA_ARGS__), &request)
#define response_status(...) decode_response(SAS2, hex(__VA_ARGS__), &response)

TEST(a_bad_frame_gives_an_error_that_says_which)
{
    assert_int_equal(request_status("40 00 00"), SMPZONE_E_FRAME_SHORT);
    assert_int_equal(request_status("41 00 00 00"), SMPZONE_E_FRAME_TYPE);
    assert_int_equal(request_status("40 11 00 07"), SMPZONE_E_FUNCTION);
    assert_int_equal(request_status("40 00 00 01"), SMPZONE_E_FRAME_LENGTH);
    assert_int_equal(request_status("40 00 00 00 00"), SMPZONE_E_FRAME_LENGTH);
    assert_int_equal(request_status("40 00 00 ff @1028"), SMPZONE_E_FRAME_LENGTH);
    assert_ok(request_status("40 00 00 ff @1024"));
    assert_int_equal(response_status("41 00 00"), SMPZONE_E_FRAME_SHORT);
    assert_int_equal(response_status("40 00 00 00"), SMPZONE_E_FRAME_TYPE);
    assert_int_equal(response_status("41 11 16 00"), SMPZONE_E_FUNCTION);
    assert_int_equal(response.result, SMPZONE_RESULT_PHY_VACANT);
}

TEST(request_length_0_stands_for_2_in_discover_and_9_in_phy_control)
{
    assert_int_equal(request_status("40 10 00 00"), SMPZONE_E_FRAME_LENGTH);
    assert_ok(request_status("40 10 00 00 @9 05 @12"));
    assert_true(request.sas11_length && request.body.discover.phy_identifier == 5);
    assert_ok(encode_request(SAS2, &request, &frame));
    assert_frame(frame, "40 10 00 00 @9 05 @12");
    assert_ok(request_status("40 91 00 00 @40"));
    assert_true(request.sas11_length);
    request.function = SMPZONE_FN_ZONE_LOCK;
    assert_int_equal(encode_request(SAS2, &request, &frame), SMPZONE_E_NOT_CARRIED);
    assert_ok(request_status("40 00 11 00"));
    assert_true(!request.sas11_length && request.allocated_response_length == 0x11);
}

TEST(missing_fields_read_as_zero_below_80h_and_are_an_error_from_80h)
{
    assert_ok(request_status("40 20 ff 02 @8 03 08 00 01"));
    assert_int_equal(request.body.discover_list.maximum_descriptors, 8);
    assert_ok(request_status("40 04 ff 00"));
    assert_int_equal(request_status("40 81 00 01 @8"), SMPZONE_E_FRAME_LENGTH);
    assert_int_equal(request_status("40 86 03 08 @36"), SMPZONE_E_FRAME_LENGTH);
    assert_int_equal(request_status("40 8b 00 02 @12"), SMPZONE_E_FRAME_LENGTH);
}

TEST(surplus_dwords_and_reserved_bits_are_ignored)
{
    assert_ok(request_status("40 88 00 02 ffff fe ff ffffffff"));
    assert_ok(encode_request(SAS2, &request, &frame));
    assert_frame(frame, "40 88 00 01 @8");
    assert_ok(response_status("41 86 00 05 ff*4 @15 07 ff*8"));
    assert_int_equal(response.body.zone_lock.active_zone_manager_sas_address, 7);
}

TEST(a_response_ends_at_its_length_or_its_bytes_whichever_is_sooner)
{
    const struct smpzone_report_general_response *general = &response.body.report_general;

    for (int way = 0; way < 2; way++) {
        assert_ok(response_status("%s", way == 0 ? "41 00 00 11 ff*40" : "41 00 00 0a ff*68"));
        assert_true(SMPZONE_HAS(general, maximum_routed_sas_addresses));
        assert_false(SMPZONE_HAS(general, active_zone_manager_sas_address)); /* half of it came */
        assert_int_equal(general->active_zone_manager_sas_address, 0);
    }
    assert_false(
        smpzone_is_present(&general->present, (const char *)&response.body + sizeof response.body));
}

TEST(response_length_0_is_the_sas_1_1_form)
{
    assert_ok(response_status("41 00 00 00 ff*68"));
    assert_true(SMPZONE_HAS(&response.body.report_general, enclosure_logical_identifier));
    assert_false(SMPZONE_HAS(&response.body.report_general, stp_bus_inactivity_time_limit));
    assert_false(SMPZONE_HAS(&response.body.report_general, zoning_supported));
    assert_ok(response_status("41 10 00 00 ff*116"));
    assert_true(SMPZONE_HAS(&response.body.discover, vendor_specific));
    assert_false(SMPZONE_HAS(&response.body.discover, attached_device_name));
    assert_ok(response_status("41 01 00 00 ff*56"));
    assert_true(SMPZONE_HAS(&response.body.report_manufacturer, vendor_specific));
    assert_ok(response_status("41 05 00 00 ff*36"));
    assert_false(SMPZONE_HAS(&response.body.report_password, expander_change_count));
}

TEST(the_body_of_a_failed_response_is_neither_read_nor_written)
{
    assert_ok(response_status("41 10 16 1d ff*116"));
    assert_false(SMPZONE_HAS(&response.body.discover, attached_sas_address));
    assert_int_equal(response.body.discover.attached_sas_address, 0);
    response.body.discover.attached_sas_address = 1;
    assert_ok(encode_response(SAS2, &response, &frame));
    assert_frame(frame, "41 10 16 00");
    assert_ok(response_status("41 86 21 03 ff*12"));
    assert_false(SMPZONE_HAS(&response.body.zone_lock, active_zone_manager_sas_address));
    assert_ok(response_status("41 00 23 11 ff*68"));
    assert_false(SMPZONE_HAS(&response.body.report_general, number_of_phys));
}

TEST(the_responses_without_fields_are_a_header_alone)
{
    static const uint8_t functions[] = {0x81, 0x85, 0x87, 0x88, 0x89, 0x8A, 0x8B, 0x91};

    for (size_t i = 0; i < COUNT(functions); i++) {
        assert_ok(response_status("41 %02x 00 00", functions[i]));
        assert_int_equal(response.function, functions[i]);
        assert_ok(encode_response(SAS2, &response, &frame));
        assert_frame(frame, "41 %02x 00 00", functions[i]);
    }
    assert_ok(encode_request(
        SAS2, &(struct smpzone_request){.function = SMPZONE_FN_REPORT_MANUFACTURER}, &frame));
    assert_frame(frame, "40 01 00 00");
}

TEST(a_response_is_cut_to_the_allocated_length_and_keeps_its_own)
{
    static const struct {
        uint8_t function;
        uint8_t allocated;
        const char *expected;
    } cases[] = {
        {0x00, 0, "41 00 00 00 @28"},    {0x01, 0, "41 01 00 00 @60"},
        {0x10, 0, "41 10 00 00 @52"},    {0x05, 0, "41 05 00 09"},
        {0x00, 2, "41 00 00 11 @12"},    {0x00, 0x11, "41 00 00 11 @72"},
        {0x00, 0x12, "41 00 00 11 @72"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        memset(&response, 0, sizeof response);
        response.function = cases[i].function;
        assert_ok(smpzone_response_encode(SAS2, &response, cases[i].allocated, frame.data,
                                          sizeof frame.data, &frame.size));
        assert_frame(frame, "%s", cases[i].expected);
    }
}

TEST(a_small_buffer_is_an_error_and_is_not_overrun)
{
    for (unsigned function = 0; function < 256; function++) {
        if (smpzone_function_name(SAS2, function) == NULL) {
            continue;
        }
        memset(&request, 0, sizeof request);
        memset(&response, 0, sizeof response);
        request.function = response.function = (uint8_t)function;
        assert_ok(encode_request(SAS2, &request, &frame));
        size_t size = frame.size - 1;
        frame.data[size] = 0xEE;
        assert_int_equal(smpzone_request_encode(SAS2, &request, frame.data, size, &frame.size),
                         SMPZONE_E_SPACE);
        assert_true(frame.size == 0 && frame.data[size] == 0xEE);
        assert_ok(encode_response(SAS2, &response, &frame));
        size = frame.size - 1;
        frame.data[size] = 0xEE;
        assert_int_equal(
            smpzone_response_encode(SAS2, &response, 0xFF, frame.data, size, &frame.size),
            SMPZONE_E_SPACE);
        assert_true(frame.size == 0 && frame.data[size] == 0xEE);
    }
}

TEST(a_value_too_large_for_its_field_is_an_error)
{
    request = (struct smpzone_request){.function = SMPZONE_FN_ENABLE_DISABLE,
                                       .body.enable_disable.save = 4};
    assert_int_equal(encode_request(SAS2, &request, &frame), SMPZONE_E_FIELD_RANGE);
    response = (struct smpzone_response){.function = SMPZONE_FN_ZONE_UNLOCK, .result = 0x127};
    assert_int_equal(encode_response(SAS2, &response, &frame), SMPZONE_E_FIELD_RANGE);
}

TEST(an_unknown_function_or_revision_cannot_be_encoded_or_decoded)
{
    const enum smpzone_revision unknown = (enum smpzone_revision)4;

    request = (struct smpzone_request){.function = 0x11};
    response = (struct smpzone_response){.function = 0x11};
    assert_int_equal(encode_request(SAS2, &request, &frame), SMPZONE_E_FUNCTION);
    assert_int_equal(encode_response(SAS2, &response, &frame), SMPZONE_E_FUNCTION);
    assert_int_equal(encode_request(unknown, &request, &frame), SMPZONE_E_REVISION);
    assert_int_equal(encode_response(unknown, &response, &frame), SMPZONE_E_REVISION);
    assert_int_equal(decode_request(unknown, hex("40 00 00 00"), &request), SMPZONE_E_REVISION);
    assert_int_equal(decode_response(unknown, hex("41 00 00 00"), &response), SMPZONE_E_REVISION);
    assert_int_equal(smpzone_response_encode_header(unknown, frame.data, 1, frame.data),
                     SMPZONE_E_REVISION);
    assert_null(smpzone_function_name(unknown, 0));
    assert_null(smpzone_revision_name(unknown));
}

TEST(a_header_alone_answers_any_function_in_place)
{
    frame = hex("40 c5 07 09");
    assert_ok(smpzone_response_encode_header(SAS2, frame.data, SMPZONE_RESULT_UNKNOWN_FUNCTION,
                                             frame.data));
    assert_frame(frame, "41 c5 01 00");
}

TEST(the_crc_is_crc_32_with_its_low_byte_first)
{
    frame = hex("313233343536373839");
    assert_int_equal(smpzone_crc_append(frame.data, 9, 12), SMPZONE_E_SPACE);
    assert_ok(smpzone_crc_append(frame.data, 9, 13));
    assert_bytes(&frame.data[9], 4, "26 39 f4 cb");
    assert_ok(smpzone_crc_check(frame.data, 13));
    for (size_t bit = 0; bit < (size_t)13 * 8; bit++) {
        frame.data[bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_int_equal(smpzone_crc_check(frame.data, 13), SMPZONE_E_CRC);
        frame.data[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    assert_int_equal(smpzone_crc_check(frame.data, 3), SMPZONE_E_FRAME_SHORT);
    assert_int_equal(smpzone_crc_check(frame.data, 1029), SMPZONE_E_FRAME_LENGTH);
    assert_int_equal(smpzone_crc_append(frame.data, 1025, 1040), SMPZONE_E_FRAME_LENGTH);
}

TEST(address_frame_accessors_touch_only_their_fields)
{
    struct smpzone_identify bits = {.requested_inside_zpsds = true};
    uint8_t group = 0;

    frame = hex("20 ff*20 fd ff*6");
    assert_ok(smpzone_identify_set(frame.data, 28, &bits));
    assert_frame(frame, "20 ff*20 fb ff*6");
    assert_ok(smpzone_identify_get(hex("20 @21 04 @28").data, 28, &bits));
    assert_true(bits.inside_zpsds_persistent && !bits.requested_inside_zpsds);
    assert_ok(smpzone_identify_set(frame.data, 28, &bits));
    assert_frame(frame, "20 ff*20 fd ff*6");
    assert_int_equal(smpzone_identify_get(frame.data, 27, &bits), SMPZONE_E_FRAME_SHORT);
    assert_int_equal(smpzone_open_get_source_group(frame.data, 28, &group), SMPZONE_E_FRAME_TYPE);
    assert_int_equal(smpzone_open_set_source_group(frame.data, 28, 1), SMPZONE_E_FRAME_TYPE);
    frame = hex("91 @28");
    assert_ok(smpzone_open_set_source_group(frame.data, 28, 0xC8));
    assert_int_equal(smpzone_identify_set(frame.data, 28, &bits), SMPZONE_E_FRAME_TYPE);
    assert_frame(frame, "91 @20 c8 @28");
    assert_ok(smpzone_open_get_source_group(frame.data, 28, &group));
    assert_int_equal(group, 0xC8);
}

TEST(sixteen_functions_and_every_listed_result_have_names)
{
    unsigned functions = 0;

    for (unsigned code = 0; code < 512; code++) {
        functions += smpzone_function_name(SAS2, code) != NULL;
        assert_int_equal(smpzone_result_name(code) != NULL, code <= 6 ||
                                                                (code >= 0x10 && code <= 0x1A) ||
                                                                (code >= 0x20 && code <= 0x2A));
    }
    assert_int_equal(functions, 16);
    assert_string_equal(smpzone_function_name(SAS2, 0x8B), "CONFIGURE ZONE PERMISSION TABLE");
    assert_string_equal(smpzone_result_name(0x23), "ZONE LOCK VIOLATION");
    assert_string_equal(smpzone_revision_name(SMPZONE_REVISION_07_305R0), "07-305r0");
}

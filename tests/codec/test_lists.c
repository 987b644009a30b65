/* Lists and their descriptors. */
#include "vectors.h"

static struct smpzone_request request;
static struct smpzone_response response;
static struct bytes frame;

#define request_status(...) decode_request(SAS2, hex(__VA_ARGS__), &request)
#define response_status(...) decode_response(SAS2, hex(__VA_ARGS__), &response)

TEST(descriptor_dwords_of_0_are_the_usual_size_less_is_an_error_and_more_is_a_stride)
{
    const struct smpzone_list *rows = &request.body.configure_table.rows;

    assert_ok(request_status("40 8b 00 0b 0000 08 02 00 00 @16 11*16 22*16"));
    assert_true(rows->count == 2 && rows->stride == 16 && rows->data[16] == 0x22);
    assert_ok(encode_request(SAS2, &request, &frame));
    assert_frame(frame, "40 8b 00 0b 0000 08 02 00 04 @16 11*16 22*16");
    assert_ok(request_status("40 8b 00 0d 0000 08 02 00 05 @16 11*20 22*20"));
    assert_true(rows->count == 2 && rows->stride == 20);
    assert_ok(request_status("40 8b 00 0b 0000 08 01 40 00 @48"));
    assert_int_equal(rows->stride, 32);
    assert_int_equal(request_status("40 8b 00 0b 0000 08 01 40 07 @48"), SMPZONE_E_DESCRIPTOR_SIZE);
    assert_int_equal(response_status("41 04 00 07 @13 03 00 01 @32"), SMPZONE_E_DESCRIPTOR_SIZE);
}

TEST(a_request_with_too_few_descriptors_is_incomplete)
{
    assert_int_equal(request_status("40 8a 00 02 0007 04 02 01 00 00 08"),
                     SMPZONE_E_LIST_INCOMPLETE);
    assert_true(request.body.configure_phys.descriptors.declared == 2 &&
                request.body.configure_phys.descriptors.count == 1);
    assert_int_equal(request.body.configure_phys.expected_expander_change_count, 7);
    assert_int_equal(request_status("40 8b 00 06 0000 08 01 @28"), SMPZONE_E_LIST_INCOMPLETE);
    assert_int_equal(request_status("40 85 00 02 0000 00 05 @12"), SMPZONE_E_LIST_INCOMPLETE);
}

TEST(rows_of_a_reserved_width_are_not_measured)
{
    assert_ok(request_status("40 8b 00 03 0000 08 09 80 01 @16"));
    assert_int_equal(request.body.configure_table.rows.count, 0);
    assert_int_equal(smpzone_groups_from_code(2), 0);
    request.body.configure_table.rows = (struct smpzone_list){.data = frame.data, .count = 1};
    assert_int_equal(encode_request(SAS2, &request, &frame), SMPZONE_E_DESCRIPTOR_SIZE);
}

TEST(source_groups_are_padded_to_a_dword)
{
    request = (struct smpzone_request){.function = SMPZONE_FN_ZONED_BROADCAST,
                                       .body.zoned_broadcast.source_zone_groups = {
                                           .data = (const uint8_t *)"\1\2\3\4\5", .count = 5}};
    assert_ok(encode_request(SAS2, &request, &frame));
    assert_frame(frame, "40 85 00 03 0000 00 05 0102030405 000000");
}

TEST(a_list_may_already_lie_anywhere_in_the_frame)
{
    for (size_t offset = 0; offset <= 12; offset += 4) {
        frame = hex("@%zu 01 04 00 08 02 00 00 09", offset);
        request = (struct smpzone_request){
            .function = SMPZONE_FN_CONFIGURE_PHYS,
            .body.configure_phys.descriptors = {.data = &frame.data[offset], .count = 2}};
        assert_ok(smpzone_request_encode(SAS2, &request, frame.data, 16, &frame.size));
        assert_frame(frame, "40 8a 00 03 0000 04 02 01 04 00 08 02 00 00 09");
    }
}

TEST(a_list_must_fit_a_frame_and_have_a_stride_that_can_be_stated)
{
    static const uint8_t zeros[2048];
    struct smpzone_list *rows = &request.body.configure_table.rows;

    request = (struct smpzone_request){.function = SMPZONE_FN_CONFIGURE_TABLE};
    *rows = (struct smpzone_list){.data = zeros, .count = 63};
    assert_ok(encode_request(SAS2, &request, &frame));
    assert_true(frame.size == 1024 && frame.data[3] == 0xFF);
    for (rows->count = 64; rows->count <= 65; rows->count++) { /* with the header, and without */
        assert_int_equal(encode_request(SAS2, &request, &frame), SMPZONE_E_FRAME_LENGTH);
    }
    for (size_t i = 0; i < 3; i++) {
        *rows = (struct smpzone_list){.data = zeros, .stride = (uint16_t[]){12, 18, 1024}[i]};
        assert_int_equal(encode_request(SAS2, &request, &frame), SMPZONE_E_DESCRIPTOR_SIZE);
    }
}

TEST(a_cut_response_keeps_its_declared_count_and_its_whole_descriptors)
{
    const struct smpzone_report_table_response *table = &response.body.report_table;

    assert_ok(response_status("41 04 00 0f @13 04 08 03 11*16 22*8"));
    assert_true(table->rows.declared == 3 && table->rows.count == 1 && SMPZONE_HAS(table, rows));
    assert_ok(response_status("41 04 00 0f @12"));
    assert_true(table->rows.count == 0 && !SMPZONE_HAS(table, rows));
}

TEST_SINCE(07_305R0, the_zone_phy_descriptor_is_table_350)
{
    static const struct {
        const char *bytes;
        struct smpzone_phy_descriptor descriptor;
    } cases[] = {
        {"fe 00 00 c8", {.phy_identifier = 254, .info.zone_group = 200}},
        {"00 20 00 00", {.info.inside_zpsds_persistent = true}},
        {"00 10 00 00", {.info.requested_inside_zpsds = true}},
        {"00 04 00 00", {.info.zone_group_persistent = true}},
    };
    const enum smpzone_revision revision = (enum smpzone_revision)test_revision;
    struct smpzone_list list = {.data = frame.data, .count = 1};
    struct smpzone_phy_descriptor decoded;

    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_ok(smpzone_phy_descriptor_encode(revision, &cases[i].descriptor, frame.data, 4,
                                                &frame.size));
        assert_frame(frame, "%s", cases[i].bytes);
        assert_ok(smpzone_phy_descriptor_decode(revision, &list, 0, &decoded));
        assert_memory_equal(&decoded, &cases[i].descriptor, sizeof decoded);
    }
    assert_int_equal(smpzone_phy_descriptor_encode(revision, &decoded, frame.data, 3, &frame.size),
                     SMPZONE_E_SPACE);
    assert_int_equal(smpzone_phy_descriptor_encode((enum smpzone_revision)9, &decoded, frame.data,
                                                   4, &frame.size),
                     SMPZONE_E_REVISION);
    decoded.info.zone_address_resolved = true;
    assert_int_equal(smpzone_phy_descriptor_encode(revision, &decoded, frame.data, 4, &frame.size),
                     SMPZONE_E_NOT_CARRIED);
    assert_int_equal(smpzone_phy_descriptor_decode(revision, &list, 1, &decoded),
                     SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_phy_descriptor_decode((enum smpzone_revision)9, &list, 0, &decoded),
                     SMPZONE_E_REVISION);
    list.stride = 2;
    assert_int_equal(smpzone_phy_descriptor_decode(revision, &list, 0, &decoded),
                     SMPZONE_E_DESCRIPTOR_SIZE);
}

TEST(the_route_descriptor)
{
    struct smpzone_route_descriptor route;

    assert_ok(
        response_status("41 22 00 11 @10 05 02 @52 0102030405060708 111213141516 00 c8 ff*4"));
    assert_ok(
        smpzone_route_descriptor_decode(SAS2, &response.body.report_routes.descriptors, 1, &route));
    assert_true(route.routed_sas_address == UINT64_C(0x0102030405060708) &&
                route.phy_bit_map[5] == 0x16 && route.zone_group == 200);
    assert_ok(smpzone_route_descriptor_encode(SAS2, &route, frame.data, 16, &frame.size));
    assert_frame(frame, "0102030405060708 111213141516 00 c8");
}

static struct smpzone_discover_response phy;
static uint16_t result;

static enum smpzone_status decode_phy(size_t index)
{
    return smpzone_discover_descriptor_decode(SAS2, &response.body.discover_list, index, &result,
                                              &phy);
}

static enum smpzone_status encode_phy(unsigned type, size_t size)
{
    return smpzone_discover_descriptor_encode(SAS2, (enum smpzone_descriptor_type)type, result,
                                              &phy, frame.data, size, &frame.size);
}

TEST(the_short_descriptor_holds_a_summary)
{
#define SHORT "07 00 23 04 05 86 81 9a c8 24 0b 0c 0102030405060708 00*4"
    assert_ok(response_status("41 20 00 17 @9 02 00 01 06 @48 " SHORT " 08 00 @81 12 @96"));
    assert_ok(decode_phy(0));
    assert_true(phy.phy_identifier == 7 && phy.attached_device_type == 2 &&
                phy.attached_reason == 3);
    assert_true(phy.negotiated_logical_link_rate == 4 && phy.attached_initiator == 5 &&
                phy.attached_target == 6);
    assert_true(phy.attached_sata_port_selector && phy.virtual_phy && phy.routing_attribute == 1);
    assert_true(phy.reason == 9 && phy.negotiated_physical_link_rate == 10 &&
                phy.current.zone_group == 200);
    assert_true(phy.current.inside_zpsds_persistent && phy.current.zone_group_persistent &&
                !phy.inside_zpsds);
    assert_true(phy.attached_phy_identifier == 11 && phy.phy_change_count == 12);
    assert_int_equal(phy.attached_sas_address, UINT64_C(0x0102030405060708));
    assert_false(SMPZONE_HAS(&phy, sas_address) || SMPZONE_HAS(&phy, saved.zone_group));
    assert_ok(encode_phy(SMPZONE_DESCRIPTOR_SHORT, 24));
    assert_frame(frame, SHORT);
    assert_ok(decode_phy(1));
    assert_true(phy.current.requested_inside_zpsds && phy.inside_zpsds &&
                !phy.current.zone_group_persistent);
    assert_int_equal(decode_phy(2), SMPZONE_E_ARGUMENT);
}

TEST(a_long_descriptor_is_a_discover_response_of_any_length)
{
    assert_ok(response_status(
        "41 20 00 41 @9 02 00 00 1b @48 41 10 00 1a @57 03 @156 41 10 00 0e ff*104"));
    assert_ok(decode_phy(0));
    assert_true(phy.phy_identifier == 3 && SMPZONE_HAS(&phy, shadow.zone_group) &&
                !SMPZONE_HAS(&phy, device_slot_number));
    assert_ok(encode_phy(SMPZONE_DESCRIPTOR_LONG, 120));
    assert_frame(frame, "41 10 00 1d @9 03 @120");
    assert_ok(decode_phy(1));
    assert_false(SMPZONE_HAS(&phy, current.zone_group));
}

TEST(a_failed_descriptor_holds_its_phy_and_nothing_else)
{
    assert_ok(response_status("41 20 00 11 @9 01 00 01 06 @48 05 16 ff*22"));
    assert_ok(decode_phy(0));
    assert_true(result == 0x16 && phy.phy_identifier == 5 &&
                !SMPZONE_HAS(&phy, attached_sas_address));
    phy.attached_sas_address = 1;
    assert_ok(encode_phy(SMPZONE_DESCRIPTOR_SHORT, 24));
    assert_frame(frame, "05 16 @24");
    assert_ok(encode_phy(SMPZONE_DESCRIPTOR_LONG, 120));
    assert_frame(frame, "41 10 16 00 @9 05 @120");
}

TEST(a_discover_descriptor_needs_a_known_type_and_revision_and_room)
{
    const enum smpzone_revision unknown = (enum smpzone_revision)9;

    memset(&phy, 0, sizeof phy);
    result = 0;
    assert_int_equal(encode_phy(2, 120), SMPZONE_E_ARGUMENT);
    assert_int_equal(encode_phy(SMPZONE_DESCRIPTOR_LONG, 119), SMPZONE_E_SPACE);
    assert_int_equal(smpzone_discover_descriptor_encode(unknown, SMPZONE_DESCRIPTOR_LONG, 0, &phy,
                                                        frame.data, 120, &frame.size),
                     SMPZONE_E_REVISION);
    phy.attached_device_type = 8;
    assert_int_equal(encode_phy(SMPZONE_DESCRIPTOR_SHORT, 24), SMPZONE_E_FIELD_RANGE);
    assert_ok(response_status("41 20 00 11 @9 01 00 02 06 @72"));
    assert_int_equal(decode_phy(0), SMPZONE_E_ARGUMENT);
    assert_int_equal(
        smpzone_discover_descriptor_decode(unknown, &response.body.discover_list, 0, &result, &phy),
        SMPZONE_E_REVISION);
}

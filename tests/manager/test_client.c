/* The typed calls, releasing a lock, and changing the password. */
#include "bench.h"

#define CLIENT (&bench.clients[0])

TEST(each_typed_call_sends_its_function_once)
{
    struct smpzone_response response;
    union smpzone_response_body *body = &response.body;
    const struct bytes bytes = hex("@14 04 0c");
    const struct smpzone_list row = {.data = bytes.data, .count = 1};

    start_chain("");
    assert_ok(smpzone_client_report_manufacturer(CLIENT, &body->report_manufacturer));
    assert_memory_equal(body->report_manufacturer.vendor_identification, "SMPZONE ", 8);
    assert_ok(
        smpzone_client_zone_lock(CLIENT, &(struct smpzone_zone_lock_request){0}, &body->zone_lock));
    assert_int_equal(body->zone_lock.active_zone_manager_sas_address, HOST_A);
    assert_ok(smpzone_client_configure_table(
        CLIENT,
        &(struct smpzone_configure_table_request){.rows = row, .starting_source_zone_group = 8}));
    assert_ok(smpzone_client_configure_phys(
        CLIENT, &(struct smpzone_configure_phys_request){
                    .descriptors = {.data = (const uint8_t *)"\0\0\0\x08", .count = 1}}));
    assert_ok(smpzone_client_enable_disable(
        CLIENT,
        &(struct smpzone_enable_disable_request){.enable_disable_zoning = SMPZONE_ZONING_ENABLE}));
    assert_ok(smpzone_client_zone_activate(CLIENT, &(struct smpzone_zone_activate_request){0}));
    assert_ok(smpzone_client_zone_unlock(
        CLIENT, &(struct smpzone_zone_unlock_request){.activate_required = true}));
    assert_ok(smpzone_client_report_general(CLIENT, &body->report_general));
    assert_true(body->report_general.zoning_enabled);
    assert_ok(
        smpzone_client_report_table(CLIENT,
                                    &(struct smpzone_report_table_request){
                                        .starting_source_zone_group = 10, .maximum_descriptors = 1},
                                    &body->report_table));
    assert_bytes(body->report_table.rows.data, 32, "@30 01 02");
    assert_ok(smpzone_client_configure_password(
        CLIENT,
        &(struct smpzone_configure_password_request){.new_zone_manager_password = {{'x'}}}));
    assert_bytes(CLIENT->request, 72, "@72");
    assert_ok(smpzone_client_report_password(CLIENT, &(struct smpzone_report_password_request){0},
                                             &body->report_password));
    assert_int_equal(body->report_password.zone_manager_password.bytes[0], 'x');
    assert_ok(smpzone_client_discover(
        CLIENT, &(struct smpzone_discover_request){.ignore_zone_group = true, .phy_identifier = 1},
        &body->discover));
    assert_int_equal(body->discover.attached_sas_address, HOST_B);
    assert_ok(smpzone_client_discover_list(
        CLIENT, &(struct smpzone_discover_list_request){.maximum_descriptors = 3},
        &body->discover_list));
    assert_int_equal(body->discover_list.descriptors.count, 3);
    assert_ok(smpzone_client_report_routes(
        CLIENT, &(struct smpzone_report_routes_request){.maximum_descriptors = 62},
        &body->report_routes));
    assert_int_equal(body->report_routes.descriptors.count, 6);
    assert_ok(smpzone_client_zoned_broadcast(CLIENT, &(struct smpzone_zoned_broadcast_request){0}));
    assert_ok(smpzone_client_phy_control(CLIENT, &(struct smpzone_phy_control_request){0}));
    for (unsigned function = 0; function < 256; function++) {
        assert_int_equal(bench.sent[function],
                         smpzone_function_name(SMPZONE_REVISION_SAS2, function) != NULL);
    }
}

TEST(a_refusal_and_a_request_that_cannot_be_encoded_are_told_apart)
{
    struct smpzone_zone_lock_response lock;

    start_one(8, "");
    assert_int_equal(send_as(1, 0, "40 86 03 09 @40"), 0);
    assert_int_equal(
        smpzone_client_zone_lock(CLIENT, &(struct smpzone_zone_lock_request){0}, &lock),
        SMPZONE_E_REFUSED);
    assert_true(CLIENT->result == SMPZONE_RESULT_ZONE_LOCK_VIOLATION &&
                lock.active_zone_manager_sas_address == HOST_B);
    assert_int_equal(
        smpzone_client_enable_disable(CLIENT, &(struct smpzone_enable_disable_request){.save = 9}),
        SMPZONE_E_FIELD_RANGE);
    assert_int_equal(bench.frames, 1);
}

static enum smpzone_status claim_success(const struct transfer *transfer)
{
    static const char *const answers[] = {"@1024", "41 87 00 00", "41 88 00 00"};

    memcpy(transfer->response, hex("%s", answers[transfer->number]).data, 4);
    *transfer->response_length = transfer->number == 2 ? SMPZONE_FRAME_MAX + 1 : SMPZONE_FRAME_MAX;
    return SMPZONE_OK;
}

TEST(success_from_the_driver_counts_only_with_41h_and_the_functions_echo)
{
    start_one(8, "");
    watch(claim_success);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(
            smpzone_client_zone_unlock(CLIENT, &(struct smpzone_zone_unlock_request){0}),
            SMPZONE_E_RESPONSE);
    }
}

TEST(a_repeated_unlock_that_fails_still_counts_as_released)
{
    start_one(8, "quirks: [duplicate-requests],");
    assert_int_equal(send_as(0, 0, "40 86 03 09 @40"), 0);
    assert_ok(smpzone_manager_release(CLIENT));
    assert_true(CLIENT->result == SMPZONE_RESULT_ZONE_LOCK_VIOLATION && !state_of(0).zone_locked);
}

static const struct smpzone_password zero = {{0}};
static const struct smpzone_password secret = {{'x'}};
static enum smpzone_outcome saved;

#define change(...) smpzone_manager_change_password(CLIENT, __VA_ARGS__)

TEST(a_password_change_survives_being_repeated_and_says_if_its_save_was_checked)
{
    start_one(8, "quirks: [duplicate-requests], save_ms: 300,");
    assert_ok(change(&zero, &secret, &saved));
    assert_true(saved == SMPZONE_OUTCOME_UNKNOWN && !state_of(0).saving);
    domain_power_cycle(&bench.domain.expanders[0]);
    assert_int_equal(change(&zero, &(struct smpzone_password){{'y'}}, NULL), SMPZONE_E_REFUSED);
    assert_ok(smpzone_expander_set_presence(bench.domain.expanders[0].zoning, true));
    assert_ok(change(&secret, &zero, &saved));
    assert_int_equal(saved, SMPZONE_OUTCOME_APPLIED);
}

static bool cut_short;

static enum smpzone_status spoil_saved_password(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    if (transfer->request[1] == SMPZONE_FN_REPORT_PASSWORD) {
        transfer->response[8] = 0;
        *transfer->response_length = cut_short ? 12 : 40;
    }
    return status;
}

TEST(a_password_save_that_fails_or_never_ends_is_a_failure)
{
    start_one(8, "");
    assert_ok(smpzone_expander_set_presence(bench.domain.expanders[0].zoning, true));
    watch(spoil_saved_password);
    assert_int_equal(change(&zero, &secret, &saved), SMPZONE_E_SAVE_FAILED);
    cut_short = true;
    assert_int_equal(change(&zero, &secret, &saved), SMPZONE_E_RESPONSE);
    start_one(8, "save_ms: 100000,");
    assert_int_equal(change(&zero, &secret, &saved), SMPZONE_E_BUSY);
    assert_int_equal(change(&secret, &zero, &saved), SMPZONE_E_BUSY);
}

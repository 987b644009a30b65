/* What real drivers and older expanders do to the manager. */
#include "bench.h"

#define REPORT(member) (bench.members[member].report)
#define CLIENT (&bench.clients[0])

static struct {
    uint64_t until_ms; /* 0 until the tail has activated */
    uint32_t lasts_ms;
    uint32_t frame_ms; /* that each lost frame blocks for */
    bool everywhere;
    enum smpzone_status error;
} outage;

static enum smpzone_status fail_after_the_tails_activate(const struct transfer *transfer)
{
    if (bench.domain.now_ms < outage.until_ms && (outage.everywhere || transfer->member != TAIL)) {
        domain_advance(&bench.domain, outage.frame_ms);
        return outage.error;
    }
    if (outage.until_ms == 0 && transfer->request[1] == SMPZONE_FN_ZONE_ACTIVATE) {
        outage.until_ms = bench.domain.now_ms + outage.lasts_ms;
    }
    return deliver(transfer);
}

static enum smpzone_status change_permissions(uint32_t lasts_ms, uint32_t frame_ms,
                                              enum smpzone_status error)
{
    start_chain("");
    plan_zoning(8, false);
    assert_ok(apply());
    read_all();
    for (size_t i = 0; i < bench.count; i++) {
        assert_ok(smpzone_table_set_pair(&bench.wanted[i].table, 8, 11, true));
    }
    outage.until_ms = 0;
    outage.lasts_ms = lasts_ms;
    outage.frame_ms = frame_ms;
    outage.everywhere = frame_ms == 0;
    outage.error = error;
    watch(fail_after_the_tails_activate);
    return apply();
}

TEST(frames_that_block_for_a_minute_outlast_no_other_lock)
{
    for (uint32_t frame_ms = 10000; frame_ms <= 60000; frame_ms += 25000) {
        assert_int_equal(change_permissions(UINT32_MAX, frame_ms, SMPZONE_E_TRANSPORT),
                         SMPZONE_E_TRANSPORT);
        assert_true(REPORT(TAIL).current == SMPZONE_OUTCOME_RESTORED && !REPORT(TAIL).maybe_locked);
        assert_false(opens(0, TAIL, DISK_B_PHY));
        assert_ok(change_permissions(frame_ms, frame_ms, SMPZONE_E_TRANSPORT));
    }
}

TEST(an_hba_reset_is_outwaited_whether_or_not_the_transport_knows_of_it)
{
    assert_ok(change_permissions(55000, 0, SMPZONE_E_BUSY));
    assert_ok(change_permissions(55000, 0, SMPZONE_E_TRANSPORT));
    assert_int_equal(change_permissions(UINT32_MAX, 0, SMPZONE_E_BUSY), SMPZONE_E_TRANSPORT);
}

TEST(a_read_outwaits_only_a_transport_that_says_it_is_busy)
{
    for (int busy = 0; busy < 2; busy++) {
        start_one(8, "");
        outage.until_ms = 30000;
        outage.frame_ms = 0;
        outage.error = busy ? SMPZONE_E_BUSY : SMPZONE_E_TRANSPORT;
        watch(fail_after_the_tails_activate);
        assert_int_equal(smpzone_manager_read(CLIENT, 0, &bench.before[0]),
                         busy ? SMPZONE_OK : SMPZONE_E_TRANSPORT);
    }
}

static enum smpzone_status check_length(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    assert_true(transfer->length <= CLIENT->max_frame &&
                *transfer->response_length <= CLIENT->max_frame);
    return status;
}

TEST(no_frame_is_longer_than_the_clients_limit)
{
    static const uint16_t limits[] = {128, 170, 512};

    for (size_t i = 0; i < COUNT(limits); i++) {
        start_one(49, "");
        plan_zoning(8, true);
        for (uint8_t phy = 8; phy < 49; phy++) {
            bench.wanted[0].phys[phy].zone_group = bench.wanted_saved[0].phys[phy].zone_group = phy;
        }
        CLIENT->max_frame = limits[i];
        watch(check_length);
        assert_ok(apply());
        assert_ok(smpzone_manager_read(CLIENT, SMPZONE_SETTING_ALL, &bench.before[0]));
        assert_int_equal(smpzone_manager_compare(&bench.before[0], &bench.before[0].saved,
                                                 &bench.wanted_saved[0]),
                         0);
    }
    const struct smpzone_configure_table_request rows = {
        .rows = {.data = CLIENT->response, .count = 32}};
    assert_int_equal(smpzone_client_configure_table(CLIENT, &rows), SMPZONE_E_FRAME_LENGTH);
    CLIENT->max_frame = SMPZONE_CLIENT_FRAME_MIN - 1;
    assert_int_equal(smpzone_manager_read(CLIENT, 0, &bench.before[0]), SMPZONE_E_ARGUMENT);
}

TEST(the_lock_corrects_this_hosts_address_and_if_asked_stops_for_it)
{
    for (int check = 0; check < 2; check++) {
        start_one(8, "");
        plan_zoning(8, false);
        CLIENT->host_address = HOST_B;
        bench.options.check_host_address = check != 0;
        assert_int_equal(apply(), check ? SMPZONE_E_HOST_ADDRESS : SMPZONE_OK);
        assert_int_equal(CLIENT->host_address, HOST_A);
    }
    assert_untouched();
}

TEST(the_address_is_learnt_only_from_a_lock_that_is_free_and_granted)
{
    start_one(8, "");
    CLIENT->host_address = 0;
    assert_int_equal(smpzone_manager_learn_host_address(CLIENT, &(struct smpzone_password){{'x'}}),
                     SMPZONE_E_REFUSED);
    assert_int_equal(send_as(0, 0, "40 86 03 09 @40"), 0);
    assert_int_equal(smpzone_manager_learn_host_address(CLIENT, NULL), SMPZONE_E_LOCKED);
    assert_true(CLIENT->host_address == 0 && state_of(0).zone_locked);
    assert_ok(smpzone_manager_release(CLIENT));
    assert_ok(smpzone_manager_learn_host_address(CLIENT, NULL));
    assert_true(CLIENT->host_address == HOST_A && !state_of(0).zone_locked);
}

/* It has no saved values, so it refuses to report that table, and leaves those fields 0. */
static enum smpzone_status report_nothing_saved(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    assert_false(transfer->request[1] == SMPZONE_FN_REPORT_TABLE &&
                 transfer->request[4] == SMPZONE_REPORT_SAVED);
    if (transfer->request[1] == SMPZONE_FN_DISCOVER) {
        transfer->response[96] |= 1;
        transfer->response[99] = 1;
    }
    return status;
}

TEST(what_cannot_be_saved_is_read_from_the_defaults)
{
    start_one(8, "saving: [], quirks: [no-discover-list],");
    watch(report_nothing_saved);
    assert_ok(smpzone_manager_read(CLIENT, SMPZONE_SETTING_ALL, &bench.before[0]));
    assert_true(bench.before[0].saved.enabled && bench.before[0].saved.phys[3].zone_group == 1);
}

/* An expander may raise its change count for any activate. A disk's link flaps at every 23rd frame.
 */
static enum smpzone_status keep_the_count_moving(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    if (transfer->request[1] == SMPZONE_FN_ZONE_ACTIVATE || transfer->number % 23 == 0) {
        link_reset(&bench.domain.expanders[transfer->member], DISK_A_PHY);
    }
    return status;
}

TEST(a_change_count_that_moves_for_no_reason_that_matters_stops_nothing)
{
    start_chain("");
    for (unsigned group = 8; group <= 9; group++) {
        plan_zoning(group, true);
        bench.options.verify_changes_only = true;
        watch(keep_the_count_moving);
        assert_ok(apply());
        assert_zoned();
    }
}

TEST(another_managers_change_since_the_snapshot_is_not_overwritten)
{
    static const char *const loads[] = {"40 8b 00 07 0000 20 01 00 04 @16 80 @32",
                                        "40 8b 00 07 0000 20 01 01 04 @16 80 @32"};

    for (size_t i = 0; i < COUNT(loads); i++) {
        start_one(8, "");
        plan_zoning(8, true);
        assert_int_equal(send_as(1, 0, "40 86 03 09 @40") | send_as(1, 0, "%s", loads[i]) |
                             send_as(1, 0, "40 87 00 01 @8") | send_as(1, 0, "40 88 00 01 @8"),
                         0);
        assert_true(apply() == SMPZONE_E_CHANGED && bench.sent[SMPZONE_FN_ZONE_LOCK] == 0);
    }
}

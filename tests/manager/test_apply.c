/* The transaction, step by step. */
#include "bench.h"

#include <stdio.h>

#define LOCK "40 86 03 09 @40"
#define REPORT(member) (bench.members[member].report)

static char steps[1024];
static int cancel_at = -1;

/* Notes each step as a letter and a member. Waits are left out. */
static bool progress(void *context, enum smpzone_step step, size_t member)
{
    assert_ptr_equal(context, &bench);
    if (step != SMPZONE_STEP_WAIT) {
        snprintf(&steps[strlen(steps)], 4, "%c%zu ", "lwvaurSU"[step], member);
    }
    return (int)step != cancel_at;
}

static void follow_progress(int cancel)
{
    steps[0] = '\0';
    cancel_at = cancel;
    bench.options.progress = progress;
    bench.options.context = &bench;
}

static enum smpzone_status check_limit(const struct transfer *transfer)
{
    if (transfer->request[1] == SMPZONE_FN_ZONE_LOCK) {
        assert_bytes(&transfer->request[6], 2, "%04x", 1800 + 10 * 3);
    }
    return deliver(transfer);
}

TEST(it_locks_by_address_with_a_limit_activates_from_afar_and_resets_from_near)
{
    start_chain("save_ms: 100,");
    plan_zoning(8, true);
    follow_progress(-1);
    watch(check_limit);
    assert_ok(apply());
    assert_string_equal(steps, "l2 l0 l1 "
                               "w2 w0 w1 v2 v0 v1 a2 a1 a0 S2 S0 S1 " /* with bridges */
                               "r0 r0 r1 r1 "
                               "w2 w0 w1 v2 v0 v1 a2 a1 a0 "          /* without them */
                               "w2 w0 w1 v2 v0 v1 a2 a1 a0 S2 S0 S1 " /* links back in group 1 */
                               "U2 U1 U0 ");
    assert_zoned();
    for (size_t i = 0; i < bench.count; i++) {
        assert_true(REPORT(i).current == SMPZONE_OUTCOME_APPLIED &&
                    REPORT(i).saved == SMPZONE_OUTCOME_APPLIED && !REPORT(i).links_pending);
        domain_power_cycle(&bench.domain.expanders[i]);
    }
    assert_zoned();
    plan_zoning(8, true);
    assert_ok(smpzone_manager_apply(bench.members, bench.count, NULL));
    assert_int_equal(bench.frames, 0);
}

TEST(only_what_differs_is_written_and_if_asked_only_that_is_read_back)
{
    start_one(49, "");
    plan_zoning(8, false);
    assert_ok(apply());
    for (int whole = 0; whole < 2; whole++) {
        read_all();
        assert_ok(smpzone_table_set_pair(&bench.wanted[0].table, 20, 200, whole == 0));
        bench.options.verify_changes_only = whole == 0;
        assert_ok(apply());
        assert_true(bench.sent[0x8B] == 2 && bench.sent[0x8A] == 0 && bench.sent[0x81] == 0);
        assert_true(bench.sent[0x04] == (whole ? 9 : 2) && bench.sent[0x20] == (whole ? 7 : 0));
    }
}

TEST(whole_tables_and_255_phys_go_in_frames_that_every_driver_holds)
{
    for (int narrow = 0; narrow < 2; narrow++) {
        start_one(255, narrow ? "zone_groups: 128," : "");
        read_all();
        for (unsigned group = 2; group < bench.wanted[0].table.groups; group++) {
            (void)smpzone_table_set_pair(&bench.wanted[0].table, group, group, true);
        }
        memset(bench.wanted[0].phys, 0, sizeof bench.wanted[0].phys);
        for (size_t phy = 0; phy < 255; phy++) {
            bench.wanted[0].phys[phy].zone_group = 1;
        }
        assert_ok(apply());
        assert_true(bench.sent[0x8B] == (narrow ? 3 : 9) && bench.sent[0x8A] == 2 &&
                    holds(0, SMPZONE_REPORT_CURRENT, &bench.wanted[0]));
    }
}

TEST(saving_writes_what_differs_from_the_saved_values_too)
{
    start_one(8, "");
    plan_zoning(9, true);
    assert_ok(apply());
    plan_zoning(8, false);
    assert_ok(apply());
    plan_zoning(8, true);
    assert_ok(apply());
    assert_true(REPORT(0).current == SMPZONE_OUTCOME_UNCHANGED &&
                REPORT(0).saved == SMPZONE_OUTCOME_APPLIED);
    domain_power_cycle(&bench.domain.expanders[0]);
    assert_true(holds(0, SMPZONE_REPORT_CURRENT, &bench.wanted[0]));
}

TEST(a_plan_that_cannot_be_carried_out_is_refused_before_any_frame)
{
    for (int way = 0; way < 9; way++) {
        start_chain(way == 0 ? "saving: [enabled, phys]," : "");
        plan_zoning(8, true);
        bench.members[TAIL] = way == 1 ? bench.members[HEAD] : bench.members[TAIL];
        bench.members[SHELF].wanted = way == 2   ? &bench.wanted[HEAD]
                                      : way == 3 ? NULL
                                                 : &bench.wanted[SHELF];
        bench.wanted[SHELF].phys[0].zone_group = way == 4 ? 128 : 0;
        bench.wanted_saved[SHELF].phys[0].zone_address_resolved = way == 5;
        bench.before[HEAD].saved_read ^= way == 6 ? SMPZONE_SETTING_TABLE : 0;
        bench.clients[HEAD].expander_address ^= way == 7;
        bench.before[HEAD].saved.table.groups = way == 8 ? 128 : 256;
        assert_int_equal(apply(), way == 0 ? SMPZONE_E_CANNOT_SAVE : SMPZONE_E_ARGUMENT);
        assert_int_equal(bench.frames, 0);
    }
}

static enum smpzone_status lose_the_race(const struct transfer *transfer)
{
    if (transfer->member == SHELF && transfer->request[1] == SMPZONE_FN_ZONE_LOCK) {
        assert_int_equal(send_as(1, SHELF, LOCK), 0);
    }
    return deliver(transfer);
}

TEST(a_rivals_lock_is_reported_and_the_locks_taken_are_released)
{
    for (int race = 0; race < 2; race++) {
        start_chain("");
        plan_zoning(8, true);
        if (race) {
            watch(lose_the_race);
        } else {
            assert_int_equal(send_as(1, SHELF, LOCK), 0);
        }
        assert_int_equal(apply(), SMPZONE_E_LOCKED);
        assert_true(REPORT(SHELF).status == SMPZONE_E_LOCKED &&
                    REPORT(SHELF).lock_holder == HOST_B && REPORT(HEAD).status == SMPZONE_OK);
        assert_untouched();
    }
}

TEST(a_lock_that_this_host_holds_already_is_neither_used_nor_released)
{
    start_one(8, "");
    plan_zoning(8, false);
    assert_int_equal(send_as(0, 0, LOCK), 0);
    assert_int_equal(apply(), SMPZONE_E_ALREADY_HELD);
    assert_true(state_of(0).zone_locked && bench.frames == 1);
}

TEST(the_password_is_offered_and_a_wrong_one_is_reported)
{
    start_one(8, "");
    assert_int_equal(send_as(1, 0, "40 89 00 11 @40 78 @72"), 0);
    plan_zoning(8, false);
    assert_int_equal(apply(), SMPZONE_E_REFUSED);
    assert_true(REPORT(0).function == SMPZONE_FN_ZONE_LOCK &&
                REPORT(0).result == SMPZONE_RESULT_NO_MANAGEMENT_ACCESS_RIGHTS);
    assert_untouched();
    bench.members[0].password = &(const struct smpzone_password){{'x'}};
    assert_ok(apply());
}

static unsigned long disturb_at;
static void (*disturbance)(void);

static enum smpzone_status disturb(const struct transfer *transfer)
{
    if (transfer->number == disturb_at) {
        disturbance();
    }
    return deliver(transfer);
}

static void swap_a_disk(void)
{
    link_plug(&bench.domain.expanders[0], DISK_A_PHY,
              (struct peer){.kind = PEER_SAS, .address = 0x777});
}

static void stall(void)
{
    domain_advance(&bench.domain, 600000);
}

/* At each frame up to the activate. After it come REPORT GENERAL and the unlock. */
static void disturb_each_frame(void (*what)(void), unsigned long first,
                               enum smpzone_status expected)
{
    start_one(8, "");
    plan_zoning(8, false);
    assert_ok(apply());
    unsigned long frames = bench.frames;
    for (disturb_at = first, disturbance = what; disturb_at < frames - 2; disturb_at++) {
        start_one(8, "");
        plan_zoning(8, false);
        watch(disturb);
        assert_int_equal(apply(), expected);
        assert_untouched();
    }
}

TEST(a_change_at_any_moment_before_the_activate_calls_it_off)
{
    disturb_each_frame(swap_a_disk, 0, SMPZONE_E_CHANGED);
}

TEST(a_lock_that_expires_at_any_moment_before_the_activate_is_noticed)
{
    disturb_each_frame(stall, 2, SMPZONE_E_LOCK_LOST);
}

TEST(a_restart_that_brings_the_change_count_round_is_caught)
{
    for (int way = 0; way < 2; way++) {
        start_one(8, "");
        read_all();
        bench.before[0].current.enabled = way == 0; /* as if it had been read before the restart */
        assert_ok(smpzone_table_set_pair(&bench.before[0].current.table, 100, 200, true));
        bench.wanted[0] = bench.before[0].current;
        bench.wanted[0].phys[0].zone_group = 8;
        assert_int_equal(apply(), way == 0 ? SMPZONE_E_CHANGED : SMPZONE_E_VERIFY);
        assert_int_equal(bench.sent[0x87], 0);
    }
}

static uint8_t swallowed;

/* The shelf accepts one function, and does nothing. */
static enum smpzone_status swallow(const struct transfer *transfer)
{
    if (transfer->member != SHELF || transfer->request[1] != swallowed) {
        return deliver(transfer);
    }
    *transfer->response_length = SMPZONE_HEADER_SIZE;
    return smpzone_response_encode_header(SMPZONE_REVISION_SAS2, transfer->request, 0,
                                          transfer->response);
}

TEST(a_load_that_did_not_take_is_found_before_any_activate)
{
    for (size_t i = 0; i < 4; i++) {
        start_chain("");
        plan_zoning(8, true);
        bench.options.verify_changes_only = i % 2 != 0;
        swallowed = i < 2 ? SMPZONE_FN_CONFIGURE_PHYS : SMPZONE_FN_CONFIGURE_TABLE;
        watch(swallow);
        assert_int_equal(apply(), SMPZONE_E_VERIFY);
        assert_untouched();
    }
}

TEST(an_enable_that_did_not_take_is_found_after_the_activate_and_undone)
{
    start_chain("quirks: [sas2.0],");
    plan_zoning(8, true);
    swallowed = SMPZONE_FN_ENABLE_DISABLE;
    watch(swallow);
    assert_int_equal(apply(), SMPZONE_E_VERIFY);
    for (size_t i = 0; i < bench.count; i++) {
        assert_int_equal(REPORT(i).current,
                         i == HEAD ? SMPZONE_OUTCOME_UNCHANGED : SMPZONE_OUTCOME_RESTORED);
        assert_true(holds(i, SMPZONE_REPORT_CURRENT, &bench.before[i].current));
        assert_true(holds(i, SMPZONE_REPORT_SAVED, &bench.before[i].saved));
    }
}

TEST(a_link_that_does_not_come_inside_is_a_failure_that_a_new_plan_mends)
{
    start_chain("");
    plan_zoning(8, true);
    swallowed = SMPZONE_FN_PHY_CONTROL;
    watch(swallow);
    assert_int_equal(apply(), SMPZONE_E_LINK);
    assert_true(REPORT(TAIL).links_pending && REPORT(TAIL).current == SMPZONE_OUTCOME_UNKNOWN);
    assert_true(opens(0, TAIL, DISK_A_PHY) && opens(1, TAIL, DISK_B_PHY));
    plan_zoning(8, true);
    assert_true(apply() == SMPZONE_OK && bench.sent[0x91] == 2);
    assert_zoned();
}

static enum smpzone_status reset_from_upstream_only(const struct transfer *transfer)
{
    assert_true(transfer->request[1] != SMPZONE_FN_PHY_CONTROL || transfer->request[9] >= DOWNLINK);
    return deliver(transfer);
}

TEST(an_hba_whose_address_is_not_the_one_attached_still_resets_from_upstream)
{
    start_chain("");
    for (size_t i = 0; i < bench.count; i++) {
        bench.clients[i].host_address = UINT64_MAX;
    }
    plan_zoning(8, false);
    watch(reset_from_upstream_only);
    assert_ok(apply());
    assert_zoned();
}

TEST(links_are_left_alone_unless_asked_and_the_report_says_so)
{
    start_chain("");
    plan_zoning(8, false);
    bench.options.reset_links = false;
    assert_ok(apply());
    assert_true(bench.sent[0x91] == 0 && REPORT(HEAD).links_pending && opens(1, SHELF, DISK_A_PHY));
}

TEST(busy_and_saving_are_waited_out_while_every_lock_is_kept_alive)
{
    start_chain("save_ms: 5000,");
    assert_int_equal(send_as(1, SHELF, "40 89 00 11 0000 01 @40 78 @72"), 0);
    plan_zoning(8, true);
    bench.options.inactivity_limit = 5;
    assert_ok(apply());
    assert_true(bench.domain.now_ms >= 10000 && !state_of(SHELF).saving);
    assert_zoned();
}

TEST(waits_are_bounded)
{
    start_one(8, "save_ms: 5000,");
    plan_zoning(8, true);
    bench.options.timeout_ms = 1000;
    assert_int_equal(apply(), SMPZONE_E_BUSY);
    assert_true(REPORT(0).current == SMPZONE_OUTCOME_APPLIED &&
                REPORT(0).saved == SMPZONE_OUTCOME_UNKNOWN && bench.domain.now_ms == 1000);
    plan_zoning(9, true);
    assert_int_equal(apply(), SMPZONE_E_BUSY);
    assert_int_equal(REPORT(0).current, SMPZONE_OUTCOME_UNCHANGED);
    plan_zoning(8, true); /* nothing differs, but it is not durable yet */
    bench.options.timeout_ms = 0;
    assert_true(apply() == SMPZONE_OK && !state_of(0).saving);
}

TEST(a_failed_save_is_a_failure)
{
    start_one(8, "");
    bench.domain.expanders[0].flash.file = fopen("/dev/null", "r"); /* which cannot be written */
    plan_zoning(8, true);
    assert_int_equal(apply(), SMPZONE_E_SAVE_FAILED);
    assert_true(REPORT(0).current == SMPZONE_OUTCOME_APPLIED &&
                REPORT(0).saved == SMPZONE_OUTCOME_UNCHANGED);
    assert_zoned();
}

TEST(a_cancel_changes_nothing_before_the_first_activate_and_stops_only_waiting_after)
{
    for (int step = SMPZONE_STEP_LOCK; step <= SMPZONE_STEP_WAIT; step++) {
        start_chain("save_ms: 500,");
        plan_zoning(8, true);
        follow_progress(step);
        assert_int_equal(apply(), step == SMPZONE_STEP_RESTORE || step == SMPZONE_STEP_UNLOCK
                                      ? SMPZONE_OK
                                      : SMPZONE_E_CANCELLED);
        if (step <= SMPZONE_STEP_ACTIVATE) {
            assert_untouched();
        } else {
            assert_zoned();
        }
    }
}

static enum smpzone_status refuse_the_heads_activate(const struct transfer *transfer)
{
    if (transfer->member != HEAD || transfer->request[1] != SMPZONE_FN_ZONE_ACTIVATE) {
        return deliver(transfer);
    }
    *transfer->response_length = SMPZONE_HEADER_SIZE;
    return smpzone_response_encode_header(SMPZONE_REVISION_SAS2, transfer->request,
                                          SMPZONE_RESULT_FAILED, transfer->response);
}

TEST(when_an_activate_fails_the_others_are_restored_saved_values_included)
{
    start_chain("save_ms: 200,");
    plan_zoning(8, true);
    watch(refuse_the_heads_activate);
    assert_int_equal(apply(), SMPZONE_E_REFUSED);
    assert_true(REPORT(HEAD).function == SMPZONE_FN_ZONE_ACTIVATE &&
                REPORT(HEAD).result == SMPZONE_RESULT_FAILED);
    for (size_t i = 0; i < bench.count; i++) {
        assert_int_equal(REPORT(i).current,
                         i == HEAD ? SMPZONE_OUTCOME_UNCHANGED : SMPZONE_OUTCOME_RESTORED);
        domain_power_cycle(&bench.domain.expanders[i]);
        assert_true(holds(i, SMPZONE_REPORT_CURRENT, &bench.before[i].current));
    }
}

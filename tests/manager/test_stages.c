/* The promises, for values that no policy would give. tests/promises has those that one would. */
#include "bench.h"

#include <stdio.h>

#define REPORT(member) (bench.members[member].report)
#define LEAKS                                                                        \
    (SMPZONE_RISK_CUT_OFF | SMPZONE_RISK_OPEN_GROUP | SMPZONE_RISK_STRANGER_INSIDE | \
     SMPZONE_RISK_LINK_NOT_RESET)

/* Of the pairs of a host and a disk, as bits: those that were ever, and always, connected. */
static unsigned ever;
static unsigned always;

static unsigned connections(void)
{
    unsigned pairs = 0;

    for (unsigned pair = 0; pair < bench.count * 4; pair++) {
        pairs |= (unsigned)opens(pair % 2, pair / 4, (uint8_t)(DISK_A_PHY + pair / 2 % 2)) << pair;
    }
    return pairs;
}

static enum smpzone_status note_connections(const struct transfer *transfer)
{
    enum smpzone_status status = deliver_directly(transfer);

    if (is_step(transfer)) {
        ever |= connections();
        always &= connections();
    }
    return status;
}

static unsigned risks(void)
{
    return REPORT(HEAD).risks | REPORT(SHELF).risks | REPORT(TAIL).risks;
}

/* Applies the plan, and holds it to whatever promises the manager did not take back. */
static enum smpzone_status apply_and_judge(void)
{
    unsigned before = ever = always = connections();

    watch(note_connections);
    enum smpzone_status status = apply();
    unsigned after = connections();
    if ((risks() & LEAKS) == 0) {
        assert_int_equal(ever & ~before & ~after, 0);
    }
    if (risks() == 0) {
        assert_int_equal(before & after & ~always, 0);
    }
    return status;
}

TEST(any_values_can_follow_any_others_with_no_promise_broken_unannounced)
{
    unsigned without_risk = 0;

    start_chain("quirks: [literal-links],");
    move_host_b_to_the_tail();
    read_all();
    bench.options.reset_links = bench.options.verify_changes_only = true;
    for (unsigned round = 0; round < 500; round++) {
        read_directly();
        for (size_t i = 0; i < bench.count; i++) {
            want_anything(i);
        }
        enum smpzone_status status = apply_and_judge();
        assert_true(status == SMPZONE_OK || (status == SMPZONE_E_UNSAFE && bench.frames == 0));
        without_risk += status == SMPZONE_OK && risks() == 0;
    }
    assert_true(without_risk > 40);
}

TEST(a_change_of_permissions_alone_takes_one_activate_and_one_save_on_each)
{
    zone_the_chain("");
    plan_zoning(8, true);
    for (size_t i = 0; i < bench.count; i++) {
        assert_ok(smpzone_table_set_pair(&bench.wanted[i].table, 8, 11, true));
        bench.wanted_saved[i].table = bench.wanted[i].table;
    }
    assert_ok(apply_and_judge());
    assert_true(bench.sent[SMPZONE_FN_ZONE_ACTIVATE] == 3 &&
                bench.sent[SMPZONE_FN_CONFIGURE_PHYS] == 0);
}

TEST(a_change_on_one_expander_takes_one_activate_and_locks_its_zpsds_alone)
{
    zone_the_chain("");
    for (unsigned locks = 3; locks >= 2; locks--) {
        read_all();
        bench.wanted[HEAD].phys[DISK_A_PHY].zone_group ^= 1;
        assert_ok(apply_and_judge());
        assert_true(bench.sent[SMPZONE_FN_ZONE_ACTIVATE] == 1 &&
                    bench.sent[SMPZONE_FN_ZONE_LOCK] == locks);
        read_all();
        bench.wanted[SHELF].phys[DOWNLINK] = bench.wanted[SHELF].phys[DOWNLINK + 1] =
            (struct smpzone_phy_info){.zone_group = 10};
        assert_ok(apply_and_judge());
    }
}

/* As if the shelf, which has the fewest groups, had saved a phy in each. */
static void use_up_the_groups(void)
{
    for (uint8_t phy = 8; phy < 128; phy++) {
        bench.before[SHELF].saved.phys[phy].zone_group = phy;
    }
}

TEST(with_no_free_group_phys_wait_in_group_0_and_the_plan_says_so)
{
    start_long_chain(128, "");
    plan_zoning(8, false);
    assert_ok(apply());
    plan_zoning(9, false);
    use_up_the_groups();
    assert_ok(smpzone_manager_assess(bench.members, bench.count, &bench.options));
    assert_true(bench.frames == 0 && risks() == SMPZONE_RISK_NO_FREE_GROUP);
    assert_ok(apply_and_judge());
    assert_zoned();
}

TEST(with_no_free_group_only_a_link_that_is_open_already_can_join)
{
    start_long_chain(128, "");
    plan_zoning(8, false);
    use_up_the_groups();
    assert_ok(apply_and_judge());
    assert_zoned();
    read_all();
    bench.wanted[SHELF].phys[DOWNLINK] = bench.wanted[SHELF].phys[DOWNLINK + 1] =
        (struct smpzone_phy_info){.zone_group = 10};
    assert_ok(apply());
    plan_zoning(8, false);
    use_up_the_groups();
    assert_int_equal(smpzone_manager_assess(bench.members, bench.count, &bench.options),
                     SMPZONE_E_UNSAFE);
    assert_true(apply() == SMPZONE_E_UNSAFE && bench.frames == 0 &&
                REPORT(SHELF).status == SMPZONE_E_UNSAFE);
}

TEST(an_expander_left_out_of_the_plan_and_a_reset_left_undone_are_risks)
{
    zone_the_chain("");
    plan_zoning(9, false);
    assert_ok(smpzone_manager_assess(bench.members, 2, NULL));
    assert_true(REPORT(HEAD).risks == 0 && REPORT(SHELF).risks == SMPZONE_RISK_STRANGER_INSIDE);
    bench.wanted[SHELF].phys[DOWNLINK].requested_inside_zpsds = false;
    bench.wanted[SHELF].phys[DOWNLINK + 1].requested_inside_zpsds = false;
    assert_ok(smpzone_manager_assess(bench.members, 2, NULL));
    assert_true((REPORT(SHELF).risks & SMPZONE_RISK_LINK_NOT_RESET) != 0);
    bench.members[HEAD].client = NULL;
    assert_int_equal(smpzone_manager_assess(bench.members, 2, NULL), SMPZONE_E_ARGUMENT);
}

TEST(group_1_is_never_saved_for_a_link_even_where_shadow_values_are_what_is_saved)
{
    zone_the_chain("quirks: [saves-shadow, sas2.0],");
    for (size_t i = 0; i < bench.count; i++) {
        assert_true(holds(i, SMPZONE_REPORT_CURRENT, &bench.wanted[i]) &&
                    holds(i, SMPZONE_REPORT_SAVED, &bench.wanted_saved[i]) &&
                    !REPORT(i).saved_open_link);
    }
}

/* The shelf reports group 1 as saved for its first link, in the first long descriptors. */
static enum smpzone_status keep_group_1(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);
    uint8_t *uplink = &transfer->response[48 + 120 * UPLINK];

    if (transfer->member == SHELF && transfer->request[1] == SMPZONE_FN_DISCOVER_LIST &&
        transfer->request[8] == 0 && transfer->request[11] == 0 && (uplink[60] & 2) != 0) {
        uplink[63] = uplink[103] = uplink[107] = 1;
    }
    return status;
}

TEST(an_expander_that_holds_inside_phys_in_group_1_is_accepted_and_reported)
{
    start_chain("");
    plan_zoning(8, true);
    watch(keep_group_1);
    assert_ok(apply());
    assert_true(REPORT(SHELF).saved_open_link && !REPORT(HEAD).saved_open_link);
}

TEST(a_save_that_fails_midway_is_undone_as_far_as_is_safe)
{
    zone_the_chain("");
    bench.domain.expanders[SHELF].flash.file =
        fopen("/dev/null", "r"); /* which cannot be written */
    plan_zoning(9, true);
    assert_int_equal(apply_and_judge(), SMPZONE_E_SAVE_FAILED);
    for (size_t i = 0; i < bench.count; i++) {
        assert_true(REPORT(i).current == SMPZONE_OUTCOME_RESTORED &&
                    holds(i, SMPZONE_REPORT_CURRENT, &bench.before[i].current));
    }
}

TEST(the_way_to_a_hidden_expander_opens_for_this_host_alone)
{
    const struct smpzone_place link = {.member = HEAD, .phy = DOWNLINK};

    start_chain("");
    plan_zoning(8, false);
    bench.wanted[HEAD].phys[HOST_B_PHY].zone_group =
        8; /* so that host a needs a group of its own */
    memset(&bench.wanted[HEAD].phys[DOWNLINK], 0, 2 * sizeof(struct smpzone_phy_info));
    assert_ok(smpzone_manager_apply(bench.members, 1, NULL));
    assert_ok(smpzone_manager_read(&bench.clients[HEAD], 0, &bench.before[HEAD]));
    assert_int_equal(smpzone_manager_open_way(
                         bench.members, 1, (struct smpzone_place){.phy = DISK_A_PHY}, bench.wanted),
                     SMPZONE_E_ARGUMENT);
    bench.clients[HEAD].host_address = 0;
    assert_int_equal(smpzone_manager_open_way(bench.members, 1, link, bench.wanted),
                     SMPZONE_E_HOST_ADDRESS);
    assert_ok(smpzone_manager_learn_host_address(&bench.clients[HEAD], NULL));
    assert_ok(smpzone_manager_open_way(bench.members, 1, link, bench.wanted));
    assert_ok(smpzone_manager_apply(bench.members, 1, NULL));
    assert_true(opens(0, SHELF, DISK_B_PHY) && !opens(1, SHELF, DISK_B_PHY));
    assert_true(opens(0, HEAD, DISK_A_PHY) && opens(1, HEAD, DISK_A_PHY) &&
                !opens(0, HEAD, DISK_B_PHY));
}

/* One test for each subtle rule of the planner and the executor, judged by who reaches what. */
#include "bench.h"

#define LOCK "40 86 03 09 @40"
#define BROADCAST_ZONE_ACTIVATE "40 85 00 02 0000 08 01 01 @12"
#define UNLOCK "40 88 00 01 @8"

/* Management rights across a link that joins. */

static void plan_the_first_zoning(void)
{
    start_chain("");
    plan_zoning(8, false);
}

static void b_manages_nothing(void)
{
    assert_false(manages(1, HEAD) || manages(1, SHELF) || manages(1, TAIL));
}

TEST(a_link_that_joins_gives_no_management_rights_that_it_did_not_carry)
{
    at_every_step(plan_the_first_zoning, b_manages_nothing);
}

static void plan_to_join_a_managed_tail(void)
{
    zone_the_chain("");
    read_all();
    want_link(SHELF, DOWNLINK, 10, false);
    want_link(TAIL, UPLINK, 8, false);
    assert_ok(apply());
    plan_zoning(8, false);
}

static void a_manages_the_tail(void)
{
    assert_true(manages(0, TAIL) && !manages(1, TAIL));
}

TEST(a_link_that_joins_keeps_the_management_rights_that_it_carried)
{
    at_every_step(plan_to_join_a_managed_tail, a_manages_the_tail);
}

/* Half-loaded values, and a host that activates whatever it can. */

/* With the head's new table and its old phys, host b would have a's disk. */
static void plan_to_renumber_the_disks_of_the_head(void)
{
    struct smpzone_zoning *wanted = &bench.wanted[HEAD];

    start_chain("");
    move_host_b_to_the_tail(); /* a Broadcast does not go back the way that its request came */
    plan_zoning(8, false);
    want_pair(9, SMPZONE_GROUP_BROADCAST, true);
    assert_ok(apply());
    read_all();
    for (unsigned disks = 10; disks <= 11; disks++) {
        assert_ok(smpzone_table_set_pair(&wanted->table, 8, disks, disks == 11));
        assert_ok(smpzone_table_set_pair(&wanted->table, 9, disks, disks == 10));
    }
    wanted->phys[DISK_A_PHY].zone_group = 11;
    wanted->phys[DISK_B_PHY].zone_group = 10;
}

static void b_tries_to_activate_from_the_tail(void)
{
    if (send_as(1, TAIL, LOCK) == 0) {
        assert_int_equal(send_as(1, TAIL, BROADCAST_ZONE_ACTIVATE), 0);
        assert_int_equal(send_as(1, TAIL, UNLOCK), 0);
    }
    assert_false(opens(1, HEAD, DISK_A_PHY));
}

static enum smpzone_status die_before_the_phys(const struct transfer *transfer)
{
    domain_advance(&bench.domain, 1000);
    if (transfer->request[1] == SMPZONE_FN_CONFIGURE_PHYS) {
        kill_the_run();
    }
    return deliver(transfer);
}

TEST(after_a_kill_the_lock_of_an_unchanged_member_outlasts_half_loaded_values)
{
    plan_to_renumber_the_disks_of_the_head();
    watch(die_before_the_phys);
    assert_true(apply_is_killed());
    while (state_of(HEAD).zone_locked) {
        b_tries_to_activate_from_the_tail();
        domain_advance(&bench.domain, 500);
    }
    assert_false(opens(1, HEAD, DISK_A_PHY));
}

static enum smpzone_status refuse_the_phys(const struct transfer *transfer)
{
    if (transfer->request[1] == SMPZONE_FN_CONFIGURE_PHYS) {
        memcpy(transfer->response, hex("41 8a 02 00").data, 4);
        *transfer->response_length = 4;
        return SMPZONE_OK;
    }
    enum smpzone_status status = deliver(transfer);
    if (transfer->request[1] == SMPZONE_FN_ZONE_UNLOCK) {
        b_tries_to_activate_from_the_tail();
    }
    return status;
}

TEST(a_member_with_half_loaded_values_is_unlocked_before_its_neighbours)
{
    plan_to_renumber_the_disks_of_the_head();
    watch(refuse_the_phys);
    assert_int_equal(apply(), SMPZONE_E_REFUSED);
    assert_zoned();
}

/* Group 1, the only one that reaches group 0. A round takes the tail first. */

static void plan_to_move_b_out_of_group_1(void)
{
    start_chain("");
    move_host_b_to_the_tail();
    plan_zoning(8, false);
    bench.wanted[TAIL].phys[HOST_B_PHY].zone_group = SMPZONE_GROUP_OPEN;
    bench.wanted[HEAD].phys[DISK_B_PHY].zone_group = SMPZONE_GROUP_ISOLATED;
    assert_ok(apply());
    plan_zoning(8, false);
}

static void b_has_its_disk_on_the_head(void)
{
    assert_true(opens(1, HEAD, DISK_B_PHY));
}

TEST(a_host_leaves_group_1_only_after_its_disks_have_left_group_0)
{
    at_every_step(plan_to_move_b_out_of_group_1, b_has_its_disk_on_the_head);
}

static void plan_to_move_b_into_group_1(void)
{
    zone_the_chain("");
    read_all();
    bench.wanted[HEAD].phys[HOST_B_PHY].zone_group = SMPZONE_GROUP_OPEN;
    bench.wanted[TAIL].phys[DISK_B_PHY].zone_group = SMPZONE_GROUP_ISOLATED;
}

static void b_has_its_disk_on_the_tail(void)
{
    assert_true(opens(1, TAIL, DISK_B_PHY));
}

TEST(a_host_enters_group_1_before_its_disks_enter_group_0)
{
    at_every_step(plan_to_move_b_into_group_1, b_has_its_disk_on_the_tail);
}

/*
 * Host a shares group 8 with a disk of the shelf, and only the shelf lets the tail's link reach
 * that group. The tables go on differing, so at first the joined link carries only old rights.
 */
static void plan_to_join_the_tail_to_tables_that_differ(void)
{
    start_chain("");
    move_host_b_to_the_tail();
    plan_zoning(8, false);
    want_link(SHELF, DOWNLINK, 12, false);
    want_link(TAIL, UPLINK, 11, false);
    bench.wanted[SHELF].phys[DISK_B_PHY].zone_group = 8;
    assert_ok(smpzone_table_set_pair(&bench.wanted[SHELF].table, 8, 12, true));
    watch(deliver_directly);
    assert_ok(apply());
    read_directly();
    want_link(SHELF, DOWNLINK, SMPZONE_GROUP_OPEN, true);
    want_link(TAIL, UPLINK, SMPZONE_GROUP_OPEN, true);
    want_pair(8, 9, true);
}

static void b_has_its_disk_on_the_shelf(void)
{
    assert_true(opens(1, SHELF, DISK_B_PHY));
}

TEST(where_the_old_tables_differ_a_disk_keeps_access_that_a_host_of_its_group_lacks)
{
    at_every_step(plan_to_join_the_tail_to_tables_that_differ, b_has_its_disk_on_the_shelf);
}

/* First only the tail's table keeps host b from the disk, and then only the head's. */
static void plan_for_both_sides_of_an_unzoned_stranger(void)
{
    start_chain("");
    plan_zoning(8, false);
    bench.wanted[SHELF] = bench.before[SHELF].current;
    want_link(HEAD, DOWNLINK, 12, false);
    want_link(TAIL, UPLINK, 13, false);
    want_pair(8, 12, true);
    want_pair(9, 12, true);
    watch(deliver_directly);
    assert_ok(apply());
    read_directly();
    want_pair(9, 12, false);
    want_pair(13, 10, true);
    bench.members[SHELF] = bench.members[TAIL];
    bench.count = 2;
}

static void b_lacks_the_disk_of_a_on_the_tail(void)
{
    assert_false(opens(1, TAIL, DISK_A_PHY));
}

TEST(nothing_is_granted_through_a_stranger_until_the_tree_beyond_it_has_withdrawn)
{
    at_every_step(plan_for_both_sides_of_an_unzoned_stranger, b_lacks_the_disk_of_a_on_the_tail);
    assert_true(opens(0, TAIL, DISK_A_PHY));
}

/* Host b crosses the link to the shelf in group 12, which only the shelf's table lets reach 10. */
static void plan_to_join_the_head_to_tables_that_differ(void)
{
    start_chain("");
    plan_zoning(8, false);
    want_link(HEAD, DOWNLINK, 11, false);
    want_link(SHELF, UPLINK, 12, false);
    assert_ok(smpzone_table_set_pair(&bench.wanted[SHELF].table, 12, 10, true));
    watch(deliver_directly);
    assert_ok(apply());
    read_directly();
    want_link(HEAD, DOWNLINK, SMPZONE_GROUP_OPEN, true);
    want_link(SHELF, UPLINK, SMPZONE_GROUP_OPEN, true);
    want_pair(12, 10, false);
}

TEST(a_link_that_joins_keeps_on_each_member_only_what_its_old_table_gave)
{
    at_every_step(plan_to_join_the_head_to_tables_that_differ, b_lacks_the_disk_of_a_on_the_tail);
}

/* The tail's only step comes late, after the shelf would have closed the link to it. */
TEST(a_member_behind_a_boundary_is_done_before_a_parent_that_is_hidden_too)
{
    zone_the_chain("");
    read_all();
    want_link(SHELF, DOWNLINK, 10, false);
    want_link(TAIL, UPLINK, 8, false);
    assert_ok(apply());
    read_all();
    want_link(HEAD, DOWNLINK, SMPZONE_GROUP_ISOLATED, false);
    want_link(SHELF, DOWNLINK, SMPZONE_GROUP_ISOLATED, false);
    bench.wanted[TAIL].enabled = false;
    assert_ok(apply());
    assert_false(state_of(TAIL).zoning_enabled || state_of(TAIL).zone_locked);
    assert_false(opens(0, SHELF, DISK_A_PHY) || opens(0, TAIL, DISK_A_PHY));
}

/* Links that leave, with the reset left for later. */

/* The tail's end is left as it is. Host b may cross the shelf's, and is to get no further. */
static void plan_to_take_the_tail_out(void)
{
    zone_the_chain("quirks: [literal-links],");
    read_all();
    want_link(SHELF, DOWNLINK, 11, false);
    want_pair(8, 11, true);
    bench.options.reset_links = false;
}

TEST(a_link_that_leaves_by_a_change_at_one_end_is_closed_at_the_other_too)
{
    plan_to_take_the_tail_out();
    assert_ok(apply());
    flap(SHELF, DOWNLINK);
    b_lacks_the_disk_of_a_on_the_tail();
}

static void plan_a_grant_while_the_link_waits_for_its_reset(void)
{
    plan_to_take_the_tail_out();
    want_link(TAIL, UPLINK, 9, false);
    assert_ok(apply());
    read_all();
    want_pair(8, 12, true);
}

static void b_has_its_disk_on_the_tail_after_a_flap(void)
{
    flap(SHELF, DOWNLINK);
    b_has_its_disk_on_the_tail();
}

TEST(a_link_that_waits_for_its_reset_is_not_closed_by_a_plan_that_leaves_it_alone)
{
    at_every_step(plan_a_grant_while_the_link_waits_for_its_reset,
                  b_has_its_disk_on_the_tail_after_a_flap);
}

static enum smpzone_status flap_after_the_first_activate(const struct transfer *transfer)
{
    enum smpzone_status status = deliver_directly(transfer);

    if (transfer->request[1] == SMPZONE_FN_ZONE_ACTIVATE &&
        bench.sent[SMPZONE_FN_ZONE_ACTIVATE] == 1) {
        flap(SHELF, DOWNLINK);
    }
    return status;
}

/* The tail closes its end first. Both ends still ask, so the flap puts that back in group 1. */
TEST(a_flap_between_the_activates_that_close_a_link_does_not_leave_it_open)
{
    plan_to_take_the_tail_out();
    bench.wanted[TAIL].table = bench.before[TAIL].current.table; /* so it has no later step */
    watch(flap_after_the_first_activate);
    enum smpzone_status status = apply();
    flap(SHELF, DOWNLINK);
    b_lacks_the_disk_of_a_on_the_tail();
    assert_int_equal(status, SMPZONE_E_CHANGED);
}

/* Only the first lane to the shelf is outside the ZPSDS. The hosts change groups. */
static void plan_to_renumber_across_one_inside_lane(void)
{
    zone_the_chain("");
    read_all();
    bench.wanted[HEAD].phys[DOWNLINK] = bench.wanted[SHELF].phys[UPLINK] =
        (struct smpzone_phy_info){0};
    bench.options.reset_links = false;
    assert_ok(apply());
    flap(HEAD, DOWNLINK);
    read_directly();
    bench.wanted[HEAD].phys[HOST_A_PHY].zone_group = 9;
    bench.wanted[HEAD].phys[HOST_B_PHY].zone_group = 8;
    for (unsigned disks = 10; disks <= 11; disks++) {
        want_pair(8, disks, disks == 11);
        want_pair(9, disks, disks == 10);
    }
}

static void each_has_its_own_by_the_second_lane(void)
{
    link_unplug(&bench.domain.expanders[HEAD], DOWNLINK);
    domain_settle(&bench.domain);
    assert_zoned();
}

TEST(one_inside_lane_makes_two_members_share_their_numbering)
{
    at_every_step(plan_to_renumber_across_one_inside_lane, each_has_its_own_by_the_second_lane);
}

/* What is saved for a link. */

static void restart_with_host_b_on_the_uplink_of(size_t member)
{
    struct expander *expander = &bench.domain.expanders[member];

    domain_finish_saves(&bench.domain);
    link_unplug(&bench.domain.expanders[HEAD], HOST_B_PHY);
    link_unplug(expander, UPLINK);
    link_plug(expander, UPLINK, (struct peer){PEER_HOST, HOST_B, 1, 0, 0});
    domain_power_cycle(expander);
    domain_advance(&bench.domain, 1000);
}

static void b_gets_nothing_on(size_t member)
{
    assert_true(opens(1, member, SMPZONE_PHY_SELF));
    assert_false(opens(1, member, DISK_A_PHY) || opens(1, member, DISK_B_PHY) ||
                 manages(1, member));
}

static void save_what_is_wanted(void)
{
    for (size_t i = 0; i < bench.count; i++) {
        bench.members[i].wanted_saved = &bench.wanted[i];
    }
}

TEST(a_link_that_a_program_wants_saved_in_group_1_is_saved_closed)
{
    start_chain("");
    plan_zoning(8, false);
    save_what_is_wanted();
    assert_ok(apply());
    assert_zoned();
    restart_with_host_b_on_the_uplink_of(SHELF);
    b_gets_nothing_on(SHELF);
}

TEST(an_unzoned_member_that_saves_its_shadow_values_saves_its_links_closed)
{
    start_chain("quirks: [saves-shadow],");
    plan_zoning(8, false);
    save_what_is_wanted();
    for (size_t i = 0; i < bench.count; i++) {
        bench.wanted[i].enabled = false;
    }
    enum smpzone_status status = apply();
    restart_with_host_b_on_the_uplink_of(SHELF);
    assert_int_equal(send_as(1, SHELF, LOCK), 0);
    assert_int_equal(send_as(1, SHELF, "40 81 00 02 0000 00 00 01 @12"), 0); /* enable zoning */
    assert_int_equal(send_as(1, SHELF, "40 87 00 01 @8"), 0);
    assert_int_equal(send_as(1, SHELF, UNLOCK), 0);
    b_gets_nothing_on(SHELF);
    assert_ok(status);
}

/* The shelf is unzoned but still inside with the head, which so routes by its downlink's group. */
static void plan_to_zone_a_shelf_that_is_half_inside(void)
{
    zone_the_chain("quirks: [literal-links],");
    assert_int_equal(send_as(0, SHELF, LOCK), 0);
    assert_int_equal(send_as(0, SHELF, "40 81 00 02 0000 03 00 02 @12"), 0); /* disable zoning */
    assert_int_equal(send_as(0, SHELF, "40 87 00 01 @8"), 0);
    assert_int_equal(send_as(0, SHELF, UNLOCK), 0);
    domain_finish_saves(&bench.domain);
    flap(SHELF, DOWNLINK);
    plan_zoning(9, true);
}

static void a_gets_to_the_tail(void)
{
    assert_true(opens(0, TAIL, SMPZONE_PHY_SELF));
}

TEST(an_unzoned_member_keeps_a_link_open_while_its_zpsds_routes_by_it)
{
    at_every_step(plan_to_zone_a_shelf_that_is_half_inside, a_gets_to_the_tail);
}

static enum smpzone_status flap_after_each_activate_of_the_tail(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    if (transfer->request[1] == SMPZONE_FN_ZONE_ACTIVATE && transfer->member == TAIL) {
        flap(SHELF, DOWNLINK);
    }
    return status;
}

TEST(an_inside_link_that_a_flap_has_put_back_in_group_1_is_not_saved_so)
{
    zone_the_chain("quirks: [saves-shadow],");
    plan_zoning(9, true);
    watch(flap_after_each_activate_of_the_tail);
    assert_ok(apply());
    restart_with_host_b_on_the_uplink_of(TAIL);
    b_gets_nothing_on(TAIL);
}

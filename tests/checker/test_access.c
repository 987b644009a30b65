/* The promises, with every link left as it is. */
#include "desk.h"

static void allow_for_one_round(size_t member, unsigned a, unsigned b)
{
    allow(activate(member), a, b);
    next_round();
    deny(activate(member), a, b);
}

static void deny_for_one_round(size_t member, unsigned a, unsigned b)
{
    deny(activate(member), a, b);
    next_round();
    allow(activate(member), a, b);
}

TEST(a_plan_that_lacks_any_step_for_what_is_wanted_has_findings_that_last)
{
    start_apart(1);
    deny(wanted(HEAD), HOSTS_A, DISKS_A);
    assert_findings("leak 0.0>0.6 step 0 lasts");
}

TEST(what_only_the_old_or_only_the_wanted_values_give_may_come_and_go)
{
    start_apart(1);
    allow(old(HEAD), HOSTS_A, RIGHTS);
    allow_for_one_round(HEAD, HOSTS_A, DISKS_B);
    next_round();
    deny_for_one_round(HEAD, HOSTS_A, DISKS_A);
    next_round();
    struct smpzone_zoning *last = activate(HEAD);
    allow(last, HOSTS_A, DISKS_B);
    deny(last, HOSTS_A, DISKS_A);
    deny(last, HOSTS_A, RIGHTS);
    assert_findings("");
}

TEST(a_disk_that_neither_gives_is_a_leak)
{
    start_apart(1);
    allow_for_one_round(HEAD, HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>0.7 step 1");
}

TEST(a_disk_that_both_give_and_a_step_does_not_is_a_loss)
{
    start_apart(1);
    deny_for_one_round(HEAD, HOSTS_A, DISKS_A);
    assert_findings("loss 0.0>0.6 step 1");
}

TEST(access_to_group_2_that_neither_gives_is_rights_gained)
{
    start_apart(1);
    allow_for_one_round(HEAD, HOSTS_A, RIGHTS);
    assert_findings("rights-gained 0.0>0.0 step 1");
}

TEST(access_to_group_2_that_both_give_and_a_step_does_not_is_rights_lost)
{
    start_apart(1);
    allow(old(HEAD), HOSTS_A, RIGHTS);
    deny_for_one_round(HEAD, HOSTS_A, RIGHTS);
    assert_findings("rights-lost 0.0>0.0 step 1");
}

static void disable_for_one_round(size_t member)
{
    activate(member)->enabled = false;
    next_round();
    activate(member)->enabled = true;
}

TEST(with_zoning_disabled_every_disk_is_reached_and_nobody_has_rights)
{
    start_apart(1);
    disable_for_one_round(HEAD);
    assert_findings("leak 0.0>0.7 step 1");

    start_apart(1);
    allow(old(HEAD), HOSTS_A, RIGHTS);
    disable_for_one_round(HEAD);
    assert_findings("leak 0.0>0.7 step 1; rights-lost 0.0>0.0 step 1");
}

static void move_for_one_round(size_t member, unsigned phy, uint8_t group)
{
    activate(member)->phys[phy].zone_group = group;
    next_round();
    activate(member)->phys[phy] = old(member)->phys[phy];
}

TEST(group_1_reaches_everything_and_is_reached_by_all)
{
    start_apart(1);
    move_for_one_round(HEAD, HOST, OPEN);
    assert_findings("leak 0.0>0.7 step 1; rights-gained 0.0>0.0 step 1");

    start_apart(1);
    move_for_one_round(HEAD, DISK_B, OPEN);
    assert_findings("leak 0.0>0.7 step 1");
}

TEST(a_phy_and_a_table_that_change_in_one_activate_are_never_mixed)
{
    start_apart(1);
    struct smpzone_zoning *swapped = activate(HEAD);
    swapped->phys[DISK_A].zone_group = DISKS_B;
    swapped->phys[DISK_B].zone_group = DISKS_A;
    deny(swapped, HOSTS_A, DISKS_A);
    allow(swapped, HOSTS_A, DISKS_B);
    assert_findings("");
}

TEST(once_the_plan_is_carried_out_the_old_values_excuse_no_leak)
{
    start_apart(1);
    deny(wanted(HEAD), HOSTS_A, DISKS_A);
    (void)activate(HEAD);
    next_round();
    (void)activate(HEAD);
    assert_findings("leak 0.0>0.6 step 2 lasts");
}

TEST(once_the_plan_is_carried_out_the_old_values_excuse_no_loss)
{
    start_apart(1);
    allow(wanted(HEAD), HOSTS_A, DISKS_B);
    (void)activate(HEAD);
    assert_findings("loss 0.0>0.7 step 1 lasts");
}

TEST(a_finding_that_lasts_is_told_in_place_of_when_it_began)
{
    start_apart(1);
    (void)wanted(HEAD);
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    next_round();
    verify(HEAD);
    assert_findings("leak 0.0>0.7 step 2 lasts");
}

TEST(a_finding_names_the_first_step_after_which_it_can_happen)
{
    for (size_t culprit = 0; culprit < 3; culprit++) {
        static const char *const expected[] = {"rights-gained 0.0>0.0 step 2",
                                               "rights-gained 0.0>1.0 step 3",
                                               "rights-gained 0.0>2.0 step 4"};

        start_chain(3);
        verify(HEAD);
        next_round();
        for (size_t member = HEAD; member <= TAIL; member++) {
            (member == culprit ? allow : deny)(activate(member), HOSTS_A, RIGHTS);
        }
        next_round();
        deny(activate(culprit), HOSTS_A, RIGHTS);
        assert_findings(expected[culprit]);
    }
}

TEST(a_finding_names_its_host_and_disk_even_on_the_last_phys)
{
    start_chain(3);
    desk.before[SHELF].general.number_of_phys = desk.before[TAIL].general.number_of_phys = 255;
    plug_host(TAIL, 254, HOSTS_B);
    plug_disk(SHELF, 254, UNUSED);
    allow_for_one_round(SHELF, HOSTS_B, UNUSED);
    assert_findings("leak 2.254>1.254 step 1");
}

TEST(each_kind_goes_into_the_report_of_its_disks_member_with_or_without_a_callback)
{
    start_chain(2);
    desk.options.finding = NULL;
    move_for_one_round(SHELF, DISK_A, CLOSED);
    next_round();
    move_for_one_round(SHELF, DISK_B, DISKS_A);
    assert_findings("");
    assert_bytes(desk.members[HEAD].report.findings, 3, "00 00 00");
    assert_bytes(desk.members[SHELF].report.findings, 3, "05 00 00");
}

/* Who counts as a host, and what as a disk. */

TEST(a_disk_and_a_virtual_initiator_are_no_hosts)
{
    start_apart(1);
    plug_host(HEAD, SPARE, HOSTS_B);
    link_at(HEAD, SPARE)->virtual_phy = true;
    allow_for_one_round(HEAD, HOSTS_B, DISKS_A);
    next_round();
    allow_for_one_round(HEAD, DISKS_B, DISKS_A);
    assert_findings("");
}

TEST(a_host_and_an_empty_phy_are_no_disks)
{
    start_apart(1);
    plug_host(HEAD, SPARE, DISKS_B);
    unplug(HEAD, DISK_B);
    allow_for_one_round(HEAD, HOSTS_A, DISKS_B);
    assert_findings("");
}

TEST(a_host_that_is_a_target_too_leaks_to_its_neighbour_and_not_to_itself)
{
    start_apart(1);
    link_at(HEAD, HOST)->attached_target = SMPZONE_PROTOCOL_SSP;
    allow_for_one_round(HEAD, HOSTS_A, HOSTS_A);
    assert_findings("");

    start_apart(1);
    link_at(HEAD, HOST)->attached_target = SMPZONE_PROTOCOL_SSP;
    plug_host(HEAD, SPARE, HOSTS_A);
    allow_for_one_round(HEAD, HOSTS_A, HOSTS_A);
    assert_findings("leak 0.1>0.0 step 1");
}

static void start_with_a_wide_host(void)
{
    start_apart(1);
    plug_host(HEAD, SPARE, HOSTS_A);
    *link_at(HEAD, SPARE) = *link_at(HEAD, HOST);
}

TEST(a_host_whose_lanes_are_alike_is_named_by_the_first)
{
    start_apart(1);
    plug_host(HEAD, UPLINK, HOSTS_B);
    plug_host(HEAD, UPLINK + 1, HOSTS_B);
    *link_at(HEAD, UPLINK + 1) = *link_at(HEAD, UPLINK);
    allow_for_one_round(HEAD, HOSTS_B, DISKS_A);
    assert_findings("leak 0.2>0.6 step 1");
}

TEST(each_lane_of_a_host_has_its_own_group)
{
    start_with_a_wide_host();
    activate(HEAD)->phys[SPARE].zone_group = HOSTS_B;
    *saved(HEAD) = *old(HEAD);
    next_round();
    *activate(HEAD) = *old(HEAD);
    assert_findings("loss 0.1>0.6 step 1; leak 0.1>0.7 step 1");

    start_with_a_wide_host();
    wanted(HEAD)->phys[SPARE].zone_group = CLOSED;
    (void)activate(HEAD);
    assert_findings("leak 0.1>0.6 step 1 lasts");
}

/* Several expanders. */

TEST(members_with_no_cable_between_them_are_out_of_each_others_reach)
{
    start_apart(2);
    disable_for_one_round(SHELF);
    assert_findings("");
}

static void start_with_only_the_shelf_allowing(void)
{
    start_chain(2);
    allow(old(SHELF), HOSTS_A, DISKS_B);
}

TEST(the_steps_of_a_round_may_take_effect_in_any_order)
{
    start_with_only_the_shelf_allowing();
    deny(activate(SHELF), HOSTS_A, DISKS_B);
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>1.7 step 2");
}

TEST(a_round_has_taken_effect_before_the_next_begins)
{
    start_with_only_the_shelf_allowing();
    deny(activate(SHELF), HOSTS_A, DISKS_B);
    next_round();
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    assert_findings("");
}

TEST(a_number_that_changes_on_two_expanders_in_one_round_is_a_loss)
{
    start_chain(2);
    for (size_t member = HEAD; member <= SHELF; member++) {
        struct smpzone_zoning *zoning = activate(member);

        zoning->phys[HOST].zone_group = UNUSED;
        allow(zoning, UNUSED, DISKS_A);
    }
    assert_findings("loss 0.0>1.6 step 1");
}

TEST(with_table_routing_every_table_on_the_way_judges_the_disks_group)
{
    start_chain(3);
    deny_for_one_round(SHELF, HOSTS_A, DISKS_A);
    assert_findings("loss 0.0>1.6 step 1; loss 0.0>2.6 step 1");

    start_chain(3);
    allow_for_one_round(TAIL, HOSTS_A, DISKS_B);
    assert_findings("");
}

TEST(with_subtractive_routing_only_the_last_table_judges_the_disks_group)
{
    start_chain(3);
    move_host_to(TAIL);
    deny_for_one_round(SHELF, HOSTS_A, DISKS_A);
    assert_findings("loss 2.0>1.6 step 1");

    start_chain(3);
    move_host_to(TAIL);
    allow_for_one_round(HEAD, HOSTS_A, DISKS_B);
    assert_findings("leak 2.0>0.7 step 1");
}

TEST(a_source_group_past_a_table_gets_nowhere_even_subtractively)
{
    start_chain(3);
    move_host_to(TAIL);
    assert_ok(smpzone_table_init(&old(SHELF)->table, 128));
    for (size_t member = HEAD; member <= TAIL; member += 2) {
        allow(old(member), 200, DISKS_A);
        allow(old(member), HOSTS_A, RIGHTS);
        allow(old(member), 200, RIGHTS);
    }
    allow(old(HEAD), 200, DISKS_B);
    move_for_one_round(TAIL, HOST, 200);
    assert_findings("loss 2.0>0.6 step 1; rights-lost 2.0>0.0 step 1");
}

TEST(rights_further_on_depend_on_that_expanders_table_alone)
{
    start_chain(2);
    allow_for_one_round(SHELF, HOSTS_A, RIGHTS);
    assert_findings("rights-gained 0.0>1.0 step 1");
}

TEST(an_expander_with_zoning_disabled_passes_on_group_0_and_lets_its_links_fall_out)
{
    start_chain(3);
    unplug(SHELF, DISK_B);
    allow(old(HEAD), HOSTS_A, DISKS_B);
    disable_for_one_round(SHELF);
    assert_findings("loss 0.0>2.6 step 1; "
                    "leak 0.0>2.7 step 1 if reset; rights-gained 0.0>2.0 step 1 if reset");
}

TEST(the_group_of_an_inside_phy_has_no_effect)
{
    start_chain(2);
    set_link(activate(HEAD), DOWNLINK, CLOSED, ASKS);
    set_link(activate(SHELF), UPLINK, HOSTS_B, ASKS);
    assert_findings("");
}

TEST(on_a_boundary_link_the_near_end_is_the_destination_and_the_far_end_the_source)
{
    start_boundary(DISKS_A, HOSTS_A);
    move_for_one_round(HEAD, DOWNLINK + 1, DISKS_B);
    assert_findings("loss 0.0>1.6 step 1");

    start_boundary(DISKS_A, HOSTS_A);
    move_for_one_round(SHELF, UPLINK + 1, HOSTS_B);
    assert_findings("loss 0.0>1.6 step 1; leak 0.0>1.7 step 1");
}

TEST(nothing_leaks_through_a_closed_link)
{
    start_boundary(CLOSED, OPEN);
    allow_for_one_round(HEAD, HOSTS_A, UNUSED);
    assert_findings("");

    start_boundary(UNUSED, OPEN);
    allow_for_one_round(HEAD, HOSTS_A, UNUSED);
    assert_findings("leak 0.0>1.6 step 1; rights-gained 0.0>1.0 step 1");
}

TEST(each_branch_of_a_hub_is_reached_by_its_own_link)
{
    start_apart(3);
    cable(HEAD, DOWNLINK, SHELF, UPLINK);
    cable(HEAD, DOWNLINK + 1, TAIL, UPLINK);
    old(HEAD)->phys[DOWNLINK + 1].zone_group = DISKS_A;
    old(SHELF)->phys[UPLINK].zone_group = old(TAIL)->phys[UPLINK].zone_group = HOSTS_A;
    disable_for_one_round(SHELF);
    next_round();
    disable_for_one_round(TAIL);
    assert_findings("leak 0.0>2.7 step 3");
}

/* Each lane gives a connection another source group. */
static void start_with_lanes(unsigned lanes)
{
    start_apart(2);
    desk.before[HEAD].general.number_of_phys = desk.before[SHELF].general.number_of_phys = 64;
    for (unsigned phy = 8; phy < 8 + lanes; phy++) {
        cable(HEAD, phy, SHELF, phy);
        old(HEAD)->phys[phy].zone_group = DISKS_A;
        old(SHELF)->phys[phy].zone_group = (uint8_t)(100 + phy);
    }
    (void)activate(HEAD);
}

TEST(more_ways_to_arrive_than_can_be_followed_are_unchecked)
{
    start_with_lanes(48);
    assert_findings("");
    start_with_lanes(49);
    assert_findings("unchecked 0.0>1.0 step 1 lasts");
}

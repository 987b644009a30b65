/* Expanders outside the plan, behind which there may be any host and any disk. */
#include "desk.h"

TEST(a_stranger_counts_as_a_disk)
{
    start_apart(1);
    plug_stranger(HEAD, DOWNLINK, UNUSED);
    allow(activate(HEAD), HOSTS_A, UNUSED);
    next_round();
    deny(activate(HEAD), HOSTS_A, UNUSED);
    assert_findings("leak 0.0>0.4 step 1");
}

TEST(a_stranger_counts_as_a_host)
{
    start_apart(1);
    plug_stranger(HEAD, UPLINK, HOSTS_B);
    deny(activate(HEAD), HOSTS_B, DISKS_B);
    next_round();
    allow(activate(HEAD), HOSTS_B, DISKS_B);
    assert_findings("loss 0.2>0.7 step 1");
}

TEST(a_member_counts_as_neither)
{
    start_boundary(UNUSED, CLOSED);
    allow(activate(HEAD), UNUSED, DISKS_B);
    allow(activate(SHELF), HOSTS_B, UNUSED);
    next_round();
    allow(activate(HEAD), HOSTS_A, UNUSED);
    next_round();
    *activate(HEAD) = *old(HEAD);
    assert_findings("");
}

TEST(a_stranger_is_in_group_1_for_as_long_as_it_is_inside_and_asked_to_be)
{
    start_apart(1);
    plug_stranger(HEAD, DOWNLINK, CLOSED);
    set_link(old(HEAD), DOWNLINK, CLOSED, ASKS);
    link_at(HEAD, DOWNLINK)->inside_zpsds = true;
    set_link(activate(HEAD), DOWNLINK, CLOSED, DOES_NOT_ASK);
    next_round();
    set_link(activate(HEAD), DOWNLINK, CLOSED, ASKS);
    assert_findings("loss 0.0>0.4 step 1; rights-lost 0.4>0.0 step 1");
}

TEST(asking_does_not_bring_a_stranger_inside)
{
    start_apart(1);
    plug_stranger(HEAD, DOWNLINK, CLOSED);
    set_link(activate(HEAD), DOWNLINK, CLOSED, ASKS);
    assert_findings("");
}

/* One stranger may join the head to the shelf. It is a disk to one, and a host to the other. */
static void start_with_a_stranger_between(void)
{
    start_apart(2);
    plug_stranger(HEAD, DOWNLINK, UNUSED);
    plug_stranger(SHELF, UPLINK, HOSTS_B);
}

TEST(a_grant_through_a_stranger_while_another_tree_has_yet_to_withdraw_is_unchecked)
{
    start_with_a_stranger_between();
    allow(activate(HEAD), HOSTS_A, UNUSED);
    next_round();
    deny(activate(SHELF), HOSTS_B, DISKS_B);
    assert_findings("unchecked 1.2>1.7 step 1");
}

TEST(so_it_is_if_the_grant_is_in_the_later_tree)
{
    start_with_a_stranger_between();
    allow(old(HEAD), HOSTS_A, UNUSED);
    allow(activate(SHELF), HOSTS_B, DISKS_A);
    next_round();
    deny(activate(HEAD), HOSTS_A, UNUSED);
    assert_findings("unchecked 1.2>1.6 step 1");
}

TEST(so_it_is_if_the_members_of_the_two_trees_alternate)
{
    start_apart(3);
    cable(HEAD, DOWNLINK, TAIL, UPLINK);
    plug_stranger(HEAD, SPARE, UNUSED);
    plug_stranger(SHELF, SPARE, HOSTS_B);
    plug_stranger(TAIL, SPARE, HOSTS_B);
    allow(activate(HEAD), HOSTS_A, UNUSED);
    allow(activate(SHELF), HOSTS_B, DISKS_A);
    deny(activate(TAIL), HOSTS_B, DISKS_B);
    assert_findings("unchecked 2.1>2.7 step 2");
}

TEST(a_grant_through_a_stranger_after_the_withdrawal_is_safe)
{
    start_with_a_stranger_between();
    save_everything();
    deny(activate(SHELF), HOSTS_B, DISKS_B);
    next_round();
    allow(activate(HEAD), HOSTS_A, UNUSED);
    assert_findings("");
}

TEST(two_trees_may_both_grant_or_both_withdraw_through_strangers)
{
    start_with_a_stranger_between();
    allow(activate(HEAD), HOSTS_A, UNUSED);
    allow(activate(SHELF), HOSTS_B, DISKS_A);
    assert_findings("");

    start_with_a_stranger_between();
    allow(old(HEAD), HOSTS_A, UNUSED);
    deny(activate(HEAD), HOSTS_A, UNUSED);
    deny(activate(SHELF), HOSTS_B, DISKS_B);
    assert_findings("");
}

TEST(one_tree_may_grant_and_withdraw_through_strangers_at_once)
{
    start_with_a_stranger_between();
    struct smpzone_zoning *zoning = activate(SHELF);
    allow(zoning, HOSTS_B, DISKS_A);
    deny(zoning, HOSTS_B, DISKS_B);
    assert_findings("");
}

TEST(a_grant_that_passes_no_stranger_is_no_other_trees_concern)
{
    start_with_a_stranger_between();
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    deny(activate(SHELF), HOSTS_B, DISKS_B);
    assert_findings("");
}

/* Links whose lanes are not alike. */
#include "desk.h"

TEST(a_lane_that_stays_inside_does_not_fall_out_with_one_that_leaves)
{
    const struct smpzone_phy_info closed = {.zone_group = CLOSED};

    start_chain(2);
    activate(HEAD)->phys[DOWNLINK + 1] = closed;
    activate(SHELF)->phys[UPLINK + 1] = closed;
    next_round();
    reset_lane(HEAD, DOWNLINK + 1);
    assert_findings("loss 0.0>1.6 step 3 lasts");
}

/* Steps 1 and 2. */
static void take_the_shelfs_disk_for_a_round(void)
{
    deny(activate(SHELF), HOSTS_A, DISKS_A);
    next_round();
    allow(activate(SHELF), HOSTS_A, DISKS_A);
}

static void close_until_the_last_step(size_t member, unsigned phy)
{
    uint8_t group = old(member)->phys[phy].zone_group;

    old(member)->phys[phy].zone_group = CLOSED;
    take_the_shelfs_disk_for_a_round();
    next_round();
    activate(member)->phys[phy].zone_group = group;
}

TEST(a_lane_that_is_closed_at_either_end_hides_no_loss_on_the_lowest)
{
    for (size_t root = HEAD; root <= SHELF; root++) {
        for (size_t closed = HEAD; closed <= SHELF; closed++) {
            start_boundary(DISKS_A, HOSTS_A);
            desk.root = root;
            close_until_the_last_step(closed, (closed == HEAD ? DOWNLINK : UPLINK) + 1);
            assert_findings("loss 0.0>1.6 step 1");
        }
    }
}

TEST(nothing_is_lost_across_a_link_whose_lowest_lane_was_closed)
{
    start_boundary(DISKS_A, HOSTS_A);
    close_until_the_last_step(HEAD, DOWNLINK);
    assert_findings("");
}

TEST(a_link_that_is_renumbered_in_one_activate_loses_nothing_on_its_lowest_lane)
{
    start_boundary(DISKS_A, HOSTS_A);
    old(HEAD)->phys[DOWNLINK + 1].zone_group = CLOSED;
    struct smpzone_zoning *zoning = activate(SHELF);
    set_link(zoning, UPLINK, UNUSED, DOES_NOT_ASK);
    allow(zoning, UNUSED, DISKS_A);
    deny(zoning, HOSTS_A, DISKS_A);
    next_round();
    set_link(activate(HEAD), DOWNLINK, DISKS_A, DOES_NOT_ASK);
    assert_findings("");
}

TEST(the_lowest_lane_may_be_on_phy_0)
{
    start_apart(2);
    plug_host(HEAD, DOWNLINK, HOSTS_A);
    cable(HEAD, 0, SHELF, UPLINK);
    cable(HEAD, 1, SHELF, UPLINK + 1);
    set_link(old(HEAD), 0, DISKS_A, DOES_NOT_ASK);
    set_link(old(SHELF), UPLINK, HOSTS_A, DOES_NOT_ASK);
    close_until_the_last_step(HEAD, 1);
    assert_findings("loss 0.4>1.6 step 1");
}

TEST(a_lane_that_differs_only_in_being_outside_hides_no_loss)
{
    start_chain(2);
    set_link(old(HEAD), DOWNLINK, CLOSED, ASKS);
    set_link(old(SHELF), UPLINK, CLOSED, ASKS);
    link_at(HEAD, DOWNLINK + 1)->inside_zpsds = link_at(SHELF, UPLINK + 1)->inside_zpsds = false;
    take_the_shelfs_disk_for_a_round();
    next_round();
    reset_lane(HEAD, DOWNLINK + 1);
    assert_findings("loss 0.0>1.6 step 1");
}

TEST(a_lane_that_is_only_saved_closed_hides_no_loss_at_a_restart)
{
    start_boundary(DISKS_A, HOSTS_A);
    save_everything();
    saved(HEAD)->phys[DOWNLINK + 1].zone_group = CLOSED;
    (void)activate(SHELF);
    deny(saved(SHELF), HOSTS_A, DISKS_A);
    next_round();
    (void)activate(SHELF);
    (void)activate(HEAD);
    assert_findings("loss 0.0>1.6 step 1 if restart");
}

/* The checker tells of what can happen, and of nothing else. */
#include "bench.h"

static unsigned findings_at(size_t member)
{
    const uint8_t *findings = bench.members[member].report.findings;

    return findings[SMPZONE_TRIGGER_NONE] | findings[SMPZONE_TRIGGER_LINK_RESET] |
           findings[SMPZONE_TRIGGER_RESTART];
}

/* A host's phy in group 1 that asks to be inside the ZPSDS. */

static void plan_for_b_to_be_open_and_ask(void)
{
    start_one(8, "");
    plan_zoning(8, false);
    bench.wanted[HEAD].phys[HOST_B_PHY].zone_group = SMPZONE_GROUP_OPEN;
    bench.wanted[HEAD].phys[HOST_B_PHY].requested_inside_zpsds = true;
}

static void restart_the_head(void)
{
    domain_finish_saves(&bench.domain);
    domain_power_cycle(&bench.domain.expanders[HEAD]);
    domain_advance(&bench.domain, 1000);
}

TEST(a_host_that_is_saved_in_group_1_stays_so_though_its_phy_asks_to_be_inside)
{
    plan_for_b_to_be_open_and_ask();
    bench.members[HEAD].wanted_saved = &bench.wanted[HEAD];
    assert_ok(apply());
    assert_int_equal(send_as(0, HEAD, "40 86 03 09 @40"), 0);
    assert_int_equal(send_as(0, HEAD, "40 8a 00 02 0000 06 01 01 14 00 01 @12"), 0); /* save it */
    assert_int_equal(send_as(0, HEAD, "40 87 00 01 @8"), 0);
    assert_int_equal(send_as(0, HEAD, "40 88 00 01 @8"), 0);
    restart_the_head();
    assert_true(opens(1, HEAD, DISK_A_PHY));

    read_all();
    want_pair(8, 11, true);
    bench.wanted_saved[HEAD] = bench.before[HEAD].saved;
    bench.members[HEAD].wanted_saved = &bench.wanted_saved[HEAD];
    bench.options.refuse_findings = true;
    assert_ok(apply());
    restart_the_head();
    assert_true(opens(1, HEAD, DISK_A_PHY));
}

TEST(a_host_that_is_to_be_saved_in_group_0_instead_of_1_is_a_finding)
{
    plan_for_b_to_be_open_and_ask();
    bench.members[HEAD].wanted_saved = &bench.wanted[HEAD];
    assert_ok(apply());
    assert_true(opens(1, HEAD, DISK_A_PHY));
    restart_the_head();
    assert_false(opens(1, HEAD, DISK_A_PHY));
    assert_true((findings_at(HEAD) & SMPZONE_FINDING_LOSS) != 0);
}

/* Links whose lanes differ. */

static unsigned lane;

static void plan_to_take_one_lane_out(void)
{
    zone_the_chain("");
    read_all();
    bench.wanted[HEAD].phys[DOWNLINK + lane] = bench.wanted[SHELF].phys[UPLINK + lane] =
        (struct smpzone_phy_info){0};
}

static void nothing_leaks_after_a_flap(void)
{
    flap(HEAD, DOWNLINK);
    assert_false(opens(0, SHELF, DISK_B_PHY) || opens(1, SHELF, DISK_A_PHY));
}

TEST(one_lane_can_leave_the_zpsds_while_the_other_stays)
{
    for (lane = 0; lane < 2; lane++) {
        at_every_step(plan_to_take_one_lane_out, nothing_leaks_after_a_flap);
        for (size_t i = 0; i < bench.count; i++) {
            /* A connection that takes the closed lane is refused. */
            assert_int_equal(findings_at(i) &
                                 ~(unsigned)(SMPZONE_FINDING_LOSS | SMPZONE_FINDING_RIGHTS_LOST),
                             0);
        }
    }
}

/* The first lane is inside only for want of a reset. The second has had one, and is closed. */
static void plan_to_disable_across_one_inside_lane(void)
{
    start_chain("");
    move_host_b_to_the_tail();
    plan_zoning(8, false);
    assert_ok(apply());
    read_all();
    want_link(HEAD, DOWNLINK, SMPZONE_GROUP_ISOLATED, false);
    bench.options.reset_links = false;
    assert_ok(apply());
    link_reset(&bench.domain.expanders[HEAD], DOWNLINK + 1);
    domain_settle(&bench.domain);
    read_directly();
    for (size_t i = 0; i < bench.count; i++) {
        bench.wanted[i].enabled = false;
    }
}

static void any_loss_on_the_head_was_found(void)
{
    assert_true(opens(1, HEAD, DISK_B_PHY) || (findings_at(HEAD) & SMPZONE_FINDING_LOSS) != 0);
}

TEST(a_closed_lane_does_not_hide_a_loss_on_the_one_that_carries_the_link)
{
    at_every_step(plan_to_disable_across_one_inside_lane, any_loss_on_the_head_was_found);
}

/* Management rights that are gained. */

static void plan_to_disable_the_chain(void)
{
    start_chain("quirks: [literal-links],");
    move_host_b_to_the_tail();
    plan_zoning(8, true);
    assert_ok(apply());
    read_all();
    for (size_t i = 0; i < bench.count; i++) {
        bench.wanted[i].enabled = false;
    }
}

static bool b_has_managed;

static void flap_and_see_whether_b_manages(void)
{
    flap(SHELF, DOWNLINK);
    b_has_managed |= manages(1, HEAD);
}

TEST(a_flap_while_a_zpsds_is_disabled_gives_rights_and_a_risk_says_why)
{
    b_has_managed = false;
    at_every_step(plan_to_disable_the_chain, flap_and_see_whether_b_manages);
    assert_true(b_has_managed && (findings_at(HEAD) & SMPZONE_FINDING_RIGHTS_GAINED) != 0);
    assert_true((bench.members[HEAD].report.risks & SMPZONE_RISK_OPEN_GROUP) != 0);
}

/* First only the shelf's table keeps host b from managing it, and then only the head's. */
static void plan_to_grant_rights_behind_a_boundary_that_b_is_to_lose(void)
{
    zone_the_chain("");
    read_all();
    want_link(HEAD, DOWNLINK, 12, false);
    want_link(SHELF, UPLINK, 13, false);
    want_pair(8, 12, true);
    want_pair(9, 12, true);
    watch(deliver_directly);
    assert_ok(apply());
    read_directly();
    want_pair(9, 12, false);
    want_pair(13, SMPZONE_GROUP_MANAGEMENT, true);
}

static void see_whether_b_manages_the_shelf(void)
{
    b_has_managed |= manages(1, SHELF);
}

TEST(rights_that_are_granted_behind_a_boundary_too_early_are_a_finding_with_no_risk)
{
    b_has_managed = false;
    at_every_step(plan_to_grant_rights_behind_a_boundary_that_b_is_to_lose,
                  see_whether_b_manages_the_shelf);
    assert_true(b_has_managed && !manages(1, SHELF));
    assert_int_equal(findings_at(SHELF), SMPZONE_FINDING_RIGHTS_GAINED);
    assert_int_equal(bench.members[HEAD].report.risks | bench.members[SHELF].report.risks, 0);
}

/* Links that join or leave the ZPSDS, by table 33 of 07-305r2. */
#include "desk.h"

#include <stdio.h>

/* Steps 1 and 2. */
static void ask_at_both_ends(void)
{
    set_link(activate(HEAD), DOWNLINK, CLOSED, ASKS);
    set_link(activate(SHELF), UPLINK, CLOSED, ASKS);
    next_round();
}

TEST(a_link_joins_when_both_ends_ask_and_it_is_reset_from_either)
{
    start_boundary(CLOSED, CLOSED);
    ask_at_both_ends();
    reset_link(HEAD, DOWNLINK);
    assert_findings("");

    start_boundary(CLOSED, CLOSED);
    ask_at_both_ends();
    reset_link(SHELF, UPLINK);
    assert_findings("");
}

TEST(a_link_does_not_join_without_a_reset_of_every_lane)
{
    start_boundary(CLOSED, CLOSED);
    ask_at_both_ends();
    assert_findings("loss 0.0>1.6 step 2 lasts");
    reset_lane(HEAD, DOWNLINK + 1);
    assert_findings("loss 0.0>1.6 step 3 lasts");
}

TEST(a_reset_before_both_ends_ask_joins_nothing)
{
    for (size_t first = HEAD; first <= SHELF; first++) {
        static const unsigned ends[] = {[HEAD] = DOWNLINK, [SHELF] = UPLINK};

        start_boundary(CLOSED, CLOSED);
        set_link(activate(first), ends[first], CLOSED, ASKS);
        next_round();
        reset_link(HEAD, DOWNLINK);
        next_round();
        set_link(activate(1 - first), ends[1 - first], CLOSED, ASKS);
        assert_findings("loss 0.0>1.6 step 4 lasts");
    }
}

TEST(an_end_with_zoning_disabled_does_not_ask)
{
    start_boundary(CLOSED, CLOSED);
    old(SHELF)->enabled = false;
    ask_at_both_ends();
    reset_link(HEAD, DOWNLINK);
    next_round();
    activate(SHELF)->enabled = true;
    assert_findings("loss 0.0>1.6 step 5 lasts");
}

static void start_closed_with_stale_tables(void)
{
    start_boundary(CLOSED, CLOSED);
    allow(old(HEAD), HOSTS_A, DISKS_B);
    allow(old(SHELF), HOSTS_A, DISKS_B);
}

TEST(a_link_whose_ends_both_ask_may_join_by_itself)
{
    start_closed_with_stale_tables();
    ask_at_both_ends();
    deny(activate(SHELF), HOSTS_A, DISKS_B);
    next_round();
    reset_link(HEAD, DOWNLINK);
    assert_findings("leak 0.0>1.7 step 2 if reset");
}

TEST(one_lane_that_joins_too_early_is_enough_for_a_leak)
{
    start_closed_with_stale_tables();
    ask_at_both_ends();
    reset_link(HEAD, DOWNLINK);
    next_round();
    deny(activate(SHELF), HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>1.7 step 2 if reset; leak 0.0>1.7 step 3");
}

TEST(a_lane_that_is_inside_already_needs_no_reset_and_its_reset_stands_for_no_other)
{
    for (unsigned lane = 0; lane < 2; lane++) {
        start_chain(2);
        link_at(HEAD, DOWNLINK + 1)->inside_zpsds = link_at(SHELF, UPLINK + 1)->inside_zpsds =
            false;
        old(HEAD)->phys[DOWNLINK + 1].zone_group = old(SHELF)->phys[UPLINK + 1].zone_group = CLOSED;
        reset_lane(HEAD, DOWNLINK + lane);
        assert_findings(lane == 0 ? "loss 0.0>1.6 step 1 lasts" : "");
    }
}

TEST(a_link_with_only_one_end_inside_is_made_whole_by_a_reset)
{
    for (size_t outside = HEAD; outside <= SHELF; outside++) {
        unsigned end = outside == HEAD ? DOWNLINK : UPLINK;

        start_chain(2);
        link_at(outside, end)->inside_zpsds = link_at(outside, end + 1)->inside_zpsds = false;
        set_link(old(outside), end, CLOSED, ASKS);
        reset_lane(HEAD, DOWNLINK);
        assert_findings("loss 0.0>1.6 step 1 lasts");
        reset_lane(HEAD, DOWNLINK + 1);
        assert_findings("");
    }
}

TEST(a_reset_of_a_hosts_or_a_disks_phy_changes_no_link)
{
    start_boundary(CLOSED, CLOSED);
    ask_at_both_ends();
    reset_lane(SHELF, DISK_A);
    reset_lane(HEAD, HOST);
    assert_findings("loss 0.0>1.6 step 4 lasts");
}

/* Steps 1 and 2. */
static void close_both_ends(void)
{
    set_link(activate(HEAD), DOWNLINK, CLOSED, DOES_NOT_ASK);
    set_link(activate(SHELF), UPLINK, CLOSED, DOES_NOT_ASK);
    next_round();
}

TEST(a_link_that_no_longer_asks_stays_inside_until_every_lane_is_reset)
{
    start_chain(2);
    close_both_ends();
    assert_findings("leak 0.0>1.6 step 2 lasts");
    reset_lane(HEAD, DOWNLINK);
    assert_findings("leak 0.0>1.6 step 3 lasts");
    reset_lane(HEAD, DOWNLINK + 1);
    assert_findings("");
}

TEST(a_reset_is_owed_even_if_no_value_changes_but_only_if_resets_are_wanted)
{
    start_chain(2);
    set_link(old(HEAD), DOWNLINK, CLOSED, DOES_NOT_ASK);
    assert_findings("");
    desk.options.reset_links = true;
    assert_findings("leak 0.0>1.6 step 0 lasts");
}

TEST(two_resets_of_one_lane_do_not_stand_for_another)
{
    for (size_t member = HEAD; member <= SHELF; member++) {
        start_chain(2);
        close_both_ends();
        reset_lane(HEAD, DOWNLINK);
        reset_lane(member, member == HEAD ? DOWNLINK : UPLINK);
        assert_findings("leak 0.0>1.6 step 4 lasts");
    }
}

TEST(a_reset_in_an_earlier_round_does_not_stand_for_another_lane)
{
    start_chain(2);
    close_both_ends();
    reset_lane(HEAD, DOWNLINK);
    next_round();
    activate(HEAD)->phys[DOWNLINK].requested_inside_zpsds = true;
    activate(SHELF)->phys[UPLINK].requested_inside_zpsds = true;
    next_round();
    close_both_ends();
    assert_findings("leak 0.0>1.6 step 7 lasts; rights-gained 0.0>1.0 step 5 if reset");
}

TEST(a_link_leaves_whichever_end_is_nearer_the_manager)
{
    start_chain(2);
    desk.root = SHELF;
    close_both_ends();
    reset_link(SHELF, UPLINK);
    assert_findings("");
}

TEST(a_lane_stays_as_its_last_reset_left_it)
{
    start_boundary(CLOSED, CLOSED);
    ask_at_both_ends();
    reset_link(HEAD, DOWNLINK);
    next_round();
    close_both_ends();
    reset_lane(HEAD, DOWNLINK);
    assert_findings("leak 0.0>1.6 step 7 lasts");

    start_chain(2);
    close_both_ends();
    reset_link(HEAD, DOWNLINK);
    next_round();
    ask_at_both_ends();
    reset_lane(HEAD, DOWNLINK);
    assert_non_null(strstr(findings(), "loss 0.0>1.6 step 7 lasts"));
    assert_int_equal(desk.members[SHELF].report.findings[SMPZONE_TRIGGER_NONE],
                     SMPZONE_FINDING_LOSS);
}

TEST(a_link_that_has_left_stays_out_and_a_reset_of_another_link_does_not_count)
{
    start_chain(3);
    set_link(activate(SHELF), DOWNLINK, CLOSED, DOES_NOT_ASK);
    set_link(activate(TAIL), UPLINK, CLOSED, DOES_NOT_ASK);
    next_round();
    reset_link(SHELF, UPLINK);
    assert_findings("leak 0.0>2.6 step 4 lasts");
    next_round();
    reset_link(SHELF, DOWNLINK);
    next_round();
    verify(TAIL);
    assert_findings("");
}

TEST(a_link_that_is_closed_while_it_leaves_is_a_loss_of_disks_and_rights)
{
    start_chain(2);
    allow(old(SHELF), HOSTS_A, RIGHTS);
    close_both_ends();
    reset_link(HEAD, DOWNLINK);
    next_round();
    set_link(activate(HEAD), DOWNLINK, DISKS_A, DOES_NOT_ASK);
    set_link(activate(SHELF), UPLINK, HOSTS_A, DOES_NOT_ASK);
    assert_findings("loss 0.0>1.6 step 1 if reset; rights-lost 0.0>1.0 step 1 if reset; "
                    "loss 0.0>1.6 step 3; rights-lost 0.0>1.0 step 3");
}

/*
 * The rest are tried in both directions. The host is on the near member, and the far one has only
 * a disk that it must not reach. In the end the host's connections arrive there in group HOSTS_A.
 */
struct sides {
    size_t near;
    size_t far;
    unsigned near_end;
    unsigned far_end;
};

static const struct sides both_ways[] = {{HEAD, SHELF, DOWNLINK, UPLINK},
                                         {SHELF, HEAD, UPLINK, DOWNLINK}};

#define FOR_BOTH_WAYS(way) \
    for (const struct sides *(way) = both_ways; (way) < both_ways + COUNT(both_ways); (way)++)

static void place_host_and_disk(const struct sides *way)
{
    move_host_to(way->near);
    unplug(way->far, DISK_A);
}

static void set_near(const struct sides *way, uint8_t group, enum request request)
{
    set_link(activate(way->near), way->near_end, group, request);
}

static void set_far(const struct sides *way, uint8_t group, enum request request)
{
    set_link(activate(way->far), way->far_end, group, request);
}

static void assert_opened_by_a_reset(const struct sides *way, unsigned step)
{
    char expected[128];

    snprintf(expected, sizeof expected,
             "leak %zu.0>%zu.7 step %u if reset; rights-gained %zu.0>%zu.0 step %u if reset",
             way->near, way->far, step, way->near, way->far, step);
    assert_findings(expected);
}

TEST(an_end_that_falls_out_in_group_1_gives_everything)
{
    FOR_BOTH_WAYS(way)
    {
        start_chain(2);
        place_host_and_disk(way);
        set_near(way, DISKS_A, DOES_NOT_ASK);
        next_round();
        set_far(way, HOSTS_A, DOES_NOT_ASK);
        next_round();
        reset_link(HEAD, DOWNLINK);
        assert_opened_by_a_reset(way, 1);
    }
}

TEST(an_end_that_has_stopped_asking_keeps_the_group_that_it_was_given)
{
    FOR_BOTH_WAYS(way)
    {
        start_chain(2);
        place_host_and_disk(way);
        set_far(way, HOSTS_A, DOES_NOT_ASK);
        next_round();
        set_near(way, DISKS_A, DOES_NOT_ASK);
        next_round();
        reset_link(HEAD, DOWNLINK);
        assert_findings("");
    }
}

TEST(while_both_ends_ask_a_reset_puts_an_end_back_in_group_1)
{
    FOR_BOTH_WAYS(way)
    {
        start_chain(2);
        place_host_and_disk(way);
        set_link(old(way->far), way->far_end, HOSTS_A, ASKS);
        set_near(way, DISKS_A, DOES_NOT_ASK);
        next_round();
        set_far(way, HOSTS_A, DOES_NOT_ASK);
        next_round();
        reset_link(HEAD, DOWNLINK);
        assert_opened_by_a_reset(way, 1);
    }
}

/* Steps 1 to 4. The far end still asks, so a reset before step 2 may have put it in group 1. */
static void leave_with_the_near_end_closed(const struct sides *way)
{
    set_far(way, HOSTS_A, ASKS);
    next_round();
    set_near(way, CLOSED, DOES_NOT_ASK);
    next_round();
    reset_link(HEAD, DOWNLINK);
    next_round();
}

static void open_the_near_end_and_then_load_the_far_one(const struct sides *way)
{
    set_near(way, DISKS_A, DOES_NOT_ASK);
    next_round();
    set_far(way, HOSTS_A, DOES_NOT_ASK);
}

TEST(an_end_that_was_put_back_in_group_1_stays_there_after_the_link_has_left)
{
    FOR_BOTH_WAYS(way)
    {
        start_chain(2);
        place_host_and_disk(way);
        leave_with_the_near_end_closed(way);
        verify(way->near);
        next_round();
        open_the_near_end_and_then_load_the_far_one(way);
        assert_opened_by_a_reset(way, 6);
    }
}

TEST(one_lane_that_was_put_back_in_group_1_is_enough)
{
    FOR_BOTH_WAYS(way)
    {
        start_chain(2);
        place_host_and_disk(way);
        set_link(old(way->far), way->far_end, HOSTS_A, DOES_NOT_ASK);
        old(way->far)->phys[way->far_end].requested_inside_zpsds = true;
        set_near(way, CLOSED, DOES_NOT_ASK);
        next_round();
        open_the_near_end_and_then_load_the_far_one(way);
        next_round();
        reset_link(HEAD, DOWNLINK);
        assert_opened_by_a_reset(way, 2);
    }
}

TEST(an_end_is_not_put_in_group_1_before_the_other_asks)
{
    FOR_BOTH_WAYS(way)
    {
        start_chain(2);
        place_host_and_disk(way);
        set_link(old(way->near), way->near_end, DISKS_A, DOES_NOT_ASK);
        set_link(old(way->far), way->far_end, HOSTS_A, ASKS);
        set_near(way, CLOSED, ASKS);
        assert_findings("");
    }
}

TEST(reading_or_activating_that_member_again_rules_out_group_1)
{
    FOR_BOTH_WAYS(way)
    {
        for (unsigned activates = 0; activates < 2; activates++) {
            start_chain(2);
            place_host_and_disk(way);
            leave_with_the_near_end_closed(way);
            if (activates) {
                (void)activate(way->far);
            } else {
                verify(way->far);
            }
            next_round();
            open_the_near_end_and_then_load_the_far_one(way);
            assert_findings("");
        }
    }
}

TEST(reading_it_in_the_round_in_which_the_other_end_stops_asking_rules_out_nothing)
{
    FOR_BOTH_WAYS(way)
    {
        start_chain(2);
        place_host_and_disk(way);
        set_link(old(way->far), way->far_end, HOSTS_A, ASKS);
        set_near(way, CLOSED, DOES_NOT_ASK);
        verify(way->far);
        next_round();
        reset_link(HEAD, DOWNLINK);
        next_round();
        open_the_near_end_and_then_load_the_far_one(way);
        assert_opened_by_a_reset(way, 5);
    }
}

TEST(a_link_that_the_plan_has_brought_inside_is_in_group_1_too)
{
    FOR_BOTH_WAYS(way)
    {
        start_boundary(CLOSED, CLOSED);
        place_host_and_disk(way);
        ask_at_both_ends();
        reset_link(HEAD, DOWNLINK);
        next_round();
        set_near(way, DISKS_A, DOES_NOT_ASK);
        next_round();
        set_near(way, CLOSED, ASKS);
        assert_opened_by_a_reset(way, 5);
    }
}

/* What expanders load when they restart, at any step. */
#include "desk.h"

static void start_saving(size_t count)
{
    start_chain(count);
    save_everything();
}

static void save_a_leak_for_one_round(void)
{
    (void)activate(HEAD);
    allow(saved(HEAD), HOSTS_A, DISKS_B);
    next_round();
    (void)activate(HEAD);
}

TEST(what_a_step_saves_can_leak_after_a_restart)
{
    start_saving(1);
    save_a_leak_for_one_round();
    assert_findings("leak 0.0>0.7 step 1 if restart");
    assert_bytes(desk.members[HEAD].report.findings, 3, "00 00 01");
}

TEST(restarts_are_checked_only_where_all_saved_values_were_read)
{
    start_saving(1);
    desk.before[HEAD].saved_read = SMPZONE_SETTING_TABLE | SMPZONE_SETTING_PHYS;
    save_a_leak_for_one_round();
    assert_findings("");
}

TEST(a_kind_is_told_only_for_the_first_trigger_that_brings_it_about)
{
    start_saving(1);
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    next_round();
    deny(activate(HEAD), HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>0.7 step 1");
    assert_bytes(desk.members[HEAD].report.findings, 3, "01 00 00");
}

TEST(a_step_that_saves_zoning_as_disabled_leaks_after_a_restart)
{
    start_saving(1);
    (void)activate(HEAD);
    saved(HEAD)->enabled = false;
    next_round();
    (void)activate(HEAD);
    assert_findings("leak 0.0>0.7 step 1 if restart");
}

TEST(what_a_restart_would_have_given_before_the_plan_excuses_only_a_restart)
{
    start_saving(1);
    allow(saved(HEAD), HOSTS_A, DISKS_B);
    save_a_leak_for_one_round();
    assert_findings("");

    start_saving(1);
    allow(saved(HEAD), HOSTS_A, DISKS_B);
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    next_round();
    deny(activate(HEAD), HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>0.7 step 1");
}

TEST(what_the_wanted_saved_values_give_excuses_only_a_restart)
{
    start_saving(1);
    (void)activate(HEAD);
    allow(saved(HEAD), HOSTS_A, DISKS_B);
    assert_findings("");

    start_saving(1);
    allow(wanted_saved(HEAD), HOSTS_A, DISKS_B);
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    next_round();
    deny(activate(HEAD), HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>0.7 step 1");
}

TEST(a_withdrawal_that_the_steps_never_save_is_a_leak_that_lasts)
{
    start_saving(1);
    deny(activate(HEAD), HOSTS_A, DISKS_A);
    (void)wanted_saved(HEAD);
    allow(saved(HEAD), HOSTS_A, DISKS_A);
    assert_findings("leak 0.0>0.6 step 1 lasts if restart");
}

TEST(so_is_one_that_has_no_step_at_all)
{
    start_saving(2);
    allow(saved(HEAD), HOSTS_A, DISKS_B);
    deny(wanted_saved(HEAD), HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>0.7 step 0 lasts if restart");
}

TEST(a_plan_that_wants_no_change_answers_for_nothing_that_it_found)
{
    start_saving(2);
    desk.options.reset_links = true;
    desk.members[SHELF].wanted_saved = NULL;
    (void)saved(SHELF);
    allow(saved(HEAD), HOSTS_A, DISKS_B);
    allow(old(SHELF), HOSTS_A, DISKS_B);
    assert_findings("");
    verify(HEAD);
    assert_findings("leak 0.0>1.7 step 1 lasts if restart");
}

TEST(the_last_save_has_ended_once_the_plan_is_carried_out)
{
    start_saving(2);
    deny(activate(SHELF), HOSTS_A, DISKS_A);
    assert_findings("");
}

TEST(a_save_that_is_not_awaited_may_be_lost)
{
    for (unsigned awaits = 0; awaits < 2; awaits++) {
        start_saving(2);
        allow(old(SHELF), HOSTS_A, DISKS_B);
        deny(activate(SHELF), HOSTS_A, DISKS_B);
        (awaits ? next_round : next_round_without_awaiting_saves)();
        allow(activate(HEAD), HOSTS_A, DISKS_B);
        assert_findings(awaits ? "" : "leak 0.0>1.7 step 2 if restart");
    }
}

TEST(a_save_that_is_not_awaited_may_have_ended)
{
    start_saving(2);
    (void)activate(SHELF);
    allow(saved(SHELF), HOSTS_A, DISKS_B);
    next_round_without_awaiting_saves();
    (void)activate(SHELF);
    allow(activate(HEAD), HOSTS_A, DISKS_B);
    assert_findings("leak 0.0>1.7 step 3 if restart");
}

static void save_a_loss_for_one_round(void)
{
    (void)activate(HEAD);
    deny(saved(HEAD), HOSTS_A, DISKS_A);
    next_round();
    (void)activate(HEAD);
}

TEST(access_must_outlast_a_restart_if_every_member_that_activates_saves)
{
    start_saving(2);
    desk.members[SHELF].wanted_saved = NULL;
    save_a_loss_for_one_round();
    verify(SHELF);
    assert_findings("loss 0.0>0.6 step 1 if restart; loss 0.0>1.6 step 1 if restart");
}

TEST(access_need_not_outlast_a_restart_if_one_does_not)
{
    start_saving(2);
    desk.members[SHELF].wanted_saved = NULL;
    (void)activate(SHELF);
    save_a_loss_for_one_round();
    assert_findings("");
}

TEST(what_the_wanted_saved_values_do_not_give_may_be_lost_only_by_a_restart)
{
    start_saving(1);
    (void)activate(HEAD);
    deny(saved(HEAD), HOSTS_A, DISKS_A);
    assert_findings("");

    start_saving(1);
    deny(wanted_saved(HEAD), HOSTS_A, DISKS_A);
    deny(activate(HEAD), HOSTS_A, DISKS_A);
    next_round();
    allow(activate(HEAD), HOSTS_A, DISKS_A);
    assert_findings("loss 0.0>0.6 step 1");
}

static void save_link_for_one_round(size_t member, unsigned end, uint8_t group,
                                    enum request request)
{
    (void)activate(member);
    set_link(saved(member), end, group, request);
    next_round();
    (void)activate(member);
}

TEST(a_persistent_link_comes_up_inside_whatever_its_saved_group)
{
    start_saving(2);
    allow(old(HEAD), HOSTS_A, DISKS_B);
    save_link_for_one_round(SHELF, UPLINK, HOSTS_B, ASKS);
    assert_findings("");
}

TEST(an_end_that_restarts_comes_up_outside_unless_it_is_persistent)
{
    start_saving(2);
    allow(old(HEAD), HOSTS_A, DISKS_B);
    save_link_for_one_round(SHELF, UPLINK, HOSTS_B, ASKS_FOR_NOW);
    assert_findings("loss 0.0>1.6 step 1 if restart; leak 0.0>1.7 step 1 if restart");

    start_saving(2);
    save_link_for_one_round(HEAD, DOWNLINK, CLOSED, ASKS_FOR_NOW);
    assert_findings("loss 0.0>1.6 step 1 if restart");
}

TEST(an_end_that_restarts_comes_up_outside_unless_the_other_is_persistent_too)
{
    start_saving(2);
    allow(old(HEAD), HOSTS_A, DISKS_B);
    set_link(saved(SHELF), UPLINK, HOSTS_B, ASKS);
    set_link(activate(HEAD), DOWNLINK, OPEN, ASKS_FOR_NOW);
    set_link(saved(HEAD), DOWNLINK, CLOSED, ASKS);
    next_round();
    set_link(activate(HEAD), DOWNLINK, OPEN, ASKS);
    assert_findings("loss 0.0>1.6 step 1 if restart; leak 0.0>1.7 step 1 if restart");
}

TEST(an_end_that_does_not_restart_knows_its_neighbour_and_needs_no_persistence)
{
    start_chain(2);
    set_link(activate(HEAD), DOWNLINK, OPEN, ASKS_FOR_NOW);
    set_link(activate(SHELF), UPLINK, OPEN, ASKS_FOR_NOW);
    assert_findings("");
}

TEST(a_restart_resets_the_links_of_that_expander)
{
    start_saving(2);
    allow(old(HEAD), HOSTS_A, DISKS_B);
    (void)activate(SHELF);
    allow(saved(SHELF), HOSTS_A, DISKS_B);
    set_link(saved(SHELF), UPLINK, CLOSED, DOES_NOT_ASK);
    next_round();
    (void)activate(SHELF);
    assert_findings("loss 0.0>1.6 step 1 if restart");
}

TEST(a_neighbour_that_restarts_without_asking_leaves_this_end_in_group_1)
{
    start_saving(2);
    unplug(SHELF, DISK_A);
    set_link(old(SHELF), UPLINK, CLOSED, ASKS);
    save_link_for_one_round(HEAD, DOWNLINK, DISKS_A, DOES_NOT_ASK);
    assert_findings("leak 0.0>1.7 step 1 if restart; rights-gained 0.0>1.0 step 1 if restart");
}

/* Choices of the planner that random plans seldom depend on. */
#include "bench.h"

#undef MEMBERS_MAX /* the manager has its own */
#include "manager/planner/planner.h"

static void zone_and_read(void)
{
    start_chain("");
    plan_zoning(8, false);
    assert_ok(apply());
    read_all();
}

static void set_pair(size_t member, unsigned a, unsigned b, bool allowed)
{
    assert_ok(smpzone_table_set_pair(&bench.wanted[member].table, a, b, allowed));
}

TEST(where_tables_differ_before_and_after_no_grant_comes_before_a_withdrawal)
{
    zone_and_read();
    set_pair(HEAD, 8, 11, true);
    assert_ok(apply());
    read_all();
    set_pair(HEAD, 8, 11, false);
    set_pair(SHELF, 8, 11, true);
    assert_ok(apply());
    assert_int_equal(bench.members[SHELF].report.findings[SMPZONE_TRIGGER_NONE], 0);
    assert_false(opens(0, SHELF, DISK_B_PHY));
}

static enum smpzone_status die_once_the_disk_has_moved(const struct transfer *transfer)
{
    struct smpzone_phy_state state;

    assert_ok(smpzone_expander_get_phy(bench.domain.expanders[SHELF].zoning, SMPZONE_REPORT_CURRENT,
                                       DISK_A_PHY, &state));
    return state.info.zone_group == 10 ? deliver(transfer) : SMPZONE_E_TRANSPORT;
}

TEST(the_last_two_free_groups_are_enough_to_record_a_loan)
{
    zone_and_read();
    for (size_t member = 0; member < bench.count; member++) {
        for (unsigned group = 64; group < 126; group++) {
            set_pair(member, group, group, true);
        }
    }
    bench.wanted[SHELF].phys[DISK_A_PHY].zone_group = 11;
    watch(die_once_the_disk_has_moved);
    assert_int_not_equal(apply(), SMPZONE_OK);
    read_all();
    assert_int_equal(bench.before[SHELF].current.phys[DISK_A_PHY].zone_group, 127);
    assert_true(smpzone_manager_is_borrowed(&bench.before[SHELF].current, 127));
}

TEST(a_disk_on_its_way_to_group_0_borrows_no_number)
{
    zone_and_read();
    for (size_t member = 0; member < bench.count; member++) {
        set_pair(member, 20, 20, true);
    }
    bench.wanted[SHELF].phys[DISK_A_PHY].zone_group = SMPZONE_GROUP_ISOLATED;
    watch(die_once_the_disk_has_moved);
    assert_int_not_equal(apply(), SMPZONE_OK);
    read_all();
    assert_int_equal(bench.before[SHELF].current.phys[DISK_A_PHY].zone_group,
                     SMPZONE_GROUP_ISOLATED);
}

TEST(within_one_zpsds_a_grant_does_not_wait_for_a_withdrawal)
{
    zone_and_read();
    want_pair(8, 10, false);
    want_pair(8, 11, true);
    watch(deliver);
    assert_ok(apply());
    assert_int_equal(bench.sent[SMPZONE_FN_ZONE_ACTIVATE], bench.count);
}

TEST(a_link_that_stays_inside_borrows_no_number_on_its_way_to_another_group)
{
    zone_and_read();
    want_link(HEAD, DOWNLINK, 20, true);
    want_link(SHELF, UPLINK, 20, true);
    watch(deliver);
    assert_ok(apply());
    assert_int_equal(bench.sent[SMPZONE_FN_ZONE_ACTIVATE], 2);
}

TEST(where_each_activate_saves_no_phy_can_have_a_saved_group_of_its_own)
{
    start_one(8, "");
    for (size_t phy = 0; phy < 8; phy++) {
        plan_zoning(8, true);
        bench.before[HEAD].saves_at_activate = true;
        bench.wanted_saved[HEAD].phys[phy].zone_group = 20;
        assert_int_equal(smpzone_manager_assess(bench.members, 1, NULL), SMPZONE_E_NOT_CARRIED);
    }
}

static void count_purposes(void *context, const struct smpzone_plan_step *step)
{
    assert_true(step->purpose != NULL && step->purpose[0] != '\0');
    ++*(unsigned *)context;
}

TEST(every_step_has_a_purpose)
{
    unsigned purposes = 0;
    const struct smpzone_apply_options options = {.step = count_purposes, .context = &purposes};

    start_chain("");
    plan_zoning(8, false);
    assert_ok(smpzone_manager_assess(bench.members, bench.count, &options));
    assert_true(purposes >= bench.count);
}

TEST(the_checker_is_told_that_group_1_reaches_every_group_at_every_stage)
{
    const struct smpzone_groups all = smpzone_all_groups();
    struct smpzone_planner planner;
    struct smpzone_plan_step step = {0};

    zone_and_read();
    plan_zoning(9, false);
    assert_ok(smpzone_make_plan(&planner, bench.members, bench.count, true));
    const struct smpzone_script script = smpzone_script_of(&planner);
    while (script.next_step(script.context, &step)) {
        const struct smpzone_values_id values = {.member = HEAD, .stage = step.stage};
        const struct smpzone_groups row = script.row(script.context, values, SMPZONE_GROUP_OPEN);

        assert_memory_equal(&row, &all, sizeof all);
    }
    assert_true(step.number != 0);
}

/* The head alone is zoned, and its link is closed. */
static void plan_a_way_for_a_host_in(uint8_t group)
{
    const struct smpzone_place link = {.member = HEAD, .phy = DOWNLINK};

    start_chain("");
    plan_zoning(8, false);
    bench.wanted[HEAD].phys[HOST_A_PHY].zone_group = group;
    memset(&bench.wanted[HEAD].phys[DOWNLINK], 0, 2 * sizeof(struct smpzone_phy_info));
    assert_ok(smpzone_manager_apply(bench.members, 1, NULL));
    assert_ok(smpzone_manager_read(&bench.clients[HEAD], 0, &bench.before[HEAD]));
    assert_ok(smpzone_manager_open_way(bench.members, 1, link, bench.wanted));
}

TEST(a_host_that_has_a_group_to_itself_keeps_it_for_a_way)
{
    plan_a_way_for_a_host_in(8);
    assert_int_equal(bench.wanted[HEAD].phys[HOST_A_PHY].zone_group, 8);
}

TEST(a_group_that_has_a_phy_is_not_borrowed_though_it_has_no_rights)
{
    plan_a_way_for_a_host_in(255);
    assert_int_not_equal(bench.wanted[HEAD].phys[DOWNLINK].zone_group, 255);
}

TEST(nor_is_it_made_the_tag_of_the_group_above)
{
    plan_a_way_for_a_host_in(254);
    assert_true(smpzone_manager_is_borrowed(&bench.wanted[HEAD],
                                            bench.wanted[HEAD].phys[DOWNLINK].zone_group));
    assert_false(smpzone_table_allows(&bench.wanted[HEAD].table, 254, SMPZONE_GROUP_BROADCAST));
}

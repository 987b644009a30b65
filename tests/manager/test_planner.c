/* Choices of the planner that random plans seldom depend on. */
#include "bench.h"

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

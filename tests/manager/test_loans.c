/* Borrowed groups: the way to a hidden expander, and taking back what a killed run has left. */
#include "bench.h"

static const struct smpzone_place to_the_tail = {.member = SHELF, .phy = DOWNLINK};

static bool has_loans(const struct smpzone_zoning *zoning)
{
    for (unsigned group = 0; group < SMPZONE_GROUPS_MAX; group++) {
        if (smpzone_manager_is_borrowed(zoning, group)) {
            return true;
        }
    }
    return false;
}

static void plan_to_take_back(void)
{
    read_directly();
    for (size_t i = 0; i < bench.count; i++) {
        (void)smpzone_manager_take_back(&bench.wanted[i]);
    }
}

static void take_back(void)
{
    plan_to_take_back();
    assert_ok(apply());
}

/* Ways. */

static enum smpzone_status try_to_open_the_way(void)
{
    read_directly();
    enum smpzone_status status =
        smpzone_manager_open_way(bench.members, 2, to_the_tail, bench.wanted);

    if (status == SMPZONE_OK) {
        assert_ok(smpzone_manager_apply(bench.members, 2, NULL));
    }
    return status;
}

/* Only the shelf is zoned, so all that comes from the head has one group there. */
static void hide_the_tail_behind_an_unzoned_head(void)
{
    plan_zoning(8, false);
    bench.wanted[HEAD] = bench.before[HEAD].current;
    bench.wanted[TAIL] = bench.before[TAIL].current;
    want_link(SHELF, UPLINK, 8, false);
    want_link(SHELF, DOWNLINK, SMPZONE_GROUP_ISOLATED, false);
    assert_ok(apply());
}

static void unplug_the_disks_of_the_head(void)
{
    link_unplug(&bench.domain.expanders[HEAD], DISK_A_PHY);
    link_unplug(&bench.domain.expanders[HEAD], DISK_B_PHY);
}

TEST(no_way_is_opened_that_another_host_could_take)
{
    start_chain("");
    unplug_the_disks_of_the_head();
    hide_the_tail_behind_an_unzoned_head();
    enum smpzone_status status = try_to_open_the_way();
    assert_false(opens(1, TAIL, DISK_A_PHY));
    assert_int_equal(status, SMPZONE_E_UNSAFE);
    assert_int_equal(bench.members[SHELF].report.findings[SMPZONE_TRIGGER_NONE],
                     SMPZONE_FINDING_LEAK);
}

TEST(no_way_is_opened_by_which_a_hidden_host_would_get_disks)
{
    start_chain("");
    move_host_b_to_the_tail();
    hide_the_tail_behind_an_unzoned_head();
    enum smpzone_status status = try_to_open_the_way();
    assert_false(opens(1, HEAD, DISK_A_PHY));
    assert_int_equal(status, SMPZONE_E_UNSAFE);
}

TEST(a_way_is_opened_through_a_link_that_nothing_else_shares)
{
    start_chain("");
    move_host_b_to_the_tail();
    unplug_the_disks_of_the_head();
    hide_the_tail_behind_an_unzoned_head();
    assert_ok(try_to_open_the_way());
    assert_true(opens(0, TAIL, DISK_A_PHY) && !opens(1, SHELF, DISK_A_PHY));
}

static void hide_the_tail(unsigned host_group, unsigned link_group)
{
    start_chain("");
    plan_zoning(8, false);
    bench.wanted[TAIL] = bench.before[TAIL].current;
    bench.wanted[HEAD].phys[HOST_A_PHY].zone_group = (uint8_t)host_group;
    want_link(SHELF, DOWNLINK, (uint8_t)link_group, false);
    watch(deliver_directly);
    assert_ok(apply());
}

TEST(no_way_is_opened_from_a_group_that_no_tag_can_name_as_home)
{
    for (unsigned group = SMPZONE_GROUP_MANAGEMENT; group <= SMPZONE_GROUP_BROADCAST; group++) {
        hide_the_tail(group, SMPZONE_GROUP_ISOLATED);
        assert_int_equal(try_to_open_the_way(), SMPZONE_E_UNSAFE);
        hide_the_tail(9, group);
        assert_int_equal(try_to_open_the_way(), SMPZONE_E_UNSAFE);
    }
}

TEST(a_way_borrows_no_group_that_the_wanted_values_use)
{
    hide_the_tail(9, SMPZONE_GROUP_ISOLATED);
    read_directly();
    assert_ok(smpzone_manager_open_way(bench.members, 2, to_the_tail, bench.wanted));
    uint8_t first_choice = bench.wanted[SHELF].phys[DOWNLINK].zone_group;

    read_directly();
    bench.wanted[HEAD].phys[DISK_A_PHY].zone_group = first_choice;
    assert_ok(smpzone_manager_open_way(bench.members, 2, to_the_tail, bench.wanted));
    assert_false(smpzone_manager_is_borrowed(&bench.wanted[SHELF], first_choice));
}

/* The link's own group is 12, which only host b reaches. Host a shares its group with a disk. */
static void open_a_way(void)
{
    start_chain("");
    plan_zoning(8, false);
    bench.wanted[TAIL] = bench.before[TAIL].current;
    bench.wanted[HEAD].phys[DISK_A_PHY].zone_group = 8;
    want_link(SHELF, DOWNLINK, 12, false);
    want_pair(9, 12, true);
    want_pair(8, 8, true);
    watch(deliver_directly);
    assert_ok(apply());
    assert_ok(try_to_open_the_way());
    assert_true(opens(0, TAIL, DISK_A_PHY));
}

static void plan_to_close_a_way(void)
{
    open_a_way();
    plan_to_take_back();
}

static void the_way_can_be_closed(void)
{
    take_back();
    assert_true(!opens(0, TAIL, DISK_A_PHY) && opens(1, TAIL, DISK_A_PHY));
    assert_true(opens(0, HEAD, DISK_A_PHY) && opens(0, SHELF, DISK_A_PHY) && manages(0, SHELF));
    assert_false(has_loans(&bench.wanted[HEAD]) || has_loans(&bench.wanted[SHELF]));
}

TEST(a_way_can_be_closed_wherever_the_run_that_closed_it_was_killed)
{
    at_every_step(plan_to_close_a_way, the_way_can_be_closed);
}

/* Disks leave the homes of both loans for good, so what they borrow cannot be taken back. */
static void plan_to_move_disks_while_a_way_is_open(void)
{
    open_a_way();
    read_directly();
    bench.wanted[SHELF].phys[DISK_B_PHY].zone_group = 12;
    assert_ok(apply());
    read_directly();
    bench.wanted[HEAD].phys[DISK_A_PHY].zone_group = 10;
    bench.wanted[SHELF].phys[DISK_B_PHY].zone_group = 11;
}

static void the_tail_is_hidden_after_taking_back(void)
{
    take_back();
    assert_false(opens(0, TAIL, DISK_A_PHY));
}

TEST(a_run_that_borrows_groups_does_not_spoil_the_record_of_a_way)
{
    at_every_step(plan_to_move_disks_while_a_way_is_open, the_tail_is_hidden_after_taking_back);
}

TEST(both_loans_of_a_way_are_recorded_if_the_link_was_in_the_group_of_this_host)
{
    start_chain("");
    plan_zoning(8, false);
    bench.wanted[TAIL] = bench.before[TAIL].current;
    want_link(SHELF, DOWNLINK, 8, false);
    assert_ok(apply());
    assert_ok(try_to_open_the_way());
    assert_true(smpzone_manager_is_borrowed(&bench.wanted[HEAD],
                                            bench.wanted[HEAD].phys[HOST_A_PHY].zone_group));
    assert_true(smpzone_manager_is_borrowed(&bench.wanted[SHELF],
                                            bench.wanted[SHELF].phys[DOWNLINK].zone_group));
}

TEST(taking_back_a_way_gives_the_very_values_from_before_it)
{
    static struct smpzone_zoning taken;

    open_a_way();
    for (size_t i = HEAD; i <= SHELF; i++) {
        taken = bench.wanted[i];
        assert_true(has_loans(&taken) && smpzone_manager_take_back(&taken));
        assert_int_equal(
            smpzone_manager_compare(&bench.before[i], &taken, &bench.before[i].current), 0);
        assert_false(smpzone_manager_take_back(&taken));
    }
}

/* What a killed run leaves. */

static void plan_to_renumber(void)
{
    zone_the_chain("");
    plan_zoning(9, false);
    for (size_t i = 0; i < bench.count; i++) { /* so only the hosts move */
        bench.wanted[i].phys[DISK_A_PHY].zone_group = 10;
        bench.wanted[i].phys[DISK_B_PHY].zone_group = 11;
    }
    for (unsigned disks = 10; disks <= 11; disks++) {
        want_pair(8, disks, disks == 11);
        want_pair(9, disks, disks == 10);
    }
}

static void each_has_its_own_after_taking_back(void)
{
    take_back();
    assert_zoned();
}

TEST(a_phy_on_its_way_between_two_groups_is_not_taken_back_to_either)
{
    at_every_step(plan_to_renumber, each_has_its_own_after_taking_back);
}

/* The tail changes at once, and its disk of host a borrows a group on its way from 12 to 10. */
static void plan_to_join_the_tail(void)
{
    zone_the_chain("");
    read_all();
    want_link(SHELF, DOWNLINK, 10, false);
    want_link(TAIL, UPLINK, 8, false);
    bench.wanted[TAIL].phys[DISK_A_PHY].zone_group = 12;
    assert_ok(smpzone_table_set_pair(&bench.wanted[TAIL].table, 8, 12, true));
    assert_ok(apply());
    plan_zoning(8, false);
}

static void nothing_is_borrowed_or_exposed_after_taking_back(void)
{
    take_back();
    for (size_t i = 0; i < bench.count; i++) {
        assert_false(has_loans(&bench.wanted[i]) || opens(0, i, DISK_B_PHY) ||
                     opens(1, i, DISK_A_PHY));
    }
}

TEST(what_a_joining_link_and_a_member_that_changes_at_once_borrow_is_taken_back)
{
    at_every_step(plan_to_join_the_tail, nothing_is_borrowed_or_exposed_after_taking_back);
}

/* Zonings with no loan. */

/* Group 100 reaches the disk in group 101, and those of `others` that are not 0. */
static struct smpzone_zoning *zone_of_group_100(const uint8_t others[4])
{
    static struct smpzone_zoning zoning;

    memset(&zoning, 0, sizeof zoning);
    assert_ok(smpzone_table_init(&zoning.table, 128));
    assert_ok(smpzone_table_set_pair(&zoning.table, 100, 101, true));
    for (size_t i = 0; i < 4 && others[i] != 0; i++) {
        assert_ok(smpzone_table_set_pair(&zoning.table, 100, others[i], true));
    }
    zoning.phys[DISK_A_PHY].zone_group = 101;
    return &zoning;
}

static void assert_no_loan(struct smpzone_zoning *zoning)
{
    assert_false(has_loans(zoning) || smpzone_manager_take_back(zoning));
}

TEST(a_zone_that_only_resembles_a_loan_is_left_alone)
{
    static const uint8_t unlike[][4] = {{0}, {100}, {100, 20}, {3, 20}, {3, 100, 20, 21}};
    static const uint8_t like[4] = {3, 100, 20};

    for (size_t i = 0; i < COUNT(unlike); i++) {
        assert_no_loan(zone_of_group_100(unlike[i]));
    }
    struct smpzone_zoning *zoning = zone_of_group_100(like);
    assert_true(smpzone_manager_is_borrowed(zoning, 100) &&
                smpzone_manager_is_borrowed(zoning, 101));
    assert_false(smpzone_manager_is_borrowed(zoning, 99) ||
                 smpzone_manager_is_borrowed(zoning, 102));
    zoning->phys[HOST_A_PHY].zone_group = 100;
    assert_no_loan(zoning);
}

TEST(no_group_below_64_is_a_tag_and_none_past_the_table_is_borrowed)
{
    static struct smpzone_zoning zoning;

    assert_no_loan(&zoning);
    assert_ok(smpzone_table_init(&zoning.table, 128));
    assert_ok(smpzone_table_set_pair(&zoning.table, 63, 3, true));
    assert_ok(smpzone_table_set_pair(&zoning.table, 63, 63, true));
    assert_ok(smpzone_table_set_pair(&zoning.table, 63, 64, true));
    assert_no_loan(&zoning);
    assert_false(smpzone_manager_is_borrowed(&zoning, 256) ||
                 smpzone_manager_is_borrowed(&zoning, ~0U));
}

/* Every other group from 64 up has a right, so no two neighbours are free. */
static void plan_to_renumber_with_no_room_for_tags(void)
{
    zone_the_chain("");
    read_all();
    for (unsigned group = 64; group < 128; group += 2) {
        want_pair(group, group, true);
    }
    assert_ok(apply());
    read_all();
    bench.wanted[HEAD].phys[HOST_A_PHY].zone_group = 9;
    bench.wanted[HEAD].phys[HOST_B_PHY].zone_group = 8;
    for (unsigned disks = 10; disks <= 11; disks++) {
        want_pair(8, disks, disks == 11);
        want_pair(9, disks, disks == 10);
    }
}

static void each_has_its_own_and_no_loan_is_recorded(void)
{
    assert_zoned();
    read_directly();
    for (size_t i = 0; i < bench.count; i++) {
        assert_no_loan(&bench.wanted[i]);
        assert_true(smpzone_table_allows(&bench.wanted[i].table, 126, 126));
    }
}

TEST(with_no_room_for_tags_groups_are_borrowed_without_them)
{
    at_every_step(plan_to_renumber_with_no_room_for_tags, each_has_its_own_and_no_loan_is_recorded);
}

TEST(a_table_that_allows_everything_has_no_loan)
{
    static struct smpzone_zoning zoning;

    assert_ok(smpzone_table_init(&zoning.table, 256));
    for (unsigned pair = 0; pair < 256 * 256; pair++) {
        (void)smpzone_table_set_pair(&zoning.table, pair / 256, pair % 256, true);
    }
    assert_no_loan(&zoning);
}

/* As an expander sees the zone of a manager that is attached to another. */
TEST(the_disks_of_a_zone_with_management_rights_are_not_taken_back_to_group_2)
{
    static const uint8_t of_a_manager[4] = {SMPZONE_GROUP_MANAGEMENT, SMPZONE_GROUP_BROADCAST, 100};

    assert_no_loan(zone_of_group_100(of_a_manager));
}

TEST(a_snapshot_whose_table_has_no_legal_size_is_refused)
{
    static const uint16_t sizes[] = {0, 8, 300};

    start_chain("");
    hide_the_tail_behind_an_unzoned_head();
    for (size_t i = 0; i < COUNT(sizes); i++) {
        read_directly();
        bench.before[HEAD].current.table.groups = bench.wanted[HEAD].table.groups = sizes[i];
        assert_int_equal(apply(), SMPZONE_E_ARGUMENT);
        assert_int_equal(smpzone_manager_open_way(bench.members, 2, to_the_tail, bench.wanted),
                         SMPZONE_E_ARGUMENT);
    }
}

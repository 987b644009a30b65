/* What people get to read. */
#include "made_up.h"

#include "domain/plan/overview.h"
#include "report/dot.h"
#include "report/plan.h"
#include "report/show.h"

static const char *plan_text(struct trial *trial, bool verbose)
{
    struct page page = open_page(trial);
    struct smpzone_overview *overview = overview_make(&trial->plan);

    page.verbose = verbose;
    plan_print(&page, overview);
    overview_free(overview);
    close_page(&page);
    return trial->text;
}

static const char *show_text(struct trial *trial, bool verbose)
{
    struct page page = open_page(trial);
    struct plan plan;

    page.verbose = verbose;
    plan_nothing(&plan, &trial->survey);
    struct smpzone_overview *overview = overview_make(&plan);
    print_survey(&page, overview);
    overview_free(overview);
    plan_free(&plan);
    close_page(&page);
    return trial->text;
}

TEST(a_long_line_is_folded_after_a_clause_and_loses_nothing)
{
    struct trial trial = {0};
    struct page page = open_page(&trial);
    char expected[600];

    page_line(&page, STYLE_LOSS, "  %060d; %020d %030d", 0, 1, 2);
    page_line(&page, STYLE_PLAIN, "%098d \xc3\xa9", 3);
    page_line(&page, STYLE_PLAIN, "%097d,10,11", 4);
    page_line(&page, STYLE_PLAIN, "%0110d x", 5);
    page.colour = true;
    page_line(&page, STYLE_LOSS, " red");
    close_page(&page);
    snprintf(expected, sizeof expected,
             "  %060d;\n      %020d %030d\n%098d \xc3\xa9\n%097d,\n    10,11\n%0110d\n    x\n "
             "\033[31mred\033[0m\n",
             0, 1, 2, 3, 4, 5);
    assert_string_equal(trial.text, expected);
    trial_free(&trial);
}

TEST(a_plan_gives_each_server_its_ranges_of_bays_once_for_both_ports)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    add_module(&trial.survey, MODULE_B, ENCLOSURE);
    assert_true(try_policy(&trial, SPLIT));
    assert_has(plan_text(&trial, false),
               "Host two (0x000000000000a002, 0x000000000000b002):\n  loses 8 disks: bays 0-7\n  "
               "then reaches 8 disks (y): bays 8-15\n");
    assert_has(trial.text, "the same permissions as above");
    assert_null(strstr(trial.text, "isolated"));
    assert_has(plan_text(&trial, true), "  loses SAS disk 0x000000000000b107 (x, bay 7, phy 11)\n");

    take_effect(&trial);
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0-6}\n  y: {slots: 7-15}\n" PAIRS));
    assert_has(plan_text(&trial, false),
               "  loses 1 disk: bay 7\n  then reaches 7 disks (x): bays 0-6\n");
    assert_has(trial.text, "  gains 1 disk: bay 7\n");
    trial_free(&trial);
}

TEST(a_host_that_loses_an_unseen_shelf_is_told_so)
{
    struct trial trial = {0};
    struct smpzone_phy_link *links = add_module(&trial.survey, MODULE_A, ENCLOSURE)->snapshot.links;

    links[20] = links[21] = (struct smpzone_phy_link){
        .attached_sas_address = 0xC000, .attached_device_type = SMPZONE_DEVICE_EXPANDER};
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0}\n  y: {phys: 20-21}\n" PAIRS));
    take_effect(&trial);
    assert_true(try_policy(&trial, HOSTS "  x: {slots: 0}\n  y: {phys: 20-21}\nallow: [[one, x]]"));
    assert_has(plan_text(&trial, false),
               "Host two (0x000000000000a002):\n  loses everything behind phys 20-21 (y)\n");
    assert_has(trial.text, "as far as can be seen");
    assert_has(trial.text, "Not shown: the disks and hosts on expander 0x000000000000c000");
    trial_free(&trial);
}

TEST(the_bay_map_shows_groups_empty_bays_and_ports_that_differ)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE)->snapshot.links[FIRST_BAY_PHY + 2] =
        (struct smpzone_phy_link){0};
    add_module(&trial.survey, MODULE_B, ENCLOSURE)->snapshot.links[FIRST_BAY_PHY + 2] =
        (struct smpzone_phy_link){0};
    seal(&trial.survey);
    assert_has(show_text(&trial, false), "    0-15      *   *   .   *   *     *");
    assert_null(strstr(trial.text, "isolated"));
    assert_null(strstr(show_text(&trial, true), "isolated"));
    assert_has(trial.text, "  7       3   SAS disk   0x000000000000a103  not zoned\n");

    assert_true(try_policy(
        &trial,
        "zones: {x: {slots: 0, phys: {0xa000: 5}, group: 100}, y: {slots: 3-4, group: 9}}"));
    take_effect(&trial);
    assert_has(show_text(&trial, false), "    0-15    100   !   .   9   9     0");
    assert_has(trial.text, "disks-9 (group 9)\n  2 SAS disks: bays 3-4\n");
    trial_free(&trial);
}

TEST(the_tree_has_every_expander_once_even_if_the_parents_make_a_ring)
{
    const struct branch branches[] = {
        {1, 0, {"a"}}, {2, 0, {"b"}}, {3, 1, {"c"}}, {4, 5, {"d"}}, {5, 4, {"e"}}};
    struct trial trial = {0};
    struct page page = open_page(&trial);

    print_tree(&page, branches, COUNT(branches));
    close_page(&page);
    assert_string_equal(trial.text, "a\n  c\nb\nd\n  e\n");
    trial_free(&trial);
}

TEST(a_zones_name_cannot_break_out_of_its_graphviz_label)
{
    struct trial trial = {0};

    add_module(&trial.survey, MODULE_A, ENCLOSURE);
    assert_true(try_policy(&trial, "zones: {'a\"];\\N&': {slots: 0-3}}"));
    struct smpzone_overview *overview = overview_make(&trial.plan);
    struct page page = open_page(&trial);
    print_dot(page.out, overview);
    overview_free(overview);
    close_page(&page);
    assert_has(trial.text, "[label=\"a\\\"];\\\\N&amp;\\nbays 0-3\\nfor no host\", shape=cylinder");
    trial_free(&trial);
}

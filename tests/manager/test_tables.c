/* Permission tables that a caller passes, whatever their size. */
#include "bench.h"

TEST(a_table_with_no_legal_size_has_no_entries)
{
    static const uint16_t sizes[] = {0, 8, 512};
    static struct smpzone_table legal;
    static struct smpzone_table other;

    assert_ok(smpzone_table_init(&legal, 256));
    assert_ok(smpzone_table_set_pair(&legal, 8, 9, true));
    assert_true(smpzone_manager_has_rights(&legal, 8));
    for (size_t i = 0; i < COUNT(sizes); i++) {
        memset(&other, 0xFF, sizeof other);
        other.groups = sizes[i];
        assert_false(smpzone_manager_has_rights(&other, 8));
        assert_true(smpzone_manager_tables_agree(&legal, &other));
        assert_true(smpzone_manager_tables_agree(&other, &legal));
    }
}

TEST(a_table_with_no_legal_size_records_no_loan)
{
    static const uint16_t sizes[] = {128, 192, 288};
    static const unsigned of_a_tag[] = {SMPZONE_GROUP_BROADCAST, 9, 70, 71};
    static struct smpzone_zoning zoning;

    for (size_t i = 0; i < COUNT(sizes); i++) {
        memset(&zoning, 0, sizeof zoning);
        zoning.table.groups = sizes[i];
        for (size_t column = 0; column < COUNT(of_a_tag); column++) {
            assert_ok(smpzone_table_set_pair(&zoning.table, 70, of_a_tag[column], true));
        }
        assert_int_equal(smpzone_manager_is_borrowed(&zoning, 71), sizes[i] == 128);
        assert_int_equal(smpzone_manager_take_back(&zoning), sizes[i] == 128);
    }
}

TEST(a_way_takes_no_rows_from_a_wanted_table_with_no_legal_size)
{
    const struct smpzone_place link = {.member = HEAD, .phy = DOWNLINK};

    start_chain("");
    plan_zoning(8, false);
    memset(&bench.wanted[HEAD].phys[DOWNLINK], 0, 2 * sizeof(struct smpzone_phy_info));
    assert_ok(smpzone_manager_apply(bench.members, 1, NULL));
    assert_ok(smpzone_manager_read(&bench.clients[HEAD], 0, &bench.before[HEAD]));
    bench.wanted[HEAD].table.groups = 1024;
    assert_ok(smpzone_manager_open_way(bench.members, 1, link, bench.wanted));
}

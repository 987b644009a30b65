/* Reading expanders, also those that behave as real ones have been seen to. */
#include "bench.h"

static struct smpzone_snapshot snapshot;

#define read_head(saved) smpzone_manager_read(&bench.clients[0], saved, &snapshot)

/* What is done to the responses of one function. */
static struct {
    uint8_t function;
    size_t offset;
    uint8_t value;
    size_t length; /* 0 leaves it */
} edit;

static enum smpzone_status edit_response(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    if (transfer->request[1] == edit.function) {
        transfer->response[edit.offset] = edit.value;
        *transfer->response_length = edit.length != 0 ? edit.length : *transfer->response_length;
    }
    return status;
}

static void watch_edit(uint8_t function, size_t offset, uint8_t value, size_t length)
{
    edit.function = function;
    edit.offset = offset;
    edit.value = value;
    edit.length = length;
    watch(edit_response);
}

TEST(paging_is_right_at_and_around_the_ends_of_pages_of_8_and_40)
{
    static const unsigned counts[] = {8, 9, 30, 31, 37, 38, 40, 41, 49, 80, 81, 255};

    for (size_t i = 0; i < COUNT(counts) * 2; i++) {
        unsigned phys = counts[i / 2];
        bool is_long = i % 2 != 0;

        start_one(phys, "");
        read_all();
        for (unsigned phy = 0; phy < phys; phy++) {
            bench.wanted[0].phys[phy].zone_group = (uint8_t)(phy + 1);
        }
        assert_ok(apply());
        watch(deliver);
        assert_ok(read_head(is_long ? SMPZONE_SETTING_PHYS : 0));
        assert_int_equal(smpzone_manager_compare(&snapshot, &snapshot.current, &bench.wanted[0]),
                         0);
        assert_int_equal(bench.sent[0x20], is_long ? (phys + 7) / 8 : (phys + 39) / 40);
        assert_true(bench.sent[0x10] == 0 && bench.sent[0x04] == 9);
    }
    assert_int_equal(read_head(16), SMPZONE_E_ARGUMENT);
}

TEST(hidden_phys_are_read_and_vacant_and_stale_ones_are_not_believed)
{
    static const char *const keys[] = {"vacant: '3,8', quirks: [stale-address],",
                                       "vacant: '3,8', quirks: [stale-address, no-discover-list],"};

    for (size_t i = 0; i < COUNT(keys); i++) {
        start_one(10, keys[i]);
        plan_zoning(8, false);
        bench.wanted[0].phys[3].zone_group = 20; /* ignored */
        assert_ok(apply());
        assert_ok(read_head(SMPZONE_SETTING_ALL));
        assert_true(snapshot.links[3].vacant && snapshot.links[8].vacant &&
                    !snapshot.links[9].vacant);
        assert_true(snapshot.links[3].attached_sas_address == 0 &&
                    snapshot.links[9].attached_sas_address == 0);
        assert_true(snapshot.links[DISK_B_PHY].attached_sas_address == 0x211 &&
                    snapshot.current.phys[DISK_B_PHY].zone_group == 11);
    }
}

static unsigned long disturbances;

static enum smpzone_status swap_a_disk_midway(const struct transfer *transfer)
{
    if (transfer->request[1] == SMPZONE_FN_REPORT_TABLE && transfer->request[6] == 62 &&
        disturbances != 0) {
        link_plug(&bench.domain.expanders[0], DISK_A_PHY,
                  (struct peer){.kind = PEER_SAS, .address = 0x500 + --disturbances});
    }
    return deliver(transfer);
}

TEST(a_read_starts_again_when_the_change_count_moves_but_not_for_ever)
{
    start_one(8, "");
    watch(swap_a_disk_midway);
    disturbances = 3;
    assert_ok(read_head(0));
    assert_int_equal(snapshot.links[DISK_A_PHY].attached_sas_address, 0x500);
    disturbances = 1000;
    assert_int_equal(read_head(0), SMPZONE_E_CHANGED);
}

static enum smpzone_status refuse_bytes_2_and_3(const struct transfer *transfer)
{
    assert_bytes(&transfer->request[2], 2, "00 00");
    return deliver(transfer);
}

TEST(sas_1_1_expanders_hbas_and_drafts_are_told_from_zoning_expanders)
{
    start_one(8, "quirks: [sas1],");
    watch(refuse_bytes_2_and_3);
    assert_int_equal(read_head(0), SMPZONE_E_NO_ZONING);
    assert_true(snapshot.general.number_of_phys == 8 &&
                snapshot.general.expander_change_count == 0);
    start_one(8, "");
    watch_edit(0x00, 9, 0, 0); /* an HBA has no phys */
    assert_int_equal(read_head(0), SMPZONE_E_NO_ZONING);
    watch_edit(0x00, 36, 0, 0);
    assert_int_equal(read_head(0), SMPZONE_E_NO_ZONING);
    if (smpzone_revision_is_supported(SMPZONE_REVISION_07_305R2)) {
        start_one(8, "revision: 07-305r2,");
        assert_int_equal(read_head(0), SMPZONE_E_DRAFT_REVISION);
    }
}

TEST(the_width_of_the_table_is_taken_from_its_rows)
{
    start_one(8, "");
    assert_int_equal(send_as(0, 0, "40 86 03 09 @40") |
                         send_as(0, 0, "40 8b 00 07 0000 08 01 00 04 @16 80 @32") |
                         send_as(0, 0, "40 87 00 01 @8"),
                     0);
    watch_edit(0x00, 36, 0x02, 0); /* REPORT GENERAL says 128 groups */
    assert_ok(read_head(0));
    assert_true(snapshot.current.table.groups == 256 &&
                smpzone_table_allows(&snapshot.current.table, 127, 8));
}

TEST(an_asymmetric_table_is_read_as_it_is_and_both_rows_of_a_pair_are_written)
{
    start_one(8, "quirks: [no-transpose],");
    assert_int_equal(send_as(0, 0, "40 86 03 09 @40") |
                         send_as(0, 0, "40 8b 00 07 0000 08 01 00 04 @16 80 @32") |
                         send_as(0, 0, "40 87 00 01 @8") | send_as(0, 0, "40 88 00 01 @8"),
                     0);
    plan_zoning(8, true);
    assert_true(smpzone_table_allows(&bench.before[0].current.table, 8, 127) &&
                !smpzone_table_is_valid(&bench.before[0].current.table));
    assert_ok(smpzone_table_set_pair(&bench.wanted[0].table, 9, 200, true));
    assert_ok(apply());
    assert_ok(read_head(0));
    assert_true(smpzone_table_equal(&snapshot.current.table, &bench.wanted[0].table));
    assert_zoned();
}

TEST(a_phy_that_a_list_skips_or_fails_is_asked_about_by_itself)
{
    static const size_t offsets[] = {48 + 24, 48 + 24 + 1, 8, 9};

    for (size_t i = 0; i < COUNT(offsets); i++) {
        start_one(8, "");
        watch_edit(0x20, offsets[i], i == 3 ? 0 : 0x77, 0);
        assert_ok(read_head(0));
        assert_true(snapshot.links[HOST_B_PHY].attached_sas_address == HOST_B &&
                    snapshot.links[DISK_B_PHY].attached_sas_address == 0x211);
    }
}

TEST(a_response_that_lacks_what_was_asked_for_is_an_error_and_not_zeros)
{
    static const struct {
        uint8_t function;
        uint8_t offset;
        uint8_t value;
        uint8_t length;
        enum smpzone_status status;
    } cases[] = {
        {0x00, 0, 0x41, 44, SMPZONE_E_RESPONSE}, {0x00, 2, 0x02, 0, SMPZONE_E_REFUSED},
        {0x00, 2, 0x05, 0, SMPZONE_E_BUSY},      {0x00, 0, 0x00, 0, SMPZONE_E_RESPONSE},
        {0x04, 15, 0, 0, SMPZONE_E_RESPONSE},    {0x04, 14, 1, 0, SMPZONE_E_RESPONSE},
        {0x04, 6, 3, 0, SMPZONE_E_RESPONSE},     {0x04, 2, 0x02, 0, SMPZONE_E_REFUSED},
        {0x10, 9, 7, 0, SMPZONE_E_RESPONSE},     {0x10, 0, 0x41, 100, SMPZONE_E_RESPONSE},
        {0x10, 2, 0x02, 0, SMPZONE_E_REFUSED},   {0x20, 0, 0x00, 0, SMPZONE_E_RESPONSE},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        start_one(8, "quirks: [no-discover-list],");
        watch_edit(cases[i].function, cases[i].offset, cases[i].value, cases[i].length);
        assert_int_equal(read_head(SMPZONE_SETTING_ALL), cases[i].status);
    }
    start_one(8, "");
    watch_edit(0x20, 12, 3, 0); /* descriptors too short for an address */
    assert_int_equal(read_head(0), SMPZONE_E_RESPONSE);
}

static enum smpzone_status narrow_later_pages(const struct transfer *transfer)
{
    enum smpzone_status status = deliver(transfer);

    if (transfer->request[1] == SMPZONE_FN_REPORT_TABLE && transfer->request[6] != 0) {
        transfer->response[7] = 0;
    }
    return status;
}

TEST(a_table_whose_width_changes_between_pages_is_an_error)
{
    start_one(8, "");
    plan_zoning(8, false);
    watch(narrow_later_pages);
    assert_int_equal(read_head(0), SMPZONE_E_RESPONSE);
    assert_int_equal(apply(), SMPZONE_E_VERIFY);
}

/* What a run calls saved must not rest on defaults, whatever an expander chooses to store. */
#include "bench.h"

/* All that the most frugal of legal expanders would hold: just what came with a SAVE code. */
static struct {
    bool enabled;
    bool rows[SMPZONE_GROUPS_MAX];
    bool phys[SMPZONE_PHYS_MAX];
} stored[MEMBERS_MAX];

static enum smpzone_status note_what_is_saved(const struct transfer *transfer)
{
    const uint8_t *request = transfer->request;

    if (request[1] == 0x81 && (request[6] & 3) != 0) {
        stored[transfer->member].enabled = true;
    }
    for (size_t i = 0; request[1] == 0x8A && (request[6] & 3) != 0 && i < request[7]; i++) {
        stored[transfer->member].phys[request[8 + 4 * i]] = true;
    }
    for (size_t i = 0; request[1] == 0x8B && (request[8] & 3) != 0 && i < request[7]; i++) {
        stored[transfer->member].rows[request[6] + i] = true;
    }
    return deliver(transfer);
}

static void run(void)
{
    memset(stored, 0, sizeof stored);
    watch(note_what_is_saved);
    assert_ok(apply());
}

/* The mask of settings that the run stored whole. */
static unsigned stored_whole(size_t member)
{
    const struct smpzone_snapshot *before = &bench.before[member];
    bool table = memchr(stored[member].rows, false, before->current.table.groups) == NULL;
    bool phys = memchr(stored[member].phys, false, before->general.number_of_phys) == NULL;

    return stored[member].enabled + 2U * table + 4U * phys;
}

static void restart_all(void)
{
    for (size_t i = 0; i < bench.count; i++) {
        firmware_power_on(&bench.domain.expanders[i]);
        firmware_poll(&bench.domain.expanders[i]);
    }
}

/* A plan that saves the current values, but for the links' group 1. */
static void plan_to_save_as_it_is(void)
{
    read_all();
    for (size_t i = 0; i < bench.count; i++) {
        bench.wanted_saved[i] = bench.wanted[i];
        bench.members[i].wanted_saved = &bench.wanted_saved[i];
    }
}

TEST(a_run_that_saves_stores_every_row_and_phy_and_that_zoning_is_enabled)
{
    for (int is_chain = 0; is_chain < 2; is_chain++) {
        if (is_chain) {
            start_chain("");
        } else {
            start_one(12, "");
            bench.domain.expanders[HEAD].config.default_zoning_enabled = true;
            restart_all();
        }
        plan_zoning(8, true);
        run();
        for (size_t i = 0; i < bench.count; i++) {
            assert_int_equal(stored_whole(i), 7);
        }
    }
}

TEST(a_change_of_one_saved_pair_stores_the_rest_too_but_takes_no_second_activate)
{
    zone_the_chain("");
    plan_zoning(8, true);
    for (size_t i = 0; i < bench.count; i++) {
        assert_ok(smpzone_table_set_pair(&bench.wanted[i].table, 20, 21, true));
        bench.wanted_saved[i].table = bench.wanted[i].table;
    }
    run();
    assert_true(stored_whole(HEAD) == 3 && bench.sent[0x87] == bench.count);
}

/* As firmware that is zoned in the factory: hosts in 8 and 9, all else in 10, links inside. */
static void start_zoned_by_default(void)
{
    static struct smpzone_phy_info phys[SMPZONE_PHYS_MAX];

    start_chain("");
    for (size_t phy = 0; phy < COUNT(phys); phy++) {
        bool is_link = phy >= UPLINK && phy < DISK_A_PHY;

        phys[phy] = (struct smpzone_phy_info){.zone_group = is_link    ? 0
                                                            : phy == 0 ? 8
                                                                       : 10,
                                              .requested_inside_zpsds = is_link,
                                              .inside_zpsds_persistent = is_link};
    }
    for (size_t i = 0; i < bench.count; i++) {
        bench.domain.expanders[i].config.default_zoning_enabled = true;
        bench.domain.expanders[i].config.default_phys = phys;
    }
    for (size_t i = 0; i < bench.count; i++) {
        domain_power_cycle(&bench.domain.expanders[i]);
    }
    domain_settle(&bench.domain);
}

TEST(values_that_all_equal_the_defaults_are_stored_though_nothing_differs)
{
    start_zoned_by_default();
    plan_to_save_as_it_is();
    assert_true(bench.before[HEAD].only_defaults_saved &&
                bench.before[HEAD].links[DOWNLINK].inside_zpsds);
    run();
    for (size_t i = 0; i < bench.count; i++) {
        assert_int_equal(stored_whole(i), 7);
        assert_true(holds(i, SMPZONE_REPORT_CURRENT, &bench.before[i].current));
        bench.domain.expanders[i].config.default_zoning_enabled = false;
        bench.domain.expanders[i].config.default_phys = NULL;
    }
    restart_all();
    for (size_t i = 0; i < bench.count; i++) {
        assert_true(holds(i, SMPZONE_REPORT_CURRENT, &bench.before[i].saved));
    }
}

TEST(default_phys_are_stored_with_a_table_and_then_an_unchanged_plan_sends_nothing)
{
    start_zoned_by_default();
    plan_to_save_as_it_is();
    for (size_t i = 0; i < bench.count; i++) {
        assert_ok(smpzone_table_set_pair(&bench.wanted[i].table, 126, 127, true));
        bench.wanted_saved[i].table = bench.wanted[i].table;
    }
    run();
    assert_true(stored_whole(HEAD) == 7 && stored_whole(TAIL) == 7);
    plan_to_save_as_it_is();
    run();
    assert_int_equal(bench.frames, 0);
}

TEST(a_saved_setting_that_is_to_stay_unlike_the_current_one_is_not_sent)
{
    start_one(12, "quirks: [saves-shadow],");
    plan_zoning(8, false);
    assert_ok(apply());
    read_all();
    bench.wanted_saved[HEAD] = bench.before[HEAD].saved;
    bench.wanted_saved[HEAD].table = bench.wanted[HEAD].table;
    bench.members[HEAD].wanted_saved = &bench.wanted_saved[HEAD];
    run();
    assert_true(stored_whole(HEAD) == 2 &&
                holds(HEAD, SMPZONE_REPORT_SAVED, &bench.wanted_saved[HEAD]));
}

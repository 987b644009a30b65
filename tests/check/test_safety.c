/* The expander is left as it was found, whatever goes wrong. The bench watches every frame too. */
#include "bench.h"

#include "check/gate.h"
#include "smpzone-sim/fabric/links.h"

enum mishap {
    INTERRUPT,
    LOST_REQUEST,
    LOST_RESPONSE,
    LONG_STALL, /* in which the lock expires */
    MISHAPS
};

static enum mishap mishap;
static unsigned writes_to_go;

static enum smpzone_status go_wrong(const uint8_t *request, size_t length, struct frame *response)
{
    if (request[1] < 0x80 || writes_to_go == 0 || --writes_to_go != 0) {
        return bench_deliver(request, length, response);
    }
    enum smpzone_status status =
        mishap == LOST_REQUEST ? SMPZONE_E_TRANSPORT : bench_deliver(request, length, response);
    bench.stop = mishap == INTERRUPT;
    if (mishap == LONG_STALL) {
        domain_advance(&bench.domain, 60000);
    }
    return mishap == LOST_RESPONSE ? SMPZONE_E_TRANSPORT : status;
}

static void go_wrong_at_each_write(const char *rule, enum check_level level)
{
    bench.options.only = rule;
    for (mishap = 0; mishap < MISHAPS; mishap++) {
        writes_to_go = 0;
        for (unsigned write = 1; writes_to_go == 0; write++) {
            bench_rewind();
            writes_to_go = write;
            bench_run(level);
            assert_as_found();
        }
    }
}

/* One rule for each way of changing an expander. */
TEST(an_interrupt_a_lost_frame_or_an_expiry_at_any_write_leaves_all_as_found)
{
    static const char *const loading[] = {"phys-wait", "phys-missing", "unlock-drops-shadow"};
    static const char *const disrupting[] = {"save-table", "save-only", "disable-keeps-phys",
                                             "reset-one-sided", "phy-zone-unlocked"};

    for (unsigned i = 0; i < 2 * revision_count(); i++) {
        bench_start((struct setting){.revision = i / 2,
                                     .zoning = i % 2 ? ZONED_MANAGER : UNZONED,
                                     .keys = "zone_groups: 128,"});
        bench.meddle = go_wrong;
        for (size_t rule = 0; rule < COUNT(loading); rule++) {
            go_wrong_at_each_write(loading[rule], CHECK_LOAD);
        }
        for (size_t rule = 0; rule < COUNT(disrupting); rule++) {
            go_wrong_at_each_write(disrupting[rule], CHECK_DISRUPT);
        }
    }
}

TEST(an_interrupt_skips_the_rest_and_still_proves_the_state)
{
    bench_start((struct setting){.zoning = ZONED});
    bench.meddle = go_wrong;
    mishap = INTERRUPT;
    writes_to_go = 5;
    assert_false(bench_run(CHECK_DISRUPT));
    assert_string_equal(bench.summary.obstacle, "interrupted");
    assert_string_equal(line_of("activate-table")->detail, "interrupted");
    assert_int_equal(line_of("left-as-found")->verdict, CHECK_PASS);
}

TEST(what_was_saved_comes_back_after_a_power_cycle)
{
    for (unsigned i = 0; i < 2 * revision_count(); i++) {
        bench_start((struct setting){.revision = i / 2, .zoning = i % 2 ? ZONED : UNZONED});
        assert_true(bench_run(CHECK_DISRUPT));
        domain_power_cycle(&bench.domain.expanders[NEAR]);
        domain_settle(&bench.domain);
        assert_as_found();
        assert_false(check_password_is_refused(&bench.client, &bench.options));
    }
}

TEST(a_lock_that_is_held_is_left_alone_even_if_it_is_this_hosts)
{
    for (size_t host = HOST_A; host <= HOST_B; host++) {
        bench_start((struct setting){.zoning = ZONED});
        bench_send(host, NEAR, "40 86 00 09 @8 5a*32");
        bench_send(host, NEAR, "40 81 00 02 @8 02 @12");
        assert_true(bench_run(CHECK_READ));
        assert_false(bench_run(CHECK_DISRUPT));
        assert_false(check_password_is_refused(&bench.client, &bench.options));
        assert_non_null(strstr(bench.summary.obstacle, "holds the lock"));
        assert_string_equal(names_with(CHECK_FAIL), "");
        assert_true(zoning_state(&bench.domain.expanders[NEAR]).zone_configuring);
    }
}

TEST(a_wrong_password_is_an_obstacle_and_is_never_set)
{
    bench_start((struct setting){.zoning = ZONED});
    bench.options.password.bytes[0] = 0;
    assert_false(bench_run(CHECK_DISRUPT));
    assert_non_null(strstr(bench.summary.obstacle, "NO MANAGEMENT ACCESS RIGHTS"));
    assert_true(check_password_is_refused(&bench.client, &bench.options));

    bench_start((struct setting){.zoning = ZONED_MANAGER});
    bench.options.password.bytes[0] = 0;
    assert_true(bench_run(CHECK_DISRUPT));
    assert_string_equal(line_of("password-set")->detail,
                        "the password given is not the expander's");
}

/* An expander that is told to load, and activates as well. */
static enum smpzone_status act_at_once(const uint8_t *request, size_t length,
                                       struct frame *response)
{
    enum smpzone_status status = bench_deliver(request, length, response);

    if (request[1] >= 0x80 && request[1] != SMPZONE_FN_ZONE_LOCK &&
        zoning_state(&bench.domain.expanders[NEAR]).zone_configuring) {
        bench_send(HOST_A, NEAR, "40 87 00 01 @8");
    }
    return status;
}

TEST(an_expander_with_no_shadow_values_fails_and_still_exposes_nothing)
{
    for (unsigned zoning = UNZONED; zoning <= ZONED; zoning++) {
        bench_start((struct setting){.zoning = zoning});
        bench.meddle = act_at_once;
        assert_false(bench_run(CHECK_DISRUPT));
        assert_int_equal(line_of("rows-wait")->verdict, CHECK_FAIL);
        assert_int_equal(line_of("phys-wait")->verdict, CHECK_FAIL);
        assert_as_found();
    }
}

/* An expander whose shadow values start as an earlier manager left them: host b has every disk. */
static enum smpzone_status inherit_shadow(const uint8_t *request, size_t length,
                                          struct frame *response)
{
    enum smpzone_status status = bench_deliver(request, length, response);

    if (request[1] == SMPZONE_FN_ZONE_LOCK && response->bytes[2] == SMPZONE_RESULT_ACCEPTED) {
        bench_send(HOST_A, NEAR, "40 81 00 02 @8 02 @12");
        bench_send(HOST_A, NEAR, "40 8a 00 02 0000 00 01 02 00 00 01");
        if (bench.setting.zoning == ZONED_MANAGER) {
            bench_send(HOST_A, NEAR, "40 8b 00 07 0000 09 01 @30 0c00");
        }
    }
    return status;
}

TEST(shadow_values_that_were_inherited_are_never_activated)
{
    for (unsigned zoning = ZONED; zoning <= ZONED_MANAGER; zoning++) {
        bench_start((struct setting){.zoning = zoning});
        bench.meddle = inherit_shadow;
        bench_run(CHECK_DISRUPT);
        assert_int_equal(line_of("activate-table")->verdict,
                         zoning == ZONED ? CHECK_PASS : CHECK_SKIPPED);
        assert_as_found();
    }
}

static enum smpzone_status swap_at_reset(const uint8_t *request, size_t length,
                                         struct frame *response)
{
    struct expander *near = &bench.domain.expanders[NEAR];

    if (request[1] == SMPZONE_FN_PHY_CONTROL) {
        link_unplug(near, PHY_OF_DISK_A);
        link_plug(near, PHY_OF_DISK_A, (struct peer){.kind = PEER_SAS, .address = 0x999});
        domain_settle(&bench.domain);
    }
    return bench_deliver(request, length, response);
}

TEST(a_disk_that_is_swapped_meanwhile_does_not_get_the_old_ones_group)
{
    struct smpzone_phy_state phy;

    bench_start((struct setting){.zoning = ZONED_UNSAVED});
    bench.meddle = swap_at_reset;
    bench.trusting = true;
    assert_false(bench_run(CHECK_DISRUPT));
    assert_non_null(strstr(bench.summary.left, "phy 3 has the current group 0"));
    assert_ok(smpzone_expander_get_phy(bench.domain.expanders[NEAR].zoning, SMPZONE_REPORT_CURRENT,
                                       PHY_OF_DISK_A, &phy));
    assert_int_equal(phy.info.zone_group, 0);
}

static enum smpzone_status rezone_meanwhile(const uint8_t *request, size_t length,
                                            struct frame *response)
{
    if (request[1] == SMPZONE_FN_ZONE_LOCK && bench.in_rule) {
        bench_send(HOST_B, NEAR, "40 86 00 09 @8 5a*32");
        bench_send(HOST_B, NEAR, "40 8a 00 02 0000 00 01 03 00 00 0b");
        bench_send(HOST_B, NEAR, "40 87 00 01 @8");
        bench_send(HOST_B, NEAR, "40 88 00 01 @8");
        bench_remember();
    }
    return bench_deliver(request, length, response);
}

TEST(another_managers_change_halts_the_check_and_is_not_undone)
{
    bench_start((struct setting){.zoning = ZONED});
    bench.meddle = rezone_meanwhile;
    bench.options.only = "reset-same-device";
    assert_false(bench_run(CHECK_DISRUPT));
    assert_non_null(strstr(bench.summary.obstacle, "changed meanwhile: phy 3"));
    assert_as_found();
}

TEST(an_expander_that_stops_answering_ends_the_check_soon)
{
    bench_start((struct setting){0});
    bench.domain.expanders[NEAR].requests_to_lose = 1000;
    assert_false(bench_run(CHECK_DISRUPT));
    assert_string_equal(bench.summary.obstacle, "the expander has stopped answering");
    assert_int_equal(bench.domain.expanders[NEAR].requests_to_lose, 1000 - 3);
}

static bool is_admitted(enum check_level level, bool seen_locked, struct bytes bytes)
{
    struct probe probe = {.level = level, .seen_locked = seen_locked};
    struct request request = {.length = bytes.size};

    memcpy(request.bytes, bytes.data, bytes.size);
    return gate_admit(&probe, &request);
}

TEST(the_gate_stops_a_frame_that_is_beyond_its_level)
{
    for (unsigned function = 0; function <= UINT8_MAX; function++) {
        bool loads = function == 0x81 || function == 0x8A || function == 0x8B;
        bool locks = function == 0x86 || function == 0x88;
        const struct bytes plain = hex("40 %02x 00 03 @16", function);
        const struct bytes saving = hex("40 %02x 00 03 0000 02 00 02 @16", function);

        assert_int_equal(is_admitted(CHECK_READ, true, plain), function < 0x40);
        assert_int_equal(is_admitted(CHECK_LOAD, false, plain), function < 0x40 || loads || locks);
        assert_int_equal(is_admitted(CHECK_LOAD, false, saving), function < 0x40 || locks);
    }
    assert_true(is_admitted(CHECK_LOAD, true, hex("40 94 00 01 @8")));
}

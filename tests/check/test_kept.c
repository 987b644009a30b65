/* A disabled expander may keep zoning for later. A check that is killed must not have changed it.
 */
#include "bench.h"

#include "check/gate.h"

#define DISABLE "40 81 00 02 0000 %02x 00 02 @12"
#define PHYS 12U
#define FIRST_EMPTY_PHY 6U

static void lock(void)
{
    bench_send(HOST_A, NEAR, "40 86 00 09 @8 5a*32");
}

static void activate_and_unlock(void)
{
    bench_send(HOST_A, NEAR, "%s",
               bench.setting.revision == SMPZONE_REVISION_2006 ? "40 84 00 00" : "40 87 00 01 @8");
    bench_send(HOST_A, NEAR, "40 88 00 01 @8");
    bench_remember();
}

/* The bench compares the values after each frame, which is wherever a kill could come. */
static void assert_left_alone(void)
{
    bench.frozen = true;
    assert_true(bench_run(CHECK_DISRUPT));
    assert_as_found();
    assert_int_equal(line_of("enable-waits")->verdict, CHECK_SKIPPED);
    assert_non_null(strstr(line_of("activate-table")->detail, "keeps zoning"));
    assert_int_not_equal(line_of("rows-wait")->verdict, CHECK_SKIPPED);
}

TEST(no_frame_changes_the_zoning_that_a_disabled_expander_keeps)
{
    for (unsigned revision = 0; revision < revision_count(); revision++) {
        bool has_save_field = revision <= SMPZONE_REVISION_07_305R2;

        for (unsigned i = 0; i < 4; i++) {
            bench_start((struct setting){
                .revision = revision, .zoning = i % 2 ? ZONED_UNSAVED : ZONED, .cascade = i == 3});
            lock();
            bench_send(HOST_A, NEAR, DISABLE, has_save_field && i == 2 ? SMPZONE_SAVE_BOTH : 0);
            activate_and_unlock();
            assert_left_alone();
        }
    }
}

TEST(one_group_flag_or_right_is_zoning_whether_it_is_current_or_saved)
{
    static const char *const loads[] = {
        "40 8a 00 02 0000 %02x 01 06 00 00 09", /* the group of an empty phy */
        "40 8a 00 02 0000 %02x 01 06 10 00 00", /* its request to be inside */
        "40 8b 00 07 0000 08 01 %02x @30 0200", /* a right */
    };

    for (size_t i = 0; i < COUNT(loads); i++) {
        for (unsigned save = SMPZONE_SAVE_SHADOW; save <= SMPZONE_SAVE_SAVED; save++) {
            bench_start((struct setting){0});
            lock();
            bench_send(HOST_A, NEAR, loads[i], save);
            activate_and_unlock();
            assert_left_alone();
        }
    }
}

TEST(so_is_a_saved_enable)
{
    bench_start((struct setting){0});
    lock();
    bench_send(HOST_A, NEAR, "40 81 00 02 0000 01 00 01 @12");
    activate_and_unlock();
    assert_left_alone();
}

/* An expander may hand the shadow values of a check that was killed to its next manager. */
TEST(a_phy_that_keeps_a_group_is_not_even_loaded_with_another)
{
    bench_start((struct setting){.zoning = ZONED, .keys = "zone_groups: 128,"});
    lock();
    bench_send(HOST_A, NEAR, DISABLE, SMPZONE_SAVE_SHADOW);
    for (unsigned phy = FIRST_EMPTY_PHY; phy < PHYS; phy++) {
        if (bench.domain.expanders[NEAR].phys[phy].vacant) {
            continue;
        }
        bench_send(HOST_A, NEAR, "40 8a 00 02 0000 00 01 %02x 00 00 0a", phy);
    }
    activate_and_unlock();
    assert_true(bench_run(CHECK_LOAD));
    assert_int_equal(line_of("phys-wait")->verdict, CHECK_SKIPPED);
}

/* Its defaults have every phy in group 8, which reaches itself, but for a disk in `disk_group`. */
static void start_with_defaults(uint8_t disk_group)
{
    static struct smpzone_phy_info phys[PHYS];
    static uint8_t table[128][SMPZONE_ROW_SIZE(128)];

    bench_start((struct setting){.keys = "zone_groups: 128, saving: [password],"});
    struct expander *near = &bench.domain.expanders[NEAR];
    assert_ok(smpzone_expander_get_rows(near->zoning, SMPZONE_REPORT_DEFAULT, 0, 128, table[0],
                                        sizeof table));
    table[8][sizeof table[8] - 2] = 0x01;
    for (unsigned phy = 0; phy < PHYS; phy++) {
        phys[phy].zone_group = phy == PHY_OF_DISK_B ? disk_group : 8;
    }
    near->config.default_phys = phys;
    near->config.default_table = table[0];
    domain_power_cycle(near);
    domain_settle(&bench.domain);
    bench_remember();
}

TEST(factory_values_get_the_full_check)
{
    for (unsigned revision = 0; revision < revision_count(); revision++) {
        bench_start((struct setting){.revision = revision});
        assert_true(bench_run(CHECK_DISRUPT));
        assert_int_not_equal(line_of("enable-waits")->verdict, CHECK_SKIPPED);
    }
    start_with_defaults(8);
    assert_true(bench_run(CHECK_DISRUPT));
    assert_int_equal(line_of("enable-waits")->verdict, CHECK_PASS);
}

TEST(defaults_that_set_phys_apart_are_zoning)
{
    start_with_defaults(9);
    assert_left_alone();
}

TEST(the_gate_lets_nothing_come_into_force_where_zoning_is_kept)
{
    static const char *const frames[] = {"40 87 00 01 @8", "40 8a 00 01 0000 02 00",
                                         "40 94 00 01 @8", "40 91 00 09 @72"};

    for (size_t i = 0; i < COUNT(frames); i++) {
        const struct bytes bytes = hex("%s", frames[i]);
        struct probe probe = {.level = CHECK_DISRUPT};
        struct request request = {.length = bytes.size};

        memcpy(request.bytes, bytes.data, bytes.size);
        assert_true(gate_admit(&probe, &request));
        probe.keeps_zoning = true;
        assert_false(gate_admit(&probe, &request));
    }
}

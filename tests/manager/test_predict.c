/* Predictions, against what the simulated expanders then do. */
#include "bench.h"

static void assert_predicted(enum smpzone_moment moment)
{
    struct smpzone_reach reach[MEMBERS_MAX];
    struct smpzone_requester arrival;

    for (size_t source = 0; source < 2; source++) {
        const struct smpzone_place place =
            source == 0 ? (struct smpzone_place){.member = HEAD, .phy = HOST_A_PHY}
                        : (struct smpzone_place){.member = TAIL, .phy = HOST_B_PHY};

        assert_ok(smpzone_manager_predict(bench.members, bench.count, moment, place, reach));
        for (size_t i = 0; i < bench.count; i++) {
            bool arrives =
                route_open(&bench.domain, source, i, SMPZONE_PHY_SELF, &arrival) == OPEN_ACCEPT;

            assert_int_equal(reach[i].phys[DISK_A_PHY], opens(source, i, DISK_A_PHY));
            assert_int_equal(reach[i].phys[DISK_B_PHY], opens(source, i, DISK_B_PHY));
            assert_int_equal(reach[i].smp_port, arrives);
            assert_int_equal(reach[i].manages,
                             arrives && smpzone_expander_may_configure(
                                            bench.domain.expanders[i].zoning, &arrival));
        }
    }
}

TEST(predictions_agree_with_the_expanders_for_random_plans)
{
    unsigned applied = 0;

    start_chain("quirks: [literal-links],"); /* the worse case, by which predictions go */
    move_host_b_to_the_tail();
    read_all();
    watch(deliver_directly);
    bench.options.reset_links = true;
    for (unsigned round = 0; round < 300; round++) {
        size_t planned = 1 + random_below(MEMBERS_MAX); /* the rest are neighbours */

        for (size_t i = 0; i < bench.count; i++) {
            assert_ok(smpzone_manager_read(&bench.clients[i], 0, &bench.before[i]));
            want_anything(i);
            bench.members[i].wanted = i < planned ? &bench.wanted[i] : NULL;
        }
        assert_predicted(SMPZONE_MOMENT_BEFORE);
        enum smpzone_status status = smpzone_manager_apply(bench.members, planned, &bench.options);
        assert_true(status == SMPZONE_OK || status == SMPZONE_E_UNSAFE);
        assert_predicted(status == SMPZONE_OK ? SMPZONE_MOMENT_AFTER : SMPZONE_MOMENT_BEFORE);
        applied += status == SMPZONE_OK;
    }
    assert_true(applied > 250);
}

TEST(places_that_do_not_exist_lead_nowhere)
{
    const struct smpzone_place link = {.member = HEAD, .phy = DOWNLINK + 1};
    struct smpzone_reach reach[MEMBERS_MAX];
    struct smpzone_place far;

    start_chain("");
    plan_zoning(8, false);
    assert_true(smpzone_manager_find_far_end(bench.members, 3, link, &far) && far.member == SHELF &&
                far.phy == UPLINK + 1);
    assert_true(smpzone_manager_needs_link_reset(bench.members, 3, link));
    assert_false(smpzone_manager_needs_link_reset(bench.members, 1, link));
    assert_false(smpzone_manager_needs_link_reset(bench.members, 0, link));
    assert_int_equal(smpzone_manager_predict(bench.members, 3, SMPZONE_MOMENT_AFTER,
                                             (struct smpzone_place){.phy = 9}, reach),
                     SMPZONE_E_ARGUMENT);
    bench.before[HEAD].links[DOWNLINK].attached_phy_identifier = 8;
    bench.before[HEAD].links[DOWNLINK + 1].attached_sas_address = bench.before[HEAD].sas_address;
    bench.before[HEAD].links[DISK_A_PHY].vacant = true;
    assert_ok(smpzone_manager_predict(bench.members, 3, SMPZONE_MOMENT_BEFORE,
                                      (struct smpzone_place){0}, reach));
    assert_true(reach[HEAD].phys[DISK_B_PHY] && !reach[HEAD].phys[DISK_A_PHY] &&
                !reach[SHELF].smp_port && !reach[TAIL].phys[DISK_A_PHY]);
}

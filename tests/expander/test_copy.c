/* A copy of the zoning that is kept by the callbacks alone, as in the guide's interrupt recipe. */
#include "support/rig.h"

#include "../../examples/firmware/recipes/recipes.h"

static void assert_copy_agrees(void)
{
    for (size_t i = 0; i < (size_t)PHYS * PHYS; i++) {
        uint8_t source = i % PHYS;
        uint8_t destination = (uint8_t)(i / PHYS);

        assert_int_equal(interrupt_verdict(source, 8, destination),
                         smpzone_expander_connect(rig.expander, source, 8, destination));
    }
}

static void set_random_profile(void)
{
    static const struct smpzone_pair pair = {8, 9};
    struct smpzone_phy_info phys[PHYS];
    const struct smpzone_profile profile = {.pairs = &pair,
                                            .pair_count = 1,
                                            .phys = phys,
                                            .settings = 7,
                                            .save = random_below(2) != 0 ? 7 : 0,
                                            .zoning_enabled = random_below(4) != 0};

    for (size_t phy = 0; phy < PHYS; phy++) {
        phys[phy] = (struct smpzone_phy_info){.zone_group = (uint8_t)(8 + random_below(3)),
                                              .requested_inside_zpsds = random_below(2) != 0};
    }
    (void)smpzone_expander_set_profile(rig.expander, &profile);
}

static void restart_if_it_can(void)
{
    static struct live_state live;

    if (smpzone_expander_export(rig.expander, 0, live.bytes, sizeof live.bytes, &live.length) ==
        SMPZONE_OK) {
        import_from(&live);
        rig.nor.calls_until_failure = random_below(2) != 0 ? 0 : NOR_NEVER;
    }
}

static void take_a_step(void)
{
    uint8_t phy = (uint8_t)random_below(PHYS);

    rig.refuses_activates = random_below(4) == 0;
    rig.slow_activation = random_below(4) == 0;
    switch (random_below(12)) {
    case 0:
        set_random_profile();
        break;
    case 1:
        (void)ask(A, LOCK_FOR, 1);
        break;
    case 2:
        (void)ask(A, UNLOCK);
        break;
    case 3:
        attach_sas(phy, 1 + random_below(2), REQUESTED);
        break;
    case 4:
        assert_ok(smpzone_expander_link_lost(rig.expander, phy));
        break;
    case 5:
        restart_if_it_can();
        break;
    case 6:
        (void)smpzone_expander_reload(rig.expander);
        break;
    case 7:
        (void)smpzone_expander_reduced_functionality(rig.expander);
        break;
    case 8:
    case 9:
        smpzone_expander_activation_done(rig.expander);
        break;
    default:
        rig.now_ms += 50;
        settle();
    }
}

TEST(every_change_of_a_verdict_has_a_callback)
{
    boot_usual();
    rig.publish = publish_zoning;
    power_cycle();
    for (int step = 0; step < 3000; step++) {
        take_a_step();
        assert_copy_agrees();
    }
}

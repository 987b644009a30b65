/* Routing a Broadcast to all ports in one call. */
#include "support/rig.h"

#define MANY_PHYS 48U

TEST(one_call_routes_a_broadcast_to_the_groups_that_its_sources_reach)
{
    const struct smpzone_broadcast broadcast = {.source_groups = {1U << 10}, .phy = DISK_A};
    uint8_t deliveries[PHYS + 1];

    boot_usual();
    zone_two_hosts();
    join_zpsds(SPARE);
    memset(deliveries, 0xEE, sizeof deliveries);
    assert_int_equal(
        smpzone_expander_route_broadcast_all(rig.expander, &broadcast, deliveries, PHYS - 1),
        SMPZONE_E_SPACE);
    assert_bytes(deliveries, sizeof deliveries, "ee*9");
    assert_ok(smpzone_expander_route_broadcast_all(rig.expander, &broadcast, deliveries,
                                                   sizeof deliveries));
    assert_bytes(deliveries, sizeof deliveries, "01 00 00 00 02 00 00 00 ee");
}

/* A sparse table, so that most of the ports that are reached are so by a single entry. */
static void boot_at_random(uint8_t revision, uint16_t groups)
{
    static uint8_t rows[256 * 32];
    static struct smpzone_phy_info phys[MANY_PHYS];
    static struct smpzone_table table;

    assert_ok(smpzone_table_init(&table, groups));
    for (unsigned pair = 0; pair < 3U * groups; pair++) {
        assert_ok(smpzone_table_set_pair(&table, 8 + random_below(groups - 8U),
                                         8 + random_below(groups - 8U), true));
    }
    for (unsigned row = 0; row < groups; row++) {
        assert_ok(smpzone_table_get_row(&table, row, &rows[row * groups / 8], groups / 8U));
    }
    for (size_t phy = 0; phy < MANY_PHYS; phy++) {
        phys[phy] = (struct smpzone_phy_info){.zone_group = (uint8_t)random_below(groups),
                                              .requested_inside_zpsds = true,
                                              .inside_zpsds_persistent = true};
    }
    boot_with_phys(MANY_PHYS, (struct smpzone_expander_config){.revision = revision,
                                                               .zone_groups = groups,
                                                               .savable = SMPZONE_SETTING_PHYS,
                                                               .default_table = rows,
                                                               .default_phys = phys,
                                                               .default_zoning_enabled =
                                                                   random_below(8) != 0});
    for (uint8_t phy = 0; phy < MANY_PHYS; phy++) {
        unsigned link = random_below(8);

        if (link == 0) {
            attach_sata(phy, false);
        } else if (link != 1) {
            attach_sas(phy, ADDRESS_OF(phy / 2), link == 2 ? REQUESTED | INSIDE_PERSISTENT : 0);
        }
    }
}

/* Its sources may lie past the table, and its phy may not exist. */
static struct smpzone_broadcast random_broadcast(void)
{
    struct smpzone_broadcast broadcast = {0};

    broadcast.type = (uint8_t)random_below(SMPZONE_BROADCAST_ZONE_ACTIVATE + 1);
    broadcast.phy = (uint8_t)random_below(MANY_PHYS + 8);
    broadcast.to_own_port = random_below(4) == 0;
    for (unsigned sources = 1U << random_below(7); sources != 0; sources--) {
        unsigned group = random_below(256);

        broadcast.source_groups[group / 32] |= UINT32_C(1) << group % 32;
    }
    return broadcast;
}

TEST(one_call_routes_a_broadcast_as_a_call_for_each_phy_does)
{
    unsigned seen[SMPZONE_DELIVER_ZONED + 1] = {0};
    uint8_t deliveries[MANY_PHYS];

    for (unsigned round = 0; round < 64; round++) {
        uint8_t revision = (uint8_t)(round / 2 % 4);
        bool is_wide = round % 2 != 0 && revision != SMPZONE_REVISION_2006;

        boot_at_random(smpzone_revision_is_supported(revision) ? revision : 0, is_wide ? 256 : 128);
        for (unsigned i = 0; i < 100; i++) {
            const struct smpzone_broadcast broadcast = random_broadcast();

            assert_ok(smpzone_expander_route_broadcast_all(rig.expander, &broadcast, deliveries,
                                                           sizeof deliveries));
            for (uint8_t phy = 0; phy < MANY_PHYS; phy++) {
                assert_int_equal(deliveries[phy],
                                 smpzone_expander_route_broadcast(rig.expander, &broadcast, phy));
                seen[deliveries[phy]]++;
            }
        }
    }
    assert_true(seen[0] > 10000 && seen[1] > 10000 && seen[2] > 10000);
}

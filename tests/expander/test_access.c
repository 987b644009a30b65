/* Connections, SMP rights and Broadcasts. */
#include "support/rig.h"

#define SELF SMPZONE_PHY_SELF
#define LINK 7U
#define connect(...) smpzone_expander_connect(rig.expander, __VA_ARGS__)
#define routed(...) smpzone_expander_connect_routed(rig.expander, __VA_ARGS__)
#define forwarded(...) smpzone_expander_forwarded_group(rig.expander, __VA_ARGS__)
#define REFUSED SMPZONE_OPEN_ZONE_VIOLATION

static void zone_with_a_link(void)
{
    boot_usual();
    zone_two_hosts();
    join_zpsds(LINK);
}

TEST(with_zoning_disabled_nothing_is_checked)
{
    boot_usual();
    assert_int_equal(connect(A, 0, DISK_B), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(routed(A, 0, 200), SMPZONE_OPEN_ACCEPT);
    assert_true(smpzone_expander_may_configure(rig.expander, &from(B)));
    assert_true(smpzone_expander_may_control_phy(rig.expander, &from(B), A));
}

TEST_SINCE(07_305R2, a_boundary_phy_has_its_own_group_whatever_the_frame_claims)
{
    zone_with_a_link();
    assert_int_equal(connect(A, 9, DISK_A), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(connect(B, 8, DISK_A), REFUSED);
    assert_int_equal(connect(B, 1, DISK_A), REFUSED);
    assert_int_equal(connect(A, 0, A), REFUSED);
    assert_int_equal(connect(SPARE, 0, SELF), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(connect(SELF, 0, SPARE), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(connect(PHYS, 1, SELF), REFUSED);
    assert_int_equal(connect(SELF, 1, PHYS), REFUSED);
}

TEST(an_inside_phy_has_the_group_that_the_frame_claims)
{
    zone_with_a_link();
    assert_int_equal(connect(LINK, 8, DISK_A), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(connect(LINK, 9, DISK_A), REFUSED);
    assert_int_equal(connect(LINK, 127, SELF), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(connect(LINK, 128, SELF), REFUSED);
    assert_int_equal(
        ask_as((struct smpzone_requester){.phy = LINK, .source_zone_group = 9}, "05 @5"), 0x21);
    assert_int_equal(
        ask_as((struct smpzone_requester){.phy = LINK, .source_zone_group = 8}, "05 @5"), 0);
}

TEST_SINCE(07_305R2, table_routing_goes_by_the_entrys_group)
{
    zone_with_a_link();
    assert_int_equal(connect(B, 0, LINK), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(routed(B, 0, 11), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(routed(B, 0, 10), REFUSED);
    assert_int_equal(routed(SELF, 0, 128), REFUSED);
}

TEST(a_refusal_is_a_retry_while_locked)
{
    zone_with_a_link();
    accept(A, LOCK);
    assert_int_equal(connect(B, 0, DISK_A), SMPZONE_OPEN_RETRY);
    assert_int_equal(connect(B, 0, DISK_B), SMPZONE_OPEN_ACCEPT);
}

TEST(the_source_group_is_passed_on_through_inside_phys_only)
{
    zone_with_a_link();
    join_zpsds(LINK - 1);
    assert_int_equal(forwarded(B, 8, LINK), 9);
    assert_int_equal(forwarded(LINK - 1, 77, LINK), 77);
    assert_int_equal(forwarded(SELF, 0, LINK), 1);
    assert_int_equal(forwarded(B, 8, DISK_B) | forwarded(B, 8, SELF) | forwarded(PHYS, 8, LINK), 0);
    accept(A, LOCK);
    accept(A, DISABLE, 0);
    accept(A, ACTIVATE);
    assert_int_equal(forwarded(B, 8, LINK), 0);
}

TEST(firmwares_functions_need_group_2_or_the_target_phys_group)
{
    zone_with_a_link();
    assert_true(smpzone_expander_may_configure(rig.expander, &from(A)));
    assert_false(smpzone_expander_may_configure(rig.expander, &from(B)));
    assert_true(smpzone_expander_may_control_phy(rig.expander, &from(A), DISK_B));
    assert_true(smpzone_expander_may_control_phy(rig.expander, &from(B), DISK_B));
    assert_false(smpzone_expander_may_control_phy(rig.expander, &from(B), DISK_A));
    assert_false(smpzone_expander_may_control_phy(rig.expander, &from(B), SELF));
}

/* One character for each phy: "-" for nothing, "p" for the primitive, "z" for ZONED BROADCAST. */
static const char *deliveries(void)
{
    static char text[PHYS + 1];

    for (size_t phy = 0; phy < PHYS; phy++) {
        text[phy] = "-pz"[rig.routed[phy]];
    }
    return text;
}

TEST(a_broadcast_goes_to_every_other_live_port_that_a_source_reaches)
{
    zone_with_a_link();
    unsigned count = expander_state().change_count;
    assert_ok(smpzone_expander_forward_broadcast(rig.expander, DISK_B, SMPZONE_BROADCAST_CHANGE));
    assert_string_equal(deliveries(), "-p-----z");
    assert_ok(smpzone_expander_forward_broadcast(rig.expander, LINK, SMPZONE_BROADCAST_RESERVED_4));
    assert_string_equal(deliveries(), "pppp----");
    assert_ok(smpzone_expander_originate_broadcast(rig.expander, SELF, SMPZONE_BROADCAST_SES));
    assert_string_equal(deliveries(), "pppp---z");
    accept(A, "85 0000 03 02 08 0b 0000");
    assert_string_equal(deliveries(), "-pp----z");
    assert_true(rig.broadcast.type == SMPZONE_BROADCAST_SES &&
                expander_state().change_count == count);
    accept(A, "85 0000 00 00");
    assert_string_equal(deliveries(), "--------");
    assert_int_equal(smpzone_expander_route_broadcast(rig.expander, &rig.broadcast, PHYS),
                     SMPZONE_DELIVER_NONE);
}

TEST(a_source_in_the_tables_last_word_counts)
{
    boot(.zone_groups = 256);
    zone_two_hosts();
    accept(A, LOCK);
    accept(A, "8b 0000 09 01 40 08 @13 80 00*31");
    accept(A, ACTIVATE);
    accept(A, "85 0000 00 01 ff 000000");
    assert_string_equal(deliveries(), "-p------");
}

TEST(a_wide_port_is_one_port_but_sata_devices_never_share_one)
{
    boot_usual();
    attach_sas(0, 5, 0);
    attach_sas(2, ADDRESS_OF(3), 0);
    attach_sata(3, false);
    assert_string_equal(deliveries(), "p-p-----");
    attach_sas(2, ADDRESS_OF(3), 0);
    assert_string_equal(deliveries(), "p--p----");
    attach_sas(1, 5, 0);
    assert_string_equal(deliveries(), "--pp----");
    assert_ok(smpzone_expander_link_lost(rig.expander, 1)); /* the rest of its port must hear */
    assert_string_equal(deliveries(), "p-pp----");
}

TEST(zoned_broadcast_fails_with_zoning_disabled_or_a_group_past_the_table)
{
    boot_usual();
    assert_int_equal(ask(A, "85 0000 00 01 01 000000"), 0x02);
    zone_two_hosts();
    rig.broadcasts = 0;
    assert_int_equal(ask(A, "85 0000 00 02 01 80 0000"), 0x02);
    assert_int_equal(
        smpzone_expander_forward_broadcast(rig.expander, A, SMPZONE_BROADCAST_ZONE_ACTIVATE),
        SMPZONE_E_ARGUMENT);
    assert_int_equal(
        smpzone_expander_forward_broadcast(rig.expander, SELF, SMPZONE_BROADCAST_CHANGE),
        SMPZONE_E_ARGUMENT);
    assert_int_equal(
        smpzone_expander_originate_broadcast(rig.expander, PHYS, SMPZONE_BROADCAST_CHANGE),
        SMPZONE_E_ARGUMENT);
    assert_int_equal(rig.broadcasts, 0);
    accept(A, "85 0000 00 01 7f 000000");
}

TEST_SINCE(07_305R0, zone_activate_counts_only_from_the_holder_or_the_expander_on_an_inside_phy)
{
    const struct {
        struct smpzone_requester sender;
        bool counts;
    } cases[] = {
        {{.sas_address = ADDRESS_OF(B), .phy = A},
         true}, /* the holder, by a phy with access to group 3 */
        {{.sas_address = ADDRESS_OF(LINK), .phy = LINK, .source_zone_group = 1}, true},
        {{.sas_address = 77, .phy = LINK, .source_zone_group = 8}, false},
        {from(A), false},
        {from(SELF), false},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        zone_with_a_link();
        join_zpsds(LINK - 1);
        accept(B, LOCK);
        accept(B, DISABLE, 0);
        rig.broadcasts = 0;
        assert_int_equal(ask_as(cases[i].sender, "85 0000 08 01 01 000000"), 0);
        assert_int_equal(expander_state().zoning_enabled, !cases[i].counts);
        assert_int_equal(rig.broadcasts, cases[i].counts);
        if (cases[i].counts) {
            assert_string_equal(deliveries(),
                                cases[i].sender.phy == LINK ? "------z-" : "------zz");
        }
    }
}

TEST(an_unlocked_expander_passes_zone_activate_on_and_changes_nothing)
{
    zone_with_a_link();
    accept(A, LOCK);
    accept(A, DISABLE, 0);
    accept(A, UNLOCK);
    rig.broadcasts = rig.activations = 0;
    assert_int_equal(
        ask_as((struct smpzone_requester){ADDRESS_OF(LINK), LINK, 1, {0}}, "85 0000 08 00"), 0);
    assert_true(rig.broadcasts == 1 && rig.activations == 0 && expander_state().zoning_enabled);
}

TEST(with_zoning_disabled_an_inside_port_gets_the_primitive)
{
    zone_with_a_link();
    accept(A, LOCK);
    accept(A, DISABLE, 0);
    accept(A, ACTIVATE);
    assert_ok(smpzone_expander_forward_broadcast(rig.expander, DISK_B, SMPZONE_BROADCAST_CHANGE));
    assert_string_equal(deliveries(), "ppp----p");
}

TEST(the_change_count_starts_at_1_and_wraps_to_1)
{
    boot_usual();
    for (unsigned expected = 1; expected <= 0xFFFF; expected++) {
        assert_int_equal(expander_state().change_count, expected);
        assert_ok(smpzone_expander_originate_broadcast(rig.expander, A, SMPZONE_BROADCAST_CHANGE));
    }
    assert_int_equal(expander_state().change_count, 1);
}

/* An entry read one column too far would be the next row's first, and ZP[1,0] is set. */
TEST(the_first_group_past_the_table_is_never_reached_and_reaches_nothing)
{
    const struct smpzone_broadcast broadcast = {.source_groups = {[128 / 32] = UINT32_MAX},
                                                .phy = SELF};

    zone_with_a_link();
    assert_int_equal(routed(SPARE, 0, 128), REFUSED);
    assert_int_equal(smpzone_expander_route_broadcast(rig.expander, &broadcast, A),
                     SMPZONE_DELIVER_NONE);
}

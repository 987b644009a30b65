/* The zoning expander route table. */
#include "support/rig.h"

#define FAR(number) (UINT64_C(0x5000000000000F00) + (number))

enum {
    LANE_1 = SPARE,
    LANE_2
};

static struct smpzone_routes *routes;
static uint8_t memory[SMPZONE_ROUTES_SIZE(100, SMPZONE_PHYS_MAX)];

/* At the end of the array, where a sanitizer sees an overrun. */
static void make_routes(uint16_t addresses)
{
    size_t size = SMPZONE_ROUTES_SIZE(addresses, rig.phys);

    memset(memory, 0xFF, sizeof memory);
    assert_ok(
        smpzone_routes_init(&routes, &memory[sizeof memory - size], size, addresses, rig.expander));
}

static void start(void)
{
    boot_usual();
    zone_two_hosts();
    make_routes(4);
}

static uint8_t judged_phy;

static enum smpzone_verdict open_to(uint8_t host, uint64_t address)
{
    return smpzone_routes_connect(routes, host, 0, address, &judged_phy);
}

static struct smpzone_route_descriptor entry_at(size_t index)
{
    struct smpzone_route_descriptor entry;

    assert_ok(smpzone_routes_get(routes, index, 0, &entry));
    return entry;
}

static enum smpzone_status handle(struct bytes frame, size_t size)
{
    rig.response = frame;
    memset(&rig.response.data[frame.size], 0xEE, sizeof frame.data - frame.size);
    return smpzone_routes_handle(routes, rig.response.data, frame.size, rig.response.data, size,
                                 &rig.response.size);
}

static unsigned list(unsigned most, unsigned index, unsigned phy)
{
    assert_ok(handle(hex("40 22 ff 06 @8 %04x %04x @19 %02x @28", most, index, phy), 1024));
    return rig.response.data[2];
}

static unsigned change_count(void)
{
    assert_int_equal(list(0, 0, 0), 0);
    return rig.response.data[6] * 256U + rig.response.data[7];
}

TEST_SINCE(07_305R2, an_entry_beyond_a_boundary_phy_follows_that_phys_group)
{
    start();
    program_phy(LANE_1, 0, 10);
    attach_sas(LANE_1, FAR(0), 0);
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_1, 11));
    assert_true(open_to(A, FAR(1)) == SMPZONE_OPEN_ACCEPT && judged_phy == LANE_1);
    assert_int_equal(open_to(B, FAR(1)), SMPZONE_OPEN_ZONE_VIOLATION);
    program_phy(LANE_1, 0, 11);
    assert_int_equal(open_to(A, FAR(1)), SMPZONE_OPEN_ZONE_VIOLATION);
    assert_true(open_to(B, FAR(1)) == SMPZONE_OPEN_ACCEPT && entry_at(0).zone_group == 11);
    attach_sas(LANE_1, FAR(9), 0); /* table 34 */
    accept(A, LOCK);
    assert_true(open_to(B, FAR(1)) == SMPZONE_OPEN_RETRY && entry_at(0).zone_group == 0);
}

TEST(an_entry_beyond_an_inside_phy_has_its_own_group_until_the_phy_leaves_the_zpsds)
{
    start();
    join_zpsds(LANE_1);
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_1, 10));
    assert_int_equal(open_to(A, FAR(1)), SMPZONE_OPEN_ACCEPT);
    assert_int_equal(open_to(B, FAR(1)), SMPZONE_OPEN_ZONE_VIOLATION);
    assert_int_equal(smpzone_routes_connect(routes, LANE_1, 8, FAR(1), &judged_phy),
                     SMPZONE_OPEN_ACCEPT);
    attach_sas(LANE_1, ADDRESS_OF(LANE_1), 0);
    assert_int_equal(open_to(A, FAR(1)), SMPZONE_OPEN_ZONE_VIOLATION);
}

TEST(a_dead_lane_in_group_1_neither_routes_nor_lends_its_group)
{
    start();
    for (uint8_t phy = LANE_1; phy <= (uint8_t)LANE_2; phy++) {
        join_zpsds(phy);
        attach_sas(phy, FAR(0), REQUESTED | INSIDE_PERSISTENT);
        assert_ok(smpzone_routes_add(routes, FAR(1), phy, 10));
    }
    assert_ok(smpzone_expander_link_lost(rig.expander, LANE_1));
    assert_true(open_to(B, FAR(1)) == SMPZONE_OPEN_ZONE_VIOLATION && judged_phy == LANE_2);
    assert_ok(smpzone_expander_link_lost(rig.expander, LANE_2));
    assert_true(open_to(A, FAR(1)) == SMPZONE_OPEN_NO_ROUTE && judged_phy == SMPZONE_PHY_SELF);
    assert_true(entry_at(0).zone_group == 0 && entry_at(0).phy_bit_map[5] == 0x30);
}

TEST(an_attached_sas_device_comes_before_the_table)
{
    start();
    assert_ok(smpzone_routes_add(routes, ADDRESS_OF(DISK_A), DISK_B, 0));
    assert_true(open_to(A, ADDRESS_OF(DISK_A)) == SMPZONE_OPEN_ACCEPT && judged_phy == DISK_A);
    assert_true(open_to(B, ADDRESS_OF(A)) == SMPZONE_OPEN_ZONE_VIOLATION && judged_phy == A);
    assert_ok(smpzone_expander_link_lost(rig.expander, DISK_A));
    assert_true(open_to(B, ADDRESS_OF(DISK_A)) == SMPZONE_OPEN_ACCEPT && judged_phy == DISK_B);
    assert_true(open_to(A, ADDRESS_OF(SPARE)) == SMPZONE_OPEN_NO_ROUTE &&
                judged_phy == SMPZONE_PHY_SELF);
}

/* Two unzoned shelves: A's on LANE_1, and B's on LANE_2. */
static void attach_shelves(void)
{
    start();
    program_phy(LANE_1, 0, 10);
    program_phy(LANE_2, 0, 11);
    attach_sas(LANE_1, FAR(8), 0);
    attach_sas(LANE_2, FAR(9), 0);
}

TEST(an_address_that_is_added_behind_another_port_leaves_the_old_one)
{
    attach_shelves();
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_1, 0));
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_2, 0));
    assert_true(open_to(B, FAR(1)) == SMPZONE_OPEN_ACCEPT && judged_phy == LANE_2);
    assert_int_equal(open_to(A, FAR(1)), SMPZONE_OPEN_ZONE_VIOLATION);
    assert_true(entry_at(0).phy_bit_map[5] == 1U << LANE_2 && change_count() == 3);
    assert_ok(smpzone_expander_link_lost(rig.expander, LANE_2));
    assert_int_equal(open_to(A, FAR(1)), SMPZONE_OPEN_NO_ROUTE);
}

TEST(a_port_that_was_down_when_an_address_moved_does_not_get_it_back)
{
    attach_shelves();
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_1, 0));
    assert_ok(smpzone_expander_link_lost(rig.expander, LANE_1));
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_2, 0));
    attach_sas(LANE_1, FAR(8), 0);
    assert_true(open_to(A, FAR(1)) == SMPZONE_OPEN_ZONE_VIOLATION && judged_phy == LANE_2);
}

TEST(adding_a_phy_that_is_down_takes_no_other_out)
{
    attach_shelves();
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_2, 0));
    assert_ok(smpzone_expander_link_lost(rig.expander, LANE_1));
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_1, 0));
    assert_true(open_to(B, FAR(1)) == SMPZONE_OPEN_ACCEPT && judged_phy == LANE_2);
}

TEST(a_lane_that_has_never_had_a_link_stays_in_its_entry)
{
    start();
    attach_sas(LANE_2, FAR(8), 0);
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_1, 0));
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_2, 0));
    assert_int_equal(entry_at(0).phy_bit_map[5], 1U << LANE_1 | 1U << LANE_2);
}

TEST(hardware_is_given_no_lane_but_those_of_the_port_that_gives_the_group)
{
    start();
    for (uint8_t phy = LANE_1; phy <= (uint8_t)LANE_2; phy++) {
        program_phy(phy, 0, 10);
        attach_sas(phy, FAR(8), 0);
        assert_ok(smpzone_routes_add(routes, FAR(1), phy, 0));
    }
    attach_sas(LANE_1, FAR(9), 0);
    program_phy(LANE_1, 0, 11);
    assert_true(entry_at(0).zone_group == 11 && entry_at(0).phy_bit_map[5] == 1U << LANE_1);
    assert_true(list(1, 0, 0) == 0 && rig.response.data[45] == 0x30);
    assert_ok(smpzone_routes_add(routes, FAR(1), LANE_2, 0)); /* which it had already */
    assert_true(entry_at(0).zone_group == 10 && entry_at(0).phy_bit_map[5] == 1U << LANE_2);
    assert_int_equal(change_count(), 4);
}

TEST(an_address_moves_between_sata_phys_though_neither_has_an_attached_address)
{
    start();
    for (uint8_t phy = LANE_1; phy <= (uint8_t)LANE_2; phy++) {
        attach_sata(phy, false);
        assert_ok(smpzone_routes_add(routes, FAR(1), phy, 0));
    }
    assert_true(open_to(A, FAR(1)) == SMPZONE_OPEN_ZONE_VIOLATION && judged_phy == LANE_2);
}

TEST(an_attached_sata_disk_is_found_by_the_address_of_its_bridge)
{
    struct smpzone_attached disk = {.sas_address = FAR(4), .sata = true};

    start();
    program_phy(LANE_1, PERSISTENT, 10);
    assert_int_equal(open_to(A, FAR(4)), SMPZONE_OPEN_NO_ROUTE);
    assert_ok(smpzone_expander_link_reset(rig.expander, LANE_1, &disk));
    assert_true(open_to(A, FAR(4)) == SMPZONE_OPEN_ACCEPT && judged_phy == LANE_1);
    assert_true(open_to(B, FAR(4)) == SMPZONE_OPEN_ZONE_VIOLATION && judged_phy == LANE_1);
    assert_ok(smpzone_routes_add(routes, FAR(4), DISK_B, 0)); /* which comes before it */
    assert_true(open_to(B, FAR(4)) == SMPZONE_OPEN_ACCEPT && judged_phy == DISK_B);
    smpzone_routes_remove(routes, FAR(4));
    assert_ok(smpzone_expander_link_lost(rig.expander, LANE_1));
    assert_int_equal(open_to(A, FAR(4)), SMPZONE_OPEN_NO_ROUTE);
    disk.sas_address = 0;
    assert_ok(smpzone_expander_link_reset(rig.expander, LANE_1, &disk));
    assert_int_equal(open_to(A, 0), SMPZONE_OPEN_NO_ROUTE);
}

/* Bit p of `phys[n]` says that FAR(n) lies beyond phy p. */
static void check_entries(const unsigned phys[16])
{
    struct smpzone_route_descriptor entry;
    size_t index = 0;

    for (unsigned number = 0; number < 16; number++) {
        assert_int_equal(open_to(A, FAR(number)) == SMPZONE_OPEN_NO_ROUTE, phys[number] == 0);
        if (phys[number] != 0) {
            assert_int_equal(judged_phy, __builtin_ctz(phys[number]));
            entry = entry_at(index++);
            assert_true(entry.routed_sas_address == FAR(number));
            assert_bytes(entry.phy_bit_map, 6, "%012x", phys[number]);
        }
    }
    assert_int_equal(smpzone_routes_get(routes, index, 0, &entry), SMPZONE_E_ARGUMENT);
    assert_bytes(&entry, sizeof entry, "@%zu", sizeof entry);
}

TEST(entries_stay_sorted_and_each_call_that_changes_one_is_counted)
{
    unsigned phys[16] = {0};
    unsigned count = 1;

    boot_with_phys(10, (struct smpzone_expander_config){0});
    for (uint8_t phy = 0; phy < 10; phy++) {
        attach_sas(phy, ADDRESS_OF(phy % 2), 0); /* two ports: the even phys and the odd */
    }
    make_routes(16);
    for (int round = 0; round < 3000; round++) {
        unsigned before[16];
        unsigned number = random_below(16);
        uint8_t phy = (uint8_t)random_below(10);
        unsigned what = random_below(4);

        memcpy(before, phys, sizeof phys);
        if (what == 0) {
            smpzone_routes_remove(routes, FAR(number));
            phys[number] = 0;
        } else if (what == 1) {
            smpzone_routes_remove_phy(routes, phy);
            for (size_t i = 0; i < 16; i++) {
                phys[i] &= ~(1U << phy);
            }
        } else {
            assert_ok(smpzone_routes_add(routes, FAR(number), phy, 9));
            phys[number] = (phys[number] & 0x155U << phy % 2) | 1U << phy;
        }
        count += memcmp(before, phys, sizeof phys) != 0;
        check_entries(phys);
        assert_int_equal(change_count(), count);
    }
}

TEST(a_route_that_cannot_be_is_refused_and_changes_nothing)
{
    struct smpzone_routes *other = (void *)memory;
    struct smpzone_route_descriptor entry;

    start();
    for (unsigned number = 0; number < 4; number++) {
        assert_ok(smpzone_routes_add(routes, FAR(number), 0, 0));
    }
    assert_int_equal(smpzone_routes_add(routes, FAR(4), 0, 0), SMPZONE_E_SPACE);
    assert_int_equal(smpzone_routes_add(routes, 0, 0, 0), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_routes_add(routes, FAR(0), PHYS, 0), SMPZONE_E_ARGUMENT);
    assert_int_equal(smpzone_routes_add(routes, FAR(0), 0, 128), SMPZONE_E_ARGUMENT);
    smpzone_routes_remove_phy(routes, SMPZONE_PHY_SELF);
    assert_int_equal(change_count(), 5);
    assert_ok(smpzone_routes_add(routes, FAR(0), 0, 127)); /* a full table can still be changed */
    assert_int_equal(change_count(), 6);
    assert_int_equal(smpzone_routes_get(routes, 0, PHYS, &entry), SMPZONE_E_ARGUMENT);
    for (uint16_t most = 0; most < 2; most++) {
        size_t size = SMPZONE_ROUTES_SIZE(most, PHYS);

        assert_ok(smpzone_routes_init(&other, &memory[1], size, most, rig.expander));
        assert_int_equal(smpzone_routes_init(&other, memory, size - 1, most, rig.expander),
                         SMPZONE_E_SPACE);
        assert_null(other);
    }
}

TEST(the_route_table_list_is_paged_by_index_and_by_phy)
{
    boot_with_phys(SMPZONE_PHYS_MAX, (struct smpzone_expander_config){0});
    zone_two_hosts();
    make_routes(100);
    for (unsigned number = 0; number < 100; number++) {
        assert_ok(smpzone_routes_add(routes, FAR(number), DISK_A, 0));
    }
    assert_ok(smpzone_routes_add(routes, FAR(98), 50, 0));
    assert_ok(smpzone_routes_add(routes, FAR(98), 254, 0));
    struct smpzone_route_descriptor entry; /* as hardware is given it, from the largest map */
    assert_ok(smpzone_routes_get(routes, 98, 247, &entry));
    assert_bytes(entry.phy_bit_map, 6, "@5 80");
    assert_int_equal(list(0xFFFF, 1, 0), 0);
    assert_int_equal(rig.response.size, 1024);
    assert_bytes(rig.response.data, 48,
                 "41 22 00 ff 0006 0067 01 00 04 3e 0001 003e @32 5000000000000f01 @45 04 00 0a");
    assert_int_equal(list(1, 98, 3), 0);
    assert_response("41 22 00 0b 0006 0067 01 00 04 01 0062 0062 @19 03 @32 5000000000000f62 "
                    "80 @47 0a");
    assert_int_equal(list(9, 98, 247), 0);
    assert_bytes(&rig.response.data[10], 38,
                 "04 02 0062 0063 @9 f7 @22 5000000000000f62 @35 80 00 0a");
    rig.general.self_configuring = true;
    assert_int_equal(list(9, 100, 0), 0);
    assert_response("41 22 00 07 0006 0067 0b 00 04 00 @32");
    rig.general.self_configuring = false;
    accept(A, LOCK);
    accept(A, ENABLE, 0);
    assert_true(list(0, 0, 0) == 0 && rig.response.data[8] == 0x07);
}

TEST(the_route_table_answers_its_one_function_in_the_order_of_its_results)
{
    start();
    assert_int_equal(handle(hex("40 00 00 00"), 1024), SMPZONE_NOT_MINE);
    assert_int_equal(rig.response.size, 0);
    assert_int_equal(handle(hex("40 22 00"), 1024), SMPZONE_E_FRAME_SHORT);
    assert_int_equal(handle(hex("41 22 00 00"), 1024), SMPZONE_E_FRAME_TYPE);
    assert_int_equal(handle(hex("40 22 00 00"), 1023), SMPZONE_E_SPACE);
    assert_int_equal(list(1, 0, PHYS), 0x10);
    assert_response("41 22 10 00");
    assert_ok(handle(hex("40 22 ff 07 @19 ff @28"), 1024));
    assert_response("41 22 03 00");
    assert_ok(handle(hex("40 22 01 06 @28"), 1024));
    assert_response("41 22 00 07 0006 0001");
    rig.config.ops = NULL;
    power_on_only();
    assert_ok(handle(hex("40 22 ff 07 @28"), 1024));
    assert_response("41 22 05 00");
    settle();
    assert_int_equal(list(1, 0, 0), 0);
}

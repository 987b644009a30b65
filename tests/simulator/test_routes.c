/* Route tables, as REPORT EXPANDER ROUTE TABLE LIST and connections show them. */
#include "fixture.h"

#include "smpzone-sim/fabric/links.h"
#include "smpzone-sim/fabric/route.h"

#define LIST "40 22 ff 06 @8 003e @28"
#define ENTRY "%016x 0000000000%02x 00 %02x "

static unsigned table_change_count(void)
{
    must(NEAR, LIST);
    return (unsigned)response.bytes[6] << 8 | response.bytes[7];
}

TEST(the_list_has_all_that_lies_behind_a_table_routed_port_and_follows_the_cables)
{
    start_pair("");
    must(FAR, LIST);
    assert_int_equal(response.bytes[11], 0); /* its port is subtractive */
    must(NEAR, LIST);
    assert_bytes(&response.bytes[32], response.length - 32, ENTRY ENTRY ENTRY, 0xB0, 0xC, 0, 0x200,
                 0xC, 0, 0x201, 0xC, 0);
    unsigned count = table_change_count();
    assert_int_equal(route_open_address(&domain, HOST_A, 0x201), OPEN_ACCEPT);
    assert_int_equal(table_change_count(), count);
    link_unplug(&domain.expanders[FAR], 1);
    link_unplug(&domain.expanders[FAR], 2);
    assert_int_not_equal(table_change_count(), count);
    assert_bytes(&response.bytes[32], response.length - 32, ENTRY ENTRY, 0xB0, 0x8, 0, 0x200, 0x8,
                 0);
}

TEST(a_group_that_changes_at_the_far_edge_of_the_zpsds_shows_at_once)
{
    start_pair("");
    join();
    load_phy(NEAR, SMPZONE_SAVE_SHADOW, 0, 0, 8);
    load_row(NEAR, SMPZONE_SAVE_SHADOW, 8, 10);
    must(NEAR, ACTIVATE);
    load_row(FAR, SMPZONE_SAVE_SHADOW, 8, 10);
    load_row(FAR, SMPZONE_SAVE_SHADOW, 11, 8); /* so that only near's table refuses */
    for (unsigned round = 0; round < 4; round++) {
        load_phy(FAR, SMPZONE_SAVE_SHADOW, 1, 0, 10 + round % 2);
        must(FAR, ACTIVATE);
        assert_int_equal(route_open_address(&domain, HOST_A, 0x201),
                         round % 2 == 0 ? OPEN_ACCEPT : OPEN_RETRY);
        must(NEAR, LIST);
        assert_bytes(&response.bytes[64], 16, ENTRY, 0x201, 0xC, 10 + round % 2);
    }
}

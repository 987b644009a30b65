/* Slot numbers, device names and enclosure identifiers, as SMP reports them. */
#include "fixture.h"

#include "smpzone-sim/control/control.h"

#define SHELF(keys)                                                                        \
    "hosts: [{name: a, sas_address: 0xa0}]\n"                                              \
    "expanders:\n"                                                                         \
    "- {" keys " name: e, sas_address: 0x100, phys: 8, ports: [{phys: 0, host: a},\n"      \
    "   {phys: [3, 1], device: sas, sas_address: 0x110, slot: 253, device_name: 0x7f0},\n" \
    "   {phys: 4, device: sas, sas_address: 0x120}, {phys: 5-6, slot: 0}]}\n"

static void assert_phy(unsigned phy, unsigned slot, unsigned name)
{
    must(0, "40 10 ff 02 @9 %02x @12", phy);
    assert_int_equal(response.bytes[108], slot);
    assert_bytes(&response.bytes[52], 8, "%016x", name);
}

TEST(slots_and_names_count_up_along_a_port_and_are_none_unless_given)
{
    start(SHELF(""));
    assert_phy(3, 253, 0x7f0);
    assert_phy(1, 254, 0x7f1);
    assert_phy(4, 0xFF, 0);
    assert_phy(6, 1, 0);
    start(SHELF("quirks: no-slot-numbers,"));
    assert_phy(3, 0xFF, 0x7f0);
}

TEST(a_slot_stays_with_its_phy_and_a_name_with_its_disk)
{
    static const char *const detach[] = {"detach", "e", "1"};
    static const char *const attach[] = {"attach", "e", "5", "sas", "0x111"};
    struct control control = {.domain = &domain};
    struct problem problem;

    start(SHELF(""));
    assert_true(control_run(&control, COUNT(detach), detach, stdout, &problem));
    assert_true(control_run(&control, COUNT(attach), attach, stdout, &problem));
    assert_phy(1, 254, 0);
    assert_phy(5, 0, 0x7f1);
}

TEST(the_enclosure_is_the_expanders_address_unless_given)
{
    start(SHELF(""));
    must(0, "40 00 ff 00");
    assert_bytes(&response.bytes[12], 8, "%016x", 0x100);
    start(SHELF("enclosure: 0x5cc,"));
    must(0, "40 00 ff 00");
    assert_bytes(&response.bytes[12], 8, "%016x", 0x5cc);
}

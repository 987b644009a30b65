/* Each function's results, alone and two at a time, in the order of its priority list. */
#include "support/rig.h"

static const struct {
    uint8_t function;
    uint8_t setting;
    uint8_t order[9]; /* ends with 0 */
} lists[] = {
    {0x00, 0, {0x03}},
    {0x04, 0, {0x03, 0x28}},
    {0x05, 0, {0x03, 0x21, 0x2A}},
    {0x10, 0, {0x03, 0x10, 0x16, 0x02}},
    {0x20, 0, {0x03, 0x10, 0x18, 0x19, 0x02}},
    {0x81, SMPZONE_SETTING_ENABLED, {0x03, 0x23, 0x22, 0x04, 0x27, 0x05}},
    {0x85, 0, {0x03, 0x06, 0x20, 0x02}},
    {0x86, 0, {0x03, 0x23, 0x21, 0x04}},
    {0x87, 0, {0x03, 0x23, 0x04}},
    {0x88, 0, {0x03, 0x23, 0x24, 0x05}},
    {0x89, SMPZONE_SETTING_PASSWORD, {0x03, 0x04, 0x21, 0x26, 0x27, 0x05}},
    {0x8A, SMPZONE_SETTING_PHYS, {0x03, 0x06, 0x10, 0x16, 0x23, 0x04, 0x27, 0x25}},
    {0x8A, SMPZONE_SETTING_PHYS, {0x25, 0x05}},
    {0x8B, SMPZONE_SETTING_TABLE, {0x03, 0x06, 0x23, 0x04, 0x27, 0x25, 0x05}},
};

/* The results whose causes are to be present. */
static unsigned causes[2];

static bool has(unsigned result)
{
    return causes[0] == result || causes[1] == result;
}

/* One value if the cause is to be present, and another if not. */
static unsigned pick(unsigned result, unsigned present, unsigned absent)
{
    return has(result) ? present : absent;
}

static struct bytes build_report(unsigned function)
{
    unsigned phy = pick(0x10, PHYS, pick(0x16, SPARE, A));

    switch (function) {
    case 0x04:
        return hex("40 04 ff 01 00 00 %02x 01", pick(0x28, 128, 127));
    case 0x05:
        return hex("40 05 ff 01 %02x 000000", pick(0x2A, 1, 0));
    case 0x10:
        return hex("40 10 ff 02 @8 01 %02x 0000", phy);
    case 0x20:
        return hex("40 20 ff 06 @8 %02x 08 %02x %02x @28", phy, pick(0x19, 0x84, 0x80),
                   pick(0x18, 2, 1));
    default:
        return hex("40 00 ff 00");
    }
}

static struct bytes build_change(unsigned function)
{
    unsigned count = pick(0x04, 0x7777, expander_state().change_count);

    switch (function) {
    case 0x81:
        return hex("40 81 00 02 %04x 03 00 %02x 000000", count, pick(0x22, 3, 2));
    case 0x85:
        return hex("40 85 00 02 7777 %02x %02x 08 000000", pick(0x02, 9, 0), pick(0x06, 5, 1));
    case 0x86:
        return hex("40 86 03 09 %04x 0000 %02x*32", count, pick(0x21, 'x', 0));
    case 0x87:
        return hex("40 87 00 01 %04x 0000", count);
    case 0x88:
        return hex("40 88 00 01 7777 %02x 00", pick(0x24, 1, 0));
    case 0x89:
        return hex("40 89 00 11 %04x 03 00 %02x*32 %02x*32", count, pick(0x21, 'x', 0),
                   pick(0x26, 0xFF, 'y'));
    case 0x8A: /* the graver faults come later in the list */
        return hex("40 8a 00 04 %04x 07 %02x 03 00 00 %02x %02x 00 00 09 %02x 00 00 09", count,
                   pick(0x06, 4, 3), pick(0x25, 128, 127), pick(0x16, SPARE, 5),
                   pick(0x10, PHYS, 6));
    default:
        return hex("40 8b 00 0b %04x %02x %02x 03 04 @16 ff*32", count, pick(0x25, 127, 126),
                   pick(0x06, 3, 2));
    }
}

static void start_a_save(unsigned other_than)
{
    if (other_than == SMPZONE_SETTING_PASSWORD) {
        accept(A, ENABLE, 1);
        accept(A, ACTIVATE);
    } else {
        accept(A, SET_PASSWORD, 1, 0, 'z');
    }
    assert_true(expander_state().saving);
}

static void check(enum smpzone_revision revision, unsigned function, unsigned setting,
                  unsigned first, unsigned second)
{
    causes[0] = first;
    causes[1] = second;
    boot(.revision = (uint8_t)revision,
         .savable = (uint8_t)(SMPZONE_SETTING_ALL & ~pick(0x27, setting, 0)));
    zone_two_hosts();
    assert_ok(smpzone_expander_set_vacant(rig.expander, SPARE, true));
    rig.device_types[A] = (uint8_t)pick(0x02, 8, 1);
    if (function != 0x86 || has(0x23)) {
        accept(A, LOCK);
    }
    if (has(0x05) && function == 0x88) {
        rig.slow_activation = true;
        accept(A, ACTIVATE);
        accept(A, ENABLE, 0);
    } else if (has(0x05)) {
        start_a_save(setting);
    }
    struct bytes frame = function < 0x80 ? build_report(function) : build_change(function);
    frame.size += pick(0x03, 4, 0);
    uint8_t host = has(0x20) || has(0x21) || has(0x23) ? B : A;
    unsigned long before = fingerprint();
    unsigned result = ask_frame(from(host), frame);
    if (result != first || (first != 0 && fingerprint() != before)) {
        fail_msg(
            "function %02Xh with the causes of %02Xh and %02Xh gave %02Xh, or changed something",
            function, first, second, result);
    }
    assert_true(first == 0 || rig.response.size == (function == 0x86 && first == 0x23 ? 16 : 4));
}

TEST(table_37_each_result_comes_before_all_later_ones_and_changes_nothing)
{
    for (enum smpzone_revision revision = SMPZONE_REVISION_SAS2;
         revision <= SMPZONE_REVISION_07_305R2 && smpzone_revision_is_supported(revision);
         revision++) {
        for (size_t i = 0; i < COUNT(lists); i++) {
            const uint8_t *order = lists[i].order;

            check(revision, lists[i].function, lists[i].setting, 0, 0);
            for (size_t first = 0; order[first] != 0; first++) {
                for (size_t second = first; order[second] != 0; second++) {
                    check(revision, lists[i].function, lists[i].setting, order[first],
                          order[second]);
                }
            }
        }
    }
}

TEST_SINCE(07_305R0, more_descriptors_than_phys_is_an_invalid_length_even_if_the_list_is_incomplete)
{
    boot_usual();
    accept(A, LOCK);
    assert_int_equal(ask(A, "8a 0000 04 09 @41"), 0x03);
    assert_int_equal(ask(A, "8a 0000 04 09 @9"), 0x03);
    accept(A, "8a 0000 04 08 @37");
    accept(A, "8b 0000 00 09 00 04 @157"); /* rows are not held to it */
}

TEST(rows_that_are_too_wide_too_far_or_of_a_reserved_width_are_out_of_range)
{
    boot_usual();
    accept(A, LOCK);
    assert_int_equal(ask(A, "8b 0000 08 01 40 08 @45"), 0x25);
    assert_int_equal(ask(A, "8b 0000 00 09 80 01 @13"), 0x25);
    assert_int_equal(ask(A, "8b 0000 00 00 c0 00 @13"), 0x25);
    assert_int_equal(ask(A, "8b 0000 08 01 00 03 @29"), 0x03);
    boot(.zone_groups = 256);
    accept(A, LOCK);
    assert_int_equal(ask(A, "8b 0000 80 01 00 04 @29"), 0x25);
    assert_int_equal(ask(A, "8b 0000 ff 02 40 08 @77"), 0x25);
    accept(A, "8b 0000 ff 01 40 08 @45");
    accept(A, SET_PHY, 0, 0, 0, 255);
}

TEST(each_descriptor_is_checked_and_the_worst_fault_wins_in_any_order)
{
    boot_usual();
    assert_ok(smpzone_expander_set_vacant(rig.expander, 0, true));
    accept(B, LOCK);
    assert_int_equal(ask(B, "8a 0000 00 02 %02x000008 00000008", PHYS), 0x10);
    assert_int_equal(ask(B, "8a 0000 00 02 00000008 %02x000008", PHYS), 0x10);
    accept(B, "8a 0000 00 02 01000008 02000008");
    accept(B, "8a 0000 00 00");
}

/* The quirks that only a look at single frames can show. Each is set beside a plain expander. */
#include "fixture.h"

enum {
    SHADOW,
    SAVED_ONLY,
    BOTH = 3
};

TEST(sas2_0_never_shows_shadow_zoning_enabled)
{
    for (unsigned plain = 0; plain < 2; plain++) {
        start_pair(plain ? "" : "quirks: sas2.0,");
        must(NEAR, LOCK);
        load_enabled(NEAR, SHADOW);
        load_phy(NEAR, SHADOW, 1, 0x04, 9);
        must(NEAR, "40 10 ff 02 @9 01 @12");
        assert_bytes(&response.bytes[104], 4, "%02x 00 00 09", 0x04 | plain);
        must(NEAR, "40 20 ff 06 @8 00 03 @28");
        assert_int_equal(response.bytes[48 + 104], plain);
        assert_int_equal(response.bytes[48 + 120 + 104], 0x04 | plain);
        assert_int_equal(response.bytes[48 + 240 + 104], plain);
    }
}

TEST(small_frames_loses_what_is_over_512_bytes_either_way)
{
    start_pair("quirks: small-frames, zone_groups: 128,");
    must(NEAR, "40 04 ff 01 00 00 00 1f");
    assert_int_equal(response.length, 512);
    assert_int_equal(ask(NEAR, "40 04 ff 01 00 00 00 20"), NO_RESPONSE);
    must(NEAR, LOCK);
    assert_int_equal(ask(NEAR, "40 8b 00 83 0000 08 20 00 04 @16 ff*255 ff*255 ffff"), NO_RESPONSE);
    assert_false(allows(NEAR, SMPZONE_REPORT_SHADOW, 8, 9));
    must(NEAR, "40 8b 00 7f 0000 08 1f 00 04 @16 ff*248 ff*248");
    assert_true(allows(NEAR, SMPZONE_REPORT_SHADOW, 8, 9));
}

TEST(saves_shadow_saves_the_whole_of_each_setting_that_was_asked_for)
{
    static const char all[] = "quirks: [saves-shadow, no-transpose, sas2.0, small-frames, "
                              "duplicate-requests], save_ms: 50,";
    const char *const keys[] = {"", "quirks: saves-shadow,", all};

    for (size_t i = 0; i < COUNT(keys); i++) {
        start_pair(keys[i]);
        must(NEAR, LOCK);
        load_enabled(NEAR, SHADOW);
        load_row(NEAR, BOTH, 10, 11);
        load_row(NEAR, SHADOW, 127, 9);
        load_phy(NEAR, SHADOW, 199, 0, 12);
        load_phy(NEAR, SAVED_ONLY, 1, 0, 13);
        must(NEAR, ACTIVATE);
        domain_finish_saves(&domain);
        power_cycle(NEAR);
        assert_true(allows(NEAR, SMPZONE_REPORT_CURRENT, 10, 11));
        assert_int_equal(allows(NEAR, SMPZONE_REPORT_CURRENT, 127, 9), i != 0);
        assert_int_equal(allows(NEAR, SMPZONE_REPORT_CURRENT, 9, 127), i == 1);
        assert_int_equal(group_of(NEAR, SMPZONE_REPORT_CURRENT, 199), i != 0 ? 12 : 0);
        assert_int_equal(group_of(NEAR, SMPZONE_REPORT_CURRENT, 1), i != 0 ? 0 : 13);
        assert_false(zoning_state(&domain.expanders[NEAR]).zoning_enabled);
    }
}

TEST(saves_shadow_forgets_a_request_at_an_activate_or_unlock_but_not_at_a_refusal)
{
    start_pair("quirks: saves-shadow,");
    must(NEAR, LOCK);
    load_phy(NEAR, BOTH, 1, 0, 8);
    must(NEAR, UNLOCK);
    must(NEAR, LOCK);
    load_phy(NEAR, SHADOW, 1, 0, 9);
    must(NEAR, ACTIVATE);
    assert_int_equal(group_of(NEAR, SMPZONE_REPORT_SAVED, 1), 0);
    load_phy(NEAR, BOTH, 1, 0, 10);
    assert_int_equal(ask(NEAR, "40 87 00 01 7777 0000"), SMPZONE_RESULT_INVALID_CHANGE_COUNT);
    load_phy(NEAR, SHADOW, 1, 0, 11);
    must(NEAR, ACTIVATE);
    load_phy(NEAR, SHADOW, 1, 0, 12);
    must(NEAR, ACTIVATE);
    assert_int_equal(group_of(NEAR, SMPZONE_REPORT_SAVED, 1), 11);
}

TEST(saves_shadow_saves_zoning_enabled_even_while_a_password_is_being_saved)
{
    start_pair("quirks: saves-shadow, save_ms: 50,");
    must(NEAR, LOCK);
    must(NEAR, "40 81 00 02 0000 03 00 00 @12"); /* no change, but saved */
    load_enabled(NEAR, SHADOW);
    must(NEAR, "40 89 00 11 0000 03 00 @40 01 @72");
    must(NEAR, ACTIVATE);
    domain_finish_saves(&domain);
    power_cycle(NEAR);
    assert_true(zoning_state(&domain.expanders[NEAR]).zoning_enabled);
}

TEST(saves_shadow_holds_for_an_activate_by_broadcast)
{
    start_pair("quirks: saves-shadow,");
    join();
    for (size_t i = 0; i < 2; i++) {
        load_phy(i, BOTH, 4, 0, 8);
        load_phy(i, SHADOW, 5, 0, 9);
    }
    must(NEAR, "40 85 00 02 0000 08 01 01 @12");
    assert_int_equal(group_of(NEAR, SMPZONE_REPORT_SAVED, 5), 9);
    assert_int_equal(group_of(FAR, SMPZONE_REPORT_SAVED, 5), 9);
}

TEST(literal_links_leaves_a_link_open_when_the_neighbour_restarts_unzoned)
{
    for (unsigned literal = 0; literal < 2; literal++) {
        start_pair(literal ? "quirks: literal-links," : "");
        join();
        power_cycle(FAR);
        assert_int_equal(group_of(NEAR, SMPZONE_REPORT_CURRENT, 2), literal);
    }
}

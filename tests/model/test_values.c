#include "support/check.h"

#include <stdio.h>

TEST(a_password_matches_only_if_every_byte_does)
{
    const struct smpzone_password zero = {{0}};

    assert_true(smpzone_password_is_zero(&zero));
    for (size_t i = 0; i < SMPZONE_PASSWORD_SIZE; i++) {
        struct smpzone_password other = zero;

        other.bytes[i] = 0x80;
        assert_false(smpzone_password_is_zero(&other));
        assert_true(smpzone_password_matches(&other, &other));
    }
}

TEST(the_password_disabled_never_matches)
{
    struct smpzone_password password;

    memset(&password, 0xFF, sizeof password);
    assert_true(smpzone_password_is_disabled(&password));
    assert_false(smpzone_password_matches(&password, &password));
    for (size_t i = 0; i < SMPZONE_PASSWORD_SIZE; i++) {
        password.bytes[i] = 0xFE;
        assert_false(smpzone_password_is_disabled(&password));
        password.bytes[i] = 0xFF;
    }
}

TEST(phy_information_differs_in_any_member)
{
    static const struct smpzone_phy_info infos[] = {
        {0},
        {.zone_group = 1},
        {.zone_group_persistent = true},
        {.requested_inside_zpsds = true},
        {.inside_zpsds_persistent = true},
        {.zone_address_resolved = true},
    };

    for (size_t a = 0; a < COUNT(infos); a++) {
        for (size_t b = 0; b < COUNT(infos); b++) {
            assert_int_equal(smpzone_phy_info_equal(&infos[a], &infos[b]), a == b);
        }
    }
}

TEST(the_version_is_that_of_the_headers)
{
    char expected[32];

    snprintf(expected, sizeof expected, "%d.%d.%d", SMPZONE_VERSION_MAJOR, SMPZONE_VERSION_MINOR,
             SMPZONE_VERSION_PATCH);
    assert_string_equal(smpzone_version(), expected);
}

TEST(each_status_has_a_string_of_its_own)
{
    const char *unknown = smpzone_status_string((enum smpzone_status) - 100);
    size_t known = 0;

    for (int a = -99; a < 10; a++) {
        const char *text = smpzone_status_string((enum smpzone_status)a);

        known += text != unknown;
        for (int b = -99; text != unknown && b < a; b++) {
            assert_int_not_equal(strcmp(text, smpzone_status_string((enum smpzone_status)b)), 0);
        }
    }
    assert_int_equal(known, 42);
}

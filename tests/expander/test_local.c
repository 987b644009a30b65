/* Local authority. */
#include "support/rig.h"

#define ZONING 7U /* every setting but the password */

static const struct smpzone_pair pairs[] = {{20, 127}, {21, 21}};
static const struct smpzone_phy_info phys[PHYS] = {
    [A] = {.zone_group = 20}, [PHYS - 1] = {.zone_group = 127, .zone_group_persistent = true}};

static struct smpzone_profile profile_of(unsigned settings, unsigned save)
{
    return (struct smpzone_profile){.pairs = pairs,
                                    .pair_count = COUNT(pairs),
                                    .phys = phys,
                                    .settings = (uint8_t)settings,
                                    .save = (uint8_t)save,
                                    .zoning_enabled = true};
}

static enum smpzone_status set(struct smpzone_profile profile)
{
    return smpzone_expander_set_profile(rig.expander, &profile);
}

static enum smpzone_status set_password(uint8_t fill, bool save)
{
    struct smpzone_password password;

    memset(&password, fill, sizeof password);
    return smpzone_expander_set_password(rig.expander, &password, save);
}

/* The mask of settings whose current value is the profile's. */
static unsigned in_force(void)
{
    return expander_state().zoning_enabled +
           2U * (entry(CURRENT, 127, 20) && entry(CURRENT, 21, 21)) +
           4U * (group_of(CURRENT, A) == 20 && group_of(CURRENT, PHYS - 1) == 127);
}

TEST(a_profile_sets_and_saves_just_what_it_names_without_the_password)
{
    for (unsigned settings = 1; settings <= ZONING; settings++) {
        for (unsigned save = 0; save <= ZONING; save++) {
            boot_usual();
            assert_ok(set_password(0xFF, false));
            rig.activations = rig.event_count = 0;
            if ((save & ~settings) != 0) {
                assert_int_equal(set(profile_of(settings, save)), SMPZONE_E_ARGUMENT);
                continue;
            }
            assert_ok(set(profile_of(settings, save)));
            assert_true(in_force() == settings && rig.activations == 1 && rig.broadcasts == 1);
            assert_true(!expander_state().zone_locked && expander_state().change_count == 2);
            assert_true(rig.event_count == 2 && !rig.events[0].by_host &&
                        rig.changes.settings == settings);
            assert_true(rig.state.zone_locked && rig.state.zone_configuring);
            settle();
            power_cycle();
            assert_int_equal(in_force(), save);
        }
    }
}

TEST(a_profile_replaces_each_setting_whole_and_leaves_the_others)
{
    static uint8_t rows[128][16];
    struct smpzone_profile profile = {.settings = SMPZONE_SETTING_TABLE, .table = rows[0]};

    boot_usual();
    assert_ok(set(profile_of(ZONING, 0)));
    assert_ok(smpzone_expander_get_rows(rig.expander, SMPZONE_REPORT_CURRENT, 0, 128, rows[0],
                                        sizeof rows));
    assert_ok(set((struct smpzone_profile){.settings = SMPZONE_SETTING_TABLE}));
    assert_true(in_force() == 5 && entry(CURRENT, 127, 1));
    assert_ok(set(profile));
    assert_int_equal(in_force(), ZONING);
    assert_ok(set((struct smpzone_profile){.settings = 5}));
    assert_true(in_force() == 2 && group_of(CURRENT, PHYS - 1) == 0);
    rows[127][0] ^= 0x40;
    assert_int_equal(set(profile), SMPZONE_E_ARGUMENT);
}

TEST(a_profile_that_is_refused_changes_nothing)
{
    static const struct smpzone_pair bad_pairs[] = {{8, 128}, {128, 8}, {1, 8}, {8, 7}};
    static const struct smpzone_phy_info bad_phys[PHYS] = {[PHYS - 1] = {.zone_group = 128}};
    struct smpzone_profile profile = profile_of(ZONING, 0);

    boot(.savable = SMPZONE_SETTING_TABLE);
    zone_two_hosts();
    unsigned long before = fingerprint();
    assert_int_equal(set(profile_of(0, 0)), SMPZONE_E_ARGUMENT);
    assert_int_equal(set(profile_of(SMPZONE_SETTING_PASSWORD, 0)), SMPZONE_E_ARGUMENT);
    assert_int_equal(set(profile_of(ZONING, 3)), SMPZONE_E_CANNOT_SAVE);
    profile.pair_count = 1;
    for (size_t i = 0; i < COUNT(bad_pairs); i++) {
        profile.pairs = &bad_pairs[i];
        assert_int_equal(set(profile), SMPZONE_E_ARGUMENT);
    }
    assert_int_equal(set((struct smpzone_profile){.settings = 4, .phys = bad_phys}),
                     SMPZONE_E_ARGUMENT);
    rig.refuses_activates = true;
    assert_int_equal(set(profile_of(ZONING, 2)), SMPZONE_E_REFUSED);
    assert_int_equal(fingerprint(), before);
    rig.refuses_activates = false;
    accept(A, LOCK);
    assert_int_equal(set(profile_of(ZONING, 0)), SMPZONE_E_LOCKED);
    accept(A, ACTIVATE);
    assert_true(!expander_state().saving && in_force() == 1);
}

TEST(a_profile_that_is_not_saved_leaves_a_save_under_way_alone)
{
    boot_usual();
    assert_ok(set(profile_of(ZONING, ZONING)));
    assert_ok(set((struct smpzone_profile){.settings = ZONING}));
    settle();
    power_cycle();
    assert_int_equal(in_force(), ZONING);
}

TEST(local_calls_wait_for_a_load_a_save_and_the_hardware)
{
    boot_usual();
    power_on_only();
    assert_int_equal(set(profile_of(ZONING, 0)), SMPZONE_E_BUSY);
    assert_int_equal(set_password('x', false), SMPZONE_E_BUSY);
    settle();
    assert_ok(set_password('x', true));
    assert_int_equal(set_password('y', true), SMPZONE_E_BUSY);
    assert_int_equal(set(profile_of(ZONING, 1)), SMPZONE_E_BUSY);
    assert_ok(set(profile_of(ZONING, 0)));
    rig.slow_activation = true;
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    assert_int_equal(set(profile_of(ZONING, 0)), SMPZONE_E_BUSY);
    assert_ok(smpzone_expander_break_lock(rig.expander));
}

TEST(no_host_can_use_the_lock_that_firmware_holds_while_hardware_is_programmed)
{
    const struct smpzone_requester nameless = {.phy = SMPZONE_PHY_SELF};

    boot_usual();
    zone_two_hosts();
    join_zpsds(SPARE);
    rig.slow_activation = true;
    rig.broadcasts = rig.activations = 0;
    assert_ok(set(profile_of(ZONING, 0)));
    assert_true(expander_state().zone_locked && expander_state().zone_configuring &&
                rig.broadcasts == 0);
    assert_int_equal(ask_as(nameless, LOCK), 0x23);
    assert_int_equal(ask_as(nameless, DISABLE, 0), 0x23);
    assert_int_equal(ask_as(nameless, UNLOCK), 0x23);
    assert_int_equal(ask_as((struct smpzone_requester){ADDRESS_OF(SPARE), SPARE, 1, {0}},
                            "85 0000 08 01 01 000000"),
                     0);
    assert_int_equal(smpzone_expander_break_lock(rig.expander), SMPZONE_E_BUSY);
    rig.event_count = 0;
    smpzone_expander_activation_done(rig.expander);
    assert_true(!expander_state().zone_locked && rig.activations == 1 && rig.event_count == 1);
    assert_true(rig.events[0].type == SMPZONE_EVENT_UNLOCKED && !rig.events[0].by_host);
    assert_true(rig.broadcasts == 2 && rig.broadcast.type == SMPZONE_BROADCAST_CHANGE);
}

TEST(the_password_is_set_without_the_old_one_and_saved_only_if_asked)
{
    boot_usual();
    accept(A, LOCK);
    assert_ok(set_password('x', true));
    settle();
    assert_ok(set_password(0xFF, false));
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 0xFF);
    power_cycle();
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 'x');
    boot(.savable = ZONING);
    assert_int_equal(set_password('x', true), SMPZONE_E_CANNOT_SAVE);
    assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), 0);
}

TEST(local_changes_are_saved_by_each_revisions_rule)
{
    for (uint8_t i = 0; smpzone_revision_is_supported(i / 2); i++) {
        bool asked = i % 2 != 0;
        bool saved = asked || i / 2 >= SMPZONE_REVISION_07_305R0;

        boot(.savable = SMPZONE_SETTING_ALL, .revision = i / 2);
        assert_ok(set(profile_of(ZONING, asked ? ZONING : 0)));
        settle();
        assert_ok(set_password('x', asked));
        settle();
        power_cycle();
        assert_int_equal(in_force(), saved ? ZONING : 0);
        assert_int_equal(password_of(SMPZONE_REPORT_CURRENT), saved ? 'x' : 0);
    }
}

TEST(breaking_a_lock_keeps_unsaved_zoning_and_drops_what_was_not_activated)
{
    boot_usual();
    zone_two_hosts();
    accept(B, LOCK);
    accept(B, SET_PHY, 3, B, 0, 8);
    rig.broadcasts = 0;
    assert_ok(smpzone_expander_break_lock(rig.expander));
    assert_true(!expander_state().zone_locked && rig.broadcasts == 1);
    assert_int_equal(ask(B, ACTIVATE), 0x23);
    accept(A, LOCK);
    accept(A, ACTIVATE);
    assert_true(group_of(CURRENT, B) == 9 && entry(CURRENT, 8, 10) && !expander_state().saving);
}

/* As a mask. */
static unsigned links_to_reset(void)
{
    unsigned mask = 0;

    for (uint8_t phy = 0; phy < PHYS; phy++) {
        mask |= (unsigned)phy_state(SMPZONE_REPORT_CURRENT, phy).needs_link_reset << phy;
    }
    return mask;
}

TEST(firmware_learns_which_links_a_profile_leaves_in_need_of_a_reset)
{
    struct smpzone_phy_info asking[PHYS];

    boot_usual();
    zone_two_hosts();
    join_zpsds(SPARE);
    attach_sata(DISK_B, false);
    assert_ok(smpzone_expander_link_lost(rig.expander, DISK_A));
    assert_int_equal(links_to_reset(), 0);
    assert_ok(set((struct smpzone_profile){.settings = SMPZONE_SETTING_ENABLED}));
    assert_int_equal(links_to_reset(), 1U << SPARE);
    assert_ok(set(profile_of(ZONING, 0)));
    assert_int_equal(links_to_reset(), 1U << SPARE);
    attach_sas(SPARE, ADDRESS_OF(SPARE), REQUESTED);
    assert_int_equal(links_to_reset(), 0);
    for (size_t phy = 0; phy < PHYS; phy++) {
        asking[phy] = (struct smpzone_phy_info){.requested_inside_zpsds = phy != A};
    }
    assert_ok(set((struct smpzone_profile){
        .settings = SMPZONE_SETTING_PHYS, .phys = asking, .save = SMPZONE_SETTING_PHYS}));
    assert_int_equal(links_to_reset(), 1U << B | 1U << SPARE);
    attach_sas(B, ADDRESS_OF(B), 0);
    attach_sas(SPARE, ADDRESS_OF(SPARE), REQUESTED);
    settle();
    warm_restart();
    assert_int_equal(links_to_reset(), 0);
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    assert_ok(
        set((struct smpzone_profile){.settings = SMPZONE_SETTING_ENABLED, .zoning_enabled = true}));
    assert_int_equal(links_to_reset(), 1U << SPARE);
}

TEST(the_end_of_a_profiles_lock_is_an_event_however_it_comes)
{
    for (int way = 0; way < 3; way++) {
        boot_usual();
        rig.refuses_activates = way == 1;
        rig.slow_activation = way == 2;
        assert_int_equal(set(profile_of(ZONING, 0)), way == 1 ? SMPZONE_E_REFUSED : SMPZONE_OK);
        if (way == 2) {
            assert_ok(smpzone_expander_reduced_functionality(rig.expander));
        }
        assert_int_equal(rig.event_count, 2);
        assert_int_equal(rig.events[1].type,
                         way == 2 ? SMPZONE_EVENT_LOCK_BROKEN : SMPZONE_EVENT_UNLOCKED);
    }
}

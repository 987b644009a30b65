/* Link resets: tables 33 and 34 of 07-305r2. */
#include "support/rig.h"

#define OLD UINT64_C(0x111)
#define NEW UINT64_C(0x100000000111)
#define BOTH (REQUESTED | INSIDE_PERSISTENT)

enum {
    RESET_GROUP = 20,
    PROGRAMMED_GROUP = 30
};

static bool in_r0(void)
{
    return test_revision == SMPZONE_REVISION_07_305R0;
}

/*
 * Zoning is enabled. The phy has these flags, and a current group other than its reset value. That
 * is its saved group, or in 07-305r0, where each activate saves, its default.
 */
static void prepare(unsigned flags)
{
    static const struct smpzone_phy_info defaults[PHYS] = {[SPARE] = {.zone_group = RESET_GROUP}};

    boot(.savable = SMPZONE_SETTING_ALL, .default_phys = in_r0() ? defaults : NULL);
    zone_two_hosts();
    accept(A, LOCK);
    accept(A, SET_PHY, 1, SPARE, flags, RESET_GROUP);
    program_phy(SPARE, flags, PROGRAMMED_GROUP);
    settle();
}

static struct smpzone_phy_state spare(void)
{
    return phy_state(SMPZONE_REPORT_CURRENT, SPARE);
}

static void check_table_33(unsigned sent, unsigned received, bool same)
{
    bool both_request = (sent & received & REQUESTED) != 0;
    bool inside = both_request && (same || (sent & received & INSIDE_PERSISTENT) != 0);
    bool cleared = both_request && !inside;
    struct smpzone_identify bits;

    prepare(sent | PERSISTENT);
    attach_sas(SPARE, OLD, 0);
    assert_ok(smpzone_expander_get_identify(rig.expander, SPARE, &bits));
    assert_int_equal(bits.requested_inside_zpsds * REQUESTED +
                         bits.inside_zpsds_persistent * INSIDE_PERSISTENT,
                     sent);
    accept(A, LOCK);
    attach_sas(SPARE, same ? OLD : NEW, received);
    accept(A, DISCOVER, SPARE);
    unsigned flags = (cleared ? sent & ~(unsigned)REQUESTED : sent) | PERSISTENT | 1;
    unsigned group = inside ? 1 : PROGRAMMED_GROUP;
    unsigned shown = flags | (cleared ? 0x40 : 0) | (inside ? 2 : 0);
    if (in_r0()) { /* with the saved request and group, which stay */
        assert_bytes(&rig.response.data[60], 4, "%02x %02x 00 %02x",
                     shown | ((sent & REQUESTED) != 0 ? 0x08 : 0), PROGRAMMED_GROUP, group);
        assert_int_equal(group_of(SHADOW, SPARE), group);
        return;
    }
    assert_bytes(&rig.response.data[60], 4, "%02x 0000 %02x", shown, group);
    assert_bytes(&rig.response.data[100], 8, "%02x 0000 %02x %02x 0000 %02x", sent | PERSISTENT,
                 RESET_GROUP, flags, group);
}

TEST_SINCE(07_305R0, table_33_every_row_with_the_same_address_and_with_another)
{
    for (unsigned sent = 0; sent <= BOTH; sent += REQUESTED) {
        for (unsigned received = 0; received <= BOTH; received += REQUESTED) {
            check_table_33(sent, received, true);
            check_table_33(sent, received, false);
        }
    }
}

TEST_SINCE(07_305R0, a_sata_device_is_never_inside)
{
    prepare(BOTH);
    attach_sas(SPARE, OLD, BOTH);
    attach_sata(SPARE, false);
    assert_true(!spare().inside_zpsds && spare().info.requested_inside_zpsds);
    assert_int_equal(spare().effective_group, RESET_GROUP);
}

enum event {
    SAME_SAS,
    OTHER_SAS,
    SAME_SATA,
    REPLACED_SATA,
    DISABLED,
    LOST
};

static void happen(enum event event)
{
    if (event == SAME_SAS || event == OTHER_SAS) {
        attach_sas(SPARE, event == SAME_SAS ? ADDRESS_OF(SPARE) : NEW, 0);
    } else if (event == SAME_SATA || event == REPLACED_SATA) {
        attach_sata(SPARE, event == REPLACED_SATA);
    } else {
        assert_ok((event == LOST ? smpzone_expander_link_lost
                                 : smpzone_expander_phy_disabled)(rig.expander, SPARE));
    }
}

TEST_SINCE(07_305R0, table_34_every_event_resets_the_group_unless_it_is_persistent)
{
    static const struct {
        enum event initial, event;
        bool resets;
    } rows[] = {
        {SAME_SAS, SAME_SAS, false},
        {SAME_SAS, OTHER_SAS, true},
        {SAME_SAS, SAME_SATA, true},
        {SAME_SAS, DISABLED, false},
        {SAME_SAS, LOST, false},
        {SAME_SATA, SAME_SATA, false},
        {SAME_SATA, REPLACED_SATA, true},
        {SAME_SATA, SAME_SAS, true},
        {SAME_SATA, DISABLED, true},
        {SAME_SATA, LOST, false},
        /* After power on there is no initial condition. */
        {LOST, OTHER_SAS, false},
        {LOST, REPLACED_SATA, false},
        {LOST, DISABLED, false},
    };

    for (size_t i = 0; i < COUNT(rows) * 4; i++) {
        bool persistent = (i & 1) != 0;
        unsigned expected = rows[i / 4].resets && !persistent ? RESET_GROUP : PROGRAMMED_GROUP;

        prepare(persistent ? PERSISTENT : 0);
        happen(rows[i / 4].initial);
        if ((i & 2) != 0) { /* the condition outlasts the link */
            happen(LOST);
        }
        accept(A, LOCK);
        happen(rows[i / 4].event);
        assert_true(group_of(CURRENT, SPARE) == expected && group_of(SHADOW, SPARE) == expected);
        assert_int_equal(group_of(SAVED, SPARE), in_r0() ? PROGRAMMED_GROUP : RESET_GROUP);
    }
}

TEST(the_reset_value_is_the_default_where_none_is_saved)
{
    static const struct smpzone_phy_info defaults[PHYS] = {[DISK_A] = {.zone_group = 40}};

    boot(.default_phys = defaults);
    zone_two_hosts();
    attach_sas(DISK_A, NEW, 0);
    assert_int_equal(group_of(CURRENT, DISK_A), 40);
}

TEST(a_pending_activate_cannot_hand_a_swapped_device_its_predecessors_group)
{
    boot_usual();
    zone_two_hosts();
    attach_sas(SPARE, OLD, 0);
    accept(A, LOCK);
    accept(A, SET_PHY, 0, SPARE, 0, 10);
    attach_sas(SPARE, NEW, 0);
    accept(A, ACTIVATE);
    assert_int_equal(group_of(CURRENT, SPARE), 0);
}

TEST_SINCE(07_305R0, a_link_event_changes_the_shadow_group_only_where_its_own_flags_call_for_it)
{
    static const struct {
        unsigned current_flags, shadow_flags, received, current, shadow;
    } rows[] = {
        {0, 0, 0, RESET_GROUP, RESET_GROUP},
        {0, PERSISTENT, 0, RESET_GROUP, 40},
        {PERSISTENT, 0, 0, PROGRAMMED_GROUP, RESET_GROUP},
        {PERSISTENT, PERSISTENT, 0, PROGRAMMED_GROUP, 40},
        {BOTH, REQUESTED, BOTH, 1, 1},
        {BOTH, REQUESTED | PERSISTENT, BOTH, 1, 1},
        {BOTH, INSIDE_PERSISTENT, BOTH, 1, 40},
        {PERSISTENT, BOTH | PERSISTENT, BOTH, PROGRAMMED_GROUP, 40},
    };

    for (size_t i = 0; i < COUNT(rows); i++) {
        prepare(rows[i].current_flags);
        attach_sas(SPARE, OLD, 0);
        accept(A, LOCK);
        accept(A, SET_PHY, 0, SPARE, rows[i].shadow_flags, 40);
        attach_sas(SPARE, NEW, rows[i].received);
        assert_int_equal(group_of(CURRENT, SPARE), rows[i].current);
        assert_int_equal(group_of(SHADOW, SPARE), rows[i].shadow);
    }
}

TEST(a_phy_that_falls_out_of_the_zpsds_gives_group_1_back)
{
    static const struct {
        unsigned flags, group, afterwards;
    } rows[] = {
        {BOTH, 1, RESET_GROUP}, {REQUESTED, 1, RESET_GROUP}, {INSIDE_PERSISTENT, 1, 1},
        {BOTH, 40, 40},         {BOTH | PERSISTENT, 1, 1},
    };

    for (size_t i = 0; i < COUNT(rows) * COUNT(rows) * 2; i++) {
        size_t current = i / 2 % COUNT(rows);
        size_t shadow = i / 2 / COUNT(rows);

        prepare(BOTH);
        attach_sas(SPARE, OLD, BOTH);
        program_phy(SPARE, rows[current].flags, rows[current].group);
        accept(A, LOCK);
        accept(A, SET_PHY, 0, SPARE, rows[shadow].flags, rows[shadow].group);
        if (i % 2 != 0) {
            happen(LOST);
        }
        attach_sas(SPARE, OLD, 0); /* the neighbour has restarted unzoned */
        assert_int_equal(group_of(CURRENT, SPARE), rows[current].afterwards);
        assert_int_equal(group_of(SHADOW, SPARE), rows[shadow].afterwards);
    }
}

TEST(group_1_is_taken_back_only_at_the_reset_that_leaves_the_zpsds)
{
    prepare(BOTH);
    attach_sas(SPARE, OLD, BOTH);
    attach_sas(SPARE, OLD, BOTH);
    assert_int_equal(group_of(CURRENT, SPARE), 1);
    attach_sas(SPARE, OLD, 0);
    program_phy(SPARE, BOTH, 1);
    attach_sas(SPARE, OLD, 0);
    assert_int_equal(group_of(CURRENT, SPARE), 1);
}

TEST(table_34_still_applies_to_a_phy_that_falls_out_in_another_group)
{
    prepare(BOTH);
    attach_sas(SPARE, OLD, BOTH);
    program_phy(SPARE, BOTH, 40);
    attach_sas(SPARE, NEW, 0);
    assert_int_equal(group_of(CURRENT, SPARE), RESET_GROUP);
}

static unsigned group_after_falling_out(struct smpzone_expander_config config)
{
    boot_with_phys(PHYS, config);
    zone_two_hosts();
    join_zpsds(SPARE);
    attach_sas(SPARE, ADDRESS_OF(SPARE), 0);
    return spare().effective_group;
}

TEST(under_literal_link_rules_and_before_sas2_a_phy_that_falls_out_keeps_group_1)
{
    struct smpzone_expander_config config = {.literal_link_rules = true};

    assert_int_equal(group_after_falling_out(config), 1);
    config.literal_link_rules = false;
    for (; smpzone_revision_is_supported(config.revision); config.revision++) {
        assert_int_equal(group_after_falling_out(config), config.revision != SMPZONE_REVISION_SAS2);
    }
}

TEST(after_power_on_there_is_no_prior_address_not_even_0)
{
    prepare(REQUESTED);
    attach_sas(SPARE, 0, REQUESTED);
    assert_true(!spare().inside_zpsds && !spare().info.requested_inside_zpsds);
    assert_int_equal(spare().effective_group, PROGRAMMED_GROUP);
    attach_sas(SPARE, 0, REQUESTED);
    accept(A, DISCOVER, SPARE);
    assert_int_equal(rig.response.data[60],
                     0x01); /* CHANGED BY EXPANDER is of the last reset only */
}

TEST(table_33_goes_first_and_an_inside_phy_is_in_group_1_whatever_is_programmed)
{
    prepare(BOTH);
    attach_sas(SPARE, OLD, 0);
    attach_sas(SPARE, NEW, BOTH);
    assert_true(spare().inside_zpsds && spare().info.zone_group == 1);
    program_phy(SPARE, 0, 9);
    assert_true(spare().inside_zpsds && spare().info.zone_group == 9 &&
                spare().effective_group == 1);
}

TEST(a_host_recabled_onto_an_inside_link_is_not_trusted)
{
    prepare(BOTH);
    attach_sas(SPARE, OLD, BOTH);
    happen(LOST);
    assert_false(spare().inside_zpsds);
    attach_sas(SPARE, NEW, 0);
    assert_int_equal(smpzone_expander_connect(rig.expander, SPARE, 8, DISK_A),
                     SMPZONE_OPEN_ZONE_VIOLATION);
}

TEST_SINCE(07_305R2,
           with_zoning_disabled_a_link_reset_sends_zeros_leaves_the_zpsds_and_changes_nothing_else)
{
    struct smpzone_identify bits;

    prepare(BOTH);
    attach_sas(SPARE, OLD, BOTH);
    accept(A, LOCK);
    accept(A, DISABLE, 0);
    program_phy(SPARE, BOTH, PROGRAMMED_GROUP);
    assert_true(spare().inside_zpsds);
    assert_ok(smpzone_expander_get_identify(rig.expander, SPARE, &bits));
    assert_false(bits.requested_inside_zpsds || bits.inside_zpsds_persistent);
    attach_sas(SPARE, NEW, BOTH);
    assert_true(!spare().inside_zpsds && spare().info.requested_inside_zpsds &&
                spare().info.zone_group == PROGRAMMED_GROUP);
}

TEST(a_link_event_tells_firmware_and_broadcasts_from_the_phys_group)
{
    prepare(0);
    unsigned count = expander_state().change_count;
    rig.phy_changes = 0;
    happen(SAME_SATA);
    assert_true(rig.phy_changes == 1 && rig.changed_phy == SPARE &&
                expander_state().change_count == count + 1);
    assert_true(rig.broadcast.phy == SPARE &&
                rig.broadcast.source_groups[0] == 1U << PROGRAMMED_GROUP);
    happen(DISABLED);
    assert_true(rig.phy_changes == 2 && expander_state().change_count == count + 2);
    assert_int_equal(rig.broadcast.source_groups[0], 1U << PROGRAMMED_GROUP);
    happen(LOST);
    assert_int_equal(expander_state().change_count, count + 2);
}

static void switch_zoning(bool on)
{
    accept(A, LOCK);
    assert_int_equal(on ? ask(A, ENABLE, 0) : ask(A, DISABLE, 0), 0);
    accept(A, ACTIVATE);
    accept(A, UNLOCK);
}

/* The link's saved group is 12. */
static void fall_out_while_disabled(unsigned flags, bool literal)
{
    boot(.savable = SMPZONE_SETTING_ALL, .literal_link_rules = literal);
    zone_two_hosts();
    accept(A, LOCK);
    accept(A, SET_PHY, 3, SPARE, REQUESTED | INSIDE_PERSISTENT | flags, 12);
    accept(A, ACTIVATE);
    settle();
    attach_sas(SPARE, ADDRESS_OF(SPARE), REQUESTED | INSIDE_PERSISTENT);
    switch_zoning(false);
    attach_sas(SPARE, ADDRESS_OF(SPARE), 0);
    assert_int_equal(group_of(CURRENT, SPARE), 1);
}

TEST(a_fall_while_zoning_is_disabled_takes_effect_when_it_is_enabled)
{
    const struct smpzone_profile enable = {.settings = SMPZONE_SETTING_ENABLED,
                                           .zoning_enabled = true};

    for (int way = 0; way < 5; way++) {
        fall_out_while_disabled(0, false);
        if (way == 1) {
            attach_sas(SPARE, 1, 0);
            switch_zoning(false);
        } else if (way == 2) {
            warm_restart();
        } else if (way == 3) { /* a load that is never put in force */
            accept(A, LOCK);
            accept(A, SET_PHY, 0, SPARE, REQUESTED, 1);
            accept(A, UNLOCK);
        }
        rig.event_count = 0;
        if (way == 4) {
            assert_ok(smpzone_expander_set_profile(rig.expander, &enable));
        } else {
            switch_zoning(true);
        }
        assert_int_equal(group_of(CURRENT, SPARE), 12);
        assert_int_equal(rig.events[way == 4 ? 1 : 2].type, SMPZONE_EVENT_GROUP_CHANGED);
    }
}

TEST(a_remembered_fall_spares_a_phy_that_was_loaded_since_or_that_no_fall_would_reset)
{
    static const struct smpzone_phy_info phys[PHYS] = {[SPARE] = {.zone_group = 1}};
    const struct smpzone_profile profile = {.settings = SMPZONE_SETTING_PHYS, .phys = phys};

    for (int way = 0; way < 4; way++) {
        fall_out_while_disabled(way == 0 ? PERSISTENT : 0, way == 1);
        if (way == 2) {
            program_phy(SPARE, REQUESTED, 1);
        } else if (way == 3) {
            assert_ok(smpzone_expander_set_profile(rig.expander, &profile));
        }
        switch_zoning(true);
        assert_int_equal(group_of(CURRENT, SPARE), 1);
    }
}

TEST(a_fall_while_zoning_is_disabled_judges_shadow_by_its_own_values)
{
    for (unsigned flags = 0; flags <= PERSISTENT; flags += PERSISTENT) {
        boot_usual();
        zone_two_hosts();
        join_zpsds(SPARE);
        switch_zoning(false);
        accept(A, LOCK);
        accept(A, SET_PHY, 0, SPARE, REQUESTED | flags, 1);
        attach_sas(SPARE, ADDRESS_OF(SPARE), 0);
        switch_zoning(true);
        assert_int_equal(group_of(CURRENT, SPARE), flags != 0);
    }
}

TEST(a_remembered_fall_needs_no_callback_or_broadcast_besides_the_activates)
{
    fall_out_while_disabled(0, false);
    rig.phy_changes = rig.broadcasts = 0;
    switch_zoning(true);
    assert_true(rig.phy_changes == 0 && rig.broadcasts == 1);
}

TEST(a_fall_is_forgotten_once_the_saved_values_are_made_current)
{
    fall_out_while_disabled(0, false);
    assert_ok(smpzone_expander_reduced_functionality(rig.expander));
    accept(A, LOCK);
    accept(A, SET_PHY, 1, SPARE, 0, 13);
    switch_zoning(true);
    assert_int_equal(group_of(CURRENT, SPARE), 12);
}

TEST(a_swap_while_zoning_is_disabled_is_not_remembered)
{
    boot_usual();
    zone_two_hosts();
    switch_zoning(false);
    attach_sas(DISK_A, 1, 0);
    switch_zoning(true);
    assert_int_equal(group_of(CURRENT, DISK_A), 10);
}
